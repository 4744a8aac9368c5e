//! A session's derivation, and places in it.

#[cfg(test)]
mod tests;
mod view;

use std::rc::Rc;

use crate::app::protocol::Wait;
use crate::app::protocol::derivation::NodeRef;
use crate::app::session::{Located, Session};
use crate::engine::Machine;
use crate::engine::goal::{Deriver, Goal};
use crate::lang::{Kind, Num, Subject};
use crate::semantics::Derivation;
use crate::semantics::aeval_relation::ExpressionDeriver;
use crate::semantics::ceval::Rules;
use crate::syntax::print::{Names, grouped};

/// A bare expression's derivation, and its value if it has one.
type Evaluated = (Rc<Derivation>, Option<Num>);

impl Session {
    /// The rules of the edition shown, with signals if the program has `break`.
    pub(crate) fn rules(&self) -> Result<Rc<Rules>, Wait> {
        let language = self.program()?.tree.language;
        let signals = self.setting(false).is_ok_and(|setting| setting.flow.has_break);
        Ok(self.keep(|| Rules::new(language, self.notation(), signals)))
    }

    pub(crate) fn deriver(&self, expressions: bool) -> Result<Rc<Deriver>, Wait> {
        Ok(Rc::new(Deriver { run: self.run()?, rules: self.rules()?, expressions }))
    }

    pub(crate) fn expression(&self) -> Result<Rc<Evaluated>, Wait> {
        let (program, rules) = (self.program()?, self.rules()?);
        let Subject::Expression(e) = program.subject else { return Err(Wait::Invalid) };
        Ok(self.keep(|| {
            let (state, short_circuit) = (&program.start_state(), self.input().short_circuit);
            let (derivation, value) =
                ExpressionDeriver { program, rules: &rules, state, assignments: 0, short_circuit, chosen: 0 }
                    .derive(e);
            (Rc::new(derivation), value)
        }))
    }

    /// A node of the command's or the expression's derivation; the last, if there are too few.
    pub(crate) fn goal(&self, node: NodeRef, expressions: bool) -> Result<Goal, Wait> {
        if let Ok(expression) = self.expression() {
            let root = Goal::finite(Rc::clone(&expression.0));
            return Ok(root.descend_to(NodeRef { index: node.index.min(root.size - 1), inner: 0 }));
        }
        let command = self.deriver(expressions || node.inner > 0)?.node(node.index);
        let expression = (node.inner > 0)
            .then(|| command.infer().premises.into_iter().find(|premise| premise.id.inner > 0));
        Ok(expression
            .flatten()
            .filter(|premise| premise.contains(node))
            .map_or(command, |premise| premise.descend_to(node)))
    }

    /// Names for the program's long parts, in a derivation this many columns wide.
    pub(crate) fn names(&self, columns: f32) -> Result<Rc<Names>, Wait> {
        let program = self.program()?;
        let root = program.root().ok_or(Wait::Invalid)?;
        let share = if matches!(program.subject, Subject::Command(_)) { 0.31 } else { 0.5 };
        let longest = (columns * share).clamp(20.0, 60.0) as usize;
        let last = self.keep(std::cell::Cell::<Option<(usize, Rc<Names>)>>::default);
        let known = last.take().filter(|(known, _)| *known == longest).map(|(_, names)| names);
        let names =
            known.unwrap_or_else(|| Rc::new(Names::new(&program.tree, root, self.notation(), longest)));
        last.set(Some((longest, Rc::clone(&names))));
        Ok(names)
    }
}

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
    let changed = match cursor.command.map(|c| &program.tree[c]) {
        Some(Kind::Asgn(x, _)) if length > 0 && cursor.advance().is_ok() => Some(*x),
        _ => None,
    };
    Ok(Located { at, length, label, span, assignments: cursor.assignments, state: cursor.state, changed })
}

/// The node that makes assignment number `assignments`; for 0, the root.
pub(crate) fn find(session: &Session, assignments: u64) -> Result<u64, Wait> {
    if assignments == 0 {
        return Ok(0);
    }
    Ok(session.run()?.timeline.after_assignments(assignments).index.saturating_sub(1))
}
