//! A walk through a `ceval` derivation in preorder, one rule application at a time.

use std::rc::Rc;

use super::{Engine, Event, Flow, LoopRun, Machine, Pause};
use crate::lang::{Kind, NodeId, Program, State, Tree};
use crate::semantics::{Evaluator, Fault};

/// What stays the same throughout a run.
#[derive(Debug)]
pub(crate) struct Setting {
    pub program: Rc<Program>,
    pub flow: Rc<Flow>,
    pub root: NodeId,
    pub short_circuit: bool,
    pub engine: Option<Engine>,
}

/// The moment before a rule is applied to `command`.
#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    pub setting: Rc<Setting>,
    /// `None` once the program has ended.
    pub command: Option<NodeId>,
    /// Rule applications so far, which is this node's index in preorder.
    pub index: u64,
    pub state: State,
    pub assignments: u64,
    pub chosen: usize,
    /// The loops under way, outermost first, with `command` itself if it is one.
    pub loops: Vec<LoopRun>,
    /// The `break` that has just been run. A pause forgets it, but every seek replays at least one move.
    pub last_break: Option<NodeId>,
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
            last_break: None,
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

    /// Whether this node signals `SBreak`, given the cursor just after its subtree.
    pub fn breaks(&self, end: &Self) -> bool {
        let flow = &self.setting.flow;
        end.last_break
            .zip(self.command)
            .is_some_and(|(left, c)| flow[left].enclosing_loop == flow[c].enclosing_loop)
    }

    /// The run of the loop that `command` is, if it is one.
    pub fn own_loop(&self) -> Option<LoopRun> {
        self.loops.get(self.setting.flow[self.command?].loops_around as usize).copied()
    }

    /// Whether all that follows is the same from both.
    pub fn has_same_future(&self, other: &Self) -> bool {
        self.command == other.command && self.chosen == other.chosen && self.state == other.state
    }

    fn go_to(&mut self, target: Option<NodeId>) {
        let Setting { program, flow, .. } = &*self.setting;
        let around = target.map_or(0, |c| flow[c].loops_around as usize);
        match target.filter(|&c| matches!(program.tree[c], Kind::While(..))) {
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
        let Setting { program, flow, short_circuit, .. } = &*self.setting;
        let mut evaluator = Evaluator::new(program, &self.state, *short_circuit, self.chosen);
        let mut update = None;
        let target = match program.tree[c] {
            Kind::Asgn(x, a) => {
                update = Some((x, evaluator.eval(a)?));
                flow[c].next
            }
            Kind::Seq(first, _) | Kind::For(first) => Some(first),
            Kind::If(b, c1, c2) => Some(if evaluator.beval(b)? { c1 } else { c2 }),
            Kind::Cond(b, body) | Kind::While(b, body) if evaluator.beval(b)? => Some(body),
            Kind::Break => flow[c].enclosing_loop.and_then(|left| flow[left].next),
            _ => flow[c].next,
        };
        let work = evaluator.work;
        self.chosen = evaluator.chosen;
        self.last_break = matches!(program.tree[c], Kind::Break).then_some(c);
        if let Some((x, n)) = update {
            self.state.set(x, n);
            self.assignments += 1;
        }
        self.index += 1;
        self.go_to(target);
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
            last_break: None,
        }
    }

    fn extra_bytes(&self) -> usize {
        size_of_val(&*self.loops)
    }
}
