//! Text to program.
//!
//! The scanner's tokens are tidied (`tidy`, `habits`), their blocks paired (`blocks`), parsed into phrases
//! (`grammar.pest`, `parse`, `operators`), and sorted into the tree (`sort`). A Coq file is first cut into
//! sentences, each of which goes that way alone.

mod blocks;
mod code;
mod convert;
mod decorations;
mod dialect;
mod entries;
mod file;
mod habits;
mod log;
mod modules;
mod operators;
mod parse;
mod phrase;
mod scope;
mod sentences;
mod size;
mod slips;
mod sort;
mod statement;
mod tidy;
mod twins;
mod values;

pub(crate) use convert::{convert_state, reformat};
use dialect::{Dialect, Marks};
use log::{Failed, Log};
use parse::Parser;
use phrase::{PhraseId, Phrases};
use scope::Scope;
use sort::Sorter;
use statement::{Content, Statement};

use super::scan;
use super::scan::{Tok, Token};
use crate::lang::limits::TEXT_BYTES;
use crate::lang::{Language, Notation, Op, Program, Reading, Sort, Tree};
use crate::{Diagnostic, Field, Input, Severity, Span};

/// Reads all of the user's texts.
pub(crate) fn read(input: &Input) -> Reading {
    let (mut reading, mut log) = (Reading::default(), Log::default());
    let program = within_limit(input, &mut log).and_then(|()| match sentences::sentences(&input.source) {
        sentences if sentences.is_empty() => plain(input, &mut log),
        sentences => {
            let file = file::File::read(&input.source, &sentences, input.notation, &mut log);
            entries::pick(input, &file, &mut reading, &mut log)
        }
    });
    reading.program = program.ok().filter(|_| log.is_clean().is_ok());
    reading.diagnostics = log.list;
    reading.diagnostics.extend(reading.program.as_ref().and_then(twins::unset_twin));
    reading.diagnostics.sort_by_key(|found| (found.severity as u8, found.field as u8, found.span.start));
    reading
}

fn within_limit(input: &Input, log: &mut Log) -> Result<(), Failed> {
    let fields = [Field::Source, Field::State, Field::Stack, Field::Choices, Field::Entry];
    let Some(field) = fields.into_iter().find(|&field| input.text(field).len() > TEXT_BYTES) else {
        return Ok(());
    };
    let message = format!("This text is longer than the limit of {} MB.", TEXT_BYTES >> 20);
    Err(log.add(Diagnostic::error(Span::default(), message).within(field)))
}

/// The tokens of a text that is no Coq file, without a final `.` or the frame of what Coq prints.
fn plain_tokens(text: &str) -> Vec<Token> {
    let mut tokens = scan::tokens(text, 0..text.len());
    tokens.pop_if(|last| last.tok == Tok::Dot);
    let words = tokens.iter().rev().take_while(|token| token.tok == Tok::Name).count();
    let (body, sort) = tokens.split_at(tokens.len() - words);
    let sorts = ["com", "aexp", "bexp", "stmt", "expr", "sinstr"];
    let has_type = body.last().is_some_and(|last| last.tok == Tok::Colon)
        && sort.last().is_some_and(|last| sorts.iter().any(|sort| last.plain(text).ends_with(sort)));
    if has_type {
        tokens.truncate(body.len() - 1);
    }
    let frame = match tokens[..] {
        [sign, ..] if sign.tok == Tok::Op(Op::Eq) => 1,
        [name, sign, ..] if (name.tok, sign.tok) == (Tok::Name, Tok::Op(Op::Eq)) => 2,
        _ => 0,
    };
    if has_type || tokens.get(frame).is_some_and(|first| first.tok == Tok::WrapOpen) {
        tokens.drain(..frame);
    }
    tokens
}

/// The statement of a text that is no Coq file.
fn plain_statement(
    input: &Input,
    phrases: &mut Phrases,
    log: &mut Log,
) -> Result<(Statement, Dialect), Failed> {
    let (text, tokens) = (&input.source, plain_tokens(&input.source));
    let mut dialect = Dialect { marks: Marks::of(text, &tokens), named: input.notation };
    dialect.check(text, log)?;
    if code::is_code(text, &tokens) {
        dialect.marks.lecture = dialect.marks.lecture.or(code::negative_push(text, &tokens));
    }
    let statement = Parser { text, dialect, phrases, log }.statement(&tokens, Span::default())?;
    if matches!(statement, Statement::Phrase(only) if phrases[only].span == Span::default()) {
        log.is_clean()?;
        let error = Diagnostic::error(Span::default(), "There is no program yet.");
        return Err(log.add(error.hint("Type one, such as `X := 1 + 2`, or an expression.")));
    }
    Ok((statement, dialect))
}

fn plain(input: &Input, log: &mut Log) -> Result<Program, Failed> {
    let (mut phrases, scope) = (Phrases::default(), Scope::default());
    let (statement, dialect) = plain_statement(input, &mut phrases, log)?;
    if !input.entry.trim().is_empty() {
        let message = "This text has no named entries, so it runs as it is.";
        log.add(Diagnostic::new(Severity::Note, Span::default(), message).within(Field::Entry));
    }
    let sorter = Sorter::new(&input.source, &phrases, &scope, dialect, log);
    if let Statement::Phrase(only) = statement
        && let Some(sign) = sorter.equals_sign(only).filter(|_| dialect.language() == Language::Imp)
    {
        let message = "This is a condition, since `=` compares. To assign, write `:=`.";
        sorter.log.add(Diagnostic::new(Severity::Note, sign, message).replace_with(":="));
    }
    program(input, sorter, &statement, None)
}

/// Sorts the statement, and reads the user's other texts into the same tree.
fn program(
    input: &Input,
    mut sorter: Sorter,
    statement: &Statement,
    wanted: Option<Sort>,
) -> Result<Program, Failed> {
    let (language, mut others) = (sorter.tree.language, Log::default());
    let mut own = Tree::new(language);
    let start =
        field(input, Field::State, &mut own, &mut others, |sorter, id| sorter.state(id, Some(&Vec::new())));
    let stack = field(input, Field::Stack, &mut own, &mut others, |sorter, id| sorter.numbers(id));
    let choices = field(input, Field::Choices, &mut Tree::new(Language::Imp), &mut others, |sorter, id| {
        sorter.numbers(id)
    });
    // A claim with a state of its own leaves the user's variables out of the tree.
    let is_general = sorter.is_general(statement);
    let open = if is_general != Some(false) {
        start.into_iter().map(|(x, n)| (sorter.tree.variable(own.variable_name(x)), n)).collect()
    } else {
        Vec::new()
    };
    let content = sorter.content(statement, wanted, Some(&open));
    sorter.log.extend(others.list);
    let Content { subject, claim, start, stack: claimed_stack } = content?;
    if let Ok(Some(span)) = sorter.any
        && language == Language::Imp
        && own.find_variable("any").is_none()
    {
        let warning = Diagnostic::new(
            Severity::Warning,
            span,
            "`any` is a variable that is never assigned, so it is 0.",
        );
        sorter.log.add(warning.hint("For a number of your choice, write `ANY`.").replace_with("ANY"));
    }
    let notation = sorter.dialect.notation(sorter.spelled_out);
    let (start, stack) = (start.unwrap_or(open), claimed_stack.unwrap_or(stack));
    Ok(Program {
        statement: None,
        tree: sorter.tree,
        subject,
        notation,
        start,
        stack,
        choices,
        claim,
        is_general: is_general == Some(true),
    })
}

/// Reads one of the user's short texts. It is the default when it is empty or has an error.
fn field<T: Default>(
    input: &Input,
    field: Field,
    tree: &mut Tree,
    log: &mut Log,
    read: impl FnOnce(&mut Sorter, PhraseId) -> Result<T, Failed>,
) -> T {
    let text = input.text(field);
    let mut tokens = scan::tokens(text, 0..text.len());
    tokens.pop_if(|last| last.tok == Tok::Dot);
    let (mut phrases, scope, mut own) = (Phrases::default(), Scope::default(), Log::default());
    let dialect = Dialect {
        named: (tree.language == Language::Cse505).then_some(Notation::Cse505),
        ..Dialect::default()
    };
    let parsed =
        Parser { text, dialect, phrases: &mut phrases, log: &mut own }.parse(&tokens, Span::default());
    let mut sorter = Sorter::new(text, &phrases, &scope, dialect, &mut own);
    std::mem::swap(&mut sorter.tree, tree);
    let value = parsed.and_then(|id| read(&mut sorter, id));
    *tree = sorter.tree;
    log.extend(own.list.into_iter().map(|found| found.within(field)));
    value.unwrap_or_default()
}
