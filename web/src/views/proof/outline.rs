//! A decorated program with each condition at its line, and its assertions along the run.

use std::rc::Rc;

use imp_core::protocol::View;
use imp_core::protocol::proof::{AssertionsAt, Judged, OutlineRow, Stepped, Tested, Verdict};
use web_sys::Element;
use yew::prelude::*;

use super::evidence::{evidence, truth};
use super::{STEPPED, name, tone};
use crate::state::{self, use_answer_if, use_page, use_position};
use crate::widgets::{self, prose};

const HOLDS: [&str; 2] = ["fails here", "holds here"];

#[derive(PartialEq, Properties)]
pub struct Props {
    pub claim: String,
    pub rows: Vec<OutlineRow>,
    pub current: bool,
}

#[hook]
fn use_stepped(is_wanted: bool) -> Option<Rc<Option<Stepped>>> {
    let question = AssertionsAt(use_position());
    let answer = use_answer_if(is_wanted.then_some(question));
    answer.value.filter(|_| answer.current)
}

#[component]
pub fn Outline(props: &Props) -> Html {
    let (position, answer) = (use_position(), use_stepped(true));
    let stepped =
        answer.as_deref().and_then(Option::as_ref).filter(|it| it.key == props.claim && props.current);
    // Until the user steps, the run would only distract from the conditions.
    let begun = stepped.filter(|it| it.has_begun && (position.at > 0 || !it.is_outside));
    let at_work = begun.and_then(|it| it.at_work);
    let list = use_node_ref();
    let shown = list.clone();
    let here = begun.and_then(|it| it.assertions.iter().rfind(|it| it.is_here)).map(|it| it.row);
    use_effect_with((at_work, here, position.at > 0), move |&(at_work, here, has_moved)| {
        for row in [at_work, here].into_iter().flatten().filter(|_| has_moved) {
            let selector = format!("li:nth-child({}) > .proof-row", row + 1);
            widgets::reveal(shown.cast::<Element>().and_then(|list| list.query_selector(&selector).ok()?));
        }
    });

    let row = |(at, row): (usize, &OutlineRow)| {
        let tested = begun.and_then(|it| it.assertions.iter().find(|it| it.row == at));
        let span = row.span.filter(|_| props.current);
        let class = classes!(
            "proof-row",
            row.is_assertion.then_some("assertion"),
            row.is_hole.then_some("hole"),
            (at_work == Some(at)).then_some("at-work"),
        );
        html! {
            <li>
                <div {class} onpointerenter={move |_| state::hover(span)} onpointerleave={|_| state::hover(None)}>
                    <span class="proof-marks">{ for row.conditions.iter().map(mark) }</span>
                    <code style={format!("--indent:{}", row.indent)}>{ widgets::unbroken(&row.text) }</code>
                    { for tested.map(chip) }
                </div>
                { for row.conditions.iter().filter(|it| it.verdict != Verdict::Proved && !it.has_hole).map(failure) }
            </li>
        }
    };
    html! {
        <>
            <ol class="proof-outline" ref={list}>{ for props.rows.iter().enumerate().map(row) }</ol>
            if let Some(stepped) = stepped {
                <div id={STEPPED} class={classes!("hint", "proof-values", begun.map(|_| "docked"))}>
                    if begun.is_some() {
                        <p>{ "At this point of the run: " }<code>{ &stepped.values }</code></p>
                    } else if !stepped.has_begun {
                        <p>{ "Step forward to watch the assertions along the run from " }<code>{ &stepped.values }</code></p>
                    }
                    { outside(stepped) }
                </div>
                if begun.is_some() && props.rows.iter().any(|row| !row.conditions.is_empty()) {
                    <p class="hint">{ "The sign before a line says whether it follows. An assertion has to hold only when the run is at it." }</p>
                }
            }
        </>
    }
}

fn outside(stepped: &Stepped) -> Html {
    let restart = stepped.better_start.clone().map(|start| {
        widgets::button("link", "Start from one that does", move || {
            state::edit_input(|input| input.state.clone_from(&start));
            state::set_position(View::Derivation, 0);
        })
    });
    html! {
        if stepped.is_outside {
            <p class="proof-outside">{ "The start state does not meet the precondition, so nothing is promised of this run. " }{ restart }</p>
        }
    }
}

fn mark(condition: &Judged) -> Html {
    let verdict = if condition.has_hole { "a hole" } else { name(condition.verdict) };
    let label = format!("Condition, {verdict}: {}", condition.text);
    let class = classes!("signed", tone(condition.verdict), condition.has_hole.then_some("is-hole"));
    html! { <span {class} role="img" aria-label={label.clone()} title={label} /> }
}

fn chip(tested: &Tested) -> Html {
    if tested.is_here {
        truth(tested.holds, HOLDS)
    } else {
        html! { <span class="proof-elsewhere">{ tested.holds.map(|holds| format!("{holds} now")) }</span> }
    }
}

fn failure(condition: &Judged) -> Html {
    let has_sides = condition.evidence.as_ref().is_some_and(|it| !it.sides.is_empty());
    html! {
        <div class={classes!("proof-failure", tone(condition.verdict))} role="group" aria-label="Condition that is not proved">
            <p><strong>{ prose(&condition.why) }</strong></p>
            if !has_sides { <code>{ &condition.text }</code> }
            { for condition.evidence.iter().map(|found| evidence(found, false)) }
        </div>
    }
}

/// For the side column of the other views: the assertions that the run is at.
#[component]
pub fn AssertionsHere() -> Html {
    let is_wanted =
        use_page(|page| !page.concealed && matches!(page.document.view, View::Derivation | View::Steps));
    let answer = use_stepped(is_wanted);
    let Some(Some(stepped)) = answer.as_deref() else { return Html::default() };
    let mut here = stepped.assertions.iter().filter(|it| it.is_here).peekable();
    html! {
        <section class="panel proof-here" aria-label="Assertions here">
            <h2 class="caption">{ "Assertions here" }</h2>
            if here.peek().is_none() { <p class="hint">{ "There is none at this point of the run." }</p> }
            { for here.map(|it| html! { <p><code>{ &it.text }</code>{ truth(it.holds, HOLDS) }</p> }) }
            <p class="hint"><code>{ &stepped.values }</code></p>
            <div class="hint">{ outside(stepped) }</div>
        </section>
    }
}
