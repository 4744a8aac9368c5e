import type { Page } from "@playwright/test";

import { button, editor, expect, expectAccessible, open, pick, result, tab, test } from "./support";

const guide = (page: Page) => page.getByRole("complementary", { name: "Guide" });
const hint = (page: Page) => page.getByRole("note", { name: "What to look for" });

test("a first visit has a welcome and a tour, which stay away once closed", async ({ page }) => {
  await page.goto("./");
  await expect(guide(page)).toContainText("Software Foundations");
  await expectAccessible(page);
  await button(page, "Take the tour").click();
  for (const stop of [1, 2, 3, 4]) {
    await expect(guide(page)).toContainText(`${stop} of 5`);
    await button(page, "Next").click();
  }
  await button(page, "Done").click();
  await expect(guide(page)).toHaveCount(0);
  await page.reload();
  await expect(result(page)).toContainText("120");
  await expect(guide(page)).toHaveCount(0);

  await button(page, "Help").click();
  await button(page, "Take the tour").click();
  await expect(guide(page)).toContainText("1 of 5");
});

test("links, frames and Present have no welcome", async ({ page }) => {
  for (const options of [{}, { embed: 1 }, { present: 1 }]) {
    await open(page, "X := 1", options);
    await expect(page.getByRole("main")).toContainText("X := 1");
    await expect(guide(page)).toHaveCount(0);
  }
});

test("an example says what to look for, and where, until its text is changed", async ({ page }) => {
  await open(page, "skip", { view: "ast" });
  await pick(page, "Examples", "Both branches");
  await expect(hint(page)).toContainText("Only the branch that is taken");
  await button(page, "Open Derivation").click();
  await expect(tab(page, "Derivation")).toHaveAttribute("aria-selected", "true");
  await expectAccessible(page);
  await editor(page).press("Enter");
  await expect(hint(page)).toHaveCount(0);
});
