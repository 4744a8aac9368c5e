//! A command as register code, which counts as it runs.
//!
//! Counting costs nothing on a straight path: the compiler carries the count that is owed at each
//! point, and only a jump that is taken pays the difference between its two ends.

use super::Flow;
use crate::lang::{Kind, NodeId, Num, Op, Tree};

/// The moments at which a machine's clock may move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// A command or an expression starts. A loop starts anew at each test.
    Enter,
    /// The guard of an `if` or a loop, or the left side of a short-circuit `&&`, is decided.
    True,
    False,
    /// A sequence's first command, a `then` branch, or a loop's body has ended without a `break`.
    FirstDone,
}

/// How far a machine's clock moves at each event of each node. The sum up to a loop's test must be exact.
pub(crate) type Meter<'a> = &'a dyn Fn(&Tree, NodeId, Event) -> u32;

/// Variables come first, in their slots; then constants and temporaries.
pub(super) type Register = u32;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counts {
    pub clock: i32,
    pub assignments: i32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    pub to: u32,
    pub pays: Counts,
}

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub(super) enum Code {
    Copy {
        to: Register,
        a: Register,
    },
    Add {
        to: Register,
        a: Register,
        b: Register,
    },
    Minus {
        to: Register,
        a: Register,
        b: Register,
    },
    Mul {
        to: Register,
        a: Register,
        b: Register,
    },
    Apply {
        to: Register,
        a: Register,
        b: Register,
        op: Op,
    },
    Any {
        to: Register,
    },
    IfLe {
        a: Register,
        b: Register,
        edge: Edge,
    },
    IfGt {
        a: Register,
        b: Register,
        edge: Edge,
    },
    IfEq {
        a: Register,
        b: Register,
        edge: Edge,
    },
    IfNeq {
        a: Register,
        b: Register,
        edge: Edge,
    },
    Jump {
        edge: Edge,
    },
    EnterLoop {
        level: u32,
        pays: Counts,
    },
    /// Back to the test of `looped`, after about `work` operations.
    Repeat {
        level: u32,
        work: u32,
        looped: NodeId,
        edge: Edge,
    },
    /// The guard of a frozen loop is true.
    Frozen,
    End,
}

pub(super) struct Bytecode {
    pub code: Vec<Code>,
    /// The start values of the registers after the variables.
    pub constants: Vec<Num>,
    pub loop_levels: usize,
}

/// Jumps that wait for their target, each with what is owed along it.
type Label = Vec<(usize, Counts)>;

struct Compiler<'a> {
    tree: &'a Tree,
    flow: &'a Flow,
    meter: Meter<'a>,
    short_circuit: bool,
    reports_frozen: bool,
    out: Bytecode,
    owed: Counts,
    temporaries: Vec<Register>,
    /// Where `break` goes: the end of the program, then of each loop around.
    exits: Vec<Label>,
}

pub(super) fn compile(setting: &super::Setting, meter: Meter, reports_frozen: bool) -> Bytecode {
    let mut compiler = Compiler {
        tree: &setting.program.tree,
        flow: &setting.flow,
        meter,
        short_circuit: setting.short_circuit,
        reports_frozen,
        out: Bytecode { code: Vec::new(), constants: vec![Num::ZERO], loop_levels: 0 },
        owed: Counts::default(),
        temporaries: Vec::new(),
        exits: vec![Label::new()],
    };
    compiler.command(setting.root);
    compiler.place_exit();
    compiler.out.code.push(Code::End);
    compiler.out
}

impl Compiler<'_> {
    fn command(&mut self, root: NodeId) {
        // Along a sequence: the commands still to come, each with the `Seq` whose first half they follow.
        let mut pending = vec![(root, None)];
        while let Some((c, after)) = pending.pop() {
            if let Some(seq) = after {
                self.charge(seq, Event::FirstDone);
            }
            if let Kind::While(b, body) = self.tree[c] {
                self.looped(c, b, body);
                continue;
            }
            self.charge(c, Event::Enter);
            match self.tree[c] {
                Kind::Seq(c1, c2) => pending.extend([(c2, Some(c)), (c1, None)]),
                Kind::For(meaning) => pending.push((meaning, None)),
                Kind::Asgn(x, a) => {
                    self.value_into(a, x.0, 0);
                    self.owed.assignments += 1;
                }
                Kind::If(b, c1, c2) => self.conditional(c, b, c1, Some(c2)),
                Kind::Cond(b, c1) => self.conditional(c, b, c1, None),
                Kind::Break => {
                    let jump = self.jump(Code::Jump { edge: Edge::default() });
                    self.exits.last_mut().into_iter().for_each(|exit| exit.extend(&jump));
                }
                _ => {}
            }
        }
    }

    fn conditional(&mut self, c: NodeId, b: NodeId, c1: NodeId, c2: Option<NodeId>) {
        let otherwise = self.guard(c, b, 0);
        self.command(c1);
        self.charge(c, Event::FirstDone);
        let Some(c2) = c2 else { return self.place(otherwise) };
        let done = self.jump(Code::Jump { edge: Edge::default() });
        self.place(otherwise);
        self.command(c2);
        self.place(done);
    }

    fn looped(&mut self, c: NodeId, b: NodeId, body: NodeId) {
        let level = self.flow[c].loops_around;
        self.out.loop_levels = self.out.loop_levels.max(level as usize + 1);
        self.out.code.push(Code::EnterLoop { level, pays: std::mem::take(&mut self.owed) });
        let test = self.out.code.len() as u32;
        self.charge(c, Event::Enter);
        let exit = self.guard(c, b, 0);
        self.exits.push(exit);
        if self.reports_frozen && self.flow[c].frozen {
            self.out.code.push(Code::Frozen);
        }
        self.command(body);
        self.charge(c, Event::FirstDone);
        // Commands that compile to nothing still take the exact machines time to replay.
        let work = (self.out.code.len() as u32 - test + 1).max(self.owed.clock.unsigned_abs() / 4);
        self.out.code.push(Code::Repeat { level, work, looped: c, edge: Edge { to: test, pays: self.owed } });
        self.place_exit();
    }

    /// Falls through if `b` holds, and gives the jumps for when it does not.
    fn guard(&mut self, owner: NodeId, b: NodeId, depth: usize) -> Label {
        let mut otherwise = self.branch(b, false, depth);
        for (_, owed) in &mut otherwise {
            owed.clock += (self.meter)(self.tree, owner, Event::False) as i32;
        }
        self.charge(owner, Event::True);
        otherwise
    }

    /// Jumps if `b` comes out as `when`.
    fn branch(&mut self, b: NodeId, when: bool, depth: usize) -> Label {
        let edge = Edge::default();
        match self.tree[b] {
            Kind::Not(b1) => {
                self.charge(b, Event::Enter);
                self.branch(b1, !when, depth)
            }
            Kind::Binary(Op::And, b1, b2) if self.short_circuit => {
                self.charge(b, Event::Enter);
                let mut left_false = self.guard(b, b1, depth);
                let mut taken = self.branch(b2, when, depth);
                if when {
                    self.place(left_false);
                } else {
                    taken.append(&mut left_false);
                }
                taken
            }
            Kind::Binary(op @ (Op::Eq | Op::Neq | Op::Le | Op::Lte | Op::Gt | Op::Lt), a1, a2) => {
                self.charge(b, Event::Enter);
                let (a, b) = (self.value(a1, depth), self.value(a2, depth + 1));
                let (a, b) = if op == Op::Lt { (b, a) } else { (a, b) };
                self.jump(match (op, when) {
                    (Op::Eq, true) | (Op::Neq, false) => Code::IfEq { a, b, edge },
                    (Op::Eq, false) | (Op::Neq, true) => Code::IfNeq { a, b, edge },
                    (Op::Le | Op::Lte, true) | (Op::Gt | Op::Lt, false) => Code::IfLe { a, b, edge },
                    _ => Code::IfGt { a, b, edge },
                })
            }
            _ => {
                let (a, b) = (self.value(b, depth), self.zero());
                self.jump(if when { Code::IfNeq { a, b, edge } } else { Code::IfEq { a, b, edge } })
            }
        }
    }

    /// The register that holds `e`. It may use the temporaries from `depth` on.
    fn value(&mut self, e: NodeId, depth: usize) -> Register {
        let register = match &self.tree[e] {
            Kind::Id(x) => x.0,
            Kind::Num(n) => self.register(n.clone()),
            Kind::Bool(v) => self.register(Num::from(*v)),
            _ => {
                while self.temporaries.len() <= depth {
                    let fresh = self.register(Num::ZERO);
                    self.temporaries.push(fresh);
                }
                self.value_into(e, self.temporaries[depth], depth);
                return self.temporaries[depth];
            }
        };
        self.charge(e, Event::Enter);
        register
    }

    /// With short circuit, conditions never come here: [`Self::branch`] takes them apart.
    fn value_into(&mut self, e: NodeId, to: Register, depth: usize) {
        let code = match self.tree[e] {
            Kind::Any => Code::Any { to },
            Kind::Not(b) => Code::Apply { to, a: self.value(b, depth), b: self.zero(), op: Op::Eq },
            Kind::Binary(op, left, right) => {
                let (a, b) = (self.value(left, depth), self.value(right, depth + 1));
                match op {
                    Op::Plus | Op::Add => Code::Add { to, a, b },
                    Op::Minus => Code::Minus { to, a, b },
                    Op::Mult | Op::Mul => Code::Mul { to, a, b },
                    _ => Code::Apply { to, a, b, op },
                }
            }
            _ => {
                let a = self.value(e, depth);
                return self.out.code.push(Code::Copy { to, a });
            }
        };
        self.charge(e, Event::Enter);
        self.out.code.push(code);
    }

    fn zero(&self) -> Register {
        self.tree.variable_count() as Register
    }

    fn register(&mut self, start: Num) -> Register {
        self.out.constants.push(start);
        self.zero() + self.out.constants.len() as Register - 1
    }

    fn charge(&mut self, id: NodeId, event: Event) {
        self.owed.clock += (self.meter)(self.tree, id, event) as i32;
    }

    fn jump(&mut self, code: Code) -> Label {
        self.out.code.push(code);
        vec![(self.out.code.len() - 1, self.owed)]
    }

    fn place_exit(&mut self) {
        let exit = self.exits.pop().unwrap_or_default();
        self.place(exit);
    }

    fn place(&mut self, label: Label) {
        let to = self.out.code.len() as u32;
        for (at, owed) in label {
            if let Code::IfLe { edge, .. }
            | Code::IfGt { edge, .. }
            | Code::IfEq { edge, .. }
            | Code::IfNeq { edge, .. }
            | Code::Jump { edge } = &mut self.out.code[at]
            {
                let (clock, assignments) =
                    (owed.clock - self.owed.clock, owed.assignments - self.owed.assignments);
                *edge = Edge { to, pays: Counts { clock, assignments } };
            }
        }
    }
}
