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

for (const [where, width, height, options] of [
  ["Present", 1024, 768, { present: 1 }],
  ["Present in a frame", 640, 480, { present: 1 }],
  ["a frame", 640, 480, { embed: 1 }],
] as const) {
  test(`${where} shows the threads' current step and its explanation`, async ({ page }) => {
    await page.setViewportSize({ width, height });
    await open(page, THREADS, { view: "steps", at: 3, ...options });
    await expect(page.getByRole("img", { name: /The graph of/ })).toBeVisible();
    for (const part of [button(page, "(X !-> 1)"), page.locator("tr[aria-current]"), page.getByText("0 + 10 becomes 10.")]) {
      await expect(part).toBeInViewport({ ratio: 0.9 });
    }
  });
}

test("in Present, Space goes forward after a click on a final state", async ({ page }) => {
  await open(page, THREADS, { view: "steps", present: 1 });
  const caption = page.getByRole("status", { name: "Caption" });
  await button(page, "(X !-> 11)").click();
  await expect(caption).toHaveText("step 7 of 7");
  await page.keyboard.press("Home");
  await expect(caption).toHaveText("step 0 of 7");
  await page.keyboard.press("Space");
  await expect(caption).toHaveText("step 1 of 7");
});

test("a thread's button stays under the finger", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, THREADS, { view: "steps" });
  await expect(result(page)).toContainText("X !-> 10");
  const second = page.getByRole("button", { name: /^Thread 2/ });
  const place = await second.boundingBox();
  for (const command of ["X := 0 + 10", "X := 10"]) {
    await second.click();
    await expect(second).toContainText(command);
    expect(await second.boundingBox()).toEqual(place);
  }
});

test("the hints are true of three threads", async ({ page }) => {
  await open(page, "X := 1 || X := 2 || X := 3", { view: "steps" });
  await expect(page.getByRole("textbox", { name: "Choices" })).toHaveAttribute("placeholder", /in turns/);
  await expect(page.getByRole("figure")).toContainText("the others' dotted");
  await expect(page.locator(".threads-graph .is-later").first()).not.toHaveCSS("stroke-dasharray", "none");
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
