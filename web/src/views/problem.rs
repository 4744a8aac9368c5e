//! A diagnostic in words, with its place and its fix.

use imp_core::{Diagnostic, Field, Fix, Input, Severity};
use yew::prelude::*;

use crate::state;
use crate::widgets::{self, button, prose};

/// Draws a diagnostic about `text`. Its fix, when clicked, gives `fixed` the mended text.
pub fn problem(diagnostic: &Diagnostic, text: &str, fixed: Callback<String>) -> Html {
    let (class, kind) = match diagnostic.severity {
        Severity::Error => ("error", "Error"),
        Severity::Warning => ("warning", "Warning"),
        _ => ("note", "Note"),
    };
    let (line, column) = diagnostic.line_and_column(text);
    let (place, start) = (format!("line {line}, column {column}"), diagnostic.span.start);
    let place = match diagnostic.field {
        Field::Source => Some(button("link", place, move || go_to(start))),
        Field::Other => Some(place.into()),
        Field::Whole => None,
        field => Some(label(field).into()),
    };
    let fix = diagnostic.fix.as_ref().and_then(|fix| Some((&fix.label, apply(fix, text)?)));
    html! {
        <div class={classes!("problem", class)}>
            <p class="where"><strong>{ kind }</strong>if let Some(place) = place { { " · " }{ place } }</p>
            <p>{ prose(&diagnostic.message) }</p>
            { for diagnostic.hints.iter().map(|hint| html! { <p class="hint">{ prose(hint) }</p> }) }
            if let Some((label, mended)) = fix {
                <button type="button" class="small fix" onclick={move |_| fixed.emit(mended.clone())}>
                    { prose(label) }
                </button>
            }
        </div>
    }
}

/// A diagnostic about the page's own input. Its fix does nothing unless it is `current`.
pub fn input_problem(diagnostic: &Diagnostic, current: bool) -> Html {
    let field = diagnostic.field;
    let fixed = Callback::from(move |text| {
        if current {
            state::edit_input(|input| *text_mut(input, field) = text);
        }
    });
    state::read(|page| problem(diagnostic, page.document.input.text(field), fixed))
}

/// Puts the caret at a byte of the program.
pub fn go_to(byte: u32) {
    widgets::go_to(&state::read(|page| page.document.input.source.clone()), byte);
}

/// The name of one of the user's texts.
pub fn label(field: Field) -> &'static str {
    match field {
        Field::State => "Start state",
        Field::Stack => "Start stack",
        Field::Choices => "Choices",
        Field::Entry => "Entry",
        _ => "Program",
    }
}

pub fn text_mut(input: &mut Input, field: Field) -> &mut String {
    match field {
        Field::State => &mut input.state,
        Field::Stack => &mut input.stack,
        Field::Choices => &mut input.choices,
        Field::Entry => &mut input.entry,
        _ => &mut input.source,
    }
}

/// `None` if the fix was made for another text.
fn apply(fix: &Fix, text: &str) -> Option<String> {
    let (mut mended, mut done) = (String::new(), 0);
    for (span, insert) in &fix.edits {
        mended.push_str(text.get(done..span.range().start)?);
        mended.push_str(insert);
        done = span.range().end;
    }
    Some(mended + text.get(done..)?)
}
