//! `--format`.

use std::ops::Range;

use super::job::{Body, DEFAULT_COUNT, Job, PAGE_ROWS};
use super::{Command, Format};
use crate::app::protocol::derivation::{Folding, NodeRef};
use crate::app::protocol::export::{Content, Export};
use crate::app::protocol::{Position, View};
use crate::layout::export::OVER_LIMIT;
use crate::syntax::print::grouped;

pub(super) fn export(job: &mut Job, format: Format) -> Option<String> {
    let request = job.request;
    let total = job.wait(|session| session.goal(NodeRef::default(), false))?.size;
    let content = match request.subtree {
        Some(index) if index >= total => {
            return job.refuse(format!("There is no node {index}: this derivation has {}.", grouped(total)));
        }
        Some(_) => Content::Subtree,
        None if request.folded => Content::Folded,
        None if format == Format::Text || request.from > 0 || request.count.is_some() => {
            let window = job.window(total, "nodes");
            if format == Format::Text && !request.json && window.end - window.start > PAGE_ROWS {
                let page = |job: &mut Job, page: Range<u64>| {
                    write(job, Content::Window(page.start, page.end), format, Position::default())
                };
                return job.write_pages(window, page).map(|()| String::new());
            }
            if window == (0..total) { Content::Derivation } else { Content::Window(window.start, window.end) }
        }
        None => Content::Derivation,
    };
    write(job, content, format, Position { at: request.subtree.unwrap_or(0), ..Position::default() })
}

/// Puts the request's format, if it has one, in the place of a tree's, a trace's or a verdict's plain text.
pub(super) fn reformat(job: &mut Job, mut body: Body) -> Option<Body> {
    let (content, view, format) = match (&job.request.command, job.request.format) {
        (Command::Ast, Some(format)) => (Content::Ast, View::Ast, format),
        (Command::Step, Some(format)) => (Content::Steps, View::Steps, format),
        (Command::Stack, Some(format)) => (Content::Stack, View::Stack, format),
        // Without a proof, the verdict says why.
        (Command::Check, Some(format)) if !body.negative && !body.undecided => {
            (Content::Proof, View::Proof, format)
        }
        _ => return Some(body),
    };
    body.text = write(job, content, format, Position { view, at: job.request.from })?;
    body.set("text", body.text.clone());
    Some(body)
}

fn write(job: &mut Job, content: Content, format: Format, position: Position) -> Option<String> {
    let request = job.request;
    let export = Export {
        content,
        format,
        standalone: request.standalone,
        plf: request.plf,
        columns: request.width,
        position,
        count: Some(request.count.unwrap_or(DEFAULT_COUNT)),
        inner: 0,
        claim: request.input.entry.split(' ').next().unwrap_or_default().into(),
        folding: Folding { expressions: request.expressions, ..Folding::default() },
    };
    match job.wait(|session| export.write(session, u64::MAX))? {
        Ok(text) => Some(text),
        Err(why) => {
            let mut refusal = super::refusal(&why);
            if why.ends_with(OVER_LIMIT) {
                refusal = refusal.hint(match format {
                    Format::Coq => "`--subtree K` proves the judgment of node K.",
                    _ if request.format.is_some() => "Ask for fewer with `--count`.",
                    _ => "Use `--subtree K`, `--folded`, or a window such as `--from 0 --count 100`.",
                });
            }
            job.diagnostics.push(refusal);
            None
        }
    }
}
