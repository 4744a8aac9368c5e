// The names of functions would be a tenth of the download.

import { readFileSync, writeFileSync } from "node:fs";

const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;

/** Drops the custom sections, none of which is needed to run. */
export function dropNames(path: string): void {
  const module = readFileSync(path);
  const kept = [module.subarray(0, HEADER_BYTES)];
  for (let at = HEADER_BYTES; at < module.length; ) {
    // A section is its kind, its size in LEB128, and its content.
    const start = at++;
    let size = 0;
    for (let [byte, shift] = [0x80, 0]; byte & 0x80; shift += 7) {
      byte = module.readUInt8(at++);
      size |= (byte & 0x7f) << shift;
    }
    at += size;
    if (module[start] !== CUSTOM_SECTION) kept.push(module.subarray(start, at));
  }
  writeFileSync(path, Buffer.concat(kept));
}
