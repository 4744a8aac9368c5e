//! The derivation, written a step at a time.

use std::collections::VecDeque;
use std::rc::Rc;

use imp_core::protocol::View;
use imp_core::protocol::present::{Board, BoardStep, Written};
use imp_core::protocol::summary::Value;
use yew::prelude::*;

use super::keys::Move;
use crate::state::{self, use_answer_if, use_position, use_setting};
use crate::views::inference::{self, SheetView};
use crate::widgets;

const BOARD_STEP: &str = "present.beat";
/// Moves that may wait for their turn.
const WAITING: usize = 64;

/// What is on a board of this width, and the way to move it.
#[hook]
pub fn use_board(columns: Option<u32>) -> (Option<Rc<Written>>, Callback<Move>) {
    let (position, (step, _)) = (use_position(), use_setting::<BoardStep>(BOARD_STEP));
    let question = columns.map(|columns| Board { position, step, columns });
    let answer = use_answer_if(question.clone());
    // Only an answer knows the next step, and keys may come faster than answers.
    let waiting = use_mut_ref(VecDeque::new);
    let redraw = use_force_update();
    let (queue, again, written) =
        (waiting.clone(), redraw.clone(), answer.value.clone().filter(|_| answer.fresh));
    use_effect(move || {
        let is_latest = |asked: Board| {
            asked.position == state::read(|page| page.document.position)
                && asked.step == state::setting::<BoardStep>(BOARD_STEP)
        };
        let Some(written) = written.filter(|_| question.is_some_and(is_latest)) else { return };
        let Some(to) = queue.borrow_mut().pop_front() else { return };
        let step = match (to, written.follow) {
            (Move::Forward, Some(follow)) => {
                queue.borrow_mut().push_front(to);
                return state::edit_input(|input| input.follow = follow);
            }
            (Move::Back, _) => &written.back,
            (Move::Forward, _) => &written.forward,
            (Move::Skip, _) => &written.skip,
            (Move::First, _) => &BoardStep::new(),
            (Move::Last, _) => &written.last,
        };
        state::set_setting(BOARD_STEP, step);
        state::set_position(View::Derivation, step.first().copied().unwrap_or(0));
        again.force_update();
    });
    let wait = Callback::from(move |to| {
        if waiting.borrow().len() < WAITING {
            waiting.borrow_mut().push_back(to);
            redraw.force_update();
        }
    });
    (answer.value, wait)
}

pub fn sheet(written: &Written) -> Html {
    let onselect = |node: imp_core::protocol::derivation::NodeRef| {
        state::set_setting(BOARD_STEP, &vec![node.index]);
        state::set_position(View::Derivation, node.index);
    };
    html! {
        if !written.sheet.rows.is_empty() {
            <SheetView sheet={Rc::new(written.sheet.clone())} label="Derivation" selected={written.current} current=false {onselect} />
        }
    }
}

/// What the names in the part at work stand for. They stay in sight while the board scrolls.
pub fn names(written: &Written) -> Html {
    let part = inference::find(&written.sheet, written.current).map(|(part, _)| part);
    let definitions = part.map(|part| inference::definitions(&written.sheet, part)).unwrap_or_default();
    html! {
        if !definitions.is_empty() {
            <div class="present-names" role="region" aria-label="Abbreviations" tabindex="0">
                { for definitions.iter().map(|definition| widgets::line(&definition.line)) }
            </div>
        }
    }
}

/// The state that the board has reached.
pub fn state(written: &Written) -> Html {
    let value = |value: &Value| {
        let text = format!("{} = {}", value.name, value.number);
        html! { <li title={text.clone()}>if value.changed { <mark title="just assigned">{ text }</mark> } else { { text } }</li> }
    };
    html! {
        if !written.values.is_empty() {
            <div class="present-state" role="group" aria-label="State">
                { widgets::line(&written.state) }
                <ul>{ for written.values.iter().map(value) }</ul>
            </div>
        }
    }
}
