//! The Hoare decorations around the commands of a program, which are skipped.

use crate::Span;
use crate::syntax::glyphs::is_line_end;
use crate::syntax::scan::{Tok, Token};

fn is_doubled(tokens: &[Token], tok: Tok) -> bool {
    matches!(tokens, [a, b, ..] if a.tok == tok && b.tok == tok && a.span.end == b.span.start)
}

/// The number of tokens in the decoration that opens `tokens`. `Err` if it is never closed.
pub(super) fn decoration(text: &str, tokens: &[Token]) -> Option<Result<usize, Span>> {
    let first = tokens.first()?;
    if first.tok == Tok::Implies {
        return Some(Ok(1 + margin_note(text, tokens).unwrap_or(0)));
    }
    // The book numbers the lines that it discusses: `(3) {{ … }}`.
    let is_numbered = matches!(tokens, [open, n, close, ..] if (open.tok, n.tok, close.tok) == (Tok::Open, Tok::Number, Tok::Close))
        && text[..first.span.range().start]
            .trim_end_matches([' ', '\t', '\u{a0}'])
            .chars()
            .next_back()
            .is_none_or(is_line_end);
    let start = if is_numbered { 3 } else { 0 };
    is_doubled(&tokens[start..], Tok::BraceOpen).then(|| {
        let end = tokens.windows(2).position(|pair| is_doubled(pair, Tok::BraceClose));
        end.map(|at| at + 2).ok_or(tokens[start].span.to(tokens[start + 1].span))
    })
}

/// The tokens of the `(a)` or `(b - OK)` that the book puts on the line of a `->>`.
fn margin_note(text: &str, tokens: &[Token]) -> Option<usize> {
    const LONGEST: usize = 8;
    let [sign, open, letter, rest @ ..] = tokens else { return None };
    let close = rest.iter().take(LONGEST).position(|token| token.tok == Tok::Close)?;
    let is_note = open.tok == Tok::Open
        && matches!(text[letter.span.range()].as_bytes(), [b'a'..=b'z'])
        && rest[..close].iter().all(|token| token.tok != Tok::Assign)
        && !text[sign.span.to(rest[close].span).range()].contains(is_line_end);
    is_note.then_some(close + 3)
}

/// The tokens outside the decorations, if there are any decorations.
pub(super) fn undecorated(text: &str, tokens: &[Token]) -> Option<Vec<Token>> {
    tokens.iter().find(|token| token.tok == Tok::BraceOpen)?;
    let (mut kept, mut rest) = (Vec::new(), tokens);
    while let [first, ..] = rest {
        let length = decoration(text, rest).transpose().ok()?;
        kept.extend(length.is_none().then_some(*first));
        rest = &rest[length.unwrap_or(1)..];
    }
    Some(kept).filter(|kept| kept.len() < tokens.len())
}
