//! What the student has done so far: the tree and its states, or the trace and the stack.

use std::rc::Rc;

use imp_core::protocol::counted;
use imp_core::protocol::derivation::{NodeRef, StateRow, StateTable};
use imp_core::protocol::practice::{Practised, Shown};
use imp_core::protocol::stack::DrawnStack;
use imp_core::protocol::summary::Value;
use web_sys::Element;
use yew::prelude::*;

use crate::views::inference::SheetView;
use crate::views::stack::drawn_stack;
use crate::widgets;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub practised: Rc<Practised>,
    pub current: bool,
}

#[component]
pub fn Work(props: &Props) -> Html {
    let node = use_node_ref();
    let selected = use_state_eq(|| None);
    // The question below takes more room or less, and the open place must stay in sight.
    let size = widgets::use_size(&node);
    let (area, deselect) = (node.clone(), selected.setter());
    use_effect_with((props.practised.clone(), size), move |_| {
        deselect.set(None);
        let found = area.cast::<Element>().and_then(|area| area.query_selector_all(".marked").ok());
        let last = found.and_then(|found| found.item(found.length().checked_sub(1)?));
        widgets::reveal(last.map(wasm_bindgen::JsCast::unchecked_into));
    });

    let Practised::Ready(work, _) = &*props.practised else { return Html::default() };
    match &work.shown {
        Shown::Derivation { sheet, .. } => {
            // Nothing is selected, beside the open place, until the student starts to walk the tree.
            let (walker, select) = (selected.clone(), selected.setter());
            let onkeydown = move |event: KeyboardEvent| {
                if walker.is_none() && event.key().starts_with("Arrow") {
                    walker.set(Some(NodeRef::default()));
                }
            };
            html! {
                <div class="practice-work inference-page" ref={node} {onkeydown}>
                    <SheetView sheet={Rc::new(sheet.clone())} label="Your derivation" selected={*selected}
                        current={props.current} onselect={move |node| select.set(Some(node))} />
                </div>
            }
        }
        Shown::Stacks { trace, stack, values } => {
            html! { <div class="practice-work practice-stacks" ref={node}>{ machine(trace, stack, values) }</div> }
        }
    }
}

fn machine(trace: &[(String, Option<String>)], stack: &DrawnStack, values: &[Value]) -> Html {
    let open = trace.iter().position(|(_, stack)| stack.is_none());
    let row = |(at, (instruction, stack)): (usize, &(String, Option<String>))| {
        let is_open = open == Some(at);
        html! {
            <tr class={stack.is_none().then_some("ahead")} aria-current={is_open.then_some("step")}>
                <td>{ if instruction.is_empty() { "(start)" } else { instruction } }</td>
                <td>if is_open { <span class="marked">{ "?" }</span> } else { { stack.clone() } }</td>
            </tr>
        }
    };
    let value = |value: &Value| html! { <li><span class="t-state">{ &value.name }</span>{ " = " }{ &value.number }</li> };
    html! {
        <>
            <div class="card practice-trace" role="region" aria-label="Trace so far" tabindex="0">
                <table>
                    <thead><tr><th class="caption">{ "Instruction" }</th><th class="caption">{ "Stack after it" }</th></tr></thead>
                    <tbody>{ for trace.iter().enumerate().map(row) }</tbody>
                </table>
            </div>
            <div class="card practice-machine" role="region" aria-label="Machine" tabindex="0">
                <h2 class="caption">{ "Stack now" }</h2>
                { drawn_stack(stack, None) }
                <ul aria-label="State">{ for values.iter().map(value) }</ul>
            </div>
        </>
    }
}

pub fn states(table: &StateTable) -> Html {
    let row = |row: &StateRow| {
        html! {
            <tr class={row.selected.then_some("named")}>
                <th scope="row">{ widgets::line(&row.name) }</th>
                { for row.values.iter().map(|value| html! { <td>{ value }</td> }) }
            </tr>
        }
    };
    html! {
        if !table.variables.is_empty() {
            <widgets::SidePanel title="Your states">
                <div class="derivation-states practice-states">
                    <table>
                        <thead><tr><td></td>{ for table.variables.iter().map(|name| html! { <th scope="col">{ name }</th> }) }</tr></thead>
                        <tbody>{ for table.rows.iter().map(row) }</tbody>
                    </table>
                </div>
                if table.omitted > 0 { <p class="hint">{ counted(table.omitted.into(), "more variable") + " not shown." }</p> }
            </widgets::SidePanel>
        }
    }
}
