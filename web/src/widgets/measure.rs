//! The size of an element, kept up to date.

use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// The advance of every character of the monospace font, in ems.
const COLUMN_EMS: f64 = 0.6;

/// The width and height inside the element's padding, in pixels. `None` until it has been drawn.
#[hook]
pub fn use_size(node: &NodeRef) -> Option<(u32, u32)> {
    use_measure(node, |element| {
        let height = f64::from(element.client_height()) - pixels(element, "padding-top");
        (width(element) as u32, (height - pixels(element, "padding-bottom")) as u32)
    })
}

/// How many monospace columns fit inside the element's padding, at the element's own font size.
#[hook]
pub fn use_columns(node: &NodeRef) -> Option<u32> {
    let columns =
        |element: &Element| ((width(element) / (COLUMN_EMS * pixels(element, "font-size"))) as u32, 0);
    use_measure(node, columns).map(|(columns, _)| columns)
}

fn width(element: &Element) -> f64 {
    f64::from(element.client_width()) - pixels(element, "padding-left") - pixels(element, "padding-right")
}

fn pixels(element: &Element, property: &str) -> f64 {
    let style = super::window().get_computed_style(element).ok().flatten();
    let text = style.and_then(|style| style.get_property_value(property).ok());
    text.map_or(0.0, |text| js_sys::parse_float(&text))
}

/// The element must be there from the component's first render on.
#[hook]
fn use_measure(node: &NodeRef, measure: fn(&Element) -> (u32, u32)) -> Option<(u32, u32)> {
    let size = use_state_eq(|| None);
    let set = size.setter();
    use_effect_with(node.clone(), move |node| {
        let watching = node.cast::<Element>().and_then(|element| {
            set.set(Some(measure(&element)));
            let measured = element.clone();
            let resized = Closure::<dyn Fn()>::new(move || set.set(Some(measure(&measured))));
            let observer = ResizeObserver::new(resized.as_ref().unchecked_ref()).ok()?;
            observer.observe(&element);
            Some((observer, resized))
        });
        move || {
            if let Some((observer, _resized)) = watching {
                observer.disconnect();
            }
        }
    });
    *size
}
