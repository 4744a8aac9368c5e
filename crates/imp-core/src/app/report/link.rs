//! `imp link`.

use super::job::{Body, Job};
use crate::app::link;
use crate::app::link::Document;

/// A text with an error gets no link: a script that makes handouts should hear of the error.
pub(super) fn link(job: &mut Job, base: &str) -> Option<Body> {
    job.session.program().ok()?;
    let document = Document { input: job.request.input.clone(), ..Document::default() };
    let base = base.split_once('#').map_or(base, |(page, _)| page);
    let mut body = Body { text: format!("{base}#{}", link::pack(&document)), ..Body::default() };
    body.set("link", body.text.clone());
    Some(body)
}

pub(super) fn open(job: &mut Job, address: &str) -> Option<Body> {
    // They are about the empty input that this command is given.
    job.diagnostics.clear();
    let input = match link::open(address) {
        Ok(Some(document)) => document.input,
        Ok(None) => return job.refuse("This link holds no program: it has neither `v1=` nor `src=`."),
        Err(error) => return job.refuse(error.to_string()),
    };
    let mut body = Body { text: input.source.clone(), ..Body::default() };
    body.set("source", input.source);
    body.set("start_state", input.state);
    Some(body)
}
