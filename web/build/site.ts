// Trunk's last step: adds scripts, styles and fonts to the wasm, and makes the whole one release.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { build, type BuildOptions } from "esbuild";

import { BROWSERS } from "../ts/browsers";
import { writeFonts } from "./fonts";
import { writeStyles } from "./styles";
import { dropNames } from "./wasm";

/** Styles may be inline, since CodeMirror and the views' geometry need that. Of scripts, only `inline` may. */
const policy = (inline: string): string => [
  "default-src 'self'",
  `script-src 'self' 'wasm-unsafe-eval' 'sha256-${createHash("sha256").update(inline).digest("base64")}'`,
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' blob: data:",
  "font-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const site = process.env.TRUNK_STAGING_DIR;
if (!site) throw new Error("Trunk runs this: use `trunk build`.");
const assets = join(site, "assets");
const isRelease = process.env.TRUNK_PROFILE === "release";
const target = Object.entries(BROWSERS).map(([name, version]) => name.toLowerCase() + version.join("."));
const shared: BuildOptions = { minify: isRelease, target, logLevel: "warning" };

rmSync(assets, { recursive: true, force: true });
mkdirSync(assets);
for (const name of readdirSync(site).filter((name) => /\.(js|wasm|svg)$/.test(name))) {
  renameSync(join(site, name), join(assets, name));
}
if (isRelease) dropNames(join(assets, "page_bg.wasm"));
writeStyles(assets, isRelease);
const [watch] = await Promise.all([
  // It must run in browsers that are too old for the rest.
  build({ ...shared, entryPoints: ["web/ts/watch.ts"], bundle: true, minify: true, target: "es2015", write: false }),
  writeFonts(assets),
  build({ ...shared, entryPoints: [join(assets, "page.js")], outdir: assets, allowOverwrite: true, logLevel: "error" }),
  build({
    ...shared,
    entryPoints: ["web/ts/boot.ts", "web/ts/worker.ts"],
    outdir: assets,
    bundle: true,
    format: "esm",
    external: ["./page.js"],
  }),
]);

const index = join(site, "index.html");
const inline = watch.outputFiles[0]?.text.trim() ?? "";
let html = readFileSync(index, "utf8")
  .replace(/<link data-trunk[^>]*>/g, "")
  .replace(/<script data-inline[^>]*>/, () => `<script>${inline}`);
const names = readdirSync(assets).sort();
const hash = createHash("sha256").update(html).update(policy(inline));
for (const name of names) hash.update(readFileSync(join(assets, name)));
const release = `assets-${hash.digest("hex").slice(0, 12)}`;
renameSync(assets, join(site, release));
html = html.replaceAll('"assets/', `"${release}/`);

// `trunk serve` adds an inline script that reloads the page. It goes without the policy and the cache.
if (!html.includes("__TRUNK_")) {
  html = html.replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${policy(inline)}">\n<title>`);
  const define = { RELEASE: JSON.stringify(release), FILES: JSON.stringify(names.map((name) => `${release}/${name}`)) };
  await build({ ...shared, entryPoints: ["web/ts/service/sw.ts"], outdir: site, bundle: true, define });
}
writeFileSync(index, html);
