//! For the benchmark: the problems that the prover poses, in SMT-LIB, so that z3 can be timed on them.

use std::cell::RefCell;

use crate::Input;
use crate::app::session::tests::settled;
use crate::protocol::Session;
use crate::solver::Prop;

thread_local! {
    static POSED: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

pub fn note(p: &Prop) {
    POSED.with_borrow_mut(|posed| {
        if let Some(posed) = posed.as_mut().filter(|_| p.as_truth().is_none()) {
            posed.push(p.to_smtlib());
        }
    });
}

/// Replaces a JSON list of texts with a list of each one's problems.
#[test]
#[ignore = "scripts/bench runs it"]
#[expect(clippy::disallowed_methods, reason = "it works on the benchmark's file")]
fn write_conditions() {
    let Ok(path) = std::env::var("IMP_CONDITIONS") else { return };
    let texts: Vec<String> = serde_json::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap();
    let problems = |source| {
        let session = Session::new(Input { source, ..Input::default() });
        POSED.set(Some(Vec::new()));
        assert!(!settled(|| session.verdicts()).is_empty());
        POSED.take()
    };
    let all: Vec<_> = texts.into_iter().map(problems).collect();
    std::fs::write(path, serde_json::to_string(&all).unwrap()).unwrap();
}
