// The Proof view: verdicts, outlines, counterexamples, Decorate and the Hoare tree.

import type { Page } from "@playwright/test";

import { button, editor, example, expect, expectAccessible, expectSmallDom, open, pick, result, setProgram, share, slider, startState, tab, test, view } from "./support";

const verdict = (page: Page) => page.getByRole("region", { name: "Verdict" });
const outline = (page: Page) => page.getByRole("region", { name: "Outline" });
const tally = (page: Page) => page.getByRole("status", { name: "Claims" });
const tree = (page: Page) => page.getByRole("tree", { name: "Hoare derivation" });
const counterexample = (page: Page) => page.getByRole("button", { name: /Open its derivation/ });

test("a verdict follows the typing, in the view, the result and the margin", async ({ page }) => {
  await open(page, "{{ X = m }} X := X + 1 {{ X > m + 1 }}", { view: "proof" });
  await expect(verdict(page)).toContainText("The triple is false.");
  await expect(page.locator(".has-verdict.is-refuted").first()).toBeVisible();
  await editor(page).press("ControlOrMeta+End");
  for (const key of ["ArrowLeft", "ArrowLeft", "ArrowLeft", "Backspace", "0"]) await page.keyboard.press(key);
  await expect(verdict(page)).toContainText("The triple is true.");
  await expect(result(page)).toContainText("The claim holds");
  await expect(page.locator(".has-verdict.is-proved").first()).toBeVisible();
  await expect(page.locator(".has-verdict.is-refuted")).toHaveCount(0);
});

test("one click on a counterexample opens its derivation", async ({ page }) => {
  await open(page, "{{ X = m /\\ X > 1 }} X := X - 3; X := X + 3 {{ X = m }}", { view: "proof" });
  await expectAccessible(page);
  await counterexample(page).click();
  await expect(tab(page, "Derivation")).toHaveAttribute("aria-selected", "true");
  await expect(startState(page)).toHaveValue("X = 2, m = 2");
  await expect(view(page)).toContainText("E_Seq");
  await button(page, "Last").click();
  await expect(page.getByRole("region", { name: "Assertions here" })).toContainText(/X = m\s*fails here.*X = 3, m = 2/);
});

test("a failing condition shows both sides, and runs the rest of the program", async ({ page }) => {
  await open(page, example("decorated").replace("X := X - 3", "X := X - 2"), { view: "proof" });
  await expect(verdict(page)).toContainText("The triple itself is false");
  const failure = outline(page).getByRole("group", { name: "Condition that is not proved" });
  await expect(failure).toContainText(/Known.*true.*Needed.*false.*its left side is/);
  await expect(outline(page).getByRole("img", { name: /^Condition, refuted/ })).toHaveCount(1);
  await expectAccessible(page);
  await failure.getByRole("button").click();
  await expect(editor(page)).toContainText(/^X := X - 2; Y := Y \+ 1; while/);
  await expect(view(page)).toContainText("E_Asgn");
});

test("a weak invariant is told from a false triple", async ({ page }) => {
  await open(page, example("weak-invariant"), { view: "proof" });
  await expect(verdict(page)).toContainText(/too weak at the exit.*The triple itself is true/);
});

test("stepping shows which assertions hold", async ({ page }) => {
  await open(page, example("decorated"), { view: "proof", state: "X = 7" });
  await expect(slider(page)).toHaveAttribute("max", "10");
  await button(page, "Forward").click();
  await expect(outline(page).locator(".at-work")).toHaveText("Y := 0");
  await expect(outline(page).getByText("holds here")).toHaveCount(1);
  await button(page, "Last").click();
  await expect(outline(page)).toContainText("X = 1, Y = 2, m = 7");
  await expect(outline(page).getByRole("listitem").last()).toContainText("holds here");
});

test("a run from outside the precondition says so, and offers a start inside it", async ({ page }) => {
  await open(page, "{{ X = 3 }} X := X + 1 {{ X = 4 }}", { view: "proof", state: "X = 5" });
  await expect(outline(page)).toContainText("does not meet the precondition");
  await expect(outline(page)).not.toContainText("fails here");
  await button(page, "Start from one that does").click();
  await expect(startState(page)).toHaveValue("X = 3");
  await expect(outline(page)).toContainText("holds here");
});

test("an invariant is shown only on request", async ({ page }) => {
  await open(page, example("decorate-me"), { view: "proof" });
  await expect(verdict(page)).toContainText("The triple is true.");
  await expect(tree(page)).toHaveCount(0);
  await button(page, "Decorate").click();
  await expect(verdict(page)).toContainText("holes to fill in");
  await expect(editor(page)).toContainText("FILL_IN_HERE");
  await button(page, "Find an invariant for me").click();
  await expect(verdict(page)).toContainText("Every step follows.");
  await expect(tree(page)).toContainText("hoare_while");
  await editor(page).press("ControlOrMeta+z");
  await expect(editor(page)).toContainText("FILL_IN_HERE");
});

test("the tree explains its rules, and exports", async ({ page }) => {
  await open(page, "{{ X = 1 }} X := X + 1 {{ X > 1 }}", { view: "proof" });
  await tree(page).getByRole("treeitem", { name: /by hoare_asgn$/ }).click();
  await expect(page.getByRole("group", { name: "Selected rule" })).toContainText("Q [x |-> a]");
  await expectAccessible(page);
  await pick(page, "Export", "Hoare proof");
  await page.getByRole("radio", { name: "Coq" }).check();
  await expect(page.getByRole("region", { name: "Preview" })).toContainText("hoare_consequence_pre");
});

test("a file's claims are listed, and a link keeps the one that is open", async ({ page }) => {
  await open(page, example("theorems"), { view: "proof" });
  await expect(tally(page)).toHaveText("5 claims: 3 proved, 2 refuted");
  await page.getByRole("button", { name: /refuted order_is_free/ }).click();
  await expect(verdict(page)).toContainText("is refuted.");
  await expectAccessible(page);
  const link = await share(page);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(verdict(page)).toContainText("order_is_free");
});

test("a text with no program to run still has its verdict", async ({ page }) => {
  await open(page, "forall c1 c2, cequiv <{ c1; c2 }> <{ c2; c1 }>", { view: "proof" });
  await expect(verdict(page)).toContainText("is refuted.");
  await expect(page.getByText("The views are waiting")).toHaveCount(0);
});

test("a pasted triple opens the view, and a link to one keeps its own", async ({ page }) => {
  await open(page, example("triple-true"));
  await expect(view(page)).toContainText("E_If");
  await page.goto("about:blank");
  await page.goto("./");
  await setProgram(page, example("triple-false"));
  await expect(verdict(page)).toContainText("The triple is false.");
});

test("a program with no claim can be made a triple", async ({ page }) => {
  await open(page, "X := 1", { view: "proof" });
  await button(page, "Make the program a triple").click();
  await expect(verdict(page)).toContainText("The triple is true.");
});

test("typing goes on while many hard claims are checked", async ({ page }) => {
  await open(page, "skip", { view: "proof" });
  const hard = (n: number) => `Theorem t${n} : {{ X > 0 /\\ Y > 0 }} Z := Z + ${n} {{ X * X * X + Y * Y * Y <> Z * Z * Z }}.`;
  await setProgram(page, Array.from({ length: 600 }, (_, n) => hard(n)).join("\n"));
  await expect(page.getByRole("progressbar")).toBeVisible();
  await setProgram(page, "aequiv <{ X + X }> <{ 2 * X }>");
  await expect(verdict(page)).toContainText("is proved.");
  await expectSmallDom(page);
});

test("it works in Present and in a frame", async ({ page }) => {
  await open(page, example("decorated"), { view: "proof", state: "X = 7", present: 1 });
  await expect(verdict(page)).toContainText("Every step follows.");
  await expect(outline(page)).toContainText("Step forward");
  await expect(page.getByRole("progressbar", { name: "Progress" })).toBeAttached();
  await page.keyboard.press("ArrowRight");
  await expect(outline(page).getByText("holds here")).toHaveCount(1);
  await open(page, example("triple-false"), { view: "proof", embed: 1 });
  await counterexample(page).click();
  await expect(view(page)).toContainText("E_Seq");
});
