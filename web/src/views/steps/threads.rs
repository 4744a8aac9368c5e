//! A program with threads: picking who moves, the final states of all schedules, and their graph.

use imp_core::protocol::View;
use imp_core::protocol::steps::{
    Configuration, Configurations, ConfigurationsAt, FinalStates, Schedule, ThreadsAt,
};
use yew::prelude::*;

use crate::state::{self, use_answer, use_position};
use crate::widgets;

/// In the graph's units, where the font's size is 12.
const ROW: f32 = 34.0;
const HEIGHT: f32 = 22.0;
const CHARACTER: f32 = 7.4;
const GAP: f32 = 34.0;

fn replay(schedule: &Schedule) -> impl Fn() + use<> {
    let Schedule { choices, at } = schedule.clone();
    move || {
        state::edit_input(|input| input.choices.clone_from(&choices));
        state::set_position(View::Steps, at);
    }
}

#[component]
pub fn Threads() -> Html {
    let position = use_position();
    let (threads, reached) = (use_answer(ThreadsAt(position)).value, use_answer(FinalStates).value);
    let graph = use_answer(ConfigurationsAt(position)).value;
    let Some(Some(reached)) = reached.as_deref() else { return Html::default() };
    let movers = threads.iter().flat_map(|threads| threads.iter()).map(|thread| {
        let go = replay(&thread.schedule);
        html! {
            <button type="button" key={thread.number} class={classes!("small", thread.is_next.then_some("is-next"))}
                title={thread.command.text()} onclick={move |_| go()}>
                { format!("Thread {}: ", thread.number) }{ widgets::line(&thread.command) }
            </button>
        }
    });
    let ends = reached.states.iter().map(|(text, is_current, schedule)| {
        let go = replay(schedule);
        html! { <button type="button" class="small" aria-pressed={is_current.to_string()} onclick={move |_| go()}><code>{ text }</code></button> }
    });
    html! {
        <section class="threads" aria-label="Threads">
            <div class="threads-row threads-move" role="group" aria-label="Move a thread">
                <h2>{ "Move" }</h2>
                if threads.as_ref().is_some_and(|threads| threads.is_empty()) {
                    <span class="hint">{ "There is no choice of thread here." }</span>
                }
                { for movers }
            </div>
            <div class="threads-row" role="group" aria-label="Final states">
                <h2>{ "Ends" }</h2>
                <span class="hint">{ &reached.summary }</span>
                { for ends }
            </div>
            if let Some(Some(graph)) = graph.as_deref() {
                { drawn(graph) }
            }
        </section>
    }
}

fn drawn(graph: &Configurations) -> Html {
    let longest = graph.nodes.iter().map(|node| node.label.chars().count()).max().unwrap_or(0);
    let width = (longest as f32 * CHARACTER + 12.0).max(HEIGHT);
    let most = |of: fn(&Configuration) -> f32| graph.nodes.iter().map(of).fold(0.0, f32::max);
    let (across, half) =
        (most(|node| node.column as f32) * (width + GAP) + width + 8.0, most(|node| node.row) * ROW + HEIGHT);
    let centre = |node: &Configuration| {
        (4.0 + width / 2.0 + node.column as f32 * (width + GAP), half + node.row * ROW)
    };
    let step = |&(from, to, thread, is_taken): &(u32, u32, usize, bool)| {
        let [(x1, y1), (x2, y2)] = [from, to].map(|at| centre(&graph.nodes[at as usize]));
        let path = match x1 < x2 {
            true => format!("M{} {y1}L{} {y2}", x1 + width / 2.0, x2 - width / 2.0),
            false => format!(
                "M{x1} {}Q{} {} {x2} {}",
                y1 - HEIGHT / 2.0,
                x1.midpoint(x2),
                y1.min(y2) - HEIGHT * 1.3,
                y2 - HEIGHT / 2.0
            ),
        };
        let dashes = match thread {
            1 => None,
            2 => Some("is-second"),
            _ => Some("is-later"),
        };
        html! { <path d={path} class={classes!(dashes, is_taken.then_some("is-taken"))} /> }
    };
    let node = |node: &Configuration| {
        let ((x, y), go) = (centre(node), replay(&node.schedule));
        let class = classes!(node.is_final.then_some("is-final"), node.is_current.then_some("is-current"));
        html! {
            <g {class} transform={format!("translate({x} {y})")} onclick={move |_| go()}>
                <title>{ &node.text }</title>
                <rect x={(-width / 2.0).to_string()} y={(-HEIGHT / 2.0).to_string()} width={width.to_string()} height={HEIGHT.to_string()} rx="6" />
                <text y="4">{ &node.label }</text>
            </g>
        }
    };
    let legend = match graph.steps.iter().any(|&(_, _, thread, _)| thread > 2) {
        true => ". Thread 1's steps are solid, 2's dashed, and the others' dotted.",
        false => ". Thread 1's steps are solid, and 2's dashed.",
    };
    html! {
        <figure class="threads-graph">
            <svg role="img" aria-label={format!("The graph of {} configurations", graph.nodes.len())}
                viewBox={format!("0 0 {across} {}", 2.0 * half)} style={format!("max-width:{}px", across * 1.15)}>
                { for graph.steps.iter().map(step) }
                { for graph.nodes.iter().map(node) }
            </svg>
            <figcaption class="hint">
                { "Each box is a configuration, with " }<code>{ &graph.variables }</code>
                { legend }<span>{ " Click a box to go there." }</span>
            </figcaption>
        </figure>
    }
}
