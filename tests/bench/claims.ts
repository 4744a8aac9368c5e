// How long claims take to decide, beside z3 on the problems that they come to.
// IMP_CLAIMS names a file with a JSON object on each line, whose `input` is a claim. IMP_CHAPTERS names Coq files, with commas between.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

import { inPage, median, percentile, printTable, repeat } from "./rig";

const SAMPLES = 3;
const CONDITIONS = `${process.cwd()}/target/conditions.json`;
const EXAMPLES = ["triple-false", "triple-true", "decorated", "weak-invariant", "decorate-me"];

/** Milliseconds for each list of problems, without reading them. It gives up on one after a second. */
const Z3 = `
import json, sys, time, z3
def solve(problem):
    solver = z3.Solver()
    solver.set(timeout=1000)
    solver.from_string(problem)
    start = time.perf_counter()
    solver.check()
    return time.perf_counter() - start
print(json.dumps([1000 * sum(map(solve, problems)) for problems in json.load(open(sys.argv[1]))]))`;

const read = (path: string): string => readFileSync(path, "utf8");
const ms = (time: number): string => `${time.toFixed(time < 10 ? 1 : 0)} ms`;

function inWorker(texts: string[]): Promise<number[]> {
  return inPage("skip", async (page) => {
    const times = [];
    for (const text of texts) {
      const samples = await repeat(SAMPLES, async (turn) => {
        await page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+a");
        // The page asks again only if the text has changed.
        return page.evaluate((text) => window.probe.check(text), text + "\n".repeat(turn + 1));
      });
      times.push(median(samples));
    }
    return times;
  });
}

function inZ3(texts: string[]): number[] {
  writeFileSync(CONDITIONS, JSON.stringify(texts));
  const test = ["test", "--quiet", "-p", "imp-core", "--lib", "--", "--ignored", "write_conditions"];
  execFileSync("cargo", test, { env: { ...process.env, IMP_CONDITIONS: CONDITIONS } });
  return JSON.parse(execFileSync("python3", ["-c", Z3, CONDITIONS], { encoding: "utf8" })) as number[];
}

export async function claims(): Promise<void> {
  const { IMP_CLAIMS, IMP_CHAPTERS } = process.env;
  const cases = IMP_CLAIMS ? read(IMP_CLAIMS).trim().split("\n").map((line) => JSON.parse(line) as { input: string; exit?: number }) : undefined;
  const texts = cases?.filter(({ exit }) => exit !== 1).map(({ input }) => input) ?? EXAMPLES.map((name) => read(`examples/${name}.imp`));
  const row = (name: string, times: number[]): string[] => [name, ms(median(times)), ms(percentile(times, 0.95)), ms(Math.max(...times))];
  const rows = [row("worker: read and decide", await inWorker(texts)), row("native z3: the solver's problems alone", inZ3(texts))];
  printTable([`${texts.length} claims`, "median", "95th percentile", "worst"], rows);

  const files = IMP_CHAPTERS?.split(",") ?? ["examples/theorems.imp"];
  const times = await inWorker(files.map(read));
  printTable(["every claim of a file", "worker"], files.map((file, index) => [basename(file), ms(times[index] ?? NaN)]));
}
