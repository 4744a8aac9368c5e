// The one wasm module, which the page and each of its workers run.

const headers = { "Content-Type": "application/wasm" };

let compiled: WebAssembly.Module | undefined;

export async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("page_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`${response.url} could not be loaded (${response.status}).`);
  // Some servers do not know wasm's type. Browsers keep compiled code only for a response that is left as it came.
  const isTyped = response.headers.get("Content-Type") === headers["Content-Type"];
  compiled = await WebAssembly.compileStreaming(isTyped ? response : new Response(response.body, { headers }));
  return compiled;
}

export function startWorker(): Worker {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.postMessage(compiled);
  return worker;
}
