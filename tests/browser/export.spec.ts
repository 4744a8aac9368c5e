// The Export menu, and printing.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import { button, clipboard, expect, expectAccessible, open, pick, result, test, view } from "./support";

const FACTORIAL = "Y := 1;\nwhile X <> 0 do\n  Y := Y * X;\n  X := X - 1\nend";
const COUNT = "while X <> 0 do X := X - 1 end";

const preview = (page: Page) => page.getByRole("region", { name: "Preview" });
const refusal = (page: Page) => page.getByRole("dialog").getByRole("alert");
const choice = (page: Page, name: string) => page.getByRole("radio", { name, exact: true });
const copy = (page: Page) => page.getByRole("dialog").getByRole("button", { name: "Copy" });

async function download(page: Page): Promise<{ name: string; bytes: Buffer }> {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, "Download").click()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

test("a derivation is previewed, copied and downloaded in each text format", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X !-> 3" });
  await pick(page, "Export", "Derivation");
  await expect(preview(page).getByRole("img")).toBeVisible();
  for (const [format, name, text] of [
    ["LaTeX", "derivation.tex", "\\begin{prooftree}"],
    ["Typst", "derivation.typ", 'rule("E_WhileTrue"'],
    ["Plain text", "derivation.txt", "---- E_WhileTrue"],
    ["Coq", "derivation.v", "apply E_WhileTrue with st3."],
  ] as const) {
    await choice(page, format).check();
    await expect(preview(page)).toContainText(text);
    const file = await download(page);
    expect(file.name).toBe(name);
    expect(file.bytes.toString()).toContain(text);
    await copy(page).click();
    await expect.poll(() => clipboard(page)).toBe(file.bytes.toString());
  }
  await page.getByRole("checkbox", { name: "Import PLF" }).check();
  await expect(preview(page)).toContainText("From PLF Require");
  await page.getByRole("checkbox", { name: "compiles alone" }).check();
  await expect(preview(page)).toContainText("Inductive ceval");
  await expectAccessible(page);
});

test("past the limit, the selected subtree and the folded view still export", async ({ page }) => {
  await open(page, COUNT, { state: "X !-> 5000", at: 9998 });
  await pick(page, "Export", "Derivation");
  await expect(refusal(page)).toContainText("10,001 rule applications");
  await expect(button(page, "Download")).toBeHidden();
  await choice(page, "Selected subtree").check();
  await choice(page, "Plain text").check();
  await expect(preview(page)).toContainText("st4999 =[");
  await expect(preview(page)).not.toContainText("st0 =[");
  await choice(page, "Derivation as folded").check();
  await expect(preview(page)).toContainText("iterations 2 to 4,999");
  await expect(choice(page, "Coq")).toBeDisabled();
});

test("pictures of the derivation and the syntax tree are SVG and PNG", async ({ page }) => {
  await open(page, '"<b>&" := 1; Y := 2');
  await pick(page, "Export", "Syntax tree");
  for (const [content, stem, text] of [
    ["Syntax tree", "ast", "CAsgn"],
    ["Whole derivation", "derivation", "E_Asgn"],
  ] as const) {
    await choice(page, content).check();
    await choice(page, "SVG").check();
    const picture = preview(page).getByRole("img");
    await expect(picture).toHaveAttribute("src", new RegExp(text));
    const width = await picture.evaluate((image: HTMLImageElement) => image.decode().then(() => image.naturalWidth));
    const svg = await download(page);
    expect(svg.name).toBe(`${stem}.svg`);
    expect(svg.bytes.toString()).toContain("&lt;b&gt;&amp;");

    await choice(page, "PNG").check();
    const png = await download(page);
    expect([png.name, png.bytes.toString("latin1", 1, 4), png.bytes.readUInt32BE(16)]).toEqual([`${stem}.png`, "PNG", 2 * width]);
    // A blank picture of this size would be far smaller.
    expect(png.bytes.length).toBeGreaterThan(10_000);
  }
  await copy(page).click();
  await expect.poll(() => page.evaluate(async () => (await navigator.clipboard.read())[0]?.types)).toEqual(["image/png"]);
});

test("traces export as tables, and a long one from the position", async ({ page }) => {
  await open(page, COUNT, { state: "X !-> 5000", view: "steps", at: 7000 });
  await pick(page, "Export", "Small steps");
  await choice(page, "LaTeX").check();
  await expect(preview(page)).toContainText("\\begin{tabular}");
  await expect(preview(page)).toContainText("From step 7,000 to 9,000");
  await choice(page, "PNG").check();
  await expect(refusal(page)).toContainText("too large for a PNG");

  await open(page, "2 * 3");
  await pick(page, "Export", "Stack trace");
  await choice(page, "Plain text").check();
  await expect(preview(page)).toContainText("SPush 3 [3; 2] [SMult]");
});

test("where there is nothing to export, the dialog says why", async ({ page }) => {
  for (const [source, why] of [
    ["while true do skip end", "no final state"],
    ["X := ANY", "without extensions"],
    ["X := ", "has an error"],
  ] as const) {
    await open(page, source);
    await pick(page, "Export", "Coq proof");
    await expect(refusal(page)).toContainText(why);
  }
});

test("the printed page has the whole program, the result and every part, and no controls", async ({ page }) => {
  const steps = Array.from({ length: 70 }, (_, n) => `(* remark ${n} *)`).join("\n");
  await open(page, `${steps}\n${FACTORIAL}`, { state: "X !-> 5" });
  await expect(result(page)).toContainText("120");
  await expect(view(page)).toContainText("E_WhileFalse");
  const text = execFileSync("pdftotext", ["-layout", "-", "-"], { input: await page.pdf({ format: "A4" }) }).toString();
  for (const expected of ["remark 0", "remark 69", "X !-> 5", "Y !-> 120", "E_Seq", "E_WhileTrue", "E_WhileFalse"]) {
    expect(text).toContain(expected);
  }
  expect(text).not.toMatch(/Share|Play|Fit to width|Stack machine/);

  await page.evaluate(() => (window.print = () => (document.title = "printing")));
  await pick(page, "Export", "Print");
  await expect(page).toHaveTitle("printing");
});
