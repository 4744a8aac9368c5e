//! One position for all views: after the same assignment, and at work on the same part of the program.

use super::Session;
use crate::Span;
use crate::app::derivation;
use crate::app::protocol::summary::{Locate, Placed, Value};
use crate::app::protocol::{Position, View, Wait};
use crate::engine::{Machine, Timeline};
use crate::lang::{NodeId, State, Var};
use crate::syntax::print::Printer;

/// Variables whose values go with a position.
const VALUES: usize = 40;

/// How much work the search for a place between two assignments may take.
const SEARCH_WORK: u64 = 20_000;

/// Places of one view in order, each with the part of the program that is at work there.
pub(crate) type Visits = Vec<(u64, NodeId)>;

/// The places from where this many assignments have been made up to the next. `visit` describes one.
pub(crate) fn visits<M: Machine>(
    timeline: &Timeline<M>,
    assignments: u64,
    visit: impl Fn(&M) -> Option<(u64, NodeId)>,
) -> Visits {
    let (mut machine, mut visits, mut work) = (timeline.after_assignments(assignments), Vec::new(), 0);
    while machine.assignments() == assignments && work < SEARCH_WORK {
        visits.extend(visit(&machine));
        let Some(Ok(spent)) = (machine.clock() < timeline.end().clock()).then(|| machine.advance()) else {
            break;
        };
        work += 1 + spent;
    }
    visits
}

/// A place in one view's run.
pub(crate) struct Located {
    /// The place asked for, or the last if that was past the end.
    pub at: u64,
    /// How many places there are.
    pub length: u64,
    /// "rule 5 of 23".
    pub label: String,
    pub span: Option<Span>,
    /// The part of the program that is at work.
    pub node: Option<NodeId>,
    /// The run has terminated here.
    pub is_final: bool,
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
            View::Derivation | View::Ast | View::Compare | View::Practice | View::Proof => {
                derivation::locate(self, at)
            }
        }
    }

    /// The place in a view where this many assignments have just been made.
    pub(crate) fn find(&self, view: View, assignments: u64) -> Result<u64, Wait> {
        match view {
            View::Steps => crate::app::steps::find(self, assignments),
            View::Stack => crate::app::stack::find(self, assignments),
            View::Derivation | View::Ast | View::Compare | View::Practice | View::Proof => {
                derivation::find(self, assignments)
            }
        }
    }

    /// The place in a view that is most like one in another.
    fn find_same(&self, view: View, other: &Located) -> Result<u64, Wait> {
        if other.is_final {
            return Ok(self.locate(view, u64::MAX)?.at);
        }
        let Some(wanted) = other.node.filter(|_| other.changed.is_none()) else {
            return self.find(view, other.assignments);
        };
        let visits = match view {
            View::Steps => crate::app::steps::visits(self, other.assignments),
            View::Stack => crate::app::stack::visits(self, other.assignments),
            View::Derivation | View::Ast | View::Compare | View::Practice | View::Proof => {
                derivation::visits(self, other.assignments)
            }
        }?;
        let (tree, flow) = (&self.program()?.tree, self.flow()?);
        let command = |id: NodeId| flow.outwards(id).find(|&id| tree.com(id).is_some());
        let own = command(wanted);
        let in_command: Visits = visits.iter().copied().filter(|&(_, id)| command(id) == own).collect();
        // Failing the part itself: the first around it, the last of its operands, or the first of its commands.
        let found = (visits.iter().find(|&&(_, id)| id == wanted))
            .or_else(|| in_command.iter().find(|&&(_, id)| flow.contains(id, wanted)))
            .or(in_command.last())
            .or_else(|| visits.iter().find(|&&(_, id)| flow.contains(wanted, id)));
        found.map_or_else(|| self.find(view, other.assignments), |&(at, _)| Ok(at))
    }

    /// A position in a view's own units. It may lie past the end.
    pub(crate) fn index_in(&self, view: View, position: Position) -> Result<u64, Wait> {
        let units = |view| if matches!(view, View::Steps | View::Stack) { view } else { View::Derivation };
        if units(view) == units(position.view) || position.at == 0 {
            return Ok(position.at);
        }
        match self.locate(position.view, position.at) {
            Ok(located) => self.find_same(view, &located),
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
        let Located { at, length, label, span, assignments, state, changed, .. } = match located {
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
