//! The step from the current position: its derivation, and ways to go to another.

use std::rc::Rc;

use imp_core::protocol::derivation::{GeneralRule, NodeRef};
use imp_core::protocol::steps::{LoopPlace, RunWithFuel, StepAt, StepDetail, StepOfIteration, Viewpoint};
use imp_core::protocol::{Line, View, grouped};
use yew::prelude::*;

use crate::state::{self, use_answer, use_answer_if, use_setting};
use crate::views::inference::{self, SheetView, use_sheet_columns};
use crate::widgets::{self, SidePanel, count_field};

/// About what the side column holds.
const RULE_COLUMNS: u32 = 50;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// `None` while there is no trace.
    pub viewpoint: Option<Viewpoint>,
    pub open_eval: bool,
}

#[component]
pub fn Detail(&Props { viewpoint, open_eval }: &Props) -> Html {
    let room = use_node_ref();
    // A node of the derivation stays selected only as long as the step does.
    let picked = use_state_eq(|| None::<(Option<Viewpoint>, NodeRef)>);
    let selected = picked.filter(|(at, _)| *at == viewpoint).map(|(_, node)| node);
    let latest = use_mut_ref(|| None);
    latest.replace(viewpoint);
    let onselect = Callback::from(move |node| {
        let viewpoint = *latest.borrow();
        picked.set(Some((viewpoint, node)));
    });
    let question =
        |(viewpoint, columns)| StepAt { viewpoint, columns, rule_columns: RULE_COLUMNS, open_eval, selected };
    let columns = use_sheet_columns(&room);
    let answer = use_answer_if(viewpoint.zip(columns).map(question));
    let drawn = widgets::use_memo_html(answer.value.as_ref(), answer.current, || {
        answer.value.as_ref().map(|detail| draw(detail, answer.current, onselect)).unwrap_or_default()
    });
    html! {
        <section class="steps-detail" aria-label="The current step">
            <div class="steps-room" ref={room} />
            { drawn }
        </section>
    }
}

fn draw(detail: &StepDetail, current: bool, onselect: Callback<NodeRef>) -> Html {
    let diverges = detail.diverges;
    let go_to_step = Callback::from(move |at: u64| {
        if diverges {
            state::follow_past(at);
        }
        state::set_position(View::Steps, at);
    });
    html! {
        <>
            <div class="steps-head">
                <h2>{ &detail.title }</h2>
                { detail.loops.iter().map(iteration).collect::<Html>() }
                <label>{ "Go to step" }{ count_field(None, "", go_to_step) }</label>
            </div>
            <p aria-live="polite">{ widgets::prose(&detail.sentences.join(" ")) }</p>
            <div class="steps-sheet scrolls-alone">
                if let Some(sheet) = &detail.sheet {
                    <SheetView sheet={Rc::new(sheet.clone())} label="Derivation of this step" {current}
                        selected={detail.selected} {onselect} />
                }
            </div>
            if let Some(step_n) = &detail.step_n { <Counting step_n={step_n.clone()} /> }
            if let Some(rule) = &detail.rule {
                <SidePanel title="Rule of this step"><SideRule rule={rule.clone()} /></SidePanel>
            }
        </>
    }
}

#[derive(PartialEq, Properties)]
struct SideRuleProps {
    rule: GeneralRule,
}

#[component]
fn SideRule(props: &SideRuleProps) -> Html {
    let room = use_node_ref();
    let columns = widgets::use_columns(&room).unwrap_or(RULE_COLUMNS);
    html! { <div class="steps-side-rule" ref={room}>{ inference::general_rule(&props.rule, columns, None) }</div> }
}

fn iteration(place: &LoopPlace) -> Html {
    let level = place.level;
    let go = Callback::from(move |iteration| {
        let position = state::read(|page| page.document.position);
        state::ask(StepOfIteration { position, level, iteration }, |at| state::set_position(View::Steps, at));
    });
    let is_over = place.ends && place.iteration > place.total;
    let total = if place.ends {
        format!("of {}", grouped(place.total))
    } else {
        format!("of {}+", grouped(place.total + 1))
    };
    html! {
        <label key={level}>
            <span>{ widgets::line(&place.header) }{ ": iteration" }</span>
            { count_field(Some(place.iteration).filter(|_| !is_over), "exit", go) }
            { total }
        </label>
    }
}

#[derive(PartialEq, Properties)]
struct CountingProps {
    step_n: Line,
}

/// CSE 505's two ways to count steps: `step_n`, and `run` with its fuel.
#[component]
fn Counting(props: &CountingProps) -> Html {
    let (fuel, set_fuel) = use_setting::<u64>("steps.run_fuel");
    let returned = use_answer(RunWithFuel(fuel)).value;
    html! {
        <div class="steps-counting">
            <p><span class="hint">{ "So far: " }</span>{ widgets::line(&props.step_n) }</p>
            <label>{ "Fuel for run" }{ count_field(Some(fuel), "", set_fuel) }</label>
            <span aria-live="polite">{ for returned.map(|sentence| widgets::prose(&sentence)) }</span>
        </div>
    }
}
