// What the first release wrote. Every later one must read it, so add samples and never change these.

import type { Page } from "@playwright/test";

import { button, editor, expect, pick, result, slider, tab, test, view } from "./support";

const DERIVATION_LINK =
  "./#v1=eNpNUNtKxDAQ_ZUxj9ItrQpKVxf8AZ9b7LLUZmoDISnJdHeh9N89qYj7dm4zZ5JFxdCrSjVUvdH7R7Ony2gsU02vBypIe9qchu6p3kMFrmlHJbHTKlNROmGM13S3O9AjlH70pucI7Tn5o78AxuGhKF_AO1HVE2QWMe4bqUVpDubcifEOwaVVfJ0CxwgeW1VJmDlr1ez6WUCHzsbEB281awifmDBO8xW4zBJ2HICL9QjmJ3a_seOK9i-ORqdzWxzOE_ZvTwDKRxinm2qEUjV81kZ8yM-dnflGRnC2kjt_2j7s35isl7ROs_sT1_UHQYlx5Az";
const COMPARE_LINK =
  "./?v1=eNpVjDEKgDAQBL9ybKniAwL-I4KNmENTGENyKiL-3UO0sNyZYU_kNMCgJdOQpZIsKmyed2XDMsc-sYLMIj6MGeb8aB37rBsd5IjsOmj2qUUmTo97bwuyv2DyznHQQtLKuK4b3Acp-wz";
const STORAGE = {
  "imp-playground.theme": "dark",
  "imp-playground.drafts.v1": [
    '{"src":"Y := X;\\nZ := ANY","state":"X !-> 5","choices":"9","view":"steps","at":2,"at_view":"steps","settings":{"editor.values":"true"}}',
    '{"src":"Old := 1"}',
  ].join("\n"),
};

const checkbox = (page: Page, name: string) => page.getByRole("checkbox", { name, exact: true });

test("a link to a derivation opens with its settings", async ({ page }) => {
  await page.goto(DERIVATION_LINK);
  await expect(result(page)).toContainText("{ X --> 0 ; Y --> 42 }");
  await expect(slider(page)).toHaveValue("4");
  await expect(view(page)).toContainText("E_AMult");
  for (const name of ["Expressions", "Fit to width", "Hide steps inside expressions", "Values", "ceval_fun_no_while"]) {
    await expect(checkbox(page, name), name).toBeChecked();
  }
  for (const name of ["Reset folding", "Show plot"]) await expect(button(page, name), name).toBeVisible();
});

test("a link to two programs opens with its verdict hidden", async ({ page }) => {
  await page.goto(COMPARE_LINK);
  await expect(page.getByRole("textbox", { name: "Second program" })).toHaveText("Y := X * X");
  await expect(button(page, "Show the verdict")).toBeVisible();
});

test("stored drafts and the theme are read", async ({ page }) => {
  await page.addInitScript((storage) => void Object.assign(localStorage, storage), STORAGE);
  await page.goto("./");
  await expect(result(page)).toContainText("Y !-> 5 ; Z !-> 9");
  await expect(tab(page, "Steps")).toHaveAttribute("aria-selected", "true");
  await expect(slider(page)).toHaveValue("2");
  await expect(checkbox(page, "Values")).toBeChecked();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await pick(page, "File", "Old := 1");
  await expect(editor(page)).toHaveText("Old := 1");
});
