// The main flows in Safari's engine, and the limits within the stack that Safari gives a worker.

import { By, Key } from "selenium-webdriver";

import { expect } from "./support";
import { test, type WebKit } from "./support/webkit";

const FACTORIAL = "Z := X; Y := 1; while Z <> 0 do Y := Y * Z; Z := Z - 1 end";
const [RESULT, VIEW] = ["[aria-label=Result]", "[role=tabpanel]"];
/** What each view shows once it has drawn the program. */
const VIEWS = { AST: /CAsgn|CSeq|CIf|CWhile/, Steps: /CS_|AS_|BS_/, "Stack machine": /SPush|SLoad/, Derivation: /E_/ };

async function expectEveryViewToReachTheEnd(webkit: WebKit): Promise<void> {
  const position = () => webkit.driver.findElement(By.css("[aria-label=Position]")).getAttribute("aria-valuetext");
  for (const [name, drawn] of Object.entries(VIEWS)) {
    await webkit.click(name);
    await webkit.expectText(VIEW, drawn);
    await webkit.click("First");
    await expect.poll(position, name).toMatch(/\b[01] of/);
    await webkit.click("Last");
    await expect.poll(position, name).toMatch(/\b([\d,]+) of \1\b/);
    await webkit.expectText(VIEW, drawn);
  }
}

test("in WebKit, a link opens, every view steps, and an edit is run and kept", async ({ webkit, baseURL }) => {
  await webkit.open(FACTORIAL, { state: "X = 5" });
  await webkit.expectText(RESULT, "Y !-> 120");
  await expectEveryViewToReachTheEnd(webkit);

  await webkit.driver.findElement(By.css(".cm-content")).click();
  await webkit.driver.actions().keyDown(Key.CONTROL).sendKeys(Key.END).keyUp(Key.CONTROL).sendKeys("; w := 7").perform();
  await webkit.expectText(RESULT, "w !-> 7");
  await webkit.driver.get("about:blank");
  await webkit.driver.get(baseURL ?? "");
  await webkit.expectText(RESULT, "w !-> 7");
});

test("in WebKit, a long run is compiled, and long numbers are exact", async ({ webkit }) => {
  await webkit.open("while I <= 999999 do S := S + I; I := I + 1 end");
  await webkit.expectText(RESULT, "S !-> 499999500000");
  await webkit.open(`X := 1; while N <= 2999 do X := X + X + X; N := N + 1 end; if X = ${3n ** 3000n} then Right := 1 else skip end`);
  await webkit.expectText(RESULT, "Right !-> 1");
});

test("in WebKit, Practice and Present draw", async ({ webkit }) => {
  await webkit.open(FACTORIAL, { state: "X = 2", view: "practice" });
  await webkit.expectText(VIEW, "E_Seq");
  await webkit.open(FACTORIAL, { state: "X = 2", present: 1 });
  await webkit.expectText("#app", "Y := Y * Z");
});

const nested = (open: string, inner: string, close: string, depth: number) => open.repeat(depth) + inner + close.repeat(depth);
const DEEPEST = {
  "a sum": `X := ${"1 + ".repeat(999)}1`,
  "a conjunction": `if ${"true && ".repeat(999)}true then X := 1 else skip end`,
  negations: `if ${"~ ".repeat(999)}false then X := 1 else skip end`,
  "a sum in a loop in conditionals": nested("if true then ", `while X = 0 do X := ${"1 + ".repeat(999)}1 end`, " else skip end", 199),
  "brackets around two operators": `X := ${nested("1 + 1 * (", "1", ")", 200)}`,
  loops: nested("while X = 0 do ", "X := 1", " end", 200),
};
for (const [what, program] of Object.entries(DEEPEST)) {
  test(`in WebKit, ${what} at the limit fits a worker's stack`, async ({ webkit }) => {
    await webkit.open(program);
    await webkit.expectText(RESULT, "Terminates");
    await expectEveryViewToReachTheEnd(webkit);
    await webkit.click("Expressions");
    await webkit.expectText(VIEW, /E_[AB][A-Z]/);
    await webkit.click("Fit to width");
    await webkit.expectText(VIEW, "Drag to pan");
    await webkit.click("Compare");
    await webkit.click("After simplify");
    await webkit.expectText(VIEW, "Equivalent");
    await webkit.expectText(RESULT, "Terminates");
  });
}

const DEEPEST_CLAIMS = {
  "a sum": `{{ X = 1 }} skip {{ ${"X + ".repeat(90)}X = 91 }}`,
  "a decorated program": `{{ True }} ${nested("while X > 0 do {{ True }} ", "X := 0 {{ True }}", " end {{ True }}", 90)}`,
  "a chain of definitions": `Definition f (a : aexp) := optimize_0plus a.\nExample e : ${nested("f (", "ANum 1", ")", 20)} = ANum 1.`,
};
for (const [what, claim] of Object.entries(DEEPEST_CLAIMS)) {
  test(`in WebKit, ${what} at a claim's limit fits a worker's stack`, async ({ webkit }) => {
    await webkit.open(claim);
    await webkit.expectText(RESULT, /The claim (holds|is open)/);
  });
}
