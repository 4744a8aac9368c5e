//! The Stack machine view: the code beside the machine, above the trace and one expression's run.

mod listing;
mod machine;
mod navigation;
mod trace;
mod window;

use imp_core::protocol::View;
use imp_core::protocol::stack::StackAt;
use yew::prelude::*;

use self::listing::Listing;
pub use self::machine::drawn_stack;
use self::trace::{Expression, Trace};
use crate::state::{self, use_answer, use_position};

#[component]
pub fn StackView() -> Html {
    let position = use_position();
    let Some(configuration) = use_answer(StackAt(position)).value else { return Html::default() };
    html! {
        <div class="stack-view">
            <div class="stack-grid">
                <Listing configuration={configuration.clone()} />
                { machine::card(&configuration) }
                <div class="stack-traces">
                    <Trace {configuration} />
                    <Expression />
                </div>
            </div>
        </div>
    }
}

fn go(at: u64) {
    state::set_position(View::Stack, at);
}
