//! First, Back, Play, Forward, Last and the slider, which move through the open view.

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Interval;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use crate::state::{Timeline, use_page, use_timeline};
use crate::widgets::{self, icon_button};

const PLAY_MS: u32 = 650;

#[component]
pub fn Transport() -> Html {
    let concealed = use_page(|page| page.concealed);
    let (timeline, placed) = use_timeline();
    let latest = use_mut_ref(|| timeline);
    latest.replace(timeline);

    let playing = use_state_eq(|| false);
    let ended = timeline.at() >= timeline.last && !timeline.diverges;
    let (ticking, set_playing) = (latest.clone(), playing.setter());
    use_effect_with((*playing, ended || concealed), move |&(playing, ended)| {
        if ended {
            set_playing.set(false);
        }
        let clock = playing.then(|| Interval::new(PLAY_MS, move || { *ticking.borrow() }.step(1)));
        || drop(clock)
    });
    use_effect_with(concealed, |concealed| {
        let keys = (!concealed).then(|| listen_for_keys(move || *latest.borrow()));
        || drop(keys)
    });
    if concealed {
        return Html::default();
    }

    let label = if *playing { "Pause" } else { "Play" };
    let play = move || {
        if ended {
            timeline.go(0);
        }
        playing.set(!*playing && timeline.last > 0);
    };
    let slide =
        move |event: InputEvent| timeline.go(widgets::value_of(&event).parse().unwrap_or(timeline.last));
    let share =
        if timeline.last == 0 { 0 } else { u128::from(timeline.at()) * 1000 / u128::from(timeline.last) };
    html! {
        <div class="transport" role="group" aria-label="Move through the run">
            { icon_button("First", "M3 3h2v10H3zM13 3v10L6 8z", Callback::from(move |_| timeline.go(0))) }
            { icon_button("Back", "M11 3v10L4 8z", Callback::from(move |_| timeline.step(-1))) }
            { widgets::button("primary", label, play) }
            { icon_button("Forward", "M5 3v10l7-5z", Callback::from(move |_| timeline.step(1))) }
            { icon_button("Last", "M11 3h2v10h-2zM3 3v10l7-5z", Callback::from(move |_| timeline.go(timeline.last))) }
            <input type="range" aria-label="Position" aria-valuetext={placed.label.clone()} min="0"
                max={timeline.last.to_string()} value={timeline.at().to_string()} style={format!("--share:{share}")}
                oninput={slide} />
            <span class="place">{ &placed.label }</span>
        </div>
    }
}

/// The arrow keys, Home and End move the position wherever they have no meaning of their own.
fn listen_for_keys(timeline: impl Fn() -> Timeline + 'static) -> EventListener {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&widgets::window(), "keydown", options, move |event| {
        let event: &KeyboardEvent = event.unchecked_ref();
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        let free = target.is_some_and(|target| target.matches("body, .view, .transport *") == Ok(true));
        let plain = !(event.alt_key() || event.ctrl_key() || event.meta_key() || event.default_prevented());
        if free && plain && timeline().press(&event.key()) {
            event.prevent_default();
        }
    })
}
