//! The small steps, or the stack machine's instructions, as a table.

use std::collections::HashSet;

use crate::app::protocol::export::{Content, Export, Format};
use crate::app::protocol::{View, Wait};
use crate::app::session::Session;
use crate::app::steps::Trace;
use crate::app::{stack, steps as smallstep};
use crate::engine::Machine;
use crate::lang::limits::EXPORT_RULES;
use crate::layout::export::{OVER_LIMIT, Paper, names_in};
use crate::syntax::print::{Names, Printer, counted, grouped};

/// A longer part of the program gets a name.
const NAME_COLUMNS: usize = 36;

impl Export {
    pub(super) fn trace(&self, session: &Session) -> Result<Result<Paper, String>, Wait> {
        let is_stack = self.content == Content::Stack;
        let (view, noun, total, verdict, reason) = if is_stack {
            let (total, end) = (stack::run(session)?.timeline.end().clock(), stack::ending(session)?);
            (View::Stack, "instruction", total, end.verdict, end.reason)
        } else if let Some(refusal) = smallstep::refusal(session)? {
            return Ok(Err(refusal.reason));
        } else {
            let trace = Trace::of(session)?;
            let end = trace.end();
            (View::Steps, "step", trace.steps(), end.verdict, end.reason)
        };
        let at = session.index_in(view, self.position)?;
        let (from, count) = match self.count {
            Some(count) => (at.min(total), count.min(total.saturating_sub(at))),
            None => (at.min(total.saturating_sub(EXPORT_RULES)), total.min(EXPORT_RULES)),
        };
        if count > EXPORT_RULES {
            let (count, limit) = (counted(count, noun), grouped(EXPORT_RULES));
            return Ok(Err(format!("This has {count}, and an export holds at most {limit}. {OVER_LIMIT}")));
        }

        let (program, notation) = (session.program()?, session.notation());
        let names = program.root().map(|root| Names::new(&program.tree, root, notation, NAME_COLUMNS));
        let table = if is_stack {
            stack::table(session, from..from + count)?
        } else {
            smallstep::table(session, from..from + count, names.as_ref())?
        };
        let mut paper = Paper::new(self.columns());
        paper.add_caption(if is_stack { "Stack machine" } else { "Small steps" });
        if count < total {
            let [from, to, total] = [from, from + count, total].map(grouped);
            paper.add_prose(&format!("From {noun} {from} to {to}, of {total}."));
        }
        let printer = Printer { names: names.as_ref(), ..Printer::for_view(&program.tree, notation) };
        paper.add_definitions(
            table.rows.iter().flatten().flat_map(names_in).collect(),
            HashSet::new(),
            printer,
        );
        paper.add_trace(table, matches!(self.format, Format::Latex | Format::Typst));
        paper.add_prose(&format!("{verdict}. {reason}"));
        paper.add_dagger_note();
        Ok(Ok(paper))
    }
}
