// Starts the page, or says that it could not.

import * as bridge from "./bridge";
import { keepOffline } from "./offline";
import { rescue } from "./rescue";
import { applyTheme } from "./theme";
import { compile } from "./wasm";

applyTheme();
// A global, since the glue is the worker's too, and must not import the editor.
Object.assign(globalThis, { bridge });
Promise.all([import("./page.js"), compile()])
  .then(
    async ([{ default: start }, module]) => {
      // `watch.ts` has said why the page cannot start.
      if (!document.getElementById("app")) return;
      await start({ module_or_path: module });
      keepOffline();
    },
    (error) => rescue("missingFile", String(error)),
  )
  .catch((error) => bridge.crashed(String(error)));
