//! `imp derive`.

use super::{Body, Job};

pub(super) fn derive(job: &mut Job, _format: super::Format) -> Option<Body> {
    job.refuse("This command is not built yet.")
}
