//! Spellings as templates, and how tightly phrases bind.

use super::{Head, Language, Notation, Op};

/// How tightly a phrase holds together. One that stands where a higher level is wanted gets brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Parallel,
    Sequence,
    Command,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Application,
    Atom,
}

/// Text with holes: `while $b do #c end`. A hole is a metavariable behind a mark, which says what may
/// stand there without brackets: `#` a sequence, `$` one command, `%` an application, `@` an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Template(pub &'static str);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Segment {
    Text(&'static str),
    Hole(&'static str, Level),
}

impl Template {
    pub fn segments(self) -> impl Iterator<Item = Segment> {
        let level = |mark| match mark {
            '#' => Some(Level::Sequence),
            '$' => Some(Level::Command),
            '%' => Some(Level::Application),
            '@' => Some(Level::Atom),
            _ => None,
        };
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let hole = level(rest.chars().next()?);
            let from = usize::from(hole.is_some());
            let ends = |c: char| if hole.is_some() { !is_in_word(c) } else { level(c).is_some() };
            let text;
            (text, rest) = rest[from..].split_at(rest[from..].find(ends).unwrap_or(rest.len() - from));
            Some(hole.map_or(Segment::Text(text), |level| Segment::Hole(text, level)))
        })
    }

    /// The names of its holes, from left to right.
    pub fn holes(self) -> impl Iterator<Item = &'static str> {
        self.segments()
            .filter_map(|segment| if let Segment::Hole(name, _) = segment { Some(name) } else { None })
    }

    /// The word that leads up to a hole, by its place.
    pub fn word_before(self, hole: usize) -> &'static str {
        let texts = self
            .segments()
            .filter_map(|segment| if let Segment::Text(text) = segment { Some(text) } else { None });
        texts.take(hole + 1).last().and_then(|text| text.split_whitespace().last()).unwrap_or_default()
    }

    /// Empty if it starts with a hole or a symbol.
    pub fn first_word(self) -> &'static str {
        self.0.split(|c| !is_in_word(c)).next().unwrap_or_default()
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\''
}

/// An operator's symbol, its constructor, and its level.
pub(crate) fn operator(op: Op) -> (&'static str, &'static str, Level) {
    let row = op.row();
    (row.symbol, row.constructor, row.level)
}

/// The levels that an operator wants of its left and right operands.
pub(crate) fn operand_levels(op: Op, notation: Notation) -> (Level, Level) {
    match op.row().level {
        Level::Product => (Level::Product, Level::Application),
        Level::Sum => (Level::Sum, Level::Product),
        Level::Comparison if op.gives_bexp() => (Level::Sum, Level::Sum),
        Level::Comparison => (Level::Comparison, Level::Sum),
        Level::And => (Level::And, notation.edition(Language::Imp).conjunct),
        Level::Parallel
        | Level::Sequence
        | Level::Command
        | Level::Or
        | Level::Not
        | Level::Application
        | Level::Atom => (Level::Or, Level::And),
    }
}

/// The constructor of a piece of syntax. `None` for a head that is not syntax.
pub(crate) fn constructor(head: Head, language: Language) -> Option<&'static str> {
    Some(match head {
        Head::Any => "AAny",
        Head::Not => "BNot",
        Head::Binary(op) => op.row().constructor,
        Head::Com(command) => command.constructor(language),
        _ => return None,
    })
}

/// The constructors of a number and of a variable.
pub(crate) fn leaf_constructors(language: Language) -> (&'static str, &'static str) {
    if language == Language::Imp { ("ANum", "AId") } else { ("Int", "Var") }
}
