//! Text to tokens. Each edition's spelling of a keyword, and each glyph for a symbol, gives one kind.

use std::borrow::Cow;

use super::glyphs::{composed, continues_name, is_line_end, is_space, plain, spelled_out, starts_name};
use super::keywords;
use crate::Span;
use crate::lang::Op;

/// The kinds of token. `keywords.rs` has their spellings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tok {
    Name,
    Quoted,
    Number,
    True,
    False,
    Any,
    Skip,
    Break,
    If,
    Then,
    Else,
    While,
    For,
    Do,
    End,
    Assign,
    Semicolon,
    Not,
    Op(Op),
    Open,
    Close,
    WrapOpen,
    WrapClose,
    ListOpen,
    ListClose,
    BraceOpen,
    BraceClose,
    Comment,
    /// Never scanned: the parser puts it in place of a sequence that it has already read.
    Cut,

    // States, claims and sentences.
    MapsTo,
    LongArrow,
    Ampersand,
    Comma,
    Cons,
    Colon,
    Dot,
    Arrow,
    Implies,
    RunOpen,
    RunClose,
    Evaluates,
    Down,
    /// `%imp`, `%Z`
    Scope,

    // Slips.
    Less,
    AtLeast,
    Or,
    WrongAnd,
    DoubleEquals,
    BangEquals,
    Increment,
    Compound,
    Decimal,
    CommentEnd,
    /// A comment as another language writes it.
    WrongComment,
    UnclosedComment,
    UnclosedQuote,
    Unknown,
}

impl Tok {
    /// Whether it is an operand all alone.
    pub fn is_word(self) -> bool {
        use Tok::*;
        matches!(self, Name | Quoted | Number | True | False | Any | Skip | Break)
    }

    pub fn opens(self) -> bool {
        matches!(self, Self::Open | Self::WrapOpen | Self::ListOpen | Self::BraceOpen)
    }

    pub fn closes(self) -> bool {
        matches!(self, Self::Close | Self::WrapClose | Self::ListClose | Self::BraceClose)
    }

    pub fn starts_operand(self) -> bool {
        self.is_word() || self.opens()
    }

    pub fn ends_operand(self) -> bool {
        self.is_word() || self.closes()
    }

    pub fn is_infix(self) -> bool {
        use Tok::*;
        matches!(self, Op(_) | Less | AtLeast | Or | MapsTo | LongArrow | Ampersand | Cons | Unknown)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Token {
    pub tok: Tok,
    pub span: Span,
}

impl Token {
    /// The token in plain characters.
    pub fn plain(self, text: &str) -> Cow<'_, str> {
        plain_text(&text[self.span.range()])
    }

    /// The variable that a bare or quoted name stands for.
    pub fn variable(self, text: &str) -> Cow<'_, str> {
        if self.tok != Tok::Quoted {
            return composed(self.plain(text));
        }
        // The span may take in a surrounding `(Id … )`.
        let mut quoted = text[self.span.range()].trim_matches(|c| plain(c) != '"').chars();
        quoted.next();
        quoted.next_back();
        let name = quoted.as_str();
        composed(if name.contains('"') { name.replace("\"\"", "\"").into() } else { name.into() })
    }
}

fn plain_text(typed: &str) -> Cow<'_, str> {
    if typed.is_ascii() {
        return typed.into();
    }
    let mut text = String::new();
    for c in typed.chars() {
        match spelled_out(c) {
            Some(several) => text.push_str(several),
            None => text.push(plain(c)),
        }
    }
    text.into()
}

pub(super) struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
    /// Inside a comment, Coq skips strings and knows only ASCII brackets. Once that leaves a comment open,
    /// quotes there are plain text, and glyphs count.
    is_strict: bool,
    /// After a `{{` that is still open, `#f` is a function in an assertion, and no comment.
    in_braces: bool,
}

/// The tokens of a part of `text`, without its comments.
pub(super) fn tokens(text: &str, part: std::ops::Range<usize>) -> Vec<Token> {
    let mut scanner = Scanner::new(&text[..part.end]);
    scanner.at = part.start;
    scanner.filter(|token| token.tok != Tok::Comment).collect()
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, is_strict: true, in_braces: false }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        let rest = self.rest();
        self.at += rest.find(|c| !wanted(plain(c))).unwrap_or(rest.len());
    }

    /// Steps over `c` if it is next and the character after it is as wanted.
    fn skip_before(&mut self, c: char, wanted: impl Fn(char) -> bool) -> bool {
        let mut ahead = self.rest().chars();
        let found = ahead.next() == Some(c) && ahead.next().is_some_and(wanted);
        self.at += usize::from(found);
        found
    }

    fn word(&mut self) -> Tok {
        let start = self.at;
        self.skip_while(continues_name);
        if let Some(keyword) = keywords::keyword(&plain_text(&self.text[start..self.at])) {
            return keyword;
        }
        while self.skip_before('.', starts_name) {
            self.skip_while(continues_name);
        }
        Tok::Name
    }

    fn number(&mut self) -> Tok {
        self.skip_while(|c| c.is_ascii_digit());
        if !self.skip_before('.', |c| c.is_ascii_digit()) {
            return Tok::Number;
        }
        self.skip_while(|c| c.is_ascii_digit());
        Tok::Decimal
    }

    fn quoted(&mut self, opener: char) -> Tok {
        self.at += opener.len_utf8();
        let rest = self.rest();
        let mut ahead = rest.char_indices().peekable();
        while let Some((at, c)) = ahead.next() {
            let is_quote = c == '"' || (opener != '"' && plain(c) == '"');
            if !is_quote || (c == '"' && ahead.next_if(|(_, next)| *next == '"').is_some()) {
                continue;
            }
            // A quote on a later line that is followed by a name opens that name.
            if ahead.peek().is_some_and(|(_, next)| starts_name(*next)) && rest[..at].contains(is_line_end) {
                break;
            }
            self.at += at + c.len_utf8();
            return Tok::Quoted;
        }
        Tok::UnclosedQuote
    }

    fn symbol(&mut self, first: char) -> Tok {
        let start = self.at;
        let ahead = &self.rest().as_bytes()[..self.rest().len().min(4)];
        let found = if ahead.is_ascii() { keywords::symbol(ahead) } else { self.glyph_symbol() };
        let (tok, length) = found.unwrap_or((Tok::Unknown, first.len_utf8()));
        self.at += length;
        match tok {
            Tok::Comment if plain(first) == '(' => return self.comment(self.text[start..self.at].is_ascii()),
            Tok::Comment if &self.text[start..self.at] == "/*" => {
                self.at += self.rest().find("*/").map_or(self.rest().len(), |at| at + 2);
            }
            Tok::Comment if first == '#' && self.in_braces && !self.rest().starts_with(is_space) => {
                return Tok::Unknown;
            }
            Tok::Comment => self.skip_while(|c| !is_line_end(c)),
            Tok::BraceOpen | Tok::BraceClose if self.rest().starts_with(first) => {
                self.in_braces = tok == Tok::BraceOpen;
            }
            // A Markdown fence, with the name of its language.
            Tok::Unknown if self.text[start..].starts_with("```") => {
                self.skip_while(|c| c == '`');
                self.at += ["coq", "imp"]
                    .iter()
                    .find(|name| self.rest().starts_with(*name))
                    .map_or(0, |name| name.len());
            }
            // `==>b`, unless the `b` begins a longer name.
            Tok::Evaluates => drop(self.skip_before('b', |c| !continues_name(c))),
            _ => {}
        }
        if tok == Tok::Comment { Tok::WrongComment } else { tok }
    }

    /// The symbol that the next characters spell once they are made plain, and its length as typed.
    fn glyph_symbol(&self) -> Option<(Tok, usize)> {
        let ends = || self.rest().char_indices().take(5).map(|(at, c)| at + c.len_utf8());
        let (tok, length) = keywords::symbol(plain_text(&self.rest()[..ends().last()?]).as_bytes())?;
        Some((tok, ends().find(|&end| plain_text(&self.rest()[..end]).len() >= length)?))
    }

    /// Runs from just after `(*` to the end of its comment.
    fn comment(&mut self, opens_in_ascii: bool) -> Tok {
        let mut length = comment_length(self.rest(), self.is_strict && opens_in_ascii);
        if length.is_none() && std::mem::take(&mut self.is_strict) {
            length = comment_length(self.rest(), false);
        }
        self.at += length.unwrap_or(self.rest().len());
        if length.is_some() { Tok::Comment } else { Tok::UnclosedComment }
    }

    fn scope(&mut self, first: char) -> Tok {
        self.at += first.len_utf8();
        self.at += usize::from(self.rest().starts_with(" dcom"));
        let name = self.rest().split(|c| !continues_name(c)).next().unwrap_or_default();
        let scopes = ["imp", "com", "dcom", "aexp", "bexp", "nat", "Z", "string", "list", "stmt", "expr"];
        if !scopes.contains(&name) {
            return Tok::Unknown;
        }
        self.at += name.len();
        Tok::Scope
    }
}

fn comment_length(rest: &str, is_strict: bool) -> Option<usize> {
    let (mut depth, mut previous, mut string_end) = (1, ' ', 0);
    for (at, typed) in rest.char_indices() {
        let mut c = if is_strict { typed } else { plain(typed) };
        match (previous, c) {
            _ if at < string_end => c = ' ',
            ('(', '*') => (depth, c) = (depth + 1, ' '),
            ('*', ')') if depth == 1 => return Some(at + typed.len_utf8()),
            ('*', ')') => depth -= 1,
            _ if is_strict && typed == '"' => string_end = at + string_on_line(&rest[at..]).unwrap_or(0),
            _ => {}
        }
        previous = c;
    }
    None
}

/// The length of the string that opens `text`, if it closes on its line.
pub(super) fn string_on_line(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(|c| c == '"' || is_line_end(c))?;
    text[end..].starts_with('"').then_some(end + 1)
}

impl Iterator for Scanner<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_while(is_space);
        let (start, first) = (self.at, self.rest().chars().next()?);
        let tok = match plain(first) {
            '0'..='9' => self.number(),
            '"' => self.quoted(first),
            '%' => self.scope(first),
            c if starts_name(c) => self.word(),
            _ => self.symbol(first),
        };
        Some(Token { tok, span: Span::new(start, self.at) })
    }
}
