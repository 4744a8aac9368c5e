// Every view at every size: no text cut off beyond reach, no overlap, no sideways scrolling.
// With IMP_SCREENSHOTS=FOLDER it also leaves a picture of each.

import type { Locator, Page } from "@playwright/test";

import { button, editor, example, expect, open, type Options, pick, plainLink, result, setProgram, slider, tab, test, view } from "./support";
import { layoutFaults } from "./support/layout";

const FACTORIAL = "(* Y becomes X factorial. *)\nY := 1;\nwhile X <> 0 do\n  Y := Y * X;\n  X := X - 1\nend";
const NESTED =
  "(* Total becomes X * Y. *)\nTotal := 0;\nwhile X > 0 do\n  W := Y;\n  while W > 0 do\n    Total := Total + 1;\n    W := W - 1\n  end;\n  X := X - 1\nend";

interface Scene {
  src: string;
  options: Options;
  /** What the view shows once it is drawn. */
  shows: string | RegExp;
  prepare?: (page: Page) => Promise<void>;
}

/** A new view needs a row here, and nothing else. */
const SCENES: Record<string, Scene> = {
  derivation: { src: FACTORIAL, options: { state: "X = 5", at: 4 }, shows: "E_WhileTrue" },
  nested: { src: NESTED, options: { state: "X = 3, Y = 4", at: 8 }, shows: "E_WhileTrue" },
  ast: { src: FACTORIAL, options: { view: "ast" }, shows: "CSeq" },
  steps: { src: FACTORIAL, options: { state: "X = 5", view: "steps", at: 7 }, shows: "AS_Id" },
  "long-numbers": { src: FACTORIAL, options: { state: "X = 30", view: "steps", at: 330 }, shows: "From step 330" },
  threads: { src: example("threads"), options: { view: "steps", at: 3 }, shows: "Each box" },
  stack: { src: FACTORIAL, options: { state: "X = 5", view: "stack", at: 8 }, shows: "SLoad" },
  proof: { src: example("weak-invariant"), options: { view: "proof", at: 3 }, shows: "Needed" },
  hoare: { src: example("triple-true"), options: { view: "proof" }, shows: "hoare_if" },
  claims: { src: example("theorems"), options: { view: "proof" }, shows: "order_is_free" },
  compare: {
    src: "X := 0 + Y; Z := 0 + (0 + X)",
    options: { view: "compare" },
    prepare: (page) => button(page, "After 0plus").click(),
    shows: "Equivalent",
  },
  practice: { src: FACTORIAL, options: { state: "X = 2", view: "practice" }, shows: "E_WhileTrue" },
};

const SIZES: Record<string, { width: number; height: number; options?: Options }> = {
  desktop: { width: 1440, height: 900 },
  laptop: { width: 1024, height: 768 },
  zoomed: { width: 640, height: 360 },
  phone: { width: 390, height: 664 },
  embedded: { width: 640, height: 480, options: { embed: 1 } },
  projector: { width: 1024, height: 768, options: { present: 1 } },
  "wide-projector": { width: 1280, height: 720, options: { present: 1 } },
};

async function expectSound(page: Page, what: string): Promise<void> {
  await page.evaluate(() => document.fonts.ready);
  await expect.configure({ soft: true }).poll(() => page.evaluate(layoutFaults), { message: what, timeout: 3000 }).toEqual([]);
  const folder = process.env.IMP_SCREENSHOTS;
  if (folder) await page.screenshot({ path: `${folder}/${what}.png` });
}

for (const [size, { width, height, options }] of Object.entries(SIZES)) {
  test(`every view fits the ${size} screen`, async ({ page }) => {
    await page.setViewportSize({ width, height });
    for (const [name, scene] of Object.entries(SCENES)) {
      // Only the fragment changes, so the page loads once.
      await page.goto(plainLink(scene.src, { ...scene.options, ...options }));
      await scene.prepare?.(page);
      await expect(page.locator(".view, .present-board")).toContainText(scene.shows);
      await expectSound(page, `${size}-${name}`);
    }
    if (options) return;

    await page.goto("./");
    await expect(result(page)).toContainText("120");
    await expectSound(page, `${size}-welcome`);
    if (await button(page, "More").and(page.locator(".bar *")).isVisible()) await page.locator(".bar .more").click();
    for (const name of ["Examples", "File", "Notation: current", "Export", "Share", "Help"]) {
      await button(page, name).click();
      await expect(page.getByRole("menu").or(page.getByRole("dialog"))).toBeInViewport({ ratio: 0.99 });
      await expectSound(page, `${size}-${name.split(":")[0]}`);
      await page.keyboard.press("Escape");
    }
  });
}

test("the check finds each kind of fault", async ({ page }) => {
  await page.setContent(`
    <p style="width: 3em; overflow: hidden; white-space: nowrap">cut off at the edge</p>
    <p style="width: 3em; overflow: hidden; white-space: nowrap; text-overflow: ellipsis" title="all of it">all of it, on request</p>
    <p>under<span style="position: absolute; left: 8px">over</span></p>
    <p style="width: 200vw; height: 1em"></p>`);
  expect(await page.evaluate(layoutFaults)).toEqual([
    "the page scrolls sideways",
    '"cut off at the edge" is cut off by p.',
    '"under" overlaps "over"',
  ]);
});

test("on a phone a link opens on the view, the command at work and the transport", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 664 });
  await open(page, NESTED, { state: "X = 3, Y = 4", at: 8 });
  await expect(editor(page).locator(".marked")).toHaveText("Total := Total + 1");
  const selected = view(page).getByRole("treeitem", { selected: true });
  for (const part of [editor(page).locator(".marked"), selected, button(page, "Forward"), slider(page), result(page)]) {
    await expect(part).toBeInViewport({ ratio: 0.99 });
  }
  for (const field of await page.getByRole("textbox").all()) await expect(field).toHaveCSS("font-size", "16px");
});

for (const width of [1024, 390]) {
  test(`the redex of every step is whole at ${width} pixels`, async ({ page }) => {
    await page.setViewportSize({ width, height: 768 });
    await open(page, FACTORIAL, { state: "X = 30", view: "steps", at: 330 });
    await expect(view(page)).toContainText("From step 330");
    const hidden = (redexes: Element[]) =>
      redexes.flatMap((redex) => (redex.scrollWidth > redex.clientWidth && redex.textContent.length < 36 ? [redex.textContent] : []));
    await expect.poll(() => page.locator(".steps-redex").evaluateAll(hidden)).toEqual([]);
    expect((await page.locator("td.steps-command").first().boundingBox())?.width).toBeGreaterThan(240);
  });
}

test("the editor takes the room that a long program needs", async ({ page }) => {
  await open(page, "X := X + 1;\n".repeat(60) + "skip");
  await expect(result(page)).toBeInViewport({ ratio: 0.99 });
  expect((await page.locator(".side > .editor").boundingBox())?.height).toBeGreaterThan(540);
});

test("a long text keeps its room under many notes", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  const unread = Array.from({ length: 30 }, (_, n) => `Definition p${n} : com := <{ X := ${n}; q${n} }>.\n`);
  await open(page, `Definition p : com := <{ X := 1 }>.\n${unread.join("")}`);
  await expect(page.locator(".result .problem").first()).toBeVisible();
  expect((await page.locator(".side > .editor").boundingBox())?.height).toBeGreaterThan(280);
});

const top = async (part: Locator) => (await part.boundingBox())?.y;

test("the tabs, the bar and Present's controls keep to their rows", async ({ page }) => {
  const rowsOfTabs = () => page.getByRole("tab").evaluateAll((tabs) => new Set(tabs.map((it) => it.getBoundingClientRect().top)).size);
  await open(page, FACTORIAL, { state: "X = 5" });
  await button(page, "Side by side").click();
  await expect(page.getByRole("region", { name: "Second view" })).toBeVisible();
  await expect.poll(rowsOfTabs).toBe(1);
  await page.setViewportSize({ width: 360, height: 640 });
  await expect(page.getByRole("region", { name: "Second view" })).toBeHidden();
  await expect.poll(rowsOfTabs).toBe(1);
  await expect(tab(page, "Stack machine")).toBeVisible();
  await page.locator(".bar .more").click();
  expect((await page.locator(".bar").boundingBox())?.height).toBeLessThan(100);
  await button(page, "Present").click();
  await expect(page.locator(".present-place")).toBeVisible();
  await expect(button(page, "Leave")).toBeInViewport({ ratio: 1 });
});

test("in a low window an error hides neither the caret's line nor the view's controls", async ({ page }) => {
  await page.setViewportSize({ width: 640, height: 360 });
  await open(page, "skip");
  await setProgram(page, `${FACTORIAL};\nZ := 2`);
  await expect(result(page)).toContainText("Z !-> 2");
  await page.keyboard.type(" +");
  await expect(result(page)).toContainText("Error");
  await expect(editor(page).locator(".cm-line").last()).toBeInViewport({ ratio: 0.9 });
  expect(await top(page.locator(".waiting"))).toBeGreaterThan((await top(view(page))) ?? Infinity);

  await pick(page, "Examples", "A stack trace");
  await expect(button(page, "Back to my draft")).toBeVisible();
  await expect(button(page, "Format")).toBeInViewport({ ratio: 1 });
  await button(page, "Forward").click();
  await expect(page.locator(".stack-pushed")).toBeInViewport({ ratio: 0.99 });
});

test("on a phone a counterexample opens on its tree", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await open(page, example("weak-invariant"), { view: "proof" });
  await page.getByRole("button", { name: /Open its derivation/ }).first().click();
  await expect(view(page).getByRole("treeitem", { selected: true })).toBeInViewport({ ratio: 0.99 });
});

test("a tall phone shows all of Practice's answers", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, FACTORIAL, { state: "X = 2", view: "practice" });
  for (const rule of ["E_Skip", "E_WhileTrue"]) await expect(button(page, rule)).toBeInViewport({ ratio: 0.99 });
});

test("a QR code is whole under the choice of what to share", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await open(page, example("coq-file"));
  await button(page, "Share").click();
  await page.getByRole("radio", { name: /^Only/ }).check();
  await button(page, "Show a QR code").click();
  await expect(page.getByRole("img", { name: "QR code of the link" })).toBeInViewport({ ratio: 0.999 });
});

test("Present's strip wraps no assertion, and is left out beside the outline", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await open(page, example("decorated"), { state: "X = 11", present: 1 });
  await expect(page.locator(".present-state")).toBeVisible();
  const program = page.getByRole("region", { name: "Program" });
  const lines = (pre: HTMLElement) => Math.round(pre.offsetHeight / parseFloat(getComputedStyle(pre).lineHeight));
  await expect.poll(() => program.locator("pre").evaluate(lines)).toBe(example("decorated").trim().split("\n").length);
  await page.keyboard.press("7");
  await expect(program).toBeHidden();
});
