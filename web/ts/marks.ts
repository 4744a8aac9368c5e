// The lit part of the source, the entry that is run, verdicts, and the values shown after a line.

import { RangeSet, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, gutterLineClass, GutterMarker } from "@codemirror/view";

interface Mark {
  from: number;
  to: number;
  noteAt: number;
  note: string;
}

export const setMark = StateEffect.define<Mark>();

function decorate({ from, to, noteAt, note }: Mark, doc: Text): DecorationSet {
  const ranges = [];
  if (from < to) {
    const long = doc.lineAt(from).to < to;
    ranges.push(Decoration.mark({ class: long ? "marked long" : "marked" }).range(from, to));
  }
  // An attribute that the stylesheet shows, so that the note is never part of the text.
  if (note) ranges.push(Decoration.line({ attributes: { "data-note": note } }).range(doc.lineAt(noteAt).from));
  return Decoration.set(ranges, true);
}

export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { effects, changes, newDoc }) {
    const mark = effects.find((effect): effect is StateEffect<Mark> => effect.is(setMark));
    return mark ? decorate(mark.value, newDoc) : old.map(changes);
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

export const setEntry = StateEffect.define<{ from: number; to: number }>();

const inEntry = new (class extends GutterMarker {
  override elementClass = "in-entry";
})();

function entryLines({ from, to }: { from: number; to: number }, doc: Text): RangeSet<GutterMarker> {
  const lines = [];
  for (let at = from; at < to; at = doc.lineAt(at).to + 1) lines.push(inEntry.range(doc.lineAt(at).from));
  return RangeSet.of(lines);
}

export const entry = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(old, { effects, changes, newDoc }) {
    for (const effect of effects) if (effect.is(setEntry)) return entryLines(effect.value, newDoc);
    return old.map(changes);
  },
  provide: (field) => gutterLineClass.from(field),
});

export const setVerdicts = StateEffect.define<[at: number, verdict: string][]>();

class Verdict extends GutterMarker {
  constructor(verdict: string) {
    super();
    this.elementClass = `has-verdict is-${verdict}`;
  }
}

export const verdicts = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(old, { effects, changes, newDoc }) {
    for (const effect of effects) {
      if (!effect.is(setVerdicts)) continue;
      // A line has room for one, and a refutation matters most.
      const lines = new Map<number, string>();
      for (const [at, verdict] of effect.value) {
        const { from } = newDoc.lineAt(at);
        if (verdict === "refuted" || (lines.get(from) ?? "proved") === "proved") lines.set(from, verdict);
      }
      return RangeSet.of([...lines].map(([from, verdict]) => new Verdict(verdict).range(from)), true);
    }
    return old.map(changes);
  },
  provide: (field) => gutterLineClass.from(field),
});
