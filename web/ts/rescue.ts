// What is left when the page cannot start, or panics: a message, and the user's text.

import { BROWSERS } from "./browsers";

const oldest = Object.entries(BROWSERS).map(([name, version]) => `${name} ${version.join(".")}`);

const MESSAGES = {
  oldBrowser: ["This browser is too old for the playground", `It needs one of these, or a later one: ${oldest.join(", ")}.`],
  noWasm: [
    "The playground needs WebAssembly",
    "This browser has none, or has it turned off, as Safari's Lockdown Mode does. Allow it for this site, or use another browser.",
  ],
  missingFile: [
    "A part of the playground is missing",
    "The page could not load one of its files. Check the connection, and reload. If that does not help, tell whoever hosts this copy.",
  ],
  fault: ["The playground has stopped", "It met a fault of its own. Reload the page to try again."],
} as const;

export type Trouble = keyof typeof MESSAGES;

function latestDraft(): string {
  try {
    const [draft] = (localStorage.getItem("imp-playground.drafts.v1") ?? "").split("\n", 1);
    return (JSON.parse(draft ?? "") as { src: string }).src;
  } catch {
    return "";
  }
}

/** Only the first trouble is told, since the rest follow from it. */
export function rescue(trouble: Trouble, detail: string, text = latestDraft()): void {
  const panel = document.getElementById("rescue");
  const box = panel?.querySelector("textarea");
  if (!panel?.hidden || !box) return;
  const [title, message] = MESSAGES[trouble];
  const texts = { h1: title, p: text ? `${message} Your program is below, to copy.` : message, code: detail };
  for (const [tag, content] of Object.entries(texts)) panel.querySelector(tag)?.append(content);
  if (text) box.value = text;
  else box.remove();
  panel.hidden = false;
  document.getElementById("app")?.remove();
}
