//! The words that mean something, by the tables of `lang`, and which names may stand bare.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::glyphs::{continues_name, plain};
use super::parse::resembles_keyword;
use crate::lang::claim::{Function, Type};
use crate::lang::spelling::{Segment, Template, leaf_constructors};
use crate::lang::{Command, Instruction, Language, Notation, PartSort};

/// What a word of a command does there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    /// It starts a command that holds others, and a guard or the like comes first: `while`.
    OpensHeader,
    /// The same, where a command comes first.
    OpensBlock,
    /// It stands between two commands: `else`.
    Divides,
    /// `end`
    Closes,
    Other,
}

static KEYWORDS: LazyLock<HashMap<&str, Keyword>> = LazyLock::new(|| {
    let mut all = HashMap::from([("IF", Keyword::OpensHeader), ("ANY", Keyword::Other)]);
    for command in Command::ALL {
        let is_block = command.row().parts.contains(&PartSort::Com);
        for spelling in command.row().spellings {
            let pieces: Vec<&str> = spelling.split(' ').collect();
            let is_command = |at: usize| pieces.get(at).is_some_and(|piece| piece.starts_with('#'));
            for (at, word) in
                pieces.iter().enumerate().filter(|(_, word)| word.starts_with(char::is_alphabetic))
            {
                let role = match at {
                    _ if !is_block => Keyword::Other,
                    0 if is_command(1) => Keyword::OpensBlock,
                    0 => Keyword::OpensHeader,
                    _ if at + 1 == pieces.len() => Keyword::Closes,
                    _ if is_command(at - 1) && is_command(at + 1) => Keyword::Divides,
                    _ => Keyword::Other,
                };
                all.insert(word, role);
            }
        }
    }
    all
});

pub(super) fn keyword(word: &str) -> Option<Keyword> {
    KEYWORDS.get(word).copied()
}

pub(super) fn is_keyword(word: &str) -> bool {
    keyword(word).is_some()
}

/// The last word or symbol that a template has before its hole number `at`, or at its end.
pub(super) fn word_before(template: Template, at: usize) -> &'static str {
    let (mut holes, mut word) = (0, "");
    for segment in template.segments() {
        match segment {
            Segment::Text(text) if holes <= at => word = text.split_whitespace().last().unwrap_or(word),
            Segment::Text(_) => break,
            Segment::Hole(..) => holes += 1,
        }
    }
    word
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Constructor {
    Truth(bool),
    Any,
    /// CSE 505's, whose first argument is the operator.
    BinOp,
    Of(Function),
}

static CONSTRUCTORS: LazyLock<[HashMap<&str, Constructor>; 2]> = LazyLock::new(|| {
    [Language::Imp, Language::Cse505].map(|language| {
        let (number, variable) = leaf_constructors(language);
        let mut all = vec![(number, Function::ANum), (variable, Function::AId)];
        for command in Command::of(language) {
            let name = command.constructor(language);
            let old = Notation::Sf2019.edition(language).rename(name);
            all.extend([name, old].map(|name| (name, Function::Command(command))));
        }
        all.extend(language.operators().map(|op| (op.row().constructor, Function::Operator(op))));
        let own: &[_] = match language {
            Language::Imp => &[
                ("BTrue", Constructor::Truth(true)),
                ("BFalse", Constructor::Truth(false)),
                ("BNot", Constructor::Of(Function::BNot)),
                ("AAny", Constructor::Any),
            ],
            Language::Cse505 => &[("BinOp", Constructor::BinOp)],
        };
        all.into_iter()
            .map(|(name, function)| (name, Constructor::Of(function)))
            .chain(own.iter().copied())
            .collect()
    })
});

pub(super) fn constructor(word: &str, language: Language) -> Option<Constructor> {
    // Nearly every name is a short variable: this turns those away at once.
    (word.len() > 2).then(|| CONSTRUCTORS[language as usize].get(word).copied())?
}

/// Whether the word is a constructor of either language, or an instruction.
pub(super) fn is_constructor(word: &str) -> bool {
    constructor(word, Language::Imp).or(constructor(word, Language::Cse505)).is_some()
        || Instruction::named(word).is_some()
}

/// The function or relation of that name, if it takes or gives a piece of Imp.
pub(super) fn imp_function(word: &str) -> Option<Function> {
    let is_of_imp = |ty: &Type| {
        matches!(ty, Type::Aexp | Type::Bexp | Type::Com | Type::Code | Type::Assertion | Type::Decorated)
    };
    Function::named(word).filter(|function| {
        use Function::{ExpressionStep, FoldConstants, Optimize0plus, StackMultistep, StackStep};
        function.row().parameters.iter().any(is_of_imp)
            || matches!(function, Optimize0plus | FoldConstants | ExpressionStep | StackStep | StackMultistep)
    })
}

/// Whether the name is one that the book's rules use for any state.
pub(super) fn is_state_variable(name: &str) -> bool {
    matches!(name.trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit()), "st" | "h")
}

/// Whether a word or a symbol is found only in states.
pub(super) fn shows_state(word: &str) -> bool {
    matches!(word, "!->" | "|->" | "t_empty")
        || matches!(Function::named(word), Some(Function::Empty | Function::Update))
}

/// The keywords of the Coq sentences that may be entries.
pub(super) const SENTENCES: [&str; 10] = [
    "Definition",
    "Example",
    "Theorem",
    "Lemma",
    "Fact",
    "Remark",
    "Corollary",
    "Proposition",
    "Compute",
    "Eval",
];

/// A variable's name as Imp reads it back: bare where it can be, else quoted.
pub(crate) fn spell_variable(name: &str) -> String {
    const TAKEN: [&str; 12] = [
        "O",
        "Id",
        "nil",
        "FILL_IN_HERE",
        "aeval",
        "beval",
        "ceval",
        "eval",
        "optimize_0plus",
        "s_compile",
        "s_execute",
        "mod",
    ];
    let is_word =
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| continues_name(c) && plain(c) == c);
    let is_taken = || {
        resembles_keyword(name) || is_constructor(name) || SENTENCES.contains(&name) || TAKEN.contains(&name)
    };
    if is_word && (name.len() == 1 && name != "O" || !is_taken()) { name.to_owned() } else { quote(name) }
}

pub(crate) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
