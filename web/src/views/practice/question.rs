//! The open question, with the mark for the last move and the ways to get help.

use std::rc::Rc;

use imp_core::protocol::practice::{Blank, FILL, HINT, Mark, OPEN, Offer, Practised, Shown, TRY, Wanted};
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{NAMES_ONLY, STACKS};
use crate::state;
use crate::views::inference::figure;
use crate::widgets::{self, button, prose};

/// The ids of the prompt, and of the field or the rules that answer it.
const PROMPT: &str = "practice-prompt";
const ANSWER: &str = "practice-answer";

#[derive(PartialEq, Properties)]
pub struct Props {
    pub practised: Rc<Practised>,
    /// Whether `practised` is about `attempt`. Until it is, a second click would answer the wrong question.
    pub fresh: bool,
    pub attempt: Vec<String>,
    pub set_attempt: Callback<Vec<String>>,
    pub names_only: bool,
}

#[component]
pub fn Question(props: &Props) -> Html {
    // Set by a move, so that opening the view or editing the program never takes the focus.
    let has_moved = use_mut_ref(|| false);
    let cleared = use_mut_ref(Vec::new);
    let ready =
        if let Practised::Ready(work, marks) = &*props.practised { Some((work, marks)) } else { None };
    let asked = ready.map(|(work, marks)| {
        let draft = if let Wanted::Text(blank) = &work.wanted { blank.draft.clone() } else { String::new() };
        (marks.advances, draft, matches!(work.shown, Shown::Stacks { .. }))
    });
    let is_stack = asked.as_ref().is_some_and(|asked| asked.2);
    use_effect_with(asked, |asked| {
        if let (Some(field), Some((_, draft, _))) = (field(), asked) {
            field.set_value(draft);
        }
    });
    let moved = has_moved.clone();
    use_effect_with(props.practised.clone(), move |_| {
        if moved.take() {
            widgets::focus(widgets::element_by_id(ANSWER));
            // A stack changes at its left end, so typing it afresh is quicker than editing it.
            field().filter(|_| is_stack).inspect(|field| field.select());
        }
    });
    let Some((work, marks)) = ready else { return Html::default() };

    let (fresh, set_attempt) = (props.fresh, props.set_attempt.clone());
    let set = Callback::from(move |attempt| {
        if fresh {
            has_moved.replace(true);
            set_attempt.emit(attempt);
        }
    });
    let so_far = [&marks.opening[..], &props.attempt].concat();
    let play = set.reform(move |entry: String| [&so_far[..], &[entry]].concat());
    let undone = match marks.undo {
        Some(keep) => Some(props.attempt.iter().take(keep as usize).cloned().collect()),
        None => Some(cleared.borrow().clone()).filter(|old| props.attempt.is_empty() && !old.is_empty()),
    };
    let attempt = props.attempt.clone();
    let restart = (!attempt.is_empty()).then(|| {
        set.reform(move |_| {
            cleared.replace(attempt.clone());
            Vec::new()
        })
    });
    let is_open = work.wanted != Wanted::Nothing;
    let help = |word: &'static str, is_offered: bool| is_offered.then(|| play.reform(move |_| word.into()));
    html! {
        <section class={classes!("practice-question", (!is_open).then_some("finished"))} aria-label="Question">
            <div role="status" aria-label="Mark">
                { marks.feedback.as_ref().map_or_else(|| welcome(is_stack), feedback) }
                { for marks.hints.iter().map(|hint| html! { <p class="practice-mark hinted"><b>{ "Hint. " }</b>{ prose(hint) }</p> }) }
            </div>
            <div id={PROMPT}>
                <h2>{ prose(&work.prompt) }</h2>
                <p>{ prose(&work.given) }</p>
            </div>
            { match &work.wanted {
                Wanted::Rule(offers) => rules(offers, props.names_only, &play),
                Wanted::Text(wanted) => blank(wanted, props.names_only, &play),
                Wanted::Nothing => next_exercise(),
            } }
            <div class="practice-actions">
                { action(if marks.hints.is_empty() { "Hint" } else { "Next hint" }, help(HINT, marks.has_hint)) }
                { action("Fill in this part", help(FILL, is_open)) }
                { action("Undo", undone.map(|attempt: Vec<String>| set.reform(move |_| attempt.clone()))) }
                { action("Start over", restart) }
                <span class="hint">{ &marks.tally }</span>
            </div>
        </section>
    }
}

fn next_exercise() -> Html {
    let open = || {
        let now = state::read(|page| page.document.clone());
        let Some(mut next) = state::examples::next_exercise(&now.input.source) else { return };
        next.present = now.present;
        next.settings
            .extend(now.settings.into_iter().filter(|(name, _)| [STACKS, NAMES_ONLY].contains(&&**name)));
        state::visit(next);
    };
    html! {
        <div id={ANSWER} class="actions" tabindex="-1">
            { button("primary", "Next exercise", open) }
            <span class="hint">{ "Or change the program or the start state." }</span>
        </div>
    }
}

fn field() -> Option<HtmlInputElement> {
    widgets::element_by_id(ANSWER)?.dyn_into().ok()
}

fn action(label: &'static str, onclick: Option<Callback<MouseEvent>>) -> Html {
    html! { <button type="button" class="small" disabled={onclick.is_none()} {onclick}>{ label }</button> }
}

fn welcome(is_stack: bool) -> Html {
    let words = match is_stack {
        true => "Run the code by hand, an instruction at a time.",
        false => "Build the tree from its root. Pick the rule whose conclusion fits the marked goal.",
    };
    html! { <p class="practice-mark">{ words }</p> }
}

fn feedback((mark, words): &(Mark, String)) -> Html {
    let (class, verdict) = match mark {
        Mark::Right => ("right", "Right. "),
        Mark::Wrong => ("wrong", "Not quite. "),
        Mark::Unreadable => ("hinted", "That cannot be read. "),
        Mark::Noted => ("noted", ""),
    };
    html! { <p class={classes!("practice-mark", class)}><b>{ verdict }</b>{ prose(words) }</p> }
}

fn rules(offers: &[Offer], names_only: bool, play: &Callback<String>) -> Html {
    let rule = |offer: &Offer| {
        let entry = format!("{TRY}{}", offer.key);
        let onclick = play.reform(move |_| entry.clone());
        html! {
            if names_only {
                <button type="button" {onclick}>{ &offer.name }</button>
            } else {
                // Apart from its button, which lies behind it, a screen reader reads the rule too.
                <div style={format!("--columns:{}", offer.figure.width)}>
                    <button type="button" aria-label={offer.name.clone()} {onclick} />
                    { figure(&offer.figure) }
                </div>
            }
        }
    };
    html! {
        <div key="rules" id={ANSWER} class={classes!("practice-rules", names_only.then_some("names"))} role="group"
            aria-labelledby={PROMPT} tabindex="-1">
            { for offers.iter().map(rule) }
        </div>
    }
}

fn blank(blank: &Blank, names_only: bool, play: &Callback<String>) -> Html {
    let answer = play.reform(|text: String| format!("{TRY}{text}"));
    let choice = |text: &String| {
        let (answer, own) = (answer.clone(), text.clone());
        button("mono", text.clone(), move || answer.emit(own.clone()))
    };
    let (submit, play) = (answer.clone(), play.clone());
    let check = Callback::from(move |()| {
        field()
            .filter(HtmlInputElement::report_validity)
            .into_iter()
            .for_each(|field| submit.emit(field.value()));
    });
    html! {
        <div key="blank" class="practice-blank">
            <div class="practice-actions">
                <input id={ANSWER} type="text" aria-label={blank.label.clone()} aria-describedby={PROMPT} placeholder={blank.label.clone()}
                    required=true spellcheck="false" autocomplete="off" autocapitalize="off" onkeydown={widgets::on_enter(check.clone())} />
                { button("primary", "Check", move || check.emit(())) }
                if blank.may_stay_open { { button("", "Leave it open", move || play.emit(OPEN.into())) } }
                { for blank.choices.iter().map(choice) }
            </div>
            <p class="hint">{ prose(&blank.help) }</p>
            if let Some(rule) = blank.rule.as_ref().filter(|_| !names_only) {
                <div class="practice-rule" style={format!("--columns:{}", rule.width)}>{ figure(rule) }</div>
            }
        </div>
    }
}
