//! The book's first attempt at an evaluator, and the programs that it gets right.

use super::{Evaluator, Fault};
use crate::lang::{Kind, NodeId, Program, State, Tree};

pub(crate) fn no_whiles(tree: &Tree, c: NodeId) -> bool {
    !tree.descendants(c).any(|id| matches!(tree[id], Kind::While(..)))
}

/// Treats every loop as `skip`, which is wrong on purpose. Gives the state reached, and what stopped it.
pub(crate) fn ceval_fun_no_while(
    program: &Program,
    c: NodeId,
    short_circuit: bool,
) -> (State, Option<Fault>) {
    let (mut st, mut chosen, mut rest) = (program.start_state(), 0, vec![c]);
    while let Some(c) = rest.pop() {
        let kind = &program.tree[c];
        let mut holds = false;
        if let Kind::Asgn(_, e) | Kind::If(e, ..) | Kind::Cond(e, _) = *kind {
            let mut evaluator = Evaluator::new(program, &st, short_circuit, chosen);
            let value = evaluator.eval(e);
            chosen = evaluator.chosen;
            match (value, kind) {
                (Err(fault), _) => return (st, Some(fault)),
                (Ok(n), Kind::Asgn(x, _)) => st.set(*x, n),
                (Ok(n), _) => holds = !n.is_zero(),
            }
        }
        match *kind {
            Kind::Seq(c1, c2) => rest.extend([c2, c1]),
            Kind::If(_, c1, c2) => rest.push(if holds { c1 } else { c2 }),
            Kind::Cond(_, c1) if holds => rest.push(c1),
            Kind::Break => break,
            _ => {}
        }
    }
    (st, None)
}
