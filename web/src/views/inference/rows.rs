//! The rows of a sheet: a card for each part, and a strip for each gap.
//!
//! They are keyed by place, so that a jump rewrites their text and makes few new elements.

use imp_core::protocol::Role;
use imp_core::protocol::derivation::{Gap, GoToIteration, INDENT, Part};
use yew::prelude::*;

use super::figure::{COLUMN, ROW, Scene, item, note_letter, part_name, remarks, shrunk, size};
use crate::widgets;

fn indented(indent: u32) -> String {
    format!("margin-left:{}em", indent as f32 * INDENT * COLUMN)
}

pub fn card(scene: &Scene, row: usize, part: &Part) -> Html {
    let figure = &part.figure;
    // The state that the part starts in, so that a loop can be followed down the cards.
    let start = figure.judgments.first().and_then(|root| {
        root.line.pieces.iter().find_map(|piece| {
            if let Role::State(k) = piece.role { Some((piece, scene.state(k)?)) } else { None }
        })
    });
    let current = figure.judgments.iter().any(|judgment| scene.is_selected(judgment));
    html! {
        <div key={format!("card {row}")} class={classes!("inference-card", current.then_some("current"))} style={indented(part.indent)}
            role="group" aria-label={format!("D{}, {}", part.name, part.title)}>
            <div class="inference-head" aria-hidden="true">
                { part_name(&part.name) }
                <span class="inference-title" title={part.title.clone()}>{ &part.title }</span>
                if let Some((name, values)) = start {
                    <span class="line inference-start" title={values.to_owned()}><span class="t-state">{ &name.text }<sub>{ &name.sub }</sub></span>{ " = " }{ values }</span>
                }
            </div>
            <div class="inference-still" style={format!("contain-intrinsic-height:{}em", figure.rows as f32 * ROW)}>
                <div class="inference-figure" style={format!("{};{}", size(figure), shrunk(figure))}>
                    { for (0..figure.judgments.len()).map(|at| item(scene, row, figure, at)) }
                </div>
            </div>
            { footnotes(part) }
        </div>
    }
}

/// A part's remarks, and the names that it is the first to use.
pub fn footnotes(part: &Part) -> Html {
    let remark = |(at, remark): (usize, &String)| {
        html! { <p class="inference-remark" aria-hidden="true" data-note={note_letter(Some(at))}>{ remark }</p> }
    };
    let definitions = part.definitions.iter().enumerate().map(|(at, definition)| {
        html! {
            <div class="inference-definition" role="treeitem" aria-selected="false" aria-level="1">
                <span class="inference-where">{ if at == 0 { "where " } else { "and " } }</span>{ widgets::line(&definition.line) }
            </div>
        }
    });
    html! {
        <>
            { for remarks(&part.figure).into_iter().enumerate().map(remark) }
            if !part.definitions.is_empty() { <div class="inference-definitions">{ for definitions }</div> }
        </>
    }
}

pub fn strip(row: usize, gap: &Gap, show: impl Fn() + 'static, go: Option<&Callback<GoToIteration>>) -> Html {
    let field = gap.iterations.zip(go).map(|((test, iterations), go)| {
        let go = go.reform(move |number: u64| GoToIteration { test, number: number.min(iterations).max(1) });
        html! { <label>{ "Go to iteration" }{ widgets::count_field(None, "", go) }</label> }
    });
    html! {
        <div key={format!("gap {row}")} class="inference-gap" style={indented(gap.indent)} role="treeitem" aria-selected="false"
            aria-level="1">
            <span class="inference-gap-text">
                <span class="visually-hidden">{ "Folded: " }</span>{ for gap.name.as_deref().map(part_name) }{ if gap.is_several { " … " } else { " " } }<span class="inference-title">{ &gap.title }</span>
            </span>
            { widgets::button("small", if gap.is_several { "Show next" } else { "Show" }, show) }
            { field }
        </div>
    }
}
