import { button, editor, expect, open, pick, result, slider, tab, test, view } from "./support";

const COUNT = "X := 1; X := X + 10; X := X + 100";

test("the buttons and the keys move through the run", async ({ page }) => {
  await open(page, COUNT);
  await expect(slider(page)).toHaveAttribute("aria-valuetext", "rule 1 of 5");
  for (const [name, at] of [["Forward", 1], ["Last", 4], ["Forward", 4], ["Back", 3], ["First", 0]] as const) {
    await button(page, name).click();
    await expect(slider(page)).toHaveValue(String(at));
  }
  await view(page).focus();
  for (const [key, at] of [["End", 4], ["ArrowLeft", 3], ["Home", 0], ["ArrowRight", 1]] as const) {
    await page.keyboard.press(key);
    await expect(slider(page)).toHaveValue(String(at));
  }
  await expect(editor(page).locator(".marked")).toHaveText("X := 1");
  await slider(page).press("ArrowRight");
  await expect(slider(page)).toHaveAttribute("aria-valuetext", "rule 3 of 5");
});

test("Play runs to the end, and stops there", async ({ page }) => {
  await open(page, COUNT, { at: 2 });
  await expect(slider(page)).toHaveValue("2");
  await button(page, "Play").click();
  await expect(slider(page)).toHaveValue("4");
  await expect(button(page, "Play")).toBeVisible();
});

test("every view keeps the place, and the editor shows the values there", async ({ page }) => {
  await open(page, COUNT, { at: 3 });
  await page.getByRole("checkbox", { name: "Values" }).check();
  for (const [name, unit] of [["Steps", /^step/], ["Stack machine", /instruction/], ["Derivation", /^rule 4/]] as const) {
    await tab(page, name).click();
    await expect(slider(page)).toHaveAttribute("aria-valuetext", unit);
    await expect(editor(page).locator("[data-note]")).toHaveAttribute("data-note", "X = 11");
  }
});

test("two views stand side by side and move together", async ({ page }) => {
  await open(page, COUNT);
  await button(page, "Side by side").click();
  const second = page.getByRole("region", { name: "Second view" });
  await page.getByRole("combobox", { name: "Second view" }).selectOption("Stack machine");
  await expect(second).toContainText("SPush 100");
  await expect(second).not.toContainText("111");
  await button(page, "Last").click();
  await expect(second).toContainText("111");
  await pick(page, "Examples", "Factorial");
  await expect(second).toContainText("SMult");
  await page.setViewportSize({ width: 800, height: 700 });
  await expect(second).toHaveCount(0);
  await page.setViewportSize({ width: 1440, height: 900 });
  await button(page, "Close second view").click();
  await expect(second).toHaveCount(0);
});

test("a click on the plot moves the position", async ({ page }) => {
  await open(page, "while X <= 999 do X := X + 1 end");
  await expect(result(page)).toContainText("2,001 rule applications");
  await page.getByRole("img", { name: /^X: 0 to 1,?000/ }).click();
  await expect.poll(async () => Math.round(Number(await slider(page).inputValue()) / 100)).toBe(10);
  const middle = async (selector: string) => {
    const { x, width } = (await page.locator(selector).boundingBox())!;
    return x + width / 2;
  };
  await expect.poll(async () => Math.abs((await middle(".needle")) - (await middle(".plot svg")))).toBeLessThan(3);
});

test("the plot draws every state's range, or else dots and no line", async ({ page }) => {
  const plot = page.getByRole("group", { name: "Plot" });
  await open(page, "while X <= 99999 do X := X + 1 end");
  await expect(plot.getByText("sampled")).toHaveAttribute("title", /of the run's 100,001 states/);
  await expect(plot.locator("path")).toHaveAttribute("d", /^(M\d+ \d+h0)+$/);
  await open(page, "while X <= 999 do F := 1; F := 0; X := X + 1 end");
  await expect(plot.getByRole("img", { name: "F: 0 to 1" })).toBeVisible();
  await expect(plot).not.toContainText("sampled");
});

test("a change of tab keeps the place inside a command", async ({ page }) => {
  await open(page, "Y := 1; while X <> 0 do Y := Y * X; X := X - 1 end", { state: "X = 5", view: "stack", at: 8 });
  await tab(page, "Steps").click();
  await expect(view(page).locator("[aria-current]")).toContainText("Y := 1 * X");
  await tab(page, "Derivation").click();
  await expect(editor(page).locator(".marked")).toHaveText("Y := Y * X");
  await tab(page, "Stack machine").click();
  await expect(slider(page)).toHaveValue("8");
});

for (const name of ["steps", "stack"]) {
  test(`a number being typed in the ${name} view outlasts the run's moves`, async ({ page }) => {
    await open(page, "while X <= 999 do X := X + 1 end", { view: name, at: 20 });
    const step = view(page).getByRole("textbox", { name: "Go to step" });
    const iteration = view(page).getByRole("textbox", { name: "iteration" });
    const moved = async () => {
      for (let moves = 0; moves < 2; moves++) {
        await expect(slider(page)).not.toHaveAttribute("aria-valuetext", (await slider(page).getAttribute("aria-valuetext"))!);
      }
    };
    await expect(iteration).toHaveValue("3");
    await button(page, "Play").click();
    for (const [field, first] of [[iteration, "5"], [step, "40"]] as const) {
      await field.fill(first);
      await moved();
      await page.keyboard.type("00");
      await expect(field).toHaveValue(`${first}00`);
      await page.keyboard.press("Enter");
    }
    await expect(step).toHaveValue("");
    await expect.poll(async () => Math.floor(Number(await slider(page).inputValue()) / 100)).toBe(40);

    // What is not a number stays, to be mended.
    await step.fill("1e3");
    await page.keyboard.press("Enter");
    await moved();
    await expect(step).toHaveValue("1e3");
    await expect(step).toHaveJSProperty("validationMessage", "Type a whole number, such as 12.");
  });
}

for (const [name, list, row, at] of [["steps", "Trace", "row", 2], ["stack", "Steps of the machine", "row", 2], ["stack", "Instructions", "listitem", 4]] as const) {
  test(`a row of ${list} stays the same row when more come to fit`, async ({ page }) => {
    await open(page, "X := 1; ".repeat(40) + "skip", { view: name });
    const rows = page.getByRole("region", { name: list, exact: true }).getByRole(row);
    const fourth = await rows.nth(3).elementHandle();
    const before = await rows.count();
    await page.setViewportSize({ width: 1440, height: 1200 });
    await expect.poll(() => rows.count()).toBeGreaterThan(before);
    await fourth.click();
    await expect(slider(page)).toHaveValue(String(at));
  });
}
