//! The Practice view: the work so far above, and the open question below.

mod question;
mod work;

use imp_core::Input;
use imp_core::protocol::practice::{Mark, Marks, Practise, Practised, Shown, Wanted};
use imp_core::protocol::summary::{Check, SubjectKind};
use yew::prelude::*;

use self::question::Question;
use crate::state::{self, use_answer, use_answer_if, use_conceal, use_setting};
use crate::views::inference::use_sheet_columns;
use crate::widgets::{self, button, prose};

/// Which exercise is open, and the attempt at each.
const STACKS: &str = "practice.stacks";
const ATTEMPTS: [&str; 2] = ["practice.attempt", "practice.stack_attempt"];
const NAMES_ONLY: &str = "practice.names_only";
/// The least width and height, in pixels, that have room for the rules in full.
const RULES_ROOM: (u32, u32) = (480, 460);

#[component]
pub fn PracticeView() -> Html {
    let page = use_node_ref();
    let columns = use_sheet_columns(&page);
    let checked = use_answer(Check).value;
    let is_code = checked.iter().flat_map(|it| &it.program).any(|it| it.subject == SubjectKind::Code);
    let stacks = use_setting::<bool>(STACKS).0 || is_code;
    let (names_only, set_names_only) = use_setting::<bool>(NAMES_ONLY);
    let room = use_node_ref();
    let is_small =
        widgets::use_size(&room).is_some_and(|(width, height)| width < RULES_ROOM.0 || height < RULES_ROOM.1);
    let (attempt, set_attempt) = use_setting::<Vec<String>>(ATTEMPTS[usize::from(stacks)]);
    let question = |columns| Practise { stacks, attempt: attempt.clone(), columns };
    let answer = use_answer_if(columns.filter(|_| checked.is_some()).map(question));

    let (is_over, span) = match answer.value.as_deref().filter(|_| answer.current) {
        Some(Practised::Ready(work, _)) => (work.wanted == Wanted::Nothing, work.span),
        Some(Practised::Unfit(..)) => (true, None),
        _ => (false, None),
    };
    let is_wrong = matches!(
        answer.value.as_deref(),
        Some(Practised::Ready(_, Marks { feedback: Some((Mark::Wrong, _)), .. }))
    );
    use_conceal(!is_over);
    use_effect_with(span, |&span| {
        state::select(span);
        || state::select(None)
    });

    let content = answer.value.as_ref().map(|practised| match &**practised {
        Practised::Unfit(reason, advice) => notice("No exercise here", reason, html! { <p>{ advice }</p> }),
        Practised::Stale(input) => stale((**input).clone(), set_attempt),
        Practised::Ready(work, marks) => html! {
            <>
                <work::Work practised={practised.clone()} current={answer.current} />
                <Question practised={practised.clone()} fresh={answer.fresh} {attempt} {set_attempt}
                    names_only={names_only || is_small} />
                if let Shown::Derivation { states, .. } = &work.shown { { work::states(states) } }
                { mistakes(marks) }
            </>
        },
    });
    let choice = |label: &'static str, own: bool| {
        let onchange = move |_| state::set_setting(STACKS, &own);
        html! {
            <label class="toggle">
                <input type="radio" name="exercise" checked={stacks == own} disabled={is_code && !own} {onchange} />{ label }
            </label>
        }
    };
    html! {
        <div class={classes!("practice", is_small.then_some("low"), is_wrong.then_some("wrong"))} ref={room}>
            <div class="inference-page practice-probe" ref={page} />
            <widgets::Toolbar>
                <div class="actions" role="radiogroup" aria-label="Exercise">
                    { choice("Build the tree", false) }{ choice("Predict stacks", true) }
                </div>
                if !stacks && !is_small { { widgets::toggle("Rule names only", names_only, set_names_only) } }
            </widgets::Toolbar>
            // Always one child, or Yew would give the measured element another's place.
            { content.unwrap_or_default() }
        </div>
    }
}

fn notice(title: &'static str, text: &str, rest: Html) -> Html {
    html! { <div class="card practice-notice"><h2>{ title }</h2><p>{ prose(text) }</p>{ rest }</div> }
}

/// An edit never costs an attempt, until the student says so.
fn stale(begun_on: Input, set_attempt: Callback<Vec<String>>) -> Html {
    let go_back = move || state::edit_input(|input| *input = begun_on.clone());
    let actions = html! {
        <div class="practice-actions">
            { button("primary", "Start on this one", move || set_attempt.emit(Vec::new())) }
            { button("", "Go back to my attempt", go_back) }
        </div>
    };
    notice("The exercise has changed", "Your attempt was begun on another program or start state.", actions)
}

fn mistakes(marks: &Marks) -> Html {
    let item = |(tried, why): &(String, String)| html! { <li><code>{ tried }</code><p class="hint">{ prose(why) }</p></li> };
    html! {
        if !marks.mistakes.is_empty() {
            <widgets::SidePanel title="Mistakes on the way">
                <ol class="practice-mistakes">{ for marks.mistakes.iter().map(item) }</ol>
            </widgets::SidePanel>
        }
    }
}
