// The core's diagnostics as CodeMirror shows them: underlined, with a tooltip that offers the fix.

import type { Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";

export interface Problem {
  from: number;
  to: number;
  severity: "error" | "warning" | "note";
  message: string;
  hints: string[];
  fix: [label: string, edits: { from: number; to: number; insert: string }[]] | null;
}

/** A paragraph whose code stood between backquotes. */
function paragraph(text: string): HTMLElement {
  const element = document.createElement("p");
  const code = (textContent: string) => Object.assign(document.createElement("code"), { textContent });
  element.append(...text.split("`").map((part, index) => (index % 2 ? code(part) : part)));
  return element;
}

/** `doc` is the text that the problem is about. Its fix is for no other. */
export function toDiagnostic({ from, to, severity, message, hints, fix }: Problem, doc: Text): Diagnostic {
  return {
    from,
    to,
    severity: severity === "note" ? "info" : severity,
    message,
    renderMessage() {
      const element = document.createElement("div");
      element.append(...[message, ...hints].map(paragraph));
      return element;
    },
    actions: fix
      ? [
          {
            name: fix[0].replaceAll("`", ""),
            apply(view) {
              if (view.state.doc.eq(doc)) view.dispatch({ changes: fix[1] });
            },
          },
        ]
      : [],
  };
}
