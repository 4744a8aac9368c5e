//! Tables of the stack and the remaining code: of the whole run, and of one expression.

use imp_core::protocol::grouped;
use imp_core::protocol::stack::{StackExpression, StackTrace, TraceRow};
use imp_core::protocol::summary::Outcome;
use yew::prelude::*;

use super::listing::Props;
use super::navigation;
use super::window::{keys, use_window};
use crate::state::{self, use_answer, use_page, use_position};
use crate::widgets;

#[component]
pub fn Trace(Props { configuration }: &Props) -> Html {
    let window = use_window(configuration.total + 1, configuration.at, 1);
    let answer = use_answer(StackTrace { from: window.top, count: window.rows + 1 });
    let rows = answer.value.as_ref();
    let current = rows.and_then(|rows| rows.iter().map(|row| row.at).find(|&at| at == configuration.at));
    let rows = widgets::use_memo_html(rows, (current, answer.current), || {
        rows.map(|rows| table(rows, Of::Run, current, answer.current)).unwrap_or_default()
    });
    let onkeydown = keys(configuration.at, configuration.total, Some(window.rows));
    let ends = configuration.end.outcome == Outcome::Terminated;
    html! {
        <section class="card flush stack-trace" aria-label="Trace">
            <header>
                <h2 class="caption">{ if ends { "Trace" } else { "Partial trace" } }</h2>
                { navigation::step(configuration) }
            </header>
            { window.draw("Steps of the machine", onkeydown, rows) }
            { navigation::loops(configuration) }
            { navigation::end(configuration) }
        </section>
    }
}

#[component]
pub fn Expression() -> Html {
    let question =
        StackExpression { position: use_position(), selection: use_page(|page| page.selection.selected) };
    let answer = use_answer(question);
    let Some(Some(run)) = answer.value.as_deref() else { return Html::default() };
    let values: Vec<_> =
        run.values.iter().map(|value| format!("{} = {}", value.name, value.number)).collect();
    html! {
        <section class={classes!("card", "flush", "stack-expression", run.selected.map(|_| "stack-selected"))} aria-label="Expression">
            <header>
                <h2 class="caption">{ if run.selected.is_some() { "Selected expression" } else { "Expression at work" } }</h2>
                if let Some(span) = run.selected.filter(|_| answer.current) {
                    { widgets::button("small", "Run to it", move || navigation::visit_source(span)) }
                }
            </header>
            <div class="stack-alone" role="group" aria-label="Its trace" tabindex="0">
                <p>
                    { widgets::line(&run.expression) }
                    if !values.is_empty() { <span class="hint">{ " where " }</span><code>{ values.join(", ") }</code> }
                </p>
                { table(&run.rows, Of::Expression, run.current, answer.current) }
            </div>
            <footer><p>{ widgets::prose(&run.ending) }</p></footer>
        </section>
    }
}

/// Only the rows of the whole run are positions to go to.
#[derive(Clone, Copy, PartialEq)]
enum Of {
    Run,
    Expression,
}

/// `is_live` if the rows' spans fit the editor's text.
fn table(rows: &[TraceRow], of: Of, current: Option<u64>, is_live: bool) -> Html {
    let row = |(key, row): (usize, &TraceRow)| {
        let (at, span) = (row.at, row.span.filter(|_| is_live));
        html! {
            <tr {key} aria-current={(current == Some(at)).then_some("step")} class={classes!(row.skipped.then_some("stack-skipped"))}
                onclick={(of == Of::Run).then(|| Callback::from(move |_| super::go(at)))}
                onpointerenter={move |_| state::hover(span)} onpointerleave={|_| state::hover(None)}>
                if of == Of::Run {
                    <td class="stack-place">{ grouped(at) }</td>
                    <td>
                        { &row.instruction }
                        if at == 0 { <small>{ "start" }</small> }
                        if row.skipped { <small>{ " skipped" }</small> }
                    </td>
                }
                <td class="stack-numbers">
                    { &row.stack }
                    if let Some(stored) = &row.stored { { " " }<span class="stack-changed">{ stored }</span> }
                </td>
                <td class="stack-remaining" title={row.remaining.clone()}>{ &row.remaining }</td>
            </tr>
        }
    };
    let headings = ["Step", "Instruction", "Stack", "Remaining code"];
    let headings = &headings[if of == Of::Run { 0 } else { 2 }..];
    html! {
        <table>
            <thead><tr>{ for headings.iter().map(|&heading| html! { <th scope="col">{ heading }</th> }) }</tr></thead>
            <tbody>{ for rows.iter().enumerate().map(row) }</tbody>
        </table>
    }
}
