//! The code, with its jumps drawn and each instruction tied to its source.

use std::rc::Rc;

use imp_core::Span;
use imp_core::protocol::stack::{
    self, Configuration, Jump, Listed, StackCodeText, StackListing, StackPlaces,
};
use yew::prelude::*;

use super::navigation;
use super::window::{keys, use_window};
use crate::state::{self, ask, use_answer, use_answer_if, use_selection};
use crate::widgets;

/// The drawing's units: a row's height, a lane's width, and the room for the arrowheads.
const ROW: i64 = 26;
const LANE: i64 = 9;
const HEAD: i64 = 6;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub configuration: Rc<Configuration>,
}

#[component]
pub fn Listing(Props { configuration }: &Props) -> Html {
    let selection = use_selection();
    let selected = use_answer_if(selection.selected.map(StackPlaces)).value.and_then(|places| *places);
    let last = configuration.last.unwrap_or(0);
    // Source that is selected elsewhere brings its code into sight.
    let followed =
        selected.filter(|&(first, end)| last < first || last > end).map_or(last, |(first, _)| first);
    // One row more stands for the end, where jumps may land.
    let window = use_window(u64::from(configuration.length) + 1, followed.into(), 0);
    let answer = use_answer(StackListing { from: window.top as u32, count: window.rows + 1 });
    let lit = selection.span().filter(|_| answer.current);
    let listing = answer.value.as_deref();
    let rows = listing.map(|listing| table(listing, configuration, lit, answer.current)).unwrap_or_default();
    html! {
        <section class="card flush stack-code" aria-label="Code">
            <header>
                <h2 class="caption">{ "Code" }</h2>
                <span class="hint" aria-hidden="true"><span class="stack-next">{ "→" }</span>{ " next" }</span>
                if listing.is_some_and(|listing| listing.has_additions) {
                    <span class="hint">{ "† not in the book" }</span>
                }
                { widgets::button("small", "Copy code", || ask(StackCodeText, |text| widgets::copy(&text))) }
            </header>
            { window.draw("Instructions", keys(configuration.at, configuration.total, None), rows) }
        </section>
    }
}

fn table(
    listing: &stack::Listing,
    configuration: &Configuration,
    lit: Option<Span>,
    is_current: bool,
) -> Html {
    let first = listing.rows.first().map_or(listing.length, |row| row.place);
    let shows_end = first + listing.rows.len() as u32 == listing.length;
    let width = if listing.lanes == 0 { 0 } else { i64::from(listing.lanes) * LANE + HEAD };
    let height = (listing.rows.len() as i64 + 1) * ROW;
    let style =
        format!("--rows:{};--gutter:{width};--digits:{}", height / ROW, listing.length.to_string().len());
    let end = Listed {
        place: listing.length,
        text: "end".into(),
        is_addition: false,
        span: Span::default(),
        source: Default::default(),
    };
    let end = shows_end.then(|| row(listing.rows.len(), &end, configuration, None, false));
    let rows =
        listing.rows.iter().enumerate().map(|(key, listed)| row(key, listed, configuration, lit, is_current));
    let draw = |jump: &Jump| {
        arrow(
            jump,
            first,
            width,
            height,
            configuration.last == Some(jump.from) && configuration.next == jump.to,
        )
    };
    html! {
        <div class={classes!("stack-listing", (listing.lanes > 0).then_some("stack-jumps"))} {style}>
            <svg viewBox={format!("0 0 {width} {height}")} aria-hidden="true">{ for listing.jumps.iter().map(draw) }</svg>
            <ol>{ for rows.chain(end) }</ol>
        </div>
    }
}

/// `is_live` if its span fits the text in the editor.
fn row(key: usize, listed: &Listed, configuration: &Configuration, lit: Option<Span>, is_live: bool) -> Html {
    let (place, span) = (listed.place, Some(listed.span).filter(|_| is_live));
    let is_lit = lit.is_some_and(|lit| lit.start <= listed.span.start && listed.span.end <= lit.end);
    let (is_last, is_next) = (configuration.last == Some(place), configuration.next == place);
    let class =
        classes!(is_lit.then_some("stack-lit"), (place == configuration.length).then_some("stack-end"));
    html! {
        <li {key} {class} title={listed.source.text()} aria-current={is_last.then_some("step")} onclick={move |_| span.into_iter().for_each(|span| navigation::visit(place, span))}
            onpointerenter={move |_| state::hover(span)} onpointerleave={|_| state::hover(None)}>
            <span class="stack-place">{ place }</span>
            <span class="stack-next">if is_next { <span role="img" aria-label="next">{ "→" }</span> }</span>
            <span class="stack-instruction">{ &listed.text }if listed.is_addition { <small>{ "†" }</small> }</span>
            { widgets::line(&listed.source) }
        </li>
    }
}

/// Out from the jump, along its lane, and in to its target. Dashed if it is conditional.
fn arrow(jump: &Jump, first: u32, width: i64, height: i64, is_taken: bool) -> Html {
    let y = |place: u32| ((i64::from(place) - i64::from(first)) * ROW + ROW / 2).clamp(-ROW, height + ROW);
    // A row can be both a jump and a target, so the two ends keep apart.
    let (from, to) = (y(jump.from) + 3, y(jump.to) - 2);
    let x = width - HEAD - LANE * i64::from(jump.lane + 1) + 2;
    let class =
        classes!(jump.is_conditional.then_some("stack-conditional"), is_taken.then_some("stack-taken"));
    html! {
        <g {class}>
            <path d={format!("M{width} {from}H{x}V{to}H{}", width - HEAD)} />
            <polygon points={format!("{width},{to} {0},{1} {0},{2}", width - HEAD, to - 4, to + 4)} />
        </g>
    }
}
