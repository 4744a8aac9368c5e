//! The views of a program, one to a tab. They share [`inference`], which draws derivations, [`numbers`] and [`problem`].

pub mod ast;
pub mod compare;
pub mod derivation;
pub mod inference;
pub mod numbers;
pub mod practice;
pub mod problem;
pub mod proof;
pub mod stack;
pub mod steps;

use imp_core::protocol::{Refusal, View};
use yew::prelude::*;

use crate::{state, widgets};

/// The views with their names, in the order of the tabs.
pub const TABS: [(View, &str); 7] = [
    (View::Derivation, "Derivation"),
    (View::Ast, "AST"),
    (View::Steps, "Steps"),
    (View::Stack, "Stack machine"),
    (View::Compare, "Compare"),
    (View::Practice, "Practice"),
    (View::Proof, "Proof"),
];

/// A button of the given classes that opens a view.
pub fn open_button(class: &'static str, view: View) -> Html {
    let name = TABS.iter().find(|(own, _)| *own == view).map_or("", |(_, name)| name);
    widgets::button(class, format!("Open {name}"), move || state::open_view(view))
}

/// Says why a view cannot show the program, and leads to those that can.
pub fn refusal(title: &str, refusal: &Refusal) -> Html {
    html! {
        <div class="card steps-refusal">
            <h2>{ title.to_owned() }</h2>
            <p>{ widgets::prose(&refusal.reason) }</p>
            <div class="actions">{ for refusal.views.iter().map(|&view| open_button("", view)) }</div>
        </div>
    }
}

pub fn show(view: View) -> Html {
    match view {
        View::Ast => html! { <ast::AstView /> },
        View::Steps => html! { <steps::StepsView /> },
        View::Stack => html! { <stack::StackView /> },
        View::Compare => html! { <compare::CompareView /> },
        View::Practice => html! { <practice::PracticeView /> },
        View::Proof => html! { <proof::ProofView /> },
        _ => html! { <derivation::DerivationView /> },
    }
}
