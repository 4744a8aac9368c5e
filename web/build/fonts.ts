// The page's fonts, cut down to the characters that it is likely to show.

import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import subsetFont from "subset-font";

const range = (first: number, last: number) =>
  String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, index) => first + index));

const OURS = `${range(0x20, 0x7e)}\u00a0·×–—‘’“”†•…‹›←↑→↓−≠≤≥∧∨⇒↦`;
/** Users' own text is set in the regular monospace font. */
const USERS = `${OURS}${range(0xa0, 0xff)}${range(0x2080, 0x2089)}`;
const MONO = "node_modules/jetbrains-mono/fonts/webfonts/JetBrainsMonoNL";
const FONTS = [
  { name: "mono", file: `${MONO}-Regular.woff2`, characters: USERS, options: { keepFeatures: [] } },
  { name: "mono-bold", file: `${MONO}-Bold.woff2`, characters: OURS, options: { keepFeatures: [] } },
  {
    name: "sans",
    file: "node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2",
    characters: OURS,
    options: { keepFeatures: ["kern", "tnum"], variationAxes: { wght: { min: 400, max: 700 } } },
  },
];
const CACHE = "node_modules/.cache/fonts";

export async function writeFonts(folder: string): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  for (const { name, file, characters, options } of FONTS) {
    const whole = readFileSync(file);
    const key = createHash("sha256").update(whole).update(JSON.stringify([characters, options])).digest("hex");
    const cached = join(CACHE, key);
    if (!existsSync(cached)) {
      const subset = { targetFormat: "woff2" as const, noHinting: true, ...options };
      writeFileSync(cached, await subsetFont(whole, characters, subset));
    }
    copyFileSync(cached, join(folder, `${name}.woff2`));
  }
}
