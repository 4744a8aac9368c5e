//! `s_compile`, and its extension to conditions and commands.

use std::collections::HashMap;

use crate::Span;
use crate::lang::recursion::{Next, recurse};
use crate::lang::{
    Com, ComId, Event, Expr, ExprId, Instruction, Node, NodeId, Num, Op, Part, Program, Subject, Tree,
};

/// Instructions, each tied to its source.
#[derive(Debug, Default)]
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    pub spans: Vec<Span>,
    /// The node that each instruction was compiled from. Empty for a typed stack program.
    pub nodes: Vec<NodeId>,
    /// Where each loop starts.
    pub(crate) loop_starts: HashMap<ComId, u32>,
    /// For each instruction of compiled code, how it stands in its loops and its command.
    pub(crate) nesting: Vec<Nesting>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Nesting {
    pub loops: u32,
    /// How many of them start here.
    pub starting: u32,
    /// Whether an assignment's expression or a command's guard starts here.
    pub starts_expression: bool,
}

impl Code {
    pub fn of_program(program: &Program, short_circuit: bool) -> Self {
        match &program.subject {
            Subject::Command(c) => Self::of(&program.tree, c.node(), short_circuit),
            Subject::Expression(e) => Self::of(&program.tree, e.node(), short_circuit),
            Subject::Code(typed) => {
                let (instructions, spans) = typed.iter().cloned().unzip();
                Self { instructions, spans, ..Self::default() }
            }
        }
    }

    pub fn of(tree: &Tree, root: NodeId, short_circuit: bool) -> Self {
        let mut compiler =
            Compiler { tree, short_circuit, code: Self::default(), breaks: Vec::new(), loops: 0 };
        compiler.compile(root);
        compiler.land_breaks(0);
        compiler.code
    }

    pub fn len(&self) -> u32 {
        self.instructions.len() as u32
    }
}

/// An aexp of the book comes out in postfix order, in the book's five instructions.
pub(crate) fn s_compile(tree: &Tree, root: NodeId, short_circuit: bool) -> Vec<Instruction> {
    Code::of(tree, root, short_circuit).instructions
}

/// The instructions that compiled code spends at each event of a node.
pub(crate) fn instructions_spent(tree: &Tree, id: NodeId, event: Event, short_circuit: bool) -> u32 {
    let enters = u32::from(event == Event::Enter);
    match tree[id] {
        // The test, then a jump or a push, whichever way it goes.
        Node::Expr(Expr::Binary(Op::And, ..)) if short_circuit => 2 * enters,
        Node::Expr(_) => enters,
        Node::Com(c) => match c {
            Com::Skip | Com::Seq(..) | Com::For(_) | Com::Par(..) => 0,
            Com::Asgn(..) | Com::Cond(..) | Com::If1(..) | Com::Break | Com::Assert(_) | Com::Assume(_) => {
                enters
            }
            Com::Repeat(..) => u32::from(matches!(event, Event::True | Event::False)),
            Com::Havoc(_) => 2 * enters,
            Com::If(..) | Com::While(..) => enters + u32::from(event == Event::FirstDone),
        },
    }
}

struct Compiler<'a> {
    tree: &'a Tree,
    short_circuit: bool,
    code: Code,
    /// The jumps of the `break`s whose loop has not ended yet.
    breaks: Vec<u32>,
    loops: u32,
}

impl Compiler<'_> {
    fn compile(&mut self, id: NodeId) {
        match self.tree.part(id) {
            Part::Com(c) => self.command(c),
            Part::Expr(e) => self.expression(e),
            Part::Variable(_) => {}
        }
    }

    fn expression(&mut self, root: ExprId) {
        use Instruction::*;
        // With each expression goes the jump over its right operand, if it has one.
        recurse((root, 0), |(id, skip), compiled: &mut Vec<()>| {
            let last = match (&self.tree[*id], compiled.len()) {
                (Expr::Num(n), _) => Push(n.clone()),
                (&Expr::Bool(v), _) => Push(v.into()),
                (&Expr::Id(x), _) => Load(x),
                (Expr::Any, _) => Any,
                (&(Expr::Not(first) | Expr::Binary(_, first, _)), 0) => return Next::Call((first, 0)),
                (Expr::Not(_), _) => Not,
                (&Expr::Binary(op, _, right), 1) => {
                    if op == Op::And && self.short_circuit {
                        *skip = self.emit(JumpIfZero(0), *id);
                    }
                    return Next::Call((right, 0));
                }
                (Expr::Binary(Op::And, ..), _) if self.short_circuit => {
                    let done = self.emit(Jump(0), *id);
                    self.land(*skip);
                    self.emit(Push(Num::ZERO), *id);
                    self.land(done);
                    return Next::Return(());
                }
                (&Expr::Binary(op, ..), _) => Binary(op),
            };
            self.emit(last, *id);
            Next::Return(())
        });
    }

    fn command(&mut self, root: ComId) {
        let mut rest = vec![root];
        while let Some(c) = rest.pop() {
            match self.tree[c] {
                // One stack has no room for two threads, so a program with them is never compiled.
                Com::Skip | Com::Par(..) => {}
                Com::Seq(c1, c2) => rest.extend([c2, c1]),
                Com::Repeat(body, b) => self.looped(c, |this, start| {
                    this.command(body);
                    this.operand(b);
                    this.emit(Instruction::JumpIfZero(start), c);
                }),
                Com::Havoc(x) => {
                    self.emit(Instruction::Any, c);
                    self.emit(Instruction::Store(x), c);
                }
                Com::Assert(b) | Com::Assume(b) => {
                    self.operand(b);
                    self.emit(
                        if matches!(self.tree[c], Com::Assert(_)) {
                            Instruction::Assert
                        } else {
                            Instruction::Assume
                        },
                        c,
                    );
                }
                Com::For(meaning) => rest.push(meaning),
                Com::Break => {
                    let jump = self.emit(Instruction::Jump(0), c);
                    self.breaks.push(jump);
                }
                Com::If(b, c1, c2) => {
                    let done = self.two_ways(c.node(), b, c1.node());
                    self.command(c2);
                    self.land(done);
                }
                Com::Cond(b, body) | Com::If1(b, body) => {
                    let otherwise = self.guarded(c.node(), b, body.node());
                    self.land(otherwise);
                }
                Com::While(b, body) => self.looped(c, |this, start| {
                    let exit = this.guarded(c.node(), b, body.node());
                    this.emit(Instruction::Jump(start), c);
                    this.land(exit);
                }),
                Com::Asgn(x, a) => {
                    self.operand(a);
                    self.emit(Instruction::Store(x), c);
                }
            }
        }
    }

    fn looped(&mut self, c: ComId, iteration: impl FnOnce(&mut Self, u32)) {
        let (start, outer_breaks) = (self.code.len(), self.breaks.len());
        self.code.loop_starts.insert(c, start);
        self.loops += 1;
        iteration(self, start);
        self.loops -= 1;
        self.code.nesting[start as usize].starting += 1;
        self.land_breaks(outer_breaks);
    }

    fn operand(&mut self, e: ExprId) {
        let first = self.code.instructions.len();
        self.expression(e);
        self.code.nesting[first].starts_expression = true;
    }

    /// Compiles `then` to run if `guard` holds, and gives the jump that is taken if it does not.
    fn guarded(&mut self, owner: NodeId, guard: ExprId, then: NodeId) -> u32 {
        self.operand(guard);
        let otherwise = self.emit(Instruction::JumpIfZero(0), owner);
        self.compile(then);
        otherwise
    }

    /// The same, where the other way comes next. Gives the jump over it.
    fn two_ways(&mut self, owner: NodeId, guard: ExprId, then: NodeId) -> u32 {
        let otherwise = self.guarded(owner, guard, then);
        let done = self.emit(Instruction::Jump(0), owner);
        self.land(otherwise);
        done
    }

    fn emit(&mut self, instruction: Instruction, node: impl Into<NodeId>) -> u32 {
        let node = node.into();
        self.code.instructions.push(instruction);
        self.code.spans.push(self.tree.span(node));
        self.code.nodes.push(node);
        self.code.nesting.push(Nesting { loops: self.loops, ..Nesting::default() });
        self.code.len() - 1
    }

    /// Aims a jump at the next instruction to come.
    fn land(&mut self, jump: u32) {
        let here = self.code.len();
        if let Instruction::Jump(to) | Instruction::JumpIfZero(to) =
            &mut self.code.instructions[jump as usize]
        {
            *to = here;
        }
    }

    fn land_breaks(&mut self, from: usize) {
        for jump in self.breaks.split_off(from) {
            self.land(jump);
        }
    }
}
