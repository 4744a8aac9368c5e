// Says why the page cannot start. It stands in `index.html` itself, so that it runs when every other file is missing.

import { isRecent } from "./browsers";
import { rescue, type Trouble } from "./rescue";

function tell(trouble: Trouble, detail = ""): void {
  if (document.readyState !== "loading") rescue(trouble, detail);
  else document.addEventListener("DOMContentLoaded", () => rescue(trouble, detail));
}

if (typeof WebAssembly === "undefined") tell("noWasm");
else if (!isRecent()) tell("oldBrowser");

// A file's error does not bubble. The page can do without its icon and its fonts.
addEventListener(
  "error",
  ({ target }) => {
    if (target instanceof HTMLScriptElement) tell("missingFile", target.src);
    if (target instanceof HTMLLinkElement && target.rel === "stylesheet") tell("missingFile", target.href);
  },
  true,
);
