mod agreement;
mod views;

use std::rc::Rc;

use super::StackMachine;
use crate::Input;
use crate::protocol::Session;
use crate::run::Run;
use crate::session::tests::settled;

fn input(source: &str, state: &str) -> Input {
    Input { source: source.into(), state: state.into(), ..Input::default() }
}

fn run(input: Input) -> Rc<Run<StackMachine>> {
    let session = Session::new(input);
    settled(|| super::run(&session))
}
