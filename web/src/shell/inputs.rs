//! The inputs under the editor. Those that the program has no use for are left out.

use imp_core::protocol::summary::{Check, Checked, SubjectKind};
use imp_core::{Field, Input, Severity};
use yew::prelude::*;

use crate::state::{self, use_answer, use_page};
use crate::views::problem::{label, text_mut};
use crate::widgets;

#[component]
pub fn Inputs() -> Html {
    let (start, stack, choices, short_circuit) = use_page(|page| {
        let Input { state, stack, choices, short_circuit, .. } = &page.document.input;
        (state.clone(), stack.clone(), choices.clone(), *short_circuit)
    });
    let checked = use_answer(Check).value;
    // While the text has an error the inputs stay as they were, or they would flicker under the typing.
    let last_good = use_mut_ref(|| None);
    if let Some(traits) = checked.as_ref().and_then(|checked| checked.program.clone()) {
        last_good.replace(Some(traits));
    }
    let traits = last_good.borrow();
    let traits = traits.as_ref();
    let field = |field, value, placeholder| text_field(field, value, placeholder, checked.as_deref());
    let has_threads = traits.is_some_and(|traits| traits.has_threads);
    let is_claim = traits.is_some_and(|traits| traits.is_claim);
    let set_short_circuit = Callback::from(|on| state::edit_input(|input| input.short_circuit = on));
    html! {
        <div class="panel inputs">
            <super::notation::ForcedReading />
            <super::entries::EntryPicker />
            { field(Field::State, start.clone(), "all 0, or X = 5, Y = 4") }
            if is_claim && !start.is_empty() {
                <p class="hint">{ "This stands for the st of a claim. A claim with a whole state of its own ignores it." }</p>
            }
            if !stack.is_empty() || traits.is_some_and(|traits| traits.subject == SubjectKind::Code) {
                { field(Field::Stack, stack, "empty, or [3; 4], top first") }
            }
            if !choices.is_empty() || traits.is_some_and(|traits| traits.uses_any) {
                { field(Field::Choices, choices, if has_threads { "in turns, or 0, 0, 1" } else { "all 0, or 3, 7" }) }
            }
            if short_circuit || traits.is_some_and(|traits| traits.uses_and) {
                { widgets::toggle("Short circuit: a false left side decides &&", short_circuit, set_short_circuit) }
            }
        </div>
    }
}

fn text_field(field: Field, value: String, placeholder: &'static str, checked: Option<&Checked>) -> Html {
    let mut diagnostics = checked.iter().flat_map(|checked| &checked.diagnostics);
    let invalid = diagnostics.any(|found| found.field == field && found.severity == Severity::Error);
    let oninput = move |event: InputEvent| {
        state::edit_input(|input| *text_mut(input, field) = widgets::value_of(&event))
    };
    html! {
        <label class="field">
            <span class="caption">{ label(field) }</span>
            <input type="text" aria-label={label(field)} {value} {placeholder} {oninput} spellcheck="false"
                aria-invalid={invalid.to_string()} autocomplete="off" autocapitalize="off" />
        </label>
    }
}
