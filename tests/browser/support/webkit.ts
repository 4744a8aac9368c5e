// WebKitGTK, which is Safari's engine, through its WebDriver. Playwright drives only a build of its own.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

import { test as base, expect } from "@playwright/test";
import { Builder, By, type WebDriver } from "selenium-webdriver";

import { type Options, plainLink } from ".";
import { findProgram } from "./programs";

/** What Safari gives a worker. */
const STACK_BYTES = 512 * 1024;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export class WebKit {
  constructor(
    readonly driver: WebDriver,
    private readonly baseURL?: string,
  ) {}

  async open(src: string, options: Options = {}): Promise<void> {
    await this.driver.get("about:blank");
    await this.driver.get(new URL(plainLink(src, options), this.baseURL).href);
  }

  /** The visible text of the first element that matches, or nothing. */
  text(selector: string): Promise<string> {
    return this.driver.executeScript((selector: string) => document.querySelector<HTMLElement>(selector)?.innerText ?? "", selector);
  }

  async expectText(selector: string, text: string | RegExp): Promise<void> {
    await expect.poll(() => this.text(selector), { message: selector, timeout: 60_000 }).toMatch(text);
  }

  /** Clicks the button, tab, menu item or label of this name. */
  async click(name: string): Promise<void> {
    const named = By.xpath(`//*[self::button or self::label][@aria-label="${name}" or normalize-space()="${name}"]`);
    await expect(() => this.driver.findElement(named).click()).toPass({ timeout: 20_000 });
  }
}

export const test = base.extend<{ webkit: WebKit }>({
  webkit: async ({ baseURL }, use) => {
    base.skip(process.platform !== "linux", "WebKitGTK's driver is for Linux.");
    const port = await freePort();
    const command = ["--auto-servernum", "--server-args=-screen 0 1440x900x24", findProgram("WEBKIT_DRIVER", ["WebKitWebDriver"]), `--port=${port}`];
    const env = { ...process.env, JSC_maxPerThreadStackUsage: String(STACK_BYTES), WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
    // In a group of its own, so that the display and the browser end with it.
    const { pid } = spawn("xvfb-run", command, { env, detached: true, stdio: "ignore" });
    try {
      const server = `http://127.0.0.1:${port}`;
      await expect(() => fetch(`${server}/status`)).toPass({ timeout: 20_000 });
      const driver = await new Builder().usingServer(server).withCapabilities({ browserName: "MiniBrowser" }).build();
      await driver.manage().window().setRect({ width: 1440, height: 900 });
      await use(new WebKit(driver, baseURL));
      await driver.quit();
    } finally {
      if (pid) process.kill(-pid);
    }
  },
});
