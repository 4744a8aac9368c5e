//! A configuration as the book has it: a redex, and the frames around it that each take one more rule.

use super::machine::{Focus, Stepper};
use super::rules::{StepRule, seq, skip};
use crate::engine::Machine;
use crate::lang::{Head, Kind, NodeId, Num, Op, Sort, Term, Tree};

/// A constructor with a hole among its arguments.
pub(super) struct Frame {
    /// The rule that carries a step out of the hole.
    pub rule: StepRule,
    pub source: NodeId,
    pub head: Head,
    /// The argument before the hole, if there is one, and those after it.
    before: Option<Term>,
    after: Vec<Term>,
}

impl Frame {
    /// The same frame with `…` for the parts of the program that wait after its hole.
    /// A digit or a letter stays, since `…` is no shorter.
    pub fn elided(mut self, tree: &Tree) -> Self {
        let stays = |part: &Term| match part {
            Term::Node(node) => tree.span(*node).range().len() == 1,
            _ => matches!(part, Term::App(Head::Skip, _)),
        };
        self.after.iter_mut().filter(|part| !stays(part)).for_each(|part| *part = Term::Elided);
        self
    }

    pub fn around(&self, inner: Term) -> Term {
        Term::App(
            self.head,
            self.before.iter().cloned().chain([inner]).chain(self.after.iter().cloned()).collect(),
        )
    }
}

impl Stepper {
    /// The part about to be rewritten; at the end, all that is left.
    pub(super) fn redex(&self) -> Term {
        match (self.focus, self.operands()) {
            (Focus::Expression(e) | Focus::AndFalse(e), values) => match self.tree()[e] {
                Kind::Binary(op, left, right) => {
                    let second = values.get(1).map_or(Term::Node(right), |n| self.value_of(right, n));
                    Term::app(Head::Binary(op), [self.value_of(left, &values[0]), second])
                }
                Kind::Not(b) => Term::app(Head::Not, [self.value_of(b, &values[0])]),
                _ => Term::Node(e),
            },
            (Focus::Evaluated, [value]) => match self.tree()[self.command].children().next() {
                Some(e) if !self.is_bare_expression() => self.command_frame().around(self.value_of(e, value)),
                _ => self.value_of(self.command, value),
            },
            (Focus::Skip, _) => self.next_command().map_or_else(skip, |next| seq(skip(), Term::Node(next))),
            // Opened, so that a view shows the command itself and not its name.
            _ => Term::Node(self.command).open(self.tree()),
        }
    }

    /// The part of the program that the redex comes from.
    pub(super) fn source(&self) -> NodeId {
        match self.focus {
            Focus::Expression(e) | Focus::AndFalse(e) => e,
            _ => self.command,
        }
    }

    /// A number that the expression `e` has come to, as a term of its sort.
    pub(super) fn value_of(&self, e: NodeId, n: &Num) -> Term {
        if self.tree()[e].sort() == Sort::Bexp { Term::Bool(!n.is_zero()) } else { Term::Num(n.clone()) }
    }

    /// The frames around the redex, innermost first.
    pub(super) fn frames(&self) -> impl Iterator<Item = Frame> {
        let flow = &self.plan.flow;
        let waiting = std::iter::successors(self.next_command(), |&c| flow[c].next);
        let sequences = waiting.skip(usize::from(self.focus == Focus::Skip)).map(|next| Frame {
            rule: StepRule::SeqStep,
            // A loop waits behind its own body; any other command, in its sequence.
            source: flow[next].parent.filter(|_| !flow.contains(next, self.command)).unwrap_or(next),
            head: Head::Seq,
            before: None,
            after: vec![Term::Node(next)],
        });
        self.expression_frames().chain(sequences)
    }

    /// The frames up to and with the command at work: none unless the redex is an expression.
    fn expression_frames(&self) -> impl Iterator<Item = Frame> {
        let mut inner = self.is_in_expression().then(|| self.source());
        let mut values = self.values[..self.values.len() - self.operands().len()].iter().rev();
        std::iter::from_fn(move || {
            let e = inner.take()?;
            let source = self.plan.flow[e].parent?;
            let (rule, head, before, after) = match self.tree()[source] {
                Kind::Not(_) => (StepRule::NotStep, Head::Not, None, Vec::new()),
                Kind::Binary(op, left, right) if left == e => {
                    (StepRule::Left(op), Head::Binary(op), None, vec![Term::Node(right)])
                }
                Kind::Binary(op, left, _) => (
                    StepRule::Right(op),
                    Head::Binary(op),
                    Some(self.value_of(left, values.next()?)),
                    Vec::new(),
                ),
                _ => return Some(self.command_frame()),
            };
            inner = Some(source);
            Some(Frame { rule, source, head, before, after })
        })
    }

    /// The command at work around its expression. A loop has been unfolded by then.
    fn command_frame(&self) -> Frame {
        let source = self.command;
        let after = match self.tree()[source] {
            Kind::Asgn(x, _) => {
                let before = Some(Term::Var(x));
                return Frame {
                    rule: StepRule::AsgnStep,
                    source,
                    head: Head::Asgn,
                    before,
                    after: Vec::new(),
                };
            }
            Kind::While(_, body) => vec![seq(Term::Node(body), Term::Node(source)), skip()],
            ref branches => branches.children().skip(1).map(Term::Node).collect(),
        };
        Frame { rule: StepRule::IfStep, source, head: Head::If, before: None, after }
    }

    /// The rule that rewrites the redex, or would if its premises held. `None` at the end.
    pub(super) fn axiom(&self) -> Option<StepRule> {
        if self.is_finished() {
            return None;
        }
        let is_true = self.operands().last().is_some_and(|v| !v.is_zero());
        Some(match (self.focus, &self.tree()[self.source()]) {
            (Focus::Skip, _) => StepRule::SeqFinish,
            (Focus::AndFalse(_), _) => StepRule::AndFalse,
            (_, Kind::Id(_)) => StepRule::Id,
            (_, Kind::Any) => StepRule::Any,
            (_, Kind::Not(_)) => StepRule::Not(is_true),
            (_, Kind::Binary(Op::And, ..)) => StepRule::AndTrue(is_true),
            (_, Kind::Binary(op, ..)) => StepRule::Compute(*op),
            (_, Kind::Asgn(..)) => StepRule::Asgn,
            (Focus::Evaluated, _) => StepRule::If(is_true),
            (_, &Kind::Cond(e, _)) => StepRule::Cond(self.holds(e)),
            (_, &Kind::While(e, _)) if !self.is_imp() => StepRule::Loop(self.holds(e)),
            (_, Kind::While(..)) => StepRule::While,
            _ => StepRule::For,
        })
    }

    fn holds(&self, guard: NodeId) -> bool {
        self.evaluator().beval(guard) != Ok(false)
    }

    /// The next step's rules from the root up, each with the number of times that it comes in a row.
    pub(super) fn rule_runs(&self) -> Vec<(StepRule, u32)> {
        let Some(axiom) = self.axiom() else { return Vec::new() };
        let mut runs = vec![(axiom, 1)];
        for Frame { rule, .. } in self.expression_frames() {
            match runs.last_mut() {
                Some((last, times)) if *last == rule => *times += 1,
                _ => runs.push((rule, 1)),
            }
        }
        let sequences = self.waiting() - u32::from(self.focus == Focus::Skip);
        runs.extend((sequences > 0).then_some((StepRule::SeqStep, sequences)));
        runs.reverse();
        runs
    }

    /// Looks at the whole command, which may be too deep to be dropped in the usual way.
    pub(super) fn with_command<T>(&self, look: impl FnOnce(&Term) -> T) -> T {
        let mut spine = vec![self.redex()];
        for frame in self.frames() {
            spine.push(frame.around(spine[spine.len() - 1].clone()));
        }
        let seen = look(&spine[spine.len() - 1]);
        // Outermost first, so that no drop recurses.
        while spine.pop().is_some() {}
        seen
    }

    pub(super) fn guard_of(&self, looped: NodeId) -> Term {
        self.tree()[looped].children().next().map_or(Term::Unknown, Term::Node)
    }

    pub(super) fn state_term(&self) -> Term {
        Term::State(self.assignments, self.state.clone())
    }
}
