//! Pairs each bracket and block with its end, without recursion. What passes here, the grammar accepts.

use super::dialect::Dialect;
use super::log::{Failed, Log, after, excerpt, spaced};
use crate::lang::Language;
use crate::syntax::glyphs::is_line_end;
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Bracket,
    /// Between `if`, `while` or `for` and its body.
    Header,
    Then,
    /// The body of a loop, or an `else` branch.
    Last,
    /// A body in `{ }` or `{{ }}`, with where it opens.
    Braced {
        opener: Span,
        doubled: bool,
    },
}

struct Frame {
    opener: Token,
    part: Part,
    /// Where the opener stands among the kept tokens.
    at: usize,
    /// For a block written with braces: the edits that give it keywords.
    edits: Vec<(Span, String)>,
}

struct Matcher<'a> {
    text: &'a str,
    dialect: Dialect,
    log: &'a mut Log,
    open: Vec<Frame>,
    kept: Vec<Token>,
    /// The last block whose `end` lines up with an outer block: it may have taken that one's `end`.
    suspect: Option<(Token, usize)>,
}

/// The tokens with every block in keywords, and every opener closed.
pub(super) fn pair(
    text: &str,
    tokens: &[Token],
    dialect: Dialect,
    log: &mut Log,
) -> Result<Vec<Token>, Failed> {
    let kept = Vec::with_capacity(tokens.len());
    let mut matcher = Matcher { text, dialect, log, open: Vec::new(), kept, suspect: None };
    let mut rest = tokens;
    while !rest.is_empty() {
        matcher.log.has_room()?;
        rest = &rest[matcher.step(rest)?..];
    }
    while !matcher.open.is_empty() {
        matcher.log.has_room()?;
        matcher.close_unclosed()?;
    }
    Ok(matcher.kept)
}

fn closer(opener: Tok) -> (Tok, &'static str) {
    match opener {
        Tok::Open => (Tok::Close, ")"),
        Tok::WrapOpen => (Tok::WrapClose, "}>"),
        Tok::ListOpen => (Tok::ListClose, "]"),
        _ => (Tok::BraceClose, "}"),
    }
}

impl Matcher<'_> {
    /// Takes the first of `rest`, and says how many tokens that used.
    fn step(&mut self, rest: &[Token]) -> Result<usize, Failed> {
        let token = rest[0];
        let top = self.open.last().map(|frame| (frame.opener.tok, frame.part));
        match (token.tok, top) {
            (Tok::BraceOpen, Some((_, Part::Header))) => return Ok(self.open_braces(rest)),
            (Tok::BraceClose, Some((_, Part::Braced { doubled, .. }))) => {
                return self.close_braces(rest, doubled);
            }
            (Tok::Then | Tok::Do, Some((block, Part::Header))) => {
                let (tok, word) = self.body_word(block);
                if tok != token.tok {
                    let block = self.open.last().map_or(token, |frame| frame.opener);
                    let message =
                        format!("`{}` goes with `{word}`, not `{}`.", self.shown(block), self.shown(token));
                    self.log.add(Diagnostic::error(token.span, message).replace_with(word));
                }
                self.enter(if tok == Tok::Then { Part::Then } else { Part::Last }, tok, token.span);
            }
            (
                Tok::Assign | Tok::Semicolon | Tok::Comma | Tok::If | Tok::While | Tok::For,
                Some((_, Part::Header)),
            ) => {
                return Err(self.unfinished_header(rest));
            }
            (Tok::Else, Some((_, Part::Then))) => self.enter(Part::Last, Tok::Else, token.span),
            (Tok::End, Some((_, Part::Then | Part::Last))) => {
                if let Some(frame) = self.open.pop()
                    && let (Some(block), Some(end)) = (self.indent(frame.opener), self.indent(token))
                    && end < block
                {
                    self.suspect = self.suspect.or(Some((frame.opener, frame.at)));
                }
                self.kept.push(token);
            }
            (tok, Some((opener, Part::Bracket))) if tok == closer(opener).0 => {
                self.open.pop();
                self.kept.push(token);
            }
            (tok, _) if tok.closes() || matches!(tok, Tok::Then | Tok::Do | Tok::Else | Tok::End) => {
                if !self.open.iter().any(|frame| frame.awaits(tok)) {
                    return Err(self.stray(token));
                }
                self.close_unclosed()?;
                return Ok(0);
            }
            (tok, _) => {
                if tok.opens() || matches!(tok, Tok::If | Tok::While | Tok::For) {
                    let part = if tok.opens() { Part::Bracket } else { Part::Header };
                    self.open.push(Frame { opener: token, part, at: self.kept.len(), edits: Vec::new() });
                }
                self.kept.push(token);
            }
        }
        Ok(1)
    }

    fn shown(&self, token: Token) -> String {
        excerpt(self.text, token.span)
    }

    fn enter(&mut self, part: Part, tok: Tok, span: Span) {
        if let Some(frame) = self.open.last_mut() {
            frame.part = part;
        }
        self.kept.push(Token { tok, span });
    }

    fn body_word(&self, block: Tok) -> (Tok, &'static str) {
        let words = self.dialect.words();
        if block == Tok::If { (Tok::Then, words.then) } else { (Tok::Do, words.do_) }
    }

    fn end_word(&self, block: Tok) -> &'static str {
        if block == Tok::If { self.dialect.words().fi } else { self.dialect.words().end }
    }

    /// The token's column, if it is the first on its line.
    fn indent(&self, token: Token) -> Option<usize> {
        let earlier = &self.text[..token.span.range().start];
        let line = earlier.trim_end_matches([' ', '\t', '\u{a0}']);
        (line.is_empty() || line.ends_with(is_line_end)).then_some(earlier.len() - line.len())
    }

    fn open_braces(&mut self, rest: &[Token]) -> usize {
        let doubled = rest.get(1).is_some_and(|next| next.tok == Tok::BraceOpen);
        let opener = rest[0].span.to(rest[usize::from(doubled)].span);
        let (tok, word) = self.body_word(self.open.last().map_or(Tok::While, |frame| frame.opener.tok));
        self.enter(Part::Braced { opener, doubled }, tok, opener);
        if let Some(frame) = self.open.last_mut() {
            frame.edits.push((opener, spaced(self.text, opener, word)));
        }
        1 + usize::from(doubled)
    }

    fn close_braces(&mut self, rest: &[Token], doubled: bool) -> Result<usize, Failed> {
        let is = |at: usize, tok| rest.get(at).is_some_and(|token| token.tok == tok);
        if doubled && !is(1, Tok::BraceClose) {
            let error = Diagnostic::error(rest[0].span, "A block that opens with `{{` closes with `}}`.");
            return Err(self.log.add(error.replace_with("}}")));
        }
        let used = 1 + usize::from(doubled);
        let span = rest[0].span.to(rest[used - 1].span);
        let Some(mut frame) = self.open.pop() else { return Ok(used) };
        let (block, words) = (frame.opener.tok, self.dialect.words());
        let is_imp = self.dialect.language() == Language::Imp;
        let lacks_else = block == Tok::If && is_imp && frame.edits.len() == 1;
        if lacks_else && !doubled && is(1, Tok::Else) && is(2, Tok::BraceOpen) {
            let span = span.to(rest[2].span);
            frame.edits.push((span, spaced(self.text, span, words.else_)));
            self.open.push(frame);
            self.kept.push(Token { tok: Tok::Else, span });
            return Ok(3);
        }
        if !doubled && block != Tok::For {
            let (open, close) = (self.body_word(block).1, self.end_word(block));
            let message = format!("A block is written `{open}` … `{close}`, not in single braces.");
            let ending =
                if lacks_else { format!("{} {} {close}", words.else_, words.skip) } else { close.into() };
            frame.edits.push((span, spaced(self.text, span, &ending)));
            let error = Diagnostic::error(frame.edits[0].0, message);
            self.log.add(error.fix(format!("Write `{open}` … `{close}`"), frame.edits));
        }
        let filling = [Tok::Else, Tok::Skip].into_iter().filter(|_| lacks_else);
        self.kept.extend(filling.chain([Tok::End]).map(|tok| Token { tok, span }));
        Ok(used)
    }

    /// The header of the innermost block runs into `rest`, which cannot be part of it.
    fn unfinished_header(&mut self, rest: &[Token]) -> Failed {
        let Some(&Frame { opener, at, .. }) = self.open.last() else { return Failed };
        let word = self.body_word(opener.tok).1;
        let is_assignment = rest.first().is_some_and(|token| token.tok == Tok::Assign);
        let header = &self.kept[at..self.kept.len() - usize::from(is_assignment && self.kept.len() > at + 1)];
        let last = header.iter().rev().find(|token| !matches!(token.tok, Tok::Skip | Tok::Break));
        let error = match last.filter(|last| last.tok.ends_operand()) {
            None if is_assignment => {
                let message = format!("`{}` assigns, and a condition belongs here.", self.shown(rest[0]));
                Diagnostic::error(rest[0].span, message).hint("To compare, write `=`.").replace_with("=")
            }
            None => Diagnostic::error(
                opener.span,
                format!("This `{}` needs a condition, and then `{word}`.", self.shown(opener)),
            )
            .hint("To use a keyword as a variable, put it in double quotes."),
            Some(last) => {
                let message =
                    format!("`{word}` is missing after the condition of this `{}`.", self.shown(opener));
                Diagnostic::error(opener.span.to(last.span), message)
                    .insert(after(last.span), &format!(" {word}"))
            }
        };
        self.log.add(error)
    }

    /// Logs that the innermost opener is not closed. Only a missing `end` is safe to read past.
    fn close_unclosed(&mut self) -> Result<(), Failed> {
        let Some(&Frame { opener, part, at, .. }) = self.open.last() else { return Ok(()) };
        let (span, closer) = match part {
            Part::Header => return Err(self.unfinished_header(&[])),
            Part::Bracket => (opener.span, closer(opener.tok).1),
            Part::Braced { opener, doubled } => (opener, if doubled { "}}" } else { "}" }),
            Part::Then | Part::Last => {
                let (block, at) =
                    self.suspect.take().filter(|suspect| suspect.1 > at).unwrap_or((opener, at));
                self.missing_end(block, at);
                self.open.pop();
                let span = after(self.kept.last().unwrap_or(&opener).span);
                self.kept.push(Token { tok: Tok::End, span });
                return Ok(());
            }
        };
        let error = Diagnostic::error(span, format!("This `{}` is never closed.", excerpt(self.text, span)));
        Err(self.log.add(error.hint(format!("It needs a `{closer}`."))))
    }

    fn missing_end(&mut self, block: Token, at: usize) {
        let (word, indent) = (self.end_word(block.tok), self.indent(block));
        // An indented body ends where the indentation does.
        let inside = &self.kept[at + 1..];
        let starts_line =
            |token: &Token| self.indent(*token).filter(|_| !matches!(token.tok, Tok::Then | Tok::Do));
        let is_indented = indent.is_some() && inside.iter().find_map(starts_line) > indent;
        let is_outside = |token: &Token| {
            let is_own_else = token.tok == Tok::Else && block.tok == Tok::If;
            is_indented
                && starts_line(token).is_some_and(|column| Some(column + usize::from(is_own_else)) <= indent)
        };
        let body = &inside[..inside.iter().position(is_outside).unwrap_or(inside.len())];
        let last = body.iter().rev().find(|token| token.tok != Tok::Semicolon).unwrap_or(&block);
        let gap =
            indent.filter(|_| is_indented).map_or(" ".to_owned(), |width| format!("\n{}", " ".repeat(width)));
        let mut error =
            Diagnostic::error(block.span, format!("This `{}` has no `{word}`.", self.shown(block)));
        if inside.windows(2).any(|pair| (pair[0].tok, pair[1].tok) == (Tok::Else, Tok::If)) {
            error = error.hint(format!("An `if` after `else` needs its own `{word}` too."));
        }
        self.log.add(error.insert(after(last.span), &format!("{gap}{word}")));
    }

    fn stray(&mut self, token: Token) -> Failed {
        if let Some(Frame { opener, part: Part::Bracket, .. }) = self.open.last()
            && token.tok.closes()
        {
            let (opened, wanted) = (self.shown(*opener), closer(opener.tok).1);
            let message = format!("`{opened}` is closed by `{wanted}`, not by `{}`.", self.shown(token));
            return self.log.add(Diagnostic::error(token.span, message).replace_with(wanted));
        }
        let error =
            |what: &str| Diagnostic::error(token.span, format!("This `{}` {what}.", self.shown(token)));
        let error = match token.tok {
            Tok::Else if self.dialect.language() == Language::Cse505 => {
                error("is not in CSE 505, whose `if` has one branch")
                    .hint("Write a second `if` for the other case.")
            }
            Tok::Then | Tok::Else => {
                error("belongs to no `if`").hint("The form is `if … then … else … end`.")
            }
            Tok::Do => error("belongs to no `while`").hint("The form is `while … do … end`."),
            Tok::End => error("has no `if` or `while` to close").remove(),
            _ => error("closes no bracket").remove(),
        };
        self.log.add(error)
    }
}

impl Frame {
    fn awaits(&self, tok: Tok) -> bool {
        match self.part {
            Part::Bracket => tok == closer(self.opener.tok).0,
            Part::Header => matches!(tok, Tok::Then | Tok::Do | Tok::Else | Tok::End),
            Part::Then => matches!(tok, Tok::Else | Tok::End),
            Part::Last => tok == Tok::End,
            Part::Braced { .. } => tok == Tok::BraceClose,
        }
    }
}
