//! What each instruction does, in a line.

use crate::app::protocol::Wait;
use crate::app::protocol::stack::{Meaning, StackInstructions};
use crate::app::session::Session;
use crate::lang::{Instruction, Num, Op, Var, spelling};

impl StackInstructions {
    pub(crate) fn answer(&self, _: &Session) -> Result<Vec<Meaning>, Wait> {
        use Instruction::*;
        let x = Var(0);
        let all = [Push(Num::ZERO), Load(x)].into_iter().chain(Op::IMP.map(Binary));
        let all = all
            .chain([Not, Any, Store(x), Jump(0), JumpIfZero(0), Assert, Assume])
            .chain(Op::CSE505.map(Binary));
        Ok(all.map(|instruction| meaning(&instruction)).collect())
    }
}

pub(crate) fn meaning(instruction: &Instruction) -> Meaning {
    let (operand, meaning) = match instruction {
        Instruction::Push(_) => (" n", "Pushes `n`.".into()),
        Instruction::Load(_) => (" x", "Pushes the value of `x`.".into()),
        Instruction::Not => ("", "Pops a number, and pushes 1 if it is 0, else 0.".into()),
        Instruction::Any => ("", "Pushes the next of `ANY`'s choices.".into()),
        Instruction::Store(_) => (" x", "Pops a number into `x`.".into()),
        Instruction::Jump(_) => (" k", "Goes on at instruction `k`, counted from 0.".into()),
        Instruction::JumpIfZero(_) => {
            (" k", "Pops a number, and goes on at instruction `k` if it is 0.".into())
        }
        Instruction::Assert => ("", "Pops a number, and ends the run in `RError` if it is 0.".into()),
        Instruction::Assume => ("", "Pops a number, and is stuck if it is 0.".into()),
        Instruction::Binary(op) => {
            let remark = match op {
                Op::Minus => ", cut off at 0",
                Op::Div => ", or is stuck unless `b` divides `a`",
                Op::Lt | Op::Lte | Op::Conj | Op::Disj => " as 1 or 0",
                _ if op.gives_bexp() => " as 1 or 0",
                _ => "",
            };
            ("", format!("Pops `b`, then `a`, and pushes `a {} b`{remark}.", spelling::operator(*op).0))
        }
    };
    Meaning {
        form: format!("{}{operand}", instruction.name()),
        is_addition: !instruction.is_in_the_book(),
        meaning,
    }
}
