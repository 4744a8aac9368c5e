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
pub(crate) struct PointId(u32);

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
    /// The innermost sequence that it stands first in.
    pub waiting: Option<u32>,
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
    /// The next sequence outwards, and how many there are with this one.
    pub outer: Option<u32>,
    pub count: u32,
}

/// What stays the same throughout a run.
pub(crate) struct Graph {
    pub program: Rc<Program>,
    pub flow: Rc<Flow>,
    pub rules: StepRules,
    pub root: NodeId,
    points: Vec<Point>,
    pub(super) sequences: Vec<Waiting>,
    /// Each written command's own point.
    own: Vec<Option<PointId>>,
}

impl Graph {
    pub fn new(program: Rc<Program>, flow: Rc<Flow>, rules: StepRules, root: NodeId) -> Self {
        let own = vec![None; program.tree.len()];
        let mut graph = Self { program, flow, rules, root, points: Vec::new(), sequences: Vec::new(), own };
        graph.add(Term::Node(root), root, None);
        let (mut points, mut sequences) = (0, 0);
        while points < graph.points.len() || sequences < graph.sequences.len() {
            if let Some(Waiting { term, source, outer, .. }) = graph.sequences.get(sequences) {
                graph.sequences[sequences].start = graph.add(term.clone(), *source, *outer);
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
        std::iter::successors(get(self[point].waiting), move |inner| get(inner.outer))
    }

    /// The point where a command starts.
    fn add(&mut self, mut term: Term, mut source: NodeId, mut waiting: Option<u32>) -> PointId {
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
            let count = waiting.map_or(0, |outer| self.sequences[outer as usize].count) + 1;
            self.sequences.push(Waiting { term: second.clone(), start: id, source, outer: waiting, count });
            (term, waiting) = (first.clone(), Some(self.sequences.len() as u32 - 1));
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
            waiting,
        });
        id
    }

    fn find_steps(&mut self, at: usize) {
        let (program, point) = (Rc::clone(&self.program), &self.points[at]);
        let (tree, term, waiting) = (&program.tree, point.term.clone(), point.waiting);
        let opened = term.open(tree);
        let (Some(c), Some(head), false) = (tree.com(point.source), opened.head(), point.is_skip) else {
            return;
        };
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
                    to: self.add(reduct.clone(), c.node(), waiting),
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
