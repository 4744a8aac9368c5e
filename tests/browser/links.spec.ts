import readQr from "jsqr";
import { PNG } from "pngjs";

import { button, clipboard, editor, expect, open, pick, plainLink, result } from "./support";
import { setProgram, share, slider, startState, tab, test } from "./support";

const DRAFTS = "imp-playground.drafts.v1";

test("Share copies a link that restores all, in both forms", async ({ page, context }) => {
  await open(page, "Y := X + ANY; Z := Y", { state: "X !-> 5", view: "steps" });
  await page.getByRole("textbox", { name: "Choices" }).fill("3");
  await expect(result(page)).toContainText("Z !-> 8");
  await page.getByRole("checkbox", { name: "Values" }).check();
  await button(page, "Forward").click();
  const at = await slider(page).inputValue();
  await button(page, "Share").click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  expect(link).toMatch(/\/courses\/imp\/#v1=[\w-]*[A-Za-z0-9]$/);
  await expect.poll(() => clipboard(page)).toBe(link);
  const query = await page.getByRole("textbox", { name: "Without a fragment" }).inputValue();
  expect(query).toBe(link.replace("#", "?"));

  for (const address of [link, query]) {
    const other = await context.newPage();
    await other.goto(address);
    await expect(result(other)).toContainText("Z !-> 8");
    await expect(tab(other, "Steps")).toHaveAttribute("aria-selected", "true");
    await expect(slider(other)).toHaveValue(at);
    await expect(other.getByRole("checkbox", { name: "Values" })).toBeChecked();
    await other.close();
  }
});

test("a plain link keeps its plus, and one to a text with an error opens", async ({ page }) => {
  await page.goto("./?src=X%20:=%20Y+2&state=Y=1&view=ast");
  await expect(result(page)).toContainText("X !-> 3");
  await expect(tab(page, "AST")).toHaveAttribute("aria-selected", "true");
  await open(page, "X := <b>1</b>");
  await expect(editor(page)).toHaveText("X := <b>1</b>");
  await expect(result(page)).toContainText("Error");
});

test("a link made with URLSearchParams opens", async ({ page }) => {
  await page.goto(`./?${new URLSearchParams({ src: "X := Y + 2", state: "Y = 40" }).toString()}`);
  await expect(result(page)).toContainText("X !-> 42");
});

test("a cut link says so, and leaves the draft in place", async ({ page }) => {
  await page.goto("./");
  await setProgram(page, "Mine := 1");
  const link = await share(page);
  await page.goto("about:blank");
  await page.goto(link.slice(0, -6));
  await expect(page.getByRole("alert")).toContainText("cut short or damaged");
  await expect(editor(page)).toHaveText("Mine := 1");
  await page.goto(link.slice(0, -6).replace("#", "?embed=1#"));
  await expect(page.getByRole("alert")).toContainText("cut short or damaged");
  await expect(editor(page)).not.toContainText("Mine");
});

test("the draft survives a reload, a link and an example, even edited ones", async ({ page }) => {
  await page.goto("./");
  await setProgram(page, "Mine := X");
  await startState(page).fill("X = 4");
  await page.reload();
  await expect(result(page)).toContainText("Mine !-> 4");

  await page.goto(plainLink("Theirs := 2"));
  await expect(editor(page)).toHaveText("Theirs := 2");
  await page.goto("./");
  await expect(result(page)).toContainText("Mine !-> 4");

  await pick(page, "Examples", "Summing");
  await expect(result(page)).toContainText("Z !-> 55");
  await button(page, "Back to my draft").click();
  await expect(result(page)).toContainText("Mine !-> 4");

  await page.goto(plainLink("Theirs := 2"));
  await expect(editor(page)).toHaveText("Theirs := 2");
  await setProgram(page, "Theirs := 3");
  await page.reload();
  await expect(editor(page)).toHaveText("Theirs := 3");
  await button(page, "Back to my draft").click();
  await expect(result(page)).toContainText("Mine !-> 4");
  await pick(page, "File", "Theirs := 3");
  await expect(result(page)).toContainText("Theirs !-> 3");
});

test("a place in a followed link survives a reload", async ({ page }) => {
  await open(page, "X := 1; Y := 2");
  await expect(slider(page)).toHaveAttribute("max", "2");
  await button(page, "Last").click();
  await page.reload();
  await expect(slider(page)).toHaveValue("2");
});

test("two tabs do not overwrite each other's draft", async ({ page, context }) => {
  await page.goto("./");
  await setProgram(page, "Base := 1");
  await page.reload();
  const other = await context.newPage();
  await other.goto("./");
  await setProgram(other, "Second := 1");
  await other.reload();
  await setProgram(page, "First := 1");
  await page.reload();
  await button(page, "File").click();
  await expect(page.getByRole("group", { name: /drafts/ }).getByRole("menuitem")).toHaveText([/First/, /Second/]);
  await expect(page.getByRole("menu")).toContainText("Safari deletes them after seven days");
});

test("the page works with storage blocked, and says that the draft is not kept", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Blocked", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get });
  });
  await page.goto("./");
  await setProgram(page, "X := 2");
  await expect(result(page)).toContainText("X !-> 2");
  await expect(page.getByRole("alert")).toContainText("draft is not kept");
  expect(await share(page)).toContain("#v1=");
});

test("the embedded page is editable, opens in the playground, and leaves the draft alone", async ({ page, context }) => {
  await open(page, "X := 1");
  await button(page, "Share").click();
  const snippet = await page.getByRole("textbox", { name: "Embed" }).inputValue();
  await page.route("**/notes.html", (route) => route.fulfill({ contentType: "text/html", body: snippet }));
  await page.goto("./notes.html");
  const frame = page.frameLocator("iframe");
  await frame.getByRole("textbox", { name: "Program" }).press("End");
  await page.keyboard.type("7");
  await expect(frame.getByRole("status", { name: "Result" })).toContainText("X !-> 17");
  await expect(frame.getByRole("button", { name: "Examples" })).toHaveCount(0);
  const opened = context.waitForEvent("page");
  await frame.getByRole("link", { name: "Open in the playground" }).click();
  await expect(result(await opened)).toContainText("X !-> 17");
  await page.reload();
  expect(await page.evaluate((key) => localStorage.getItem(key), DRAFTS)).toBeNull();
});

test("the QR code holds the link, if it fits", async ({ page }) => {
  await open(page, "X := 1");
  await button(page, "Share").click();
  await button(page, "Show a QR code").click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  const picture = PNG.sync.read(await page.getByRole("img", { name: "QR code of the link" }).screenshot());
  expect(readQr(new Uint8ClampedArray(picture.data), picture.width, picture.height)?.data).toBe(link);

  await open(page, `X := ${7n ** 9000n}`);
  await button(page, "Share").click();
  await button(page, "Show a QR code").click();
  await expect(page.getByRole("alert")).toContainText("too long for a QR code");
});

test("Share offers one entry of a chapter, with what it needs", async ({ page }) => {
  const others = Array.from({ length: 300 }, (_, n) => `Definition other${n} : com := <{ Z := ${n * 7919} }>.`);
  const chapter = ["Definition inc : com := <{ X := X + 1 }>.", "Definition twice : com := <{ inc; inc }>.", ...others];
  await open(page, chapter.join("\n"), { state: "X = 40", view: "steps", at: 2 });
  await page.getByRole("combobox", { name: "Entry" }).selectOption("twice");
  await expect(result(page)).toContainText("X !-> 42");
  await page.getByRole("button", { name: "Share" }).click();
  await page.getByRole("radio", { name: /^Only twice/ }).check();
  const link = await page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  expect(link.length).toBeLessThan(300);
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(link);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(result(page)).toContainText("X !-> 42");
  await expect(editor(page)).toHaveText(chapter.slice(0, 2).join(""));
  await expect(page.getByRole("slider", { name: "Position" })).toHaveValue("2");
});
