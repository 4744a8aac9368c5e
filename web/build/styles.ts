// The style sheets as one, in the CSS and with the prefixes that the oldest supported browsers understand.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { bundle } from "lightningcss";

import { BROWSERS } from "../ts/browsers";

const encoded = ([major, minor = 0]: readonly [number, number?]): number => (major << 16) | (minor << 8);

export function writeStyles(folder: string, minify: boolean): void {
  const { Chrome, Firefox, Safari } = BROWSERS;
  const targets = { chrome: encoded(Chrome), firefox: encoded(Firefox), safari: encoded(Safari), ios_saf: encoded(Safari) };
  const { code, warnings } = bundle({ filename: "web/styles/main.css", targets, minify });
  for (const { message, loc } of warnings) console.warn(`${loc.filename}:${loc.line}: ${message}`);
  writeFileSync(join(folder, "main.css"), code);
}
