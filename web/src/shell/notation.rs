//! The Notation menu: which edition the views show, converting the text, and how it is read.

use imp_core::Notation;
use imp_core::protocol::summary::Check;
use imp_core::protocol::syntax::{Format, Formatted};
use yew::prelude::*;

use crate::state::{self, use_answer, use_page};
use crate::widgets::{Menu, MenuItem, button, menu_group};

/// Its name, and an assignment in it.
fn describe(notation: Notation) -> (&'static str, &'static str) {
    match notation {
        Notation::Sf2019 => ("2019", "`TEST b THEN X ::= 1`"),
        Notation::Sf2018 => ("2018", "`IFB b THEN X ::= 1`"),
        Notation::Sf2016 => ("2016", "`X ::= ANum 1`"),
        Notation::Cse505 => ("CSE 505", "`\"x\" <- 1`"),
        Notation::Constructors => ("constructors", "`CAsgn \"X\" (ANum 1)`"),
        _ => ("current", "`if b then X := 1`"),
    }
}

/// Lays the program out, in another notation if one is given.
pub fn rewrite(to: Option<Notation>) {
    state::ask(Format { to }, move |answer| match answer {
        Ok(Formatted { source, state }) => state::edit_input(|input| {
            (input.source, input.state) = (source, state);
            if to.is_some() {
                (input.notation, input.show) = (None, None);
            }
        }),
        Err(errors) => {
            let why = errors.first().map_or("", |error| &error.message);
            state::notify(format!("The text is left as it is. {why}"));
        }
    });
}

#[component]
pub fn NotationMenu() -> Html {
    let (read, show) = use_page(|page| (page.document.input.notation, page.document.input.show));
    let checked = use_answer(Check).value;
    let traits = checked.as_ref().and_then(|checked| checked.program.as_ref());
    let possible = traits.map_or(&[][..], |traits| &traits.notations);
    let show = show.filter(|show| traits.is_none() || possible.contains(show));
    // The label stays put while the text has an error.
    let written = use_mut_ref(Notation::default);
    if let Some(traits) = traits {
        written.replace(traits.notation);
    }
    let label = format!("Notation: {}", describe(show.unwrap_or(*written.borrow())).0);

    let convert = |&notation: &Notation| {
        let (label, detail) = describe(notation);
        html! { <MenuItem {label} {detail} onclick={move |()| rewrite(Some(notation))} /> }
    };
    let conversions = match traits {
        Some(_) => possible.iter().map(convert).collect(),
        None => html! { <MenuItem label="Mend the error first" disabled=true onclick={|()| ()} /> },
    };
    let shown = choices("as written", possible, show, |show| state::edit_input(|input| input.show = show));
    let readings = &[Notation::Sf, Notation::Sf2019, Notation::Sf2018, Notation::Sf2016, Notation::Cse505];
    let read = choices("detected", readings, read, |read| state::edit_input(|input| input.notation = read));
    html! {
        <Menu {label} class="columns extra">
            { menu_group("Show the views in", shown) }
            { menu_group("Convert the text to", conversions) }
            { menu_group("Read the text as", read) }
        </Menu>
    }
}

/// A reading that the user picked outlasts the text that it was picked for, so it stays in sight.
#[component]
pub fn ForcedReading() -> Html {
    let Some(notation) = use_page(|page| page.document.input.notation) else { return Html::default() };
    html! {
        <div class="actions">
            <span class="hint">{ format!("Read as: {}", describe(notation).0) }</span>
            { button("link", "Detect the notation", || state::edit_input(|input| input.notation = None)) }
        </div>
    }
}

fn choices(
    default: &'static str,
    notations: &[Notation],
    picked: Option<Notation>,
    pick: fn(Option<Notation>),
) -> Html {
    let item = |choice: Option<Notation>| {
        let label = choice.map_or(default, |notation| describe(notation).0);
        html! { <MenuItem {label} checked={choice == picked} onclick={move |()| pick(choice)} /> }
    };
    [None].into_iter().chain(notations.iter().copied().map(Some)).map(item).collect()
}
