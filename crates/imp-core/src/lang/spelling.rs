//! How each notation spells the constructors, and how tightly they bind.

use super::{Head, Language, Notation, Op};

/// How tightly a phrase holds together. One that stands where a higher level is wanted gets brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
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

pub(crate) struct Keywords {
    pub skip: &'static str,
    pub break_: &'static str,
    pub assign: &'static str,
    pub seq: &'static str,
    pub if_: &'static str,
    pub then: &'static str,
    pub else_: &'static str,
    pub fi: &'static str,
    pub while_: &'static str,
    pub do_: &'static str,
    pub end: &'static str,
    pub for_: &'static str,
    pub not: &'static str,
}

const TODAY: Keywords = Keywords {
    skip: "skip",
    break_: "break",
    assign: ":=",
    seq: ";",
    if_: "if",
    then: "then",
    else_: "else",
    fi: "end",
    while_: "while",
    do_: "do",
    end: "end",
    for_: "for",
    not: "~",
};

const SF2019: Keywords = Keywords {
    skip: "SKIP",
    break_: "BREAK",
    assign: "::=",
    seq: ";;",
    if_: "TEST",
    then: "THEN",
    else_: "ELSE",
    fi: "FI",
    while_: "WHILE",
    do_: "DO",
    end: "END",
    ..TODAY
};

const SF2018: Keywords = Keywords { if_: "IFB", not: "!", ..SF2019 };

const CSE505: Keywords =
    Keywords { skip: "nop", assign: "<-", seq: ";;", then: "{{", fi: "}}", do_: "{{", end: "}}", ..TODAY };

pub(crate) fn keywords(notation: Notation) -> &'static Keywords {
    match notation {
        Notation::Sf | Notation::Constructors => &TODAY,
        Notation::Sf2019 => &SF2019,
        Notation::Sf2018 | Notation::Sf2016 => &SF2018,
        Notation::Cse505 => &CSE505,
    }
}

/// An operator's symbol, its constructor, and its level.
pub(crate) fn operator(op: Op) -> (&'static str, &'static str, Level) {
    match op {
        Op::Plus => ("+", "APlus", Level::Sum),
        Op::Minus => ("-", "AMinus", Level::Sum),
        Op::Mult => ("*", "AMult", Level::Product),
        Op::Div => ("/", "ADiv", Level::Product),
        Op::Eq => ("=", "BEq", Level::Comparison),
        Op::Neq => ("<>", "BNeq", Level::Comparison),
        Op::Le => ("<=", "BLe", Level::Comparison),
        Op::Gt => (">", "BGt", Level::Comparison),
        Op::And => ("&&", "BAnd", Level::And),
        Op::Add => ("[+]", "BinOp Add", Level::Sum),
        Op::Sub => ("[-]", "BinOp Sub", Level::Sum),
        Op::Mul => ("[*]", "BinOp Mul", Level::Product),
        Op::Quot => ("[/]", "BinOp Div", Level::Product),
        Op::Mod => ("[%]", "BinOp Mod", Level::Product),
        Op::Lt => ("[<]", "BinOp Lt", Level::Comparison),
        Op::Lte => ("[<=]", "BinOp Lte", Level::Comparison),
        Op::Conj => ("[&&]", "BinOp Conj", Level::And),
        Op::Disj => ("[||]", "BinOp Disj", Level::Or),
    }
}

/// The levels that an operator wants of its left and right operands.
pub(crate) fn operand_levels(op: Op, notation: Notation) -> (Level, Level) {
    match operator(op).2 {
        Level::Product => (Level::Product, Level::Application),
        Level::Sum => (Level::Sum, Level::Product),
        Level::Comparison if op.gives_bexp() => (Level::Sum, Level::Sum),
        Level::Comparison => (Level::Comparison, Level::Sum),
        // Before 2020, `&&` bound tighter than comparisons and negation did.
        Level::And if notation.is_old() => (Level::And, Level::Application),
        Level::And => (Level::And, Level::Not),
        _ => (Level::Or, Level::And),
    }
}

/// The constructor of a piece of syntax. `None` for a head that is not syntax.
pub(crate) fn constructor(head: Head, language: Language) -> Option<&'static str> {
    let by_language = |imp, cse505| if language == Language::Imp { imp } else { cse505 };
    Some(match head {
        Head::Any => "AAny",
        Head::Not => "BNot",
        Head::Binary(op) => operator(op).1,
        Head::Skip => by_language("CSkip", "Nop"),
        Head::Break => "CBreak",
        Head::Asgn => by_language("CAsgn", "Assign"),
        Head::Seq => by_language("CSeq", "Seq"),
        Head::If => "CIf",
        Head::Cond => "Cond",
        Head::While => by_language("CWhile", "While"),
        Head::For => "CFor",
        _ => return None,
    })
}

/// The constructors of a number and of a variable.
pub(crate) fn leaf_constructors(language: Language) -> (&'static str, &'static str) {
    if language == Language::Imp { ("ANum", "AId") } else { ("Int", "Var") }
}
