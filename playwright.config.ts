import { defineConfig } from "@playwright/test";

import { findProgram } from "./tests/browser/support/programs";

const port = process.env.IMP_PORT ?? "8090";
const baseURL = `http://127.0.0.1:${port}/courses/imp/`;

export default defineConfig({
  testDir: "tests/browser",
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  // A test that passes only the second time is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: "list",
  forbidOnly: Boolean(process.env.CI),
  use: {
    baseURL,
    viewport: { width: 1440, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
    serviceWorkers: "block",
    launchOptions: { executablePath: findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]) },
  },
  webServer: { command: `npm run --silent preview -- ${port}`, url: baseURL, reuseExistingServer: true },
});
