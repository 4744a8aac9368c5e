import type { Page } from "@playwright/test";

import { button, editor, expect, open, pick, result, setProgram, startState, test, view } from "./support";

const lines = (page: Page) => editor(page).locator(".cm-line");

test("a first visit opens on an example, and follows each keystroke", async ({ page }) => {
  await page.goto("./");
  await expect(result(page)).toContainText("X !-> 0 ; Y !-> 120");
  await expect(result(page)).toContainText("23 rule applications");
  await startState(page).fill("X = 30");
  await expect(result(page)).toContainText("Y !-> 265252859812191058636308480000000");
  await editor(page).focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("; Y := 7");
  await expect(result(page)).toContainText("Y !-> 7");
});

test("a new program starts empty, with no error", async ({ page }) => {
  await page.goto("./");
  await pick(page, "File", "New");
  await expect(page.locator(".outdated")).toBeVisible();
  await expect(result(page)).toHaveText("There is no program yet.");
  await expect(startState(page)).toBeEmpty();
});

test("tokens are coloured, also after wide characters", async ({ page }) => {
  await open(page, '(* 𝑥 ≤ *) while X = 12 do "a" := 1 end');
  await expect(editor(page).locator(".t-comment")).toHaveText("(* 𝑥 ≤ *)");
  await expect(editor(page).locator(".t-keyword")).toHaveText(["while", "do", "end"]);
  await expect(editor(page).locator(".t-number")).toHaveText(["12", "1"]);
});

test("an error is marked in place, the last good view stays, and a click fixes it", async ({ page }) => {
  await open(page, "X := 1");
  await expect(view(page)).toContainText("E_Asgn");
  await setProgram(page, "(* 𝑥 *) X := 1;\nif X == 1 then Y := 2 else skip end");
  await expect(result(page)).toContainText("line 2, column 6");
  await expect(editor(page).locator(".cm-lintRange-error")).toHaveText("==");
  await expect(page.locator(".outdated").getByRole("tabpanel")).toContainText("E_Asgn");
  await expect(page.getByText("The views are waiting")).toBeVisible();
  await result(page).locator(".fix").click();
  await expect(result(page)).toContainText("Y !-> 2");
  await expect(page.locator(".outdated")).toHaveCount(0);
  await editor(page).press("ControlOrMeta+z");
  await expect(editor(page)).toContainText("X == 1");
});

test("what was only typed on the way is not kept as the last good view", async ({ page }) => {
  await open(page, "Total := 1");
  await expect(view(page)).toContainText("Total := 1");
  await editor(page).press("ControlOrMeta+a");
  // The page tells dwelling from typing by the date, which here stands still.
  await page.clock.setFixedTime(0);
  await page.keyboard.type("whil");
  await expect(view(page)).toContainText("whil");
  await page.keyboard.type("e X < 3 do");
  await expect(page.locator(".outdated").getByRole("tabpanel")).toContainText("Total := 1");
});

test("the error's tooltip offers the fix too", async ({ page }) => {
  await open(page, "1 != 2");
  await editor(page).locator(".cm-lintRange-error").hover();
  await page.locator(".cm-diagnosticAction").click();
  await expect(editor(page)).toHaveText("1 <> 2");
});

test("several errors are listed, and each leads to its place", async ({ page }) => {
  await open(page, "X := -1;\nY = 2;\nskip");
  await expect(page.locator(".problem.error")).toHaveText([/natural numbers/, /:=/]);
  await page.getByRole("button", { name: /^line 2/ }).click();
  await page.keyboard.type("§");
  await expect(lines(page).nth(1)).toContainText("§");
});

test("an error in the start state names it", async ({ page }) => {
  await open(page, "skip", { state: "X = 1, X = 2" });
  await expect(result(page)).toContainText("Start state");
  await expect(startState(page)).toHaveAttribute("aria-invalid", "true");
});

test("Format lays the program out, keeps comments, and can be undone", async ({ page }) => {
  await open(page, "(* c *)\nX:=1;Y:=X+1");
  await button(page, "Format").click();
  await expect(lines(page)).toHaveText(["(* c *)", "X := 1;", "Y := X + 1", ""]);
  await editor(page).press("ControlOrMeta+z");
  await expect(lines(page)).toHaveText(["(* c *)", "X:=1;Y:=X+1"]);
});

test("Format leaves a text with an error alone, and says why", async ({ page }) => {
  await open(page, "X:=1;Y:=");
  await button(page, "Format").click();
  await expect(page.getByRole("alert")).toContainText("The text is left as it is");
  await expect(editor(page)).toHaveText("X:=1;Y:=");
});

test("pointing at the source selects its node", async ({ page }) => {
  await open(page, "X := 1 + 23; Y := 4");
  await expect(result(page)).toContainText("X !-> 24");
  await editor(page).getByText("23").hover();
  await expect(editor(page).locator(".marked")).toHaveText("23");
  await page.mouse.move(0, 0);
  await expect(editor(page).locator(".marked")).toHaveCount(0);
  await editor(page).getByText("4", { exact: true }).click();
  await page.mouse.move(0, 0);
  await expect(editor(page).locator(".marked")).toHaveText("4");
});

test("pasted text from a PDF runs", async ({ page }) => {
  await page.goto("./");
  await setProgram(page, "X\u00a0:= 6 × 7;\r\nif X ≤ 50 then Y := X − 2 else skip end");
  await expect(result(page)).toContainText("X !-> 42 ; Y !-> 40");
});

test("the notation menu shows another edition, or converts to it", async ({ page }) => {
  await open(page, "while X <> 0 do X := X - 1 end", { state: "X !-> 1" });
  await expect(view(page)).toContainText("E_WhileTrue");
  const choose = async (group: RegExp, name: RegExp) => {
    await page.getByRole("button", { name: /^Notation/ }).click();
    await page.getByRole("group", { name: group }).locator("button").filter({ hasText: name }).click();
  };
  await choose(/^Show/, /2016/);
  await expect(view(page)).toContainText("E_WhileLoop");
  await expect(editor(page)).toContainText("while X <> 0");
  await choose(/^Convert/, /2019/);
  await expect(editor(page)).toContainText("X ::= X - 1");
  await expect(button(page, "Notation: 2019")).toBeVisible();
  await expect(result(page)).toContainText("X !-> 0");
});

test("the notation menu says how to read a negation", async ({ page }) => {
  await open(page, "~ true && false");
  await expect(result(page).locator(".value")).toHaveText("false");
  await page.getByRole("button", { name: /^Notation/ }).click();
  await page.getByRole("group", { name: /^Read/ }).getByRole("menuitemradio", { name: "2019" }).click();
  await expect(result(page).locator(".value")).toHaveText("true");
  await button(page, "Detect the notation").click();
  await expect(result(page).locator(".value")).toHaveText("false");
});

const CHAPTER = `Definition one : com := <{ X := 1 }>.
Definition add (m n : nat) : com := <{ X := m + n }>.
Definition two : com := <{ one; X := X + 1 }>.`;

test("a Coq file gives a picker, with parameters", async ({ page }) => {
  await page.goto("./");
  await setProgram(page, CHAPTER);
  await expect(result(page)).toContainText("X !-> 2");
  await page.getByRole("combobox", { name: "Entry" }).selectOption({ index: 1 });
  await page.getByRole("textbox", { name: "Parameter m" }).fill("12");
  await page.getByRole("textbox", { name: "Parameter n" }).fill("18");
  await expect(result(page)).toContainText("X !-> 30");
  await setProgram(page, "X := 9");
  await expect(result(page)).toContainText("X !-> 9");
  await expect(page.getByRole("combobox", { name: "Entry" })).toHaveCount(0);
});

test("picking an entry shows it in the editor", async ({ page }) => {
  await open(page, CHAPTER.replaceAll("\n", "\n".repeat(80)));
  await expect(lines(page).filter({ hasText: "Definition two" })).toBeInViewport();
  await page.getByRole("combobox", { name: "Entry" }).selectOption({ index: 1 });
  await expect(lines(page).filter({ hasText: "Definition add" })).toBeInViewport();
  await expect(page.locator(".in-entry")).toHaveText("81");
});

test("files open in any encoding, and save with their start state", async ({ page }) => {
  await page.goto("./");
  for (const [start, mark, encoding] of [[3, "\ufeff", "utf16le"], [4, "", "latin1"], [5, "\ufeff", "utf8"]] as const) {
    const chooser = page.waitForEvent("filechooser");
    await pick(page, "File", "Open");
    const buffer = Buffer.from(`${mark}(* Start state: X = ${start} *)\r\nGröße := X;\r\nY := Größe`, encoding);
    await (await chooser).setFiles({ name: "a.imp", mimeType: "text/plain", buffer });
    await expect(result(page)).toContainText(`Größe !-> ${start} ; X !-> ${start} ; Y !-> ${start}`);
  }
  await startState(page).fill("X = 6");
  const download = page.waitForEvent("download");
  await pick(page, "File", "Save");
  expect((await download).suggestedFilename()).toBe("program.imp");
  const chunks = (await (await (await download).createReadStream()).toArray()) as Buffer[];
  expect(Buffer.concat(chunks).toString()).toBe("(* Start state: X = 6 *)\nGröße := X;\nY := Größe");
});

test("a dropped file opens, unless it is too large", async ({ page }) => {
  await page.goto("./");
  const drop = async (text: string, times: number) => {
    const dataTransfer = await page.evaluateHandle(
      ({ text, times }) => {
        const data = new DataTransfer();
        data.items.add(new File([text.repeat(times)], "Imp.v"));
        return data;
      },
      { text, times },
    );
    await editor(page).dispatchEvent("drop", { dataTransfer });
  };
  await drop(CHAPTER, 1);
  await expect(result(page)).toContainText("X !-> 2");
  await drop("skip;", 1_000_000);
  await expect(page.getByRole("alert")).toContainText("Imp.v is larger than the limit");
  await expect(lines(page)).toHaveCount(3);
});
