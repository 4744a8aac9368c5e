//! The Compare view: a second program, how it differs, and whether it does the same.

mod changes;
mod puzzles;
mod verdict;

use imp_core::link::Document;
use imp_core::protocol::View;
use imp_core::protocol::compare::{CompareChanges, CompareTexts, Second};
use imp_core::protocol::summary::Check;
use imp_core::{Field, Severity};
use yew::prelude::*;

pub use self::puzzles::puzzles;
use self::verdict::{Costs, VerdictCard};
use crate::state::{self, ask, use_answer, use_answer_if, use_setting};
use crate::views::problem::problem;
use crate::widgets::{self, CodeEditor, Menu};

/// Where the second program comes from. Until the user says, it is typed, except that an equation about
/// `optimize_0plus` shows that pass.
const PASS: &str = "compare.pass";
const OTHER: &str = "compare.other";
pub const HIDDEN: &str = "compare.hidden";
const SHOWN_PROBLEMS: usize = 5;

#[component]
pub fn CompareView() -> Html {
    let (pass, _) = use_setting::<String>(PASS);
    let (typed, set_typed) = use_setting::<String>(OTHER);
    let (hidden, set_hidden) = use_setting::<bool>(HIDDEN);
    let checked = use_answer(Check).value;
    let suited = checked.and_then(|checked| checked.program.as_ref().map(|traits| traits.view));
    let second = match pass.as_str() {
        "" if typed.is_empty() && suited == Some(View::Compare) => Second::ZeroPlus,
        "0plus" => Second::ZeroPlus,
        "simplify" => Second::Simplify,
        "fold" => Second::FoldConstants,
        _ => Second::Typed(typed.clone()),
    };
    let is_typed = matches!(second, Second::Typed(_));
    let is_blank = is_typed && typed.trim().is_empty();
    let answer = use_answer_if((!is_blank).then(|| CompareChanges(second.clone())));
    let changes = answer.value.as_deref();
    let diagnostics = changes.map_or(&[][..], |changes| &changes.diagnostics);
    let comparable =
        changes.filter(|_| diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error));

    let choice = |(name, label, is_chosen): (&'static str, &'static str, bool)| {
        let onclick = move |_| state::set_setting(PASS, &name.to_owned());
        html! { <button type="button" class="small" aria-pressed={is_chosen.to_string()} {onclick}>{ widgets::prose(label) }</button> }
    };
    let choices = [
        ("typed", "Typed", is_typed),
        ("0plus", "After `0plus`", second == Second::ZeroPlus),
        ("fold", "After `fold_constants`", second == Second::FoldConstants),
        ("simplify", "After `simplify`", second == Second::Simplify),
    ];
    let underlined = diagnostics.iter().filter(|diagnostic| diagnostic.field == Field::Other).cloned();
    let underlined = (answer.fresh || is_blank).then(|| underlined.collect::<Vec<_>>());
    let problems =
        diagnostics.iter().take(SHOWN_PROBLEMS).map(|found| problem(found, &typed, set_typed.clone()));
    let copied = second.clone();
    html! {
        <div class="compare">
            <div class="compare-bar">
                <h2 class="caption">{ "Second program" }</h2>
                <div class="compare-choices" role="group" aria-label="Where the second program comes from">
                    { for choices.map(choice) }
                </div>
                <span class="spacer" />
                { widgets::toggle("Hide the verdict", hidden, set_hidden.clone()) }
                <Menu label="Puzzles" class="right">{ puzzles() }</Menu>
            </div>
            if is_typed {
                <div class="card compare-editor">
                    <CodeEditor label="Second program" text={typed.clone()} onchange={&set_typed} diagnostics={underlined} />
                </div>
            }
            if is_blank {
                <div class="actions">
                    <p class="hint">{ "Type a second program, to learn whether it does the same as the first." }</p>
                    { widgets::button("small", "Start from a copy", || edit_copy(Second::ZeroPlus, 0)) }
                </div>
            }
            if !diagnostics.is_empty() { <div class="card problems">{ for problems }</div> }
            if let Some(changes) = comparable {
                if hidden {
                    <section class="card compare-verdict" aria-label="Verdict">
                        <h2>{ "Are these equivalent?" }</h2>
                        <div class="actions">{ widgets::button("primary", "Show the verdict", move || set_hidden.emit(false)) }</div>
                    </section>
                } else {
                    <VerdictCard second={second.clone()} />
                }
                <div class="compare-columns">
                    <section class="card" aria-label="Difference">
                        <header>
                            <h2 class="caption">{ "Difference" }</h2>
                            <span class="hint">{ "− first, + second" }</span>
                            if !is_typed { { widgets::button("small", "Edit a copy", move || edit_copy(copied.clone(), 1)) } }
                        </header>
                        { changes::difference(&changes.lines) }
                    </section>
                    if !hidden { <Costs {second} /> }
                </div>
                if !is_typed { { changes::rewrites("Rewrites", &changes.rewrites, answer.current) } }
            }
        </div>
    }
}

/// Makes one of the two programs the typed one.
fn edit_copy(second: Second, side: usize) {
    ask(CompareTexts(second), move |texts| {
        state::set_setting(OTHER, &texts[side]);
        state::set_setting(PASS, &"typed".to_owned());
    });
}

fn put(document: &mut Document, setting: &str, text: &str) {
    document.settings.insert(setting.into(), serde_json::to_string(text).unwrap_or_default());
}
