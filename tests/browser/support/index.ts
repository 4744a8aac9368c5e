// What every browser test uses.

import { readFileSync } from "node:fs";

import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";

export { expect };

/** Also fails on an uncaught error in the page, or a breach of its security policy. */
export const test = base.extend({
  page: async ({ page }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) faults.push(message.text());
    });
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** The parameters of a plain link, other than `src`. */
export type Options = Partial<Record<"state" | "view" | "at" | "embed" | "present", string | number>>;

export const editor = (page: Page) => page.getByRole("textbox", { name: "Program", exact: true });
export const startState = (page: Page) => page.getByRole("textbox", { name: "Start state" });
export const result = (page: Page) => page.getByRole("status", { name: "Result" });
export const view = (page: Page) => page.getByRole("tabpanel");
export const slider = (page: Page) => page.getByRole("slider", { name: "Position" });
export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const tab = (page: Page, name: string) => page.getByRole("tab", { name, exact: true });
export const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());

export const example = (name: string): string => readFileSync(`examples/${name}.imp`, "utf8");

export function plainLink(src: string, options: Options = {}): string {
  const pairs = Object.entries({ src, ...options }).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  return `./#${pairs.join("&")}`;
}

/** Opens a program in a freshly loaded page. */
export async function open(page: Page, src: string, options: Options = {}): Promise<void> {
  if (page.url() !== "about:blank") await page.goto("about:blank");
  await page.goto(plainLink(src, options));
  await expect(page.locator("#app > :not(.starting)").first()).toBeAttached();
}

/** Replaces the program, as a paste would. */
export async function setProgram(page: Page, text: string): Promise<void> {
  await editor(page).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await editor(page).evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

export async function pick(page: Page, menu: string | RegExp, item: string | RegExp): Promise<void> {
  await page.getByRole("button", { name: menu }).click();
  await page.getByRole("menu").locator("[role^=menuitem]").filter({ hasText: item }).first().click();
}

/** The link that Share gives. */
export async function share(page: Page): Promise<string> {
  await button(page, "Share").click();
  const link = await page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  await page.keyboard.press("Escape");
  return link;
}

const COLOUR_RULES = ["color-contrast", "link-in-text-block"];
const EXTRA_RULES = { "label-content-name-mismatch": { enabled: true } };

/** No axe violations, in either theme. */
export async function expectAccessible(page: Page): Promise<void> {
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    // The other mode opens a page of its own for each check, to reach into frames of other origins.
    const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"], rules: EXTRA_RULES });
    // The themes differ only in their colours.
    const { violations } = await (colorScheme === "dark" ? axe.withRules(COLOUR_RULES) : axe).analyze();
    const found = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
    expect(found, `in the ${colorScheme} theme`).toEqual([]);
  }
}

export async function expectSmallDom(page: Page): Promise<void> {
  expect(await page.locator("*").count()).toBeLessThan(5000);
}
