// Finds what a reader would call a broken layout.

/** Runs in the page, so it uses nothing outside itself. Looks only at a menu or dialog, if one is open. */
export function layoutFaults(): string[] {
  /** Where the rest is a drag or a scroll away, though the browser cannot tell. */
  const PANS = ".inference-window";
  const SCROLLS_BY_ROWS = ".scroller > :first-child, .ast-tree";
  /** Text that is the user's, or a file's, and cannot be wrapped. */
  const MAY_SCROLL_SIDEWAYS = ".export-preview, .derivation-states";
  const SLACK = 1.5;

  interface Box { left: number; right: number; top: number; bottom: number }
  const faults = new Set<string>();
  const root = document.querySelector("dialog[open], [role=menu]") ?? document.body;
  const name = (element: Element) => `${element.localName}.${element.getAttribute("class") ?? ""}`;
  const around = (element: Element | null): Element[] =>
    element && element !== document.body ? [element, ...(element === root ? [] : around(element.parentElement))] : [];

  const page = document.documentElement;
  if (page.scrollWidth > page.clientWidth) faults.add("the page scrolls sideways");
  for (const element of [root, ...root.querySelectorAll("*")]) {
    const scrolls = /auto|scroll/.test(getComputedStyle(element).overflowX) && element.scrollWidth > element.clientWidth + SLACK;
    if (scrolls && !element.matches(MAY_SCROLL_SIDEWAYS)) faults.add(`${name(element)} scrolls sideways`);
  }

  const seen: { node: Node; what: string; box: Box; layer?: Element }[] = [];
  function look(node: Node, what: string, whole: Box): void {
    const element = node.parentElement;
    const box = { ...whole };
    const reachable = { x: false, y: false };
    for (const pane of around(element)) {
      const { overflowX, overflowY, textOverflow } = getComputedStyle(pane);
      const frame = pane.getBoundingClientRect();
      const hasTitle = textOverflow === "ellipsis" && Boolean(pane.closest("[title], [role=menuitem]"));
      for (const [axis, overflow, from, to] of [["x", overflowX, "left", "right"], ["y", overflowY, "top", "bottom"]] as const) {
        if (overflow === "visible") continue;
        reachable[axis] ||= /auto|scroll/.test(overflow) || pane.matches(PANS) || (axis === "x" ? hasTitle : pane.matches(SCROLLS_BY_ROWS));
        const isCut = box[from] < frame[from] - SLACK || box[to] > frame[to] + SLACK;
        if (isCut && !reachable[axis]) faults.add(`${what} is cut off by ${name(pane)}`);
        [box[from], box[to]] = [Math.max(box[from], frame[from]), Math.min(box[to], frame[to])];
      }
      if (box.left >= box.right || box.top >= box.bottom) return;
    }
    if (box.left < -SLACK || box.right > innerWidth + SLACK) faults.add(`${what} is off the screen`);
    // What is docked covers, on purpose, what scrolls behind it.
    seen.push({ node, what, box, layer: around(element).find((it) => getComputedStyle(it).position === "sticky") });
  }

  const isShown = (element: Element) =>
    element.checkVisibility({ visibilityProperty: true, contentVisibilityAuto: true }) && !element.closest(".visually-hidden, option");
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  for (let text = texts.nextNode(); text; text = texts.nextNode()) {
    if (!text.textContent?.trim() || !text.parentElement || !isShown(text.parentElement)) continue;
    const range = document.createRange();
    range.selectNodeContents(text);
    for (const { left, right, top, bottom, height } of range.getClientRects()) {
      // A line's box is taller than its letters.
      look(text, `"${text.textContent.slice(0, 30)}"`, { left, right, top: top + height / 5, bottom: bottom - height / 5 });
    }
  }
  for (const control of root.querySelectorAll("input, select, button.icon")) {
    const { left, right, top, bottom } = control.getBoundingClientRect();
    if (isShown(control) && !control.textContent) look(control, name(control), { left, right, top, bottom });
  }

  for (const [at, one] of seen.entries()) {
    for (const other of seen.slice(at + 1)) {
      const across = Math.min(one.box.right, other.box.right) - Math.max(one.box.left, other.box.left);
      const down = Math.min(one.box.bottom, other.box.bottom) - Math.max(one.box.top, other.box.top);
      // A text with an ellipsis has two boxes, one over the other.
      if (across > SLACK && down > SLACK && one.layer === other.layer && one.node !== other.node) faults.add(`${one.what} overlaps ${other.what}`);
    }
  }
  return [...faults];
}
