//! The order of writing: up through the rules in preorder, and back down with each result.

use crate::app::protocol::derivation::NodeRef;
use crate::engine::chain::Chain;
use crate::engine::goal::Goal;
use crate::lang::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BoardStep {
    /// Only the root's judgment is there.
    Goal,
    /// This node has just got its rule and its premises.
    Rule(u64),
    /// The subtree of `node`, which ends with `last`, is complete.
    Result { last: u64, node: u64 },
}

impl BoardStep {
    pub fn list(self) -> Vec<u64> {
        match self {
            Self::Goal => Vec::new(),
            Self::Rule(index) => vec![index],
            Self::Result { last, node } => vec![last, node],
        }
    }

    /// The node that has just been written on.
    pub fn node(self) -> u64 {
        match self {
            Self::Goal => 0,
            Self::Rule(node) | Self::Result { node, .. } => node,
        }
    }

    /// How many nodes have their rule.
    pub fn applied(self) -> u64 {
        match self {
            Self::Goal => 0,
            Self::Rule(last) | Self::Result { last, .. } => last + 1,
        }
    }

    /// Whether the result of the subtree at `index` is written.
    pub fn has_result(self, index: u64, size: u64) -> bool {
        let is_back = matches!(self, Self::Result { node, .. } if node <= index);
        index + size < self.applied() || (index + size == self.applied() && is_back)
    }
}

/// The steps of one derivation, of any size.
pub(super) struct Lecture {
    pub root: Goal,
}

impl Lecture {
    /// The step that a link's list means at a node. A list that does not fit is ignored.
    pub fn step(&self, index: u64, list: &[u64]) -> BoardStep {
        let index = index.min(self.root.size.saturating_sub(1));
        match *list {
            _ if self.root.size == 0 => BoardStep::Goal,
            [last, node] if last == index && node <= last => {
                let result = BoardStep::Result { last, node };
                if result_of(&self.find(node).0) == Some(result) { result } else { BoardStep::Rule(index) }
            }
            _ if index == 0 && list != [0] => BoardStep::Goal,
            _ => BoardStep::Rule(index),
        }
    }

    /// A node, and the one whose premise it is.
    pub fn find(&self, index: u64) -> (Goal, Option<Goal>) {
        let (mut goal, mut parent) = (self.root.clone(), None);
        while goal.id.index != index {
            // Along a loop or a long sequence, straight to the link before the one that has the node.
            let link = Chain::of(&goal).and_then(|chain| chain.link(chain.holding(index)?.checked_sub(1)?));
            goal = link.unwrap_or(goal);
            for _ in 0..2 {
                let holds = |premise: &Goal| premise.contains(NodeRef { index, inner: 0 });
                match premises(&goal).find(holds) {
                    Some(premise) => parent = Some(std::mem::replace(&mut goal, premise)),
                    None => return (goal, parent),
                }
            }
        }
        (goal, parent)
    }

    pub fn forward(&self, step: BoardStep) -> BoardStep {
        let (goal, parent) = self.find(step.node());
        let completed = match step {
            BoardStep::Goal => None,
            BoardStep::Rule(_) => result_of(&goal),
            BoardStep::Result { .. } => parent.as_ref().and_then(result_of),
        };
        let next = (step.applied() < self.root.size).then(|| BoardStep::Rule(step.applied()));
        completed.filter(|result| result.applied() == step.applied()).or(next).unwrap_or(step)
    }

    pub fn back(&self, step: BoardStep) -> BoardStep {
        let (goal, parent) = self.find(step.node());
        let before = match (step, parent) {
            (BoardStep::Result { .. }, _) => goal,
            (BoardStep::Rule(_), Some(parent)) => parent,
            _ => return BoardStep::Goal,
        };
        let is_written = |premise: &Goal| step.has_result(premise.id.index, premise.size);
        let latest = premises(&before).filter(is_written).last();
        latest.as_ref().and_then(result_of).unwrap_or(BoardStep::Rule(before.id.index))
    }

    /// The end of the subtree that is being written.
    pub fn skip(&self, step: BoardStep) -> BoardStep {
        let (goal, parent) = self.find(step.node());
        let open = if let BoardStep::Result { .. } = step { parent.unwrap_or(goal) } else { goal };
        result_of(&open).unwrap_or_else(|| self.last())
    }

    pub fn last(&self) -> BoardStep {
        let Some(index) = self.root.size.checked_sub(1) else { return BoardStep::Goal };
        result_of(&self.root).unwrap_or_else(|| {
            // A partial derivation ends with the results that its last rule completes, if any.
            let mut step = BoardStep::Rule(index);
            while self.forward(step) != step {
                step = self.forward(step);
            }
            step
        })
    }
}

/// The premises that have steps of their own.
fn premises(goal: &Goal) -> impl Iterator<Item = Goal> + use<> {
    goal.infer().premises.into_iter().filter(|premise| premise.size > 0 && premise.id.inner == 0)
}

/// The step that writes a node's result, if the run gives it one.
fn result_of(goal: &Goal) -> Option<BoardStep> {
    let has_none = goal.size == 0 || matches!(goal.conclusion.arguments().get(2), Some(Term::Unknown));
    (!has_none).then(|| BoardStep::Result { last: goal.id.index + goal.size - 1, node: goal.id.index })
}
