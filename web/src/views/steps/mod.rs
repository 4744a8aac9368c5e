//! The Steps view: the trace of configurations above, and the step from the current one below.

mod detail;
mod threads;
mod trace;

use std::rc::Rc;

use imp_core::protocol::steps::{NeighbourStep, StepWindow, Viewpoint};
use imp_core::protocol::{Position, View};
use yew::prelude::*;

use self::detail::Detail;
use crate::state::{self, use_answer_if, use_page, use_position, use_setting, use_stepper};
use crate::views;
use crate::widgets::{self, Scroller, Toolbar, use_columns, use_size};

const HIDE_EXPRESSIONS: &str = "steps.hide_expressions";
const OPEN_EVAL: &str = "steps.eval";

#[component]
pub fn StepsView() -> Html {
    let (sight, probe, legend) = (use_node_ref(), use_node_ref(), use_node_ref());
    let columns = use_columns(&probe);
    let row_pixels = use_size(&probe).map_or(1, |(_, height)| height.max(1));
    // One row is the heading.
    let rows = use_size(&sight).map(|(_, height)| (height / row_pixels).max(2) - 1);

    let (hide_expressions, set_hide) = use_setting(HIDE_EXPRESSIONS);
    let (open_eval, set_open_eval) = use_setting(OPEN_EVAL);
    let viewpoint = Viewpoint { position: use_position(), columns: columns.unwrap_or(0), hide_expressions };

    // The window follows the position, except while the user has scrolled away from this one.
    let scrolled = use_state_eq(|| None::<(Position, u64)>);
    let shown_top = use_mut_ref(|| 0);
    let followed_from = *use_memo(viewpoint, |_| *shown_top.borrow());
    let away = scrolled.filter(|(position, _)| *position == viewpoint.position).map(|(_, top)| top);
    let forget = scrolled.setter();
    use_effect_with(viewpoint.position, move |_| forget.set(None));
    let top = away.unwrap_or(followed_from);
    let window = columns.and(rows).map(|rows| StepWindow { viewpoint, top, rows, follow: away.is_none() });
    let answer = use_answer_if(window);
    let shown = answer.value.as_deref().and_then(|value| value.as_ref().ok());
    let refused = answer.value.as_deref().and_then(|value| value.as_ref().err());
    let top = shown.and_then(|shown| shown.rows.first()).map_or(0, |row| row.at);
    shown_top.replace(top);

    let stepper: Rc<Callback<i8>> = use_memo((), |()| Callback::from(|rows: i8| move_by(rows.into())));
    let merges = hide_expressions && shown.is_some_and(|shown| shown.can_hide_expressions);
    use_stepper(merges.then(|| (*stepper).clone()));
    let lit = use_page(|page| page.selection.span()).filter(|_| answer.current);
    let table = widgets::use_memo_html(answer.value.as_ref(), (lit, answer.current), || {
        shown.map(|shown| trace::table(shown, lit, answer.current)).unwrap_or_default()
    });

    // The legend never shrinks for one input and width, so that the rows above it stay where they are.
    let revision = use_page(|page| page.revision);
    let legend_pixels = use_size(&legend).map_or(0, |(_, height)| height);
    let tallest = use_mut_ref(|| 0);
    use_memo((revision, columns, answer.current), |_| tallest.replace(0));
    use_memo(legend_pixels, |&pixels| tallest.replace_with(|&mut most| pixels.max(most)));

    let onscroll = move |top| scrolled.set(Some((viewpoint.position, top)));
    let page = rows.unwrap_or(1) as i32;
    // No list here changes its length, or Yew would give a measured element another's place.
    html! {
        <div class={classes!("steps", refused.map(|_| "steps-refused"))}>
            <Toolbar>
                if shown.is_some_and(|shown| shown.can_hide_expressions) {
                    { widgets::toggle("Hide steps inside expressions", hide_expressions, set_hide) }
                } else if shown.is_some_and(|shown| shown.is_cse505) {
                    { widgets::toggle("Derive eval", open_eval, set_open_eval) }
                }
            </Toolbar>
            { refused.map(|refused| views::refusal("No small steps here", refused)).unwrap_or_default() }
            <threads::Threads />
            <div class="card flush steps-trace">
                <div class="steps-sight" ref={sight}>
                    <div class="steps-probe" ref={probe} />
                    if let Some(shown) = shown {
                        <Scroller label="Trace" {top} last_top={shown.last_top} {row_pixels} {onscroll}
                            is_led={away.is_none()} onkeydown={move |event| press(&event, page)}>
                            { table }
                        </Scroller>
                    }
                </div>
                <div class="steps-names" style={format!("min-height:{}px", tallest.borrow())}>
                    <div ref={legend}>{ for shown.map(|shown| trace::legend(shown, answer.current)) }</div>
                </div>
                { shown.map(trace::end).unwrap_or_default() }
            </div>
            <Detail viewpoint={shown.map(|_| viewpoint)} {open_eval} />
        </div>
    }
}

fn press(event: &KeyboardEvent, page: i32) {
    match event.key().as_str() {
        _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return,
        "ArrowDown" | "ArrowRight" => move_by(1),
        "ArrowUp" | "ArrowLeft" => move_by(-1),
        "PageDown" => move_by(page),
        "PageUp" => move_by(-page),
        "Home" => state::set_position(View::Steps, 0),
        "End" => move_from(Position { view: View::Steps, at: u64::MAX }, 0),
        _ => return,
    }
    event.prevent_default();
}

fn move_by(rows: i32) {
    move_from(state::read(|page| page.document.position), rows);
}

fn move_from(position: Position, rows: i32) {
    let asked_at = state::read(|page| page.document.position);
    let viewpoint = Viewpoint { position, columns: 0, hide_expressions: state::setting(HIDE_EXPRESSIONS) };
    state::ask(NeighbourStep { viewpoint, rows }, move |at| {
        // Keys may come faster than answers. Then this move starts where the one before it ended.
        if position == asked_at && state::read(|page| page.document.position) != asked_at {
            move_by(rows);
        } else {
            state::set_position(View::Steps, at);
        }
    });
}
