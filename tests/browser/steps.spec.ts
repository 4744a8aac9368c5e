import type { Page } from "@playwright/test";

import { button, expect, expectAccessible, expectSmallDom, open, setProgram, share, slider, tab, test, view } from "./support";

const FACTORIAL = "Y := 1; while X <> 0 do Y := Y * X; X := X - 1 end";
const LECTURE = '"x" <- 2;; while "x" {{ "x" <- "x" [-] 1 }}';

const trace = (page: Page) => page.getByRole("region", { name: "Trace" });
const current = (page: Page) => trace(page).locator("[aria-current]");
const counts = (page: Page) => trace(page).getByRole("rowheader");
const derivation = (page: Page) => page.getByRole("tree", { name: "Derivation of this step" });
const hide = (page: Page) => page.getByRole("checkbox", { name: "Hide steps inside expressions" });

async function expectAt(page: Page, step: number): Promise<void> {
  await expect(current(page).getByRole("rowheader")).toHaveText(step.toLocaleString("en-US"));
}

async function enter(page: Page, field: string | RegExp, text: string): Promise<void> {
  await view(page).getByRole("textbox", { name: field }).fill(text);
  await page.keyboard.press("Enter");
}

test("a row marks its redex and the variable just set, and selecting it shows its derivation", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5", view: "steps" });
  await expect(view(page)).toContainText("Terminates after 71 steps");
  await trace(page).getByRole("row").filter({ hasText: "AS_Id" }).first().click();
  await expectAt(page, 3);
  await expect(current(page).locator(".marked")).toHaveText("X");
  await expect(derivation(page).locator(".inference-bar")).toHaveText(["CS_IfStep", "BS_Neq1†", "AS_Id"]);
  await expect(trace(page).locator("mark").first()).toHaveText("1");

  const rule = page.getByRole("group", { name: "Rule of this step" });
  await expect(rule).toContainText("AS_Id");
  await derivation(page).getByRole("treeitem", { name: /by CS_IfStep/ }).click();
  await expect(rule).toContainText("CS_IfStep");
  await expectAccessible(page);
});

test("keys move through the trace, and the rows follow", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5", view: "steps" });
  await trace(page).focus();
  for (let presses = 0; presses < 20; presses++) await page.keyboard.press("ArrowDown");
  await expectAt(page, 20);
  await page.keyboard.press("ArrowUp");
  await expectAt(page, 19);
  await page.keyboard.press("End");
  await expectAt(page, 71);
  await expect(view(page)).toContainText("Only skip is left");
  await page.keyboard.press("Home");
  await expectAt(page, 0);
});

test("scrolling looks elsewhere without moving the position", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5", view: "steps" });
  await trace(page).hover();
  await page.mouse.wheel(0, 10_000);
  await expect(counts(page).last()).toHaveText("71");
  await expect(slider(page)).toHaveValue("0");
  await button(page, "Forward").click();
  await expectAt(page, 1);
});

test("hidden steps are passed over by Forward and Back, and a link keeps the switch", async ({ page }) => {
  await open(page, "X := 1 + 2 * 3; Y := X", { view: "steps" });
  await hide(page).check();
  await expect(counts(page)).toHaveText(["0", "3", "4", "6"]);
  await button(page, "Forward").click();
  await expectAt(page, 3);
  await button(page, "Back").click();
  await expectAt(page, 0);
  const link = await share(page);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(counts(page)).toHaveText(["0", "3", "4", "6"]);
});

test("CSE 505 shows step_n, what run returns, and eval on request", async ({ page }) => {
  await open(page, LECTURE, { view: "steps", at: 3 });
  await expect(derivation(page).locator(".inference-bar")).toHaveText(["step_seq", "step_assign"]);
  await expect(view(page)).toContainText(/step_n h0 \(.*\) 3 h1 /);
  await enter(page, "Fuel for run", "9");
  await expect(view(page)).toContainText("run 9 returns None");
  await enter(page, "Fuel for run", "10");
  await expect(view(page)).toContainText("run 10 returns Some");
  await page.getByRole("checkbox", { name: "Derive eval" }).check();
  await expect(derivation(page)).toContainText("eval_binop");
  await expectAccessible(page);
});

test("a bare expression steps to its value", async ({ page }) => {
  await open(page, "~ (1 + 1 = 2)", { view: "steps", at: 9 });
  await expect(trace(page).locator("td.steps-rule")).toHaveText(["AS_Plus", "BS_Eq", "BS_NotTrue", "finished"]);
  await expect(view(page)).toContainText("false is a value");
});

test("a stuck run shows the premise that fails", async ({ page }) => {
  await open(page, "X := 7; Y := X / 2", { view: "steps", at: 9 });
  await expect(view(page)).toContainText("Stuck after 3 steps. No rule applies to 7 / 2: 2 does not divide 7.");
  await expect(derivation(page).getByRole("treeitem", { name: "2 * ? = 7, which fails" })).toBeVisible();
  await expectAccessible(page);
});

test("a diverging run can be followed further", async ({ page }) => {
  await open(page, "while Y = 0 do X := X + 1 end", { view: "steps" });
  await expect(view(page)).toContainText("The loop that tests Y = 0 cannot stop");
  await expect(slider(page)).toHaveAttribute("max", "20");
  await button(page, "Show more steps").click();
  await expect(slider(page)).toHaveAttribute("max", "40");
  await enter(page, "Go to step", "5,000,000");
  await expectAt(page, 5_000_000);
});

test("a run that is out of fuel says so, and can be given more", async ({ page }) => {
  await open(page, "X := 1; while X <> 1000000000000 do X := X + 1 end", { view: "steps" });
  await expect(view(page)).toContainText("Out of fuel after 100,000,000 steps", { timeout: 60_000 });
  await button(page, "Take more steps").click();
  await expect(view(page)).toContainText("Out of fuel after 1,000,000,000 steps", { timeout: 60_000 });
});

test("break points to the views that run it", async ({ page }) => {
  await open(page, "while true do break end", { view: "steps" });
  await expect(view(page)).toContainText("break has no small-step rules");
  await expectAccessible(page);
  await setProgram(page, "X := 1");
  await expectAt(page, 0);
  await setProgram(page, "break");
  await button(page, "Open Derivation").click();
  await expect(tab(page, "Derivation")).toHaveAttribute("aria-selected", "true");
});

test("changing tabs keeps the assignment that has just happened", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5", view: "steps", at: 23 });
  await expect(current(page).locator("mark")).toHaveText("20");
  await tab(page, "Derivation").click();
  await expect(slider(page)).toHaveAttribute("aria-valuetext", /^rule/);
  await button(page, "Forward").click();
  await tab(page, "Steps").click();
  await expect(current(page).locator("mark")).toHaveText("3");
});

test("any step and any iteration of a huge run can be reached", async ({ page }) => {
  await open(page, "while X <> 3000 do Y := 0; while Y <> 3000 do Y := Y + 1 end; X := X + 1 end", { view: "steps" });
  await expect(view(page)).toContainText("Terminates after 72,045,004 steps", { timeout: 60_000 });
  await enter(page, "Go to step", "36,000,100");
  await expectAt(page, 36_000_100);
  await enter(page, /Y <> 3000: iteration/, "2001");
  await expect(current(page).locator(".steps-value")).toHaveText(["1499", "2000"]);
  await enter(page, /X <> 3000: iteration/, "3000");
  await expect(current(page).locator(".steps-value")).toHaveText(["2999", "3000"]);

  // The wheel moves by rows, although a pixel of the scroll bar stands for many.
  const top = async () => Number((await counts(page).first().innerText()).replaceAll(",", ""));
  const before = await top();
  await trace(page).hover();
  await page.mouse.wheel(0, 260);
  await expect.poll(top).toBe(before + 10);

  await button(page, "Last").click();
  await button(page, "Back").click();
  await expectAt(page, 72_045_003);
  await expectSmallDom(page);
});

test("50,000 commands, the deepest expression and a long number all show", async ({ page }) => {
  await open(page, "skip", { view: "steps" });
  await setProgram(page, Array.from({ length: 50_000 }, (_, n) => `"v${n % 1000}" <- ${n}`).join(";;\n"));
  await expect(view(page)).toContainText("Terminates after 99,999 steps", { timeout: 60_000 });
  await enter(page, "Go to step", "50001");
  await expect(current(page).locator("mark")).toHaveText("25000");
  await expectSmallDom(page);

  await setProgram(page, `X := ${Array(999).fill("1").join(" + ")}`);
  await expect(view(page)).toContainText("Terminates after 999 steps");
  await button(page, "First").click();
  await expect(view(page)).toContainText("Not drawn, from the root up: CS_AsgnStep, AS_Plus1 ×99");

  await setProgram(page, "X := 2; while true do X := X * X; Y := 1 / 1 end");
  await expect(view(page)).toContainText("Too large after", { timeout: 60_000 });
  await button(page, "Last").click();
  await expect(current(page)).toContainText("(631,306 digits)", { timeout: 60_000 });
  await expectSmallDom(page);
});

for (const width of [1440, 1024, 390]) {
  test(`a wide rule wraps and stays large enough to read, at ${width} pixels`, async ({ page }) => {
    await page.setViewportSize({ width, height: 900 });
    await open(page, "while X <> 0 do X := X - 1 end", { state: "X = 1", view: "steps" });
    const rule = page.getByRole("group", { name: "Rule of this step" }).getByRole("img");
    await expect(rule).toContainText("while b1 do c1 end / st --> if b1 then c1; while b1 do c1 end else skip end / st");
    await expect(rule).toContainText("CS_While");
    await expect(rule).toHaveCSS("font-size", "13px");
    expect(await rule.evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
  });
}
