//! A goal as Coq shows it: a header, hypotheses, a bar and a conclusion.

use crate::Span;
use crate::lang::claim::{Function, Quantifier, Type};
use crate::syntax::glyphs::{continues_name, is_line_end, starts_name};
use crate::syntax::lexer::{Lexeme, Tokens, span_of};
use crate::syntax::log::{Failed, Log};
use crate::syntax::parse::{Dialect, Infix, Parameter, PhraseId, Phrases, Shape, Start, parse, type_named};

pub(super) struct Pasted {
    /// From the first hypothesis to the end of the conclusion.
    pub whole: Span,
    hypotheses: Vec<Span>,
    conclusion: Span,
}

/// `=====`, or CoqIDE's `_____(1/1)`.
fn is_bar(line: &str) -> bool {
    let rule = line.trim().split('(').next().unwrap_or_default().trim_end();
    rule.chars().count() >= 5 && ['=', '_', '─'].iter().any(|&stroke| rule.chars().all(|c| c == stroke))
}

/// `2 goals`, or the `goal 2 is:` after the first.
fn is_header(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().take(3).collect();
    let is_number = |word: &str| word.parse::<u32>().is_ok();
    let is_goal = |word: &str| {
        matches!(word.trim_start_matches("sub").trim_end_matches(','), "goal" | "goals" | "Goal")
    };
    matches!(words[..], [a, b, ..] if (is_number(a) && (is_goal(b) || b == "focused")) || (is_goal(a) && is_number(b)))
}

/// `st, st' : state`, `H : …` or `n := 3 : nat`.
fn starts_hypothesis(line: &str) -> bool {
    let is_name =
        |name: &str| name.trim().starts_with(starts_name) && name.trim().chars().all(continues_name);
    line.split_once(':').is_some_and(|(names, rest)| names.split(',').all(is_name) && !rest.starts_with(':'))
}

pub(super) fn pasted(text: &str) -> Option<Pasted> {
    let mut start = 0;
    let mut lines = text.split_inclusive(is_line_end).map(|line| {
        start += line.len();
        (line, Span::new(start - line.len(), start))
    });
    let (mut hypotheses, mut margin): (Vec<Span>, _) = (Vec::new(), None);
    let bar = loop {
        let (line, span) = lines.next()?;
        let indent = line.len() - line.trim_start().len();
        match hypotheses.last_mut() {
            _ if is_bar(line) => break span,
            _ if starts_hypothesis(line) && indent <= *margin.get_or_insert(indent) => hypotheses.push(span),
            Some(last) => *last = last.to(span),
            None if line.trim().is_empty() || is_header(line) => {}
            None => return None,
        }
    };
    let end = lines
        .find(|(line, _)| is_bar(line) || is_header(line))
        .map_or(text.len() as u32, |(_, span)| span.start);
    let conclusion = Span { start: bar.end, end };
    let whole = hypotheses.first().map_or(conclusion, |first| first.to(conclusion));
    // A line of `=====` may also stand in a comment.
    let has_comment = text[..bar.range().start].rfind("(*") > text[..bar.range().start].rfind("*)");
    (!has_comment).then_some(Pasted { whole, hypotheses, conclusion })
}

impl Pasted {
    /// The conclusion, for all values that meet the hypotheses.
    pub fn statement(
        &self,
        text: &str,
        dialect: Dialect,
        phrases: &mut Phrases,
        log: &mut Log,
    ) -> Result<PhraseId, Failed> {
        let mut statement =
            parse(text, &Tokens::of(text, self.conclusion), Start::Phrase, dialect, phrases, log)?;
        for &hypothesis in self.hypotheses.iter().rev() {
            let mut tokens = Tokens::of(text, hypothesis);
            let sign = tokens
                .code
                .iter()
                .position(|token| matches!(token.lexeme, Lexeme::Colon | Lexeme::Defines))
                .ok_or(Failed)?;
            let names: Vec<_> = tokens.code.drain(..=sign).collect();
            let ty = type_named(&text[span_of(&tokens.code).unwrap_or_default().range()], !dialect.is_imp());
            let parameters = |annotation| {
                let words = names.iter().filter(|name| name.lexeme == Lexeme::Word);
                words
                    .map(|name| Parameter { name: name.text(text).into(), span: name.span, annotation })
                    .collect()
            };
            let span = hypothesis.to(phrases[statement].span);
            let shape = if names[sign].lexeme == Lexeme::Defines {
                let value = parse(text, &tokens, Start::Phrase, dialect, phrases, log)?;
                Shape::Apply([phrases.add(Shape::Fun(parameters(None), statement), span), value].into())
            } else if ty == Type::Any {
                let premise = parse(text, &tokens, Start::Phrase, dialect, phrases, log)?;
                Shape::Infix(Infix::Coq(Function::Implies), names[sign].span, premise, statement)
            } else {
                Shape::Quantified(Quantifier::Forall, parameters(Some(ty)), statement)
            };
            statement = phrases.add(shape, span);
        }
        Ok(statement)
    }
}
