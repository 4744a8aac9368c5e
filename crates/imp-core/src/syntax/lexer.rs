//! Words, symbols and comments, for what must look at a text without parsing it: its colours, its
//! edition, its nesting and its Coq sentences.

use std::borrow::Cow;

use super::glyphs::{continues_name, is_line_end, is_space, plain, plain_text, starts_name};
use super::keywords::is_keyword;
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lexeme {
    /// A keyword or a name, perhaps qualified.
    Word,
    Number,
    Quoted,
    Open,
    Close,
    Colon,
    /// `:=`
    Defines,
    /// The `.` that ends a sentence.
    Period,
    Symbol,
    Comment,
    /// A comment as another language writes it.
    ForeignComment,
    /// The `(1)` before a line of a decorated program, or the `(a - OK)` after it.
    MarginNote,
    UnclosedComment,
    UnclosedQuote,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
}

impl Token {
    /// The token in plain characters.
    pub fn text(self, text: &str) -> Cow<'_, str> {
        plain_text(&text[self.span.range()])
    }

    pub fn is_comment(self) -> bool {
        matches!(self.lexeme, Lexeme::Comment | Lexeme::ForeignComment | Lexeme::MarginNote)
    }

    pub fn starts_operand(self) -> bool {
        matches!(self.lexeme, Lexeme::Word | Lexeme::Number | Lexeme::Quoted | Lexeme::Open)
    }
}

/// Those of several characters. Each stands before its own prefixes.
const SYMBOLS: &[&str] = &[
    ":=", ";;", "(*", "*)", "<{", "}>", "<=", "<>", "&&", "::=", "::", "!->", "|->", "-->*", "-->", "->>",
    "->", "<<->>", "<->", "<-", "==>*", "==>", "=>", "=[", "]=>", ">=", "==", "!=", "||", "/\\", "\\/",
    "\\\\", "++", "<:", "<+", "//", "/*", "[+]", "[-]", "[*]", "[/]", "[%]", "[<]", "[<=]", "[&&]", "[||]",
];

/// The tokens of a part of a text, with the comments set aside.
#[derive(Default)]
pub(super) struct Tokens {
    pub code: Vec<Token>,
    pub comments: Vec<Token>,
}

impl Tokens {
    pub fn of(text: &str, part: Span) -> Self {
        let (mut comments, all): (Vec<_>, Vec<_>) =
            Lexer::new(text, part).partition(|token| token.is_comment());
        if !all.windows(2).any(|pair| is_doubled(text, pair, "{")) {
            return Self { code: all, comments };
        }
        let (mut code, mut rest) = (Vec::new(), &all[..]);
        while let [first, ..] = rest {
            let note = margin_note(text, &code, rest);
            match note {
                Some(length) => {
                    comments.push(Token {
                        lexeme: Lexeme::MarginNote,
                        span: first.span.to(rest[length - 1].span),
                    });
                }
                None => code.push(*first),
            }
            rest = &rest[note.unwrap_or(1)..];
        }
        comments.sort_by_key(|comment| comment.span.start);
        Self { code, comments }
    }
}

/// Whether the tokens start with `{{`, or with `}}`.
pub(super) fn is_doubled(text: &str, tokens: &[Token], brace: &str) -> bool {
    matches!(tokens, [a, b, ..] if a.span.end == b.span.start && a.text(text) == brace && b.text(text) == brace)
}

/// The number of tokens in the margin note that `rest` starts with.
fn margin_note(text: &str, earlier: &[Token], rest: &[Token]) -> Option<usize> {
    const LONGEST: usize = 8;
    let [open, label, ..] = rest else { return None };
    (open.lexeme == Lexeme::Open && open.text(text) == "(").then_some(())?;
    let close = rest.iter().take(LONGEST).position(|token| token.lexeme == Lexeme::Close)?;
    let breaks = |from: Span, to: Span| text[from.range().end..to.range().start].contains(is_line_end);
    let starts_line = earlier.last().is_none_or(|last| breaks(last.span, open.span));
    let ends_line = rest.get(close + 1).is_none_or(|next| breaks(rest[close].span, next.span));
    let previous = earlier.last().map(|last| last.text(text)).unwrap_or_default();
    let is_label = close == 2
        && label.lexeme == Lexeme::Number
        && (starts_line && !ends_line)
        && (rest[3].starts_operand() || rest[3].text(text) == "->>")
        && !matches!(&*previous, ":=" | "::=" | "<-" | "while" | "if" | "+" | "-" | "*");
    let is_remark = matches!(label.text(text).as_bytes(), [b'a'..=b'z'])
        && (!starts_line && ends_line)
        && (close == 2 || rest[2].text(text) == "-")
        && matches!(&*previous, "->>" | "}");
    (is_label || is_remark).then_some(close + 1)
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub at: usize,
    /// Proofs and prose may lie ahead, where `//` starts no comment and a string ends with its line.
    is_lenient: bool,
    /// Inside a comment, Coq skips strings and knows only ASCII brackets. Once that leaves a comment open,
    /// quotes there are plain text, and glyphs count.
    is_strict: bool,
    /// After a `{{` that is still open, `#f` is a function in an assertion, and no comment.
    in_braces: bool,
    previous: Option<Token>,
    /// Whether an assignment has started since the last guard did.
    in_command: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, part: Span) -> Self {
        let (text, at) = (&text[..part.range().end], part.range().start);
        Self {
            text,
            at,
            is_lenient: false,
            is_strict: true,
            in_braces: false,
            previous: None,
            in_command: false,
        }
    }

    /// For a whole Coq text.
    pub fn lenient(text: &'a str) -> Self {
        Self { is_lenient: true, ..Self::new(text, Span::of(text)) }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.at += self.rest().find(|c| !wanted(plain(c))).unwrap_or(self.rest().len());
    }

    fn word(&mut self) -> Lexeme {
        let start = self.at;
        self.skip_while(continues_name);
        while self.rest().strip_prefix('.').is_some_and(|rest| rest.starts_with(starts_name)) {
            self.at += 1;
            self.skip_while(continues_name);
        }
        self.in_command &=
            !matches!(&self.text[start..self.at], "while" | "WHILE" | "if" | "IF" | "IFB" | "TEST");
        Lexeme::Word
    }

    fn quoted(&mut self, opener: char) -> Lexeme {
        self.at += opener.len_utf8();
        let rest = self.rest();
        let mut ahead =
            rest.char_indices().take_while(|(_, c)| !(self.is_lenient && is_line_end(*c))).peekable();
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
            return Lexeme::Quoted;
        }
        Lexeme::UnclosedQuote
    }

    /// Steps over a symbol, which glyphs may spell, and gives it if it has several characters.
    fn long_symbol(&mut self) -> Option<&'static str> {
        let rest = self.rest();
        let ends = || rest.char_indices().take(6).map(|(at, c)| at + c.len_utf8());
        let ahead = plain_text(&rest[..ends().last()?]);
        let symbol = SYMBOLS.iter().copied().find(|symbol| ahead.starts_with(symbol));
        self.at += ends().find(|&end| plain_text(&rest[..end]).len() >= symbol.map_or(0, str::len))?;
        symbol
    }

    fn symbol(&mut self, first: char) -> Lexeme {
        let start = self.at;
        match (self.long_symbol(), first) {
            (Some("(*"), _) => self.comment(self.text[start..self.at].is_ascii()),
            (Some("/*"), _) if !self.is_lenient => {
                self.at += self.rest().find("*/").map_or(self.rest().len(), |at| at + 2);
                Lexeme::ForeignComment
            }
            (Some("//"), _) | (None, '#')
                if !self.is_lenient && (first == '/' || self.is_hash_comment(start)) =>
            {
                self.skip_while(|c| !is_line_end(c));
                Lexeme::ForeignComment
            }
            (Some(sign @ (":=" | "::=" | "<-")), _) => {
                self.in_command = true;
                if sign == ":=" { Lexeme::Defines } else { Lexeme::Symbol }
            }
            (None, '{' | '}') => {
                if self.rest().starts_with(first) {
                    self.in_braces = first == '{';
                }
                if first == '{' { Lexeme::Open } else { Lexeme::Close }
            }
            (Some("<{" | "=["), _) | (None, '(' | '[') => Lexeme::Open,
            (Some("}>" | "]=>"), _) | (None, ')' | ']') => Lexeme::Close,
            (None, ':') => Lexeme::Colon,
            (None, '∀' | '∃') => Lexeme::Word,
            (None, '.') => {
                let goes_on = self.rest().starts_with(|c: char| c == '.' || c.is_ascii_digit());
                self.skip_while(|c| c == '.');
                if goes_on { Lexeme::Symbol } else { Lexeme::Period }
            }
            // A Markdown fence, with the name of its language.
            (None, '`') if self.rest().starts_with("``") => {
                self.skip_while(|c| c == '`');
                self.at +=
                    if self.rest().starts_with("coq") || self.rest().starts_with("imp") { 3 } else { 0 };
                Lexeme::Symbol
            }
            _ => Lexeme::Symbol,
        }
    }

    /// `#` also lifts a function in an assertion, and some courses write it for `<>`.
    fn is_hash_comment(&self, start: usize) -> bool {
        let is_operand = |token: Token| match token.lexeme {
            Lexeme::Word => !is_keyword(&token.text(self.text)),
            lexeme => matches!(lexeme, Lexeme::Number | Lexeme::Quoted | Lexeme::Close),
        };
        let on_this_line = |token: &Token| !self.text[token.span.range().end..start].contains(is_line_end);
        let compares = !self.in_command && self.previous.filter(on_this_line).is_some_and(is_operand);
        let lifts = self.in_braces && !self.rest().starts_with(is_space);
        !compares && !lifts
    }

    /// Runs from just after `(*` to the end of its comment.
    fn comment(&mut self, opens_in_ascii: bool) -> Lexeme {
        let mut length = comment_length(self.rest(), self.is_strict && opens_in_ascii);
        if length.is_none() && std::mem::take(&mut self.is_strict) {
            length = comment_length(self.rest(), false);
        }
        self.at += length.unwrap_or(self.rest().len());
        if length.is_some() { Lexeme::Comment } else { Lexeme::UnclosedComment }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_while(is_space);
        let (start, first) = (self.at, self.rest().chars().next()?);
        let lexeme = match plain(first) {
            '0'..='9' => {
                self.skip_while(|c| c.is_ascii_digit() || c == '_');
                Lexeme::Number
            }
            '"' => self.quoted(first),
            c if starts_name(c) => self.word(),
            c => self.symbol(c),
        };
        self.previous = Some(Token { lexeme, span: Span::new(start, self.at) });
        self.previous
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
fn string_on_line(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(|c| c == '"' || is_line_end(c))?;
    text[end..].starts_with('"').then_some(end + 1)
}

/// The tokens outside all brackets, each with its place. A bracket shows as its closer.
pub(super) fn outermost(tokens: &[Token]) -> impl Iterator<Item = (usize, Token)> {
    let mut depth = 0usize;
    tokens.iter().copied().enumerate().filter(move |(_, token)| {
        depth += usize::from(token.lexeme == Lexeme::Open);
        depth = depth.saturating_sub(usize::from(token.lexeme == Lexeme::Close));
        depth == 0
    })
}

pub(super) fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}

/// Those that start inside `part`.
pub(super) fn within(tokens: &[Token], part: Span) -> &[Token] {
    let place = |at: u32| tokens.partition_point(|token| token.span.start < at);
    &tokens[place(part.start)..place(part.end)]
}
