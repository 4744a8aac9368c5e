//! The slips that show in a token or two. Each is logged and mended, so that reading can go on.

use std::collections::HashSet;

use super::decorations::decoration;
use super::dialect::Dialect;
use super::habits::{Habit, habit};
use super::log::{Failed, Log, excerpt};
use crate::lang::{Language, Op};
use crate::syntax::keywords::{FOREIGN, keyword, meant_keyword};
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Severity, Span};

struct Tidier<'a> {
    text: &'a str,
    dialect: Dialect,
    log: &'a mut Log,
    all: &'a [Token],
    /// The names that are assigned, gathered when first needed.
    assigned: Option<HashSet<&'a str>>,
    kept: Vec<Token>,
}

/// Leaves only tokens that the grammar knows.
pub(super) fn tidy(
    text: &str,
    tokens: &[Token],
    dialect: Dialect,
    log: &mut Log,
) -> Result<Vec<Token>, Failed> {
    let kept = Vec::with_capacity(tokens.len());
    let mut tidier = Tidier { text, dialect, log, all: tokens, assigned: None, kept };
    let (mut rest, mut is_decorated) = (tokens, false);
    let is_imp = dialect.language() == Language::Imp;
    while let [first, ..] = rest {
        tidier.log.has_room()?;
        let used = match is_imp.then(|| decoration(text, rest)).flatten() {
            Some(Ok(length)) => {
                if !std::mem::replace(&mut is_decorated, true) {
                    let message = "Hoare decorations are skipped: the program runs without them.";
                    tidier.log.add(Diagnostic::new(
                        Severity::Note,
                        first.span.to(rest[length - 1].span),
                        message,
                    ));
                }
                length
            }
            Some(Err(opener)) => {
                let error = Diagnostic::error(opener, "This `{{` is never closed.");
                return Err(tidier.log.add(error.hint("A Hoare decoration ends with `}}`.")));
            }
            None => tidier.step(rest)?,
        };
        rest = &rest[used..];
    }
    Ok(tidier.kept)
}

impl Tidier<'_> {
    /// Takes the first of `rest`, and says how many tokens that used.
    fn step(&mut self, rest: &[Token]) -> Result<usize, Failed> {
        let is_id = |id: &Token, name: &Token| name.tok == Tok::Quoted && id.plain(self.text) == "Id";
        let (tok, used) = match rest {
            [open, id, name, close, ..]
                if open.tok == Tok::Open && close.tok == Tok::Close && is_id(id, name) =>
            {
                (Some(Tok::Quoted), 4)
            }
            [id, name, ..] if is_id(id, name) => (Some(Tok::Quoted), 2),
            // The coercion that the old editions print.
            [name, truth @ Token { tok: Tok::True | Tok::False, .. }, ..]
                if name.plain(self.text) == "bool_to_bexp" =>
            {
                (Some(truth.tok), 2)
            }
            _ => match habit(self.text, self.dialect, &self.kept, rest) {
                Some(Ok(Habit { error, meant, used })) => {
                    self.log.add(error);
                    (meant, used)
                }
                Some(Err(error)) => return Err(self.log.add(error)),
                None => (self.mend(rest[0], &rest[1..])?, 1),
            },
        };
        self.kept.extend(tok.map(|tok| Token { tok, span: rest[0].span.to(rest[used - 1].span) }));
        Ok(used)
    }

    /// The kind to read `token` as, or none to drop it.
    fn mend(&mut self, token: Token, ahead: &[Token]) -> Result<Option<Tok>, Failed> {
        let error = |message: &str| Diagnostic::error(token.span, message);
        let next = |at: usize| ahead.get(at).map(|token| token.tok);
        let (slip, tok) = match token.tok {
            Tok::Name => return self.name(token, next(0)).map(Some),
            // Imp has no integers, so there `X%Z` means a remainder.
            Tok::Scope if token.plain(self.text) == "%Z" && self.dialect.is_surely_imp() => {
                (unexpected(self.text, token), Some(Tok::Unknown))
            }
            Tok::Scope => return Ok(None),
            Tok::Or
                if next(1) == Some(Tok::Assign)
                    || matches!(next(0), Some(Tok::Skip | Tok::While | Tok::If)) =>
            {
                return Err(self.log.add(parallel(token.span)));
            }
            Tok::DoubleEquals => {
                (error("Imp tests equality with one `=`, not `==`.").replace_with("="), Some(Tok::Op(Op::Eq)))
            }
            Tok::BangEquals => (
                error("Imp writes “not equal” as `<>`, not `!=`.").replace_with("<>"),
                Some(Tok::Op(Op::Neq)),
            ),
            Tok::WrongAnd => {
                (error("Imp joins two conditions with `&&`.").replace_with("&&"), Some(Tok::Op(Op::And)))
            }
            Tok::Decimal => {
                let numbers =
                    if self.dialect.language() == Language::Imp { "natural numbers" } else { "integers" };
                let message = format!("`{}` is not whole: there are only {numbers} here.", self.shown(token));
                (error(&message), Some(Tok::Number))
            }
            Tok::Increment | Tok::Compound => return Ok(Some(self.shorthand(token, ahead))),
            Tok::WrongComment => (self.wrong_comment(token), None),
            Tok::CommentEnd => {
                (error("This `*)` closes no comment.").hint("A comment opens with `(*`."), None)
            }
            Tok::UnclosedComment => return Err(self.log.add(unclosed_comment(self.text, token))),
            Tok::UnclosedQuote => {
                let hint = "A quoted variable has a quote on each side, as in `\"x\"`.";
                return Err(self.log.add(error("This quote is never closed.").hint(hint)));
            }
            Tok::Colon if next(0) == Some(Tok::Op(Op::Eq)) => {
                let error = Diagnostic::error(token.span.to(ahead[0].span), "`:=` has no space inside.");
                return Err(self.log.add(error.replace_with(self.dialect.words().assign)));
            }
            // The same error would follow at every turn.
            Tok::Unknown if self.text[token.span.range()].starts_with(['\0', '\u{1b}']) => {
                return Err(self.log.add(unexpected(self.text, token)));
            }
            Tok::Evaluates
            | Tok::Down
            | Tok::RunOpen
            | Tok::RunClose
            | Tok::Colon
            | Tok::Dot
            | Tok::Arrow
            | Tok::Implies
            | Tok::Unknown => (unexpected(self.text, token), Some(Tok::Unknown)),
            tok => return Ok(Some(tok)),
        };
        self.log.add(slip);
        Ok(tok)
    }

    fn shown(&self, token: Token) -> String {
        excerpt(self.text, token.span)
    }

    /// A name may be another chapter's command, or a keyword misspelt.
    fn name(&mut self, token: Token, next: Option<Tok>) -> Result<Tok, Failed> {
        let (text, all) = (self.text, self.all);
        let word = &text[token.span.range()];
        let previous = self.kept.last().map(|token| token.tok);
        let is_used = |tok: Tok| tok.is_infix() || tok == Tok::Assign;
        if word.len() < 2 || next.is_some_and(is_used) || previous.is_some_and(is_used) {
            return Ok(Tok::Name);
        }
        let has_argument =
            next.is_some_and(|tok| tok.starts_operand() || matches!(tok, Tok::Not | Tok::If | Tok::While));
        if has_argument && FOREIGN.iter().any(|foreign| foreign.eq_ignore_ascii_case(word)) {
            let message = format!("`{word}` is a command from another chapter, which cannot run here.");
            let hint = "The commands here are `skip`, `:=`, `;`, `if`, `while`, `for` and `break`.";
            return Err(self.log.add(Diagnostic::error(token.span, message).hint(hint)));
        }
        if word == "or" && has_argument && previous.is_some_and(Tok::ends_operand) {
            return Ok(Tok::Or);
        }
        let is_constructor = word == "While" && self.dialect.language() == Language::Cse505;
        let Some(meant) = meant_keyword(word).filter(|_| !is_constructor) else { return Ok(Tok::Name) };
        let assigned = self.assigned.get_or_insert_with(|| {
            let targets = all.windows(2).filter(|pair| pair[1].tok == Tok::Assign);
            targets.map(|pair| &text[pair[0].span.range()]).collect()
        });
        let may_be_variable = match meant {
            "while" | "if" | "for" => !has_argument,
            "skip" => false,
            _ => !previous.is_some_and(|tok| tok.ends_operand() || matches!(tok, Tok::End | Tok::Semicolon)),
        };
        if may_be_variable || assigned.contains(word) {
            return Ok(Tok::Name);
        }
        let mut error = Diagnostic::error(token.span, format!("Imp writes `{meant}`, not `{word}`."));
        if meant.eq_ignore_ascii_case(word) {
            error = error.hint("Upper and lower case are different letters in Imp.");
        }
        self.log.add(error.replace_with(meant));
        Ok(keyword(meant).unwrap_or(Tok::Name))
    }

    /// `X++`, `X += …` and their like.
    fn shorthand(&mut self, token: Token, ahead: &[Token]) -> Tok {
        let (symbol, assign) = (token.plain(self.text), self.dialect.words().assign);
        let error = Diagnostic::error(
            token.span,
            format!("Imp has no `{symbol}`: it changes a variable only with `{assign}`."),
        );
        let Some(&target) = self.kept.last().filter(|last| matches!(last.tok, Tok::Name | Tok::Quoted))
        else {
            self.log.add(error);
            return Tok::Unknown;
        };
        let (name, sign) = (self.shown(target), &symbol[..1]);
        let sign =
            if self.dialect.language() == Language::Imp { sign.to_owned() } else { format!("[{sign}]") };
        let is_inside =
            self.kept.iter().nth_back(1).is_some_and(|last| last.tok.is_infix() || last.tok == Tok::Assign);
        let typed = &self.text[target.span.range()];
        if token.tok == Tok::Compound || is_inside {
            let mut error = error.hint(format!("Write `{name} {assign} {name} {sign} …`."));
            // A longer right side may need brackets.
            let is_one_word = ahead.first().is_some_and(|next| next.tok.is_word())
                && ahead.get(1).is_none_or(|next| !next.tok.is_infix());
            if is_one_word && !is_inside {
                error = error.fix("Write it out", vec![(token.span, format!("{assign} {typed} {sign}"))]);
            }
            self.log.add(error);
            return if is_inside { Tok::Unknown } else { Tok::Assign };
        }
        let error = Diagnostic { span: target.span.to(token.span), ..error };
        self.log.add(error.replace_with(&format!("{typed} {assign} {typed} {sign} 1")));
        self.kept.push(Token { tok: Tok::Assign, ..token });
        Tok::Unknown
    }

    fn wrong_comment(&self, token: Token) -> Diagnostic {
        let typed = &self.text[token.span.range()];
        let words = typed.trim_start_matches(['/', '*', '#']).trim_end_matches("*/").trim();
        let error = Diagnostic::error(token.span, "A comment is written between `(*` and `*)`.");
        error.fix("Write `(* … *)`", vec![(token.span, as_comment(words))])
    }
}

pub(super) fn as_comment(words: &str) -> String {
    format!("(* {} *)", words.replace("(*", "( *").replace("*)", "* )"))
}

pub(super) fn parallel(span: Span) -> Diagnostic {
    Diagnostic::error(span, "The parallel `||` is a command from another chapter, which cannot run here.")
        .hint("To run one command after another, put `;` between them.")
}

pub(super) fn unclosed_comment(text: &str, token: Token) -> Diagnostic {
    let start = token.span.range().start;
    let opener = text[start..].chars().take(2).map(char::len_utf8).sum::<usize>();
    Diagnostic::error(Span::new(start, start + opener), "This comment is never closed.")
        .hint("End it with `*)`. Comments nest, so each `(*` inside needs its own `*)` too.")
}

pub(super) fn unexpected(text: &str, token: Token) -> Diagnostic {
    let first = text[token.span.range()].chars().next().unwrap_or(' ');
    let error = |message: String| Diagnostic::error(token.span, message);
    let plain = || error(format!("`{}` has no meaning here.", excerpt(text, token.span)));
    match first {
        '\0' => error("This is not plain text: it has a zero byte.".into())
            .hint("The file may be UTF-16 without a byte-order mark, or not text at all. Save it as UTF-8."),
        '\u{1b}' => error("A terminal's colour code was copied with the text here.".into())
            .hint("Copy it again as plain text, or print it without colours."),
        '\u{fffd}' => error("A character was lost here when the text was saved or copied.".into())
            .hint("Type it again, and save the file as UTF-8."),
        'â' | 'Ã' | '€' | 'ˆ' | '‰' => {
            plain().hint("The text may have been opened in the wrong encoding. Save it as UTF-8.")
        }
        '%' => error("Imp has no remainder operator `%`.".into())
            .hint("Subtract in a loop instead. CSE 505 has `[%]`."),
        '.' => plain().hint("Commands are separated by `;`. A `.` may only end the whole text."),
        '\'' | '‘' | '’' => plain().hint("A quoted variable has double quotes, as in `\"x\"`."),
        _ if first.is_control() || matches!(first, '\u{202a}'..='\u{202e}' | '\u{2061}'..='\u{206f}') => {
            error(format!("There is an invisible character here (U+{:04X}).", first as u32)).remove()
        }
        _ => plain(),
    }
}
