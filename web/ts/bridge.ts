// What the page's Rust calls, as declared in `web/src/bridge.rs`.

import { encode } from "uqr";

import { programText } from "./editor";
import { pngBytes } from "./picture";
import { rescue } from "./rescue";

export { Editor, goTo } from "./editor";
export { copyPng, fitsPng, svgAddress } from "./picture";
export { startWorker } from "./wasm";

export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyWithoutPermission(text);
  }
}

/** Plain HTTP and most frames have no clipboard API, but still allow the old command. */
function copyWithoutPermission(text: string): boolean {
  const supply = (event: ClipboardEvent) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener("copy", supply, true);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", supply, true);
  return copied;
}

export function saveFile(name: string, type: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes.slice()], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function savePng(name: string, svg: string): Promise<void> {
  saveFile(name, "image/png", await pngBytes(svg));
}

export function qrCode(text: string): string | undefined {
  try {
    const { size, data } = encode(text, { ecc: "L", border: 4 });
    const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
    return `0 0 ${size} ${size}|${squares.join("")}`;
  } catch {
    return undefined;
  }
}

export function isReturn(): boolean {
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return visit?.type === "reload" || visit?.type === "back_forward";
}

export function crashed(reason: string): void {
  rescue("fault", reason, programText());
}

/** Turns full screen on, off or over. A browser refuses without a click or a key, and then the window serves. */
export function fullScreen(on = !document.fullscreenElement): void {
  if (!document.fullscreenEnabled || on === Boolean(document.fullscreenElement)) return;
  (on ? document.documentElement.requestFullscreen() : document.exitFullscreen()).catch(() => undefined);
}
