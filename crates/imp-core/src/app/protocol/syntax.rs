//! The editor's questions about the text.

use serde::{Deserialize, Serialize};

use super::Wait;
use crate::app::session::Session;
use crate::lang::Subject;
use crate::lang::limits::TEXT_BYTES;
use crate::{Diagnostic, Field, Notation, Span, syntax};

super::questions! {
    Format => Result<Formatted, Vec<Diagnostic>>,
    NodeAt => Option<Span>,
    EntryAlone => Option<crate::Input>,
}

/// The texts laid out afresh, or converted `to` another notation.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Format {
    pub to: Option<Notation>,
}

/// After a conversion, a notation that the user had named for reading no longer fits.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Formatted {
    pub source: String,
    pub state: String,
}

impl Format {
    fn answer(&self, session: &Session) -> Result<Result<Formatted, Vec<Diagnostic>>, Wait> {
        let input = session.input();
        Ok(syntax::reformat(input, self.to).and_then(|source| {
            if source.len() > TEXT_BYTES {
                let message =
                    format!("The new text would be longer than the limit of {} MB.", TEXT_BYTES >> 20);
                return Err(vec![Diagnostic::error(Span::default(), message).within(Field::Whole)]);
            }
            let state = self.to.map_or_else(|| input.state.clone(), |to| syntax::convert_state(input, to));
            Ok(Formatted { source, state })
        }))
    }
}

/// The span of the smallest node or instruction at a byte of the source.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct NodeAt {
    pub offset: u32,
}

impl NodeAt {
    fn answer(&self, session: &Session) -> Result<Option<Span>, Wait> {
        let program = session.program()?;
        let code = if let Subject::Code(code) = &program.subject { &code[..] } else { &[] };
        let spans =
            program.tree.ids().map(|id| program.tree.span(id)).chain(code.iter().map(|(_, span)| *span));
        Ok(spans
            .filter(|span| (span.start..span.end).contains(&self.offset))
            .min_by_key(|span| span.end - span.start))
    }
}

/// The input with only the chosen entry of its Coq file, and what that needs.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct EntryAlone;
