//! What the user is told about their text.

use serde::{Deserialize, Serialize};

/// A range of bytes in the text as typed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// All of a text.
    pub(crate) fn of(text: &str) -> Self {
        Self::new(0, text.len())
    }

    /// The smallest span that covers both.
    pub(crate) fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// Which of the user's texts a span points into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Field {
    #[default]
    Source,
    State,
    Stack,
    Choices,
    Entry,
    /// The second program of a comparison.
    Other,
    /// No place in particular: the span means nothing.
    Whole,
}

/// A repair to click: replacements that do not overlap, in the order of the text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    pub label: String,
    pub edits: Vec<(Span, String)>,
}

/// Code in a message or a hint stands between backquotes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    pub field: Field,
    pub span: Span,
    pub message: String,
    pub hints: Vec<String>,
    pub fix: Option<Fix>,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, span: Span, message: impl Into<String>) -> Self {
        Self { severity, field: Field::Source, span, message: message.into(), hints: Vec::new(), fix: None }
    }

    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, span, message)
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    pub(crate) fn fix(self, label: impl Into<String>, edits: Vec<(Span, String)>) -> Self {
        Self { fix: Some(Fix { label: label.into(), edits }), ..self }
    }

    pub(crate) fn within(self, field: Field) -> Self {
        Self { field, ..self }
    }

    /// Line and column of the start in `text`, from 1, with columns in characters.
    pub fn line_and_column(&self, text: &str) -> (usize, usize) {
        let (line, start) = (1..)
            .zip(Self::line_starts(text))
            .take_while(|(_, start)| *start <= self.span.start)
            .last()
            .unwrap_or((1, 0));
        let before = text[start as usize..]
            .char_indices()
            .take_while(|(at, _)| start + (*at as u32) < self.span.start);
        (line, 1 + before.filter(|(_, c)| *c != '\r').count())
    }

    /// The byte where each line starts, whatever its line ends.
    pub(crate) fn line_starts(text: &str) -> impl Iterator<Item = u32> {
        let ends = text.match_indices(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']);
        let starts =
            ends.filter(|(at, _)| !text[*at..].starts_with("\r\n")).map(|(at, end)| (at + end.len()) as u32);
        std::iter::once(0).chain(starts)
    }
}
