//! The commands that a program steps through, found by applying the small-step rules to its text.

use std::ops::Index;
use std::rc::Rc;

use crate::engine::Flow;
use crate::lang::{
    Command, Event, Expr, ExprId, Head, Language, Node, NodeId, Num, Program, Sort, Term, Tree,
};
use crate::semantics::Rule;
use crate::semantics::cstep::StepRules;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct PointId(pub(super) u32);

/// A command at work, before anything of it has stepped. It is never a sequence.
pub(crate) struct Point {
    pub term: Term,
    /// The written command that it is, or has come from; or the bare expression.
    pub source: NodeId,
    /// What has to have a value before it can step.
    pub expression: Option<ExprId>,
    /// The rule that carries that expression's steps. Without one it evaluates in one go.
    pub congruence: Option<Rc<Rule>>,
    /// Its step if the value is false, and if it is true.
    pub steps: [Option<Rc<Step>>; 2],
    pub is_skip: bool,
    pub around: Around,
    /// If it is a command whose two parts both step: its place among those.
    pub fork: Option<u32>,
}

/// What a command stands in.
#[derive(Clone, Copy, Default)]
pub(crate) struct Around {
    /// The innermost sequence that it stands first in, within its thread.
    pub waiting: Option<u32>,
    /// The fork that its thread comes from, and which side that is.
    pub branch: Option<(u32, usize)>,
}

/// A command that runs its two parts as threads.
pub(super) struct Fork {
    pub point: PointId,
    pub starts: [PointId; 2],
    /// Its step once both have ended.
    pub join: Rc<Step>,
}

pub(crate) struct Step {
    pub rule: Rc<Rule>,
    pub reduct: Term,
    pub to: PointId,
}

/// The second command of a sequence.
pub(super) struct Waiting {
    pub term: Term,
    pub start: PointId,
    /// The sequence, or the command that has unfolded to it.
    pub source: NodeId,
    pub around: Around,
    /// How many there are in its thread, with this one.
    pub count: u32,
}

/// What stays the same throughout a run.
pub(crate) struct Graph {
    pub program: Rc<Program>,
    pub flow: Rc<Flow>,
    pub rules: StepRules,
    pub root: NodeId,
    points: Vec<Point>,
    sequences: Vec<Waiting>,
    pub(super) forks: Vec<Fork>,
    /// Each written command's own point.
    own: Vec<Option<PointId>>,
}

impl Graph {
    pub fn new(program: Rc<Program>, flow: Rc<Flow>, rules: StepRules, root: NodeId) -> Self {
        let own = vec![None; program.tree.len()];
        let mut graph = Self {
            program,
            flow,
            rules,
            root,
            points: Vec::new(),
            sequences: Vec::new(),
            forks: Vec::new(),
            own,
        };
        graph.add(Term::Node(root), root, Around::default());
        let (mut points, mut sequences) = (0, 0);
        while points < graph.points.len() || sequences < graph.sequences.len() {
            if let Some(Waiting { term, source, around, .. }) = graph.sequences.get(sequences) {
                graph.sequences[sequences].start = graph.add(term.clone(), *source, *around);
                sequences += 1;
            } else {
                graph.find_steps(points);
                points += 1;
            }
        }
        graph
    }

    pub(super) fn tree(&self) -> &Tree {
        &self.program.tree
    }

    /// The point of a written command that is no sequence.
    pub(super) fn own(&self, c: impl Into<NodeId>) -> Option<PointId> {
        self.own[c.into().index()]
    }

    /// The sequences around a point, from the inside out.
    pub(super) fn waiting(&self, point: PointId) -> impl Iterator<Item = &Waiting> {
        let get = |at: Option<u32>| at.map(|at| &self.sequences[at as usize]);
        std::iter::successors(get(self[point].around.waiting), move |inner| get(inner.around.waiting))
    }

    /// The forks around a point, from the inside out, each with the side that it is on.
    pub(super) fn branches(&self, point: PointId) -> impl Iterator<Item = (u32, usize)> {
        std::iter::successors(self[point].around.branch, |&(fork, _)| {
            self[self.forks[fork as usize].point].around.branch
        })
    }

    pub fn has_threads(&self) -> bool {
        !self.forks.is_empty()
    }

    /// The point where a command starts.
    fn add(&mut self, mut term: Term, mut source: NodeId, mut around: Around) -> PointId {
        let id = PointId(self.points.len() as u32);
        let opened = loop {
            if let Term::Node(node) = term {
                source = node;
                // Only a loop is met again, and in the same place.
                if let Some(known) = self.own(node) {
                    return known;
                }
            }
            let opened = term.open(self.tree());
            let (Some(Head::Com(Command::Seq)), [first, second]) = (opened.head(), opened.arguments()) else {
                break opened;
            };
            let count = around.waiting.map_or(0, |outer| self.sequences[outer as usize].count) + 1;
            self.sequences.push(Waiting { term: second.clone(), start: id, source, around, count });
            (term, around.waiting) = (first.clone(), Some(self.sequences.len() as u32 - 1));
        };
        if term == Term::Node(source) {
            self.own[source.index()] = Some(id);
        }
        let (is_skip, expression) = (opened == Term::skip(), self.tree().expr(source));
        self.points.push(Point {
            term,
            source,
            expression,
            congruence: None,
            steps: [None, None],
            is_skip,
            around,
            fork: None,
        });
        id
    }

    fn find_steps(&mut self, at: usize) {
        let (program, point) = (Rc::clone(&self.program), &self.points[at]);
        let (tree, term, around) = (&program.tree, point.term.clone(), point.around);
        let opened = term.open(tree);
        let (Some(c), Some(head), false) = (tree.com(point.source), opened.head(), point.is_skip) else {
            return;
        };
        if self.rules.congruence(head, 0).and(self.rules.congruence(head, 1)).is_some() {
            return self.add_fork(at, &opened);
        }
        let expression = tree[c].expression();
        let hole = expression.and_then(|e| opened.arguments().iter().position(|part| *part == Term::node(e)));
        let congruence = hole.and_then(|hole| self.rules.congruence(head, hole)).cloned();
        let rules = [false, true].map(|holds| {
            let redex = match (hole.zip(expression), &congruence) {
                (Some((hole, e)), Some(_)) => opened.with(hole, &value(tree, e, &Num::from(holds))),
                _ => opened.clone(),
            };
            self.rules.axiom(tree, &redex, holds).cloned()
        });
        let mut steps: [Option<Rc<Step>>; 2] = [None, None];
        for (way, rule) in rules.iter().enumerate() {
            let Some(rule) = rule else { continue };
            let known = steps[0].clone().filter(|step| Rc::ptr_eq(&step.rule, rule));
            steps[way] = known.or_else(|| {
                let reduct = tree[c].unfolded().map_or_else(|| rule.step(&term, &opened), Term::node);
                Some(Rc::new(Step {
                    rule: Rc::clone(rule),
                    to: self.add(reduct.clone(), c.node(), around),
                    reduct,
                }))
            });
        }
        let is_evaluated =
            congruence.is_some() || rules.iter().flatten().any(|rule| !rule.premises.is_empty());
        let point = &mut self.points[at];
        (point.expression, point.congruence, point.steps) =
            (expression.filter(|_| is_evaluated), congruence, steps);
    }

    fn add_fork(&mut self, at: usize, opened: &Term) {
        let (source, around, fork) =
            (self.points[at].source, self.points[at].around, self.forks.len() as u32);
        let ended = opened.with(0, &Term::skip()).with(1, &Term::skip());
        let Some(rule) = self.rules.axiom(self.tree(), &ended, true).cloned() else { return };
        let reduct = rule.step(&ended, &ended);
        let join = Rc::new(Step { rule, to: self.add(reduct.clone(), source, around), reduct });
        let start = |side: usize| {
            self.add(
                opened.arguments()[side].clone(),
                source,
                Around { waiting: None, branch: Some((fork, side)) },
            )
        };
        let starts = [0, 1].map(start);
        self.forks.push(Fork { point: PointId(at as u32), starts, join });
        self.points[at].fork = Some(fork);
    }

    /// The steps that a run takes at an event.
    pub fn meter(&self, id: NodeId, event: Event) -> u32 {
        let tree = self.tree();
        match (&tree[id], event) {
            (Node::Expr(Expr::Num(_) | Expr::Bool(_)), _) => 0,
            (Node::Expr(_), _) => u32::from(event == Event::Enter && tree.language == Language::Imp),
            // Those that it takes before it tests a guard or comes to one of its parts.
            (Node::Com(_), Event::Enter) => {
                let next = |&point: &PointId| match &self[point].steps {
                    [Some(step), Some(other)] if Rc::ptr_eq(step, other) && self[point].source == id => {
                        Some(step.to)
                    }
                    _ => None,
                };
                std::iter::successors(self.own(id).as_ref().and_then(next), next).count() as u32
            }
            (Node::Com(_), Event::True | Event::False) => 1,
            // The `skip` of a part is dropped if the command has more waiting behind it.
            (Node::Com(c), Event::FirstDone) => u32::from(c.is_loop() || c.command() == Command::Seq),
        }
    }
}

/// A number that the expression `e` has come to, as a term of its sort.
pub(super) fn value(tree: &Tree, e: ExprId, n: &Num) -> Term {
    if tree[e].sort() == Sort::Bexp { Term::Bool(!n.is_zero()) } else { Term::Num(n.clone()) }
}

impl Index<PointId> for Graph {
    type Output = Point;

    fn index(&self, id: PointId) -> &Point {
        &self.points[id.0 as usize]
    }
}
