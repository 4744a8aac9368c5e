//! The languages of other courses. Most count with integers, so their spelling is never read as Imp.

use crate::syntax::keywords::is_keyword;
use crate::syntax::lexer::{Lexeme, Token, Tokens};
use crate::syntax::log::excerpt;
use crate::{Diagnostic, Span};

/// The one message for a text that could not be read, if it shows what only another language has.
pub(super) fn language(text: &str, part: Span) -> Option<Diagnostic> {
    let tokens = Tokens::of(text, part).code;
    (0..tokens.len()).find_map(|at| {
        let (what, length) = sign(text, at.checked_sub(1).map(|before| tokens[before]), &tokens[at..])?;
        Some(another_language(text, tokens[at].span.to(tokens[at + length - 1].span), what))
    })
}

pub(super) fn another_language(text: &str, span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("This is another language: `{}` is {what}.", excerpt(text, span)))
        .hint("We read Imp as Software Foundations writes it, in any edition, and the language of CSE 505.")
        .hint("Its commands are `skip`, `X := a`, `c; c`, `if b then c else c end` and `while b do c end`, on natural numbers.")
}

/// What the tokens start with, and how many of them show it.
fn sign(text: &str, previous: Option<Token>, tokens: &[Token]) -> Option<(&'static str, usize)> {
    let word = |at: usize| tokens.get(at).map(|token| token.text(text)).unwrap_or_default();
    let is_name = |at: usize| {
        tokens.get(at).is_some_and(|token| token.lexeme == Lexeme::Word) && !is_keyword(&word(at))
    };
    let has_operand = tokens.get(1).is_some_and(|next| next.starts_operand()) && !is_keyword(&word(1));
    let ends_operand = previous.is_some_and(|it| {
        matches!(it.lexeme, Lexeme::Word | Lexeme::Number | Lexeme::Quoted | Lexeme::Close)
    });
    let is_ahead = |wanted: &str| tokens.iter().take(200).any(|token| token.text(text) == wanted);
    Some(match (&*word(0), &*word(1), &*word(2)) {
        ("'", "'", _) if is_name(2) && word(2).ends_with("''") => ("a string of Isabelle", 3),
        ("int" | "bool" | "var" | "nat" | "integer" | "vars", _, "," | ";" | ":") if is_name(1) => {
            ("a declaration", 2)
        }
        ("def" | "proc" | "procedure" | "function" | "func" | "fn" | "void" | "method" | "int", _, "(")
            if is_name(1) =>
        {
            ("a procedure", 2)
        }
        ("return" | "call", ..) if has_operand => ("for procedures", 1),
        ("def" | "theorem" | "example" | "lemma" | "abbrev", _, ":" | ":=") if is_name(1) => {
            ("Lean's or Isabelle's", 1)
        }
        ("example", ":", _) | ("inductive" | "namespace", _, _) if is_name(1) || word(1) == ":" => {
            ("Lean's", 1)
        }
        ("[", "imp", "|") | ("imp", "{", _) => ("Lean's", 2),
        ("definition" | "datatype" | "theory" | "values" | "value" | "lemma" | "fun", ..)
            if tokens.get(1).is_some_and(|next| next.lexeme == Lexeme::Quoted)
                || (is_name(1) && matches!(&*word(2), "::" | "where" | "imports")) =>
        {
            ("Isabelle's", 1)
        }
        ("syntax", _, "::=") | ("endmodule", ..) | ("<", "k", ">") => ("the K framework's", 1),
        ("loop", ..) if ends_operand && has_operand && is_ahead("done") => ("FRAP's", 1),
        ("when", ..) if has_operand && is_ahead("then") => ("FRAP's", 1),
        ("begin", ..) if is_name(1) && is_ahead("end") => ("Pascal's", 1),
        _ => return None,
    })
}
