//! One tree of any width, with pan and zoom. Only the judgments in sight are in the page.

use std::collections::BTreeMap;
use std::fmt::Write;

use gloo_events::{EventListener, EventListenerOptions};
use imp_core::protocol::derivation::{Above, Figure, Row};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::camera::{Camera, EM, Pixels};
use super::figure::{Scene, item, size};
use super::rows;
use crate::widgets;

/// With more judgments than this in sight they are too small to read, and are drawn as strokes.
const READABLE: usize = 260;
const ZOOM_STEP: f32 = 1.4;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub scene: Scene,
}

#[component]
pub fn Uncut(props: &Props) -> Html {
    let (scene, window, redraw) = (&props.scene, use_node_ref(), use_force_update());
    let measured = widgets::use_size(&window).map(|(width, height)| (width as f32, height as f32));
    let camera = use_mut_ref(|| None::<Camera>);
    let framed = use_mut_ref(|| None);
    let change = {
        let camera = camera.clone();
        move |change: &dyn Fn(Camera) -> Camera| {
            camera.replace_with(|camera| camera.map(change));
            redraw.force_update();
        }
    };
    let (by_wheel, wheeled) = (change.clone(), window.clone());
    use_effect_with((), move |()| {
        let listener = wheeled.cast::<Element>().map(|element| listen_to_wheel(element, by_wheel));
        || drop(listener)
    });
    let pointers = use_mut_ref(BTreeMap::<i32, Pixels>::new);

    let Some(Row::Part(part)) = scene.sheet.rows.first() else { return Html::default() };
    let (figure, room) = (&part.figure, measured.unwrap_or_default());
    let selected = figure.judgments.iter().find(|judgment| scene.is_selected(judgment));
    // A new figure is framed afresh; a new selection only has to come into sight.
    let subject = measured.map(|room| (room, figure.width, selected.map(|judgment| judgment.node)));
    if framed.replace(subject) != subject && measured.is_some() {
        let all = Camera::showing_all(figure, room);
        let start =
            camera.borrow().filter(|_| all.zoom < 0.75).unwrap_or(Camera { zoom: all.zoom.max(0.75), ..all });
        camera.replace(Some(selected.map_or(start, |judgment| start.revealing(judgment, room))));
    }
    let now = camera.borrow().unwrap_or(Camera { x: 0.0, y: 0.0, zoom: 1.0 });

    let in_sight: Vec<usize> =
        (0..figure.judgments.len()).filter(|&at| now.sees(&figure.judgments[at], room)).collect();
    let sketch = (in_sight.len() > READABLE).then(|| sketch(figure, &in_sight, now));
    let is_drawn = |&at: &usize| {
        scene.is_selected(&figure.judgments[at]) || (sketch.is_none() && in_sight.binary_search(&at).is_ok())
    };
    let drawn: Html =
        (0..figure.judgments.len()).filter(is_drawn).map(|at| item(scene, 0, figure, at)).collect();

    let (dragged, held, area) = (change.clone(), pointers.clone(), window.clone());
    let onpointermove = move |event: PointerEvent| {
        let (id, mut held) = (event.pointer_id(), held.borrow_mut());
        let Some(area) = area.cast::<Element>().filter(|_| event.buttons() == 1) else {
            held.remove(&id);
            return;
        };
        let to = point_in(&area, &event);
        if let Some(from) = held.insert(id, to) {
            let other = held.iter().find_map(|(&other, &point)| (other != id).then_some(point));
            dragged(&|camera| camera.dragged(from, to, other));
        }
    };
    let held = pointers.clone();
    let pressed = onpointermove.clone();
    let onpointerdown = move |event: PointerEvent| {
        // A finger on a judgment that has left the page is never heard to lift.
        if event.is_primary() {
            held.borrow_mut().clear();
        }
        pressed(event);
    };
    let lifted = Callback::from(move |event: PointerEvent| {
        pointers.borrow_mut().remove(&event.pointer_id());
    });
    let focus = selected.map(|judgment| now.centre_of(judgment));
    let focus = focus
        .filter(|&(x, y)| x > 0.0 && y > 0.0 && x < room.0 && y < room.1)
        .unwrap_or((room.0 / 2.0, room.1 / 2.0));
    let control = |label, to: Camera| {
        let change = change.clone();
        widgets::button("small", label, move || change(&|_| to))
    };
    let style = format!(
        "{};font-size:{EM}px;transform:translate({}px,{}px) scale({})",
        size(figure),
        now.x,
        now.y,
        now.zoom
    );
    html! {
        <div class="inference-card inference-uncut" role="group">
            <div class="inference-zoom" role="treeitem" aria-selected="false" aria-level="1">
                <span class="hint">{ "Drag to pan. Pinch, or Ctrl and the wheel, to zoom." }</span>
                { control("Zoom out", now.zoomed(1.0 / ZOOM_STEP, focus)) }
                { control("Zoom in", now.zoomed(ZOOM_STEP, focus)) }
                { control("Show all", Camera::showing_all(figure, room)) }
            </div>
            <div ref={window} class="inference-window" {onpointermove} {onpointerdown}
                onpointerup={&lifted} onpointercancel={&lifted} onpointerleave={&lifted}>
                { sketch }
                <div class="inference-figure" {style}>{ drawn }</div>
            </div>
            { rows::footnotes(part) }
        </div>
    }
}

fn point_in(element: &Element, event: &MouseEvent) -> Pixels {
    let frame = element.get_bounding_client_rect();
    (event.client_x() as f32 - frame.left() as f32, event.client_y() as f32 - frame.top() as f32)
}

/// The wheel pans, and zooms with Ctrl, which is also how a touchpad's pinch arrives.
fn listen_to_wheel(element: Element, change: impl Fn(&dyn Fn(Camera) -> Camera) + 'static) -> EventListener {
    EventListener::new_with_options(
        &element.clone(),
        "wheel",
        EventListenerOptions::enable_prevent_default(),
        move |event| {
            event.prevent_default();
            let event = event.unchecked_ref::<WheelEvent>();
            let point = point_in(&element, event);
            let (x, y) = (-event.delta_x() as f32, -event.delta_y() as f32);
            change(&|camera| {
                if event.ctrl_key() {
                    camera.zoomed(1.0 + (y / 200.0).clamp(-0.3, 0.4), point)
                } else {
                    camera.moved((x, y))
                }
            });
        },
    )
}

/// The tree's outline: a stroke for each bar.
fn sketch(figure: &Figure, in_sight: &[usize], camera: Camera) -> Html {
    let mut path = String::new();
    for judgment in in_sight.iter().map(|&at| &figure.judgments[at]) {
        if let Above::Bar { x, width, .. } = judgment.above {
            let (from, to) = (camera.project(x, judgment.row as f32), camera.project(x + width, 0.0));
            let _ = write!(path, "M{} {}H{}", from.0 as i32, from.1 as i32, to.0 as i32 + 1);
        }
    }
    html! { <svg class="inference-sketch" aria-hidden="true"><path d={path} /></svg> }
}
