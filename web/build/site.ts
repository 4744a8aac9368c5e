// Trunk's last step: adds scripts, styles and fonts to the wasm, and makes the whole one release.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { build, type BuildOptions } from "esbuild";

import { writeFonts } from "./fonts";
import { shrink } from "./wasm";

/** Styles may be inline, since CodeMirror and the views' geometry need that. Scripts may not. */
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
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
const shared: BuildOptions = { minify: isRelease, target: "es2022", logLevel: "warning" };

rmSync(assets, { recursive: true, force: true });
mkdirSync(assets);
for (const name of readdirSync(site).filter((name) => /\.(js|wasm|svg)$/.test(name))) {
  renameSync(join(site, name), join(assets, name));
}
if (isRelease) shrink(join(assets, "page_bg.wasm"));
const wasm = isRelease ? "page_bg.wasm.xz" : "page_bg.wasm";
const noLanguage = "./web/ts/no-language.ts";
await Promise.all([
  writeFonts(assets),
  build({ ...shared, entryPoints: [join(assets, "page.js")], outdir: assets, allowOverwrite: true, logLevel: "error" }),
  build({
    ...shared,
    entryPoints: ["web/ts/boot.ts", "web/ts/worker.ts"],
    outdir: assets,
    bundle: true,
    format: "esm",
    external: ["./page.js"],
    alias: { "@codemirror/language": noLanguage, "@lezer/common": noLanguage },
    define: { WASM: JSON.stringify(wasm) },
  }),
  build({ ...shared, entryPoints: ["web/styles/main.css"], outdir: assets, bundle: true, external: ["*.woff2"] }),
]);

const index = join(site, "index.html");
let html = readFileSync(index, "utf8").replace(/<link data-trunk[^>]*>/g, "").replace("page_bg.wasm", wasm);
const names = readdirSync(assets).sort();
const hash = createHash("sha256").update(html).update(POLICY);
for (const name of names) hash.update(readFileSync(join(assets, name)));
const release = `assets-${hash.digest("hex").slice(0, 12)}`;
renameSync(assets, join(site, release));
html = html.replaceAll('"assets/', `"${release}/`);

// `trunk serve` adds an inline script that reloads the page. It goes without the policy and the cache.
if (!html.includes("__TRUNK_")) {
  html = html.replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${POLICY}">\n<title>`);
  const define = { RELEASE: JSON.stringify(release), FILES: JSON.stringify(names.map((name) => `${release}/${name}`)) };
  await build({ ...shared, entryPoints: ["web/ts/service/sw.ts"], outdir: site, bundle: true, define });
}
writeFileSync(index, html);
