//! The machine at the position: its stack, its state, and what it has just done.

use imp_core::protocol::grouped;
use imp_core::protocol::stack::{Configuration, DrawnStack};
use imp_core::protocol::summary::{Among, Outcome, Value};
use yew::prelude::*;

use crate::views::numbers;
use crate::widgets;

pub fn card(configuration: &Configuration) -> Html {
    let among = Among::Machine(configuration.at);
    let is_halted = configuration.at == configuration.total
        && matches!(configuration.end.outcome, Outcome::Stuck | Outcome::TooLarge);
    html! {
        <section class="card flush stack-machine" aria-label="Machine">
            <div class="stack-parts">
                <div>
                    <h2 class="caption">{ "Stack" }</h2>
                    { drawn_stack(&configuration.stack, Some(among)) }
                </div>
                <div>
                    <h2 class="caption">{ "State" }</h2>
                    <div class="stack-state" role="group" aria-label="State" tabindex="0">
                        { for configuration.values.iter().map(|own| value(own, among)) }
                        if configuration.values.is_empty() { <p class="hint">{ "No variables" }</p> }
                        if configuration.more_values > 0 {
                            <p class="hint">{ format!("and {} more", grouped(configuration.more_values.into())) }</p>
                        }
                    </div>
                </div>
            </div>
            <p class={classes!("stack-happened", (configuration.skipped || is_halted).then_some("stack-skipped"))} aria-live="polite">
                { widgets::prose(&configuration.happened) }
                if is_halted { { " " }{ widgets::prose(&configuration.end.reason) } }
            </p>
        </section>
    }
}

/// A stack as a pile of numbers, with its top at the top.
pub fn drawn_stack(stack: &DrawnStack, among: Option<Among>) -> Html {
    let cell = |(depth, number): (usize, &String)| {
        let is_new = depth == 0 && stack.pushed;
        let remark = match (depth, stack.to_pop) {
            (0, 2) => "right operand",
            (1, 2) => "left operand",
            _ if is_new => "pushed",
            (0, _) => "top",
            _ => "",
        };
        html! {
            <li class={classes!(is_new.then_some("stack-pushed"))} data-remark={remark} title={number.clone()}>
                <span>{ among.map_or_else(|| number.into(), |among| numbers::text(number, among)) }</span>
            </li>
        }
    };
    html! {
        <div class="stack-pile">
            <ol aria-label="Stack, top first">{ for stack.numbers.iter().enumerate().map(cell) }</ol>
            if stack.below > 0 {
                <p class="hint">{ format!("{} more", grouped(stack.below)) }</p>
            } else if stack.numbers.is_empty() {
                <p class="hint">{ "empty" }</p>
            }
        </div>
    }
}

fn value(value: &Value, among: Among) -> Html {
    html! {
        <div class={classes!(value.changed.then_some("stack-changed"))}>
            <span class="t-state">{ &value.name }</span>{ " = " }{ numbers::text(&value.number, among) }
        </div>
    }
}
