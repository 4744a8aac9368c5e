//! `imp optimize` and `imp equiv`.

use super::{Body, Job};

pub(super) fn optimize(job: &mut Job, _pass: super::Pass) -> Option<Body> {
    job.refuse("This command is not built yet.")
}

pub(super) fn equiv(job: &mut Job, _other: &str) -> Option<Body> {
    job.refuse("This command is not built yet.")
}
