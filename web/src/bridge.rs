//! What `web/ts/bridge.ts` exports. Offsets count UTF-16 units.

use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;
use web_sys::Element;

#[wasm_bindgen(js_namespace = bridge)]
extern "C" {
    pub type Editor;
    #[wasm_bindgen(constructor)]
    pub fn new(
        parent: &Element,
        label: &str,
        text: &str,
        tokens: &Function,
        changed: &Function,
        pointed: &Function,
    ) -> Editor;
    #[wasm_bindgen(method, js_name = setText)]
    pub fn set_text(this: &Editor, text: &str);
    /// A JSON array of `Problem`s.
    #[wasm_bindgen(method, js_name = setProblems)]
    pub fn set_problems(this: &Editor, json: &str);
    #[wasm_bindgen(method, js_name = setMark)]
    pub fn set_mark(this: &Editor, from: u32, to: u32, note_at: u32, note: &str);
    /// A JSON array of offsets, each with a verdict.
    #[wasm_bindgen(method, js_name = setVerdicts)]
    pub fn set_verdicts(this: &Editor, json: &str);
    #[wasm_bindgen(method, js_name = setEntry)]
    pub fn set_entry(this: &Editor, from: u32, to: u32);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);
    /// Puts the caret there in the page's first editor.
    #[wasm_bindgen(js_name = goTo)]
    pub fn go_to(at: u32);

    #[wasm_bindgen(js_name = startWorker)]
    pub fn start_worker() -> web_sys::Worker;
    /// Resolves to whether the text reached the clipboard.
    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str) -> Promise;
    #[wasm_bindgen(js_name = saveFile)]
    pub fn save_file(name: &str, media_type: &str, bytes: &[u8]);
    /// An address that an `<img>` can show.
    #[wasm_bindgen(js_name = svgAddress)]
    pub fn svg_address(svg: &str) -> String;
    #[wasm_bindgen(js_name = fitsPng)]
    pub fn fits_png(svg: &str) -> bool;
    #[wasm_bindgen(js_name = copyPng)]
    pub fn copy_png(svg: &str) -> Promise;
    #[wasm_bindgen(js_name = savePng)]
    pub fn save_png(name: &str, svg: &str);
    /// An SVG `viewBox` and path, with `|` between them. `None` if the text is too long.
    #[wasm_bindgen(js_name = qrCode)]
    pub fn qr_code(text: &str) -> Option<String>;
    /// Whether this visit is a reload, or a return by Back or Forward.
    #[wasm_bindgen(js_name = isReturn)]
    pub fn is_return() -> bool;
    /// `None` turns it over.
    #[wasm_bindgen(js_name = fullScreen)]
    pub fn full_screen(on: Option<bool>);
    pub fn crashed(reason: &str);
}
