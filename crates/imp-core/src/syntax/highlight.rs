//! Colours for the editor. This runs on the page's thread, so it uses the lexer and not the grammar.

use super::keywords::{SENTENCES, imp_function, is_constructor, is_keyword};
use super::lexer::{Lexeme, Lexer, Token};
use crate::Span;
use crate::lang::Op;
use crate::lang::limits::TEXT_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    /// A constructor, an instruction, or a function that opens a claim.
    Constructor,
    /// A number or a truth value.
    Number,
    /// A quoted variable.
    String,
    Operator,
    Comment,
}

/// The parts of `text` to colour, in order. Bare variables and punctuation are left out.
pub fn highlight(text: &str) -> Vec<(Span, TokenKind)> {
    let mut tokens =
        Lexer::new(text, Span::of(text)).take_while(|token| token.span.range().start < TEXT_BYTES).peekable();
    let coloured = std::iter::from_fn(|| {
        let token = tokens.next()?;
        Some(kind(text, token, tokens.peek()).map(|kind| (token.span, kind)))
    });
    coloured.flatten().collect()
}

fn kind(text: &str, token: Token, next: Option<&Token>) -> Option<TokenKind> {
    const SIGNS: [&str; 23] = [
        ":=", "::=", "<-", "~", "!", "not", "and", "!->", "|->", "-->", "-->*", "=[", "]=>", "==>", "=>",
        "\\\\", "->>", "<<->>", "->", "<->", "/\\", "\\/", "||",
    ];
    let word = token.text(text);
    let is_applied = next.is_some_and(|next| next.starts_operand());
    Some(match token.lexeme {
        Lexeme::Number => TokenKind::Number,
        Lexeme::Quoted => TokenKind::String,
        Lexeme::Comment | Lexeme::ForeignComment | Lexeme::UnclosedComment => TokenKind::Comment,
        _ if SIGNS.contains(&&*word) => TokenKind::Operator,
        Lexeme::Symbol if Op::IMP.iter().chain(&Op::CSE505).any(|op| op.row().symbol == word) => {
            TokenKind::Operator
        }
        // Some keywords may be variables too.
        Lexeme::Word if next.is_some_and(|next| next.lexeme == Lexeme::Defines) => return None,
        Lexeme::Word if is_keyword(&word) || SENTENCES.contains(&&*word) => TokenKind::Keyword,
        Lexeme::Word if matches!(&*word, "forall" | "exists" | "fun" | "Fixpoint") => TokenKind::Keyword,
        Lexeme::Word if matches!(&*word, "true" | "false" | "TRUE" | "FALSE" | "True" | "False") => {
            TokenKind::Number
        }
        Lexeme::Word if is_constructor(&word) || (is_applied && imp_function(&word).is_some()) => {
            TokenKind::Constructor
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::TokenKind::*;

    #[test]
    fn colours_point_into_the_text_as_typed() {
        let text = "(* é *) WHILE iffy ≤ ANum 10 DO \"x\"";
        let found: Vec<_> =
            super::highlight(text).iter().map(|(at, kind)| (&text[at.range()], *kind)).collect();
        let expected = [
            ("(* é *)", Comment),
            ("WHILE", Keyword),
            ("≤", Operator),
            ("ANum", Constructor),
            ("10", Number),
            ("DO", Keyword),
            ("\"x\"", String),
        ];
        assert_eq!(found, expected);
    }
}
