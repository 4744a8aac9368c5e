//! What goes to standard error: diagnostics, and a long run's progress.

use std::io::{IsTerminal, Write, stderr};
use std::ops::Range;
use std::time::{Duration, Instant};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use imp_core::{Diagnostic, Field, Severity};

/// Bytes of a line shown on each side of a diagnostic's start.
const CONTEXT: usize = 300;

pub fn say(message: &str) {
    // There is nowhere left to report that standard error is closed.
    let _ = writeln!(anstream::stderr(), "{message}");
}

/// Shows a diagnostic with its line of `text`, which is called `name`, and a caret.
pub fn show(diagnostic: &Diagnostic, name: &str, text: &str) {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    if diagnostic.field != Field::Whole {
        let (span, shown) = (diagnostic.span.range(), line_around(text, diagnostic.span.range().start));
        let marked = span.start.min(shown.end) - shown.start..span.end.min(shown.end) - shown.start;
        let snippet = Snippet::source(&text[shown]).path(name).line_start(diagnostic.line_and_column(text).0);
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(marked)));
    }
    let group = group.elements(diagnostic.hints.iter().map(|hint| Level::HELP.message(hint)));
    say(&Renderer::styled().render(&[group]));
}

/// The line that has byte `at`, whatever its line ends, cut short if it is very long.
fn line_around(text: &str, at: usize) -> Range<usize> {
    let boundary = |mut at: usize| {
        at = at.min(text.len());
        while !text.is_char_boundary(at) {
            at -= 1;
        }
        at
    };
    let is_line_end = |c| matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let (from, at, to) = (boundary(at.saturating_sub(CONTEXT)), boundary(at), boundary(at + CONTEXT));
    let before = text[from..at].rsplit(is_line_end).next().unwrap_or_default();
    let after = text[at..to].split(is_line_end).next().unwrap_or_default();
    at - before.len()..at + after.len()
}

/// A count that overwrites itself, once a run has taken a moment, and only on a terminal.
pub struct Progress {
    next: Option<Instant>,
    shown: bool,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            next: stderr().is_terminal().then(|| Instant::now() + Duration::from_millis(500)),
            shown: false,
        }
    }

    pub fn update(&mut self, done: u64) {
        if self.next.is_some_and(|next| next <= Instant::now()) {
            let _ = write!(stderr(), "\rRunning: {done} so far\x1b[K");
            (self.next, self.shown) = (Some(Instant::now() + Duration::from_millis(100)), true);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.shown {
            let _ = write!(stderr(), "\r\x1b[K");
        }
    }
}
