//! `imp derive --format`.

use super::{Format, Job};

pub(super) fn export(job: &mut Job, _format: Format) -> Option<String> {
    job.refuse("This format is not built yet.")
}
