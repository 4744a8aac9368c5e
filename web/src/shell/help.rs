//! The short reference: syntax, rules and keys.

use yew::prelude::*;

use crate::ui::{Dialog, prose};

/// Rows of a thing and what it means.
type Table = &'static [(&'static str, &'static str)];

const COMMANDS: Table = &[
    ("`skip`", "Does nothing."),
    ("`X := a`", "Gives a variable the value of an expression."),
    ("`c; c`", "One command, then the other."),
    ("`if b then c else c end`", "The `else` is required: write `else skip`."),
    ("`while b do c end`", "Repeats for as long as the condition is true."),
    ("`a + a`, `a - a`, `a * a`", "Natural numbers of any size. `2 - 5` is 0."),
    ("`a = a`, `a <> a`, `a <= a`, `a > a`", "Comparisons. There is no `<` or `>=`: swap the sides."),
    ("`true`, `false`, `~ b`, `b && b`", "Conditions. `~` binds tighter than `&&`."),
    ("`(* … *)`", "A comment."),
    ("`X !-> 5 ; Y !-> 4` or `X = 5, Y = 4`", "A start state. Every other variable is 0."),
];

const EXTENSIONS: Table = &[
    ("`break`", "Leaves the innermost loop."),
    ("`for (c; b; c) do c end`†", "A first command, a condition, a command after each round, and the body."),
    ("`a / a`†", "Exact division. With a remainder, or by 0, the run is stuck."),
    ("`ANY`†", "Any number. You give the choices, and after the last it is 0."),
];

const PASTING: Table = &[
    ("`X + 1`", "An expression alone is evaluated."),
    ("`[SPush 2; SLoad X; SPlus]` or `2 X +`", "A program for the stack machine."),
    ("`empty_st =[ X := 2 ]=> (X !-> 2)`", "A judgment or an equation from the book is checked."),
    ("`Definition p : com := …`", "Coq sentences, up to a whole chapter. Pick the entry to run."),
    ("`WHILE b DO X ::= a END`", "The older editions are read as their own Coq reads them."),
    ("`while \"n\" {{ \"n\" <- \"n\" [-] 1 }}`", "The CSE 505 language, over the integers."),
];

const KEYS: Table = &[
    ("`←` `→` `Home` `End`", "Move through the run, when the focus is on the view or the slider."),
    ("`Tab`", "Leaves the editor."),
    ("`Ctrl` `Z`", "Undoes typing, Format, a conversion or a fix."),
];

#[component]
pub fn Help() -> Html {
    let open = use_state(|| false);
    let (opener, closer) = (open.setter(), open.setter());
    html! {
        <>
            <button type="button" class="icon" aria-label="Help" title="Help" onclick={move |_| opener.set(true)}>
                { "?" }
            </button>
            if *open {
                <Dialog title="Imp in brief" class="wide" onclose={move |()| closer.set(false)}>
                    <div class="help" tabindex="0">
                        <p>{ "Imp is the small language of Software Foundations. Names marked † are ours: the book leaves them out." }</p>
                        { table("Syntax", COMMANDS) }
                        { table("Extensions", EXTENSIONS) }
                        { table("What else you can paste", PASTING) }
                        { table("Keys", KEYS) }
                    </div>
                </Dialog>
            }
        </>
    }
}

fn table(title: &'static str, rows: Table) -> Html {
    let row = |(thing, meaning): &(&str, &str)| {
        html! { <tr><th scope="row">{ prose(thing) }</th><td>{ prose(meaning) }</td></tr> }
    };
    html! { <><h3>{ title }</h3><table>{ for rows.iter().map(row) }</table></> }
}
