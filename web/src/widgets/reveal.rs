//! Scrolling to an element. `scrollIntoView` would also move a phone's whole page, and the course notes around a frame.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

/// Pixels that are kept clear around the element, where there is room.
const MARGIN: f64 = 48.0;

/// Scrolls the panes around the element as little as brings it into sight, clear of what is `docked` there.
/// It leaves alone the panes around one that `scrolls-alone`.
pub fn reveal(element: Option<Element>) {
    let Some(element) = element else { return };
    let around = std::iter::successors(element.parent_element(), |inner| {
        inner.parent_element().filter(|_| inner.matches(".scrolls-alone") != Ok(true))
    });
    for pane in around.take_while(|pane| pane.tag_name() != "BODY") {
        if pane.scroll_height() <= pane.client_height() {
            continue;
        }
        let (own, frame) = (element.get_bounding_client_rect(), pane.get_bounding_client_rect());
        // Present magnifies the rectangles, but not the lengths that an element tells of itself.
        let zoom = frame.height() / f64::from(pane.unchecked_ref::<HtmlElement>().offset_height());
        let height = |dock| pane.query_selector(dock).ok().flatten().map_or(0, |dock| dock.client_height());
        let docked = height(".docked").max(height(".docked .docked"));
        let margin = MARGIN.min(frame.height() / 8.0);
        let to_top = own.top() - frame.top() - margin;
        let to_bottom = own.bottom() - frame.bottom() + f64::from(docked) * zoom + margin;
        let by = 0f64.max(to_top.min(to_bottom)).min(to_top.max(to_bottom));
        pane.set_scroll_top(pane.scroll_top() + (by / zoom).round() as i32);
    }
}
