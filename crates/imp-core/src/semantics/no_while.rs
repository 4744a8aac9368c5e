//! The book's first attempt at an evaluator, and the programs that it gets right.

use super::ceval::{Plan, Rules};
use super::{Evaluator, Fault, choose};
use crate::lang::{ComId, NodeId, Program, State, Tree, Undefined};

pub(crate) fn no_whiles(tree: &Tree, c: NodeId) -> bool {
    !tree.descendants(c).any(|id| tree[id].is_loop())
}

/// Treats every loop as `skip`, which is wrong on purpose. Gives the state reached, and what stopped it.
pub(crate) fn ceval_fun_no_while(program: &Program, c: ComId, short_circuit: bool) -> (State, Option<Fault>) {
    let (tree, rules) = (&program.tree, Rules::of_tree(&program.tree));
    let start = |c: ComId| (!tree[c].is_loop()).then(|| (c, rules.plan(tree[c].command())));
    let (mut st, mut chosen, mut value) = (program.start_state(), 0, None);
    let mut rest: Vec<_> = start(c).into_iter().collect();
    while let Some((c, plan)) = rest.pop() {
        if let (Plan::Evaluate(_) | Plan::Test(_), None, Some(e)) = (plan, &value, tree[c].expression()) {
            let mut evaluator = Evaluator::new(program, &st, short_circuit, chosen);
            match evaluator.eval(e) {
                Ok(n) => (value, chosen) = (Some(n), evaluator.chosen),
                Err(fault) => return (st, Some(fault)),
            }
        }
        match plan {
            Plan::Evaluate(then) => rest.push((c, then)),
            Plan::Test(then) => {
                rest.push((c, &then[usize::from(value.take().is_some_and(|n| !n.is_zero()))]))
            }
            Plan::Run(premise, then) => {
                rest.extend([(c, &then[0])].into_iter().chain(start(premise.of(c, tree[c]))))
            }
            // With no loop to leave, an abrupt end is the program's.
            Plan::Apply(rule) if rule.ends_abruptly() == Some(true) => break,
            Plan::Apply(_) => {
                if let Some(x) = tree[c].assigned() {
                    st.set(x, value.take().unwrap_or_else(|| choose(&program.choices, &mut chosen)));
                }
            }
            Plan::NoRule => return (st, Some(Fault { node: Some(c.node()), why: Undefined::NoRule })),
        }
    }
    (st, None)
}
