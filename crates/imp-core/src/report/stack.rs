//! `imp stack`.

use super::{Body, Job};

pub(super) fn stack(job: &mut Job) -> Option<Body> {
    job.refuse("This command is not built yet.")
}
