//! `imp ast` and `imp fmt`.

use super::{Body, Job};
use crate::syntax;

pub(super) fn ast(job: &mut Job) -> Option<Body> {
    job.refuse("This command is not built yet.")
}

pub(super) fn fmt(job: &mut Job) -> Option<Body> {
    let input = &job.request.input;
    // Only the source is printed, so which entry can run does not matter.
    match syntax::reformat(input, input.show) {
        Ok(text) => {
            job.diagnostics.retain(|found| found.severity != crate::Severity::Error);
            let mut body = Body::default();
            body.set("text", text.as_str());
            Some(Body { text, ..body })
        }
        Err(errors) => {
            job.diagnostics = errors;
            None
        }
    }
}
