//! The true derivation, and the questions that lead through it in the order of evaluation.

use std::rc::Rc;

use crate::engine::goal::Goal;
use crate::lang::{Head, Signal, Term};
use crate::semantics::{Derivation, Rule};

/// The arguments of `ceval`, and those of `aeval` and `beval` in their places.
pub(super) const START: usize = 0;
pub(super) const SUBJECT: usize = 1;
pub(super) const RESULT: usize = 2;

pub(super) struct Node {
    /// One inference, with every part known.
    pub truth: Derivation,
    pub rule: Rc<Rule>,
    /// The premises that are goals: the place of each among the premises, and its node.
    pub goals: Vec<(usize, usize)>,
    /// The lowest node that must end in the same state. The root is kept apart, as the last question.
    pub ends_with: usize,
    /// `ANY`'s choices that were taken before it.
    pub chosen: usize,
    /// The first question after those of its subtree.
    pub asked_until: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ask {
    Rule,
    /// The number in a command's first premise.
    Number,
    /// Where the first of two commands will end. It may be left open.
    Middle,
    /// Where the second starts, if the middle state was left open.
    Resume,
    /// The conclusion's final state or value.
    Result,
}

#[derive(Default)]
pub(super) struct Plan {
    /// In preorder.
    pub nodes: Vec<Node>,
    pub asks: Vec<(usize, Ask)>,
}

impl Node {
    pub fn is_command(&self) -> bool {
        matches!(self.truth.conclusion, Term::App(Head::Ceval(_), _))
    }

    /// Whether it ends in `RError`, which leaves no state to ask for.
    pub fn fails(&self) -> bool {
        self.truth.conclusion.arguments().last() == Some(&Term::Signal(Signal::RError))
    }

    pub fn argument(&self, at: usize) -> &Term {
        &self.truth.conclusion.arguments()[at]
    }

    /// A command's first premise, if that evaluates an expression.
    pub fn evaluation(&self) -> Option<&Term> {
        let first = &self.truth.premises.first().filter(|_| self.is_command())?.conclusion;
        matches!(first, Term::App(Head::Aeval(_) | Head::Beval(_), _)).then_some(first)
    }
}

impl Plan {
    /// The plan for a whole derivation, which must be short enough to recurse into.
    pub fn of(root: &Goal) -> Option<Self> {
        let mut plan = Self::default();
        plan.add(root, None)?;
        Some(plan)
    }

    fn add(&mut self, goal: &Goal, ends_with: Option<usize>) -> Option<usize> {
        let (id, truth) = (self.nodes.len(), goal.inference());
        let any_before =
            || self.nodes.iter().filter(|node| node.rule.subject().head() == Some(Head::Any)).count();
        let node = Node {
            rule: Rc::clone(truth.rule()?),
            truth,
            goals: Vec::new(),
            ends_with: ends_with.unwrap_or(id),
            chosen: goal.stretch().map_or_else(any_before, |stretch| stretch.chosen()),
            asked_until: 0,
        };
        let (is_command, shared) = (node.is_command(), node.ends_with);
        self.asks.push((id, Ask::Rule));
        if let Some(Term::App(Head::Aeval(_), _)) = node.evaluation() {
            self.asks.push((id, Ask::Number));
        }
        self.nodes.push(node);

        let premises = goal.infer().premises;
        let goals: Vec<_> = premises.iter().enumerate().filter(|(_, premise)| premise.size > 0).collect();
        for (number, &(place, premise)) in goals.iter().enumerate() {
            if is_command && goals.len() == 2 {
                self.asks.push((id, [Ask::Middle, Ask::Resume][number]));
            }
            let is_tail = is_command && id > 0 && number + 1 == goals.len();
            let child = self.add(premise, is_tail.then_some(shared))?;
            self.nodes[id].goals.push((place, child));
        }
        self.asks.extend((!self.nodes[id].fails()).then_some((id, Ask::Result)));
        self.nodes[id].asked_until = self.asks.len();
        Some(id)
    }
}
