//! The machine in words and short lines.

use crate::app::protocol::Wait;
use crate::app::protocol::summary::Value;
use crate::app::session::Session;
use crate::engine::Machine;
use crate::engine::stack::Stack;
use crate::engine::stack_machine::{StackMachine, arity};
use crate::lang::{Instruction, NodeId, Notation, Num, PartSort, Term, Tree, Var, spelling};
use crate::syntax::print::{Line, Printer, Role, quoted};

/// A stack or the remaining code is cut short after about this many columns.
const LIST_COLUMNS: usize = 56;
const SOURCE_COLUMNS: usize = 36;

pub(crate) struct Speller<'a> {
    printer: Printer<'a>,
}

impl<'a> Speller<'a> {
    pub fn new(session: &'a Session) -> Result<Self, Wait> {
        Ok(Self { printer: Printer::for_view(&session.program()?.tree, session.notation()) })
    }

    pub fn with(printer: Printer<'a>) -> Self {
        Self { printer }
    }

    pub fn tree(&self) -> &'a Tree {
        self.printer.tree
    }

    pub fn number(&self, n: &Num) -> String {
        self.printer.number(n)
    }

    /// As instructions name it, which is the same in every notation.
    fn variable(&self, x: Var) -> String {
        Printer { notation: Notation::Sf, ..self.printer }.variable(x)
    }

    pub fn value(&self, machine: &StackMachine, x: Var, changed: bool) -> Value {
        Value { name: self.variable(x), number: self.number(&machine.state()[x]), changed }
    }

    /// [`Instruction::text`], with long names and numbers abridged.
    pub fn instruction(&self, instruction: &Instruction) -> String {
        match instruction {
            Instruction::Push(n) if n.is_negative() => format!("{} ({})", instruction.name(), self.number(n)),
            Instruction::Push(n) => format!("{} {}", instruction.name(), self.number(n)),
            Instruction::Load(x) | Instruction::Store(x) => {
                format!("{} {}", instruction.name(), self.variable(*x))
            }
            _ => instruction.text(self.tree()),
        }
    }

    pub fn quoted(&self, instruction: &Instruction) -> String {
        quoted(&self.instruction(instruction))
    }

    pub fn source(&self, node: NodeId) -> Line {
        Printer { columns: SOURCE_COLUMNS, ..self.printer }.line(&Term::Node(node))
    }

    /// The source of a node, or just the keyword and the guard where it has blocks: `while X <> 0`.
    pub fn header(&self, node: NodeId) -> Line {
        let block = self.tree()[node].as_com().filter(|c| c.commands().next().is_some());
        let Some((c, guard)) = block.and_then(|c| Some((c, c.expression()?.node()))) else {
            return self.source(node);
        };
        let place = c.command().row().parts.iter().position(|&sort| sort == PartSort::Bexp).unwrap_or(0);
        let word = self.printer.edition().spelling(c.command()).word_before(place);
        let mut line = Line::of(word, "", Role::Keyword);
        line.push(" ", "", Role::Code, false);
        line.pieces.extend(self.source(guard).pieces);
        line
    }

    pub fn stack(&self, stack: &Stack) -> String {
        list(stack.iter().map(|n| self.number(n)), LIST_COLUMNS)
    }

    pub fn remaining(&self, machine: &StackMachine) -> String {
        let rest = machine.code.instructions.iter().skip(machine.next as usize);
        list(rest.map(|instruction| self.instruction(instruction)), LIST_COLUMNS)
    }

    /// What the instruction between these two did.
    pub fn happened(&self, before: &StackMachine, after: &StackMachine) -> String {
        let Some(instruction) = before.instruction() else { return String::new() };
        let at = |machine: &StackMachine, depth| {
            machine.numbers.iter().nth(depth).map(|n| self.number(n)).unwrap_or_default()
        };
        let (popped, pushed) = (at(before, 0), at(after, 0));
        let jumped = match after.is_finished() {
            true => "jumped to the end".to_owned(),
            false => format!("jumped to {}", after.next),
        };
        let deed = match instruction {
            _ if after.skipped > before.skipped => format!(
                "was skipped: it needs {}, and the stack has {}",
                if arity(instruction).0 == 2 { "two numbers" } else { "a number" },
                if before.numbers.depth() == 0 { "none" } else { "only one" },
            ),
            Instruction::Push(_) | Instruction::Any => format!("pushed {pushed}"),
            Instruction::Load(x) => format!("pushed {pushed}, the value of {}", quoted(&self.variable(*x))),
            Instruction::Binary(op) => format!(
                "popped {popped}, then {left}, and pushed `{left} {} {popped}`, which is {pushed}",
                spelling::operator(*op).0,
                left = at(before, 1),
            ),
            Instruction::Not => format!("popped {popped} and pushed {pushed}"),
            Instruction::Store(x) => format!("popped {popped} into {}", quoted(&self.variable(*x))),
            Instruction::Assert if after.has_failed => "popped 0, so the run ends in `RError`".into(),
            Instruction::Assert | Instruction::Assume => format!("popped {popped}, so the run goes on"),
            Instruction::Jump(_) => jumped,
            Instruction::JumpIfZero(_) if popped == "0" => format!("popped 0, so it {jumped}"),
            Instruction::JumpIfZero(_) => format!("popped {popped}, so it did not jump"),
        };
        format!("{} {deed}.", self.quoted(instruction))
    }
}

/// Code as a Coq list, which a view's printer cuts short.
pub(crate) fn code_text(printer: &Printer, code: &[Instruction]) -> String {
    let speller = Speller { printer: *printer };
    list(code.iter().map(|instruction| speller.instruction(instruction)), printer.columns)
}

/// A Coq list, with `…` for what does not fit.
fn list(items: impl Iterator<Item = String>, most_columns: usize) -> String {
    let (mut shown, mut columns) = (Vec::new(), 0);
    for item in items {
        columns += item.chars().count() + 2;
        if columns > most_columns && shown.len() >= 2 {
            shown.push("…".into());
            break;
        }
        shown.push(item);
    }
    format!("[{}]", shown.join("; "))
}
