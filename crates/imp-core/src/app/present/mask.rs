//! Hides what has not been written yet in a finished layout, so that nothing moves when it appears.

use std::collections::HashSet;

use super::board_step::BoardStep;
use crate::app::protocol::derivation::{Above, Judgment, Part, Row, Sheet};
use crate::engine::goal::Goal;
use crate::lang::Term;
use crate::syntax::print::{Piece, Printer, Role};

pub(super) struct Mask<'a> {
    pub step: BoardStep,
    /// Nothing more will be written, so remarks on why can be made.
    pub is_last: bool,
    /// The root, if it is an expression.
    pub expression: Option<&'a Goal>,
    pub printer: Printer<'a>,
}

impl Mask<'_> {
    pub fn apply(&self, sheet: &mut Sheet) {
        let mut is_first = true;
        sheet.rows.retain_mut(|row| {
            let (first, title) = match row {
                Row::Part(part) => {
                    (part.figure.judgments.first().map_or(0, |it| it.node.index), &mut part.title)
                }
                Row::Gap(gap) => (gap.first.index, &mut gap.title),
            };
            *title = if self.is_applied(first) { without_total(title) } else { "the goal".into() };
            std::mem::take(&mut is_first) || self.is_applied(first)
        });
        let mut named = HashSet::new();
        for row in &mut sheet.rows {
            match row {
                Row::Gap(gap) => gap.iterations = None,
                Row::Part(part) => {
                    self.part(part);
                    let pieces = part.figure.judgments.iter().flat_map(|judgment| &judgment.line.pieces);
                    named.extend(
                        pieces.filter_map(|it| if let Role::State(k) = it.role { Some(k) } else { None }),
                    );
                }
            }
        }
        sheet.states.retain(|(k, _)| named.contains(k));
    }

    fn is_applied(&self, index: u64) -> bool {
        index < self.step.applied()
    }

    fn part(&self, part: &mut Part) {
        // For each depth on the way here: whether the premise before, if any, has its result.
        let mut is_reached = vec![true];
        let mut hidden_above = u32::MAX;
        part.figure.judgments.retain_mut(|judgment| {
            if judgment.depth > hidden_above {
                return false;
            }
            let (index, depth) = (judgment.node.index, judgment.depth as usize);
            hidden_above = u32::MAX;
            is_reached.resize(depth + 1, true);
            let has_no_end = judgment.line.pieces.iter().any(|piece| piece.role == Role::Unknown);
            let is_unreached = judgment.size == 0 && has_no_end;
            if is_unreached && self.expression.is_none() && !self.is_last {
                self.hide_states(judgment, is_reached[depth], false);
                (judgment.above, judgment.remark) = (Above::Nothing, None);
            }
            if judgment.size == 0 || judgment.node.inner > 0 {
                // A guard that is tested after a body waits for the body's result.
                if self.expression.is_none() && !is_unreached && !is_reached[depth] && !self.is_last {
                    hidden_above = judgment.depth;
                    return false;
                }
                // A side condition on the operands' values waits for its rule's result.
                return self.expression.is_none_or(|root| {
                    let size = root.descend_to(judgment.node).size;
                    size == 1 || self.is_last || self.step.has_result(index, size)
                });
            }
            let has_result = self.step.has_result(index, judgment.size);
            let has_start = std::mem::replace(&mut is_reached[depth], has_result);
            match self.expression {
                Some(root) if !has_result => self.hide_value(judgment, root),
                Some(_) => {}
                None => self.hide_states(judgment, has_start, has_result),
            }
            if !has_result && !self.is_last {
                judgment.remark = None;
            }
            if !self.is_applied(index) {
                (judgment.above, hidden_above) = (Above::Nothing, judgment.depth);
            }
            true
        });
    }

    fn hide_value(&self, judgment: &mut Judgment, root: &Goal) {
        if let Term::App(head, arguments) = root.descend_to(judgment.node).conclusion {
            let open = Term::app(head, [arguments[0].clone(), arguments[1].clone(), Term::Unknown]);
            judgment.line = self.printer.line(&open);
        }
    }

    /// Every edition names the first state before the final one, and the signal after the command.
    fn hide_states(&self, judgment: &mut Judgment, has_start: bool, has_result: bool) {
        let pieces = &mut judgment.line.pieces;
        let mut states = pieces.iter_mut().filter(|piece| matches!(piece.role, Role::State(_)));
        let (start, end) = (states.next(), states.next());
        start.filter(|_| !has_start).into_iter().for_each(blank);
        if has_result {
            let is_new = matches!(self.step, BoardStep::Result { node, .. } if node == judgment.node.index);
            end.into_iter().for_each(|end| end.marked = is_new);
        } else {
            end.into_iter().for_each(blank);
            let is_signal = |piece: &&mut Piece| piece.role == Role::Signal;
            pieces.iter_mut().rfind(is_signal).into_iter().for_each(blank);
        }
    }
}

/// Puts `?` in a piece's place, at the same width.
fn blank(piece: &mut Piece) {
    let spaces = " ".repeat(piece.text.len().saturating_sub(1));
    piece.text = if piece.sub.is_empty() { format!("?{spaces}") } else { format!("{spaces}?") };
    (piece.sub, piece.role) = (" ".repeat(piece.sub.len()), Role::Unknown);
}

/// "iteration 2 of 5" would tell when the loop ends.
fn without_total(title: &str) -> String {
    let Some((before, after)) = title.split_once(" of ").filter(|_| title.starts_with("iteration")) else {
        return title.into();
    };
    before.to_owned()
        + after.trim_start_matches(|character: char| character.is_ascii_digit() || character == ',')
}
