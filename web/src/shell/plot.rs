//! The variables over the whole run, a row each. Clicking or dragging there moves the position.

use imp_core::protocol::summary::{Check, Locate, Plot, PlotPosition, Plotted, Series, Summary};
use imp_core::protocol::{counted, grouped};
use web_sys::Element;
use yew::prelude::*;

use crate::state::{self, PLOT_HIDDEN, use_answer, use_answer_after, use_page, use_position, use_setting};
use crate::widgets::button;

/// The units of a row's drawing, which is stretched to fit.
const WIDTH: u64 = 1_000;
const HEIGHT: f32 = 100.0;

#[component]
pub fn PlotPanel() -> Html {
    let concealed = use_page(|page| page.concealed);
    let (hidden, set_hidden) = use_setting::<bool>(PLOT_HIDDEN);
    // The plot waits for the result, which it would otherwise slow down.
    let ran = use_answer(Summary { no_while: false }).current;
    let checked = use_answer(Check);
    let is_invalid = checked.current && checked.value.is_some_and(|checked| checked.program.is_none());
    let plotted = use_answer_after(ran || is_invalid, (!hidden).then_some(Plot)).value;
    let plotted = plotted.filter(|plotted| !plotted.series.is_empty());
    if concealed || (plotted.is_none() && !hidden) {
        return Html::default();
    }
    html! {
        <div class="panel plot" role="group" aria-label="Plot">
            <div class="actions">
                <h2 class="caption">{ "Variables over the run" }</h2>
                { plotted.as_deref().map(sampling) }
                <span class="spacer" />
                { button("link", if hidden { "Show plot" } else { "Hide plot" }, move || set_hidden.emit(!hidden)) }
            </div>
            { plotted.as_deref().map(rows) }
        </div>
    }
}

fn sampling(plotted: &Plotted) -> Html {
    let title = format!(
        "The dots and the ranges come from {} of the run's {} states. A variable may do anything between them.",
        plotted.starts.len(),
        grouped(plotted.states)
    );
    html! { if plotted.is_sampled { <span class="hint" {title}>{ "sampled" }</span> } }
}

fn rows(plotted: &Plotted) -> Html {
    let total = plotted.states.saturating_sub(1);
    let seek = Callback::from(move |event: PointerEvent| {
        let row = event.target_unchecked_into::<Element>();
        let frame = row.get_bounding_client_rect();
        let share = ((f64::from(event.client_x()) - frame.left()) / frame.width()).clamp(0.0, 1.0);
        if event.buttons() == 1 {
            // The panels above may change their height, and move the row from under the pointer.
            row.set_pointer_capture(event.pointer_id()).ok();
            let assignments = total.min((share * (total as f64 + 1.0)) as u64);
            state::ask(PlotPosition(assignments), |position| state::set_position(position.view, position.at));
        }
    });
    let row = |series: &Series| {
        let Series { name, least, most, logarithmic, .. } = series;
        let range = format!("{least} to {most}{}", if *logarithmic { ", log" } else { "" });
        html! {
            <>
                <code title={name.clone()}>{ name }</code>
                <svg role="img" aria-label={format!("{name}: {range}")} viewBox="0 0 1000 100"
                    preserveAspectRatio="none" onpointerdown={&seek} onpointermove={&seek}>
                    <path class={plotted.is_sampled.then_some("dots")} d={path(plotted, &series.ranges)} />
                </svg>
                <span class="range" title={range.clone()}>{ range }</span>
            </>
        }
    };
    html! {
        <>
            <div class="plot-rows">{ for plotted.series.iter().map(row) }<Needle {total} /></div>
            if plotted.omitted > 0 { <p class="hint">{ counted(plotted.omitted.into(), "more variable") + " not shown." }</p> }
        </>
    }
}

/// Each state has a stretch of its own, the last one too.
fn across(assignments: u64, total: u64) -> u64 {
    (u128::from(assignments) * u128::from(WIDTH) / (u128::from(total) + 1)) as u64
}

/// A band over each stretch's range, which is a staircase where a stretch is one state. Samples are only dots,
/// since a line between them would show a pattern that the run may not have.
fn path(plotted: &Plotted, ranges: &[(f32, f32)]) -> String {
    let y = |height: f32| ((1.0 - height) * HEIGHT) as u32;
    let stretches = plotted.starts.iter().map(|&start| across(start, plotted.states - 1)).zip(ranges);
    if plotted.is_sampled {
        return stretches.map(|(x, &(low, _))| format!("M{x} {}h0", y(low))).collect();
    }
    let tops: String = stretches.clone().map(|(x, &(_, high))| format!("H{x}V{}", y(high))).collect();
    let bottoms: String = stretches.rev().map(|(x, &(low, _))| format!("V{}H{x}", y(low))).collect();
    format!("M0 {}{tops}H{WIDTH}{bottoms}", ranges.first().map_or(0, |&(low, _)| y(low)))
}

#[derive(PartialEq, Properties)]
struct NeedleProps {
    total: u64,
}

/// Marks the position. A component, so that moving does not draw the curves again.
#[component]
fn Needle(&NeedleProps { total }: &NeedleProps) -> Html {
    let view = use_page(|page| page.document.view);
    let position = use_position();
    let placed = use_answer(Locate { position, view }).value;
    let made = placed.map_or(0, |placed| placed.assignments.min(total));
    let x = (across(made, total) + across(made.saturating_add(1), total)) / 2;
    html! { <div class="needle" style={format!("left:calc({x}%/10)")} /> }
}
