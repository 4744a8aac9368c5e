import type { Page } from "@playwright/test";

import { button, editor, expect, expectAccessible, expectSmallDom, open, setProgram, share, slider, test, view } from "./support";

const FACTORIAL = "Y := 1; while X <> 0 do Y := Y * X; X := X - 1 end";
const NESTED = "while I <= 29 do J := 0; while J <= 39 do S := S + J; J := J + 1 end; I := I + 1 end";

const tree = (page: Page) => page.getByRole("tree", { name: "Derivation" });
const selected = (page: Page) => tree(page).getByRole("treeitem", { selected: true });
const part = (page: Page, name: string | RegExp) => tree(page).getByRole("group", { name });
const judgment = (page: Page, name: RegExp) => tree(page).getByRole("treeitem", { name }).first();
const rules = (page: Page) => tree(page).locator(".inference-bar");
const option = (page: Page, name: string) => page.getByRole("checkbox", { name, exact: true });

async function goToIteration(page: Page, gap: RegExp, iteration: number): Promise<void> {
  await judgment(page, gap).getByLabel("Go to iteration").fill(String(iteration));
  await page.keyboard.press("Enter");
}

test("a small program is one classic tree: premises over a bar over the conclusion", async ({ page }) => {
  await open(page, "X := 2; Y := X + 1");
  await expect(rules(page)).toHaveText(["E_Seq", "E_Asgn", "E_Asgn"]);
  const [premise, bar, conclusion] = await Promise.all(
    [judgment(page, /^st0 =\[ X := 2 \]=> st1/), rules(page).first(), judgment(page, /by E_Seq/)].map((it) => it.boundingBox()),
  );
  expect(premise?.y).toBeLessThan(bar?.y ?? 0);
  expect(conclusion?.y).toBeGreaterThanOrEqual(bar?.y ?? Infinity);
  await expectAccessible(page);
});

test("a loop is a list of iterations that folds in the middle, and opens on request", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5" });
  await expect(part(page, /iteration 1 of 5/)).toBeVisible();
  await expect(part(page, /the loop ends/)).toContainText("E_WhileFalse");
  await expect(judgment(page, /^Folded: D\d+ … iterations 2 to 5 · 16 rule applications/)).toBeVisible();
  await button(page, "Show next").click();
  await expect(part(page, /iteration 2 of 5/)).toContainText("X !-> 4 ; Y !-> 5");
  await expectAccessible(page);
});

for (const width of [1440, 1024, 390]) {
  test(`every judgment of nested loops and long commands fits ${width} pixels`, async ({ page }) => {
    await page.setViewportSize({ width, height: 800 });
    await open(page, `${NESTED}; Total := ${Array(30).fill("S").join(" + ")}`);
    await expect(part(page, /iteration 1 of 40/)).toBeAttached();
    const stickingOut = () =>
      tree(page).evaluate((sheet) =>
        [...sheet.querySelectorAll(".inference-judgment > .line, .inference-bar > span")]
          .filter((text) => text.getBoundingClientRect().right > sheet.getBoundingClientRect().right)
          .map((text) => text.textContent),
      );
    await expect.poll(stickingOut).toEqual([]);
  });
}

test("selecting a node shows its rule, its metavariables, its states and its source", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5" });
  await judgment(page, /^st1 =\[ Y := Y \* X \]=> st2/).click();
  await expect(slider(page)).toHaveValue("4");
  const rule = page.getByRole("group", { name: "Selected rule" });
  await expect(rule).toContainText("st =[ x := a ]=> (x !-> n ; st)");
  await expect(rule.getByRole("listitem")).toContainText(["x is Y", "a is Y * X", "n is 5"]);
  const states = page.getByRole("group", { name: "States near the selection" });
  await expect(states.getByRole("row", { name: /st\s?2/ }).getByRole("cell")).toHaveText(["5", "5"]);
  await expect(editor(page).locator(".marked")).toHaveText(["Y := Y * X"]);
});

test("a click on a rule selects it, and folds nothing", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5" });
  await expect(part(page, /the loop ends/)).toBeVisible();
  const before = await rules(page).count();
  await rules(page).getByText("E_WhileTrue").first().click();
  await expect(selected(page)).toHaveAccessibleName(/by E_WhileTrue/);
  await expect(page.getByRole("group", { name: "Selected rule" })).toContainText("E_WhileTrue");
  await expect(rules(page)).toHaveCount(before);
});

test("a node folds by button or by key, and a link keeps the fold", async ({ page }) => {
  await open(page, "(X := 1; Y := 2); Z := 3");
  await rules(page).nth(1).getByText("E_Seq").click();
  await expect(slider(page)).toHaveValue("1");
  await expect(selected(page)).toHaveAccessibleName(/^st0 =\[ X := 1; Y := 2 \]/);
  await button(page, "Fold premises").click();
  await expect(rules(page)).toHaveText(["E_Seq", "E_Asgn"]);
  const link = await share(page);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(selected(page)).toHaveAttribute("aria-expanded", "false");
  await tree(page).press("Enter");
  await expect(rules(page)).toHaveCount(5);
});

test("keys walk the tree, and each judgment says its rule and premises", async ({ page }) => {
  await open(page, "X := 2; if X = 2 then Y := 1 else skip end");
  await tree(page).press("ArrowRight");
  await expect(selected(page)).toHaveAccessibleName("st0 =[ X := 2 ]=> st1, by E_Asgn from aeval st0 2 = 2");
  await tree(page).press("Shift+ArrowRight");
  await expect(selected(page)).toHaveAccessibleName(/by E_IfTrue from beval st1 \(X = 2\) = true and st1 =\[ Y := 1 \]=> st2/);
  await tree(page).press("Shift+ArrowLeft");
  await expect(selected(page)).toHaveAccessibleName(/by E_Seq/);
});

test("expression premises open on request, and a cut-off subtraction is marked", async ({ page }) => {
  await open(page, "X := 2 - 5");
  await expect(tree(page)).toContainText("cut off at 0");
  await option(page, "Expressions").check();
  await expect(rules(page)).toHaveText(["E_Asgn", "E_AMinus", "E_ANum", "E_ANum"]);
});

test("the uncut tree pans and zooms", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5" });
  await button(page, "Show it uncut").click();
  await expect(option(page, "Fit to width")).not.toBeChecked();
  await button(page, "Show all").click();
  await expect(rules(page)).toHaveCount(23);
  const box = async () => (await selected(page).boundingBox()) ?? { x: NaN, y: NaN, width: NaN };
  const small = await box();
  await button(page, "Zoom in").click();
  await expect.poll(async () => (await box()).width / small.width).toBeCloseTo(1.4, 1);
  const { x, y } = await box();
  await page.mouse.move(x, y - 200);
  await page.mouse.down();
  await page.mouse.move(x + 100, y - 200, { steps: 5 });
  await page.mouse.up();
  await expect.poll(async () => (await box()).x).toBeCloseTo(x + 100, -1);
  await expectAccessible(page);
});

test("a pinch zooms the uncut tree around the fingers", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5" });
  await button(page, "Show it uncut").click();
  await button(page, "Show all").click();
  await expect(rules(page)).toHaveCount(23);
  const box = async () => {
    const { x, y, width, height } = (await selected(page).boundingBox())!;
    return { x: x + width / 2, y: y + height / 2, width };
  };
  const before = await box();
  const screen = await page.context().newCDPSession(page);
  const fingers = (apart: number) => [-apart, apart].map((dx, id) => ({ id, x: before.x + dx, y: before.y }));
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(40) });
  for (const apart of [50, 60, 70, 80]) await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(apart) });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expect.poll(async () => (await box()).width / before.width).toBeCloseTo(2, 1);
  expect((await box()).x).toBeCloseTo(before.x, -1);
});

test("any iteration of nested loops can be reached", async ({ page }) => {
  await open(page, NESTED);
  await goToIteration(page, /^Folded: D\d+ … iterations 2 to 30/, 17);
  await expect(part(page, /iteration 17 of 30/)).toContainText("I !-> 16");
  await tree(page).getByRole("treeitem", { name: /^Folded: D\d+ … iterations 2 to 40/ }).last().getByLabel("Go to iteration").fill("25");
  await page.keyboard.press("Enter");
  await expect(part(page, "iteration 25 of 40, in outer iteration 17")).toContainText("I !-> 16 ; J !-> 24");
  await expectSmallDom(page);
});

test("a part has one name at every width, which is its rule's number", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5", at: 6 });
  for (const width of [1440, 1024, 390]) {
    await page.setViewportSize({ width, height: 800 });
    await expect(slider(page)).toHaveAttribute("aria-valuetext", "rule 7 of 23");
    for (const name of ["D3, iteration 1 of 5", "D7, iteration 2 of 5", "D23, the loop ends"]) await expect(part(page, name)).toBeAttached();
  }
});

test("the selected rule says why it applies", async ({ page }) => {
  await open(page, FACTORIAL, { state: "X = 5" });
  await rules(page).getByText("E_WhileTrue").click();
  await expect(page.getByRole("group", { name: "Selected rule" })).toContainText("The guard is true, so");
});

test("a run with no end shows why in its derivation", async ({ page }) => {
  await open(page, "X := 7 / 2");
  await expect(judgment(page, /which fails/)).toBeVisible();
  await setProgram(page, "while true do X := X + 1 end");
  await expect(view(page)).toContainText("nothing in the loop's body can change it");
  await setProgram(page, "while X <= 1 do X := 1 - X end");
  await expect(view(page)).toContainText("would need itself as a premise");
  await expect(judgment(page, /not derived/)).toBeAttached();
  await expectAccessible(page);
});

test("each edition has its own judgments and rule names", async ({ page }) => {
  await open(page, "WHILE BLe (AId X) (ANum 0) DO X ::= ANum 1 END");
  await expect(rules(page)).toHaveText(["E_WhileLoop", "E_Ass", "E_WhileEnd"]);
  await setProgram(page, "while true do break end");
  await expect(rules(page)).toHaveText(["E_WhileBreak†", "E_Break†"]);
  await expect(tree(page)).toContainText("/ SContinue");
});
