//! A scroll bar over any number of rows, of which only those in sight exist.
//!
//! The rows stay put while an empty spacer scrolls behind them. Browsers cap an element's height, so in a
//! very long list the bar is coarse, and the wheel moves by rows instead.
//!
//! Key the rows by their place in sight, and give them no sibling without a key. Otherwise, when one more
//! fits, Yew pairs them from the last: the row under the pointer becomes another, and a click is lost.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

const MOST_PIXELS: f64 = 4e6;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub label: &'static str,
    /// The first row in sight, and the first when the last is.
    pub top: u64,
    pub last_top: u64,
    pub row_pixels: u32,
    /// The user did not scroll to `top`, so the bar must be brought there.
    pub is_led: bool,
    pub onscroll: Callback<u64>,
    pub onkeydown: Callback<KeyboardEvent>,
    pub children: Html,
}

/// Where the bar is known to be, so that moving it is not taken for the user's scrolling.
#[derive(Default)]
struct Bar {
    offset: i32,
    top: f64,
    last_top: f64,
    row_pixels: f64,
    onscroll: Callback<u64>,
}

impl Bar {
    fn length(&self) -> f64 {
        (self.last_top * self.row_pixels).min(MOST_PIXELS)
    }

    fn bring(&mut self, element: &Element, top: f64) {
        self.top = top.clamp(0.0, self.last_top);
        element.set_scroll_top((self.top / self.last_top.max(1.0) * self.length()) as i32);
        self.offset = element.scroll_top();
    }

    /// The row that the user has scrolled to, if they have.
    fn scrolled(&mut self, element: &Element) -> Option<u64> {
        let offset = Some(element.scroll_top()).filter(|&offset| offset != self.offset)?;
        // A zoomed page may stop a pixel short of the end.
        let share = (f64::from(offset) / (self.length() - 1.0).max(1.0)).clamp(0.0, 1.0);
        (self.offset, self.top) = (offset, share * self.last_top);
        Some(self.top.round() as u64)
    }

    fn wheeled(&mut self, element: &Element, event: &WheelEvent) -> Option<u64> {
        if self.length() < MOST_PIXELS || event.ctrl_key() {
            return None;
        }
        event.prevent_default();
        let per_row = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { self.row_pixels } else { 1.0 };
        self.bring(element, self.top + event.delta_y() / per_row);
        Some(self.top.round() as u64)
    }
}

#[component]
pub fn Scroller(props: &Props) -> Html {
    let node = use_node_ref();
    let bar = use_mut_ref(Bar::default);
    let length = {
        let bar = &mut *bar.borrow_mut();
        (bar.last_top, bar.row_pixels) = (props.last_top as f64, props.row_pixels.into());
        bar.onscroll = props.onscroll.clone();
        bar.length()
    };
    let (led, led_node) = (bar.clone(), node.clone());
    use_effect_with((props.top, length as u32, props.is_led), move |&(top, _, is_led)| {
        if let Some(element) = led_node.cast().filter(|_| is_led) {
            led.borrow_mut().bring(&element, top as f64);
        }
    });
    use_effect_with(node.clone(), move |node| {
        let listen = |kind| {
            let (element, bar) = (node.cast::<Element>()?, bar.clone());
            let options = EventListenerOptions::enable_prevent_default();
            Some(EventListener::new_with_options(&element.clone(), kind, options, move |event| {
                let top = match event.dyn_ref() {
                    Some(wheel) => bar.borrow_mut().wheeled(&element, wheel),
                    None => bar.borrow_mut().scrolled(&element),
                };
                let onscroll = bar.borrow().onscroll.clone();
                top.into_iter().for_each(|top| onscroll.emit(top));
            }))
        };
        let listeners = [listen("scroll"), listen("wheel")];
        || drop(listeners)
    });
    html! {
        <div class="scroller" ref={node} role="region" aria-label={props.label} tabindex="0"
            onkeydown={&props.onkeydown}>
            <div class={classes!((props.top < props.last_top).then_some("more"))}>{ props.children.clone() }</div>
            <div style={format!("height:{}px", length as u32)} />
        </div>
    }
}
