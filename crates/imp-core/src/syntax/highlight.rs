//! Colours for the editor. This runs on the page's thread, so it uses the scanner and not the parser.

use super::keywords::{CLAIMS, SENTENCES, is_constructor};
use super::scan::{Scanner, Tok, Token};
use crate::Span;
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
    let tokens = Scanner::new(text).take_while(|token| token.span.range().start < TEXT_BYTES);
    tokens.filter_map(|token| Some((token.span, kind(token, text)?))).collect()
}

fn kind(token: Token, text: &str) -> Option<TokenKind> {
    use Tok::*;
    let word = &text[token.span.range()];
    Some(match token.tok {
        Skip | Break | If | Then | Else | While | For | Do | End | Any => TokenKind::Keyword,
        Name if SENTENCES.contains(&word) => TokenKind::Keyword,
        Name if is_constructor(word) || CLAIMS.contains(&word) => TokenKind::Constructor,
        Number | Decimal | True | False => TokenKind::Number,
        Quoted => TokenKind::String,
        Comment | WrongComment | UnclosedComment => TokenKind::Comment,
        Op(_) | Not | Assign | MapsTo | LongArrow | RunOpen | RunClose | Evaluates | Down => {
            TokenKind::Operator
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
