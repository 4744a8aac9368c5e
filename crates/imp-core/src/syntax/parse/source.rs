//! The text that the grammar reads: the user's own, with glyphs made plain and comments blanked.

use std::borrow::Cow;

use super::slips;
use crate::Span;
use crate::syntax::lexer::{Lexeme, Token, Tokens};
use crate::syntax::log::{Failed, Log};

/// What the grammar sees in place of a part of the text.
pub(super) type Replacement<'a> = (Span, Cow<'a, str>);

/// In the order of the text. Logs what is blanked and should not have been there.
pub(super) fn replacements<'a>(
    text: &'a str,
    tokens: &Tokens,
    log: &mut Log,
) -> Result<Vec<Replacement<'a>>, Failed> {
    let mut all = Vec::new();
    for &token in tokens.code.iter().chain(&tokens.comments) {
        log.has_room()?;
        all.extend(replacement(text, token, log)?.map(|plain| (token.span, plain)));
    }
    all.sort_by_key(|(span, _)| span.start);
    Ok(all)
}

fn replacement<'a>(text: &'a str, token: Token, log: &mut Log) -> Result<Option<Cow<'a, str>>, Failed> {
    let typed = &text[token.span.range()];
    let slip = match token.lexeme {
        Lexeme::UnclosedComment => return Err(log.add(slips::unclosed_comment(text, token.span))),
        Lexeme::UnclosedQuote => return Err(log.add(slips::unclosed_quote(token.span))),
        Lexeme::Comment | Lexeme::MarginNote => None,
        Lexeme::ForeignComment => Some(slips::foreign_comment(text, token.span)),
        Lexeme::Quoted => return Ok((!typed.is_ascii()).then_some("\"_\" ".into())),
        // The same error would follow at every turn.
        _ if typed.starts_with(['\0', '\u{1b}']) => return Err(log.add(slips::unexpected(text, token.span))),
        _ if typed.starts_with('`') || token.text(text) == "*)" => Some(slips::unexpected(text, token.span)),
        _ if typed.bytes().all(|byte| byte.is_ascii_graphic()) => return Ok(None),
        Lexeme::Word if typed.starts_with(['∀', '∃']) => {
            return Ok(Some(format!(" {} ", token.text(text)).into()));
        }
        Lexeme::Word => return Ok(Some(token.text(text))),
        _ => {
            let known =
                Some(token.text(text)).filter(|plain| plain.bytes().all(|byte| byte.is_ascii_graphic()));
            return Ok(Some(known.unwrap_or("@".into())));
        }
    };
    log.extend(slip);
    Ok(Some(" ".into()))
}

/// Places in the plain text, each with its place in the text as typed. Between them the two run together.
#[derive(Default)]
pub(super) struct Places(Vec<(usize, usize)>);

impl Places {
    pub fn typed(&self, text: &str, at: usize) -> usize {
        let next = self.0.partition_point(|&(plain, _)| plain <= at);
        let (plain, typed) = self.0[next - 1];
        let limit = self.0.get(next).map_or(text.len(), |&(_, typed)| typed);
        (0..=limit.min(typed + at - plain)).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
    }
}

/// The plain text of `part`, with a mark in place of each of the `cuts`.
pub(super) fn plain(text: &str, part: Span, replacements: &[Replacement], cuts: &[Span]) -> (String, Places) {
    let mut writer =
        Writer { text, plain: String::new(), places: vec![(0, part.range().start)], at: part.range().start };
    for cut in cuts.iter().map(Some).chain([None]) {
        let end = cut.map_or(part.end, |cut| cut.start);
        let first = replacements.partition_point(|(span, _)| span.range().start < writer.at);
        for (span, new) in replacements[first..].iter().take_while(|(span, _)| span.start < end) {
            writer.replace(*span, new);
        }
        match cut {
            Some(&cut) => writer.replace(cut, "`"),
            None => writer.copy_to(end as usize),
        }
    }
    (writer.plain, Places(writer.places))
}

struct Writer<'a> {
    text: &'a str,
    plain: String,
    places: Vec<(usize, usize)>,
    /// How far the text is taken.
    at: usize,
}

impl Writer<'_> {
    /// Outside the replacements, all that is not ASCII is a space.
    fn copy_to(&mut self, end: usize) {
        for c in self.text[self.at..end.max(self.at)].chars() {
            if c.is_ascii() {
                self.plain.push(c);
                self.at += 1;
            } else {
                self.put(" ", self.at + c.len_utf8());
            }
        }
    }

    fn replace(&mut self, span: Span, new: &str) {
        if span.range().start >= self.at {
            self.copy_to(span.range().start);
            self.put(new, span.range().end);
        }
    }

    /// Spaces after `new` stand for nothing that was typed.
    fn put(&mut self, new: &str, end: usize) {
        self.places.push((self.plain.len(), self.at));
        let word = Some(new.trim_end()).filter(|word| !word.is_empty()).unwrap_or(new);
        self.places.push((self.plain.len() + word.len(), end));
        self.plain += new;
        self.at = end;
        self.places.push((self.plain.len(), end));
    }
}
