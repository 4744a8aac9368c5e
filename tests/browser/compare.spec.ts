import type { Page } from "@playwright/test";

import {
  button, editor, expect, expectAccessible, expectSmallDom, open, pick, result, setProgram, share, startState, tab, test, view,
} from "./support";

const COMPARE = { view: "compare" };

const part = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const second = (page: Page) => page.getByRole("textbox", { name: "Second program" });
const verdict = (page: Page) => part(page, "Verdict").getByRole("heading");

test("a pass lists its rewrites, the difference and the costs", async ({ page }) => {
  await open(page, "X := 0 + Y; skip; Z := 2 * 3", COMPARE);
  await button(page, "After simplify").click();
  await expect(verdict(page)).toHaveText("Equivalent");
  await expect(part(page, "Rewrites").locator("b")).toHaveText(["adding 0", "constant folding", "dropped skip"]);
  await expect(part(page, "Difference").locator("ins")).toHaveText(["X := Y;", "Z := 6"]);
  await expect(part(page, "Cost").locator("td")).toHaveText(["5", "3", "8", "4", "8", "4"]);
  await part(page, "Rewrites").getByRole("listitem").first().hover();
  await expect(editor(page).locator(".marked")).toHaveText("0 + Y");
  await expectAccessible(page);

  await button(page, "After 0plus").click();
  await expect(part(page, "Rewrites").locator("b")).toHaveText(["0 + e"]);
  await button(page, "Edit a copy").click();
  await expect(second(page)).toHaveText("X := Y;skip;Z := 2 * 3");
});

test("a difference is one click from each derivation", async ({ page }) => {
  await open(page, "Y := X; X := 1", COMPARE);
  await second(page).fill("Y := 0; X := 1");
  await expect(part(page, "Verdict")).toContainText("From (X !-> 1), the first ends with Y = 1 and the second ends with Y = 0.");
  await expectAccessible(page);

  await button(page, "Derivation of the first").click();
  await expect(tab(page, "Derivation")).toHaveAttribute("aria-selected", "true");
  await expect(startState(page)).toHaveValue("(X !-> 1)");
  await expect(result(page)).toContainText("X !-> 1 ; Y !-> 1");
  await tab(page, "Compare").click();
  await button(page, "Derivation of the second").click();
  await expect(result(page)).toContainText("X !-> 1 ; Y !-> 0");
  await tab(page, "Compare").click();
  await expect(second(page)).toHaveText("Y := X; X := 1");
});

test("agreement in the states tried is not called a proof, and a link keeps the pair", async ({ page }) => {
  await open(page, "X := X + X", COMPARE);
  await second(page).fill("X := 2 * X");
  await expect(verdict(page)).toHaveText("Equivalent");
  const unknown = "X := 2 * X; if Y > 0 && Z > 0 && Y * Y * Y + Z * Z * Z = X * X * X then X := 1 else skip end";
  await second(page).fill(unknown);
  await expect(verdict(page)).toHaveText(/^No difference found in [\d,]+ states$/);
  const link = await share(page);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(second(page)).toHaveText(unknown);
  await expect(part(page, "Verdict")).toContainText("no proof");
});

test("an error in the second program is shown there, with its fix", async ({ page }) => {
  await open(page, "X := 1; Y := 2", COMPARE);
  await second(page).fill("X = 1; Y := 2");
  await expect(view(page).locator(".problem")).toContainText(":=");
  await expect(part(page, "Verdict")).toHaveCount(0);
  await expectAccessible(page);
  await view(page).locator(".problem .fix").click();
  await expect(verdict(page)).toHaveText("Equivalent");
});

test("a puzzle's verdict stays hidden until it is asked for", async ({ page }) => {
  test.slow();
  await open(page, "skip", COMPARE);
  for (const [puzzle, answer] of [
    ["Down one, up one", "Different"],
    ["A branch with a secret", "Equivalent"],
    ["Two ways to swap", "Different"],
    ["Counting down by two", "Different"],
    ["Which comes first?", "Different"],
    ["Slow addition", "Equivalent"],
  ] as const) {
    await pick(page, "Puzzles", puzzle);
    await expect(verdict(page)).toHaveText("Are these equivalent?");
    await expect(part(page, "Cost")).toHaveCount(0);
    await button(page, "Show the verdict").click();
    await expect(verdict(page)).toContainText(answer);
  }
});

test("the puzzles are among the examples, and a link keeps the verdict hidden", async ({ page }) => {
  await open(page, "skip");
  await pick(page, "Examples", "Two ways to swap");
  await expect(second(page)).toContainText("X := X + Y");
  const link = await share(page);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(verdict(page)).toHaveText("Are these equivalent?");
  await expectAccessible(page);
});

test("it fits a phone", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, "Total := X * 1000000 + 0", COMPARE);
  await second(page).fill("Total := 1000000");
  await expect(verdict(page)).toHaveText("Different");
  expect(await view(page).evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
  await expectAccessible(page);
});

test("an equation about optimize_0plus opens on its rewrites", async ({ page }) => {
  await open(page, "optimize_0plus <{ 2 + (0 + X) }> = <{ 2 + X }>");
  await expect(result(page).locator(".value")).toHaveText("2 + X");
  await expect(part(page, "Rewrites").locator("b")).toHaveText(["0 + e"]);
  await button(page, "Typed").click();
  await expect(second(page)).toBeVisible();
});

test("a search that cannot decide does not hold up typing", async ({ page }) => {
  await open(page, "X := 0; while X <> 1 do X := X + 2 + Y + Z end", COMPARE);
  await second(page).fill("X := 0");
  await expect(part(page, "Difference")).toBeVisible();
  await setProgram(page, "skip; X := 0");
  await expect(verdict(page)).toHaveText("Equivalent");
});

test("the longest and the deepest programs are rewritten", async ({ page }) => {
  test.slow();
  await open(page, `${"if X = 0 then ".repeat(190)}X := ${"0 + ".repeat(990)}Y${" else skip end".repeat(190)}`, COMPARE);
  await button(page, "After simplify").click();
  await expect(part(page, "Rewrites")).toContainText("990", { timeout: 60_000 });
  await setProgram(page, Array<string>(50_000).fill("X := 0 + X").join(";\n"));
  await expect(part(page, "Rewrites")).toContainText("50,000", { timeout: 60_000 });
  await expect(part(page, "Cost")).toContainText("200,000", { timeout: 60_000 });
  await expect(verdict(page)).toHaveText("Equivalent");
  await expectSmallDom(page);
});
