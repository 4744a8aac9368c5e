//! Assertions and claims, as the book's prose writes them.

use super::Printer;
use crate::lang::claim::{Formula, Function, Quantifier, Statement};
use crate::lang::{Notation, Term, Tree};

/// Coq's levels: lower binds tighter.
const ATOM: u8 = 0;
const APPLICATION: u8 = 10;
const NOT: u8 = 75;
const ANYTHING: u8 = 200;

impl Statement {
    /// The notation that its programs are shown in.
    pub fn shown_notation(&self) -> Notation {
        if self.notation == Notation::Constructors { self.tree.language.notation() } else { self.notation }
    }

    pub fn text(&self, formula: &Formula) -> String {
        self.text_in(&self.tree, formula)
    }

    /// The same, over a tree that has more than the statement's.
    pub fn text_in(&self, tree: &Tree, formula: &Formula) -> String {
        let mut writer = Writer {
            statement: self,
            printer: Printer::for_source(tree, tree.language.notation()),
            out: String::new(),
        };
        writer.write(formula, ANYTHING);
        writer.out
    }
}

/// A symbol, its level, and the levels that it wants on its left and on its right.
fn infix(function: Function) -> Option<(&'static str, [u8; 3])> {
    use Function::*;
    let (left, right, neither) =
        (|level| [level, level, level - 1], |level| [level, level - 1, level], [70, 69, 69]);
    Option::Some(match function {
        Pow => ("^", right(30)),
        Mult => ("*", left(40)),
        Div => ("/", left(40)),
        Mod => ("mod", left(40)),
        Plus => ("+", left(50)),
        Minus => ("-", left(50)),
        Cons => ("::", right(60)),
        Append => ("++", right(60)),
        Eq => ("=", neither),
        Neq => ("<>", neither),
        Le => ("<=", neither),
        Lt => ("<", neither),
        Ge => (">=", neither),
        Gt => (">", neither),
        And => (r"/\", [80, 80, 80]),
        Or => (r"\/", [85, 85, 85]),
        Iff => ("<->", [95, 94, 94]),
        Implies => ("->", right(99)),
        // As between the lines of an outline, where each side is a whole assertion.
        Entails => ("->>", [100, 95, 95]),
        Equivalent => ("<<->>", [100, 95, 95]),
        _ => return Option::None,
    })
}

struct Writer<'a> {
    statement: &'a Statement,
    printer: Printer<'a>,
    out: String,
}

/// Text, or a term where this level is wanted.
enum Piece<'a> {
    Text(String),
    Part(&'a Formula, u8),
}

impl Writer<'_> {
    fn write(&mut self, formula: &Formula, wanted: u8) {
        let mut pending = vec![Piece::Part(formula, wanted)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => self.out += &text,
                Piece::Part(formula, wanted) => {
                    let (pieces, level) = self.pieces(formula);
                    pending.extend((level > wanted).then(|| Piece::Text(")".into())));
                    pending.extend(pieces.into_iter().rev());
                    self.out.extend((level > wanted).then_some('('));
                }
            }
        }
    }

    fn pieces<'f>(&self, formula: &'f Formula) -> (Vec<Piece<'f>>, u8) {
        let text = |text: &str| Piece::Text(text.into());
        let name = |id: crate::lang::claim::BinderId| {
            self.statement.binders.get(id.0 as usize).map_or("st", |it| &it.name)
        };
        let word = match formula {
            Formula::Num(n) => n.to_string(),
            Formula::Bool(v) => v.to_string(),
            Formula::Truth(v) => if *v { "True" } else { "False" }.into(),
            Formula::Variable(x) => self.printer.variable(*x),
            Formula::Syntax(id) => format!("<{{ {} }}>", self.printer.line(&Term::Node(*id)).text()),
            Formula::Decorated(it) => {
                format!("<{{ {} }}>", self.printer.line(&Term::node(it.command)).text())
            }
            Formula::Instruction(it) => return (vec![Piece::Text(it.text(self.printer.tree))], APPLICATION),
            Formula::Bound(id) => name(*id).into(),
            Formula::Current => "st".into(),
            Formula::Hole => "FILL_IN_HERE".into(),
            Formula::Quantified(quantifier, id, body) => {
                let word = if *quantifier == Quantifier::Forall { "forall" } else { "exists" };
                return (
                    vec![Piece::Text(format!("{word} {}, ", name(*id))), Piece::Part(body, ANYTHING)],
                    ANYTHING,
                );
            }
            Formula::Match(id, parts) => {
                let [n, zero, more] = parts.each_ref().map(|part| Piece::Part(part, ANYTHING));
                let successor = Piece::Text(format!(" | S {} => ", name(*id)));
                return (
                    vec![text("match "), n, text(" with 0 => "), zero, successor, more, text(" end")],
                    ATOM,
                );
            }
            Formula::Apply(function, arguments) => return self.application(*function, arguments),
        };
        (vec![Piece::Text(word)], ATOM)
    }

    fn application<'f>(&self, function: Function, arguments: &'f [Formula]) -> (Vec<Piece<'f>>, u8) {
        let text = |text: &str| Piece::Text(text.into());
        let whole = |part| Piece::Part(part, ANYTHING);
        let code = |part: &'f Formula| match part {
            Formula::Syntax(id) => Piece::Text(self.printer.line(&Term::Node(*id)).text()),
            _ => whole(part),
        };
        let between = |separator: &str, piece: &dyn Fn(usize, &'f Formula) -> Piece<'f>| -> Vec<Piece<'f>> {
            arguments
                .iter()
                .enumerate()
                .flat_map(|(at, part)| [text(separator), piece(at, part)])
                .skip(1)
                .collect()
        };
        if let Some((symbol, [level, left, right])) = infix(function) {
            return (
                between(&format!(" {symbol} "), &|at, part| {
                    Piece::Part(part, if at == 0 { left } else { right })
                }),
                level,
            );
        }
        match (function, arguments) {
            (Function::Lookup, [Formula::Current, x]) => (vec![whole(x)], ATOM),
            (Function::Lookup, [state, x]) => {
                (vec![Piece::Part(state, ATOM), text(" "), whole(x)], APPLICATION)
            }
            (Function::Not, [p]) => (vec![text("~ "), Piece::Part(p, APPLICATION)], NOT),
            (Function::Bassn, [b]) => (vec![code(b)], NOT),
            (Function::Substitute, [p, x, a]) => {
                let inner = if p.arguments_of(function).is_some() { APPLICATION } else { ATOM };
                (
                    vec![Piece::Part(p, inner), text(" ["), whole(x), text(" |-> "), code(a), text("]")],
                    APPLICATION,
                )
            }
            (Function::Triple, [p, c, q]) => {
                (vec![text("{{ "), whole(p), text(" }} "), code(c), text(" {{ "), whole(q), text(" }}")], 90)
            }
            (Function::Ceval, [c, start, end]) => (
                vec![
                    Piece::Part(start, ATOM),
                    text(" =[ "),
                    code(c),
                    text(" ]=> "),
                    Piece::Part(end, APPLICATION),
                ],
                40,
            ),
            (Function::Command(crate::lang::Command::Seq), _) => (between("; ", &|_, part| code(part)), 90),
            (Function::IfThenElse, [b, yes, no]) => {
                (vec![text("if "), whole(b), text(" then "), whole(yes), text(" else "), whole(no)], ANYTHING)
            }
            (Function::Update, [state, updates @ ..]) => {
                let bindings = updates
                    .as_chunks()
                    .0
                    .iter()
                    .rev()
                    .flat_map(|[x, n]| [whole(x), text(" !-> "), whole(n), text(" ; ")]);
                (bindings.chain([whole(state)]).collect(), 100)
            }
            (Function::List | Function::Tuple, _) => {
                let [open, separator, close] =
                    if function == Function::List { ["[", "; ", "]"] } else { ["(", ", ", ")"] };
                (
                    [text(open)]
                        .into_iter()
                        .chain(between(separator, &|_, part| whole(part)))
                        .chain([text(close)])
                        .collect(),
                    ATOM,
                )
            }
            _ => {
                let name = match function {
                    Function::Fixpoint(place) => &self.statement.fixpoints[place as usize].name,
                    Function::Command(command) => command.constructor(self.printer.tree.language),
                    Function::Operator(op) => op.row().constructor,
                    _ => function.row().names.first().copied().unwrap_or(""),
                };
                let parts = arguments.iter().flat_map(|part| [text(" "), Piece::Part(part, ATOM)]);
                let pieces = [text(name)].into_iter().chain(parts).skip(if name.is_empty() { 2 } else { 0 });
                (pieces.collect(), if arguments.is_empty() { ATOM } else { APPLICATION })
            }
        }
    }
}
