//! A walk through a `ceval` derivation in preorder, one rule application at a time.

use std::rc::Rc;

use super::flow::{Exit, Target};
use super::{Engine, Flow, LoopRun, Machine, Pause};
use crate::lang::{ComId, Event, NodeId, Num, Program, State, Tree, Undefined};
use crate::semantics::{Evaluator, Fault, choose};

/// What stays the same throughout a run.
#[derive(Debug)]
pub(crate) struct Setting {
    pub program: Rc<Program>,
    pub flow: Rc<Flow>,
    pub root: ComId,
    pub short_circuit: bool,
    pub engine: Option<Engine>,
}

impl Setting {
    /// For a run of its own. `None` unless the program is a command.
    pub fn of(program: Program, short_circuit: bool) -> Option<Rc<Self>> {
        let root = program.command()?;
        let flow = Rc::new(Flow::new(&program.tree, root));
        Some(Rc::new(Self { program: Rc::new(program), flow, root, short_circuit, engine: None }))
    }
}

/// The moment before a rule is applied to `command`.
#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    pub setting: Rc<Setting>,
    /// `None` once the program has ended.
    pub command: Option<ComId>,
    /// Rule applications so far, which is this node's index in preorder.
    pub index: u64,
    pub state: State,
    pub assignments: u64,
    pub chosen: usize,
    /// The loops under way, outermost first, with `command` itself if it is one.
    pub loops: Vec<LoopRun>,
    pub last_move: LastMove,
}

/// What the move that led to a cursor did on its way. A pause forgets it, but every seek replays a move.
#[derive(Clone, Debug, Default)]
pub(crate) struct LastMove {
    /// The command that ended abruptly.
    pub abrupt: Option<ComId>,
    /// The guards that were tested after their commands' bodies, each with the choices taken before it.
    pub tests: Vec<(ComId, usize)>,
    /// Why the last of those has no value. The cursor then stands at its command, and cannot move.
    pub fault: Option<Box<Fault>>,
}

/// One rule application for each command entered, and for each test of a loop.
pub(super) fn rule_applications(tree: &Tree, id: NodeId, event: Event) -> u32 {
    u32::from(event == Event::Enter && tree[id].sort() == crate::lang::Sort::Com)
}

impl Cursor {
    pub fn start(setting: Rc<Setting>) -> Self {
        let (state, root) = (setting.program.start_state(), setting.root);
        let mut cursor = Self {
            setting,
            command: None,
            index: 0,
            state,
            assignments: 0,
            chosen: 0,
            loops: Vec::new(),
            last_move: LastMove::default(),
        };
        cursor.go_to(Some(root));
        cursor
    }

    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(&self.setting.program, &self.state, self.setting.short_circuit, self.chosen)
    }

    /// The node's depth in the derivation, where each iteration stands on the one before.
    pub fn depth(&self) -> u64 {
        let in_tree = self.command.map_or(0, |c| self.setting.flow[c].depth);
        u64::from(in_tree) + self.loops.iter().map(|run| run.iterations).sum::<u64>()
    }

    /// Whether `later`, which is not before this one, is still inside this node's subtree.
    pub fn encloses(&self, later: &Self) -> bool {
        let (Some(outer), Some(inner)) = (self.command, later.command) else { return false };
        let flow = &self.setting.flow;
        let around = flow[outer].loops_around as usize;
        flow.contains(outer, inner) && (around == 0 || self.loops[around - 1] == later.loops[around - 1])
    }

    /// Whether this node ends abruptly, given the cursor just after its subtree.
    pub fn is_abrupt(&self, end: &Self) -> bool {
        let flow = &self.setting.flow;
        end.last_move.abrupt.zip(self.command).is_some_and(|(left, c)| flow[left].catcher == flow[c].catcher)
    }

    /// The run of the loop that `command` is, if it is one.
    pub fn own_loop(&self) -> Option<LoopRun> {
        self.loops.get(self.setting.flow[self.command?].loops_around as usize).copied()
    }

    /// Whether all that follows is the same from both.
    pub fn has_same_future(&self, other: &Self) -> bool {
        self.command == other.command && self.chosen == other.chosen && self.state == other.state
    }

    /// Does what a command does itself: it evaluates its expression, if any, and sets its variable.
    fn carry_out(&mut self, c: ComId, work: &mut u64) -> Result<Exit, Fault> {
        let Setting { program, flow, short_circuit, .. } = &*self.setting;
        let mut evaluator = Evaluator::new(program, &self.state, *short_circuit, self.chosen);
        let (expression, assigned) = (program.tree[c].expression(), program.tree[c].assigned());
        let value = match (expression, assigned) {
            (Some(e), _) => evaluator.eval(e)?,
            (None, Some(_)) => choose(evaluator.choices, &mut evaluator.chosen),
            (None, None) => Num::ZERO,
        };
        let exit = flow[c].exits[usize::from(!value.is_zero())];
        if exit.to == Target::NoRule {
            return Err(Fault { node: Some(c.node()), why: Undefined::NoRule });
        }
        (self.chosen, *work) = (evaluator.chosen, *work + evaluator.work);
        if let Some(x) = assigned {
            self.state.set(x, value);
            self.assignments += 1;
        }
        Ok(exit)
    }

    fn go_to(&mut self, target: Option<ComId>) {
        let Setting { program, flow, .. } = &*self.setting;
        let around = target.map_or(0, |c| flow[c].loops_around as usize);
        match target.filter(|&c| program.tree[c].is_loop()) {
            Some(looped) if self.command.is_some_and(|from| flow.contains(looped, from)) => {
                self.loops.truncate(around + 1);
                self.loops[around].iterations += 1;
            }
            Some(_) => {
                self.loops.truncate(around);
                self.loops.push(LoopRun { entered: self.index, iterations: 0 });
            }
            None => self.loops.truncate(around),
        }
        self.command = target;
    }
}

impl Machine for Cursor {
    fn clock(&self) -> u64 {
        self.index
    }

    fn assignments(&self) -> u64 {
        self.assignments
    }

    fn state(&self) -> &State {
        &self.state
    }

    fn is_finished(&self) -> bool {
        self.command.is_none()
    }

    fn advance(&mut self) -> Result<u64, Fault> {
        let Some(c) = self.command else { return Ok(0) };
        if let Some(fault) = &self.last_move.fault {
            return Err((**fault).clone());
        }
        let mut work = 0;
        let Exit { mut to, is_abrupt } = match self.setting.flow[c].first {
            Some(first) => Exit { to: Target::Command(first), is_abrupt: false },
            None => self.carry_out(c, &mut work)?,
        };
        self.index += 1;
        self.last_move.abrupt = is_abrupt.then_some(c);
        self.last_move.tests.clear();
        while let Target::Test(owner) = to {
            self.last_move.tests.push((owner, self.chosen));
            match self.carry_out(owner, &mut work) {
                Ok(exit) => to = exit.to,
                Err(fault) => {
                    self.loops.truncate(self.setting.flow[owner].loops_around as usize + 1);
                    (self.command, self.last_move.fault) = (Some(owner), Some(Box::new(fault)));
                    return Ok(work);
                }
            }
        }
        self.go_to(if let Target::Command(next) = to { Some(next) } else { None });
        Ok(work)
    }

    fn resumed(&self, pause: Pause) -> Self {
        let Pause { looped, clock, state, assignments, chosen, loops, .. } = pause;
        let setting = Rc::clone(&self.setting);
        Self {
            setting,
            command: Some(looped),
            index: clock,
            state,
            assignments,
            chosen,
            loops,
            last_move: LastMove::default(),
        }
    }

    fn extra_bytes(&self) -> usize {
        size_of_val(&*self.loops)
    }
}
