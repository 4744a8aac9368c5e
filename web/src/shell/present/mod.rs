//! Presenting: the program and one view, in place of the page.
//!
//! The stage is laid out like any small window and then magnified, so every view serves as it is.

mod board;
mod keys;
mod listing;

use gloo_timers::callback::Timeout;
use imp_core::Severity;
use imp_core::protocol::View;
use imp_core::protocol::summary::{Check, Placed};
use yew::prelude::*;

use self::board::use_board;
use self::keys::{Action, Move};
use self::listing::Listing;
use super::notices::Notices;
use crate::bridge;
use crate::state::{self, Timeline, use_answer, use_page, use_setting, use_timeline};
use crate::views::compare::HIDDEN as VERDICT_HIDDEN;
use crate::views::{self, TABS, inference};
use crate::widgets::{self, icon_button};

/// Steps by which the lecturer has made the type larger.
const SIZE: &str = "present.size";
/// The window that is magnified to fill the screen, in pixels: 14-pixel type becomes 21 at 1024 by 768.
const STAGE: (f32, f32) = (683.0, 512.0);
const ID: &str = "present";
const VIEW_ID: &str = "present-view";
const BUTTON_ID: &str = "present-button";

/// The button in the page's bar.
pub fn button() -> Html {
    html! { <button type="button" class="extra" id={BUTTON_ID} onclick={|_| state::update(|page| page.document.present = true)}>{ "Present" }</button> }
}

#[component]
pub fn Present() -> Html {
    let (screen, probe) = (use_node_ref(), use_node_ref());
    let (view, concealed, is_running) =
        use_page(|page| (page.document.view, page.concealed, page.worker.progress.is_some()));
    let (width, height) = widgets::use_size(&screen).unwrap_or_default();
    let fitting = (width as f32 / STAGE.0).min(height as f32 / STAGE.1).max(1.0);
    let zoom = fitting * (1.0 + f32::from(use_setting::<i8>(SIZE).0.clamp(-3, 6)) / 9.0);

    let columns = inference::use_sheet_columns(&probe).filter(|_| view == View::Derivation);
    let (written, move_board) = use_board(columns);
    let (timeline, placed) = use_timeline();
    let has_keys = use_state_eq(|| false);
    let keys = has_keys.clone();
    let obey = Callback::from(move |action| match action {
        Action::Move(to) if view == View::Derivation => move_board.emit(to),
        Action::Move(to) if view == View::Compare => move_down(to),
        Action::Move(to) if view == View::Proof && !has_step(timeline, to) => move_down(to),
        Action::Move(to) => move_along(timeline, to),
        Action::Resize(by) => {
            state::set_setting(SIZE, &state::setting::<i8>(SIZE).saturating_add(by).clamp(-3, 6))
        }
        Action::Open(view) => state::open_view(view),
        Action::FullScreen => bridge::full_screen(None),
        Action::Keys => keys.set(!*keys),
        Action::Leave => leave(),
    });
    keys::use_keys(obey.clone());
    use_effect_with((), |()| {
        bridge::full_screen(Some(true));
        widgets::focus(widgets::element_by_id(ID));
        || bridge::full_screen(Some(false))
    });

    let checked = use_answer(Check).value;
    let error = checked.iter().flat_map(|it| &it.diagnostics).find(|found| found.severity == Severity::Error);
    let (span, caption) = match (&written, error) {
        (_, Some(error)) => (None, format!("The program has an error. {}", error.message)),
        _ if is_running => (None, "Running…".into()),
        (Some(written), _) => (written.span, written.caption.clone()),
        _ if concealed || matches!(view, View::Derivation | View::Compare | View::Practice) => {
            (None, String::new())
        }
        _ => (placed.span, placed.label.clone()),
    };
    let has_run =
        !concealed && error.is_none() && placed.length > 1 && !matches!(view, View::Compare | View::Practice);
    let control = |label, path, action| icon_button(label, path, obey.reform(move |_| action));
    let choose = |event: Event| {
        TABS.iter()
            .filter(|(_, name)| *name == widgets::value_of(&event))
            .for_each(|tab| state::open_view(tab.0));
    };
    html! {
        <main id={ID} class="present" ref={screen} tabindex="-1" style={format!("--zoom:{zoom}")}>
            <h1 class="visually-hidden">{ "Imp playground, presenting" }</h1>
            <div class="present-stage" onmousedown={keep_focus}>
                // The Proof view has the program in it.
                if view != View::Proof {
                    <div class="present-top">
                        <Listing {span} />
                        { written.as_deref().map(board::state).unwrap_or_default() }
                    </div>
                }
                <div class="present-main">
                    <div class="inference-page present-probe" ref={probe} />
                    <Notices />
                    if view == View::Derivation {
                        <div class="inference-page present-board">{ written.as_deref().map(board::sheet) }</div>
                        { written.as_deref().map(board::names) }
                    } else {
                        <div id={VIEW_ID} class="view present-view" role="region" aria-label="View" tabindex="0">{ views::show(view) }</div>
                    }
                </div>
                <div class="present-foot">
                    if has_run { { progress(&placed) } }
                    <p role="status" aria-label="Caption">{ widgets::prose(&caption) }</p>
                    <div class="present-controls">
                        if has_run && view == View::Derivation { <span class="present-place">{ &placed.label }</span> }
                        <select aria-label="View" key={view as u8} onchange={choose}>
                            { for TABS.map(|(own, name)| html! { <option selected={own == view}>{ name }</option> }) }
                        </select>
                        { control("Back", "M11 3v10L4 8z", Action::Move(Move::Back)) }
                        { control("Forward", "M5 3v10l7-5z", Action::Move(Move::Forward)) }
                        <button type="button" class="icon" aria-label="Keys" title="Keys" onclick={obey.reform(|_| Action::Keys)}>{ "?" }</button>
                        { control("Leave", widgets::CROSS, Action::Leave) }
                    </div>
                </div>
            </div>
            if *has_keys { { keys::list(obey.reform(|()| Action::Keys)) } }
        </main>
    }
}

fn progress(placed: &Placed) -> Html {
    let share = 100.0 * placed.at as f64 / (placed.length - 1) as f64;
    html! {
        <div class="present-progress" role="progressbar" aria-label="Progress" aria-valuenow={format!("{share:.0}")}
            aria-valuetext={placed.label.clone()} style={format!("--share:{share}%")} />
    }
}

fn leave() {
    state::update(|page| page.document.present = false);
    // The button is there only once the page has been drawn again.
    Timeout::new(0, || widgets::focus(widgets::element_by_id(BUTTON_ID))).forget();
}

/// A clicked button must not take the focus, or Space would click it again.
fn keep_focus(event: MouseEvent) {
    if matches!(event.target_unchecked_into::<web_sys::Element>().closest("button"), Ok(Some(_))) {
        event.prevent_default();
    }
}

/// Compare has no run to move through. A clicker shows the verdict, and then scrolls.
fn move_down(to: Move) {
    let Some(view) = widgets::element_by_id(VIEW_ID) else { return };
    let (top, stride) = (view.scroll_top(), view.client_height() / 2);
    match to {
        Move::Forward if state::setting(VERDICT_HIDDEN) => state::set_setting(VERDICT_HIDDEN, &false),
        Move::Forward | Move::Skip => view.set_scroll_top(top + stride),
        Move::Back => view.set_scroll_top(top - stride),
        Move::First => view.set_scroll_top(0),
        Move::Last => view.set_scroll_top(view.scroll_height()),
    }
}

/// The Proof view steps through a decorated program. Without one, or at its end, a clicker scrolls.
fn has_step(timeline: Timeline, to: Move) -> bool {
    widgets::element_by_id(views::proof::STEPPED).is_some()
        && (to != Move::Forward || timeline.at() < timeline.last)
}

/// Moves through the run, in a view that shows one.
fn move_along(timeline: Timeline, to: Move) {
    match to {
        _ if state::read(|page| page.concealed) => {}
        Move::Back => timeline.step(-1),
        Move::Forward | Move::Skip => timeline.step(1),
        Move::First => timeline.go(0),
        Move::Last => timeline.go(u64::MAX),
    }
}
