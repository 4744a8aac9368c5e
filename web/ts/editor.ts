// CodeMirror behind the few calls that the page makes. Offsets count UTF-16 units.

import { history, historyKeymap, insertNewlineKeepIndent, isolateHistory, standardKeymap } from "@codemirror/commands";
import { diagnosticCount, setDiagnostics } from "@codemirror/lint";
import { Annotation } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder, tooltips } from "@codemirror/view";

import { highlighting, type Tokenizer } from "./highlight";
import { entry, marks, setEntry, setMark, setVerdicts, verdicts } from "./marks";
import { type Problem, toDiagnostic } from "./problems";

/** On changes that the page made, and so need not be told of. */
const fromPage = Annotation.define<true>();

/** Told where the pointer is, or where the caret went. */
type Pointed = (at: number | undefined, caret: boolean) => void;

export class Editor {
  private readonly view: EditorView;
  /** The span of the entry that is marked, to tell when it changes. */
  private entry = "0 0";
  /** An error's message takes its room from the editor, which must not hide the line being typed. */
  private readonly resizes = new ResizeObserver(() => {
    const { head } = this.view.state.selection.main;
    if (this.view.hasFocus) reveal(this.view, head, head);
  });

  constructor(
    parent: Element,
    label: string,
    text: string,
    tokens: Tokenizer,
    changed: (text: string) => void,
    pointed: Pointed,
  ) {
    const report = EditorView.updateListener.of((update) => {
      if (update.transactions.some((transaction) => transaction.annotation(fromPage))) return;
      if (update.docChanged) changed(update.state.doc.toString());
      else if (update.selectionSet) {
        const { empty, head } = update.state.selection.main;
        pointed(empty ? head : undefined, true);
      }
    });
    const extensions = [
      lineNumbers(),
      history(),
      highlightSpecialChars(),
      placeholder("Type or paste a program, or pick an example."),
      keymap.of([
        { key: "Enter", run: insertNewlineKeepIndent, shift: insertNewlineKeepIndent },
        ...standardKeymap.filter(({ key }) => key !== "Enter"),
        ...historyKeymap,
      ]),
      tooltips({ position: "fixed" }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      highlighting(tokens),
      marks,
      entry,
      verdicts,
      pointing(pointed),
      report,
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
    this.resizes.observe(this.view.scrollDOM);
  }

  /** Replaces only what differs, so that the caret stays put. It can be undone. */
  setText(text: string): void {
    const old = this.view.state.doc.toString();
    if (old === text) return;
    const most = Math.min(old.length, text.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === text[head]) head++;
    while (tail < most - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.view.dispatch({
      changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
      annotations: [fromPage.of(true), isolateHistory.of("full")],
    });
  }

  setProblems(json: string): void {
    const { state } = this.view;
    const problems = (JSON.parse(json) as Problem[]).filter(({ to }) => to <= state.doc.length);
    // Each transaction makes the browser lay the page out, and most keystrokes bring no problem.
    if (problems.length === 0 && diagnosticCount(state) === 0) return;
    this.view.dispatch(setDiagnostics(state, problems.map((problem) => toDiagnostic(problem, state.doc))));
  }

  setMark(from: number, to: number, noteAt: number, note: string): void {
    const { view } = this;
    if (Math.max(to, noteAt) > view.state.doc.length) return;
    view.dispatch({ effects: setMark.of({ from, to, noteAt, note }) });
    if (from < to && !view.hasFocus && !view.dom.matches(":hover")) reveal(view, from, from);
  }

  /** Marks the entry, and brings it to the top unless the user is at work in the editor. */
  setEntry(from: number, to: number): void {
    const { view } = this;
    if (to > view.state.doc.length || this.entry === `${from} ${to}`) return;
    this.entry = `${from} ${to}`;
    view.dispatch({ effects: setEntry.of({ from, to }) });
    if (from < to && !view.hasFocus) reveal(view, from, to);
  }

  setVerdicts(json: string): void {
    const found = (JSON.parse(json) as [number, string][]).filter(([at]) => at <= this.view.state.doc.length);
    this.view.dispatch({ effects: setVerdicts.of(found) });
  }

  destroy(): void {
    this.resizes.disconnect();
    this.view.destroy();
  }
}

/** Scrolls the editor alone. CodeMirror's own way would also scroll a phone's page away from the view. */
function reveal(view: EditorView, from: number, to: number, tries = 3): void {
  view.requestMeasure({
    key: reveal,
    read: () => {
      const line = (at: number) => view.lineBlockAt(Math.min(at, view.state.doc.length));
      const [top, bottom] = [line(from).top, line(to).bottom + view.documentPadding.top];
      const { scrollTop, clientHeight } = view.scrollDOM;
      const seen = top >= scrollTop - 1 && Math.min(bottom, top + clientHeight - 1) <= scrollTop + clientHeight;
      return seen ? undefined : top - Math.max(0, clientHeight - (bottom - top)) / 3;
    },
    write: (top) => {
      if (top === undefined) return;
      view.scrollDOM.scrollTop = top;
      // The heights of lines that were out of sight are only estimates.
      if (tries > 0) requestAnimationFrame(() => reveal(view, from, to, tries - 1));
    },
  });
}

function pointing(pointed: Pointed) {
  let last: number | undefined;
  const point = (at: number | undefined) => {
    if (at !== last) pointed((last = at), false);
  };
  return EditorView.domEventHandlers({
    mousemove: (event, view) => point(event.buttons ? undefined : characterAt(view, event)),
    mouseleave: () => point(undefined),
  });
}

function characterAt(view: EditorView, { x, y }: MouseEvent): number | undefined {
  const near = view.posAtCoords({ x, y }, false);
  return [near, near - 1].find((at) => {
    const box = at >= 0 && view.coordsForChar(at);
    return box && box.left <= x && x <= box.right && box.top - 4 <= y && y <= box.bottom + 4;
  });
}

function programView(): EditorView | null {
  const element = document.querySelector<HTMLElement>(".cm-editor");
  return element && EditorView.findFromDOM(element);
}

export function programText(): string | undefined {
  return programView()?.state.doc.toString();
}

export function goTo(at: number): void {
  const view = programView();
  view?.dispatch({ selection: { anchor: at }, scrollIntoView: true, annotations: fromPage.of(true) });
  view?.focus();
}
