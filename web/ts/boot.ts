// Starts the page, or says that it could not.

import { keepOffline } from "./offline";
import { applyTheme } from "./theme";
import { crashed } from "./bridge.js";

applyTheme();
try {
  const page = new URL("page.js", import.meta.url).href;
  const { default: start } = (await import(page)) as { default: () => Promise<unknown> };
  await start();
  keepOffline();
} catch (error) {
  crashed(String(error));
}
