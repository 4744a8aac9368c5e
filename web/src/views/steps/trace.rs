//! The rows of the trace, and under them its names and its end.

use imp_core::Span;
use imp_core::protocol::derivation::Definition;
use imp_core::protocol::steps::{StepRow, StepRows};
use imp_core::protocol::summary::{Among, Outcome};
use imp_core::protocol::{Line, Piece, View, grouped};
use yew::prelude::*;

use crate::state::{self, follow_beyond};
use crate::views::numbers;
use crate::widgets;

/// `lit` is the source that the user points at. Spans mean nothing unless the rows are `current`.
pub fn table(shown: &StepRows, lit: Option<Span>, current: bool) -> Html {
    let heading = |class: &'static str, text: &str| html! { <th scope="col" {class}>{ text }</th> };
    html! {
        <table>
            <thead><tr>
                { heading("steps-count", "step") }
                { heading("steps-command", &shown.subject) }
                { for shown.variables.iter().map(|name| heading("steps-value", name)) }
                if shown.omitted > 0 { { heading("steps-more", &format!("+{}", grouped(shown.omitted.into()))) } }
                { heading("steps-rule", "next step by") }
            </tr></thead>
            <tbody>{ for shown.rows.iter().enumerate().map(|(key, row)| draw(shown, key, row, lit, current)) }</tbody>
        </table>
    }
}

fn draw(shown: &StepRows, key: usize, row: &StepRow, lit: Option<Span>, current: bool) -> Html {
    let (at, span) = (row.at, row.span.filter(|_| current));
    let value = |(column, number): (usize, &String)| {
        let number = numbers::text(number, Among::Step(at));
        let text = if row.changed == Some(column) {
            html! { <mark class="steps-changed" title="just assigned">{ number }</mark> }
        } else {
            number
        };
        html! { <td class="steps-value">{ text }</td> }
    };
    let ending = match shown.end.outcome {
        Outcome::Terminated => "finished",
        Outcome::Diverges => "and so on for ever",
        Outcome::Stuck => "stuck",
        Outcome::OutOfFuel => "out of fuel",
        Outcome::TooLarge => "too large",
    };
    html! {
        <tr {key} class={classes!((lit.is_some() && lit == span).then_some("steps-lit"))}
            aria-current={row.current.then_some("step")} onclick={move |_| state::set_position(View::Steps, at)}
            onmouseenter={move |_| state::hover(span)} onmouseleave={|_| state::hover(None)}>
            <th scope="row" class="steps-count">{ grouped(at) }</th>
            <td class="steps-command">{ command(&row.command) }</td>
            { for row.values.iter().enumerate().map(value) }
            if shown.omitted > 0 { <td class="steps-more">{ "…" }</td> }
            <td class={classes!("steps-rule", row.rule.is_none().then_some("steps-last"))}>
                if row.hidden > 0 { <small>{ format!("{} hidden, ", grouped(row.hidden)) }</small> }
                { row.rule.as_deref().unwrap_or(ending) }
            </td>
        </tr>
    }
}

/// In three parts, so that what comes after the redex gives way first, then what comes before it.
fn command(line: &Line) -> Html {
    let start = line.pieces.iter().position(|piece| piece.marked).unwrap_or(0);
    let end = line.pieces.iter().rposition(|piece| piece.marked).map_or(0, |last| last + 1);
    let part = |pieces: &[Piece]| widgets::line(&Line { pieces: pieces.to_vec() });
    html! {
        <div title={line.text()}>
            if start > 0 { <span class="steps-before"><bdi dir="ltr">{ part(&line.pieces[..start]) }</bdi></span> }
            <span class="steps-redex">{ part(&line.pieces[start..end]) }</span>
            if end < line.pieces.len() { <span class="steps-after">{ part(&line.pieces[end..]) }</span> }
        </div>
    }
}

pub fn legend(shown: &StepRows, current: bool) -> Html {
    let define = |definition: &Definition| {
        let span = Some(definition.span).filter(|_| current);
        html! {
            <div title={definition.line.text()} onmouseenter={move |_| state::hover(span)} onmouseleave={|_| state::hover(None)}>
                { widgets::line(&definition.line) }
            </div>
        }
    };
    shown.definitions.iter().map(define).collect()
}

pub fn end(shown: &StepRows) -> Html {
    let (steps, end) = (shown.steps, &shown.end);
    let refuel = move || {
        let more = |fuel: u64| fuel.max(100).saturating_mul(10);
        state::edit_input(|input| input.fuel = Some(more(input.fuel.unwrap_or(0).max(steps))));
    };
    let is_stopped = state::read(|page| page.worker.stopped);
    html! {
        <div class={classes!("steps-end", (end.outcome != Outcome::Terminated).then_some("steps-partial"))}>
            <p>
                <b>{ &end.verdict }{ "." }</b>
                if end.outcome != Outcome::Terminated { { " " }{ widgets::prose(&end.reason) } }
            </p>
            if end.outcome == Outcome::Diverges {
                { widgets::button("small", "Show more steps", move || follow_beyond(steps)) }
            } else if end.outcome == Outcome::OutOfFuel && !is_stopped {
                { widgets::button("small", "Take more steps", refuel) }
            }
        </div>
    }
}
