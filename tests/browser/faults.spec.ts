import { button, editor, expect, open, result, setProgram, test } from "./support";

test("if the page's wasm does not load, the page says so and shows the draft", async ({ page }) => {
  await page.goto("./");
  await setProgram(page, "Mine := 1");
  await page.route("**/page_bg.wasm*", (route) => route.abort());
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("could not load");
  await expect(page.getByRole("textbox", { name: "Your program" })).toHaveValue("Mine := 1");
});

test("if the worker does not load, the page says so and can try again", async ({ page, context }) => {
  await context.route("**/worker.js", (route) => route.abort());
  await open(page, "X := 1");
  await expect(page.getByRole("alert")).toContainText("Your text is safe");
  await expect(editor(page)).toHaveText("X := 1");
  await context.unrouteAll();
  await button(page, "Try again").click();
  await expect(result(page)).toContainText("X !-> 1");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a worker that dies is reported, and replaced at the next edit", async ({ page }) => {
  await open(page, "X := 1");
  await expect(result(page)).toContainText("X !-> 1");
  await page.workers()[0]?.evaluate(() => void setTimeout(() => reportError(new Error("out of memory"))));
  await expect(page.getByRole("alert")).toContainText("out of memory");
  await setProgram(page, "X := 2");
  await expect(result(page)).toContainText("X !-> 2");
});

test("a worker that does not answer is replaced", async ({ page }) => {
  await open(page, "X := 1");
  await expect(result(page)).toContainText("X !-> 1");
  const [worker] = page.workers();
  await worker?.evaluate(() => {
    onmessage = () => {
      for (;;);
    };
  });
  await setProgram(page, "X := 2");
  await expect(result(page)).toContainText("X !-> 2");
  await expect.poll(() => page.workers().some((alive) => alive === worker)).toBe(false);
});
