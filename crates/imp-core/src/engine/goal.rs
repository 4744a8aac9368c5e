//! The nodes of a derivation, made on demand from the run's checkpoints.

use std::rc::Rc;

use super::{Cursor, Ending, Machine, Reason, Run};
use crate::app::protocol::derivation::NodeRef;
use crate::lang::{Form, Kind, Language, NodeId, Num, Op, Term};
use crate::semantics::aeval_relation::{ExpressionDeriver, side_condition};
use crate::semantics::ceval::{CommandRule, Rules};
use crate::semantics::{Derivation, Support};

/// What the nodes of one `ceval` derivation share.
pub(crate) struct Deriver {
    pub run: Rc<Run<Cursor>>,
    pub rules: Rc<Rules>,
    /// Whether `aeval` and `beval` premises open into derivations.
    pub expressions: bool,
}

/// A judgment, whose premises can be had by [`Goal::infer`].
#[derive(Clone)]
pub(crate) struct Goal {
    /// A side condition, or a goal that was never reached, has the id of the node that it belongs to.
    pub id: NodeRef,
    /// Rule applications in the subtree, in the numbering of `id`.
    pub size: u64,
    pub conclusion: Term,
    pub source: Option<NodeId>,
    origin: Origin,
}

#[derive(Clone)]
enum Origin {
    Command(Rc<Stretch>),
    Finite(Rc<Derivation>),
}

/// The part of the run that a command's subtree covers.
pub(crate) struct Stretch {
    pub deriver: Rc<Deriver>,
    pub start: Cursor,
    /// `None` if the run never got there.
    pub end: Option<Cursor>,
}

pub(crate) struct Inference {
    pub support: Support,
    pub premises: Vec<Goal>,
    pub remark: Option<String>,
}

impl Deriver {
    /// The node with this index in preorder, or the last if there are fewer.
    pub fn node(self: &Rc<Self>, index: u64) -> Goal {
        self.goal_at(self.run.timeline.at(index.min(self.run.rules().saturating_sub(1))))
    }

    /// The node that `start` is about to apply.
    pub fn goal_at(self: &Rc<Self>, start: Cursor) -> Goal {
        let end = self.run.end_of(&start);
        self.goal(start, end)
    }

    pub(super) fn goal(self: &Rc<Self>, start: Cursor, end: Option<Cursor>) -> Goal {
        let state = |cursor: &Cursor| Term::State(cursor.assignments, cursor.state.clone());
        let signal = end.as_ref().map_or(Term::Unknown, |end| Term::Signal { breaks: start.breaks(end) });
        let command = start.command.map_or(Term::Unknown, Term::Node);
        Goal {
            id: NodeRef { index: start.index, inner: 0 },
            size: end.as_ref().map_or(self.run.rules(), |end| end.index) - start.index,
            conclusion: self.rules.ceval(
                state(&start),
                command,
                end.as_ref().map_or(Term::Unknown, state),
                signal,
            ),
            source: start.command,
            origin: Origin::Command(Rc::new(Stretch { deriver: Rc::clone(self), start, end })),
        }
    }
}

impl Goal {
    /// A derivation that is held whole, with its rule applications numbered from 0.
    pub fn finite(derivation: Rc<Derivation>) -> Self {
        Self::numbered(derivation, NodeRef::default())
    }

    fn numbered(derivation: Rc<Derivation>, id: NodeRef) -> Self {
        let size = derivation.nodes().filter(|(_, node)| node.is_inference()).count() as u64;
        Self {
            id,
            size,
            conclusion: derivation.conclusion.clone(),
            source: derivation.source,
            origin: Origin::Finite(derivation),
        }
    }

    pub fn stretch(&self) -> Option<&Stretch> {
        if let Origin::Command(stretch) = &self.origin { Some(stretch) } else { None }
    }

    pub fn contains(&self, node: NodeRef) -> bool {
        if self.id.inner == 0 {
            node.index.wrapping_sub(self.id.index) < self.size
        } else {
            node.index == self.id.index && u64::from(node.inner.wrapping_sub(self.id.inner)) < self.size
        }
    }

    /// The rule applied here, and its premises.
    pub fn infer(&self) -> Inference {
        let node = match &self.origin {
            Origin::Command(stretch) => return stretch.infer(self.id),
            Origin::Finite(node) => node,
        };
        let mut before = 1;
        let premises = node.premises.iter().map(|premise| {
            let id = match self.id {
                own if !premise.is_inference() => own,
                NodeRef { index, inner: 0 } => NodeRef { index: index + before, inner: 0 },
                NodeRef { index, inner } => NodeRef { index, inner: inner + before as u32 },
            };
            let goal = Self::numbered(Rc::clone(premise), id);
            before += goal.size;
            goal
        });
        Inference { support: node.support.clone(), premises: premises.collect(), remark: node.remark.clone() }
    }

    /// This inference alone, for the checker: its premises that are not side conditions are left open.
    pub fn inference(&self) -> Derivation {
        let Inference { support, premises, remark } = self.infer();
        let premises = premises.into_iter().map(|premise| match premise.origin {
            Origin::Finite(node) => node,
            Origin::Command(_) => Rc::new(Derivation {
                source: premise.source,
                ..Derivation::new(premise.conclusion, Support::Open)
            }),
        });
        Derivation {
            conclusion: self.conclusion.clone(),
            support,
            premises: premises.collect(),
            source: self.source,
            remark,
        }
    }

    /// The node with this id, in this subtree. It walks down, so it is for finite derivations.
    pub fn descend_to(&self, node: NodeRef) -> Self {
        let mut goal = self.clone();
        while goal.id != node
            && let Some(next) = goal.infer().premises.into_iter().find(|premise| premise.contains(node))
        {
            goal = next;
        }
        goal
    }
}

impl Stretch {
    fn infer(&self, id: NodeRef) -> Inference {
        let Self { deriver, start, end } = self;
        let tree = &start.setting.program.tree;
        let mut remark = self.divergence_remark();
        let Some(c) = start.command.filter(|_| start.index < deriver.run.rules()) else {
            return Inference { support: Support::Open, premises: Vec::new(), remark };
        };

        let mut premises = Vec::new();
        let mut holds = false;
        if let Kind::Asgn(_, e) | Kind::If(e, ..) | Kind::Cond(e, _) | Kind::While(e, _) = tree[c] {
            let (premise, value) = self.evaluate(e);
            let inner = u32::from(premise.is_inference());
            premises.push(Goal::numbered(Rc::new(premise), NodeRef { inner, ..id }));
            let Some(value) = value else {
                remark = Some("no rule applies, since this expression has no value".into());
                return Inference { support: Support::NoRule, premises, remark };
            };
            holds = !value.is_zero();
            if tree.language == Language::Cse505 && !matches!(tree[c], Kind::Asgn(..)) {
                let test = side_condition(
                    if holds { Op::Neq } else { Op::Eq },
                    Term::Num(value),
                    Term::Num(Num::ZERO),
                    true,
                );
                premises.push(Goal::numbered(Rc::new(test), id));
            }
        }

        let (mut rule, has_first, second) = match tree[c] {
            Kind::Break => (CommandRule::Break, false, None),
            Kind::Asgn(..) => (CommandRule::Asgn, false, None),
            Kind::Seq(_, c2) => (CommandRule::Seq, true, Some((c2, CommandRule::SeqBreak))),
            Kind::If(..) => (if holds { CommandRule::IfTrue } else { CommandRule::IfFalse }, true, None),
            Kind::Cond(..) => {
                (if holds { CommandRule::CondTrue } else { CommandRule::CondFalse }, holds, None)
            }
            Kind::While(..) if holds => (CommandRule::WhileTrue, true, Some((c, CommandRule::WhileBreak))),
            Kind::While(..) => (CommandRule::WhileFalse, false, None),
            Kind::For(_) => (CommandRule::For, true, None),
            _ => (CommandRule::Skip, false, None),
        };
        let mut first = start.clone();
        if has_first && first.advance().is_ok() {
            let middle = if second.is_some() { deriver.run.end_of(&first) } else { end.clone() };
            premises.push(deriver.goal(first.clone(), middle.clone()));
            match (second, middle) {
                (Some((_, broken)), Some(middle)) if first.breaks(&middle) => rule = broken,
                (Some(_), Some(middle)) => premises.push(deriver.goal(middle, end.clone())),
                (Some((c2, _)), None) => {
                    let goal =
                        deriver.rules.ceval(Term::Unknown, Term::Node(c2), Term::Unknown, Term::Unknown);
                    premises
                        .push(Goal::numbered(Rc::new(Derivation::new(goal, Support::Open).about(c2)), id));
                }
                (None, _) => {}
            }
        }
        Inference { support: Support::Rule(deriver.rules.command(rule)), premises, remark }
    }

    /// The premise that evaluates `e`. One without a value is always opened, to show what fails.
    fn evaluate(&self, e: NodeId) -> (Derivation, Option<Num>) {
        let Cursor { setting, state, assignments, chosen, .. } = &self.start;
        let mut deriver = ExpressionDeriver {
            program: &setting.program,
            rules: &self.deriver.rules,
            state,
            assignments: *assignments,
            short_circuit: setting.short_circuit,
            chosen: *chosen,
        };
        let (opened, value) = deriver.derive(e);
        if self.deriver.expressions || value.is_none() {
            return (opened, value);
        }
        let remark = opened.nodes().find_map(|(_, node)| node.remark.clone());
        let equation =
            Derivation::new(deriver.judgment(e, value.as_ref(), Form::Equation), Support::Computation);
        (Derivation { remark, ..equation.about(e) }, value)
    }

    fn divergence_remark(&self) -> Option<String> {
        let (run, index) = (&self.deriver.run, self.start.index);
        let text = match &run.ending {
            Ending::Diverges(proof) if proof.reason == Reason::Frozen && proof.first == index => {
                "the guard is true, and nothing in the body can change it: every iteration needs another"
            }
            Ending::Diverges(proof) if proof.reason == Reason::Repeats && proof.first == index => {
                "this judgment comes back as one of its own premises"
            }
            Ending::Diverges(proof) if proof.reason == Reason::Repeats && proof.again == index => {
                "the same loop in the same state again, so no finite derivation exists"
            }
            Ending::Diverges(_) if index == run.rules() => "and so on, for ever",
            Ending::OutOfFuel if index == run.rules() => "the run has got no further than this",
            _ => return None,
        };
        Some(text.into())
    }
}
