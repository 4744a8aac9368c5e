//! The small-step machine: a zipper over the syntax tree.
//!
//! A configuration is never built. It is known from the command at work, whose continuation is fixed by
//! the program's shape, and from the operands computed so far. So no step depends on the program's length.

use std::rc::Rc;

use crate::engine::{Event, Flow, LoopRun, Machine, Pause};
use crate::lang::{Kind, Language, NodeId, Num, Op, Program, Sort, State, Tree};
use crate::semantics::{Evaluator, Fault, choose};

/// What stays the same throughout a run.
pub(super) struct Plan {
    pub program: Rc<Program>,
    pub flow: Rc<Flow>,
    pub root: NodeId,
    /// For each node, the first command of it that is not a sequence.
    first: Vec<NodeId>,
    /// For each command, how many wait behind it: the `n` of `((c; c1); …); cn`.
    waiting: Vec<u32>,
}

impl Plan {
    pub fn new(program: Rc<Program>, flow: Rc<Flow>, root: NodeId) -> Self {
        let tree = &program.tree;
        let mut first: Vec<NodeId> = tree.ids().collect();
        for id in tree.ids() {
            if let Kind::Seq(c1, _) = tree[id] {
                first[id.index()] = first[c1.index()];
            }
        }
        let mut waiting = vec![0; tree.len()];
        for id in tree.ids().rev() {
            let Some(parent) = flow[id].parent else { continue };
            waiting[id.index()] = waiting[parent.index()] + u32::from(flow[id].next != flow[parent].next);
        }
        Self { program, flow, root, first, waiting }
    }
}

/// The part about to be rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Focus {
    /// A variable, `ANY`, or an operator whose operands are values.
    Expression(NodeId),
    /// `false && b`
    AndFalse(NodeId),
    /// The command at work, as it is written.
    Command,
    /// The assignment or `if` that the command at work has come to, with a value for its expression.
    /// For a bare expression, that value is the end.
    Evaluated,
    /// The command at work has become `skip`.
    Skip,
}

/// One configuration of a run.
#[derive(Clone)]
pub(crate) struct Stepper {
    pub(super) plan: Rc<Plan>,
    /// The command at work, never a sequence; or the bare expression.
    pub(super) command: NodeId,
    pub(super) focus: Focus,
    /// The values that stand in the expression at work, from the left up to the focus.
    pub(super) values: Vec<Num>,
    pub(super) state: State,
    pub(super) steps: u64,
    /// `steps` when the expression at work was still as it is written.
    pub(super) began: u64,
    pub(super) assignments: u64,
    pub(super) chosen: usize,
    /// The loops under way, outermost first.
    pub(super) loops: Vec<LoopRun>,
}

/// The steps that [`Stepper`] takes at each event.
pub(super) fn meter(tree: &Tree, id: NodeId, event: Event) -> u32 {
    u32::from(match (&tree[id], event) {
        (Kind::Asgn(..) | Kind::For(_), Event::Enter)
        | (Kind::If(..) | Kind::Cond(..) | Kind::While(..), Event::True | Event::False)
        | (Kind::Seq(..) | Kind::While(..), Event::FirstDone) => true,
        (Kind::Id(_) | Kind::Any | Kind::Not(_) | Kind::Binary(..) | Kind::While(..), Event::Enter) => {
            tree.language == Language::Imp
        }
        _ => false,
    })
}

impl Stepper {
    pub(super) fn start(plan: Rc<Plan>) -> Self {
        let mut stepper = Self {
            command: plan.root,
            focus: Focus::Command,
            values: Vec::new(),
            state: plan.program.start_state(),
            steps: 0,
            began: 0,
            assignments: 0,
            chosen: 0,
            loops: Vec::new(),
            plan,
        };
        if stepper.is_bare_expression() {
            stepper.begin(stepper.command);
        } else {
            stepper.enter(stepper.command);
        }
        stepper
    }

    pub(super) fn tree(&self) -> &Tree {
        &self.plan.program.tree
    }

    pub(super) fn is_imp(&self) -> bool {
        self.tree().language == Language::Imp
    }

    pub(super) fn is_bare_expression(&self) -> bool {
        self.tree()[self.command].sort() != Sort::Com
    }

    /// The command that runs after the one at work.
    pub(super) fn next_command(&self) -> Option<NodeId> {
        self.plan.flow[self.command].next
    }

    /// How many commands wait behind the one at work.
    pub(super) fn waiting(&self) -> u32 {
        self.plan.waiting[self.command.index()]
    }

    /// Whether the next step is taken inside an expression.
    pub(super) fn is_in_expression(&self) -> bool {
        matches!(self.focus, Focus::Expression(_) | Focus::AndFalse(_))
    }

    /// For CSE 505, whose expressions evaluate in one go.
    pub(super) fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(&self.plan.program, &self.state, true, self.chosen)
    }

    /// The configuration after one more step, unless this one is stuck.
    pub(super) fn stepped(&self) -> Option<Self> {
        let mut next = self.clone();
        next.advance().ok().map(|_| next)
    }

    /// Starts a command, or a new run of a loop.
    fn enter(&mut self, c: NodeId) {
        self.command = self.plan.first[c.index()];
        self.loops.truncate(self.plan.flow[self.command].loops_around as usize);
        self.focus = Focus::Command;
        match self.tree()[self.command] {
            Kind::Skip => self.focus = Focus::Skip,
            Kind::While(..) => self.loops.push(LoopRun { entered: self.steps, iterations: 0 }),
            Kind::Asgn(_, e) | Kind::If(e, ..) if self.is_imp() => self.begin(e),
            _ => {}
        }
    }

    /// Drops a leading `skip`.
    fn go_on(&mut self, next: NodeId) {
        if !self.plan.flow.contains(next, self.command) {
            return self.enter(next);
        }
        let level = self.plan.flow[next].loops_around as usize;
        self.loops.truncate(level + 1);
        self.loops[level].iterations += 1;
        (self.command, self.focus) = (next, Focus::Command);
    }

    fn begin(&mut self, e: NodeId) {
        self.began = self.steps;
        self.descend(e);
    }

    /// Moves the focus to the first redex in `e` or, if it is a value, after it.
    fn descend(&mut self, mut e: NodeId) {
        loop {
            let value = match &self.tree()[e] {
                Kind::Num(n) => n.clone(),
                Kind::Bool(v) => Num::from(*v),
                &Kind::Not(first) | &Kind::Binary(_, first, _) => {
                    e = first;
                    continue;
                }
                _ => return self.focus = Focus::Expression(e),
            };
            let Some(right) = self.settle(e, value) else { return };
            e = right;
        }
    }

    /// `e` has become `value`. Gives the operand to go on with, or moves the focus to what is around `e`.
    fn settle(&mut self, e: NodeId, value: Num) -> Option<NodeId> {
        let is_false = value.is_zero();
        self.values.push(value);
        self.focus = match self.plan.flow[e].parent.map(|parent| (parent, &self.tree()[parent])) {
            Some((parent, &Kind::Binary(Op::And, left, _))) if left == e && is_false => {
                Focus::AndFalse(parent)
            }
            Some((_, &Kind::Binary(_, left, right))) if left == e => return Some(right),
            Some((parent, Kind::Binary(..) | Kind::Not(_))) => Focus::Expression(parent),
            _ => Focus::Evaluated,
        };
        None
    }

    /// The values that the focus uses.
    pub(super) fn operands(&self) -> &[Num] {
        let count = match self.focus {
            Focus::Expression(e) => self.tree()[e].children().count(),
            Focus::AndFalse(_) | Focus::Evaluated => 1,
            Focus::Command | Focus::Skip => 0,
        };
        &self.values[self.values.len() - count..]
    }

    /// What the expression in focus becomes, and the work that it took.
    fn reduce(&mut self, e: NodeId) -> Result<(Num, u64), Fault> {
        let program = &self.plan.program;
        let value = match (&program.tree[e], &self.values[..]) {
            _ if self.focus == Focus::AndFalse(e) => Num::ZERO,
            (Kind::Id(x), _) => self.state[*x].clone(),
            (Kind::Not(_), [.., v]) => v.is_zero().into(),
            (&Kind::Binary(op, ..), [.., n1, n2]) => {
                let n = n1.apply(op, n2).map_err(|why| Fault { node: Some(e), why })?;
                return Ok((n, n1.work(op, n2)));
            }
            _ => choose(&program.choices, &mut self.chosen),
        };
        Ok((value, 0))
    }

    /// Ends an assignment, or takes a branch, now that the expression's value is known.
    fn decide(&mut self, value: Num) {
        match self.tree()[self.command] {
            Kind::Asgn(x, _) => {
                self.state.set(x, value);
                self.assignments += 1;
                self.focus = Focus::Skip;
            }
            Kind::If(_, c, _) | Kind::Cond(_, c) | Kind::While(_, c) if !value.is_zero() => self.enter(c),
            Kind::If(_, _, c) => self.enter(c),
            _ => self.focus = Focus::Skip,
        }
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
        match self.focus {
            Focus::Skip => self.next_command().is_none(),
            Focus::Evaluated => self.is_bare_expression(),
            _ => false,
        }
    }

    fn advance(&mut self) -> Result<u64, Fault> {
        if self.is_finished() {
            return Ok(0);
        }
        // Whatever can fail comes first, so that an error leaves the machine as it was.
        let (value, work) = match (self.focus, &self.tree()[self.command]) {
            (Focus::Expression(e) | Focus::AndFalse(e), _) => self.reduce(e)?,
            (Focus::Command, &Kind::Asgn(_, e) | &Kind::Cond(e, _) | &Kind::While(e, _))
                if !self.is_imp() =>
            {
                let mut evaluator = self.evaluator();
                (evaluator.eval(e)?, evaluator.work)
            }
            _ => (self.values.last().cloned().unwrap_or(Num::ZERO), 0),
        };
        self.steps += 1;
        self.values.truncate(self.values.len() - self.operands().len());
        match (self.focus, &self.tree()[self.command]) {
            (Focus::Expression(e) | Focus::AndFalse(e), _) => {
                self.settle(e, value).into_iter().for_each(|right| self.descend(right));
            }
            (Focus::Skip, _) => self.next_command().into_iter().for_each(|next| self.go_on(next)),
            (Focus::Command, &Kind::For(meaning)) => self.enter(meaning),
            (Focus::Command, &Kind::While(guard, _)) if self.is_imp() => self.begin(guard),
            (Focus::Command | Focus::Evaluated, _) => self.decide(value),
        }
        Ok(work)
    }

    fn resumed(&self, pause: Pause) -> Self {
        Self {
            plan: Rc::clone(&self.plan),
            command: pause.looped,
            focus: Focus::Command,
            values: Vec::new(),
            state: pause.state,
            steps: pause.clock,
            began: pause.clock,
            assignments: pause.assignments,
            chosen: pause.chosen,
            loops: pause.loops,
        }
    }

    fn extra_bytes(&self) -> usize {
        let operands = self.values.iter().map(|n| size_of::<Num>() + n.heap_bytes());
        size_of_val(&*self.loops) + operands.sum::<usize>()
    }
}
