// Starts the page, or says that it could not.

import * as bridge from "./bridge";
import { keepOffline } from "./offline";
import { applyTheme } from "./theme";
import { compile } from "./wasm";

applyTheme();
// A global, since the glue is the worker's too, and must not import the editor.
Object.assign(globalThis, { bridge });
try {
  const [{ default: start }, module] = await Promise.all([import("./page.js"), compile()]);
  await start({ module_or_path: module });
  keepOffline();
} catch (error) {
  bridge.crashed(String(error));
}
