//! What the page is telling a newcomer.

use imp_core::protocol::View;

use super::{drafts, update};

/// Set once the welcome or the tour has been closed.
const WELCOMED: &str = "imp-playground.welcomed";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Guide {
    #[default]
    None,
    Welcome,
    /// A stop of the tour, from 0.
    Tour(usize),
    /// What to look for in the open example, and in which view.
    Example {
        look: &'static str,
        view: View,
    },
}

impl Guide {
    pub(super) fn at_start() -> Self {
        if drafts::stored(WELCOMED).is_some() { Self::None } else { Self::Welcome }
    }

    pub fn show(self) {
        update(|page| page.guide = self);
    }

    pub fn close() {
        drafts::store(WELCOMED, "true");
        Self::None.show();
    }
}
