//! `imp run`.

use super::{Body, Job};

pub(super) fn run(job: &mut Job) -> Option<Body> {
    job.refuse("This command is not built yet.")
}

pub(super) fn run_no_while(job: &mut Job) -> Option<Body> {
    job.refuse("This command is not built yet.")
}
