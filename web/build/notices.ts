// Prints the licences of all that the site is made from: crates, npm packages and fonts.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Package {
  name: string;
  version: string;
  license: string | null;
  path: string;
}

const run = (command: string) => {
  const [program = "", ...args] = command.split(" ");
  return execFileSync(program, args, { encoding: "utf8", maxBuffer: 1 << 28 });
};

function crates(): Package[] {
  const target = "wasm32-unknown-unknown";
  const tree = run(`cargo tree -p imp-web --target ${target} --edges normal,no-proc-macro --prefix none`);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const { packages } = JSON.parse(run(`cargo metadata --format-version 1 --filter-platform ${target}`)) as {
    packages: (Package & { source: string | null; manifest_path: string })[];
  };
  return packages
    .filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map((found) => ({ ...found, path: dirname(found.manifest_path) }));
}

const npmPackages = () => JSON.parse(run("npm query .prod:not(:root)")) as Package[];

/** Many packages have the same text, so each text is printed once, after their names. */
const users = new Map<string, string[]>();
for (const { name, version, license, path } of [...crates(), ...npmPackages()]) {
  const files = readdirSync(path, { withFileTypes: true }).filter(
    (file) => file.isFile() && /^(licen[cs]e|copying|notice|ofl)/i.test(file.name),
  );
  const texts = files.map((file) => readFileSync(join(path, file.name), "utf8").trim());
  for (const text of texts.length ? texts : ["These packages name their licence, and bring no text of it."]) {
    users.set(text, [...(users.get(text) ?? []), `${name} ${version} (${license ?? "see below"})`]);
  }
}

console.log("The Imp playground contains the Rust standard library (MIT OR Apache-2.0), and the following.");
for (const [text, names] of users) console.log(`\n${"=".repeat(78)}\n${names.join("\n")}\n\n${text}`);

// The licence in the `jetbrains-mono` package covers only its packaging.
console.log(`
${"=".repeat(78)}
JetBrains Mono NL (OFL-1.1)

Copyright 2020 The JetBrains Mono NL Project Authors (https://github.com/JetBrains/JetBrainsMonoNL)
This font is licensed under the SIL Open Font License, Version 1.1, whose text is given above with Inter.`);
