//! The Export menu.

mod dialog;

use imp_core::protocol::export::Content;
use yew::prelude::*;

use self::dialog::{Choice, ExportDialog, Kind};
use crate::state::use_page;
use crate::widgets::{self, Menu, MenuItem};

const ITEMS: [(&str, &str, Content, Kind); 6] = [
    ("Derivation…", "A picture, LaTeX, Typst or plain text", Content::Derivation, Kind::Svg),
    ("Coq proof…", "An `Example` that `coqc` accepts", Content::Derivation, Kind::Coq),
    ("Hoare proof…", "A proved triple, as a tree or for Coq", Content::Proof, Kind::Svg),
    ("Syntax tree…", "A picture", Content::Ast, Kind::Svg),
    ("Small steps…", "The trace, as a table", Content::Steps, Kind::Svg),
    ("Stack trace…", "The machine's run, as a table", Content::Stack, Kind::Svg),
];

#[component]
pub fn ExportMenu() -> Html {
    let opened = use_state(|| None);
    // An export would give away the answer to an open exercise.
    let disabled = use_page(|page| page.concealed);
    let item = |(label, detail, content, kind)| {
        let open = opened.setter();
        let onclick = move |()| open.set(Some(Choice { content, kind, standalone: false, plf: false }));
        html! { <MenuItem {label} {detail} {disabled} {onclick} /> }
    };
    let set = opened.setter();
    let onchange = Callback::from(move |choice| set.set(choice));
    html! {
        <>
            <Menu label="Export" class="right extra">
                { for ITEMS.map(item) }
                <MenuItem label="Print" detail="The program, its result and the open view" onclick={|()| drop(widgets::window().print())} />
            </Menu>
            if let Some(choice) = *opened { <ExportDialog {choice} {onchange} /> }
        </>
    }
}
