// PNG files, drawn from the core's SVG.

/** The largest canvas that every browser draws. */
const MOST_SIDE = 16_384;
const MOST_AREA = 16_000_000;

export function svgAddress(svg: string): string {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** Twice the picture's own size, or as near to that as a canvas goes. */
function canvasSize(svg: string): { width: number; height: number; scale: number } {
  const [, width = 1, height = 1] = (/width="(\d+)" height="(\d+)"/.exec(svg) ?? []).map(Number);
  const scale = Math.min(2, MOST_SIDE / Math.max(width, height), Math.sqrt(MOST_AREA / (width * height)));
  return { width: Math.floor(width * scale), height: Math.floor(height * scale), scale };
}

/** Whether the text of its PNG would be large enough to read. */
export function fitsPng(svg: string): boolean {
  return canvasSize(svg).scale >= 0.8;
}

async function png(svg: string): Promise<Blob> {
  const image = Object.assign(new Image(), { src: svgAddress(svg) });
  await image.decode();
  const { width, height } = canvasSize(svg);
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return canvas.convertToBlob();
}

export async function copyPng(svg: string): Promise<boolean> {
  // Safari allows the write only during the click, so the picture goes as a promise.
  await navigator.clipboard.write([new ClipboardItem({ "image/png": png(svg) })]);
  return true;
}

export async function pngBytes(svg: string): Promise<Uint8Array> {
  return new Uint8Array(await (await png(svg)).arrayBuffer());
}
