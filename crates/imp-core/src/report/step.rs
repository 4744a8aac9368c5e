//! `imp step`.

use super::{Body, Job};

pub(super) fn step(job: &mut Job) -> Option<Body> {
    job.refuse("This command is not built yet.")
}
