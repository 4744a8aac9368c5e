import { button, expect, open, result, share, test, view } from "./support";

const THREADS = "X := X + 1 || X := X + 10";

test("a final state of two threads replays its schedule, and a link keeps it", async ({ page }) => {
  await open(page, THREADS, { view: "steps" });
  const ends = page.getByRole("group", { name: "Final states" });
  await expect(ends.getByRole("button")).toHaveText(["(X !-> 1)", "(X !-> 10)", "(X !-> 11)"]);
  await button(page, "(X !-> 11)").click();
  await expect(result(page)).toContainText("X !-> 11");
  const link = await share(page);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(result(page)).toContainText("X !-> 11");
  await expect(page.getByRole("img", { name: /The graph of \d+ configurations/ })).toBeVisible();
});

test("picking the thread that moves changes the run", async ({ page }) => {
  await open(page, "X := 1 || X := 2", { view: "steps" });
  await expect(result(page)).toContainText("X !-> 2");
  await page.getByRole("button", { name: /^Thread 2/ }).click();
  await expect(result(page)).toContainText("X !-> 1");
});

test("a view without rules for threads leads to Steps", async ({ page }) => {
  await open(page, THREADS, { view: "stack" });
  await expect(view(page)).toContainText("cannot be compiled");
  await button(page, "Open Steps").click();
  await expect(page.getByRole("group", { name: "Final states" })).toBeVisible();
});

test("a failed assert and a false assume are told apart", async ({ page }) => {
  await open(page, "X := 2; assert (X = 1); X := 3");
  await expect(result(page)).toContainText("RError");
  await expect(view(page)).toContainText("E_AssertFalse");
  await open(page, "X := 2; assume (X = 1); X := 3");
  await expect(result(page)).toContainText("Stuck");
  await expect(view(page)).toContainText("no rule");
});
