//! Trees grow down, not sideways: a derivation as a list of named parts that each fit a width.
//!
//! The page and every export draw the same [`Sheet`]. Where a part is cut depends on the width alone,
//! so moving the selection only changes which parts are shown.

mod fit;
mod legend;
mod outline;
pub(crate) mod sheet;
#[cfg(test)]
mod tests;
mod tile;

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use fit::Fitter;
use legend::Legend;
pub use outline::INDENT;
use outline::Outliner;
pub use tile::NO_RULE;

use crate::engine::goal::Goal;
use crate::engine::goal::NodeRef;
use crate::lang::{Range as Ranges, State, Term};
use crate::layout::derivation::sheet::{Figure, Folding, GeneralRule, Row, Sheet};
use crate::semantics::check::Checker;
use crate::semantics::{Derivation, Rule, Support};
use crate::syntax::print::Printer;

/// Columns that a character takes where it is set smaller.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Metrics {
    pub subscript: f32,
    pub rule_name: f32,
}

impl Metrics {
    /// As the page's stylesheet sets them.
    pub const TYPESET: Self = Self { subscript: 0.75, rule_name: 0.8 };
    pub const PLAIN: Self = Self { subscript: 1.0, rule_name: 1.0 };
}

/// How a sheet is to be set: its width, its type, and how much of it is shown.
pub(crate) struct Typesetter<'a> {
    pub columns: f32,
    pub metrics: Metrics,
    pub extent: Extent<'a>,
}

/// Which parts are shown.
pub(crate) enum Extent<'a> {
    /// All that have a node in this window of indices.
    Window(Range<u64>),
    /// A bounded number: the first and last iteration of each loop, and those around the selection.
    Folded { selected: NodeRef, folding: &'a Folding },
}

/// The rows of a sheet, and the states that they name.
pub(crate) struct Laid {
    pub rows: Vec<Row>,
    pub states: BTreeMap<u64, State>,
}

impl Laid {
    pub fn into_sheet(self, printer: &Printer) -> Sheet {
        let variables = printer.tree.variables();
        let states = self.states.iter().map(|(k, state)| (*k, printer.state_of(&variables, state)));
        Sheet { states: states.collect(), rows: self.rows }
    }
}

impl<'a> Typesetter<'a> {
    /// For the page, with every part shown.
    pub fn whole(columns: f32) -> Self {
        Self { columns, metrics: Metrics::TYPESET, extent: Extent::Window(0..u64::MAX) }
    }

    /// Lays out the subtree at `root`, whose own part gets `title`.
    pub fn lay_out(&self, root: Goal, title: &str, printer: Printer) -> Laid {
        let mut outliner = self.outliner(printer);
        Laid { rows: outliner.rows(root, title), states: outliner.legend.states }
    }

    /// The first `rules` rule applications of the subtree as one tree, whatever the width.
    pub fn lay_out_uncut(&self, root: Goal, title: &str, printer: Printer, rules: u64) -> Laid {
        let mut outliner = self.outliner(printer);
        Laid { rows: vec![outliner.uncut(root, title, rules)], states: outliner.legend.states }
    }

    fn outliner<'b>(&'b self, printer: Printer<'b>) -> Outliner<'b> {
        let (folded, selected) = match &self.extent {
            Extent::Folded { selected, folding } => (&folding.folded[..], Some(*selected)),
            Extent::Window(_) => (&[][..], None),
        };
        Outliner {
            fitter: Fitter { printer, metrics: self.metrics, folded, selected },
            typesetter: self,
            legend: Legend::new(printer),
        }
    }
}

/// A derivation that is held whole, such as a small step's, for the page.
pub(crate) fn finite(
    derivation: Derivation,
    title: &str,
    printer: Printer,
    columns: f32,
    selected: NodeRef,
) -> Sheet {
    let typesetter = Typesetter {
        extent: Extent::Folded { selected, folding: &Folding::default() },
        ..Typesetter::whole(columns)
    };
    typesetter.lay_out(Goal::finite(Rc::new(derivation)), title, printer).into_sheet(&printer)
}

/// A rule as the book states it.
pub(crate) fn rule_figure(rule: &Rc<Rule>, printer: Printer, columns: f32) -> Figure {
    let premises = rule.premises.iter().map(|premise| Derivation::new(premise.clone(), Support::Computation));
    let stated = Derivation::by(Rc::clone(rule), premises, rule.conclusion.clone());
    let fitter = Fitter { printer, metrics: Metrics::TYPESET, folded: &[], selected: None };
    fitter.part(Goal::finite(Rc::new(stated)), columns, &|_| false).into_figure(printer.tree, fitter.metrics)
}

/// A node's rule, with what each metavariable stands for there.
pub(crate) fn general_rule(node: &Derivation, printer: Printer, columns: f32) -> Option<GeneralRule> {
    let rule = node.rule()?;
    let printer = Printer { columns: 60, ..printer };
    let bindings = Checker { tree: printer.tree, short_circuit: false, choices: &[] }.bindings(rule, node);
    let bindings = bindings.into_iter().filter(|(meta, ..)| Term::Meta(*meta) != Term::UNSHOWN).map(
        |(meta, term, _)| {
            (
                meta.name.to_owned(),
                if meta.ranges_over == Ranges::Anything { printer.line(&term) } else { printer.value(&term) },
            )
        },
    );
    let figure = rule_figure(rule, Printer { columns: usize::MAX, ..printer }, columns);
    Some(GeneralRule { figure, ours: rule.ours, why: rule.why.into(), bindings: bindings.collect() })
}
