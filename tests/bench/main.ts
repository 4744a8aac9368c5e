// Prints the tables of docs/performance.md.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";

import { claims } from "./claims";
import { browser, close, edit, type Edit, imp, impMegabytes, inPage, median, percentile, printTable, python, repeat, workerMegabytes } from "./rig";
import { toJavaScript, toPython } from "./translate";

const WORKLOADS = "tests/bench/workloads";
const SAMPLES = 5;
/** 80,012,001 rule applications. */
const HUGE = "while I <= 1999 do J := 0; while J <= 9999 do S := S + I * J; J := J + 1 end; I := I + 1 end";

const ms = (time: number): string => `${time.toFixed(0)} ms`;
const mb = (size: number): string => `${size.toFixed(0)} MB`;
const medianOf = (edits: Edit[], what: keyof Edit): number => median(edits.map((edit) => edit[what]));

async function runJavaScript(script: string): Promise<[number, string[]]> {
  const page = await browser.newPage();
  await page.waitForTimeout(500);
  const reply = await page.evaluate((script) => {
    const worker = new Worker(URL.createObjectURL(new Blob([script])));
    return new Promise<[number, string[]]>((resolve) => worker.addEventListener("message", ({ data }) => resolve(data as never)));
  }, script);
  await page.close();
  return reply;
}

async function runs(): Promise<void> {
  const [rows, ratios]: [string[][], number[]] = [[], []];
  for (const name of readdirSync(WORKLOADS)) {
    const text = readFileSync(`${WORKLOADS}/${name}`, "utf8");
    const { state } = JSON.parse(imp(text, "run", "--json")) as { state: Record<string, string> };
    const constructors = imp(text, "fmt", "--to", "constructors").replace(/\(\*.*?\*\)/gs, "");
    const variables = Object.keys(state);
    // In turns, so that a slow spell of the machine falls on both.
    const pairs = await repeat(SAMPLES, async () => {
      const [time, values] = await runJavaScript(toJavaScript(constructors, variables));
      assert.deepEqual(values, Object.values(state), `${name} and its translation end differently`);
      return { time, ours: await edit(text) };
    });
    const [theirs, edits] = [median(pairs.map(({ time }) => time)), pairs.map(({ ours }) => ours)];
    const beside = (time: number): string => `${ms(time)} (${(time / theirs).toFixed(2)})`;
    const cpython = python(toPython(constructors, variables));
    rows.push([name, ms(theirs), beside(medianOf(edits, "worker")), beside(medianOf(edits, "screen")), beside(medianOf(edits, "view")), ms(cpython)]);
    ratios.push(medianOf(edits, "worker") / theirs);
  }
  const mean = ratios.reduce((a, b) => a * b) ** (1 / ratios.length);
  printTable(["program", "JavaScript", "worker", "edit to result", "edit to derivation", "CPython"], [...rows, ["geometric mean", "", `(${mean.toFixed(2)})`, "", "", ""]]);
}

async function typing(): Promise<void> {
  const times = await inPage("while I <= 999 do S := S + I; I := I + 1 end; Z := 7", async (page) => {
    await page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+End");
    return repeat(100, async (turn) => {
      const digit = String(turn % 2);
      await page.keyboard.press("Shift+ArrowLeft");
      await page.waitForTimeout(100);
      await page.evaluate((text) => void (window.awaited = window.probe.keystroke(text)), `Z := ${digit}`);
      await page.keyboard.press(digit);
      return page.evaluate(() => window.awaited);
    });
  });
  printTable(["keystroke to painted derivation", "median", "95th percentile"], [["1,000 iterations", ms(median(times)), ms(percentile(times, 0.95))]]);
}

async function jumps(): Promise<void> {
  const last = ["--from", "80000000", "--count", "10"];
  const rows = await inPage(HUGE, async (page) => {
    const rows = [];
    for (const [name, command] of [["Derivation", "derive"], ["AST", "run"], ["Steps", "step"], ["Stack machine", "stack"]] as const) {
      await page.getByRole("tab", { name }).click();
      await page.evaluate(() => window.probe.settled());
      let elements = 0;
      const times = await repeat(100, async (turn) => {
        // Multiples of the golden ratio spread evenly, and never land near the last.
        const time = await page.evaluate((share) => window.probe.jump(share), ((turn + 1) * 0.6180339887) % 1);
        elements = Math.max(elements, await page.evaluate(() => document.querySelectorAll("*").length));
        return time;
      });
      const native = impMegabytes(HUGE, command, ...(command === "run" ? [] : last));
      rows.push([name, ms(median(times)), ms(percentile(times, 0.95)), elements.toLocaleString("en"), mb(await workerMegabytes(page)), `${mb(native)} (\`${command}\`)`]);
    }
    return rows;
  });
  printTable(["view", "median jump", "95th percentile", "most elements", "worker so far", "command line"], rows);
}

async function growth(): Promise<void> {
  const loop = (iterations: number): string => `while I <> ${iterations} do S := S + I; I := I + 1 end`;
  const row = (commands: number): string => Array.from({ length: commands }, (_, n) => `X${n % 100} := X${(n + 1) % 100} + ${n}`).join(";\n");
  const rows = [];
  for (const [what, program, size] of [["iterations", loop, 2_000_000], ["commands", row, 5_000]] as const) {
    const [small, large] = [await repeat(SAMPLES, () => edit(program(size))), await repeat(SAMPLES, () => edit(program(10 * size)))];
    const [before, after] = [medianOf(small, "view"), medianOf(large, "view")];
    rows.push([
      `${size.toLocaleString("en")} → ${(10 * size).toLocaleString("en")} ${what}`,
      `${ms(before)} → ${ms(after)} (${(after / before).toFixed(1)})`,
      `${mb(medianOf(small, "megabytes"))} → ${mb(medianOf(large, "megabytes"))}`,
    ]);
  }
  printTable(["ten times as much", "edit to derivation", "worker"], rows);
}

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Chromium ${browser.version()}\n`);
const wanted = process.argv.slice(2);
try {
  for (const part of [runs, typing, jumps, growth, claims]) {
    if (wanted.length === 0 || wanted.includes(part.name)) await part();
  }
} finally {
  await close();
}
