//! The verdict in words, which claim no more than the evidence shows.

use super::{Comparison, Evidence};
use crate::app::protocol::compare::{Contrast, Counterexample, Judged, Verdict};
use crate::app::session::Session;
use crate::lang::{Sort, State, Var};
use crate::logic::Decision;
use crate::logic::search::{Findings, Witness};
use crate::logic::trial::End;
use crate::syntax::print::{Printer, counted, grouped};

const SHOWN_VARIABLES: usize = 12;

impl Comparison {
    pub fn judge(&self, session: &Session, evidence: &Evidence, most_rewrites: usize) -> Judged {
        let bare = |verdict, headline: &str, reasons| Judged {
            verdict,
            headline: headline.into(),
            reasons,
            rewrites: Default::default(),
            counterexample: None,
        };
        let mut judged = match evidence {
            Evidence::Proof(both) => {
                let reason = match both.iter().all(|side| side.rewrites.is_empty()) {
                    true => "They are the same tree.",
                    false => {
                        "Rewrites that keep behaviour bring both to one tree, so they agree from every start state."
                    }
                };
                let rewrites = both.each_ref().map(|side| side.listed(session.notation(), most_rewrites));
                Judged { rewrites, ..bare(Verdict::Equivalent, "Equivalent", vec![reason.into()]) }
            }
            Evidence::Decided(decision) => return self.decided(session, decision),
            Evidence::Search(Findings { witness: Some(witness), .. }) => {
                let printer = Printer::for_view(&self.programs[0].0.tree, session.notation());
                let counterexample = counterexample(printer, witness);
                let reason = self.difference(printer, witness, &counterexample.variables);
                Judged {
                    counterexample: Some(counterexample),
                    ..bare(Verdict::Different, "Different", vec![reason])
                }
            }
            Evidence::Search(Findings { tried, undecided, .. }) => {
                let mut reasons =
                    vec!["That is no proof: they may differ from a state that was not tried.".to_owned()];
                reasons.extend((*undecided > 0).then(|| {
                    format!(
                        "{} of those tried told nothing, since a run was cut off or a number grew too large.",
                        grouped(*undecided)
                    )
                }));
                let headline = format!("No difference found in {}", counted(*tried, "state"));
                bare(Verdict::NoDifferenceFound, &headline, reasons)
            }
        };
        if self.programs.iter().any(|(program, _)| program.tree.ids().any(|id| program.tree[id].chooses())) {
            judged.headline.push_str(", with these choices");
            judged.reasons.push(match judged.verdict {
                Verdict::Equivalent => {
                    "The rewrites keep each `ANY` that is evaluated, so other choices agree too.".into()
                }
                _ => "Other choices for `ANY` may end differently.".into(),
            });
        }
        judged
    }

    fn decided(&self, session: &Session, decision: &Decision) -> Judged {
        let printer = Printer::for_view(&self.programs[0].0.tree, session.notation());
        let start = decision.example.iter().flat_map(|example| &example.start).filter(|(_, n)| !n.is_zero());
        let witness = Witness { start: start.cloned().collect(), ends: [End::Unknown, End::Unknown] };
        let (verdict, headline, reason) = match decision.verdict.holds() {
            Some(true) => (
                Verdict::Equivalent,
                "Equivalent",
                "They are proved to end alike from every start state.".into(),
            ),
            Some(false) => {
                let reason = format!(
                    "From {}, one can end in a way that the other cannot.",
                    origin(printer, &witness)
                );
                (Verdict::Different, "Different", reason)
            }
            None => (
                Verdict::NoDifferenceFound,
                "No difference found",
                format!("That is no proof. {}", decision.reason),
            ),
        };
        let counterexample = (verdict == Verdict::Different)
            .then(|| Counterexample { variables: Vec::new(), ..counterexample(printer, &witness) });
        Judged {
            verdict,
            headline: headline.into(),
            reasons: vec![reason],
            rewrites: Default::default(),
            counterexample,
        }
    }

    fn difference(&self, printer: Printer, witness: &Witness, variables: &[Contrast]) -> String {
        let from = origin(printer, witness);
        let is_condition = printer.tree[self.programs[0].1].sort() == Sort::Bexp;
        let differing = variables.iter().find(|variable| variable.differs);
        let has_state = |end: &End| matches!(end, End::State { .. });
        let how = |side: usize| match (&witness.ends[side], differing) {
            (End::State { .. }, Some(Contrast { name, ends, .. })) => {
                format!("ends with `{name} = {}`", ends[side].as_deref().unwrap_or_default())
            }
            (End::State { breaks, .. }, None) if witness.ends.iter().all(has_state) => {
                format!("signals `{}`", if *breaks { "SBreak" } else { "SContinue" })
            }
            (End::State { .. }, None) => "ends".into(),
            (End::Value(n), _) if is_condition => format!("is `{}`", !n.is_zero()),
            (End::Value(n), _) => format!("is {}", printer.number(n)),
            (End::Error, _) => "ends in `RError`".into(),
            (End::Stuck, _) => "is stuck".into(),
            (End::Diverges | End::Unknown, _) => "never ends".into(),
        };
        format!("From {from}, the first {} and the second {}.", how(0), how(1))
    }
}

fn origin(printer: Printer, witness: &Witness) -> String {
    if witness.start.is_empty() {
        "the empty state".into()
    } else {
        format!("`{}`", start_text(printer, witness))
    }
}

/// The witness's variables that are not 0, in the order of their names.
fn start_text(printer: Printer, witness: &Witness) -> String {
    let start = State::from_updates(printer.tree.variable_count(), &witness.start);
    let mut variables = printer.tree.variables();
    variables.retain(|&x| !start[x].is_zero());
    printer.state_of(&variables, &start)
}

fn counterexample(printer: Printer, witness: &Witness) -> Counterexample {
    let tree = printer.tree;
    let start = State::from_updates(tree.variable_count(), &witness.start);
    let ends = |x: Var| {
        witness
            .ends
            .each_ref()
            .map(|end| if let End::State { state, .. } = end { Some(&state[x]) } else { None })
    };
    let differs = |x: Var| matches!(ends(x), [Some(first), Some(second)] if first != second);
    let mut variables = tree.variables();
    variables.sort_by_key(|&x| (!differs(x), start[x].is_zero()));
    let contrast = |x| Contrast {
        name: printer.variable(x),
        start: printer.number(&start[x]),
        ends: ends(x).map(|end| end.map(|n| printer.number(n))),
        differs: differs(x),
    };
    Counterexample {
        state: start_text(Printer::for_source(tree, printer.notation), witness),
        variables: variables.into_iter().take(SHOWN_VARIABLES).map(contrast).collect(),
    }
}
