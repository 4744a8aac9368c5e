// Makes the release's wasm small. Gzip alone, which is all that most static servers offer, leaves it 150 KB larger.

import { execFileSync } from "node:child_process";

const FEATURES = ["bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue", "simd"];
/** The stack comes first in memory, so nothing lives at low addresses. Code of like names compresses alike. */
const PASSES = ["--low-memory-unused", "-Oz", "--reorder-functions-by-name"];
/** The decoder knows only this checksum, and wasm's bytes have no alignment. */
const XZ = ["--check=crc32", "--lzma2=preset=9e,dict=2MiB,lc=4,lp=0,pb=0"];

/** Replaces `wasm` by `wasm.xz`. */
export function shrink(wasm: string): void {
  const features = FEATURES.map((feature) => `--enable-${feature}`);
  execFileSync("node_modules/.bin/wasm-opt", [...features, ...PASSES, wasm, "-o", wasm]);
  execFileSync("xz", [...XZ, wasm]);
}
