//! Configurations and their rules as lines of text.

use crate::engine::Machine;
use crate::engine::small_steps::Stepper;
use crate::lang::{Head, Term, Var};
use crate::syntax::print::{Line, Printer, Role, grouped};

/// The most frames that a line shows around its redex.
const FRAMES: usize = 32;

/// The command with its redex marked, or with `whole` the command at work. Outer context gives way to
/// `…` as far as it must for the mark to start within `sight` columns.
pub(super) fn line(at: &Stepper, printer: Printer, sight: usize, whole: bool) -> Line {
    let mark = |term| Term::app(Head::Marked, [term]);
    let mut frames = at.frames().peekable();
    let mut inner = at.redex();
    while let Some(frame) = frames.next_if(|frame| whole && !frame.is_sequence()) {
        inner = frame.around(inner);
    }
    let marked = if !at.is_finished() { mark(inner) } else { inner };
    let frames: Vec<_> = frames.take(FRAMES + 1).collect();
    let mut kept = frames.len().min(FRAMES);
    loop {
        let term = frames[..kept].iter().fold(marked.clone(), |term, frame| frame.around(term));
        let mut line = printer.line(&term);
        let before = line.pieces.iter().take_while(|piece| !piece.marked).map(|piece| piece.width(1.0));
        if kept > 0 && before.sum::<f32>() > sight as f32 {
            kept /= 2;
            continue;
        }
        if let Some(left_out) = frames.get(kept) {
            if !left_out.is_sequence() {
                line.pieces.splice(..0, Line::of("… ", "", Role::Unknown).pieces);
            }
            if line.pieces.last().is_none_or(|piece| piece.text != "…") {
                line.push(" …", "", Role::Unknown, false);
            }
        }
        return line;
    }
}

/// The command at work alone, with its redex marked.
pub(super) fn command(at: &Stepper, printer: Printer) -> Line {
    let marked = Term::app(Head::Marked, [at.redex()]);
    printer.line(&at.command_frames().take(FRAMES).fold(marked, |inner, frame| frame.around(inner)))
}

/// The next step's rules from the root up, without the last `skipped`: `CS_SeqStep ×3, CS_Asgn`.
pub(super) fn rule_list(at: &Stepper, mut skipped: u32) -> String {
    const MOST_RUNS: usize = 12;
    let mut names = Vec::new();
    for (rule, times) in at.rule_runs().into_iter().rev() {
        let left = times.saturating_sub(skipped);
        skipped -= times - left;
        names.extend(match (left, rule.label()) {
            (0, _) => None,
            (1, name) => Some(name),
            (_, name) => Some(format!("{name} ×{}", grouped(left.into()))),
        });
    }
    if names.len() > MOST_RUNS {
        names.splice(MOST_RUNS / 2..names.len() - MOST_RUNS / 2, ["…".to_owned()]);
    }
    names.reverse();
    names.join(", ")
}

/// The variables whose values in `shown` fit `columns`, by name, and how many are left out. Those that are
/// assigned there get room first, and then those that are read.
pub(super) fn variables<'a>(
    printer: Printer,
    shown: impl Iterator<Item = &'a Stepper> + Clone,
    columns: usize,
) -> (Vec<Var>, usize) {
    let all = printer.tree.variables();
    let read = |at: &Stepper| at.tree()[at.source()].variable().filter(|_| at.is_in_expression());
    let wanted = shown.clone().filter_map(|at| at.just_assigned).chain(shown.clone().filter_map(read));
    let (mut chosen, mut used) = (Vec::new(), 0);
    for x in wanted.chain(all.iter().copied().take(columns)) {
        if chosen.contains(&x) {
            continue;
        }
        let longest = shown.clone().map(|at| &at.state[x]).max_by_key(|n| n.bits());
        let digits = longest.map_or(0, |n| printer.number(n).chars().count());
        let width = 2 + digits.max(printer.variable(x).chars().count());
        // A long number must not take the command's room, nor keep a short one out.
        if used + width <= columns {
            used += width;
            chosen.push(x);
        }
    }
    let omitted = all.len() - chosen.len();
    (all.into_iter().filter(|x| chosen.contains(x)).collect(), omitted)
}
