//! The verdict with its evidence, and what each program's run costs.

use imp_core::link::Document;
use imp_core::protocol::compare::*;
use yew::prelude::*;

use super::{OTHER, changes};
use crate::state::{self, ask, use_answer};
use crate::widgets;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub second: Second,
}

#[component]
pub fn VerdictCard(Props { second }: &Props) -> Html {
    let answer = use_answer(CompareVerdict(second.clone()));
    let judged = answer.value.as_deref();
    let (class, sign) = match judged.map(|judged| judged.verdict) {
        Some(Verdict::Equivalent) => ("compare-equivalent", "="),
        Some(Verdict::Different) => ("compare-different", "≠"),
        _ => ("compare-open", "?"),
    };
    // A pass lists its own rewrites.
    let proof = judged.filter(|_| matches!(second, Second::Typed(_))).into_iter().flat_map(|judged| {
        let sides = [("Rewrites of the first", answer.current), ("Rewrites of the second", false)];
        let used = sides.into_iter().zip(&judged.rewrites).filter(|(_, rewrites)| rewrites.count > 0);
        used.map(|((title, is_live), rewrites)| changes::rewrites(title, rewrites, is_live))
    });
    html! {
        <>
            <section class={classes!("card", "compare-verdict", class)} aria-label="Verdict"
                aria-busy={(!answer.fresh).to_string()}>
                <div aria-live="polite">
                    <h2 data-sign={sign}>{ judged.map_or("Comparing…", |judged| &judged.headline) }</h2>
                    { for judged.iter().flat_map(|judged| &judged.reasons).map(|reason| html! { <p>{ widgets::prose(reason) }</p> }) }
                </div>
                if let Some(found) = judged.and_then(|judged| judged.counterexample.as_ref()) {
                    { counterexample(found, second) }
                }
            </section>
            { for proof }
        </>
    }
}

fn counterexample(found: &Counterexample, second: &Second) -> Html {
    let row = |variable: &Contrast| {
        let [first, second] = variable.ends.each_ref().map(|end| end.as_deref().unwrap_or("–"));
        row(&variable.name, &[&variable.start, first, second], variable.differs)
    };
    let open = |(side, label)| {
        let (second, state) = (second.clone(), found.state.clone());
        widgets::button("", label, move || derive(second.clone(), state.clone(), side))
    };
    html! {
        <>
            if !found.variables.is_empty() {
                { table(&["Variable", "At the start", "After the first", "After the second"], found.variables.iter().map(row).collect()) }
            }
            <div class="actions">{ for [(0, "Derivation of the first"), (1, "Derivation of the second")].map(open) }</div>
        </>
    }
}

/// Opens one program's derivation from `start`. The other becomes the second program, so both stay at hand.
fn derive(second: Second, start: String, side: usize) {
    ask(CompareTexts(second), move |texts| {
        let mut document = Document::default();
        state::read(|page| {
            let Document { input, present, embed, .. } = &page.document;
            (document.input, document.present, document.embed) = (input.clone(), *present, *embed);
        });
        let input = &mut document.input;
        input.notation = input.notation.filter(|_| input.source == texts[0]);
        (input.source, input.state, input.entry) = (texts[side].clone(), start, String::new());
        super::put(&mut document, OTHER, &texts[1 - side]);
        state::visit(document);
        if side == 1 {
            state::notify("This is the second program. Compare now holds the first.");
        }
    });
}

#[component]
pub fn Costs(Props { second }: &Props) -> Html {
    let answer = use_answer(CompareCosts(second.clone()));
    let rows = answer.value.as_deref().map(|[first, second]| {
        Html::from_iter([
            row("Rule applications", &[&first.rules, &second.rules], false),
            row("Instructions run", &[&first.instructions, &second.instructions], false),
            row("Instructions in the code", &[&first.code, &second.code], false),
        ])
    });
    let [first, second] =
        if let Second::Typed(_) = second { ["First", "Second"] } else { ["Before", "After"] };
    html! {
        <section class="card compare-costs" aria-label="Cost" aria-busy={(!answer.fresh).to_string()}>
            { table(&["From the start state", first, second], rows.unwrap_or_default()) }
        </section>
    }
}

fn table(headings: &[&'static str], rows: Html) -> Html {
    html! {
        <table>
            <thead><tr>{ for headings.iter().map(|&heading| html! { <th scope="col">{ heading }</th> }) }</tr></thead>
            <tbody>{ rows }</tbody>
        </table>
    }
}

fn row(heading: &str, cells: &[&str], differs: bool) -> Html {
    html! {
        <tr class={classes!(differs.then_some("compare-differs"))}>
            <th scope="row">{ heading }</th>
            { for cells.iter().map(|&cell| html! { <td>{ cell }</td> }) }
        </tr>
    }
}
