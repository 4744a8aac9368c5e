//! Finds the sentences of a Coq file that matter here, among proofs, comments and a web page's prose.

use super::statement::{outermost, split};
use crate::Span;
use crate::syntax::glyphs::{continues_name, is_line_end, is_space, plain};
use crate::syntax::keywords::SENTENCES;
use crate::syntax::scan::{Scanner, Tok, Token, string_on_line};

const MODULES: [&str; 4] = ["Module", "End", "Import", "Export"];

pub(super) enum Sentence {
    Candidate(Candidate),
    Module(Token),
    End(Token),
    Import(Vec<Token>),
    /// It takes in the rest of the file.
    UnclosedComment(Token),
}

/// A sentence that may be an entry.
pub(super) struct Candidate {
    pub span: Span,
    /// None for `Compute` and `Eval`.
    pub name: Option<Token>,
    /// What stands between the name and the `:` or `:=`.
    pub binders: Vec<Token>,
    /// The type that a definition is given.
    pub annotation: Vec<Token>,
    /// A definition's value, or a theorem's statement.
    pub body: Vec<Token>,
    pub defines: bool,
}

/// Empty for a text that is no Coq file.
pub(super) fn sentences(text: &str) -> Vec<Sentence> {
    if !SENTENCES.iter().any(|word| text.contains(word)) {
        return Vec::new();
    }
    let (mut found, mut scanner) = (Vec::new(), Scanner::new(text));
    // Prose may have a `(*` that opens nothing. After one such, only those at a start are comments.
    let (mut at, mut may_start, mut trusts_prose) = (0, true, true);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let next = rest.chars().nth(1);
        let word = rest.split(|c| !continues_name(c)).next().unwrap_or_default();
        scanner.at = at;
        if plain(c) == '(' && next.map(plain) == Some('*') && (may_start || trusts_prose) {
            match scanner.next() {
                Some(token) if token.tok == Tok::Comment => at = scanner.at,
                token if may_start => {
                    found.extend(token.map(Sentence::UnclosedComment));
                    break;
                }
                _ => trusts_prose = false,
            }
        } else if may_start && (SENTENCES.contains(&word) || MODULES.contains(&word)) {
            let tokens = tokens_of_sentence(text, &mut scanner);
            found.extend(sentence(text, word, &tokens));
            at = scanner.at;
        } else {
            let ends = is_line_end(c) || (c == '.' && next.is_none_or(is_space));
            may_start =
                ends || (may_start && (is_space(c) || matches!(word, "Local" | "Global" | "Program")));
            let string = if c == '"' { string_on_line(rest) } else { None };
            at += string.unwrap_or(word.len().max(c.len_utf8()));
        }
    }
    if found.iter().any(|sentence| matches!(sentence, Sentence::Candidate(_))) { found } else { Vec::new() }
}

/// Up to the `.`, or else to the next line that starts a sentence.
fn tokens_of_sentence(text: &str, scanner: &mut Scanner) -> Vec<Token> {
    let mut tokens: Vec<Token> = scanner.next().into_iter().collect();
    let mut end = scanner.at;
    while let Some(token) = scanner.next().filter(|token| token.tok != Tok::Dot) {
        let range = token.span.range();
        let word = &text[range.clone()];
        if (SENTENCES.contains(&word) || word == "Proof") && text[end..range.start].contains(is_line_end) {
            scanner.at = range.start;
            break;
        }
        end = range.end;
        tokens.extend(Some(token).filter(|token| token.tok != Tok::Comment));
    }
    tokens
}

fn sentence(text: &str, keyword: &str, tokens: &[Token]) -> Option<Sentence> {
    let (first, rest) = tokens.split_first()?;
    let span = first.span.to(tokens.last()?.span);
    let candidate = |name, binders: &[Token], annotation: &[Token], body: &[Token], defines| {
        let (binders, annotation, body) = (binders.into(), annotation.into(), body.into());
        Some(Sentence::Candidate(Candidate { span, name, binders, annotation, body, defines }))
    };
    match (keyword, rest) {
        ("Module", &[name] | &[_, name]) if name.tok == Tok::Name => Some(Sentence::Module(name)),
        ("End", &[name]) => Some(Sentence::End(name)),
        ("Import" | "Export", _) => Some(Sentence::Import(rest.into())),
        ("Module" | "End", _) => None,
        ("Compute", [next, ..])
            if !next.tok.is_infix() && !matches!(next.tok, Tok::Assign | Tok::Semicolon) =>
        {
            candidate(None, &[], &[], rest, false)
        }
        ("Eval", _) => {
            let at = rest.iter().position(|token| token.plain(text) == "in")?;
            candidate(None, &[], &[], &rest[at + 1..], false)
        }
        (_, [name, rest @ ..]) if name.tok == Tok::Name => {
            let (at, sign) = outermost(rest).find(|(_, tok)| matches!(tok, Tok::Colon | Tok::Assign))?;
            let (binders, after) = (&rest[..at], &rest[at + 1..]);
            if sign == Tok::Assign {
                let (body, annotation) = match after {
                    [body @ .., colon, sort] if colon.tok == Tok::Colon => (body, std::slice::from_ref(sort)),
                    _ => (after, &[][..]),
                };
                return candidate(Some(*name), binders, annotation, body, true);
            }
            let is_type = |tokens: &[Token]| {
                tokens
                    .iter()
                    .all(|token| matches!(token.tok, Tok::Name | Tok::Open | Tok::Close | Tok::Arrow))
            };
            match split(after, Tok::Assign) {
                Some((annotation, sign, body)) if is_type(annotation) && sign.plain(text) == ":=" => {
                    candidate(Some(*name), binders, annotation, body, true)
                }
                // An exercise that is not done yet.
                None if keyword == "Definition" => candidate(Some(*name), binders, after, &[], true),
                _ => candidate(Some(*name), binders, &[], after, false),
            }
        }
        _ => None,
    }
}

impl Candidate {
    /// The names of its parameters, if all are numbers: `n`, `(x y : Z)`.
    pub fn parameters(&self, text: &str) -> Option<Vec<String>> {
        let (mut names, mut in_type) = (Vec::new(), false);
        for token in &self.binders {
            match token.tok {
                Tok::Name if !in_type => names.push(token.plain(text).into_owned()),
                Tok::Name if matches!(&*token.plain(text), "nat" | "Z" | "N") => {}
                Tok::Open | Tok::Close | Tok::Colon => in_type = token.tok == Tok::Colon,
                _ => return None,
            }
        }
        Some(names)
    }

    /// Whether it speaks of all or some states, or is a function: nothing that can be run.
    pub fn is_general(&self, text: &str) -> bool {
        let binds = |token: &Token| {
            matches!(&*token.plain(text), "forall" | "exists" | "∀" | "∃" | "fun" | "match" | "let")
        };
        let connects = |(_, tok)| matches!(tok, Tok::Arrow | Tok::WrongAnd);
        let outside = self.body.split(|token| token.tok == Tok::BraceOpen).next().unwrap_or_default();
        outside.iter().any(binds) || (!self.defines && outermost(&self.body).any(connects))
    }
}
