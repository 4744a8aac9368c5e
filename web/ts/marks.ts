// The lit part of the source, and the values shown after a line.

import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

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
