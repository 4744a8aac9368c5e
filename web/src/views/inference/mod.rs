//! Drawing derivations. The core has placed every judgment; all lengths here are in ems, so a figure
//! takes the font size of the element around it.
//!
//! | part | what it draws |
//! | --- | --- |
//! | [`SheetView`] | a `Sheet`, with selection, folding and keys |
//! | [`use_sheet_columns`] | the width to lay one out for |
//! | [`figure`] | one `Figure` that is only to look at |
//! | [`rule`] | one inference, in a place of a given width |
//! | [`general_rule`] | a rule, and what its metavariables stand for |

mod camera;
mod figure;
mod navigation;
mod rows;
mod rule;
mod sheet;
mod uncut;

use yew::prelude::*;

pub use self::figure::figure;
pub use self::navigation::{definitions, find};
pub use self::rule::{general_rule, rule};
pub use self::sheet::SheetView;
use crate::widgets;

/// Columns that a card's border and padding take.
const CARD_COLUMNS: u32 = 4;

/// The columns for a sheet that is drawn inside `node`, which has the class `inference-page` or a font size of its own.
#[hook]
pub fn use_sheet_columns(node: &NodeRef) -> Option<u32> {
    widgets::use_columns(node).map(|columns| columns.saturating_sub(CARD_COLUMNS).max(24))
}
