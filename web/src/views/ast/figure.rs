//! The boxes and lines of the tree.

use imp_core::protocol::ast::{AstNode, AstShown, COLUMN, ROW, Tint};
use yew::prelude::*;

use super::Controls;
use crate::state;

/// Columns by which a line of a term is moved in, in a narrow panel.
const MOST_INDENT: usize = 16;

fn id(node: &AstNode) -> String {
    format!("ast-{}", node.index)
}

fn class(tint: Tint) -> &'static str {
    match tint {
        Tint::Command => "ast-command",
        Tint::Condition => "ast-condition",
        Tint::Number => "ast-number",
    }
}

/// Unless it `is_current`, the tree is of an earlier text, and its spans point nowhere.
pub fn tree(shown: &AstShown, rows: u32, controls: &Controls, is_current: bool) -> Html {
    let active = shown.nodes.iter().find(|node| node.index == shown.cursor.index).map(id);
    let (width, height) = (shown.columns * COLUMN, (rows + 1) * ROW);
    html! {
        <div class="ast-tree" role="tree" aria-label="Syntax tree" aria-activedescendant={active} tabindex="0">
            <div style={format!("--columns:{};--rows:{}", shown.columns, rows + 1)}>
                <svg viewBox={format!("0 0 {width} {height}")} preserveAspectRatio="none" aria-hidden="true">
                    <path d={shown.lines.clone()} />
                </svg>
                <>{ for shown.nodes.iter().map(|node| item(node, shown, controls, is_current)) }</>
            </div>
        </div>
    }
}

fn item(node: &AstNode, shown: &AstShown, controls: &Controls, is_current: bool) -> Html {
    let (span, is_cursor) = (is_current.then_some(node.span), node.index == shown.cursor.index);
    let (controls, clicked) = (controls.clone(), node.clone());
    let onclick = move |event: MouseEvent| {
        let is_sign = event.target_unchecked_into::<web_sys::Element>().class_name() == "ast-sign";
        if is_sign || event.detail() == 2 {
            controls.fold_or_open(&clicked)
        } else {
            controls.go(clicked.index)
        }
    };
    let row = i64::from(node.y) - i64::from(shown.top);
    html! {
        <div key={node.id} role="treeitem" id={id(node)} class={classes!("ast-node", class(node.tint), node.is_lit.then_some("ast-lit"))}
            style={format!("--x:{};--y:{row};--width:{}", node.x, node.width)}
            aria-level={(node.depth + 1).to_string()} aria-posinset={(node.sibling.0 + 1).to_string()}
            aria-setsize={node.sibling.1.to_string()} aria-expanded={node.open.map(|open| open.to_string())}
            aria-selected={is_cursor.to_string()} {onclick}
            onmouseenter={move |_| state::hover(span)} onmouseleave={|_| state::hover(None)}>
            <b>{ &node.constructor }</b>
            if !node.held.is_empty() { { " " }{ &node.held } }
            if !node.note.is_empty() { { " " }<i>{ &node.note }</i> }
            if let Some(open) = node.open {
                <span class="ast-sign" aria-hidden="true" title={if open { "Fold" } else { "Unfold" }} />
            }
        </div>
    }
}

/// A line that wraps goes on below its own start.
pub fn term(term: &str) -> Html {
    let line = |line: &str| {
        let indent = line.len() - line.trim_start().len();
        html! { <div style={format!("--indent:{}", indent.min(MOST_INDENT))}>{ line.trim_start() }</div> }
    };
    html! { <div class="mono ast-term">{ for term.lines().map(line) }</div> }
}

pub fn legend(nodes: &[AstNode]) -> Html {
    let key = |(tint, name): (Tint, &'static str)| html! { <span class={classes!("ast-key", class(tint))}>{ name }</span> };
    let keys = [(Tint::Command, "command"), (Tint::Condition, "condition"), (Tint::Number, "number")];
    html! {
        <p class="hint ast-legend">
            { for keys.into_iter().filter(|(tint, _)| nodes.iter().any(|node| node.tint == *tint)).map(key) }
            if nodes.iter().any(|node| node.constructor.ends_with('†')) { <span>{ "† not in the book" }</span> }
            <span class="ast-keys">{ "Up and Down walk the tree; Left folds and Right unfolds." }</span>
        </p>
    }
}
