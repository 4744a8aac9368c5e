//! A term on one line, in a notation.

mod digits;
mod formula;
mod instruction;
mod line;
mod names;
mod state;
mod template;

pub use digits::find_abridged;
pub(crate) use line::quoted;
pub use line::{Line, Piece, Role, counted, grouped};
pub(crate) use names::Names;
use unicode_width::UnicodeWidthStr;

use super::{quote, spell_variable};
use crate::lang::spelling::Level;
use crate::lang::{Com, Edition, Head, Node, Notation, Num, Op, PartSort, Range, Term, Tree, Var, spelling};

/// Characters of a variable's or an entry's name, and digits of a number, that a view shows whole.
const NAME_CHARACTERS: usize = 24;
const DIGITS: usize = 24;

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub tree: &'a Tree,
    pub notation: Notation,
    /// Parts of the program to call by name.
    pub names: Option<&'a Names>,
    /// The line stops with `…` after about this many columns.
    pub columns: usize,
    /// Text for Coq to read, and not for a view: nothing is abridged, and an old edition's missing
    /// comparisons become negations.
    pub as_source: bool,
}

/// What is still to be written. An explicit stack, since sequences are too deep to recurse along.
pub(super) enum Item {
    Text(&'static str, Role),
    /// Syntax, where this level is wanted.
    Phrase(Term, Level),
    /// A number, truth value, variable or state as itself, where this level is wanted.
    Value(Term, Level),
    Mark(bool),
}

use Item::{Phrase, Text, Value};

pub(super) const SPACE: Item = Text(" ", Role::Code);

impl<'a> Printer<'a> {
    pub fn for_view(tree: &'a Tree, notation: Notation) -> Self {
        Self { tree, notation, names: None, columns: 400, as_source: false }
    }

    pub fn for_source(tree: &'a Tree, notation: Notation) -> Self {
        Self { tree, notation, names: None, columns: usize::MAX, as_source: true }
    }

    pub fn edition(&self) -> &'static Edition {
        self.notation.edition(self.tree.language)
    }

    /// A judgment, a state, or a piece of syntax.
    pub fn line(&self, term: &Term) -> Line {
        self.write(Phrase(term.clone(), Level::Parallel))
    }

    /// The same, in brackets unless it can be a function's argument without.
    pub fn argument(&self, term: &Term) -> Line {
        self.within(term, Level::Atom)
    }

    /// The same, in brackets unless it holds together at this level.
    pub fn within(&self, term: &Term, wanted: Level) -> Line {
        self.write(Phrase(term.clone(), wanted))
    }

    /// A number, truth value or variable as itself, never as `ANum 3`.
    pub fn value(&self, term: &Term) -> Line {
        self.write(Value(term.clone(), Level::Sequence))
    }

    pub fn variable(&self, x: Var) -> String {
        let name = self.tree.variable_name(x);
        let name = if self.as_source { name.to_owned() } else { abridged_name(name) };
        if self.edition().quotes_variables { quote(&name) } else { spell_variable(&name) }
    }

    pub fn number(&self, n: &Num) -> String {
        if self.as_source { n.to_string() } else { n.abridged(DIGITS) }
    }

    fn write(&self, first: Item) -> Line {
        let (mut line, mut used, mut marked) = (Line::default(), 0, false);
        let mut pending = vec![first];
        while let Some(item) = pending.pop() {
            if used > self.columns {
                line.push("…", "", Role::Unknown, marked);
                break;
            }
            let mut emit = |text: &str, sub: &str, role| {
                used += text.width() + sub.len();
                line.push(text, sub, role, marked);
            };
            let (items, level, wanted) = match item {
                Item::Mark(on) => {
                    marked = on;
                    continue;
                }
                Text(text, role) => {
                    emit(text, "", role);
                    continue;
                }
                Phrase(Term::Assertion(assertion), _) | Value(Term::Assertion(assertion), _) => {
                    match assertion.name.filter(|_| self.names.is_some()) {
                        Some(name) => emit("A", &name.to_string(), Role::Name(self.tree.len() as u32 + name)),
                        None => emit(&assertion.text, "", Role::Code),
                    }
                    continue;
                }
                Phrase(Term::App(Head::Marked, inner), wanted) => {
                    pending.extend([Item::Mark(false), Phrase(inner[0].clone(), wanted), Item::Mark(true)]);
                    continue;
                }
                Phrase(Term::Node(id), _) if self.names.is_some_and(|names| names.get(id).is_some()) => {
                    let (text, sub) = self.names.and_then(|names| names.get(id)).unwrap_or_default();
                    emit(text, &sub, Role::Name(id.0));
                    continue;
                }
                Phrase(term, wanted) => {
                    let (items, level) = self.phrase(self.visible_start(term).open(self.tree));
                    (items, level, wanted)
                }
                Value(term, wanted) => match term.open(self.tree) {
                    Term::App(head, arguments) => {
                        let (items, level) = self.statement(head, &arguments);
                        (items, level, wanted)
                    }
                    leaf => {
                        self.leaf(&leaf, wanted, &mut emit);
                        continue;
                    }
                },
            };
            let bracketed = level < wanted;
            pending.extend(bracketed.then_some(Text(")", Role::Code)));
            pending.extend(items.into_iter().rev());
            pending.extend(bracketed.then_some(Text("(", Role::Code)));
        }
        line
    }

    /// Of a sequence that nests to the left, a first part that is enough to fill the line.
    fn visible_start(&self, term: Term) -> Term {
        let is_infix = self.edition().nests_left && !self.edition().spells_out_commands;
        let (Term::Node(id), true, None) = (&term, is_infix, self.names) else { return term };
        let spine = || {
            std::iter::successors(Some(*id), |&id| {
                if let Node::Com(Com::Seq(first, _)) = self.tree[id] { Some(first.node()) } else { None }
            })
        };
        let too_long = self.columns < usize::MAX && spine().nth(self.columns).is_some();
        if too_long { spine().nth(spine().count() - self.columns).map_or(term, Term::Node) } else { term }
    }

    fn leaf(&self, leaf: &Term, wanted: Level, emit: &mut dyn FnMut(&str, &str, Role)) {
        match leaf {
            Term::Num(n) if n.is_negative() && wanted > Level::Command => {
                emit(&format!("({})", self.number(n)), "", Role::Code);
            }
            Term::Num(n) => emit(&self.number(n), "", Role::Code),
            Term::Bool(v) => emit(if *v { "true" } else { "false" }, "", Role::Code),
            Term::Var(x) => {
                let name = self.variable(*x);
                let wraps = self.as_source && name.starts_with('"');
                let constructor = self.edition().variable_constructor.filter(|_| wraps);
                emit(&constructor.map_or(name.clone(), |id| format!("({id} {name})")), "", Role::Code);
            }
            Term::State(k, _) => emit(self.edition().state, &k.to_string(), Role::State(*k)),
            Term::Signal(signal) => emit(signal.name(), "", Role::Signal),
            Term::Meta(meta) => emit(meta.name, "", Role::Meta),
            Term::Elided => emit("…", "", Role::Unknown),
            Term::Unknown | Term::Assertion(_) | Term::Node(_) | Term::App(..) => {
                emit("?", "", Role::Unknown)
            }
        }
    }

    /// The parts of an opened term, and how tightly they hold together.
    fn phrase(&self, term: Term) -> (Vec<Item>, Level) {
        let spelled_out = self.edition().spells_out_expressions;
        let Term::App(head, arguments) = &term else {
            let (number, variable) = spelling::leaf_constructors(self.tree.language);
            let constructor = match &term {
                Term::Bool(v) if spelled_out => {
                    return (vec![Text(if *v { "BTrue" } else { "BFalse" }, Role::Code)], Level::Atom);
                }
                Term::Num(_) if spelled_out => number,
                Term::Var(_) if spelled_out => variable,
                Term::Meta(meta) if spelled_out && meta.ranges_over == Range::Numbers => number,
                Term::Meta(meta) if spelled_out && meta.ranges_over == Range::Variables => variable,
                _ => return (vec![Value(term, Level::Atom)], Level::Atom),
            };
            return (
                vec![Text(constructor, Role::Code), SPACE, Value(term, Level::Atom)],
                Level::Application,
            );
        };
        let Some(constructor) = spelling::constructor(*head, self.tree.language) else {
            return self.statement(*head, arguments);
        };
        if let Some(negated) = self.as_negation(*head, arguments) {
            return self.phrase(negated);
        }
        let sorts = if let Head::Com(command) = head { command.row().parts } else { &[] };
        if self.edition().spells_out_commands || (spelled_out && !matches!(head, Head::Com(_))) {
            let mut items = vec![Text(constructor, Role::Code)];
            for (at, argument) in arguments.iter().cloned().enumerate() {
                let is_variable = sorts.get(at) == Some(&PartSort::Variable);
                items.extend([SPACE, if is_variable { Value } else { Phrase }(argument, Level::Atom)]);
            }
            return (items, if arguments.is_empty() { Level::Atom } else { Level::Application });
        }
        self.concrete(*head, arguments)
    }

    /// For Coq, a comparison that the edition lacks as the negation of one that it has.
    fn as_negation(&self, head: Head, arguments: &std::rc::Rc<[Term]>) -> Option<Term> {
        let is_lacked = |(op, _): &&(Op, Op)| self.as_source && head == Head::Binary(*op);
        let &(_, opposite) = self.edition().lacks.iter().find(is_lacked)?;
        Some(Term::app(Head::Not, [Term::App(Head::Binary(opposite), arguments.clone())]))
    }

    fn has_head(&self, term: &Term, wanted: impl Fn(Head) -> bool) -> bool {
        match term.open(self.tree) {
            Term::App(head, arguments) if self.as_negation(head, &arguments).is_some() => wanted(Head::Not),
            Term::App(head, _) => wanted(head),
            _ => false,
        }
    }

    fn concrete(&self, head: Head, arguments: &[Term]) -> (Vec<Item>, Level) {
        let part = |at: usize, level| Phrase(arguments[at].clone(), level);
        match head {
            Head::Com(command) => self.command(command, arguments),
            Head::Not => {
                let is_double = self.has_head(&arguments[0], |head| head == Head::Not);
                let operand = part(0, if is_double { Level::Not } else { self.edition().negated });
                (vec![Text(self.edition().not, Role::Code), SPACE, operand], Level::Not)
            }
            Head::Binary(op) => {
                let (mut left, right) = spelling::operand_levels(op, self.notation);
                if op == Op::And && !self.has_head(&arguments[0], |left| left == head) {
                    left = right;
                }
                let symbol = Text(op.row().symbol, Role::Code);
                (vec![part(0, left), SPACE, symbol, SPACE, part(1, right)], op.row().level)
            }
            _ => (vec![Text("ANY", Role::Keyword)], Level::Atom),
        }
    }
}

/// A name that is safe on one line: not too long, and with no character that would break it.
pub(super) fn abridged_name(name: &str) -> String {
    let visible = |c: char| if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}') { '�' } else { c };
    let length = name.chars().count();
    if length <= NAME_CHARACTERS {
        return name.chars().map(visible).collect();
    }
    // Long names of one family differ at the end more often than at the start.
    let (head, tail) = (name.chars().take(NAME_CHARACTERS - 9), name.chars().skip(length - 8));
    head.chain(['…']).chain(tail).map(visible).collect()
}
