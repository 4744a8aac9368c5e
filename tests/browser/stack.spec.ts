import type { Page } from "@playwright/test";

import {
  button, clipboard, editor, expect, expectAccessible, expectSmallDom, open, result, setProgram, share, slider, tab, test, view,
} from "./support";

const FACTORIAL = "Y := 1;\nwhile X <> 0 do\n  Y := Y * X;\n  X := X - 1\nend";
const FROM_FIVE = { state: "X = 5", view: "stack" };

const part = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const code = (page: Page) => part(page, "Instructions").getByRole("listitem");
const trace = (page: Page) => part(page, "Steps of the machine");
const stack = (page: Page) => page.getByRole("list", { name: "Stack, top first" }).getByRole("listitem");
const state = (page: Page) => page.getByRole("group", { name: "State", exact: true });

async function expectAt(page: Page, step: number): Promise<void> {
  await expect(trace(page).locator("[aria-current] .stack-place")).toHaveText(step.toLocaleString("en-US"));
}

async function enter(page: Page, field: string | RegExp, text: string): Promise<void> {
  await view(page).getByRole("textbox", { name: field }).fill(text);
  await page.keyboard.press("Enter");
}

test("an expression runs in the book's instructions, on a stack drawn top first", async ({ page }) => {
  await open(page, "X - (2 * Y)", { state: "X = 9, Y = 3", view: "stack" });
  await expect(code(page).locator(".stack-instruction")).toHaveText(["SLoad X", "SPush 2", "SLoad Y", "SMult", "SMinus", "end"]);
  await trace(page).getByRole("cell", { name: "SLoad Y", exact: true }).click();
  await expect(stack(page)).toHaveText(["3", "2", "9"]);
  await expect(trace(page).locator("[aria-current] td")).toHaveText(["3", "SLoad Y", "[3; 2; 9]", "[SMult; SMinus]"]);
  await expect(part(page, "Code").locator("[aria-current]")).toContainText("SLoad Y");
  await button(page, "Forward").click();
  await expect(part(page, "Machine")).toContainText("SMult popped 3, then 2, and pushed 2 * 3, which is 6.");
  await expectAccessible(page);
});

test("a command's code marks our instructions, draws its jumps, and stands beside the state", async ({ page }) => {
  await open(page, FACTORIAL, { ...FROM_FIVE, at: 10 });
  await expect(code(page).filter({ hasText: "SStore Y" }).first()).toContainText("SStore Y†");
  await expect(part(page, "Code").locator("svg g")).toHaveCount(2);
  await expect(state(page).locator(".stack-changed")).toHaveText("Y = 5");
  await expect(part(page, "Trace")).toContainText("Terminates after 71 instructions");
  await expectAccessible(page);
});

test("keys move through the trace", async ({ page }) => {
  await open(page, FACTORIAL, FROM_FIVE);
  await trace(page).focus();
  for (let presses = 0; presses < 20; presses++) await page.keyboard.press("ArrowDown");
  await expectAt(page, 20);
  await page.keyboard.press("End");
  await expectAt(page, 71);
  await expect(state(page)).toContainText("Y = 120");
});

test("an instruction lights up its source, and a click runs on to it", async ({ page }) => {
  await open(page, FACTORIAL, FROM_FIVE);
  const times = code(page).filter({ hasText: "SMult" });
  await times.hover();
  await expect(editor(page).locator(".marked")).toHaveText("Y * X");
  await expect(part(page, "Code").locator(".stack-lit .stack-instruction")).toHaveText(["SLoad Y", "SLoad X", "SMult"]);
  await times.click();
  await expectAt(page, 9);
  await times.click();
  await expectAt(page, 22);
  await expect(part(page, "Expression")).toContainText("Y * X where Y = 5, X = 4");
  await expect(part(page, "Expression")).toContainText("Leaves [20]");
});

test("the expression under the caret runs alone, in the state at the position", async ({ page }) => {
  await open(page, FACTORIAL, { ...FROM_FIVE, at: 2 });
  await expect(part(page, "Expression")).toContainText("Expression at work");
  await editor(page).getByText("X := X - 1").click();
  await page.keyboard.press("ArrowLeft");
  await expect(part(page, "Expression")).toContainText("X - 1 where X = 5");
  await expect(part(page, "Code").locator(".stack-lit .stack-instruction")).toHaveText("SPush 1");
  await button(page, "Run to it").click();
  await expectAt(page, 11);
  await expect(part(page, "Expression").locator("[aria-current] td")).toHaveText(["[5]", "[SPush 1; SMinus]"]);
});

test("a click on code that never runs says so", async ({ page }) => {
  await open(page, "if true then X := 1 else X := 2 end", { view: "stack" });
  await code(page).filter({ hasText: "SPush 2" }).click();
  await expect(page.getByText("That code was not found in the run")).toBeVisible();
  await expectAt(page, 0);
});

test("beside the Steps view, the two move together", async ({ page }) => {
  await open(page, FACTORIAL, FROM_FIVE);
  await button(page, "Side by side").click();
  await enter(page, "Go to step", "23");
  const steps = part(page, "Second view");
  await expect(steps.locator("tr[aria-current] mark")).toHaveText("20");
  await steps.getByRole("region", { name: "Trace" }).press("End");
  await expect(state(page)).toContainText("X = 0Y = 120");
  expect(await view(page).evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
});

test("underflow is flagged in the trace and in the result", async ({ page }) => {
  await open(page, "[SPush 4; SPlus; SPush 1]", { at: 2, view: "stack" });
  await expect(trace(page).locator("[aria-current]")).toContainText("skipped");
  await expect(part(page, "Machine")).toContainText("it needs two numbers, and the stack has only one");
  await expect(result(page)).toContainText("Stack underflow: SPlus");
  await expectAccessible(page);
  await page.getByRole("textbox", { name: "Start stack" }).fill("[3; 7]");
  await expect(result(page)).toContainText("[1; 7; 7]");
  await expect(result(page)).not.toContainText("underflow");
});

test("a copied listing runs to the same state, and a bad jump is an error at its line", async ({ page }) => {
  await open(page, FACTORIAL, FROM_FIVE);
  await button(page, "Copy code").click();
  await expect.poll(() => clipboard(page)).toContain("SJump 2");
  const listing = await clipboard(page);
  await setProgram(page, listing);
  await expect(result(page)).toContainText("Terminates after 71 instructions");
  await expect(result(page)).toContainText("X !-> 0 ; Y !-> 120");
  await setProgram(page, listing.replace("SJumpIfZero 15", "SJumpIfZero 16"));
  await expect(result(page)).toContainText("nowhere to land");
  await expect(result(page)).toContainText(/line 6/i);
});

test("an equation about s_compile shows the code as its result", async ({ page }) => {
  await open(page, "s_compile <{ X + 1 }> = [SLoad X; SPush 1; SPlus]");
  await expect(result(page).locator(".value")).toHaveText("[SLoad X; SPush 1; SPlus]");
  await expect(tab(page, "Stack machine")).toHaveAttribute("aria-selected", "true");
});

test("changing tabs keeps the assignment that has just happened", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5", view: "derivation", at: 4 });
  await tab(page, "Stack machine").click();
  await expect(part(page, "Machine")).toContainText("SStore Y popped 5 into Y.");
  await enter(page, "Go to step", "23");
  await expect(state(page).locator(".stack-changed")).toHaveText("Y = 20");
  await tab(page, "Steps").click();
  await expect(view(page).locator("tr[aria-current] mark")).toHaveText("20");
  await tab(page, "Stack machine").click();
  await expectAt(page, 23);
});

test("each end is explained", async ({ page }) => {
  await open(page, "X := 7 / 2", { view: "stack" });
  await expect(part(page, "Trace")).toContainText("SDiv has no result, since 2 does not divide 7");
  await button(page, "Last").click();
  await expect(part(page, "Machine")).toContainText("SPush 2 pushed 2. SDiv has no result");
  await setProgram(page, "[SPush 1; SJump 0]");
  await expect(result(page)).toContainText("The stack overflows after 200,000 instructions");
  await button(page, "Last").click();
  await expect(part(page, "Machine")).toContainText(/99,99\d more/);
  await setProgram(page, "while Y = 0 do X := X + 1 end");
  await expect(part(page, "Trace")).toContainText("nothing in the loop's body can change it");
  await enter(page, "Go to step", "9,000");
  await expectAt(page, 9000);
  await expect(state(page)).toContainText("X = 1000");
  await expectAccessible(page);
});

test("any iteration of a huge nested run can be reached, and linked to", async ({ page }) => {
  await open(page, "while I <> 1000 do J := 0; while J <> 2000 do J := J + 1 end; I := I + 1 end", { view: "stack" });
  await enter(page, /I <> 1000/, "700");
  await expect(state(page)).toContainText("I = 699");
  await code(page).filter({ hasText: "SLoad J" }).first().click();
  await enter(page, /J <> 2000/, "1500");
  await expect(state(page)).toContainText("J = 1499");
  const link = await share(page);
  await button(page, "Last").click();
  await expectAt(page, 18_015_004);
  await expectSmallDom(page);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(state(page)).toContainText("I = 699J = 1499");
});

test("50,000 commands and a thousand variables stay small in the page", async ({ page }) => {
  test.slow();
  await open(page, "skip", { view: "stack" });
  await setProgram(page, Array.from({ length: 50_000 }, (_, n) => `V${n % 1000} := ${n}`).join(";\n"));
  await expect(slider(page)).toHaveAttribute("max", "100000", { timeout: 60_000 });
  await button(page, "Last").click();
  await expect(state(page).locator(".stack-changed")).toHaveText("V999 = 49999");
  await expect(part(page, "Code").locator("[aria-current]")).toContainText("SStore V999");
  await expectSmallDom(page);
});

test("a number of a million digits is abridged", async ({ page }) => {
  test.slow();
  await open(page, "X := 3; while I <> 21 do X := X * X; I := I + 1 end", { view: "stack" });
  await expect(part(page, "Trace")).toContainText("Terminates", { timeout: 60_000 });
  await button(page, "Last").click();
  await expect(state(page)).toContainText("(1,000,596 digits)", { timeout: 60_000 });
});

test("it fits a phone", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, FACTORIAL, { ...FROM_FIVE, at: 8 });
  await expect(stack(page)).toHaveText(["5", "1"]);
  expect(await view(page).evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
  await expectAccessible(page);
});

for (const width of [1024, 390]) {
  test(`the state shows every digit of a long number, at ${width} pixels`, async ({ page }) => {
    await page.setViewportSize({ width, height: 800 });
    await open(page, "X := 1", { state: "S = 17675342304481767534", view: "stack" });
    await expect(state(page)).toContainText("S = 17675342304481767534");
    expect(await state(page).evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
  });
}
