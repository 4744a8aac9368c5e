//! Finds the sentences of a Coq text, among proofs, comments and a web page's prose.

use super::sentence::{self, Action, Declaration, Keyword, Role, Sentence};
use crate::Span;
use crate::syntax::glyphs::is_line_end;
use crate::syntax::keywords::SENTENCES;
use crate::syntax::lexer::{Lexeme, Lexer, Token, span_of};

#[derive(Default)]
pub(in crate::syntax) struct Sentences {
    pub(super) list: Vec<Sentence>,
    /// It takes in the rest of the text.
    pub unclosed_comment: Option<Span>,
}

/// Words before a sentence's keyword.
const MODIFIERS: [&str; 9] =
    ["Local", "Global", "Program", "Polymorphic", "Monomorphic", "Private", "Time", "Fail", "Succeed"];

/// `None` for a text that is no Coq text.
pub(in crate::syntax) fn split(text: &str) -> Option<Sentences> {
    let declaring = SENTENCES.iter().chain(&["Fixpoint", "Notation", "Inductive", "Let", "Goal"]);
    declaring.into_iter().find(|word| text.contains(*word))?;
    let (mut found, mut lexer) = (Sentences::default(), Lexer::lenient(text));
    // Prose may have a `(*` that opens nothing. After one such, only those at a start are comments.
    let (mut may_start, mut trusts_prose) = (true, true);
    // How far the last try for a sentence got: no other starts before there.
    let mut looked = 0;
    let mut rest: Option<Span> = None;
    loop {
        let (end, ahead) = (lexer.at, text[lexer.at..].trim_start());
        may_start |= text[end..text.len() - ahead.len()].contains(is_line_end);
        if !may_start && !trusts_prose && ahead.starts_with("(*") {
            lexer.at = text.len() - ahead.len() + 2;
            continue;
        }
        let Some(token) = lexer.next() else { break };
        match token.lexeme {
            Lexeme::Comment => continue,
            Lexeme::UnclosedComment if may_start => {
                found.unclosed_comment = Some(token.span);
                break;
            }
            Lexeme::UnclosedComment if trusts_prose => {
                trusts_prose = false;
                lexer.at = text[token.span.range()]
                    .char_indices()
                    .nth(1)
                    .map_or(lexer.at, |(at, _)| token.span.range().start + at);
                continue;
            }
            _ => {}
        }
        if may_start && token.span.range().start >= looked {
            let mut ahead = lexer.clone();
            if let Some(sentence) = next_sentence(text, token, &mut ahead, &mut looked) {
                found.list.push(sentence);
                (lexer, rest) = (ahead, None);
                continue;
            }
        }
        may_start = token.lexeme == Lexeme::Period;
        if !may_start {
            rest = Some(rest.map_or(token.span, |rest| rest.to(token.span)));
        }
    }
    let declares = |sentence: &Sentence| matches!(&sentence.action, Action::Declare(all) if all.iter().any(|one| one.role != Role::Assumption));
    found.list.iter().find(|sentence| declares(sentence))?;
    let is_proof = found.list.last().is_some_and(|last| matches!(last.action, Action::Proof));
    if let Some(span) = rest.filter(|_| !is_proof) {
        let action = Action::Declare(vec![Declaration::unnamed(Role::Remainder, span)]);
        found.list.push(Sentence { span, action, is_local: false });
    }
    Some(found)
}

fn next_token(lexer: &mut Lexer) -> Option<Token> {
    lexer.find(|token| token.lexeme != Lexeme::Comment)
}

/// The sentence that starts with `first`, if one does.
fn next_sentence(text: &str, first: Token, lexer: &mut Lexer, looked: &mut usize) -> Option<Sentence> {
    let (mut token, mut is_local, mut is_undone) = (first, false, false);
    let keyword = loop {
        *looked = lexer.at;
        match &*token.text(text) {
            "#" if text[lexer.at..].starts_with('[') => {
                while token.text(text) != "]" {
                    token = next_token(lexer).filter(|token| token.lexeme != Lexeme::Period)?;
                    is_local |= token.text(text) == "local";
                    *looked = lexer.at;
                }
            }
            "Timeout" => drop(next_token(lexer)),
            word if MODIFIERS.contains(&word) => {
                is_local |= word == "Local";
                is_undone |= matches!(word, "Fail" | "Succeed");
            }
            word => break Keyword::of(word)?,
        }
        token = next_token(lexer)?;
    };
    let (tokens, period) = rest_of_sentence(text, lexer);
    *looked = lexer.at;
    let span = first.span.to(span_of(&tokens).unwrap_or(token.span));
    let action = sentence::action(text, keyword, span, &tokens, period.is_some())?;
    let action = if is_undone { Action::Nothing } else { action };
    Some(Sentence { span: period.map_or(span, |period| span.to(period)), action, is_local })
}

/// The tokens up to the `.`, or else to the next line that starts a sentence; and that `.`.
fn rest_of_sentence(text: &str, lexer: &mut Lexer) -> (Vec<Token>, Option<Span>) {
    let mut tokens = Vec::new();
    loop {
        let end = lexer.at;
        let Some(token) = lexer.next() else { return (tokens, None) };
        let range = token.span.range();
        match token.lexeme {
            Lexeme::Period => return (tokens, Some(token.span)),
            Lexeme::Comment => {}
            Lexeme::Word | Lexeme::Symbol
                if text[end..range.start].contains(is_line_end) && starts_sentence(text, token) =>
            {
                lexer.at = end;
                return (tokens, None);
            }
            _ => tokens.push(token),
        }
    }
}

/// A variable may have the name of a rarer keyword, but then an operator follows it.
fn starts_sentence(text: &str, token: Token) -> bool {
    let (word, after) = (&text[token.span.range()], &text[token.span.range().end..]);
    let is_vernacular = Keyword::of(word).is_some() || MODIFIERS.contains(&word);
    SENTENCES.contains(&word)
        || word == "Proof"
        || (word == "#" && after.starts_with('['))
        || (is_vernacular && after.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '"'))
}
