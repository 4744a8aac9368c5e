// Huge runs and each limit, in wasm, whose stack and words are smaller than the native tests'.

import type { Page } from "@playwright/test";

import { button, expect, expectSmallDom, open, result, setProgram, share, slider, tab, test, view } from "./support";

const SLOW = { timeout: 90_000 };
/** What each view shows once it has drawn the program. */
const VIEWS = { AST: /CAsgn|CSeq|CIf|CWhile/, Steps: /CS_|AS_|BS_/, "Stack machine": /SPush|SLoad/, Derivation: /E_/ };

const nested = (depth: number) => `${"if true then ".repeat(depth)}X := 1${" else skip end".repeat(depth)}`;
const sum = (terms: number) => `X := ${Array(terms).fill("1").join(" + ")}`;

async function paste(page: Page, text: string, outcome: string | RegExp): Promise<void> {
  await setProgram(page, text);
  await expect(result(page)).toContainText(outcome, SLOW);
}

async function expectEveryViewToReachTheEnd(page: Page): Promise<void> {
  for (const [name, drawn] of Object.entries(VIEWS)) {
    await tab(page, name).click();
    await expect(view(page)).toContainText(drawn, SLOW);
    await button(page, "First").click();
    await expect(slider(page)).toHaveAttribute("aria-valuetext", /\b[01] of/, SLOW);
    await button(page, "Last").click();
    await expect(slider(page)).toHaveAttribute("aria-valuetext", /\b([\d,]+) of \1\b/, SLOW);
    await expect(view(page)).toContainText(drawn, SLOW);
    await expectSmallDom(page);
  }
}

test("every view reaches the end of 80 million rule applications, and a link keeps the place", async ({ page }) => {
  await open(page, "while I <= 1999 do J := 0; while J <= 9999 do S := S + I * J; J := J + 1 end; I := I + 1 end");
  await expect(result(page)).toContainText("S !-> 99940005000000", SLOW);
  await expectEveryViewToReachTheEnd(page);
  await button(page, "Back").click();
  await expect(slider(page)).toHaveAttribute("aria-valuetext", "rule 80,012,000 of 80,012,001");
  const link = await share(page);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(view(page).getByRole("treeitem", { selected: true })).toHaveAccessibleName(/I := I \+ 1/, SLOW);
});

test("positions pass 32 bits", async ({ page }) => {
  await open(page, `while I <= 999999 do I := I + 1; ${Array(2500).fill("skip").join("; ")} end`);
  for (const fuel of ["100,000,000", "1,000,000,000"]) {
    await expect(result(page)).toContainText(`Out of fuel after ${fuel} rule`, SLOW);
    await button(page, "Continue with more fuel").click();
  }
  await expect(result(page)).toContainText("Terminates after 5,002,000,001 rule applications", SLOW);
  await button(page, "Last").click();
  await expect(view(page).getByRole("treeitem", { selected: true })).toHaveAccessibleName(/by E_WhileFalse/, SLOW);
});

test("50,000 commands over a thousand variables", async ({ page }) => {
  await open(page, "skip");
  await paste(page, Array.from({ length: 50_000 }, (_, n) => `X${n % 1000} := ${n}`).join(";\n"), "Terminates after 99,999 rule");
  await expectEveryViewToReachTheEnd(page);
});

test("nesting: 200 levels work, and more are refused", async ({ page }) => {
  await open(page, "skip");
  await paste(page, nested(200), "Terminates after 201 rule");
  await expectEveryViewToReachTheEnd(page);
  await paste(page, nested(201), /200/);
  await paste(page, "skip", "Terminates");
  await paste(page, `X := ${"(".repeat(100_000)}1${")".repeat(100_000)}`, /200/);
});

test("an expression 1,000 deep works, with its own derivation, and a deeper one is refused", async ({ page }) => {
  await open(page, "skip");
  await paste(page, sum(1000), "X !-> 1000");
  await expectEveryViewToReachTheEnd(page);
  await page.getByRole("checkbox", { name: "Expressions" }).check();
  await expect(view(page)).toContainText("E_APlus");
  await page.getByRole("checkbox", { name: "Fit to width" }).uncheck();
  await expect(button(page, "Show all")).toBeVisible(SLOW);
  await expectSmallDom(page);
  await paste(page, sum(1001), /1,000/);
});

test("a number of a million digits shows abridged, and a longer one ends the run", async ({ page }) => {
  await open(page, "X := 2; while N <= 20 do X := X * X; N := N + 1 end; X := X * (X - 1)");
  await expect(result(page)).toContainText("(1,262,612 digits)", SLOW);
  await expectEveryViewToReachTheEnd(page);
  await paste(page, "X := 2; while N <= 21 do X := X * X; N := N + 1 end", "Too large");
});

test("long sums are exact", async ({ page }) => {
  let [a, b] = [0n, 1n];
  for (let n = 0; n < 20_000; n++) [a, b] = [b, a + b];
  const claim = `(N !-> 20000 ; B !-> 1) =[ while N <> 0 do B := A + B; A := B - A; N := N - 1 end ]=> (A !-> ${a} ; B !-> ${b})`;
  await open(page, "skip");
  await paste(page, claim, /claim holds/i);
});

test("long sums and products are exact wherever they carry", async ({ page }) => {
  const ones = 2n ** 4000n - 1n;
  const longs = [ones, ones / 3n, ones / 0xffffn, 1n + 2n ** 3000n, 2n ** 1024n - 1n, 3n ** 2000n, 7n ** 900n];
  const factors = [1n, 3n, 0xffffn, 2n ** 31n, 2n ** 32n - 1n, 2n ** 32n];
  const facts = longs.flatMap((a) => [
    ...longs.map((b) => `${a} + ${b} = ${a + b}`),
    ...factors.flatMap((b) => [`${a} * ${b} = ${a * b}`, `${b} * ${a} = ${a * b}`]),
  ]);
  await open(page, "skip");
  await paste(page, facts.map((fact) => `if ${fact} then Right := Right + 1 else skip end`).join(";\n"), `(Right !-> ${facts.length})`);
  const [a, b] = [3n ** 2000n, 12345n];
  await paste(page, `"x" <- -${a} [*] ${b} [-] -${a * b};; "y" <- -${b} [*] -${a} [-] ${a * b};; "z" <- -${a} [+] -${a} [+] ${2n * a}`, '"x" = 0, "y" = 0, "z" = 0');
});

test("too much text, and too many nodes, are refused by name", async ({ page }) => {
  await open(page, "skip");
  await paste(page, `${"X:=1+1;\n".repeat(110_000)}skip`, "500,000");
  await paste(page, "skip;\n".repeat(360_000), "2 MB");
});
