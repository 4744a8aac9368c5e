//! The nodes of a derivation, made on demand from the run's checkpoints.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Cursor, Divergence, Ending, Machine, Reason, Run};
use crate::lang::{ComId, ExprId, Form, Head, NodeId, Num, Op, Term};
use crate::semantics::aeval_relation::{ExpressionDeriver, side_condition};
use crate::semantics::ceval::{Plan, Rules};
use crate::semantics::{Derivation, Support};

/// A node: a rule application by its index in preorder and, if `inner` is not 0, the node with that
/// number, from 1, in the derivation of its expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NodeRef {
    pub index: u64,
    pub inner: u32,
}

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
        let signal = end
            .as_ref()
            .map_or(Term::Unknown, |end| Term::Signal(self.rules.signals.signal(start.is_abrupt(end))));
        let command = start.command.map_or(Term::Unknown, Term::node);
        Goal {
            id: NodeRef { index: start.index, inner: 0 },
            size: end.as_ref().map_or(self.run.rules(), |end| end.index) - start.index,
            conclusion: self.rules.ceval(
                state(&start),
                command,
                end.as_ref().map_or(Term::Unknown, state),
                signal,
            ),
            source: start.command.map(ComId::node),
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
    /// The choices taken before the command's own expression, which may come after a part has run.
    pub fn chosen(&self) -> usize {
        let mut first = self.start.clone();
        let runs_first = first.command.is_some_and(|c| {
            first.setting.flow[c].first.is_some() && first.setting.program.tree[c].expression().is_some()
        });
        let after =
            (runs_first && first.advance().is_ok()).then(|| self.deriver.run.end_of(&first)).flatten();
        let test = after.and_then(|after| {
            after.last_move.tests.into_iter().find(|(owner, _)| Some(*owner) == self.start.command)
        });
        test.map_or(self.start.chosen, |(_, chosen)| chosen)
    }

    fn infer(&self, id: NodeRef) -> Inference {
        let Self { deriver, start, end } = self;
        let remark = self.divergence_remark();
        let Some(c) = start.command.filter(|_| start.index < deriver.run.rules()) else {
            return Inference { support: Support::Open, premises: Vec::new(), remark };
        };
        let com = start.setting.program.tree[c];
        let stuck = |premises, why: &str| Inference {
            support: Support::NoRule,
            premises,
            remark: Some(format!("no rule applies, since {why}")),
        };
        let finite = |premise: Derivation| {
            let inner = u32::from(premise.is_inference());
            Goal::numbered(Rc::new(premise), NodeRef { inner, ..id })
        };
        let unreached = |goal, source: NodeId| finite(Derivation::new(goal, Support::Open).about(source));
        // Where the next premise starts, unless the run never got there.
        let mut at = Some(start.clone());
        let (mut plan, mut premises, mut value) =
            (deriver.rules.plan(com.command()), Vec::new(), None::<Num>);
        loop {
            match (plan, com.expression(), &at, &value) {
                (Plan::Evaluate(_) | Plan::Test(_), Some(e), Some(at), None) => {
                    let (premise, found) = self.evaluate(e, at, self.chosen());
                    premises.push(finite(premise));
                    value = found;
                    if value.is_none() {
                        return stuck(premises, "this expression has no value");
                    }
                }
                (Plan::Test(_), Some(e), None, _) => {
                    let guard =
                        Term::app(Head::Beval(Form::Equation), [Term::Unknown, Term::node(e), Term::Unknown]);
                    premises.push(unreached(guard, e.node()));
                }
                (Plan::Test(_), _, _, Some(n)) => {
                    let op = if n.is_zero() { Op::Eq } else { Op::Neq };
                    premises.push(finite(side_condition(
                        op,
                        Term::Num(n.clone()),
                        Term::Num(Num::ZERO),
                        true,
                    )));
                }
                _ => {}
            }
            plan = match plan {
                Plan::Evaluate(rest) => rest,
                Plan::Test(rests) => &rests[usize::from(value.as_ref().is_none_or(|n| !n.is_zero()))],
                Plan::Run(premise, rests) => {
                    let Some(mut first) = at.take() else {
                        let part = premise.of(c, com).node();
                        let goal = deriver.rules.ceval(
                            Term::Unknown,
                            Term::Node(part),
                            Term::Unknown,
                            Term::Unknown,
                        );
                        premises.push(unreached(goal, part));
                        plan = &rests[0];
                        continue;
                    };
                    if first.index == start.index && first.advance().is_err() {
                        return stuck(premises, "this command cannot start");
                    }
                    at = if let Plan::Apply(_) = rests[0] { end.clone() } else { deriver.run.end_of(&first) };
                    let is_abrupt = at.as_ref().is_some_and(|at| first.is_abrupt(at));
                    premises.push(deriver.goal(first, at.clone()));
                    &rests[usize::from(is_abrupt)]
                }
                Plan::Apply(rule) => {
                    return Inference { support: Support::Rule(Rc::clone(rule)), premises, remark };
                }
                Plan::NoRule => return stuck(premises, "the guard is false"),
            };
        }
    }

    /// The premise that evaluates `e`. One without a value is always opened, to show what fails.
    fn evaluate(&self, e: ExprId, at: &Cursor, chosen: usize) -> (Derivation, Option<Num>) {
        let Cursor { setting, state, assignments, .. } = at;
        let mut deriver = ExpressionDeriver {
            program: &setting.program,
            rules: &self.deriver.rules,
            state,
            assignments: *assignments,
            short_circuit: setting.short_circuit,
            chosen,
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
            Ending::Diverges(Divergence { reason: Reason::Keeps(condition), first, .. })
                if *first == index =>
            {
                return Some(format!(
                    "{condition} holds here and after each iteration: every iteration needs another"
                ));
            }
            Ending::Diverges(_) if index == run.rules() => "and so on, for ever",
            Ending::OutOfFuel if index == run.rules() => "the run has got no further than this",
            _ => return None,
        };
        Some(text.into())
    }
}
