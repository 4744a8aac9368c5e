//! `imp link`.

use super::{Body, Job};

pub(super) fn link(job: &mut Job, _base: &str) -> Option<Body> {
    job.refuse("This command is not built yet.")
}

pub(super) fn open(job: &mut Job, _link: &str) -> Option<Body> {
    job.refuse("This command is not built yet.")
}
