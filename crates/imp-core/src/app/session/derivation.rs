//! A session's derivation, and its nodes.

use std::rc::Rc;

use super::Session;
use crate::app::protocol::{Position, View, Wait};
use crate::engine::goal::{Deriver, Goal, NodeRef};
use crate::lang::{Num, Subject};
use crate::semantics::Derivation;
use crate::semantics::aeval_relation::ExpressionDeriver;
use crate::semantics::ceval::Rules;
use crate::syntax::print::Names;

/// A bare expression's derivation, and its value if it has one.
pub(crate) type Evaluated = (Rc<Derivation>, Option<Num>);

impl Session {
    /// The rules of the edition shown, with the signals that the program needs.
    pub(crate) fn rules(&self) -> Result<Rc<Rules>, Wait> {
        Ok(Rules::of(self.program()?.tree.language, self.notation(), self.flow()?.signals))
    }

    pub(crate) fn deriver(&self, expressions: bool) -> Result<Rc<Deriver>, Wait> {
        Ok(Rc::new(Deriver { run: self.run()?, rules: self.rules()?, expressions }))
    }

    pub(crate) fn expression(&self) -> Result<&Evaluated, Wait> {
        let (program, rules) = (self.program()?, self.rules()?);
        let Subject::Expression(e) = program.subject else { return Err(Wait::Invalid) };
        Ok(self.cache.expression.get_or_init(|| {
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
        Ok(self.cache.names.get(longest, || Names::new(&program.tree, root, self.notation(), longest)))
    }

    /// The node at a position, or node `inner` of its expression.
    pub(crate) fn selected(&self, position: Position, inner: u32) -> Result<Goal, Wait> {
        self.goal(NodeRef { index: self.index_in(View::Derivation, position)?, inner }, false)
    }

    /// What the root's part is called.
    pub(crate) fn root_title(&self) -> &'static str {
        if self.expression().is_ok() { "the expression" } else { "whole program" }
    }
}
