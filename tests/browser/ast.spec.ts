import type { Page } from "@playwright/test";

import { button, clipboard, expect, expectAccessible, expectSmallDom, open, result, setProgram, test, view } from "./support";

const FACTORIAL = "Y := 1;\nwhile X <> 0 do\n  Y := Y * X;\n  X := X - 1\nend";

const tree = (page: Page) => page.getByRole("tree", { name: "Syntax tree" });
const node = (page: Page, name: string | RegExp) => tree(page).getByRole("treeitem", { name });
const cursor = (page: Page) => tree(page).getByRole("treeitem", { selected: true });
const lit = (page: Page) => page.locator(".ast-lit");

test("the tree has the book's constructors, and gives its term to copy", async ({ page }) => {
  await open(page, "X := 2 * Y; skip", { view: "ast" });
  await expect(tree(page).getByRole("treeitem")).toHaveText(["CSeq", 'CAsgn "X"', "AMult", "ANum 2", 'AId "Y"', "CSkip"]);
  await button(page, "Copy constructor term").click();
  await expect.poll(() => clipboard(page)).toBe('CSeq (CAsgn "X" (AMult (ANum 2) (AId "Y")))\n  CSkip');
  await expectAccessible(page);
});

test("CSE 505, entries and our own constructors are named", async ({ page }) => {
  await open(page, '"x" <- -1 [+] 2', { view: "ast" });
  await expect(tree(page).getByRole("treeitem")).toHaveText(['Assign "x"', "BinOp Add", "Int (-1)", "Int 2"]);
  await setProgram(page, "Definition tick := <{ X := X + 1 }>.\nDefinition all := <{ for (skip; X <= 2; tick) do skip end }>.");
  await expect(node(page, "CFor†")).toBeVisible();
  await expect(node(page, 'CAsgn "X" tick')).toBeVisible();
  await setProgram(page, "[SPush 1]");
  await page.getByRole("tab", { name: "AST" }).click();
  await expect(view(page)).toContainText("no syntax tree");
});

test("the keyboard walks and folds, and the editor follows", async ({ page }) => {
  await open(page, FACTORIAL, { view: "ast" });
  await tree(page).focus();
  for (const name of ['CAsgn "Y"', "ANum 1", "CWhile", "BNeq"]) {
    await page.keyboard.press("ArrowDown");
    await expect(cursor(page)).toHaveText(name);
  }
  await expect(page.locator(".cm-content .marked")).toHaveText("X <> 0");
  await page.keyboard.press("ArrowLeft");
  await expect(cursor(page)).toHaveText("BNeq X <> 0");
  await expect(node(page, "ANum 0")).toHaveCount(0);
  await page.keyboard.press("ArrowLeft");
  await expect(cursor(page)).toHaveText("CWhile");
  await expectAccessible(page);
  await button(page, "Unfold all").click();
  await node(page, "ANum 0").click();
  await button(page, "Copy this term").click();
  await expect.poll(() => clipboard(page)).toBe("ANum 0");
  await node(page, "CWhile").getByTitle("Fold").click();
  await expect(node(page, "CWhile")).toHaveAttribute("aria-expanded", "false");
});

test("the position and the editor's pointer light up a node", async ({ page }) => {
  await open(page, FACTORIAL, { view: "ast", state: "X = 2" });
  await expect(result(page)).toContainText("Y !-> 2");
  await button(page, "Forward").click();
  await expect(lit(page)).toHaveText('CAsgn "Y"');
  await button(page, "Forward").click();
  await expect(lit(page)).toHaveText("CWhile");
  await page.locator(".cm-content").getByText("0", { exact: true }).hover();
  await expect(lit(page)).toHaveText("ANum 0");
  await node(page, "AMult").hover();
  await expect(page.locator(".cm-content .marked")).toHaveText("Y * X");
});

test("50,000 commands are reached to the end in a small page", async ({ page }) => {
  test.slow();
  await open(page, "skip", { view: "ast" });
  await setProgram(page, "X := X + 1;\n".repeat(49_999) + "Y := 77");
  await expect(node(page, "APlus").first()).toBeVisible({ timeout: 120_000 });
  await tree(page).hover();
  await page.mouse.wheel(0, 3000);
  await expect(tree(page).getByRole("treeitem", { level: 1 })).toHaveCount(0);
  await tree(page).focus();
  await page.keyboard.press("End");
  await expect(cursor(page)).toHaveText("ANum 77");
  await expect(cursor(page)).toBeInViewport();
  await expectSmallDom(page);
});
