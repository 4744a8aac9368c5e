import type { Page } from "@playwright/test";

import { button, editor, expect, expectAccessible, open, plainLink, result, setProgram, share, slider, tab, test } from "./support";

const COUNTDOWN = "Y := X * 21; while X > 1 do X := X - 1 end";
/** Made by the first release: the countdown, with a mistake, a hint and a middle state left open. Never change it. */
const HALF_DONE =
  "./#v1=eNqNjcEKwjAMhl8l5ChT2PA0meDBJ_AycSKlC1tBu9oGh4y9u2kF8eDBW74_f_JNGLzGEo9QVlDDAop8A2NvriS0hRzaQYa0WwqRbTHDwIpJjmqooBB-GBoFnVeajabYIGZju4Dl9IlXiplujqV5aqIW_pc2mDVvLSRpYvZP2F92obMJe2P5Kz_QPdHgyP6qR1zLozPO8wsZV0xCz";

const question = (page: Page) => page.getByRole("region", { name: "Question" });
const prompt = (page: Page) => question(page).getByRole("heading");
const mark = (page: Page) => page.getByRole("status", { name: "Mark" });
const tree = (page: Page) => page.getByRole("tree", { name: "Your derivation" });
const rules = (page: Page) => tree(page).locator(".inference-bar");

async function practise(page: Page, src = COUNTDOWN, state = "X = 2"): Promise<void> {
  await open(page, src, { state, view: "practice" });
  await expect(prompt(page)).toBeVisible();
}

/** Clicks a button of the question, or else types an answer, and waits for what it is told. */
async function play(page: Page, move: string, told: string | RegExp): Promise<void> {
  const choice = question(page).getByRole("button", { name: move, exact: true });
  if (await choice.count()) {
    await choice.click();
  } else {
    await question(page).getByRole("textbox").fill(move);
    await page.keyboard.press("Enter");
  }
  await expect(mark(page)).toContainText(told);
}

test("a derivation is finished with one mistake on the way, and only then is the result shown", async ({ page }) => {
  await practise(page);
  await play(page, "E_Seq", "E_Seq applies");
  await play(page, "Leave it open", "stays open");
  await play(page, "E_Asgn", "E_Asgn applies");
  // With room to spare, the premises stand side by side.
  await expect(tree(page).getByRole("group")).toHaveCount(1);
  await expectAccessible(page);
  await play(page, "42", "= 42 holds");
  await play(page, "Y !-> 42 ; st0", "st1 holds");
  await play(page, "st0", /Not quite. The second premise must start in the state where the first ended/);
  await expectAccessible(page);
  await play(page, "st1", "The middle state is st1");
  await expectAccessible(page);
  await play(page, "E_WhileTrue", "applies, since");
  await play(page, "X = 1, Y = 42", "The middle state is st2");
  await expect(mark(page)).toContainText("Applied for you, as before: E_Asgn.");
  await play(page, "E_WhileFalse", "applies, since");
  await play(page, "st2", "st2 holds");
  await expect(result(page)).toContainText("Hidden");
  await play(page, "st2", /st0 =\[.*st2 holds/);
  await expect(prompt(page)).toHaveText("The derivation is complete, with 5 rule applications.");
  await expect(question(page)).toContainText("1 mistake, 0 hints");
  await expect(tree(page)).not.toContainText("?");
  await expect(result(page)).toContainText("X !-> 1 ; Y !-> 42");
  await expectAccessible(page);
});

test("the answer is nowhere on the page meanwhile", async ({ page }) => {
  await open(page, COUNTDOWN, { state: "X = 2", at: 4 });
  await page.getByRole("checkbox", { name: "Values" }).check();
  await button(page, "Side by side").click();
  await expect(result(page)).toContainText("42");
  await tab(page, "Practice").click();
  await expect(prompt(page)).toBeVisible();
  const said = (body: Element) =>
    [...body.querySelectorAll("*")].flatMap((element) => ["title", "aria-label", "data-note"].map((name) => element.getAttribute(name))).join() +
    body.textContent;
  expect(await page.locator("#app").evaluate(said)).not.toMatch(/42|st1|5 rule/);
  await expect(slider(page).or(page.locator(".plot")).or(page.getByRole("region", { name: "Second view" }))).toHaveCount(0);
  await page.getByRole("button", { name: "Export" }).click();
  await expect(page.getByRole("menuitem", { name: /^Derivation/ })).toBeDisabled();
  await page.keyboard.press("Escape");
  await tab(page, "Derivation").click();
  await expect(result(page)).toContainText("42");
});

test("hints grow plainer, a part can be filled in, and every move can be undone", async ({ page }) => {
  await practise(page, "if X = 0 then skip else X := 7; skip end");
  await play(page, "E_IfTrue", "this guard is false here");
  await play(page, "Hint", "outermost construct");
  await play(page, "Next hint", "work out 2 = 0");
  await play(page, "Next hint", "Apply E_IfFalse");
  await expect(button(page, "Next hint")).toBeDisabled();
  await play(page, "E_IfFalse", "applies");
  await play(page, "Fill in this part", "Filled in 3 rule applications");
  await expect(rules(page)).toHaveCount(4);
  await button(page, "Undo").click();
  await expect(rules(page)).toHaveText(["E_IfFalse"]);
  await button(page, "Start over").click();
  await expect(rules(page)).toHaveCount(0);
  await button(page, "Undo").click();
  await expect(rules(page)).toHaveText(["E_IfFalse"]);
});

test("the keyboard alone does an exercise, and walks its tree", async ({ page }) => {
  await practise(page, "X := X + 1");
  await button(page, "E_Skip").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("textbox", { name: "Value" })).toBeFocused();
  await page.keyboard.type("3\n");
  await expect(page.getByRole("textbox", { name: "Final state" })).toHaveValue("X = 2");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("3\n");
  await expect(prompt(page)).toContainText("complete");
  await tree(page).focus();
  await page.keyboard.press("ArrowDown");
  await expect(tree(page).getByRole("treeitem", { selected: true })).toHaveAccessibleName(/by E_Asgn from aeval/);
});

test("CSE 505, an old edition and break are practised in their own terms", async ({ page }) => {
  await practise(page, '"x" <- "x" [-] 2', "x = 1");
  await play(page, "E_Asgn", "applies");
  await play(page, "-1", "holds");
  await play(page, 'update h0 "x" (-1)', "h1 holds");
  await expect(prompt(page)).toContainText("complete");

  await practise(page, "X ::= 1", "");
  await play(page, "E_Ass", "E_Ass applies");

  await practise(page, "while true do break end", "");
  await expect(tree(page)).not.toContainText(/SBreak|SContinue/);
  await play(page, "E_WhileContinue†", "it reaches a break");
  await play(page, "E_WhileBreak†", "applies");
});

test("stacks are predicted an instruction at a time", async ({ page }) => {
  await practise(page, "X - 2", "X = 5");
  await page.getByRole("radio", { name: "Predict stacks" }).check();
  await expect(prompt(page)).toContainText("SLoad X");
  await play(page, "5", "pushed 5");
  await play(page, "[5; 2]", "top first");
  await page.keyboard.type("2 5\n");
  await expect(page.getByRole("list", { name: "Stack, top first" }).getByRole("listitem")).toHaveText(["2", "5"]);
  await play(page, "0", "other way round");
  await expectAccessible(page);
  await play(page, "Fill in this part", "which is 3");
  await expect(prompt(page)).toContainText("with the stack [3]");

  await practise(page, "[SPush 1; SPlus]", "");
  await expect(prompt(page)).toContainText("SPush 1");
});

test("progress survives a reload, and a link carries it to a tutor", async ({ page, browser }) => {
  await practise(page);
  await play(page, "E_Asgn", "Not quite");
  await play(page, "Hint", "outermost");
  await play(page, "E_Seq", "E_Seq applies");
  await play(page, "Leave it open", "stays open");
  await play(page, "E_Asgn", "E_Asgn applies");
  await play(page, "42", "holds");
  await page.reload();
  await expect(rules(page)).toHaveText(["E_Seq", "E_Asgn"]);

  const links = [await share(page), new URL(HALF_DONE, page.url()).href];
  for (const link of links) {
    const tutor = await browser.newPage();
    await tutor.goto(link);
    await expect(prompt(tutor)).toHaveText("From st0, in which state does Y := X * 21 end?");
    await expect(rules(tutor)).toHaveText(["E_Seq", "E_Asgn"]);
    await expect(question(tutor)).toContainText("1 mistake, 1 hint");
    await expect(tutor.getByRole("group", { name: "Mistakes on the way" })).toContainText("E_Asgn is about an assignment");
    await tutor.close();
  }
});

test("an edit never costs the attempt, and a run that makes no exercise says why", async ({ page }) => {
  await practise(page);
  await play(page, "E_Seq", "E_Seq applies");
  await setProgram(page, "while true do skip end");
  await button(page, "Go back to my attempt").click();
  await expect(editor(page)).toHaveText(COUNTDOWN);
  await expect(rules(page)).toHaveText(["E_Seq"]);
  await setProgram(page, "while true do skip end");
  await button(page, "Start on this one").click();
  await expect(page.getByRole("tabpanel")).toContainText("This run never ends");
  await expectAccessible(page);
  await setProgram(page, "X := 1 / 0");
  await expect(page.getByRole("tabpanel")).toContainText("the divisor is 0");
  await setProgram(page, "while 200000 > X do X := X + 1 end");
  await expect(page.getByRole("tabpanel")).toContainText("too many to do by hand");
});

test("a finished exercise offers the next", async ({ page }) => {
  await practise(page, "skip", "");
  await play(page, "Fill in this part", "Filled in");
  await button(page, "Next exercise").click();
  await expect(editor(page)).toContainText("Nothing is below 0");
  await expect(button(page, "E_Seq")).toBeVisible();
});

test("Check works in a sandboxed frame that may not submit forms", async ({ page }) => {
  const link = plainLink("X := X + 1", { view: "practice", embed: 1 });
  const body = `<iframe src="${link}" sandbox="allow-scripts allow-same-origin allow-popups" width="800" height="480"></iframe>`;
  await page.route("**/notes.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto("./notes.html");
  const frame = page.frameLocator("iframe");
  await frame.getByRole("button", { name: "E_Asgn" }).click();
  await frame.getByRole("textbox", { name: "Value" }).fill("7");
  await frame.getByRole("button", { name: "Check" }).click();
  await expect(frame.getByRole("status", { name: "Mark" })).toContainText("Not quite");
  await frame.getByRole("textbox", { name: "Value" }).fill("1");
  await page.keyboard.press("Enter");
  await expect(frame.getByRole("status", { name: "Mark" })).toContainText("= 1 holds");
});

test("a phone keeps the open goal and the question in sight", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await practise(page);
  await play(page, "E_Seq", "E_Seq applies");
  await play(page, "Fill in this part", "Filled in");
  await play(page, "Fill in this part", "1 rule application");
  await play(page, "E_WhileFalse", "Not quite");
  await expect(mark(page)).toBeInViewport({ ratio: 0.99 });
  await play(page, "E_WhileTrue", "applies, since");
  await expect(tree(page).locator(".marked").last()).toBeInViewport();
  await expect(prompt(page)).toBeInViewport();
  await expect(mark(page)).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
});
