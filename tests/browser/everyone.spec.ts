import { button, editor, expect, expectAccessible, open, result, setProgram, startState, tab, test, view } from "./support";

const LOOP = "Y := ANY; while X <> 0 && true do Y := Y + X; X := X - 1 end";
const TABS = ["Derivation", "AST", "Steps", "Stack machine", "Compare", "Practice", "Proof"];

test("the page, its menus and its dialogs have no axe violations", async ({ page }) => {
  await open(page, LOOP, { state: "X = 2", at: 1 });
  await expect(page.getByRole("group", { name: "Plot" })).toBeVisible();
  await page.getByRole("checkbox", { name: "Values" }).check();
  await expectAccessible(page);
  for (const name of ["Examples", "File", "Notation: current", "Share", "Help"]) {
    await button(page, name).click();
    await expect(page.getByRole("menu").or(page.getByRole("dialog"))).toBeVisible();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await expect(button(page, name)).toBeFocused();
  }
});

test("errors, two views and the embedded page have no axe violations", async ({ page }) => {
  await open(page, LOOP, { state: "X = 2" });
  await button(page, "Side by side").click();
  await expect(result(page)).toContainText("Y !-> 3");
  await editor(page).pressSequentially("Z = 1; ");
  await expect(result(page)).toContainText("Error");
  await expectAccessible(page);
  await open(page, LOOP, { embed: 1 });
  await expect(result(page)).toContainText("Y !-> 0");
  await expectAccessible(page);
});

test("menus and tabs work by keyboard, and the editor is no trap", async ({ page }) => {
  await page.goto("./");
  await button(page, "Examples").press("ArrowDown");
  await expect(page.getByRole("menuitem", { name: "An expression" })).toBeFocused();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(editor(page)).toContainText("Nothing is below 0");
  await editor(page).press("Tab");
  await expect(startState(page)).toBeFocused();
  await tab(page, "Derivation").press("ArrowRight");
  await expect(tab(page, "AST")).toBeFocused();
  await expect(page.getByRole("tabpanel", { name: "AST" })).toBeVisible();
});

test("the theme follows the system until it is switched", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("./");
  await expect(page.getByRole("banner")).toHaveCSS("background-color", "rgb(28, 31, 38)");
  await button(page, "Switch between light and dark").click();
  await page.reload();
  await expect(page.getByRole("banner")).toHaveCSS("background-color", "rgb(255, 255, 255)");
});

test("the reference has the syntax and the rules, in the program's notation", async ({ page }) => {
  const expectSections = async (sections: Record<string, string>) => {
    await button(page, "Help").click();
    for (const [name, text] of Object.entries(sections)) {
      await page.getByRole("dialog").getByRole("button", { name }).click();
      await expect(page.getByRole("region", { name })).toContainText(text);
    }
  };
  await page.goto("./");
  await expectSections({
    Syntax: "while b do c end",
    Expressions: "E_APlus",
    "Small steps": "CS_While",
    Instructions: "SPush n",
    Keys: "Undoes",
    "Big steps": "E_WhileTrue",
  });
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await setProgram(page, "X ::= ANum 1");
  await expectSections({ Syntax: "WHILE b DO c END", "Big steps": "E_WhileLoop" });
});

test("with reduced motion nothing in any view is animated", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await open(page, LOOP, { state: "X = 2", at: 3 });
  await expect(result(page)).toContainText("Y !-> 3");
  const moving = () =>
    [...document.querySelectorAll("body *")].flatMap((element) => {
      const { animationName, transitionProperty, scrollBehavior } = getComputedStyle(element);
      return [animationName, transitionProperty, scrollBehavior].join() === "none,none,auto" ? [] : [element.className];
    });
  for (const name of TABS) {
    await tab(page, name).click();
    await expect(view(page)).not.toBeEmpty();
    expect(await page.evaluate(moving), name).toEqual([]);
  }
});

test("every tab is in reach on a phone", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, LOOP, { state: "X = 2" });
  await expect(result(page)).toContainText("Y !-> 3");
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  for (const name of TABS) {
    await tab(page, name).click();
    await expect(tab(page, name)).toBeInViewport({ ratio: 0.99 });
    expect(await width(), name).toBe(390);
  }
});
