//! The ways to a far place in the run, and how the run ends.

use imp_core::Span;
use imp_core::protocol::grouped;
use imp_core::protocol::stack::{Configuration, LoopPlace, StackIteration, StackPlaces, StackVisit};
use imp_core::protocol::summary::Outcome;
use yew::prelude::*;

use crate::state::{self, ask};
use crate::widgets::{self, count_field};

pub fn step(configuration: &Configuration) -> Html {
    let (total, diverges) = (configuration.total, configuration.end.outcome == Outcome::Diverges);
    let go_to_step = Callback::from(move |at: u64| {
        if diverges && at > total {
            state::follow_past(at);
        }
        super::go(at);
    });
    html! { <label class="stack-go">{ "Go to step" }{ count_field(None, "", go_to_step) }</label> }
}

/// A field for each loop under way.
pub fn loops(configuration: &Configuration) -> Html {
    html! { <div class="stack-loops">{ for configuration.loops.iter().map(iteration) }</div> }
}

fn iteration(place: &LoopPlace) -> Html {
    let level = place.level;
    let go = Callback::from(move |iteration| {
        let position = state::read(|page| page.document.position);
        ask(StackIteration { position, level, iteration }, super::go);
    });
    html! {
        <label class="stack-go" key={level} title={place.header.text()}>
            { widgets::line(&place.header) }{ " iteration" }
            { count_field(Some(place.iteration).filter(|&now| now <= place.iterations), "exit", go) }
            { format!("of {}{}", grouped(place.iterations), if place.ends { "" } else { "+" }) }
        </label>
    }
}

/// Runs on to an instruction, and selects `span`.
pub fn visit(place: u32, span: Span) {
    ask(StackVisit { after: state::read(|page| page.document.position), place }, move |at| {
        match at {
            Some(at) => super::go(at),
            None => {
                state::notify("That code was not found in the run: it never runs, or only far from here.")
            }
        }
        state::select(Some(span));
    });
}

/// Runs on to where the code of an expression starts.
pub fn visit_source(span: Span) {
    ask(StackPlaces(span), move |places| places.into_iter().for_each(|(first, _)| visit(first, span)));
}

pub fn end(configuration: &Configuration) -> Html {
    let (total, end) = (configuration.total, &configuration.end);
    let refuel = move || {
        state::edit_input(|input| {
            input.fuel = Some(input.fuel.unwrap_or(0).max(total).max(100).saturating_mul(10));
        });
    };
    html! {
        <footer class={classes!((end.outcome != Outcome::Terminated).then_some("stack-partial"))}>
            <p><b>{ &end.verdict }{ ". " }</b>{ widgets::prose(&end.reason) }</p>
            if end.outcome == Outcome::Diverges {
                { widgets::button("small", "Show more steps", move || state::follow_beyond(total)) }
            } else if end.outcome == Outcome::OutOfFuel && !state::read(|page| page.worker.stopped) {
                { widgets::button("small", "Take more steps", refuel) }
            }
        </footer>
    }
}
