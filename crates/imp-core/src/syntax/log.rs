//! The diagnostics of one text, as they are found.

use crate::syntax::glyphs::is_line_end;
use crate::{Diagnostic, Severity, Span};

/// Errors, and other remarks, beyond this many help nobody.
const MOST: usize = 12;
/// Characters of the user's text that a message repeats.
const QUOTED: usize = 40;

/// An error was logged, and what was being read is given up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Failed;

#[derive(Clone, Default)]
pub(super) struct Log {
    pub list: Vec<Diagnostic>,
    errors: usize,
}

impl Log {
    pub fn add(&mut self, diagnostic: Diagnostic) -> Failed {
        let is_error = diagnostic.severity == Severity::Error;
        let kept = if is_error { self.errors } else { self.list.len() - self.errors };
        let is_new = |old: &Diagnostic| {
            (old.field, old.span, old.severity) != (diagnostic.field, diagnostic.span, diagnostic.severity)
        };
        if kept < MOST && self.list.iter().all(is_new) {
            self.errors += usize::from(is_error);
            self.list.push(diagnostic);
        }
        Failed
    }

    pub fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            self.add(diagnostic);
        }
    }

    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.list
            .iter()
            .filter(|found| found.severity == Severity::Error)
            .min_by_key(|found| found.span.start)
    }

    pub fn is_clean(&self) -> Result<(), Failed> {
        if self.errors == 0 { Ok(()) } else { Err(Failed) }
    }

    pub fn has_room(&self) -> Result<(), Failed> {
        if self.errors < MOST { Ok(()) } else { Err(Failed) }
    }
}

/// A piece of the user's text, short and on one line, to stand between backquotes in a message.
pub(super) fn excerpt(text: &str, span: Span) -> String {
    quoted(&text[span.range()])
}

/// The start of a text, made fit to stand between backquotes.
pub(super) fn quoted(typed: &str) -> String {
    let safe = |c: char| if c == '`' || c.is_control() { ' ' } else { c };
    let shown = || typed.chars().take_while(|c| !is_line_end(*c)).take(QUOTED);
    let is_cut = shown().map(char::len_utf8).sum::<usize>() < typed.len();
    shown().map(safe).chain(is_cut.then_some('…')).collect()
}

pub(super) fn before(span: Span) -> Span {
    Span { end: span.start, ..span }
}

pub(super) fn after(span: Span) -> Span {
    Span { start: span.end, ..span }
}

/// `word`, with the spaces that it needs in place of `span`.
pub(super) fn spaced(text: &str, span: Span, word: &str) -> String {
    let left = text[..span.range().start].ends_with(|c: char| !c.is_whitespace());
    let right = text[span.range().end..].starts_with(|c: char| !c.is_whitespace() && c != ';');
    format!("{}{word}{}", if left { " " } else { "" }, if right { " " } else { "" })
}

impl Diagnostic {
    /// Offers to put `text` in place of the diagnostic's own span.
    pub(super) fn replace_with(self, text: &str) -> Self {
        let edits = vec![(self.span, text.to_owned())];
        let is_short = text.len() <= QUOTED && !text.contains(is_line_end);
        self.fix(if is_short { format!("Write `{text}`") } else { "Rewrite it".to_owned() }, edits)
    }

    pub(super) fn insert(self, at: Span, text: &str) -> Self {
        self.fix(format!("Add `{}`", text.trim()), vec![(at, text.to_owned())])
    }

    pub(super) fn remove(self) -> Self {
        let edits = vec![(self.span, String::new())];
        self.fix("Remove it", edits)
    }
}
