// Colours the visible text by the core's tokens.

import { RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";

/** Gives each token's start, end and kind, in the order of the text. */
export type Tokenizer = (text: string) => Uint32Array;

/** By kind, as `web/src/widgets/editor/mod.rs` numbers them. */
const STYLES = ["keyword", "number", "comment", "string", "constructor"].map((kind) =>
  Decoration.mark({ class: `t-${kind}` }),
);

function decorate(view: EditorView, tokens: Uint32Array): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  let next = 0;
  for (const { from, to } of view.visibleRanges) {
    for (; next < tokens.length && (tokens[next] ?? 0) < to; next += 3) {
      const [end, style] = [tokens[next + 1] ?? 0, STYLES[tokens[next + 2] ?? 0]];
      if (end > from && style) builder.add(tokens[next] ?? 0, end, style);
    }
  }
  return builder.finish();
}

export function highlighting(tokenize: Tokenizer) {
  class Highlighter {
    private tokens: Uint32Array;
    decorations: DecorationSet;

    constructor(view: EditorView) {
      this.tokens = tokenize(view.state.doc.toString());
      this.decorations = decorate(view, this.tokens);
    }

    update({ view, docChanged, viewportChanged }: ViewUpdate) {
      if (docChanged) this.tokens = tokenize(view.state.doc.toString());
      if (docChanged || viewportChanged) this.decorations = decorate(view, this.tokens);
    }
  }
  return ViewPlugin.fromClass(Highlighter, { decorations: ({ decorations }) => decorations });
}
