import { button, editor, expect, open, result, setProgram, test } from "./support";

for (const files of ["page_bg.wasm", "page.js", "boot.js", "main.css", "*"]) {
  test(`without ${files}, the page says that a file is missing, and shows the draft`, async ({ page }) => {
    await page.goto("./");
    await setProgram(page, "Mine := 1");
    await page.route(`**/assets-*/${files}`, (route) => route.fulfill({ status: 404 }));
    await page.reload();
    await expect(page.getByRole("alert")).toContainText("could not load one of its files");
    await expect(page.getByRole("textbox", { name: "Your program" })).toHaveValue("Mine := 1");
  });
}

test("the page starts from a server that does not know wasm's type", async ({ page }) => {
  await page.route("**/page_bg.wasm", async (route) => route.fulfill({ response: await route.fetch(), contentType: "text/plain" }));
  await open(page, "X := 1");
  await expect(result(page)).toContainText("X !-> 1");
});

const LACKS = {
  "a style": ["CSS.supports = (style) => !style.includes(':has')", "Safari 16.4, Chrome 125, Firefox 121"],
  SIMD: ["WebAssembly.validate = () => false", "Safari 16.4, Chrome 125, Firefox 121"],
  WebAssembly: ["delete globalThis.WebAssembly", "has it turned off"],
};
for (const [what, [script, message]] of Object.entries(LACKS)) {
  test(`a browser that lacks ${what} is told what it needs`, async ({ page }) => {
    await page.addInitScript(script);
    await page.goto("./");
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(page.getByRole("textbox")).toHaveCount(0);
  });
}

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
