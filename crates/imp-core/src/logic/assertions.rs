//! Smaller questions than a verdict: a term's value in one state, and what keeps a loop going.

use std::collections::HashMap;

use super::FUEL;
use super::symbolic::{Effort, Evaluator, Position, Value};
use crate::lang::claim::{BinderId, Formula, Statement};
use crate::lang::{ComId, Num, Program, State};
use crate::solver::{Answer, Int, Prop, solve};

const ON_NUMBERS: Effort = Effort { runs_long: true, ..Effort::unrolling(8) };

fn evaluate<T>(
    statement: &Statement,
    formula: &Formula,
    (state, numbers): (&State, &[(BinderId, Num)]),
    read: impl FnOnce(&mut Evaluator, Value) -> Option<T>,
) -> Option<T> {
    let mut evaluator = Evaluator::new(statement, ON_NUMBERS, false, &[], FUEL / 4);
    for (id, n) in numbers {
        evaluator.bind(*id, Some(Value::Number(Int::constant(n.clone()))));
    }
    let value = evaluator.in_state(formula, &evaluator.store(state), None).ok()?;
    let is_exact = !evaluator.has_calls && evaluator.cuts().iter().all(|cut| cut.as_truth() == Some(false));
    read(&mut evaluator, value).filter(|_| is_exact)
}

/// Whether an assertion holds in a state, with these numbers for its logical variables.
pub(crate) fn holds(
    statement: &Statement,
    assertion: &Formula,
    state: &State,
    numbers: &[(BinderId, Num)],
) -> Option<bool> {
    evaluate(statement, assertion, (state, numbers), |evaluator, value| {
        match solve(value.truth().ok()?, &mut evaluator.fuel) {
            Answer::Sat(_) => Some(true),
            Answer::Unsat => Some(false),
            Answer::Unknown => None,
        }
    })
}

pub(crate) fn value(
    statement: &Statement,
    number: &Formula,
    state: &State,
    numbers: &[(BinderId, Num)],
) -> Option<Num> {
    evaluate(statement, number, (state, numbers), |_, value| value.number().ok()?.as_constant())
}

/// The value of a closed term, as Coq's `Compute` gives it. Unless it is `whole`, long parts are abridged.
pub(crate) fn computed(statement: &Statement, term: &Formula, whole: bool) -> Option<String> {
    evaluate(statement, term, (&State::new(Vec::new()), &[]), |evaluator, value| {
        evaluator.text(&value, whole)
    })
}

/// For a triple: assertions that hold at each test of its loops, and that together prove it.
pub(crate) fn invariants(statement: &Statement) -> Option<HashMap<ComId, Formula>> {
    // 0 comes last, since what it proves may rest on unfolding a loop, which no Hoare rule does.
    [1, 2, 0].into_iter().find_map(|degree| {
        let mut evaluator = Evaluator::new(statement, Effort::summarizing(degree), false, &[], FUEL);
        evaluator.invariants = Some(HashMap::new());
        let truth = evaluator.proposition(&statement.formula, Position::root(true)).ok()?;
        let answer = solve(&Prop::all([evaluator.hypotheses(), truth.negated()]), &mut evaluator.fuel);
        evaluator.invariants.filter(|_| matches!(answer, Answer::Unsat))
    })
}

/// A condition that holds where a loop starts in this state, implies that it goes on, and is kept by its body.
pub(crate) fn never_ends(
    program: &Program,
    looped: ComId,
    state: &State,
    short_circuit: bool,
) -> Option<String> {
    const MOST_NODES: usize = 2_000;
    let tree = Some(&program.tree).filter(|tree| tree.len() <= MOST_NODES)?.clone();
    let statement = Statement {
        tree,
        notation: program.notation,
        formula: Formula::Truth(true),
        binders: Vec::new(),
        fixpoints: Vec::new(),
        borrowed: Vec::new(),
    };
    let mut evaluator = Evaluator::new(&statement, Effort::summarizing(1), short_circuit, &[], FUEL);
    let (condition, never_sticks) = evaluator.never_ends(looped, &evaluator.store(state)).ok()??;
    // Without a way to get stuck, an iteration that has no end is one that never ends.
    let can_stick = statement.tree.descendants(looped).any(|id| statement.tree[id].can_stick());
    (never_sticks || !can_stick).then(|| statement.text(&Formula::conjunction(condition)))
}
