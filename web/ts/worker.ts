// The worker's start: the page's first message is the module to run.

import start from "./page.js";

const run = ({ data }: MessageEvent<WebAssembly.Module>) => void start({ module_or_path: data }).catch(reportError);
addEventListener("message", run, { once: true });
