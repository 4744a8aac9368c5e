import { readdirSync } from "node:fs";

import type { Locator } from "@playwright/test";

import { button, clipboard, editor, expect, expectAccessible, open, result, setProgram, slider, tab, test, view } from "./support";

/** What each example is there to show. */
const EXAMPLES = {
  "A false triple": "The claim fails",
  "A true triple": "The claim holds",
  "A decorated program": "X !-> 2 ; Y !-> 3",
  "A weak invariant": "too weak at the exit",
  "Find the invariant": "X !-> 0 ; Y !-> 13",
  "A file of theorems": "X !-> 0",
  Sequencing: "X !-> 2 ; Y !-> 1",
  "Both branches": "W !-> 1 ; X !-> 4 ; Y !-> 9",
  "Truncated minus": "Y !-> 0 ; Z !-> 5",
  "An expression": "true",
  Factorial: "Y !-> 120",
  "Summing to n": "Z !-> 55",
  "Slow subtraction": "X !-> 4",
  "Greatest common divisor": "X !-> 12 ; Y !-> 12",
  "Nested loops": "Z !-> 12",
  "A loop that never ends": /diverges/i,
  "A very long run": "Y !-> 12500002500000",
  break: "Y !-> 7",
  for: "Y !-> 16",
  "Exact division": /stuck/i,
  ANY: "Z !-> 7",
  "Short circuit": /stuck/i,
  "An evaluator without while": "Y !-> 6",
  "A claim to check": "Y is 6, not 5",
  "A Coq file": "X !-> 12",
  "The 2018 edition": "Y --> 4",
  "CSE 505: Fibonacci": '"a" = 8',
  "CSE 505: gcd": '"a" = 12',
  repeat: "X !-> 3 ; Y !-> 2",
  if1: "X !-> 8",
  havoc: "X !-> 8 ; Y !-> 3",
  assert: "RError",
  assume: /stuck/i,
  "Two threads": "X !-> 10",
  "A stack trace": "14",
  Underflow: "[12]",
};

test("every example shows what it is for", async ({ page }) => {
  await page.goto("./");
  await button(page, "Examples").click();
  await expect(page.getByRole("menu")).toBeVisible();
  const puzzles = await page.getByRole("group", { name: "Are these equivalent?" }).getByRole("menuitem").count();
  await expect(page.getByRole("menuitem")).toHaveCount(readdirSync("examples").length + puzzles);
  await expect(page.getByRole("menuitem")).toHaveCount(Object.keys(EXAMPLES).length + puzzles);
  await page.keyboard.press("Escape");
  for (const [title, shown] of Object.entries(EXAMPLES)) {
    await button(page, "Examples").click();
    await page.getByRole("menuitem").filter({ has: page.getByText(title, { exact: true }) }).click();
    await expect.soft(result(page), title).toContainText(shown);
    await expect.soft(page.locator(".problem.error, .problem.warning"), title).toHaveCount(0);
  }
  await expect(tab(page, "Stack machine")).toHaveAttribute("aria-selected", "true");
});

test("a claim about any state says that one was tried, and an extension is called one", async ({ page }) => {
  await open(page, "st =[ Y := X / 1 ]=> (Y !-> 5 ; st)", { state: "X = 5" });
  await expect(result(page)).toContainText("It is about any state, and only this start state was tried.");
  await expect(result(page)).toContainText("Uses an extension that the book's own Imp lacks: /.");
});

test("ANY takes the choices", async ({ page }) => {
  await open(page, "X := ANY; Y := ANY; Z := ANY");
  await page.getByRole("textbox", { name: "Choices" }).fill("3, 7");
  await expect(result(page)).toContainText("X !-> 3 ; Y !-> 7 ; Z !-> 0");
  await expect(result(page)).toContainText("with these choices");
});

test("short circuit avoids the right side", async ({ page }) => {
  await open(page, "false && 1 / 0 = 1");
  await expect(result(page)).toContainText(/stuck/i);
  await page.getByRole("checkbox", { name: /Short circuit/ }).check();
  await expect(result(page).locator(".value")).toHaveText("false");
});

test("a stuck run shows where", async ({ page }) => {
  await open(page, "X := 3; Y := 1 + X / 2");
  await button(page, "Show where").click();
  await expect(editor(page).locator(".marked")).toHaveText("X / 2");
});

test("a stack program takes a start stack", async ({ page }) => {
  await open(page, "[SPlus]");
  await page.getByRole("textbox", { name: "Start stack" }).fill("[3;4]");
  await expect(result(page)).toContainText("[7]");
});

test("ceval_fun_no_while stands beside the true result, on request", async ({ page }) => {
  await open(page, "while X = 0 do X := 5 end");
  await expect(result(page)).toContainText("X !-> 5");
  await expect(page.locator("#app")).not.toContainText("no_while");
  await page.locator(".result").getByRole("button", { name: "More" }).click();
  await expect(page.getByText("no_whiles = false")).toBeVisible();
  await page.getByRole("checkbox", { name: "ceval_fun_no_while" }).check();
  await expect(page.locator(".result .value")).toHaveText([/X !-> 5/, /X !-> 0/]);
});

test("a claim is checked, and opens the view that shows it", async ({ page }) => {
  await open(page, "empty_st =[ X := 1; X := 2 ]=> (X !-> 3)");
  await expect(result(page)).toContainText("X is 2, not 3");
  await page.getByRole("button", { name: "Copy for Coq" }).click();
  await expect.poll(() => clipboard(page)).toBe("(X !-> 2 ; X !-> 1)");
  await setProgram(page, "s_execute empty_st [3;4] [SPlus] = [7]");
  await expect(result(page)).toContainText("holds");
  await expect(tab(page, "Stack machine")).toHaveAttribute("aria-selected", "true");
});

test("a long number is abridged, and copies whole", async ({ page }) => {
  const digits = "1234567890".repeat(30);
  await open(page, `${digits} + 0`);
  await expect(result(page)).toContainText("300 digits");
  await button(page, "Copy the result").click();
  await expect.poll(() => clipboard(page)).toBe(digits);
});

test("a long result breaks between its bindings", async ({ page }) => {
  await open(page, "Alpha := 1000001; Beta := 1000002; Gamma := 1000003; Delta := 1000004");
  const bindings = result(page).locator(".value span");
  await expect(bindings).toHaveText([/Alpha/, /Beta/, /Delta/, /Gamma/]);
  const boxes = await bindings.evaluateAll((all) => all.map((binding) => binding.getBoundingClientRect()));
  expect(new Set(boxes.map(({ height }) => height)).size).toBe(1);
  expect(new Set(boxes.map(({ top }) => top)).size).toBeGreaterThan(1);
});

/** Never repeats a state, and grows slow enough to outlast any test. */
const ENDLESS = "X := 1; while I <> 1000000000000 do X := X + X + 1; I := I + 1 end";

test("a long run shows progress, stops and runs again", async ({ page }) => {
  await open(page, ENDLESS);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await button(page, "Stop").click();
  await expect(result(page)).toContainText("Stopped after");
  await expect(page.getByRole("progressbar")).toHaveCount(0);
  await button(page, "Run again").click();
  await expect(page.getByRole("progressbar")).toBeVisible();
});

test("a long run blocks neither a reload nor typing", async ({ page }) => {
  await open(page, ENDLESS);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await page.reload();
  await expect(page.getByRole("progressbar")).toBeVisible();
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.type("Y := 6 * 7");
  await expect(result(page)).toContainText("Y !-> 42");
  await expect(page.getByRole("progressbar")).toHaveCount(0);
});

test("a run that is out of fuel continues with more", async ({ page }) => {
  await open(page, "skip");
  await page.evaluate(() => {
    const draft = { src: "while X <= 99 do X := X + 1 end", fuel: 150 };
    localStorage.setItem("imp-playground.drafts.v1", JSON.stringify(draft));
  });
  await page.goto("./");
  await expect(result(page)).toContainText(/out of fuel/i);
  await button(page, "Continue with more fuel").click();
  await expect(result(page)).toContainText("201 rule applications");
});

test("a diverging run can be followed past its end", async ({ page }) => {
  await open(page, "while true do skip end");
  await expect(result(page)).toContainText(/diverges/i);
  const last = Number(await slider(page).getAttribute("max"));
  await button(page, "Last").click();
  await button(page, "Forward").click();
  await expect(slider(page)).toHaveValue(String(last + 1));
});

test("a long run's result is drawn apart from the view, and both arrive", async ({ page }) => {
  await open(page, "skip");
  await expect(view(page)).toContainText("E_Skip");
  const drawnFirst = await page.evaluateHandle(() => {
    const drawn = { count: 0 };
    const parts = [...document.querySelectorAll("[aria-label=Result], [role=tabpanel]")];
    new MutationObserver(() => {
      drawn.count ||= parts.filter((part) => part.textContent.includes("Long")).length;
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
    return drawn;
  });
  await setProgram(page, "while Long <= 19999999 do Long := Long + 1 end");
  await expect(result(page)).toContainText("Long !-> 20000000");
  await expect(view(page)).toContainText("E_WhileTrue");
  expect(await drawnFirst.jsonValue()).toEqual({ count: 1 });
  await expect(button(page, "Stop")).toHaveCount(0);
});

test("a shortened number shows whole on request, wherever it stands", async ({ page }) => {
  const big = String(7n ** 60n);
  await open(page, `X := ${big}; Y := X`, { at: 1 });
  const expectWhole = async (place: Locator) => {
    await place.getByRole("button", { name: /\(51 digits\)/ }).first().click();
    await expect(page.getByRole("region", { name: "Digits" })).toHaveText(big);
    await page.keyboard.press("Escape");
  };
  for (const place of [result(page), page.getByRole("group", { name: "Selected rule" }), page.locator(".derivation-states")]) {
    await expectWhole(place);
  }
  await expectAccessible(page);
  for (const name of ["Steps", "Stack machine"]) {
    await page.getByRole("tab", { name }).click();
    await expectWhole(page.getByRole("tabpanel"));
  }
});
