/** The oldest browsers that run the page. The build lowers its scripts and styles to these. */
export const BROWSERS = { Safari: [16, 4], Chrome: [125], Firefox: [121] } as const;

/** What no tool can lower: each of these sets the oldest version of some browser. */
const STYLES = ["selector(:has(a))", "(width: round(1px, 1px))", "(grid-template-columns: subgrid)", "(container-type: size)"];
/** A module whose one type has a `v128` result, which only a browser with SIMD accepts. */
const SIMD = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b];

export function isRecent(): boolean {
  return STYLES.every((style) => CSS.supports(style)) && WebAssembly.validate(new Uint8Array(SIMD));
}
