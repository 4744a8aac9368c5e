//! Differences: of the two programs, and of each rewrite.

use imp_core::protocol::compare::{DiffLine, Rewrites, Rewriting};
use imp_core::protocol::grouped;
use yew::prelude::*;

use crate::{state, widgets};

pub fn difference(lines: &[DiffLine]) -> Html {
    let line = |line: &DiffLine| match line {
        DiffLine::Both(text) => html! { <div>{ text }</div> },
        DiffLine::First(text) => html! { <del>{ text }</del> },
        DiffLine::Second(text) => html! { <ins>{ text }</ins> },
        DiffLine::Gap(text) => html! { <div class="hint">{ text }</div> },
    };
    html! { <div class="compare-lines">{ for lines.iter().map(line) }</div> }
}

/// `is_live` if their spans fit the text in the first editor.
pub fn rewrites(title: &'static str, rewrites: &Rewrites, is_live: bool) -> Html {
    let item = |rewrite: &Rewriting| {
        let span = Some(rewrite.span).filter(|_| is_live);
        html! {
            <li onpointerenter={move |_| state::hover(span)} onpointerleave={|_| state::hover(None)}>
                <b>{ &rewrite.name }</b>
                <div class="compare-lines">
                    <del>{ widgets::line(&rewrite.before) }</del>
                    <ins>{ widgets::line(&rewrite.after) }</ins>
                </div>
            </li>
        }
    };
    let more = rewrites.count - rewrites.shown.len() as u64;
    html! {
        <section class="card compare-rewrites" aria-label={title}>
            <header><h2 class="caption">{ title }</h2><span class="hint">{ grouped(rewrites.count) }</span></header>
            if rewrites.count == 0 {
                <p class="hint">{ "This pass finds nothing to rewrite in the program." }</p>
            } else {
                <ol>{ for rewrites.shown.iter().map(item) }</ol>
            }
            if more > 0 { <p class="hint">{ format!("and {} more", grouped(more)) }</p> }
        </section>
    }
}
