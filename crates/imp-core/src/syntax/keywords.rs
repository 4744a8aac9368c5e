//! Every word and symbol that means something, and which names may stand bare.

use super::glyphs::{continues_name, plain};
use super::scan::Tok;
use crate::lang::{Command, Head, Instruction, Language, Op, spelling};

pub(super) fn keyword(word: &str) -> Option<Tok> {
    Some(match word {
        "skip" | "SKIP" | "nop" => Tok::Skip,
        "break" | "BREAK" => Tok::Break,
        "if" | "IF" | "IFB" | "TEST" => Tok::If,
        "then" | "THEN" => Tok::Then,
        "else" | "ELSE" => Tok::Else,
        "while" | "WHILE" => Tok::While,
        "for" => Tok::For,
        "do" | "DO" => Tok::Do,
        "end" | "END" | "FI" => Tok::End,
        "true" | "TRUE" => Tok::True,
        "false" | "FALSE" => Tok::False,
        "ANY" => Tok::Any,
        "not" => Tok::Not,
        "and" => Tok::Op(Op::And),
        _ => return None,
    })
}

/// The symbol that `text` starts with, and its length.
pub(super) fn symbol(text: &[u8]) -> Option<(Tok, usize)> {
    use Tok::*;
    // A symbol stands before its own prefixes.
    let candidates: &[(&str, Tok)] = match text.first()? {
        b';' => &[(";;", Semicolon), (";", Semicolon)],
        b':' => &[(":=", Assign), ("::=", Assign), ("::", Cons), (":", Colon)],
        b'+' => &[("++", Increment), ("+=", Compound), ("+", Op(self::Op::Plus))],
        b'-' => &[
            ("-->", LongArrow),
            ("->>", Implies),
            ("->", Arrow),
            ("--", Increment),
            ("-=", Compound),
            ("-", Op(self::Op::Minus)),
        ],
        b'*' => &[("*=", Compound), ("*)", CommentEnd), ("*", Op(self::Op::Mult))],
        b'/' => &[("//", Comment), ("/*", Comment), ("/\\", WrongAnd), ("/", Op(self::Op::Div))],
        b'#' => &[("#", Comment)],
        b'=' => &[
            ("==>", Evaluates),
            ("==", DoubleEquals),
            ("=>", Evaluates),
            ("=[", RunOpen),
            ("=", Op(self::Op::Eq)),
        ],
        b'<' => &[
            ("<{", WrapOpen),
            ("<=", Op(self::Op::Le)),
            ("<>", Op(self::Op::Neq)),
            ("<->", Arrow),
            ("<-", Assign),
            ("<", Less),
        ],
        b'>' => &[(">=", AtLeast), (">", Op(self::Op::Gt))],
        b'!' => &[("!->", MapsTo), ("!=", BangEquals), ("!", Not)],
        b'~' => &[("~", Not)],
        b'&' => &[("&&", Op(self::Op::And)), ("&", Ampersand)],
        b'|' => &[("||", Or), ("|->", MapsTo)],
        b'\\' => &[("\\\\", Down), ("\\/", Or)],
        b'(' => &[("(*", Comment), ("(", Open)],
        b')' => &[(")", Close)],
        b'[' => {
            let operators = self::Op::CSE505.map(|op| (spelling::operator(op).0, Op(op)));
            return longest(text, &operators).or(Some((ListOpen, 1)));
        }
        b']' => &[("]=>", RunClose), ("]", ListClose)],
        b'{' => &[("{", BraceOpen)],
        b'}' => &[("}>", WrapClose), ("}", BraceClose)],
        b',' => &[(",", Comma)],
        b'.' => &[(".", Dot)],
        _ => &[],
    };
    longest(text, candidates)
}

fn longest(text: &[u8], candidates: &[(&str, Tok)]) -> Option<(Tok, usize)> {
    let (symbol, tok) = candidates.iter().find(|(symbol, _)| text.starts_with(symbol.as_bytes()))?;
    Some((*tok, symbol.len()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Constructor {
    Number,
    Variable,
    Truth(bool),
    /// CSE 505's, whose first argument is the operator.
    BinOp,
    Of(Head),
}

pub(super) fn constructor(word: &str, language: Language) -> Option<Constructor> {
    // Nearly every name is a variable: this turns most of them away at once.
    if word.len() < 3 || !word.starts_with(|c: char| c.is_ascii_uppercase()) {
        return None;
    }
    let (number, variable) = spelling::leaf_constructors(language);
    let shared = [
        Head::Com(Command::Skip),
        Head::Com(Command::Asgn),
        Head::Com(Command::Seq),
        Head::Com(Command::While),
    ]
    .into_iter();
    let named = |head: &Head| spelling::constructor(*head, language) == Some(word);
    match (language, word) {
        _ if word == number => Some(Constructor::Number),
        _ if word == variable => Some(Constructor::Variable),
        (Language::Imp, "BTrue" | "BFalse") => Some(Constructor::Truth(word == "BTrue")),
        (Language::Imp, "CAss") => Some(Constructor::Of(Head::Com(Command::Asgn))),
        (Language::Imp, _) => {
            let own = [
                Head::Com(Command::If),
                Head::Not,
                Head::Any,
                Head::Com(Command::Break),
                Head::Com(Command::For),
            ];
            shared.chain(Op::IMP.map(Head::Binary)).chain(own).find(named).map(Constructor::Of)
        }
        (Language::Cse505, "BinOp") => Some(Constructor::BinOp),
        (Language::Cse505, _) => shared.chain([Head::Com(Command::Cond)]).find(named).map(Constructor::Of),
    }
}

/// Whether the word is a constructor of either language, or an instruction.
pub(super) fn is_constructor(word: &str) -> bool {
    constructor(word, Language::Imp).or(constructor(word, Language::Cse505)).is_some()
        || Instruction::named(word).is_some()
}

/// Words that open a Coq sentence which may be an entry.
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

/// Functions and relations that open a claim.
pub(super) const CLAIMS: [&str; 7] =
    ["aeval", "beval", "ceval", "eval", "optimize_0plus", "s_compile", "s_execute"];

/// Commands of the book's other chapters.
pub(super) const FOREIGN: [&str; 6] = ["havoc", "repeat", "if1", "assert", "assume", "par"];

/// The keyword that a writer used to another language means by `word`.
pub(super) fn meant_keyword(word: &str) -> Option<&'static str> {
    const MEANT: [&str; 8] = ["while", "if", "then", "else", "end", "do", "skip", "for"];
    let closes = ["fi", "od", "done", "endif", "endwhile"].contains(&word);
    MEANT.into_iter().find(|meant| meant.eq_ignore_ascii_case(word)).or(closes.then_some("end"))
}

/// A variable's name as Imp reads it back: bare where it can be, else quoted.
pub(crate) fn spell_variable(name: &str) -> String {
    let is_word =
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| continues_name(c) && plain(c) == c);
    let is_taken = keyword(name).is_some()
        || is_constructor(name)
        || meant_keyword(name).is_some()
        || [&SENTENCES[..], &CLAIMS, &["O", "Id", "nil"]].iter().any(|words| words.contains(&name));
    if is_word && !is_taken { name.to_owned() } else { quote(name) }
}

pub(crate) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
