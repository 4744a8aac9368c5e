//! How each edition writes its judgments and states.

use super::Item::{Phrase, Text, Value};
use super::{Item, Printer, Role, SPACE};
use crate::lang::spelling::Level;
use crate::lang::{Form, Head, Notation, Op, Term, spelling};

impl Printer<'_> {
    /// The parts of a term that speaks about programs, and how tightly they hold together.
    pub(super) fn statement(&self, head: Head, arguments: &[Term]) -> (Vec<Item>, Level) {
        let frame = |text| Text(text, Role::Frame);
        let code = |text| Text(text, Role::Code);
        let value = |at: usize| Value(arguments[at].clone(), Level::Command);
        let atom = |at: usize| Value(arguments[at].clone(), Level::Atom);
        let phrase = |at: usize, level| Phrase(self.subject(&arguments[at]), level);
        let argument = |at| phrase(at, Level::Atom);
        let left_of_slash = |at| phrase(at, Level::Command);
        let applied = |name, parts: Vec<Item>| {
            let items = std::iter::once(frame(name)).chain(parts.into_iter().flat_map(|part| [SPACE, part]));
            (items.collect::<Vec<_>>(), Level::Application)
        };
        let loose = |items| (items, Level::Sequence);
        let slashes = matches!(self.notation, Notation::Sf2018 | Notation::Sf2016);
        let signal = || if arguments.len() > 3 { vec![frame(" / "), value(3)] } else { Vec::new() };
        match head {
            Head::Update if !self.is_imp() => applied("update", vec![atom(0), atom(1), atom(2)]),
            Head::Update => match self.notation {
                Notation::Sf2016 => applied("t_update", vec![atom(0), atom(1), atom(2)]),
                Notation::Sf2018 => {
                    (vec![atom(0), code(" & { "), atom(1), code(" --> "), value(2), code(" }")], Level::Sum)
                }
                _ => (
                    vec![code("("), atom(1), code(" !-> "), value(2), code(" ; "), value(0), code(")")],
                    Level::Atom,
                ),
            },
            Head::Lookup => (vec![atom(0), SPACE, atom(1)], Level::Application),
            Head::Negb => applied("negb", vec![atom(0)]),
            Head::Compute(op) => {
                let (symbol, constructor, _) = spelling::operator(op);
                let infix = |symbol| (vec![atom(0), SPACE, code(symbol), SPACE, atom(1)], Level::Comparison);
                let negated = |op| {
                    applied("negb", vec![Value(Term::App(Head::Compute(op), arguments.into()), Level::Atom)])
                };
                match op {
                    Op::Eq => infix("=?"),
                    Op::Le => infix("<=?"),
                    Op::Neq => negated(Op::Eq),
                    Op::Gt => negated(Op::Le),
                    _ if self.is_imp() => infix(symbol),
                    _ => applied(
                        "exec_op",
                        vec![code(constructor.trim_start_matches("BinOp ")), atom(0), atom(1)],
                    ),
                }
            }
            Head::Holds(op) => loose(vec![value(0), SPACE, frame(spelling::operator(op).0), SPACE, value(1)]),
            Head::Ceval if slashes => {
                let mut items = vec![left_of_slash(1), frame(" / "), value(0), frame(" \\\\ ")];
                items.extend(signal().into_iter().rev());
                items.push(value(2));
                loose(items)
            }
            Head::Ceval => {
                let mut items =
                    vec![value(0), frame(" =[ "), phrase(1, Level::Sequence), frame(" ]=> "), value(2)];
                items.extend(signal());
                loose(items)
            }
            Head::Aeval(_) if !self.is_imp() => applied("eval", vec![atom(0), argument(1), atom(2)]),
            Head::Aeval(Form::Equation) | Head::Beval(Form::Equation) => {
                let name = if head == Head::Aeval(Form::Equation) { "aeval" } else { "beval" };
                let (mut items, _) = applied(name, vec![atom(0), argument(1)]);
                items.extend([frame(" = "), value(2)]);
                loose(items)
            }
            Head::Aeval(Form::Relation) | Head::Beval(Form::Relation) => {
                let arrow = match head {
                    _ if self.notation.is_old() => " \\\\ ",
                    Head::Aeval(_) => " ==> ",
                    _ => " ==>b ",
                };
                loose(vec![phrase(1, Level::Sequence), frame(arrow), value(2)])
            }
            Head::Step if !self.is_imp() => applied("step", vec![atom(1), argument(0), atom(3), argument(2)]),
            Head::Step => {
                let arrow = Text(if slashes { " ==> " } else { " --> " }, Role::Arrow);
                loose(vec![
                    left_of_slash(0),
                    frame(" / "),
                    value(1),
                    arrow,
                    left_of_slash(2),
                    frame(" / "),
                    value(3),
                ])
            }
            Head::AStep | Head::BStep => {
                let arrow = match (head, slashes) {
                    (Head::AStep, false) => " -->a ",
                    (Head::AStep, true) => " ==>a ",
                    (_, false) => " -->b ",
                    (_, true) => " ==>b ",
                };
                loose(vec![
                    phrase(0, Level::Application),
                    frame(" / "),
                    value(1),
                    Text(arrow, Role::Arrow),
                    phrase(2, Level::Sequence),
                ])
            }
            Head::StepN => applied("step_n", vec![atom(0), argument(1), atom(2), atom(3), argument(4)]),
            _ => (vec![Phrase(Term::App(head, arguments.into()), Level::Atom)], Level::Atom),
        }
    }
}
