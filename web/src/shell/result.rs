//! The outcome of the run, or the errors; and a long run's progress.

use imp_core::protocol::summary::{
    Among, Check, Outcome, SubjectKind, Summarized, Summary, Traits, WholeText,
};
use imp_core::protocol::{Progress, grouped};
use imp_core::{Diagnostic, Severity};
use yew::prelude::*;

use crate::state::{self, use_answer, use_answer_if, use_page, use_setting};
use crate::views::numbers;
use crate::views::problem::input_problem;
use crate::views::proof::Tally;
use crate::widgets::{self, button, prose};

/// The setting that also shows what `ceval_fun_no_while` gives.
const NO_WHILE: &str = "result.no_while";
const MOST_PROBLEMS: usize = 8;

#[component]
pub fn ResultPanel() -> Html {
    let (concealed, stopped, running, failed) = use_page(|page| {
        (page.concealed, page.worker.stopped, page.worker.progress.is_some(), page.worker.failure.is_some())
    });
    let blank = use_page(|page| page.document.input.source.trim().is_empty());
    let (no_while, set_no_while) = use_setting::<bool>(NO_WHILE);
    let asked_for_more = use_state(|| false);
    let has_more = *asked_for_more || no_while;
    let checked = use_answer(Check);
    let summary = use_answer_if((!concealed).then_some(Summary { no_while }));

    let traits = checked.value.as_ref().and_then(|checked| checked.program.as_ref());
    let mut problems: Vec<&Diagnostic> = checked.value.iter().flat_map(|it| &it.diagnostics).collect();
    let error =
        problems.iter().position(|found| found.severity == Severity::Error).map(|at| problems.remove(at));
    let awaited = !summary.current && (running || failed);
    let summary = summary.value.filter(|_| error.is_none() && !awaited);
    let status = match (error, &summary) {
        _ if blank => html! { <p class="hint">{ "There is no program yet." }</p> },
        (Some(error), _) => input_problem(error, checked.current),
        (_, Some(summary)) => outcome(summary),
        _ if concealed => html! { <p class="hint">{ "Hidden while you work it out." }</p> },
        _ if failed => html! { <p class="hint">{ "No result." }</p> },
        _ => html! { <p class="hint">{ "Running…" }</p> },
    };
    let hide_no_while = set_no_while.clone();
    let turn_more = move |_| {
        asked_for_more.set(!has_more);
        hide_no_while.emit(false);
    };
    let command = traits.filter(|traits| traits.subject == SubjectKind::Command);
    html! {
        <div class="panel result">
            <div class="actions">
                <h2 class="caption">{ "Result" }</h2>
                { summary.as_deref().map(copying) }
                if summary.is_some() && command.is_some() {
                    <button type="button" class="link" title="The chapter's functions on programs without loops"
                        aria-expanded={has_more.to_string()} onclick={turn_more}>{ if has_more { "Less" } else { "More" } }</button>
                }
            </div>
            <div role="status" aria-label="Result">{ status }</div>
            <Tally />
            <Running />
            if let Some(summary) = &summary {
                { actions(summary, stopped) }
                if let Some(traits) = command.filter(|_| has_more) { { loops(summary, traits, no_while, set_no_while) } }
            }
            { for problems.iter().take(MOST_PROBLEMS).map(|found| input_problem(found, checked.current)) }
            if problems.len() > MOST_PROBLEMS {
                <p class="hint">{ format!("{} more are marked in the text.", problems.len() - MOST_PROBLEMS) }</p>
            }
        </div>
    }
}

fn outcome(summary: &Summarized) -> Html {
    let claim = summary.claim.as_ref().map(|claim| {
        let class = claim.holds.map(|holds| if holds { "holds" } else { "fails" });
        html! { <p class={classes!("claim", class)}>{ prose(&claim.message) }</p> }
    });
    let fails_in_general =
        summary.claim.as_ref().is_some_and(|claim| claim.is_general && claim.holds == Some(false));
    let ended = summary.outcome == Outcome::Terminated;
    let verdict =
        html! { <p class={if ended { "hint" } else { "unfinished" }}>{ prose(&summary.verdict) }</p> };
    let value = value(&summary.result, |binding| numbers::text(binding, Among::Result));
    html! {
        <>
            { claim }
            if fails_in_general { <p class="hint">{ "From the start state above:" }</p> }
            if ended { { value }{ verdict } } else { { verdict }<div class="so-far">{ value }</div> }
            { for summary.notes.iter().map(|note| html! { <p class="hint">{ prose(note) }</p> }) }
        </>
    }
}

/// A line breaks between bindings or before a nested update, and elsewhere only if it must.
fn value(text: &str, draw: fn(&str) -> Html) -> Html {
    let is_break = |&at: &usize| text[..at].ends_with([';', ',']) || text[at + 1..].starts_with("(update");
    let ends = text.match_indices(' ').map(|(at, _)| at).filter(is_break);
    let mut start = 0;
    let binding = |end: usize| {
        let binding = &text[std::mem::replace(&mut start, end + 1)..end];
        html! { <><span>{ draw(binding) }</span>{ if end < text.len() { " " } else { "" } }</> }
    };
    let bindings: Html = ends.chain([text.len()]).map(binding).collect();
    html! { <p class="value">{ bindings }</p> }
}

fn copying(summary: &Summarized) -> Html {
    let copy = |label: &'static str, name: &'static str, what: WholeText| {
        let onclick = move |_| state::ask(what.clone(), |text| widgets::copy(&text));
        html! { <button type="button" class="link" aria-label={name} title={name} {onclick}>{ label }</button> }
    };
    html! {
        <>
            { copy("Copy", "Copy the result", WholeText::Result) }
            if summary.has_chain {
                { copy("Copy for Coq", "Copy for Coq, with the whole chain of updates", WholeText::Chain) }
            }
        </>
    }
}

/// What can be done about a run that did not end.
fn actions(summary: &Summarized, stopped: bool) -> Html {
    let &Summarized { outcome, count, fuel, blame, .. } = summary;
    let refuel = move || state::edit_input(|input| input.fuel = Some(fuel.max(100).saturating_mul(10)));
    let go_on = match outcome {
        Outcome::Terminated => return Html::default(),
        Outcome::OutOfFuel if stopped => button("small primary", "Run again", state::run_again),
        Outcome::OutOfFuel => button("small primary", "Continue with more fuel", refuel),
        Outcome::Diverges => button("small", "Follow it further", move || state::follow_beyond(count)),
        Outcome::Stuck | Outcome::TooLarge => Html::default(),
    };
    html! {
        <div class="actions">
            { go_on }
            if blame.is_some() { { button("link", "Show where", move || state::select(blame)) } }
        </div>
    }
}

/// `no_whiles`, and on request the book's evaluator that skips loops.
fn loops(summary: &Summarized, traits: &Traits, no_while: bool, set_no_while: Callback<bool>) -> Html {
    html! {
        <>
            <div class="loops">
                <p><code>{ format!("no_whiles = {}", traits.no_whiles) }</code>{ " tests for no loop" }</p>
                <p>{ widgets::toggle("ceval_fun_no_while", no_while, set_no_while) }{ " runs without loops" }</p>
            </div>
            if let Some((result, comparison)) = &summary.no_while {
                { value(result, |binding| binding.into()) }
                <p class="hint">{ prose(comparison) }</p>
            }
        </>
    }
}

/// Apart from the result, so that progress redraws little and is not read aloud.
#[component]
fn Running() -> Html {
    let Some(Progress { done, fuel }) = use_page(|page| page.worker.progress) else { return Html::default() };
    html! {
        <div class="running">
            <progress aria-label="Fuel used" max={fuel.map(|fuel| fuel.to_string())}
                value={fuel.map(|_| done.to_string())} />
            <span class="hint">{ grouped(done) }</span>
            { button("small", "Stop", state::stop) }
        </div>
    }
}
