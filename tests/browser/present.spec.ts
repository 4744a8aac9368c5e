import type { Page } from "@playwright/test";

import { button, editor, expect, expectAccessible, expectSmallDom, open, slider, test } from "./support";

const FACTORIAL = "Y := 1;\nwhile X <> 0 do\n  Y := Y * X;\n  X := X - 1\nend";

const board = (page: Page) => page.getByRole("tree", { name: "Derivation" });
const goal = (page: Page) => board(page).locator(".inference-judgment").first();
const current = (page: Page) => board(page).getByRole("treeitem", { selected: true });
const rules = (page: Page) => board(page).locator(".inference-bar");
const caption = (page: Page) => page.getByRole("status", { name: "Caption" });
const program = (page: Page) => page.getByRole("region", { name: "Program" });
const isFullScreen = (page: Page) => page.evaluate(() => document.fullscreenElement !== null);

/** The height on screen of the element's type, magnification included. */
const typeSize = (element: Element) => parseFloat(getComputedStyle(element).fontSize) * element.currentCSSZoom;

async function press(page: Page, key: string, times = 1): Promise<void> {
  for (let done = 0; done < times; done++) await page.keyboard.press(key);
}

async function present(page: Page, src: string, state = ""): Promise<void> {
  await open(page, src, { state, present: 1 });
  await expect(caption(page)).toContainText("The goal");
}

test.use({ viewport: { width: 1024, height: 768 } });

test("Present fills the screen with the program and one view in large type, and leaves at the same place", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5" });
  await button(page, "Present").click();
  await expect(caption(page)).toContainText("The goal");
  await expect.poll(() => isFullScreen(page)).toBe(true);
  await expect(program(page)).toHaveText(FACTORIAL);
  await expect(page.getByRole("tab").or(editor(page))).toHaveCount(0);
  await expect(page.locator("body")).not.toContainText("120");
  await press(page, "f");
  await expect.poll(() => isFullScreen(page)).toBe(false);

  await press(page, "ArrowRight", 4);
  await expect(caption(page)).toHaveText("The guard is true, so apply E_WhileTrue.");
  for (const part of [program(page), current(page), caption(page)]) {
    expect(await part.evaluate(typeSize)).toBeGreaterThan(20);
  }
  await press(page, "+");
  await expect.poll(() => program(page).evaluate(typeSize)).toBeGreaterThan(23);
  await expectAccessible(page);
  await press(page, "Escape");
  await expect(slider(page)).toHaveValue("2");
  await expect(button(page, "Present")).toBeFocused();
});

test("the goal comes first, then its premises, and the states on the way back", async ({ page }) => {
  await present(page, "X := 2; Y := X");
  await expect(goal(page)).toHaveText(/^st0 =\[ X := 2; Y := X \]=>\s+\?\s*$/);
  await expect(rules(page)).toHaveCount(0);
  await press(page, "ArrowRight");
  await expect(rules(page)).toHaveText(["E_Seq"]);
  await press(page, "Space");
  await expect(rules(page)).toHaveText(["E_Seq", "E_Asgn"]);
  await expect(program(page).locator(".lit")).toHaveText("X := 2");
  await expect(board(page)).not.toContainText("st1");
  await press(page, "PageDown");
  await expect(current(page)).toHaveText("st0 =[ X := 2 ]=> st1");
  await expect(page.getByRole("group", { name: "State" }).locator("mark")).toHaveText("X = 2");
  await press(page, "ArrowDown");
  await button(page, "Forward").click();
  await expect(current(page)).toHaveText("st1 =[ Y := X ]=> st2");
  await expect(goal(page)).toContainText("?");
  await press(page, "Space");
  await expect(goal(page)).toHaveText("st0 =[ X := 2; Y := X ]=> st2");
  for (const key of ["PageUp", "ArrowLeft", "ArrowUp"]) await press(page, key);
  await expect(current(page)).toHaveText("st0 =[ X := 2 ]=> st1");
  await page.reload();
  await expect(current(page)).toHaveText("st0 =[ X := 2 ]=> st1");
  await press(page, "Home");
  await expect(rules(page)).toHaveCount(0);
});

test("the current rule stays in sight, up the tree and back down", async ({ page }) => {
  await present(page, FACTORIAL, "X = 3");
  // Fifteen rules, each with its result.
  for (let step = 0; step < 30; step++) {
    const before = await page.locator(".present-stage").innerHTML();
    await press(page, "PageDown");
    await expect.poll(() => page.locator(".present-stage").innerHTML()).not.toBe(before);
    await expect(current(page)).toBeInViewport({ ratio: 0.99 });
  }
  await expect(caption(page)).toContainText("Done");
});

test("keys are not lost however fast they come, and Shift finishes a subtree", async ({ page }) => {
  await present(page, FACTORIAL, "X = 3");
  await page.evaluate(() => {
    for (let count = 0; count < 5; count++) document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "PageDown" }));
  });
  await expect(current(page)).toHaveAccessibleName(/by E_Seq from st1 =\[ Y := Y \* X/);
  await press(page, "Shift+ArrowRight");
  await expect(caption(page)).toHaveText("E_Seq ends where its last premise did, in st3.");
});

test("a huge run and one that never ends can both be presented", async ({ page }) => {
  await present(page, "while 200000 > X do X := X + 1 end");
  await press(page, "End");
  await expect(caption(page)).toContainText("st200000");
  await expect(current(page)).toBeInViewport();
  await expectSmallDom(page);

  await present(page, "while true do skip end");
  await press(page, "End");
  await expect(caption(page)).toContainText("comes back to a state that it was in");
  const before = await rules(page).count();
  await press(page, "PageDown", 6);
  await expect.poll(() => rules(page).count()).toBeGreaterThan(before + 2);
});

test("the same keys move the other views, and ? lists them", async ({ page }) => {
  await present(page, FACTORIAL, "X = 5");
  await press(page, "3");
  await expect(caption(page)).toContainText("step 0 of");
  await page.getByRole("region", { name: "Trace" }).focus();
  for (const key of ["PageDown", "Space", "ArrowRight", "PageUp"]) await press(page, key);
  await expect(caption(page)).toContainText("step 2 of");
  await expectAccessible(page);

  await press(page, "Home");
  await page.getByRole("combobox", { name: "View" }).selectOption("Stack machine");
  await expect(caption(page)).toContainText(/0 of \d+ instructions run/);
  await press(page, "Space");
  await expect(caption(page)).toContainText(/1 of \d+ instructions run/);
  await expectAccessible(page);

  await press(page, "?");
  await expect(page.getByRole("dialog", { name: "Keys" })).toContainText("Page Down");
  await expectAccessible(page);
  await press(page, "Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(caption(page)).toContainText(/1 of \d+ instructions run/);
});

test("a stuck run ends at the premise that fails, in any language or extension", async ({ page }) => {
  await present(page, "X := 7; Y := X / 2");
  await press(page, "End");
  await expect(caption(page)).toContainText("X / 2 has no value");
  await expect(board(page).locator(".failed").first()).toBeInViewport();
  await expectAccessible(page);

  await present(page, '"x" <- 1 [-] 2');
  await press(page, "Space", 2);
  await expect(caption(page)).toContainText('"x" = -1');

  await present(page, "while true do break end");
  await expect(goal(page)).not.toContainText("SContinue");
  await press(page, "End");
  await expect(goal(page)).toContainText("SContinue");
});

test("a clicker shows the verdict of a comparison, and the other views fill the stage", async ({ page }) => {
  await open(page, "X := 0 + 1", { view: "compare", present: 1 });
  await button(page, "After 0plus").click();
  await page.getByRole("checkbox", { name: "Hide the verdict" }).check();
  const verdict = page.getByRole("region", { name: "Verdict" });
  await expect(verdict).toContainText("Are these equivalent?");
  await press(page, "PageDown");
  await expect(verdict.getByRole("heading")).toHaveText("Equivalent");

  await page.getByRole("combobox", { name: "View" }).selectOption("AST");
  await expect(page.getByRole("treeitem")).toHaveCount(4);
  await expect(page.getByRole("treeitem").last()).toBeInViewport({ ratio: 0.99 });
  await expectAccessible(page);

  await press(page, "6");
  await button(page, "E_Asgn").click();
  await expect(page.getByRole("textbox", { name: "Value" })).toBeFocused();
  await page.keyboard.type("1\n");
  await expect(page.getByRole("status", { name: "Mark" })).toContainText("= 1 holds");
  await expectAccessible(page);
});

test("a place far down the sheet stays in sight when the width changes and when Present opens", async ({ page }) => {
  await page.setViewportSize({ width: 1440, height: 768 });
  await open(page, "X := 3; Z := 0; while X <> 0 do Y := X; while Y <> 0 do Z := Z + Y; Y := Y - 1 end; X := X - 1 end");
  await expect(slider(page)).toHaveAttribute("max", "46");
  await slider(page).fill("9");
  await expect(current(page)).toContainText("body");
  await page.setViewportSize({ width: 800, height: 768 });
  await expect(board(page).locator(".inference-label.beside").first()).toBeAttached();
  await expect(current(page)).toBeInViewport({ ratio: 0.99 });
  await page.setViewportSize({ width: 1024, height: 768 });
  await button(page, "Present").click();
  await expect(caption(page)).toContainText("E_Seq");
  await expect(current(page)).toBeInViewport({ ratio: 0.99 });
});

test("an error is told, and a phone can present by touch", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, "X := ", { present: 1 });
  await expect(caption(page)).toContainText("The program has an error");
  await present(page, FACTORIAL, "X = 5");
  for (let step = 0; step < 4; step++) await button(page, "Forward").click();
  await expect(caption(page)).toContainText("E_WhileTrue");
  await expect(current(page)).toBeInViewport({ ratio: 0.99 });
  await button(page, "Leave").click();
  await expect(editor(page)).toBeVisible();
});
