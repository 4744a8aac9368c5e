//! The Derivation view, and places in a derivation.

#[cfg(test)]
mod tests;
mod view;

use crate::app::protocol::Wait;
use crate::app::session::{Located, Session};
use crate::engine::Machine;
use crate::engine::goal::NodeRef;
use crate::syntax::print::grouped;

pub(crate) fn locate(session: &Session, at: u64) -> Result<Located, Wait> {
    let program = session.program()?;
    let length = session.goal(NodeRef::default(), false)?.size;
    let at = at.min(length.saturating_sub(1));
    let label = format!("rule {} of {}", grouped((at + 1).min(length)), grouped(length));
    if session.expression().is_ok() {
        let span =
            session.goal(NodeRef { index: at, inner: 0 }, false)?.source.map(|id| program.tree.span(id));
        return Ok(Located {
            at,
            length,
            label,
            span,
            assignments: 0,
            state: program.start_state(),
            changed: None,
        });
    }
    let mut cursor = session.run()?.timeline.at(at);
    let span = cursor.command.map(|c| program.tree.span(c));
    let changed = cursor.command.and_then(|c| program.tree[c].assigned());
    let changed = changed.filter(|_| length > 0 && cursor.advance().is_ok());
    Ok(Located { at, length, label, span, assignments: cursor.assignments, state: cursor.state, changed })
}

/// The node that makes assignment number `assignments`; for 0, the root.
pub(crate) fn find(session: &Session, assignments: u64) -> Result<u64, Wait> {
    if assignments == 0 {
        return Ok(0);
    }
    Ok(session.run()?.timeline.after_assignments(assignments).index.saturating_sub(1))
}
