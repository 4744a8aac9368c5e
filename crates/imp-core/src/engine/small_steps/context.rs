//! A configuration as the book has it: a redex, and the frames around it that each take one more rule.

use std::rc::Rc;

use super::graph::{Graph, value};
use super::machine::{Focus, Stepper, Thread};
use crate::engine::Machine;
use crate::lang::{Command, Expr, Head, NodeId, Term, Tree};
use crate::semantics::Rule;

/// A constructor with a hole among its arguments.
pub(crate) struct Frame {
    pub source: NodeId,
    /// What stands in the hole does not count.
    term: Term,
    hole: usize,
}

impl Frame {
    /// The same frame with `…` for the parts of the program that wait beside its hole.
    /// A digit or a letter stays, since `…` is no shorter.
    pub fn elided(self, tree: &Tree) -> Self {
        let stays = |part: &Term| {
            let Term::Node(node) = part else { return part.arguments().is_empty() };
            tree.span(*node).range().len() == 1
        };
        let parts = self.term.arguments().iter().enumerate().filter(|(_, part)| !stays(part));
        Self { term: parts.fold(self.term.clone(), |term, (at, _)| term.with(at, &Term::Elided)), ..self }
    }

    pub fn around(&self, inner: Term) -> Term {
        self.term.with(self.hole, &inner)
    }

    pub fn is_sequence(&self) -> bool {
        self.term.head() == Some(Head::Com(Command::Seq))
    }

    /// The rule that carries a step out of the hole.
    pub fn rule<'a>(&self, graph: &'a Graph) -> &'a Rc<Rule> {
        let found = self.term.head().and_then(|head| graph.rules.congruence(head, self.hole));
        found.expect("a frame is made only where a rule steps a part")
    }
}

impl Thread {
    fn redex(&self, graph: &Graph) -> Term {
        let (tree, point) = (graph.tree(), &graph[self.point]);
        match (self.focus, self.operands(tree)) {
            (Focus::Expression(e) | Focus::AndFalse(e), []) => Term::node(e),
            (Focus::Expression(e) | Focus::AndFalse(e), values) => {
                let operands = tree[e].operands().into_iter().flatten().zip(values).enumerate();
                operands.fold(Term::node(e).open(tree), |term, (at, (part, n))| {
                    term.with(at, &value(tree, part, n))
                })
            }
            (Focus::Evaluated, values) => {
                let value = point.expression.map_or(Term::Unknown, |e| value(tree, e, &values[0]));
                self.command_frame(graph).map_or(value.clone(), |frame| frame.around(value))
            }
            (Focus::Command, _) => match graph.waiting(self.point).next().filter(|_| point.is_skip) {
                Some(next) => Term::seq(Term::skip(), next.term.clone()),
                // Opened, so that a view shows the command itself and not its name.
                None => point.term.open(tree),
            },
        }
    }

    /// The command at work around its expression.
    fn command_frame(&self, graph: &Graph) -> Option<Frame> {
        let point = &graph[self.point];
        let (term, e) = (point.term.open(graph.tree()), Term::node(point.expression?));
        let hole = term.arguments().iter().position(|part| *part == e)?;
        Some(Frame { source: point.source, term, hole })
    }

    /// The frames up to and with the command at work: none unless the redex is an expression.
    fn expression_frames(&self, graph: &Graph) -> impl Iterator<Item = Frame> {
        let tree = graph.tree();
        let mut inner =
            if let Focus::Expression(e) | Focus::AndFalse(e) = self.focus { Some(e) } else { None };
        let mut values = self.values[..self.values.len() - self.operands(tree).len()].iter().rev();
        std::iter::from_fn(move || {
            let e = inner.take()?;
            let source = graph.flow[e].parent?;
            inner = tree.expr(source);
            let Some(outer) = inner else { return self.command_frame(graph) };
            let term = Term::Node(source).open(tree);
            Some(match tree[outer] {
                Expr::Binary(_, left, right) if right == e => {
                    Frame { source, term: term.with(0, &value(tree, left, values.next()?)), hole: 1 }
                }
                Expr::Binary(..) | Expr::Not(_) | Expr::Num(_) | Expr::Id(_) | Expr::Any | Expr::Bool(_) => {
                    Frame { source, term, hole: 0 }
                }
            })
        })
    }

    fn frames(&self, graph: &Graph) -> impl Iterator<Item = Frame> {
        let waiting = graph.waiting(self.point).skip(usize::from(graph[self.point].is_skip));
        let sequences = waiting.map(|next| Frame {
            source: next.source,
            term: Term::seq(Term::Elided, next.term.clone()),
            hole: 0,
        });
        self.expression_frames(graph).chain(sequences)
    }
}

impl Stepper {
    /// The part about to be rewritten; at the end, all that is left.
    pub fn redex(&self) -> Term {
        self.thread.redex(&self.graph)
    }

    /// The part of the program that the redex comes from.
    pub fn source(&self) -> NodeId {
        match self.thread.focus {
            Focus::Expression(e) | Focus::AndFalse(e) => e.node(),
            Focus::Command | Focus::Evaluated => self.point().source,
        }
    }

    /// The frames around the redex, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        self.thread.frames(&self.graph)
    }

    /// The rule that rewrites the redex, or would if its premises held. `None` at the end, and if none fits.
    pub fn axiom(&self) -> Option<&Rc<Rule>> {
        if self.is_finished() {
            None
        } else if self.is_in_expression() || self.point().is_skip {
            self.graph.rules.axiom(self.tree(), &self.redex().open(self.tree()), true)
        } else {
            self.step_by(self.value().ok().and_then(|(value, _)| value).as_ref()).map(|step| &step.rule)
        }
    }

    /// What the redex becomes, given the machine after the step.
    pub fn reduct(&self, next: &Self) -> Term {
        let tree = self.tree();
        if let Some(e) = tree.expr(self.source()) {
            // The result takes the place of the operands, and only literals are pushed after it.
            return value(tree, e, &next.thread.values[self.thread.values.len() - self.operands().len()]);
        }
        let step = self.point().steps.iter().flatten().find(|step| step.to == next.thread.point);
        match step {
            Some(step) if tree[self.source()].as_com().is_some_and(|c| c.unfolded().is_some()) => {
                step.reduct.open(tree)
            }
            Some(step) => step.reduct.clone(),
            None => self.redex().arguments()[1].clone(),
        }
    }

    /// The next step's rules from the root up, each with the number of times that it comes in a row.
    pub fn rule_runs(&self) -> Vec<(&Rc<Rule>, u32)> {
        let Some(axiom) = self.axiom() else { return Vec::new() };
        let mut runs = vec![(axiom, 1)];
        let sequences = self.graph.waiting(self.thread.point).nth(usize::from(self.point().is_skip));
        for frame in self.frames() {
            let rule = frame.rule(&self.graph);
            match runs.last_mut() {
                // They are all that is left, and may be too many to walk through.
                _ if frame.is_sequence() => {
                    runs.extend(sequences.map(|innermost| (rule, innermost.count)));
                    break;
                }
                Some((last, times)) if Rc::ptr_eq(last, rule) => *times += 1,
                _ => runs.push((rule, 1)),
            }
        }
        runs.reverse();
        runs
    }

    /// Looks at the whole command, which may be too deep to be dropped in the usual way.
    pub fn with_command<T>(&self, look: impl FnOnce(&Term) -> T) -> T {
        let mut spine = vec![self.redex()];
        for frame in self.frames() {
            spine.push(frame.around(spine[spine.len() - 1].clone()));
        }
        let seen = look(&spine[spine.len() - 1]);
        // Outermost first, so that no drop recurses.
        while spine.pop().is_some() {}
        seen
    }

    pub fn state_term(&self) -> Term {
        Term::State(self.assignments, self.state.clone())
    }
}
