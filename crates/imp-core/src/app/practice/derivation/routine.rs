//! Which questions teach nothing: the answer stands in the program, or the student has shown the same before.

use super::Building;
use super::plan::{Ask, RESULT};
use crate::lang::{Expr, Head, Node, NodeId, Term};

/// What answering a question shows that the student can do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lesson {
    /// Pick the rule with this key.
    Rule(&'static str),
    /// Read the result off the rule with this key.
    Result(&'static str),
    WriteState,
    JoinPremises,
    Calculate,
}

impl Building<'_> {
    /// The open question's.
    pub(super) fn lesson(&self) -> Lesson {
        let (node, ask) = self.open();
        let updates = matches!(node.rule.conclusion.arguments()[RESULT], Term::App(Head::Update, _));
        match ask {
            Ask::Rule => Lesson::Rule(node.rule.key),
            Ask::Number => Lesson::Calculate,
            Ask::Middle => Lesson::WriteState,
            Ask::Resume => Lesson::JoinPremises,
            Ask::Result if updates => Lesson::WriteState,
            Ask::Result => Lesson::Result(node.rule.key),
        }
    }

    pub(super) fn is_routine(&self) -> bool {
        let Some(lessons) = &self.lessons else { return false };
        let ((id, ask), is_repeat) = (self.plan.asks[self.at], lessons.contains(&self.lesson()));
        let node = &self.plan.nodes[id];
        let is_constant = |source: Option<NodeId>| {
            source.is_some_and(|id| matches!(self.program.tree[id], Node::Expr(Expr::Num(_) | Expr::Bool(_))))
        };
        match ask {
            Ask::Rule => {
                let form = node.rule.subject().head();
                let rivals = self.offered().into_iter().filter(|rule| rule.subject().head() == form);
                is_repeat && (form.is_none() || rivals.count() == 1)
            }
            // A final state that was given in advance has the number in it.
            Ask::Number => {
                is_constant(node.truth.premises[0].source) || (node.goals.is_empty() && self.knows_result(id))
            }
            Ask::Middle => false,
            Ask::Resume => is_repeat,
            Ask::Result if node.is_command() => is_repeat && id > 0,
            Ask::Result => is_constant(node.truth.source),
        }
    }
}
