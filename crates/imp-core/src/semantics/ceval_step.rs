//! The book's attempts at an evaluator, which must end as every function of Coq does.

use super::ceval::{Plan, Rules};
use super::{Evaluator, Fault, choose};
use crate::lang::{ComId, NodeId, Program, State, Tree, Undefined};

pub(crate) fn no_whiles(tree: &Tree, c: NodeId) -> bool {
    !tree.descendants(c).any(|id| tree[id].is_loop())
}

/// How an evaluator makes sure that it ends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Depth {
    /// It treats a loop as `skip`.
    NoLoops,
    /// A call this deep gives the empty state, and the run goes on from there: `ceval_step2`.
    OrEmpty(u64),
    /// A call this deep leaves the run without a result: `ceval_step`.
    OrNone(u64),
}

/// Wrong on purpose. Gives the state reached, and what stopped it.
pub(crate) fn ceval_fun_no_while(program: &Program, c: ComId, short_circuit: bool) -> (State, Option<Fault>) {
    let (state, fault) = ceval_step(program, c, Depth::NoLoops, short_circuit, &mut { u64::MAX });
    (state.unwrap_or_else(|| program.start_state()), fault)
}

/// The same for any of them. When `work` is used up, that is a fault too.
pub(crate) fn ceval_step(
    program: &Program,
    c: ComId,
    limit: Depth,
    short_circuit: bool,
    work: &mut u64,
) -> (Option<State>, Option<Fault>) {
    let (tree, rules) = (&program.tree, Rules::of_tree(&program.tree));
    let (mut st, mut chosen, mut value, mut was_abrupt) = (program.start_state(), 0, None, false);
    // A command with what is left of its plan, for each way that its last premise can end.
    let start = |c: ComId| (c, std::slice::from_ref(rules.plan(tree[c].command())), true);
    let (mut rest, mut depths) = (vec![start(c)], vec![0]);
    while let Some(((c, plans, is_call), depth)) = rest.pop().zip(depths.pop()) {
        let plan = &plans[usize::from(was_abrupt).min(plans.len() - 1)];
        *work = work.saturating_sub(1);
        match limit {
            _ if *work == 0 => return (Some(st), Some(Fault { node: None, why: Undefined::TooLarge })),
            Depth::NoLoops if tree[c].is_loop() => continue,
            Depth::OrNone(most) if is_call && depth == most => return (None, None),
            Depth::OrEmpty(most) if is_call && depth == most => {
                st = State::from_updates(tree.variable_count(), &[]);
                continue;
            }
            Depth::NoLoops | Depth::OrNone(_) | Depth::OrEmpty(_) => {}
        }
        if let (Plan::Evaluate(_) | Plan::Test(_), None, Some(e)) = (plan, &value, tree[c].expression()) {
            let mut evaluator = Evaluator::new(program, &st, short_circuit, chosen);
            match evaluator.eval(e) {
                Ok(n) => {
                    (value, chosen, *work) =
                        (Some(n), evaluator.chosen, work.saturating_sub(evaluator.work / 4))
                }
                Err(fault) => return (Some(st), Some(fault)),
            }
        }
        let only = |plan| (c, std::slice::from_ref(plan), false);
        match plan {
            Plan::Evaluate(then) => rest.push(only(&**then)),
            Plan::Test(then) => {
                rest.push(only(&then[usize::from(value.take().is_some_and(|n| !n.is_zero()))]))
            }
            Plan::Run(premise, then) => {
                rest.extend([(c, &then[..], false), start(premise.of(c, tree[c]))]);
                depths.extend([depth, depth + 1]);
            }
            Plan::Apply(rule) => {
                was_abrupt = rule.ends_abruptly().unwrap_or(was_abrupt);
                if let Some(x) = tree[c].assigned() {
                    st.set(x, value.take().unwrap_or_else(|| choose(&program.choices, &mut chosen)));
                }
            }
            Plan::NoRule => return (Some(st), Some(Fault { node: Some(c.node()), why: Undefined::NoRule })),
        }
        depths.resize(rest.len(), depth);
    }
    (Some(st), None)
}
