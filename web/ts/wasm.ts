// The one wasm module, which the page and each of its workers run.

import { XzReadableStream } from "xz-decompress";

/** The file's name, which the build supplies. A release's is compressed. */
declare const WASM: string;

let compiled: WebAssembly.Module | undefined;

export async function compile(): Promise<WebAssembly.Module> {
  const { ok, status, body } = await fetch(new URL(WASM, import.meta.url));
  if (!ok || !body) throw new Error(`${WASM} could not be loaded (${status}).`);
  const bytes = WASM.endsWith(".xz") ? new XzReadableStream(body) : body;
  compiled = await WebAssembly.compileStreaming(new Response(bytes, { headers: { "Content-Type": "application/wasm" } }));
  return compiled;
}

export function startWorker(): Worker {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.postMessage(compiled);
  return worker;
}
