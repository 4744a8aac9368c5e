mod claims;
mod files;
mod limits;
mod names;
mod printing;
mod reading;
mod slips;

use super::{format, read, reformat, testing};
use crate::lang::claim::Claim;
use crate::lang::{Notation, Program};
use crate::{Diagnostic, Input};

fn input(source: &str) -> Input {
    Input { source: source.into(), ..Input::default() }
}

/// The constructor term, on one line.
fn term_of(program: &Program) -> String {
    let term = format(&program.tree, program.root().unwrap(), Notation::Constructors);
    term.lines().map(str::trim_start).collect::<Vec<_>>().join(" ")
}

fn term(source: &str) -> String {
    term_of(&testing::program(source))
}

fn convert(source: &str, to: Option<Notation>) -> String {
    reformat(&input(source), to).unwrap_or_else(|errors| panic!("{source:.300}\n{errors:#?}"))
}

/// Each claim with its binders, as it is printed; or why it is unread.
fn claims(source: &str) -> Vec<String> {
    let told = |claim: &Claim| match &claim.statement {
        Ok(statement) => statement.text(&statement.formula),
        Err(reason) => format!("unread: {reason}"),
    };
    read(&input(source)).claims.iter().map(told).collect()
}

/// The text after a click on the diagnostic's fix.
fn fixed(text: &str, diagnostic: &Diagnostic) -> Option<String> {
    let mut text = text.to_owned();
    for (span, new) in diagnostic.fix.as_ref()?.edits.iter().rev() {
        text.replace_range(span.range(), new);
    }
    Some(text)
}

/// The message of the first diagnostic of a text that does not read.
fn refusal(source: &str) -> String {
    let reading = read(&input(source));
    assert!(reading.program.is_none(), "{source:.300}");
    reading.diagnostics[0].message.clone()
}
