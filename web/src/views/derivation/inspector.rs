//! The selected node's general rule, docked under the tree, and the states near it, in the side column.

use imp_core::protocol::derivation::{Inspect, NodeRef, StateRow, StateTable};
use imp_core::protocol::summary::Among;
use imp_core::protocol::{Position, Role};
use yew::prelude::*;

use crate::state::{self, use_answer};
use crate::views::{inference, numbers};
use crate::widgets;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub position: Position,
    pub inner: u32,
    pub columns: u32,
    /// The node to fold or unfold, and whether it is folded.
    pub fold: Option<(NodeRef, bool)>,
}

#[component]
pub fn Inspector(props: &Props) -> Html {
    let Some(inspected) =
        use_answer(Inspect { position: props.position, inner: props.inner, columns: props.columns }).value
    else {
        // It takes its room at once, or it would come to cover a selection that was just scrolled to.
        return html! { <div class="derivation-rule docked" /> };
    };
    html! {
        <>
            <div class="derivation-rule docked" role="group" aria-label="Selected rule">
                <div class="derivation-why docked">
                    <h2 class="caption">{ "Selected rule" }</h2>
                    <p>{ for inspected.rule.iter().map(|rule| widgets::prose(&rule.why)) }</p>
                    if let Some((node, is_folded)) = props.fold {
                        { widgets::button("small", if is_folded { "Unfold" } else { "Fold premises" }, move || super::toggle_fold(node)) }
                    }
                </div>
                if let Some(rule) = &inspected.rule {
                    { inference::general_rule(rule, props.columns, Some(Among::Inference(props.position, props.inner))) }
                } else {
                    <p class="hint">{ "No rule applies here." }</p>
                }
            </div>
            if !inspected.states.variables.is_empty() {
                <widgets::SidePanel title="States near the selection">{ states(&inspected.states) }</widgets::SidePanel>
            }
        </>
    }
}

fn states(table: &StateTable) -> Html {
    let number = |row: &StateRow| match row.name.pieces.first().map(|piece| piece.role) {
        Some(Role::State(k)) => k,
        _ => 0,
    };
    let row = |(place, row): (usize, &StateRow)| {
        let skips = place > 0 && number(row) > number(&table.rows[place - 1]) + 1;
        let cell = |(column, value): (usize, &String)| {
            let value = numbers::text(value, Among::State(number(row)));
            html! { <td>if row.assigned == Some(column) { <mark title="just assigned">{ value }</mark> } else { { value } }</td> }
        };
        let Position { view, at } = row.position;
        html! {
            <tr class={classes!(row.selected.then_some("named"), skips.then_some("later"))}>
                <th scope="row">
                    <button type="button" title="Go to where this state is made" onclick={move |_| state::set_position(view, at)}>
                        { widgets::line(&row.name) }
                    </button>
                </th>
                { for row.values.iter().enumerate().map(cell) }
            </tr>
        }
    };
    html! {
        <>
            <div class="derivation-states">
                <table>
                    <thead><tr><td></td>{ for table.variables.iter().map(|name| html! { <th scope="col">{ name }</th> }) }</tr></thead>
                    <tbody>{ for table.rows.iter().enumerate().map(row) }</tbody>
                </table>
            </div>
            if table.omitted > 0 {
                <p class="hint">{ format!("{} not shown.", imp_core::protocol::counted(table.omitted.into(), "more variable")) }</p>
            }
        </>
    }
}
