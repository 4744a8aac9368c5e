// The glue that wasm-bindgen writes.

export default function start(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
