//! `imp ast` and `imp fmt`.

use super::{Body, Job};

pub(super) fn ast(job: &mut Job) -> Option<Body> {
    job.refuse("This command is not built yet.")
}

pub(super) fn fmt(job: &mut Job) -> Option<Body> {
    job.refuse("This command is not built yet.")
}
