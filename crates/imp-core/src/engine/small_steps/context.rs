//! A configuration as the book has it: a redex, and the frames around it that each take one more rule.

use std::rc::Rc;

use super::graph::{Graph, PointId, value};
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
        self.expression_frames(graph)
            .chain(sequences(graph, self.point).skip(usize::from(graph[self.point].is_skip)))
    }
}

fn sequences(graph: &Graph, point: PointId) -> impl Iterator<Item = Frame> {
    graph.waiting(point).map(|next| Frame {
        source: next.source,
        term: Term::seq(Term::Elided, next.term.clone()),
        hole: 0,
    })
}

impl Stepper {
    /// The part about to be rewritten; at the end, all that is left.
    pub fn redex(&self) -> Term {
        match self.thread_fork().filter(|_| self.join_step().is_some()) {
            Some(fork) => self.forked(fork),
            None => self.thread.redex(&self.graph),
        }
    }

    fn thread_fork(&self) -> Option<u32> {
        self.point().around.branch.map(|(fork, _)| fork)
    }

    /// What a fork has come to, with both of its sides.
    fn forked(&self, fork: u32) -> Term {
        self.fork_frame(fork, 0).around(self.side(fork, 0))
    }

    fn fork_frame(&self, fork: u32, hole: usize) -> Frame {
        let point = &self.graph[self.graph.forks[fork as usize].point];
        Frame {
            source: point.source,
            term: point.term.open(self.tree()).with(1 - hole, &self.side(fork, 1 - hole)),
            hole,
        }
    }

    fn side(&self, fork: u32, side: usize) -> Term {
        let graph = &*self.graph;
        let wrap = |inner, frame: Frame| frame.around(inner);
        let found = self.threads().find_map(|thread| {
            let depth = graph.branches(thread.point).position(|branch| branch == (fork, side))?;
            Some(match depth.checked_sub(1).and_then(|inner| graph.branches(thread.point).nth(inner)) {
                Some((inner, _)) => {
                    sequences(graph, graph.forks[inner as usize].point).fold(self.forked(inner), wrap)
                }
                None => thread.frames(graph).fold(thread.redex(graph), wrap),
            })
        });
        found.unwrap_or(Term::Unknown)
    }

    /// The part of the program that the redex comes from.
    pub fn source(&self) -> NodeId {
        match self.thread_fork().filter(|_| self.join_step().is_some()) {
            Some(fork) => self.graph[self.graph.forks[fork as usize].point].source,
            None => self.source_of(&self.thread),
        }
    }

    pub(super) fn source_of(&self, thread: &Thread) -> NodeId {
        match thread.focus {
            Focus::Expression(e) | Focus::AndFalse(e) => e.node(),
            Focus::Command | Focus::Evaluated => self.graph[thread.point].source,
        }
    }

    /// The frames from the redex up to and with the command at work.
    pub fn command_frames(&self) -> impl Iterator<Item = Frame> {
        self.thread.expression_frames(&self.graph)
    }

    /// The frames around the redex, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        let forks = self.graph.branches(self.thread.point).flat_map(|(fork, side)| {
            [self.fork_frame(fork, side)]
                .into_iter()
                .chain(sequences(&self.graph, self.graph.forks[fork as usize].point))
        });
        self.thread.frames(&self.graph).chain(forks.skip(usize::from(self.join_step().is_some())))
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

    /// What the redex becomes. `None` if it has no step.
    pub fn reduct(&self) -> Option<Term> {
        let tree = self.tree();
        if let Some(e) = tree.expr(self.source()) {
            let mut next = self.clone();
            next.move_thread().ok()?;
            // The result takes the place of the operands, and only literals are pushed after it.
            return Some(value(
                tree,
                e,
                next.thread.values.get(self.thread.values.len() - self.operands().len())?,
            ));
        }
        if self.point().is_skip {
            return self.axiom().map(|rule| rule.step(&Term::Unknown, &self.redex()));
        }
        let reduct = &self.step_by(self.value().ok()?.0.as_ref())?.reduct;
        let is_unfolded = tree[self.source()].as_com().is_some_and(|c| c.unfolded().is_some());
        Some(if is_unfolded { reduct.open(tree) } else { reduct.clone() })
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
                _ if frame.is_sequence() && self.others.is_empty() => {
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
