// The browser, the command line and the arithmetic that every measurement uses.

import { execFileSync } from "node:child_process";
import type { AddressInfo } from "node:net";

import { chromium, type Page } from "@playwright/test";
import { buildSync } from "esbuild";

import { findProgram } from "../browser/support/programs";
import { PATH, serve } from "../browser/support/server";

const IMP = "target/release/imp";
const server = await serve(() => "dist");
const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`;
const probe = buildSync({ entryPoints: ["tests/bench/probe.ts"], bundle: true, write: false }).outputFiles[0]?.text;
export const browser = await chromium.launch({
  executablePath: findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
});

export async function close(): Promise<void> {
  await browser.close();
  server.close();
}

/** Measures in a page of its own, with a fresh worker that has run only `src`. */
export async function inPage<T>(src: string, measure: (page: Page) => Promise<T>): Promise<T> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
  await page.addInitScript({ content: probe });
  await page.goto(`${site}#src=${encodeURIComponent(src)}`);
  await page.getByRole("status", { name: "Result" }).getByText("Terminates").waitFor();
  await page.evaluate(() => window.probe.settled());
  // Lets the browser finish starting the page, which is no part of what is measured.
  await page.waitForTimeout(500);
  const measured = await measure(page);
  await page.close();
  return measured;
}

export interface Edit {
  worker: number;
  screen: number;
  view: number;
  megabytes: number;
}

/** Pastes a program into a fresh page. */
export function edit(text: string): Promise<Edit> {
  return inPage("skip", async (page) => {
    await page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+a");
    const times = await page.evaluate((text) => window.probe.paste(text), text);
    return { ...times, megabytes: await workerMegabytes(page) };
  });
}

/** Wasm memory never shrinks, so this is the peak. */
export async function workerMegabytes(page: Page): Promise<number> {
  const bytes = await page.workers()[0]?.evaluate<number>(`import("./page.js").then((glue) => glue.default()).then((wasm) => wasm.memory.buffer.byteLength)`);
  return (bytes ?? NaN) / 1e6;
}

export const imp = (input: string, ...options: string[]): string =>
  execFileSync(IMP, [...options, "-"], { input, encoding: "utf8", maxBuffer: 1 << 26 });

export const python = (script: string, input = ""): number =>
  Number(execFileSync("python3", ["-c", script], { input, encoding: "utf8" }));

/** The command's peak resident memory. It is forked from Python, so this is never below Python's own. */
export function impMegabytes(input: string, ...options: string[]): number {
  const run = `subprocess.run(${JSON.stringify([IMP, ...options, "-"])}, stdout=subprocess.DEVNULL, check=True)`;
  return python(`import resource, subprocess\n${run}\nprint(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e6)`, input);
}

export function percentile(samples: number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1] ?? NaN;
}

export const median = (samples: number[]): number => percentile(samples, 0.5);

export async function repeat<T>(times: number, measure: (turn: number) => Promise<T>): Promise<T[]> {
  const samples = [];
  for (let turn = 0; turn < times; turn++) samples.push(await measure(turn));
  return samples;
}

export function printTable(head: string[], rows: string[][]): void {
  console.log([head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join(""));
}
