mod answers;
mod properties;
mod reference;
mod threads;

use crate::Input;
use crate::app::protocol::Wait;
use crate::app::session::Session;

fn session(source: &str) -> Session {
    Session::new(Input { source: source.into(), ..Input::default() })
}

fn wait<T>(ask: impl FnMut() -> Result<T, Wait>) -> T {
    crate::app::session::patiently(ask, &mut |_| {}).expect("the program is valid and has small steps")
}
