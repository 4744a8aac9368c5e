//! The user's texts, to a program and its claims.
//!
//! A text is a list of items: the sentences of a Coq file (`file`), or else the one thing that it says
//! (`bare`). One of them is picked (`entries`), and read with the user's other texts (`program`).

mod bare;
mod convert;
mod document;
mod entries;
mod excerpt;
mod fields;
mod file;
mod foreign;
mod goal;
mod program;
mod subject;
mod warnings;

pub(crate) use convert::{convert_state, reformat};
use document::Document;
pub(crate) use excerpt::excerpts;

use super::log::{Failed, Log};
use crate::lang::Command;
use crate::lang::Reading;
use crate::lang::limits::TEXT_BYTES;
use crate::{Diagnostic, Field, Input, Span};

/// Reads all of the user's texts.
pub(crate) fn read(input: &Input) -> Reading {
    let (mut reading, mut log) = (Reading::default(), Log::default());
    let program = Document::of(input, &mut log).and_then(|document| match document.is_file() {
        true => entries::pick(&document, &mut reading, &mut log),
        false => bare::program(&document, &mut reading, &mut log),
    });
    if let Some((commands, span)) = program.as_ref().ok().and_then(|program| program.tree.conflict()) {
        let [first, second] = commands.map(Command::keyword);
        let error =
            Diagnostic::error(span, format!("`{second}` cannot stand in one program with `{first}`."));
        log.add(error.hint("Each extends Imp with rules of its own, and no rules cover both."));
    }
    reading.program = program.ok().filter(|_| log.is_clean().is_ok());
    reading.diagnostics = log.list;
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
