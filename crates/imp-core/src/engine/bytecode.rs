//! A command as register code, which counts as it runs.
//!
//! Counting costs nothing on a straight path: the compiler carries the count that is owed at each
//! point, and only a jump that is taken pays the difference between its two ends.

use super::Flow;
use crate::lang::recursion::{Next, recurse};
use crate::lang::{Com, ComId, Event, Expr, ExprId, NodeId, Num, Op, Tree};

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
pub(super) enum Operation {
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
    Iterate {
        level: u32,
        work: u32,
        looped: ComId,
        edge: Edge,
    },
    /// The guard of a frozen loop is true.
    Frozen,
    End,
}

pub(super) struct Bytecode {
    pub code: Vec<Operation>,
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
    compiler.out.code.push(Operation::End);
    compiler.out
}

impl Compiler<'_> {
    fn command(&mut self, root: ComId) {
        // Along a sequence: the commands still to come, each with the `Seq` whose first half they follow.
        let mut pending = vec![(root, None)];
        while let Some((c, after)) = pending.pop() {
            if let Some(seq) = after {
                self.charge(seq, Event::FirstDone);
            }
            if !self.tree[c].is_loop() {
                self.charge(c, Event::Enter);
            }
            match self.tree[c] {
                Com::Skip => {}
                Com::Asgn(x, a) => {
                    self.value(a, Some(x.0), 0);
                    self.owed.assignments += 1;
                }
                Com::Seq(c1, c2) => pending.extend([(c2, Some(c)), (c1, None)]),
                Com::If(b, c1, c2) => self.conditional(c, b, c1, Some(c2)),
                Com::Cond(b, c1) | Com::If1(b, c1) => self.conditional(c, b, c1, None),
                Com::While(b, body) => self.looped(c, |this| {
                    this.leave_loop_if(c, b, false);
                    if this.reports_frozen && this.flow[c].frozen {
                        this.out.code.push(Operation::Frozen);
                    }
                    this.command(body);
                    this.charge(c, Event::FirstDone);
                }),
                Com::Break => {
                    let jump = self.jump(Operation::Jump { edge: Edge::default() });
                    self.exits.last_mut().into_iter().for_each(|exit| exit.extend(&jump));
                }
                Com::Repeat(body, b) => self.looped(c, |this| {
                    this.command(body);
                    this.charge(c, Event::FirstDone);
                    this.leave_loop_if(c, b, true);
                }),
                Com::Havoc(x) => {
                    self.out.code.push(Operation::Any { to: x.0 });
                    self.owed.assignments += 1;
                }
                // Either way the run is over, and the exact machine says how.
                Com::Assert(b) | Com::Assume(b) => {
                    let failing = self.guard(c, b, false);
                    self.exits[0].extend(failing);
                }
                // It has no big steps, so a program with it is never compiled.
                Com::Par(..) => self.out.code.push(Operation::End),
                Com::For(unfolded) => pending.push((unfolded, None)),
            }
        }
    }

    fn conditional(&mut self, c: ComId, b: ExprId, c1: ComId, c2: Option<ComId>) {
        let otherwise = self.guard(c, b, false);
        self.command(c1);
        self.charge(c, Event::FirstDone);
        let Some(c2) = c2 else { return self.place(otherwise) };
        let done = self.jump(Operation::Jump { edge: Edge::default() });
        self.place(otherwise);
        self.command(c2);
        self.place(done);
    }

    fn looped(&mut self, c: ComId, iteration: impl FnOnce(&mut Self)) {
        let level = self.flow[c].loops_around;
        self.out.loop_levels = self.out.loop_levels.max(level as usize + 1);
        self.out.code.push(Operation::EnterLoop { level, pays: std::mem::take(&mut self.owed) });
        let test = self.out.code.len() as u32;
        self.charge(c, Event::Enter);
        self.exits.push(Label::new());
        iteration(self);
        // Commands that compile to nothing still take the exact machines time to replay.
        let work = (self.out.code.len() as u32 - test + 1).max(self.owed.clock.unsigned_abs() / 4);
        self.out.code.push(Operation::Iterate {
            level,
            work,
            looped: c,
            edge: Edge { to: test, pays: self.owed },
        });
        self.place_exit();
    }

    fn leave_loop_if(&mut self, c: ComId, b: ExprId, when: bool) {
        let leaving = self.guard(c, b, when);
        self.exits.last_mut().into_iter().for_each(|exit| exit.extend(&leaving));
    }

    /// Gives the jumps for when `b` comes out as `when`, and falls through otherwise.
    fn guard(&mut self, owner: ComId, b: ExprId, when: bool) -> Label {
        let mut taken = self.branch(b, when);
        self.charge_both_ways(owner.node(), when, &mut taken);
        taken
    }

    fn charge_both_ways(&mut self, owner: NodeId, when: bool, taken: &mut Label) {
        let event = |holds| if holds { Event::True } else { Event::False };
        for (_, owed) in taken {
            owed.clock += (self.meter)(self.tree, owner, event(when)) as i32;
        }
        self.charge(owner, event(!when));
    }

    /// Jumps if `b` comes out as `when`.
    fn branch(&mut self, b: ExprId, when: bool) -> Label {
        recurse((b, when), |&mut (b, when), taken: &mut Vec<Label>| match (&self.tree[b], &mut taken[..]) {
            (&Expr::Not(b1), []) => {
                self.charge(b, Event::Enter);
                Next::Call((b1, !when))
            }
            (&Expr::Binary(Op::And, b1, _), []) if self.short_circuit => {
                self.charge(b, Event::Enter);
                Next::Call((b1, false))
            }
            (&Expr::Binary(_, _, b2), [left_false]) => {
                self.charge_both_ways(b.node(), false, left_false);
                Next::Call((b2, when))
            }
            (_, [left_false, right]) if when => {
                self.place(std::mem::take(left_false));
                Next::Return(std::mem::take(right))
            }
            (_, []) => Next::Return(self.test(b, when)),
            (_, _) => Next::Return(taken.concat()),
        })
    }

    /// The same, by one comparison.
    fn test(&mut self, e: ExprId, when: bool) -> Label {
        let (op, a, b) = match self.tree[e] {
            Expr::Binary(op @ (Op::Eq | Op::Neq | Op::Le | Op::Lte | Op::Gt | Op::Lt), a1, a2) => {
                self.charge(e, Event::Enter);
                (op, self.value(a1, None, 0), self.value(a2, None, 1))
            }
            Expr::Num(_) | Expr::Id(_) | Expr::Any | Expr::Bool(_) | Expr::Not(_) | Expr::Binary(..) => {
                (Op::Neq, self.value(e, None, 0), self.zero())
            }
        };
        let ((a, b), edge) = (if op == Op::Lt { (b, a) } else { (a, b) }, Edge::default());
        self.jump(match (op, when) {
            (Op::Eq, true) | (Op::Neq, false) => Operation::IfEq { a, b, edge },
            (Op::Eq, false) | (Op::Neq, true) => Operation::IfNeq { a, b, edge },
            (Op::Le | Op::Lte, true) | (Op::Gt | Op::Lt, false) => Operation::IfLe { a, b, edge },
            _ => Operation::IfGt { a, b, edge },
        })
    }

    /// The register that holds `e`, which is `wanted` if that is given. It may use the temporaries from
    /// `depth` on. With short circuit, conditions never come here: [`Self::branch`] takes them apart.
    fn value(&mut self, e: ExprId, wanted: Option<Register>, depth: usize) -> Register {
        recurse((e, wanted, depth), |&mut (e, wanted, depth), operands: &mut Vec<Register>| {
            if let Some(next) = self.tree[e].operands().into_iter().flatten().nth(operands.len()) {
                return Next::Call((next, None, depth + operands.len()));
            }
            self.charge(e, Event::Enter);
            let a = match &self.tree[e] {
                Expr::Id(x) => x.0,
                Expr::Num(n) => self.register(n.clone()),
                Expr::Bool(v) => self.register(Num::from(*v)),
                Expr::Any | Expr::Not(_) | Expr::Binary(..) => {
                    let to = wanted.unwrap_or_else(|| self.temporary(depth));
                    self.out.code.push(match (&self.tree[e], &operands[..]) {
                        (Expr::Binary(Op::Plus | Op::Add, ..), &[a, b]) => Operation::Add { to, a, b },
                        (Expr::Binary(Op::Minus, ..), &[a, b]) => Operation::Minus { to, a, b },
                        (Expr::Binary(Op::Mult | Op::Mul, ..), &[a, b]) => Operation::Mul { to, a, b },
                        (&Expr::Binary(op, ..), &[a, b]) => Operation::Apply { to, a, b, op },
                        (_, &[a]) => Operation::Apply { to, a, b: self.zero(), op: Op::Eq },
                        _ => Operation::Any { to },
                    });
                    return Next::Return(to);
                }
            };
            self.out.code.extend(wanted.map(|to| Operation::Copy { to, a }));
            Next::Return(wanted.unwrap_or(a))
        })
    }

    fn temporary(&mut self, depth: usize) -> Register {
        while self.temporaries.len() <= depth {
            let fresh = self.register(Num::ZERO);
            self.temporaries.push(fresh);
        }
        self.temporaries[depth]
    }

    fn zero(&self) -> Register {
        self.tree.variable_count() as Register
    }

    fn register(&mut self, start: Num) -> Register {
        self.out.constants.push(start);
        self.zero() + self.out.constants.len() as Register - 1
    }

    fn charge(&mut self, id: impl Into<NodeId>, event: Event) {
        self.owed.clock += (self.meter)(self.tree, id.into(), event) as i32;
    }

    fn jump(&mut self, code: Operation) -> Label {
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
            if let Operation::IfLe { edge, .. }
            | Operation::IfGt { edge, .. }
            | Operation::IfEq { edge, .. }
            | Operation::IfNeq { edge, .. }
            | Operation::Jump { edge } = &mut self.out.code[at]
            {
                let (clock, assignments) =
                    (owed.clock - self.owed.clock, owed.assignments - self.owed.assignments);
                *edge = Edge { to, pays: Counts { clock, assignments } };
            }
        }
    }
}
