//! The small-step machine: a point of the graph, and a zipper over its expression.

use std::rc::Rc;

use super::graph::{Graph, Point, PointId, Step};
use crate::engine::{LoopRun, Machine, Pause};
use crate::lang::{Expr, ExprId, Language, Num, Op, State, Tree, Undefined, Var};
use crate::semantics::{Evaluator, Fault, choose};

/// The part about to be rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Focus {
    /// A variable, `ANY`, or an operator whose operands are values.
    Expression(ExprId),
    /// `false && b`
    AndFalse(ExprId),
    /// The command at work, as it stands.
    Command,
    /// The command at work, with a value for its expression. For a bare expression, that value is the end.
    Evaluated,
}

/// How far a command has got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Thread {
    pub(super) point: PointId,
    pub focus: Focus,
    /// The values that stand in the expression at work, from the left up to the focus.
    pub(super) values: Vec<Num>,
    /// The loops under way, outermost first.
    pub loops: Vec<LoopRun>,
}

/// One configuration of a run.
#[derive(Clone)]
pub(crate) struct Stepper {
    pub graph: Rc<Graph>,
    /// The one that moves next.
    pub thread: Thread,
    /// The others from left to right, and how many of them are to its left.
    pub(super) others: Vec<Thread>,
    pub(super) place: usize,
    pub state: State,
    pub steps: u64,
    /// `steps` when the expression at work was still as it is written.
    pub began: u64,
    pub assignments: u64,
    pub chosen: usize,
    /// The variable that the last step set.
    pub just_assigned: Option<Var>,
}

impl Stepper {
    /// The start, before any thread is picked.
    pub(super) fn unscheduled(graph: Rc<Graph>) -> Self {
        let point = PointId::default();
        let mut stepper = Self {
            thread: Thread { point, focus: Focus::Command, values: Vec::new(), loops: Vec::new() },
            others: Vec::new(),
            place: 0,
            state: graph.program.start_state(),
            steps: 0,
            began: 0,
            assignments: 0,
            chosen: 0,
            just_assigned: None,
            graph,
        };
        stepper.go_to(point, true);
        stepper
    }

    pub fn start(graph: Rc<Graph>) -> Self {
        let mut stepper = Self::unscheduled(graph);
        stepper.schedule();
        stepper
    }

    pub fn tree(&self) -> &Tree {
        self.graph.tree()
    }

    pub fn point(&self) -> &Point {
        &self.graph[self.thread.point]
    }

    pub fn is_imp(&self) -> bool {
        self.tree().language == Language::Imp
    }

    pub fn is_bare_expression(&self) -> bool {
        self.tree().expr(self.graph.root).is_some()
    }

    /// Whether the next step is taken inside an expression.
    pub fn is_in_expression(&self) -> bool {
        matches!(self.thread.focus, Focus::Expression(_) | Focus::AndFalse(_))
    }

    pub(super) fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(&self.graph.program, &self.state, true, self.chosen)
    }

    /// The configuration after one more step, unless this one is stuck.
    pub fn stepped(&self) -> Option<Self> {
        let mut next = self.clone();
        next.advance().ok().map(|_| next)
    }

    pub(super) fn go_to(&mut self, to: PointId, is_first: bool) {
        let Self { graph, thread, .. } = self;
        let (from, point) = (graph[thread.point].source, &graph[to]);
        let around = graph.flow[point.source].loops_around as usize;
        let is_in_loop = graph.tree()[point.source].is_loop();
        if !is_in_loop || graph.own(point.source) != Some(to) {
            thread.loops.truncate(around + usize::from(is_in_loop));
        } else if !is_first && graph.flow.contains(point.source, from) {
            thread.loops.truncate(around + 1);
            thread.loops[around].iterations += 1;
        } else {
            thread.loops.truncate(around);
            thread.loops.push(LoopRun { entered: self.steps, iterations: 0 });
        }
        (thread.point, thread.focus) = (to, Focus::Command);
        let steps_alone = point.congruence.is_some() || graph.tree().expr(point.source).is_some();
        if let Some(e) = point.expression.filter(|_| steps_alone) {
            self.began = self.steps;
            thread.descend(graph, e);
        }
        if let Some(fork) = point.fork {
            self.fork(fork);
        }
    }

    /// The values that the focus uses.
    pub fn operands(&self) -> &[Num] {
        self.thread.operands(self.tree())
    }

    /// What the expression in focus becomes, and the work that it took.
    fn reduce(&mut self, e: ExprId) -> Result<(Num, u64), Fault> {
        let program = &self.graph.program;
        let value = match (&program.tree[e], &self.thread.values[..]) {
            _ if self.thread.focus == Focus::AndFalse(e) => Num::ZERO,
            (Expr::Id(x), _) => self.state[*x].clone(),
            (Expr::Not(_), [.., v]) => v.is_zero().into(),
            (&Expr::Binary(op, ..), [.., n1, n2]) => {
                let n = n1.apply(op, n2).map_err(|why| Fault { node: Some(e.node()), why })?;
                return Ok((n, n1.work(op, n2)));
            }
            _ => choose(&program.choices, &mut self.chosen),
        };
        Ok((value, 0))
    }

    /// The value of the command's expression, if it needs one, and the work that it took.
    pub(super) fn value(&self) -> Result<(Option<Num>, u64), Fault> {
        let Some(e) = self.point().expression.filter(|_| self.thread.focus == Focus::Command) else {
            return Ok((self.thread.values.last().cloned(), 0));
        };
        let mut evaluator = self.evaluator();
        Ok((Some(evaluator.eval(e)?), evaluator.work))
    }

    /// The step of the command at work, given that value.
    pub(super) fn step_by(&self, value: Option<&Num>) -> Option<&Rc<Step>> {
        self.point().steps[usize::from(value.is_none_or(|n| !n.is_zero()))].as_ref()
    }

    /// One step of the thread at hand.
    pub(super) fn move_thread(&mut self) -> Result<u64, Fault> {
        let (Focus::Expression(e) | Focus::AndFalse(e)) = self.thread.focus else {
            return if self.is_finished() { Ok(0) } else { self.step_command() };
        };
        let (value, work) = self.reduce(e)?;
        (self.steps, self.just_assigned) = (self.steps + 1, None);
        self.thread.values.truncate(self.thread.values.len() - self.operands().len());
        if let Some(right) = self.thread.settle(&self.graph, e, value) {
            self.thread.descend(&self.graph, right);
        }
        Ok(work)
    }

    /// Steps the command at work as a whole. Whatever can fail comes first, so an error changes nothing.
    fn step_command(&mut self) -> Result<u64, Fault> {
        if let Some(to) = self.join_step().map(|step| step.to) {
            self.join(to);
            return Ok(0);
        }
        let (value, work) = self.value()?;
        let (point, next) = (self.point(), self.graph.waiting(self.thread.point).next());
        let to = if point.is_skip {
            next.map(|next| next.start)
        } else {
            self.step_by(value.as_ref()).map(|step| step.to)
        };
        let to = to.ok_or(Fault { node: Some(point.source), why: Undefined::NoRule })?;
        self.just_assigned = self.tree()[point.source].variable().filter(|_| !point.is_skip);
        if let Some(x) = self.just_assigned {
            self.state.set(x, value.unwrap_or_else(|| choose(&self.graph.program.choices, &mut self.chosen)));
            self.assignments += 1;
        }
        self.steps += 1;
        self.thread.values.clear();
        self.go_to(to, false);
        Ok(work)
    }
}

impl Thread {
    /// Moves the focus to the first redex in `e` or, if it is a value, after it.
    fn descend(&mut self, graph: &Graph, mut e: ExprId) {
        loop {
            let value = match graph.tree()[e] {
                Expr::Num(ref n) => n.clone(),
                Expr::Bool(v) => Num::from(v),
                Expr::Not(first) | Expr::Binary(_, first, _) => {
                    e = first;
                    continue;
                }
                Expr::Id(_) | Expr::Any => return self.focus = Focus::Expression(e),
            };
            let Some(right) = self.settle(graph, e, value) else { return };
            e = right;
        }
    }

    /// `e` has become `value`. Gives the operand to go on with, or moves the focus to what is around `e`.
    fn settle(&mut self, graph: &Graph, e: ExprId, value: Num) -> Option<ExprId> {
        let (tree, is_false) = (graph.tree(), value.is_zero());
        self.values.push(value);
        self.focus = match graph.flow[e].parent.and_then(|parent| tree.expr(parent)).map(|it| (it, &tree[it]))
        {
            Some((parent, &Expr::Binary(Op::And, left, _))) if left == e && is_false => {
                Focus::AndFalse(parent)
            }
            Some((_, &Expr::Binary(_, left, right))) if left == e => return Some(right),
            Some((parent, _)) => Focus::Expression(parent),
            None => Focus::Evaluated,
        };
        None
    }

    pub(super) fn operands(&self, tree: &Tree) -> &[Num] {
        let count = match self.focus {
            Focus::Expression(e) => tree[e].operands().iter().flatten().count(),
            Focus::AndFalse(_) | Focus::Evaluated => 1,
            Focus::Command => 0,
        };
        &self.values[self.values.len() - count..]
    }
}

impl Machine for Stepper {
    fn clock(&self) -> u64 {
        self.steps
    }

    fn assignments(&self) -> u64 {
        self.assignments
    }

    fn state(&self) -> &State {
        &self.state
    }

    fn is_finished(&self) -> bool {
        let point = self.point();
        (point.is_skip && point.around.waiting.is_none() && self.others.is_empty())
            || (self.thread.focus == Focus::Evaluated && self.is_bare_expression())
    }

    fn advance(&mut self) -> Result<u64, Fault> {
        let work = self.move_thread()?;
        self.schedule();
        Ok(work + self.others.len() as u64)
    }

    fn resumed(&self, pause: Pause) -> Self {
        let point = self.graph.own(pause.looped).unwrap_or_default();
        Self {
            graph: Rc::clone(&self.graph),
            thread: Thread { point, focus: Focus::Command, values: Vec::new(), loops: pause.loops },
            others: Vec::new(),
            place: 0,
            state: pause.state,
            steps: pause.clock,
            began: pause.clock,
            assignments: pause.assignments,
            chosen: pause.chosen,
            just_assigned: None,
        }
    }

    fn extra_bytes(&self) -> usize {
        let operands = self.thread.values.iter().map(|n| size_of::<Num>() + n.heap_bytes());
        size_of_val(&*self.others) + size_of_val(&*self.thread.loops) + operands.sum::<usize>()
    }
}
