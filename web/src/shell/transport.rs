//! First, Back, Play, Forward, Last and the slider, which move through the open view.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Interval;
use imp_core::protocol::View;
use imp_core::protocol::summary::{Outcome, Place, Placed, Summary};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use crate::state::{self, use_page, use_position};
use crate::ui::{self, icon_button};
use crate::worker::use_answer;

const PLAY_MS: u32 = 650;

/// What is known of the open view's run.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Track {
    view: View,
    at: u64,
    last: u64,
    diverges: bool,
}

impl Track {
    /// The position itself if it is in this view's units, since keys may come faster than answers.
    fn at(self) -> u64 {
        let position = state::read(|page| page.document.position);
        if position.view == self.view { position.at.min(self.last) } else { self.at }
    }

    pub fn go(self, at: u64) {
        state::set_position(self.view, at.min(self.last));
    }

    pub fn step(self, by: i8) {
        let at = self.at().saturating_add_signed(by.into());
        if at > self.last && self.diverges {
            follow_beyond(at);
            state::set_position(self.view, at);
        } else if let Some(stepper) = state::read(|page| page.stepper.clone()) {
            stepper.emit(by);
        } else {
            self.go(at);
        }
    }

    /// Whether `key` is one of ours.
    fn press(self, key: &str) -> bool {
        match key {
            "ArrowRight" => self.step(1),
            "ArrowLeft" => self.step(-1),
            "Home" => self.go(0),
            "End" => self.go(self.last),
            _ => return false,
        }
        true
    }
}

/// Shows twice as much of a diverging run as `shown`.
pub fn follow_beyond(shown: u64) {
    state::edit_input(|input| input.follow = shown.max(input.follow).max(10).saturating_mul(2));
}

/// The open view's run, and the place in it.
#[hook]
pub fn use_track() -> (Track, Rc<Placed>) {
    let view = use_page(|page| page.document.view);
    let position = use_position();
    let placed = use_answer(Place { position, view }).value.unwrap_or_else(|| Rc::new(Placed::default()));
    let summary = use_answer(Summary { no_while: false }).value;
    let diverges = summary.is_some_and(|summary| summary.outcome == Outcome::Diverges);
    (Track { view, at: placed.at, last: placed.length.saturating_sub(1), diverges }, placed)
}

#[component]
pub fn Transport() -> Html {
    let concealed = use_page(|page| page.concealed);
    let (track, placed) = use_track();
    let latest = use_mut_ref(|| track);
    latest.replace(track);

    let playing = use_state_eq(|| false);
    let ended = track.at() >= track.last && !track.diverges;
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
            track.go(0);
        }
        playing.set(!*playing && track.last > 0);
    };
    let slide = move |event: InputEvent| track.go(ui::value_of(&event).parse().unwrap_or(track.last));
    let share = if track.last == 0 { 0 } else { u128::from(track.at()) * 1000 / u128::from(track.last) };
    html! {
        <div class="transport" role="group" aria-label="Move through the run">
            { icon_button("First", "M3 3h2v10H3zM13 3v10L6 8z", Callback::from(move |_| track.go(0))) }
            { icon_button("Back", "M11 3v10L4 8z", Callback::from(move |_| track.step(-1))) }
            { ui::button("primary", label, play) }
            { icon_button("Forward", "M5 3v10l7-5z", Callback::from(move |_| track.step(1))) }
            { icon_button("Last", "M11 3h2v10h-2zM3 3v10l7-5z", Callback::from(move |_| track.go(track.last))) }
            <input type="range" aria-label="Position" aria-valuetext={placed.label.clone()} min="0"
                max={track.last.to_string()} value={track.at().to_string()} style={format!("--share:{share}")}
                oninput={slide} />
            <span class="place">{ &placed.label }</span>
        </div>
    }
}

/// The arrow keys, Home and End move the position wherever they have no meaning of their own.
fn listen_for_keys(track: impl Fn() -> Track + 'static) -> EventListener {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&ui::window(), "keydown", options, move |event| {
        let event: &KeyboardEvent = event.unchecked_ref();
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        let free = target.is_some_and(|target| target.matches("body, .view, .transport *") == Ok(true));
        let plain = !(event.alt_key() || event.ctrl_key() || event.meta_key() || event.default_prevented());
        if free && plain && track().press(&event.key()) {
            event.prevent_default();
        }
    })
}
