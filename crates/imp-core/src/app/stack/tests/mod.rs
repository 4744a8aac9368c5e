mod agreement;
mod views;

use std::rc::Rc;

use crate::Input;
use crate::app::session::Session;
use crate::app::session::tests::settled;
use crate::engine::Run;
use crate::engine::stack_machine::StackMachine;

fn input(source: &str, state: &str) -> Input {
    Input { source: source.into(), state: state.into(), ..Input::default() }
}

fn run(input: Input) -> Rc<Run<StackMachine>> {
    let session = Session::new(input);
    settled(|| super::run(&session))
}
