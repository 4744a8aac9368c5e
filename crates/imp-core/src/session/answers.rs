//! Answers to the questions of the page around the views.

use super::Session;
use crate::protocol::summary::*;
use crate::protocol::{Position, Wait};

impl Check {
    pub(crate) fn answer(&self, session: &Session) -> Result<Checked, Wait> {
        let reading = session.reading();
        Ok(Checked {
            diagnostics: reading.diagnostics.clone(),
            entries: reading.entries.clone(),
            chosen: reading.chosen,
            program: None,
        })
    }
}

impl Summary {
    pub(crate) fn answer(&self, _: &Session) -> Result<Summarized, Wait> {
        Err(Wait::Invalid)
    }
}

impl WholeText {
    pub(crate) fn answer(&self, _: &Session) -> Result<String, Wait> {
        Err(Wait::Invalid)
    }
}

impl Place {
    pub(crate) fn answer(&self, _: &Session) -> Result<Placed, Wait> {
        Err(Wait::Invalid)
    }
}

impl Plot {
    pub(crate) fn answer(&self, _: &Session) -> Result<Plotted, Wait> {
        Err(Wait::Invalid)
    }
}

impl PlotPosition {
    pub(crate) fn answer(&self, _: &Session) -> Result<Position, Wait> {
        Err(Wait::Invalid)
    }
}
