//! A text that has no Coq sentences: a program, an expression, a stack program or a claim.

use super::document::{Document, Item};
use super::{foreign, goal, program};
use crate::lang::claim::{Claim, Type};
use crate::lang::{Instruction, Op, Program, Reading};
use crate::syntax::elaborate::Goal;
use crate::syntax::keywords::{imp_function, is_constructor, is_keyword};
use crate::syntax::lexer::{Lexeme, Token, Tokens, span_of};
use crate::syntax::log::{Failed, Log};
use crate::syntax::parse::{Dialect, Infix, Marks, Shape, Start, parse};
use crate::{Diagnostic, Field, Severity, Span};

pub(super) fn read(document: &mut Document) {
    let (text, named) = (document.text(), document.input.notation);
    document.context.ids = super::file::ids(text, &document.context.scope);
    let pasted = goal::pasted(text);
    let mut tokens = Tokens::of(text, pasted.as_ref().map_or(Span::of(text), |goal| goal.whole));
    unframe(text, &mut tokens.code);
    let dialect = Dialect {
        marks: Marks::of(text, &tokens.code),
        named,
        is_coq: pasted.is_some(),
        ..Dialect::default()
    };
    let mut item = Item::new(span_of(&tokens.code).unwrap_or_default(), dialect);
    let is_listing = pasted.is_none() && is_listing(text, &tokens.code);
    item.body = match (dialect.mismatch(text), &pasted) {
        (Some(error), _) => Err(item.log.add(error)),
        (_, Some(pasted)) => pasted.statement(text, dialect, &mut document.phrases, &mut item.log),
        _ => {
            let start = if is_listing { Start::Listing } else { Start::Phrase };
            parse(text, &tokens, start, dialect, &mut document.phrases, &mut item.log)
        }
    }
    .ok();
    if tokens.code.is_empty() && item.log.is_clean().is_ok() {
        let error = Diagnostic::error(Span::default(), "There is no program yet.");
        item.log.add(error.hint("Type one, such as `X := 1 + 2`, or an expression."));
        item.body = None;
    }
    item.goal = match item.body {
        _ if is_listing => Goal::Term(Type::Code),
        _ if pasted.is_some() => Goal::Claim(Type::Prop),
        Some(body) if !document.phrases.is_broken(body) => document.claim_goal(body).unwrap_or(item.goal),
        _ if shows_claim(text, &tokens.code) => Goal::Claim(Type::Prop),
        _ => item.goal,
    };
    document.items.push(item);
}

/// Reads the one item, and lists it as a claim if it is one.
pub(super) fn program(document: &Document, reading: &mut Reading, log: &mut Log) -> Result<Program, Failed> {
    let (item, text, phrases) = (&document.items[0], document.text(), &document.phrases);
    let mut own = Log::default();
    let (program, statement) = program::read(document, item, &[], &mut own);
    let error = own.first_error().filter(|error| error.field == Field::Source);
    let foreign = error.and_then(|_| foreign::language(text, Span::of(text)));
    let statement = match &foreign {
        Some(error) => statement.map(|_| Err(error.message.clone())),
        None => statement,
    };
    reading.claims.extend(statement.map(|statement| Claim { name: None, span: item.span, statement }));
    log.extend(foreign.map_or(own.list, |error| vec![error]));

    let note = |span, message| Diagnostic::new(Severity::Note, span, message);
    if !document.input.entry.trim().is_empty() && item.body.is_some() {
        log.add(
            note(Span::default(), "This text has no named entries, so it runs as it is.")
                .within(Field::Entry),
        );
    }
    let (Some(body), Goal::Program(_)) = (item.body, item.goal) else { return program };
    match phrases[body].shape {
        Shape::Infix(Infix::Op(Op::Eq), sign, left, _)
            if item.dialect.is_imp() && matches!(phrases[left].shape, Shape::Name(_) | Shape::Quoted(_)) =>
        {
            log.add(
                note(sign, "This is a condition, since `=` compares. To assign, write `:=`.")
                    .replace_with(":="),
            );
        }
        _ if phrases[body].has_assertion && program.is_ok() => {
            let skipped = note(item.span, "Hoare decorations are skipped: the program runs without them.");
            log.add(
                skipped.hint("They are checked when the program has a precondition and a postcondition."),
            );
        }
        _ => {}
    }
    program
}

/// Drops a final `.`, and the `name = … : com` around what Coq prints.
fn unframe(text: &str, tokens: &mut Vec<Token>) {
    tokens.pop_if(|last| last.lexeme == Lexeme::Period);
    let words = tokens.iter().rev().take_while(|token| token.lexeme == Lexeme::Word).count();
    let (body, sort) = tokens.split_at(tokens.len() - words);
    let sorts = ["com", "aexp", "bexp", "stmt", "expr", "sinstr", "decorated"];
    let has_type = body.last().is_some_and(|last| last.lexeme == Lexeme::Colon)
        && sort.last().is_some_and(|last| sorts.iter().any(|sort| last.text(text).ends_with(sort)));
    if has_type {
        tokens.truncate(body.len() - 1);
    }
    let frame = match tokens[..] {
        [sign, ..] if sign.text(text) == "=" => 1,
        [name, sign, ..] if name.lexeme == Lexeme::Word && sign.text(text) == "=" => 2,
        _ => 0,
    };
    if has_type || tokens.get(frame).is_some_and(|first| first.text(text) == "<{") {
        tokens.drain(..frame);
    }
}

/// Whether a text that could not be parsed was meant to be a claim.
pub(super) fn shows_claim(text: &str, tokens: &[Token]) -> bool {
    let words: Vec<_> = tokens.iter().take(3).map(|token| token.text(text)).collect();
    let opens = |word: &str| matches!(word, "forall" | "exists") || imp_function(word).is_some();
    matches!(&words[..], [first, second, ..] if (first == "{" && second == "{") || second == "=[" || (opens(first) && tokens[1].starts_operand()))
}

/// Whether the tokens are a stack program, and not a program or an expression.
fn is_listing(text: &str, tokens: &[Token]) -> bool {
    let is_instruction =
        |token: &Token| token.lexeme == Lexeme::Word && Instruction::named(&token.text(text)).is_some();
    let is_operator = |token: &Token| {
        let symbol = token.text(text);
        token.lexeme == Lexeme::Symbol
            && Op::IMP.iter().chain(&Op::CSE505).any(|op| op.row().symbol == symbol)
    };
    let leads = |token: &Token| {
        matches!(token.lexeme, Lexeme::Number | Lexeme::Colon)
            || matches!(&*token.text(text), "(" | ")" | "[" | "]" | ";" | ",")
    };
    let has_instructions = tokens.iter().position(|token| !leads(token)).is_some_and(|at| {
        let is_variable = tokens.get(at + 1).is_some_and(|next| {
            matches!(&*next.text(text), ":=" | "::=" | "<-") || (is_operator(next) && next.text(text) != "-")
        });
        let is_misspelt = tokens[0].text(text) == "["
            || Instruction::named(&format!("S{}", tokens[at].text(text))).is_some();
        let is_claim = || crate::syntax::lexer::outermost(tokens).any(|(_, token)| token.text(text) == "=");
        ((is_instruction(&tokens[at]) && !is_variable) || (is_misspelt && tokens.iter().any(is_instruction)))
            && !is_claim()
    });
    let is_operand = |token: &Token| match token.lexeme {
        Lexeme::Word => {
            let word = token.text(text);
            !is_constructor(&word)
                && !is_keyword(&word)
                && imp_function(&word).is_none()
                && !matches!(&*word, "true" | "false" | "not" | "and" | "or")
        }
        lexeme => matches!(lexeme, Lexeme::Number | Lexeme::Quoted),
    };
    let are_numbers = |a: &Token, b: &Token| a.lexeme == Lexeme::Number && b.lexeme == Lexeme::Number;
    // `X +` is an unfinished sum; postfix has operands side by side, or only numbers before an operator.
    let is_postfix = tokens.iter().all(|token| is_operand(token) || is_operator(token))
        && match tokens {
            [a, b, .., last] if is_operand(a) && is_operand(b) => is_operator(last) || are_numbers(a, b),
            [a, b] => are_numbers(a, b),
            [a, b, .., c, last] => is_operand(a) && is_operator(b) && is_operator(c) && is_operator(last),
            _ => false,
        };
    has_instructions || is_postfix || matches!(tokens, [a, b] if a.text(text) == "[" && b.text(text) == "]")
}
