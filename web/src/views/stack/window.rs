//! The rows in sight of a list of any length, which follow one row until the user scrolls away.

use std::cell::Cell;

use imp_core::protocol::View;
use yew::prelude::*;

use crate::state;
use crate::widgets::{Scroller, use_size};

/// Rows kept in sight beyond the one that is followed.
const MARGIN: u64 = 2;

pub struct Window {
    pub top: u64,
    pub rows: u32,
    last_top: u64,
    row_pixels: u32,
    is_led: bool,
    onscroll: Callback<u64>,
    sight: NodeRef,
    probe: NodeRef,
}

/// `headings` rows of the height are not the list's.
#[hook]
pub fn use_window(length: u64, followed: u64, headings: u32) -> Window {
    let (sight, probe) = (use_node_ref(), use_node_ref());
    let row_pixels = use_size(&probe).map_or(26, |(_, height)| height.max(1));
    let height = use_size(&sight).map_or(0, |(_, height)| height);
    let rows = (height / row_pixels).saturating_sub(headings).max(1);
    let last_top = length.saturating_sub(rows.into());

    // The top row, and whether it was put there by following.
    let place = use_memo((), |()| Cell::new((0, true)));
    use_memo((followed, rows, length), |_| {
        // Until it has been measured, nothing is in sight to follow.
        let top = if rows == 1 { 0 } else { top_to_show(followed, place.get().0, rows.into()) };
        place.set((top.min(last_top), true));
    });
    let (top, is_led) = place.get();
    let redraw = use_force_update();
    let onscroll = Callback::from(move |top| {
        place.set((top, false));
        redraw.force_update();
    });
    Window { top, rows, last_top, row_pixels, is_led, onscroll, sight, probe }
}

/// A row in sight moves the list as little as it can, and one out of sight is brought to the middle.
fn top_to_show(row: u64, top: u64, rows: u64) -> u64 {
    if !(top..top + rows).contains(&row) {
        return row.saturating_sub(rows / 2);
    }
    let margin = MARGIN.min((rows - 1) / 2);
    top.max((row + margin + 1).saturating_sub(rows)).min(row.saturating_sub(margin))
}

impl Window {
    pub fn draw(self, label: &'static str, onkeydown: Callback<KeyboardEvent>, rows: Html) -> Html {
        let Self { top, last_top, row_pixels, is_led, onscroll, sight, probe, .. } = self;
        html! {
            <div class="stack-sight" ref={sight}>
                <div class="stack-probe" ref={probe} />
                <Scroller {label} {top} {last_top} {row_pixels} {is_led} {onscroll} {onkeydown}>{ rows }</Scroller>
            </div>
        }
    }
}

/// Moves through the run by ← and →, and in a list of its rows also by the keys that would scroll.
pub fn keys(at: u64, total: u64, page: Option<u32>) -> Callback<KeyboardEvent> {
    Callback::from(move |event: KeyboardEvent| {
        // Keys may come faster than answers.
        let position = state::read(|page| page.document.position);
        let at = if position.view == View::Stack { position.at.min(total) } else { at };
        let to = match (event.key().as_str(), page.map(u64::from)) {
            _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return,
            ("ArrowRight", _) | ("ArrowDown", Some(_)) => at + 1,
            ("ArrowLeft", _) | ("ArrowUp", Some(_)) => at.saturating_sub(1),
            ("PageDown", Some(page)) => at + page,
            ("PageUp", Some(page)) => at.saturating_sub(page),
            ("Home", Some(_)) => 0,
            ("End", Some(_)) => total,
            _ => return,
        };
        event.prevent_default();
        super::go(to.min(total));
    })
}
