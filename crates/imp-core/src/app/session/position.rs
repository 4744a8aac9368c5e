//! One position for all views: the place where the same assignment has just happened.

use super::Session;
use crate::Span;
use crate::app::derivation;
use crate::app::protocol::summary::{Locate, Placed, Value};
use crate::app::protocol::{Position, View, Wait};
use crate::lang::{State, Var};
use crate::syntax::print::Printer;

/// Variables whose values go with a position.
const VALUES: usize = 40;

/// A place in one view's run.
pub(crate) struct Located {
    /// The place asked for, or the last if that was past the end.
    pub at: u64,
    /// How many places there are.
    pub length: u64,
    /// "rule 5 of 23".
    pub label: String,
    pub span: Option<Span>,
    /// Assignments made, with one that is made at this very place, and the state after them.
    pub assignments: u64,
    pub state: State,
    /// The variable that is assigned at this very place.
    pub changed: Option<Var>,
}

impl Session {
    pub(crate) fn locate(&self, view: View, at: u64) -> Result<Located, Wait> {
        match view {
            View::Steps => crate::app::steps::locate(self, at),

            View::Stack => crate::app::stack::locate(self, at),

            _ => derivation::locate(self, at),
        }
    }

    /// The place in a view where this many assignments have just been made.
    pub(crate) fn find(&self, view: View, assignments: u64) -> Result<u64, Wait> {
        match view {
            View::Steps => crate::app::steps::find(self, assignments),

            View::Stack => crate::app::stack::find(self, assignments),

            _ => derivation::find(self, assignments),
        }
    }

    /// A position in a view's own units. It may lie past the end.
    pub(crate) fn index_in(&self, view: View, position: Position) -> Result<u64, Wait> {
        let units = |view| if matches!(view, View::Steps | View::Stack) { view } else { View::Derivation };
        if units(view) == units(position.view) || position.at == 0 {
            return Ok(position.at);
        }
        match self.locate(position.view, position.at) {
            Ok(located) => self.find(view, located.assignments),
            // That view has no run of this program, so the position is left over from another.
            Err(Wait::Invalid) => Ok(0),
            Err(working) => Err(working),
        }
    }
}

impl Locate {
    pub(crate) fn answer(&self, session: &Session) -> Result<Placed, Wait> {
        let printer = Printer::for_view(&session.program()?.tree, session.notation());
        let located = session.index_in(self.view, self.position).and_then(|at| session.locate(self.view, at));
        let Located { at, length, label, span, assignments, state, changed } = match located {
            Err(Wait::Invalid) => return Ok(Placed::default()),
            located => located?,
        };
        let shown = printer
            .tree
            .variables()
            .into_iter()
            .enumerate()
            .filter(|&(n, x)| n < VALUES || Some(x) == changed);
        let value = |(_, x)| Value {
            name: printer.variable(x),
            number: printer.number(&state[x]),
            changed: Some(x) == changed,
        };
        Ok(Placed { at, length, label, span, assignments, values: shown.map(value).collect() })
    }
}
