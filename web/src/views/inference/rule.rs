//! A general rule, as the book states it.

use imp_core::protocol::derivation::{Above, Figure, GeneralRule, Judgment};
use imp_core::protocol::summary::Among;
use imp_core::protocol::{Line, Piece, Role};
use yew::prelude::*;

use super::figure::{figure, spoken};
use crate::views::numbers;
use crate::widgets;

/// How much wider than its place a rule may be and still be read, when it is set smaller.
const MOST_SHRINKING: f32 = 1.2;

/// One inference. Where it is much wider than `columns`, its judgments wrap.
pub fn rule(stated: &Figure, columns: u32) -> Html {
    match &stated.judgments[..] {
        [conclusion @ Judgment { above: Above::Bar { rule: name, .. }, .. }, premises @ ..]
            if stated.width > columns as f32 * MOST_SHRINKING =>
        {
            html! {
                <div class="inference-wrapped" role="img" aria-label={spoken(stated, 0)}>
                    { for premises.iter().map(|premise| wrapped(premise, columns)) }
                    <div class="inference-wrapped-bar">{ name.clone() }</div>
                    { wrapped(conclusion, columns) }
                </div>
            }
        }
        _ => figure(stated),
    }
}

/// A step that does not fit breaks at its arrow.
fn wrapped(judgment: &Judgment, columns: u32) -> Html {
    let pieces = &judgment.line.pieces;
    let arrow =
        pieces.iter().position(|piece| piece.role == Role::Arrow).filter(|_| judgment.width > columns as f32);
    let (before, after) = pieces.split_at(arrow.unwrap_or(0));
    let half = |pieces: &[Piece]| widgets::line(&Line { pieces: pieces.to_vec() });
    html! { <>{ half(before) }{ half(after) }</> }
}

/// `among` is where a shortened number in its bindings can be had whole.
pub fn general_rule(general: &GeneralRule, columns: u32, among: Option<Among>) -> Html {
    let binding = |(name, line): &(String, Line)| {
        let drawn = match (&line.pieces[..], among) {
            ([piece], Some(among)) if piece.role == Role::Code => {
                html! { <span class="line">{ numbers::text(&piece.text, among) }</span> }
            }
            _ => widgets::line(line),
        };
        html! { <li><span class="line t-meta">{ name }</span>{ " is " }{ drawn }</li> }
    };
    html! {
        <>
            { rule(&general.figure, columns) }
            <ul class="inference-bindings" aria-label="What each metavariable stands for">{ for general.bindings.iter().map(binding) }</ul>
            if general.ours { <p class="hint">{ "† The book leaves this rule out; its name is ours." }</p> }
        </>
    }
}
