//! The stack machine's instructions: the book's five, and ours for conditions and commands.

use super::{Num, Op, Var};

/// A condition is 1 or 0 on the stack. A jump names an instruction by its place, from 0; the place after
/// the last ends the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Instruction {
    /// `SPush n`
    Push(Num),
    /// `SLoad x`
    Load(Var),
    /// `SPlus`, `SMinus`, `SMult`, and one for every other operator
    Binary(Op),
    /// `SNot`
    Not,
    /// `SAny`
    Any,
    /// `SStore x`
    Store(Var),
    /// `SJump k`
    Jump(u32),
    /// `SJumpIfZero k`, which pops the number that it tests
    JumpIfZero(u32),
    /// `SAssert`, which pops a number, and ends the run in an error if it is 0
    Assert,
    /// `SAssume`, which pops a number, and is stuck if it is 0
    Assume,
}

impl Instruction {
    /// The instruction of that name, with 0 for any argument.
    pub fn named(name: &str) -> Option<Self> {
        if !name.starts_with('S') {
            return None;
        }
        let (n, x) = (Num::ZERO, Var(0));
        let others = [
            Self::Push(n),
            Self::Load(x),
            Self::Store(x),
            Self::Not,
            Self::Any,
            Self::Jump(0),
            Self::JumpIfZero(0),
            Self::Assert,
            Self::Assume,
        ];
        let operators = Op::IMP.into_iter().chain(Op::CSE505).map(Self::Binary);
        others.into_iter().chain(operators).find(|instruction| instruction.name() == name)
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Push(_) => "SPush",
            Self::Load(_) => "SLoad",
            Self::Not => "SNot",
            Self::Any => "SAny",
            Self::Store(_) => "SStore",
            Self::Jump(_) => "SJump",
            Self::JumpIfZero(_) => "SJumpIfZero",
            Self::Assert => "SAssert",
            Self::Assume => "SAssume",
            Self::Binary(op) => match op {
                Op::Plus => "SPlus",
                Op::Minus => "SMinus",
                Op::Mult => "SMult",
                Op::Div => "SDiv",
                Op::Eq => "SEq",
                Op::Neq => "SNeq",
                Op::Le => "SLe",
                Op::Gt => "SGt",
                Op::And => "SAnd",
                Op::Add => "SAdd",
                Op::Sub => "SSub",
                Op::Mul => "SMul",
                Op::Quot => "SQuot",
                Op::Mod => "SMod",
                Op::Lt => "SLt",
                Op::Lte => "SLte",
                Op::Conj => "SConj",
                Op::Disj => "SDisj",
            },
        }
    }

    pub fn is_in_the_book(&self) -> bool {
        matches!(self, Self::Push(_) | Self::Load(_) | Self::Binary(Op::Plus | Op::Minus | Op::Mult))
    }
}
