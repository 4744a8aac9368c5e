// Trunk's last step: adds scripts, styles and fonts to the wasm, and makes the whole one release.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { build, type BuildOptions } from "esbuild";

import { writeFonts } from "./fonts";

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
const shared: BuildOptions = { minify: process.env.TRUNK_PROFILE === "release", target: "es2022", logLevel: "warning" };

rmSync(assets, { recursive: true, force: true });
mkdirSync(assets);
for (const name of readdirSync(site).filter((name) => /\.(js|wasm|svg)$/.test(name))) {
  renameSync(join(site, name), join(assets, name));
}
// The loader that Trunk writes leaves a failed load unreported. This one makes it the worker's error.
writeFileSync(
  join(assets, "worker_loader.js"),
  `importScripts("./worker.js");wasm_bindgen({module_or_path:"./worker_bg.wasm"}).catch(reportError);`,
);
const glue = ["page.js", "worker.js"].map((name) => join(assets, name));
await Promise.all([
  writeFonts(assets),
  build({ ...shared, entryPoints: glue, outdir: assets, allowOverwrite: true, logLevel: "error" }),
  build({ ...shared, entryPoints: ["web/ts/bridge.ts"], outdir: assets, bundle: true, format: "esm" }),
  build({ ...shared, entryPoints: ["web/ts/boot.ts"], outdir: assets, bundle: true, format: "esm", external: ["./bridge.js"] }),
  build({ ...shared, entryPoints: ["web/styles/main.css"], outdir: assets, bundle: true, external: ["*.woff2"] }),
]);

const index = join(site, "index.html");
let html = readFileSync(index, "utf8").replace(/<link data-trunk[^>]*>/g, "");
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
