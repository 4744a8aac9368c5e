//! The tree as far as the student has built it, and their states.

use std::rc::Rc;

use super::Building;
use super::marking::replace;
use super::plan::{Ask, RESULT, START};
use crate::app::practice::Exercise;
use crate::app::protocol::derivation::{Row, StateRow, StateTable};
use crate::app::protocol::practice::Shown;
use crate::app::protocol::{Position, Wait};
use crate::engine::goal::Goal;
use crate::lang::{Head, Range, State, Term};
use crate::layout::derivation::Typesetter;
use crate::semantics::{Derivation, Support};
use crate::syntax::print::{Printer, Role};

/// The blank that is asked for. It is the tree's only metavariable, which is how it is found and marked.
const BLANK: Term = Term::meta("?", Range::Anything);
const SIGNAL: usize = 3;
const VARIABLES: usize = 12;

impl Building<'_> {
    pub(super) fn drawn(&self, columns: f32) -> Result<Shown, Wait> {
        let names = self.session.names(columns)?;
        let printer =
            Printer { names: Some(&names), ..Printer::for_view(self.printer.tree, self.printer.notation) };
        let root = Goal::finite(Rc::new(self.built(0, None, &Term::Unknown)));
        let mut sheet =
            Typesetter::whole(columns).lay_out(root, self.session.root_title(), printer).into_sheet(&printer);
        for row in &mut sheet.rows {
            let Row::Part(part) = row else { continue };
            for piece in part.figure.judgments.iter_mut().flat_map(|judgment| &mut judgment.line.pieces) {
                piece.marked |= piece.role == Role::Meta;
            }
        }
        Ok(Shown::Derivation { sheet, states: self.table() })
    }

    /// A node as the student knows it. `start` hides the state that it starts in, and `pattern` is what
    /// the rule below asks of it.
    fn built(&self, id: usize, start: Option<Term>, pattern: &Term) -> Derivation {
        let (node, known) = (&self.plan.nodes[id], self.known[id]);
        let is_open = |ask| self.plan.asks.get(self.at) == Some(&(id, ask));
        let unknown = |ask| if is_open(ask) { BLANK } else { Term::Unknown };

        let mut conclusion = self.renamed(&node.truth.conclusion);
        if let Some(start) = start {
            replace(&mut conclusion, START, &start);
        }
        if !self.knows_result(id) {
            let is_middle = id > 0 && self.plan.asks.get(self.at) == Some(&(id - 1, Ask::Middle));
            replace(&mut conclusion, RESULT, &if is_middle { BLANK } else { unknown(Ask::Result) });
        }
        let is_derived = self.at >= node.asked_until;
        if !is_derived && !matches!(pattern.arguments().get(SIGNAL), Some(Term::Signal(_))) {
            replace(&mut conclusion, SIGNAL, &Term::Unknown);
        }
        if is_open(Ask::Rule) {
            conclusion = Term::app(Head::Marked, [conclusion]);
        }
        if !known.rule {
            return Derivation { source: node.truth.source, ..Derivation::new(conclusion, Support::Open) };
        }

        let premises = node.truth.premises.iter().enumerate().map(|(place, premise)| {
            let pattern = &node.rule.premises[place];
            if let Some(number) = node.goals.iter().position(|goal| goal.0 == place) {
                let is_hidden = node.is_command() && number == 1 && !known.middle;
                let start =
                    is_hidden.then(|| if is_open(Ask::Middle) { BLANK } else { unknown(Ask::Resume) });
                return self.built(node.goals[number].1, start, pattern);
            }
            let mut shown =
                Derivation { conclusion: self.renamed(&premise.conclusion), ..(**premise).clone() };
            let is_due = if node.is_command() { known.number } else { is_derived };
            match &shown.conclusion {
                _ if is_due => return shown,
                Term::App(Head::Aeval(_), _) => replace(&mut shown.conclusion, RESULT, &unknown(Ask::Number)),
                Term::App(Head::Holds(_), _) if node.goals.is_empty() && !node.is_command() => {
                    replace(&mut shown.conclusion, 1, &Term::Unknown);
                }
                Term::App(Head::Holds(_), _) => shown.conclusion = pattern.instance(&|_| Term::Unknown),
                _ => {}
            }
            Derivation { remark: None, ..shown }
        });
        let remark = node.truth.remark.clone().filter(|_| is_derived);
        Derivation {
            source: node.truth.source,
            remark,
            ..Derivation::by(Rc::clone(&node.rule), premises, conclusion)
        }
    }

    fn table(&self) -> StateTable {
        let mut variables = self.program.tree.variables();
        let first = &self.states[0].1;
        if variables.len() > VARIABLES {
            variables.sort_by_key(|&x| self.states.iter().all(|(_, state)| state[x] == first[x]));
        }
        let omitted = variables.len().saturating_sub(VARIABLES) as u32;
        variables.truncate(VARIABLES);
        let start = (!self.is_finished()).then(|| self.start());
        let row = |(k, state): &(u64, State)| StateRow {
            name: self.printer.line(&self.renamed(&Term::State(*k, state.clone()))),
            values: variables.iter().map(|&x| self.printer.number(&state[x])).collect(),
            assigned: None,
            selected: matches!(start, Some(Term::State(start, _)) if start == k),
            position: Position::default(),
        };
        StateTable {
            rows: self.states.iter().map(row).collect(),
            variables: variables.iter().map(|&x| self.printer.variable(x)).collect(),
            omitted,
        }
    }
}
