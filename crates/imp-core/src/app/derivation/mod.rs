//! The Derivation view, and places in a derivation.

#[cfg(test)]
mod tests;
mod view;

use crate::app::protocol::Wait;
use crate::app::session::{self, Located, Session, Visits};
use crate::engine::Machine;
use crate::engine::goal::NodeRef;
use crate::lang::ComId;
use crate::syntax::print::grouped;

pub(crate) fn locate(session: &Session, at: u64) -> Result<Located, Wait> {
    let program = session.program()?;
    let length = session.goal(NodeRef::default(), false)?.size;
    let at = at.min(length.saturating_sub(1));
    let label = format!("rule {} of {}", grouped((at + 1).min(length)), grouped(length));
    if session.expression().is_ok() {
        let node = session.goal(NodeRef { index: at, inner: 0 }, false)?.source;
        return Ok(Located {
            at,
            length,
            label,
            span: node.map(|id| program.tree.span(id)),
            node,
            is_final: false,
            assignments: 0,
            state: program.start_state(),
            changed: None,
        });
    }
    let mut cursor = session.run()?.timeline.at(at);
    let node = cursor.command.map(ComId::node);
    let span = node.map(|id| program.tree.span(id));
    let changed = cursor.command.and_then(|c| program.tree[c].assigned());
    let changed = changed.filter(|_| length > 0 && cursor.advance().is_ok());
    Ok(Located {
        at,
        length,
        label,
        span,
        node,
        is_final: false,
        assignments: cursor.assignments,
        state: cursor.state,
        changed,
    })
}

/// The node that makes assignment number `assignments`; for 0, the root.
pub(crate) fn find(session: &Session, assignments: u64) -> Result<u64, Wait> {
    if assignments == 0 {
        return Ok(0);
    }
    Ok(session.run()?.timeline.after_assignments(assignments).index.saturating_sub(1))
}

pub(crate) fn visits(session: &Session, assignments: u64) -> Result<Visits, Wait> {
    if let Ok((derivation, _)) = session.expression() {
        let inferences = derivation.nodes().filter(|(_, node)| node.is_inference());
        return Ok((0..).zip(inferences).filter_map(|(at, (_, node))| Some((at, node.source?))).collect());
    }
    Ok(session::visits(&session.run()?.timeline, assignments, |at| Some((at.index, at.command?.node()))))
}
