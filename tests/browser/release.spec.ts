// The site as a release: its size, its policy, offline use, an upgrade, and another browser.

import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";

import type { Page } from "@playwright/test";
import puppeteer from "puppeteer-core";

import { editor, expect, pick, plainLink, result, setProgram, test } from "./support";
import { findProgram } from "./support/programs";
import { PATH, serve } from "./support/server";

test.use({ serviceWorkers: "allow" });

const addressOf = (server: Server) => `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`;
const releaseIn = (site: string) => readdirSync(site).find((name) => name.startsWith("assets-")) ?? "";

function stop(server: Server): void {
  server.close();
  server.closeAllConnections();
}

async function expectKept(page: Page, release: string): Promise<void> {
  const kept = async (release: string) => {
    const { active, installing, waiting } = await navigator.serviceWorker.ready;
    const cacheName = (await caches.keys()).find((name) => name.endsWith(release));
    return Boolean(cacheName && active?.state === "activated" && !installing && !waiting);
  };
  await expect.poll(() => page.evaluate(kept, release)).toBe(true);
}

/** A copy of `dist/` that differs as a later release would. */
function nextRelease(site: string): string {
  cpSync("dist", site, { recursive: true });
  const old = releaseIn(site);
  renameSync(join(site, old), join(site, "assets-next"));
  for (const file of ["index.html", "sw.js"].map((name) => join(site, name))) {
    writeFileSync(file, readFileSync(file, "utf8").replaceAll(old, "assets-next"));
  }
  return site;
}

/** The first release as a browser keeps it: its own service worker, and a stand-in for each of its files. */
function firstRelease(site: string): string {
  const worker = readFileSync("tests/browser/frozen/sw.js.txt", "utf8");
  const files = worker.match(/assets-\w+\/[\w.-]+/g) ?? [];
  const release = dirname(files[0] ?? "");
  mkdirSync(join(site, release), { recursive: true });
  for (const file of files) writeFileSync(join(site, file), `the first ${basename(file)}`);
  writeFileSync(join(site, "sw.js"), worker);
  writeFileSync(join(site, "index.html"), `<title>${release}</title><script>navigator.serviceWorker.register("sw.js")</script>`);
  return site;
}

/** Has the browser look for a new release, and waits until it has taken or refused it. */
function update(page: Page): Promise<void> {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const { installing } = registration;
    while (installing && !["activated", "redundant"].includes(installing.state)) {
      await new Promise((resolve) => installing.addEventListener("statechange", resolve));
    }
  });
}

const keptReleases = (page: Page) => page.evaluate(async () => (await caches.keys()).map((name) => name.split(" ").at(-1)));

/** The releases that the page's script and its worker came from. */
async function running(page: Page): Promise<unknown[]> {
  await expect(result(page)).toContainText("Mine !-> 1");
  const script = await page.locator("script[src]").getAttribute("src");
  return [script, page.workers().at(-1)?.url()].map((url) => url?.match(/assets-\w+/)?.[0]);
}

test("a first visit is at most 1.5 MB gzipped, all from its own origin", { tag: "@release" }, async ({ page, context, baseURL }) => {
  const urls = new Set<string>();
  context.on("request", (request) => urls.add(request.url()));
  await page.goto("./");
  await expect(result(page)).toContainText("Y !-> 120");
  await expectKept(page, releaseIn("dist"));
  expect([...urls].filter((url) => !url.startsWith(String(baseURL)))).toEqual([]);
  // The service worker fetches every file of the release.
  const files = readdirSync(join("dist", releaseIn("dist"))).map((name) => join(releaseIn("dist"), name));
  const sizes = ["index.html", "sw.js", ...files].map((file) => gzipSync(readFileSync(join("dist", file))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(1_500_000);
});

test("the policy names no other origin, and refuses inline scripts", async ({ context }) => {
  const page = await context.newPage();
  await page.goto("./");
  const policy = await page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
  expect(policy).toContain("default-src 'self'");
  expect(policy).not.toMatch(/\*|https?:|\w\.\w/);
  await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
  });
  await expect(page).toHaveTitle("Imp playground");
});

test("after one visit the site works with no server", async ({ page }) => {
  const server = await serve(() => "dist");
  const address = addressOf(server);
  await page.goto(address);
  await expectKept(page, releaseIn("dist"));
  stop(server);
  await page.goto(`${address}?src=X:=6*7`);
  await expect(result(page)).toContainText("X !-> 42");
  await pick(page, "Examples", "Summing");
  await expect(result(page)).toContainText("Z !-> 55");
});

test("a new release replaces the old one whole, and keeps the draft", async ({ page }, info) => {
  let site = "dist";
  const server = await serve(() => site);
  const old = releaseIn("dist");
  await page.goto(addressOf(server));
  await expectKept(page, old);
  await setProgram(page, "Mine := 1");

  // An upload that is only half done changes nothing.
  site = nextRelease(info.outputPath("half"));
  rmSync(join(site, "assets-next", "worker.js"));
  await update(page);
  await page.reload();
  expect(await running(page)).toEqual([old, old]);
  await expect.poll(() => keptReleases(page)).toEqual([old]);

  site = nextRelease(info.outputPath("whole"));
  await update(page);
  await expectKept(page, "assets-next");
  stop(server);
  await page.reload();
  expect(await running(page)).toEqual(["assets-next", "assets-next"]);
  await expect(editor(page)).toHaveText("Mine := 1");
});

test("a browser that keeps the first release upgrades, even after a failed install", async ({ page }, info) => {
  let site = firstRelease(info.outputPath("first"));
  const server = await serve(() => site);
  const [first, current] = [releaseIn(site), releaseIn("dist")];
  await page.goto(addressOf(server));
  await expectKept(page, first);
  await page.evaluate(async () => {
    localStorage.setItem("imp-playground.drafts.v1", '{"src":"Mine := 1"}');
    // What that release's worker leaves when its install fails.
    await caches.open(`imp-playground ${location.href} assets-failed`);
  });

  site = "dist";
  await page.reload();
  await expect(page).toHaveTitle(first);
  await update(page);
  await expectKept(page, current);
  expect(await keptReleases(page)).toEqual([first, current]);
  stop(server);
  // The tab that is still open can start another worker of its own release.
  expect(await page.evaluate(async (url) => (await fetch(url)).text(), `${first}/worker.js`)).toBe("the first worker.js");
  await page.reload();
  expect(await running(page)).toEqual([current, current]);
});

test("the styles are lowered to the oldest supported browsers", () => {
  const styles = readFileSync(join("dist", releaseIn("dist"), "main.css"), "utf8");
  expect(styles).not.toContain("light-dark(");
  expect(styles).toContain("-webkit-user-select");
});

test("the page runs in Firefox", async ({ baseURL }) => {
  const executablePath = findProgram("FIREFOX", ["firefox-esr", "firefox"]);
  const browser = await puppeteer.launch({ browser: "firefox", executablePath });
  try {
    const page = await browser.newPage();
    await page.goto(new URL(plainLink("; Y := X * 7", { state: "X = 6" }), baseURL).href);
    await page.waitForSelector(".cm-content");
    await page.focus(".cm-content");
    await page.keyboard.type("X := X + 1");
    const text = (selector: string) => () => page.$eval(selector, (element) => element.textContent);
    await expect.poll(text("[aria-label=Result]")).toContain("Y !-> 49");
    await expect.poll(text("[role=tabpanel]")).toContain("E_Seq");
  } finally {
    await browser.close();
  }
});
