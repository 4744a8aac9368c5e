//! Habits from other languages that show in a few tokens, and would get a misleading message further on.

use super::dialect::Dialect;
use super::log::{after, before, excerpt, spaced};
use crate::Diagnostic;
use crate::lang::Op;
use crate::syntax::keywords::keyword;
use crate::syntax::scan::{Tok, Token};

/// A slip, with the kind to read in place of the tokens that it covers.
pub(super) struct Habit {
    pub error: Diagnostic,
    pub meant: Option<Tok>,
    pub used: usize,
}

/// The habit that `rest` starts with, after the tokens `earlier`. `Err` if reading cannot go on past it.
pub(super) fn habit(
    text: &str,
    dialect: Dialect,
    earlier: &[Token],
    rest: &[Token],
) -> Option<Result<Habit, Diagnostic>> {
    use Tok::*;
    let (first, words) = (*rest.first()?, dialect.words());
    let (previous, ahead) =
        (earlier.last().map(|token| token.tok), |at: usize| rest.get(at).map(|token| token.tok));
    let starts_command = matches!(previous, None | Some(Semicolon | Then | Else | Do | WrapOpen));
    let word = &text[first.span.range()];
    let error = |message: &str| Diagnostic::error(first.span, message);
    let one = |error, meant| Some(Ok(Habit { error, meant, used: 1 }));
    match (first.tok, ahead(1)) {
        (_, Some(Assign)) if starts_command && keyword(word).is_some() => {
            let message = format!("`{word}` is a keyword, so it cannot be a variable.");
            one(error(&message).hint("Choose another name, or put it in double quotes."), Some(Quoted))
        }
        (Name, Some(Name))
            if matches!(word, "int" | "nat" | "var" | "let")
                && matches!(ahead(2), Some(Assign | Op(self::Op::Eq))) =>
        {
            let error = error("Imp has no declarations: a variable is 0 until it is assigned.");
            let edits = vec![(first.span.to(before(rest[1].span)), String::new())];
            one(error.fix(format!("Remove `{word}`"), edits), None)
        }
        (Name, Some(next))
            if matches!(word, "elif" | "elsif" | "elseif") && (next.starts_operand() || next == Not) =>
        {
            let hint = format!("That `{}` needs its own `{}`.", words.if_, words.fi);
            let meant = format!("{} {}", words.else_, words.if_);
            Some(Err(error(&format!("Imp writes `{meant}`, not `{word}`.")).hint(hint).replace_with(&meant)))
        }
        (If | While | For, None | Some(Semicolon | Else | End | WrapClose)) if previous == Some(End) => {
            let end = earlier.last()?.span;
            let error = error(&format!("A block ends with `{}` alone.", excerpt(text, end)));
            one(error.fix(format!("Remove `{word}`"), vec![(after(end).to(first.span), String::new())]), None)
        }
        (For, Some(Name)) if ahead(2) != Some(Do) => {
            Some(Err(error("The three parts of `for` stand in brackets.")
                .hint("As in `for (I := 0; I <= 9; I := I + 1) do … end`.")))
        }
        (Op(self::Op::Eq), Some(Less)) if first.span.end == rest[1].span.start => {
            let error =
                Diagnostic::error(first.span.to(rest[1].span), "Imp writes “at most” as `<=`, not `=<`.");
            Some(Ok(Habit { error: error.replace_with("<="), meant: Some(Op(self::Op::Le)), used: 2 }))
        }
        (Colon, next) if next != Some(Op(self::Op::Eq)) => {
            let is_outside =
                |tok: &Tok| matches!(tok, If | While | Then | Do | Else | End | Semicolon | Assign);
            let (meant, tok) = match earlier.iter().rev().map(|token| token.tok).find(is_outside)? {
                If => (words.then, Then),
                While => (words.do_, Do),
                _ if matches!(previous, Some(Then | Do | Else)) => {
                    return one(error("A block opens without a `:`.").remove(), None);
                }
                _ => return None,
            };
            let error = error(&format!("Imp writes `{meant}` after the condition, not `:`."));
            one(
                error.fix(format!("Write `{meant}`"), vec![(first.span, spaced(text, first.span, meant))]),
                Some(tok),
            )
        }
        (Unknown, _) if word.starts_with('`') => one(
            error("Backquotes mark code in a message or a web page, and are no part of it.").remove(),
            None,
        ),
        _ => None,
    }
}
