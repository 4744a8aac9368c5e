//! The code as it is shown: each instruction with its source, and the jumps in lanes beside them.

use std::collections::{BTreeMap, HashSet};

use super::text::Speller;
use crate::app::protocol::Wait;
use crate::app::protocol::stack::{Jump, Listed, Listing, StackCodeText, StackListing, StackPlaces};
use crate::app::session::Session;
use crate::lang::{Expr, Instruction, Node, Tree};
use crate::semantics::s_compile::Code;
use crate::syntax::print::{Line, Role};

/// Jumps that fit in none of the others share the last lane.
const LANES: usize = 8;
const MOST_ROWS: u32 = 500;

/// What is found once about the whole code.
pub(crate) struct Lanes {
    jumps: Vec<Jump>,
    lanes: u32,
    has_additions: bool,
}

impl Lanes {
    fn new(code: &Code) -> Self {
        let mut jumps: Vec<Jump> = (0..)
            .zip(&code.instructions)
            .filter_map(|(from, instruction)| match *instruction {
                Instruction::Jump(to) => Some(Jump { from, to, lane: 0, is_conditional: false }),
                Instruction::JumpIfZero(to) => Some(Jump { from, to, lane: 0, is_conditional: true }),
                _ => None,
            })
            .collect();
        // Short jumps choose first, so that nested ones do not cross.
        jumps.sort_by_key(|jump| jump.from.abs_diff(jump.to));
        let mut taken = [const { BTreeMap::<u32, u32>::new() }; LANES - 1];
        for jump in &mut jumps {
            let (top, bottom) = ends(jump);
            let is_free =
                |lane: &BTreeMap<_, _>| lane.range(..=bottom).next_back().is_none_or(|(_, &end)| end < top);
            let lane = taken.iter().position(is_free).unwrap_or(LANES - 1);
            if let Some(lane) = taken.get_mut(lane) {
                lane.insert(top, bottom);
            }
            jump.lane = lane as u32;
        }
        let lanes = jumps.iter().map(|jump| jump.lane + 1).max().unwrap_or(0);
        Self { jumps, lanes, has_additions: !code.instructions.iter().all(Instruction::is_in_the_book) }
    }
}

fn ends(jump: &Jump) -> (u32, u32) {
    (jump.from.min(jump.to), jump.from.max(jump.to))
}

impl StackListing {
    pub(crate) fn answer(&self, session: &Session) -> Result<Listing, Wait> {
        let (code, speller) = (super::code(session)?, Speller::new(session)?);
        let layout = session.cache.lanes.get_or_init(|| Lanes::new(&code));
        let shown = self.from..self.from.saturating_add(self.count.min(MOST_ROWS));
        let row = |place: u32| Listed {
            place,
            text: speller.instruction(&code.instructions[place as usize]),
            is_addition: !code.instructions[place as usize].is_in_the_book(),
            span: code.spans[place as usize],
            source: source(&speller, &code, place),
        };
        // Jumps from out of sight that look alike here are drawn once.
        let seen_as = |place: u32| (place + 1).clamp(shown.start, shown.end.saturating_add(1));
        let mut drawn = HashSet::new();
        let jumps = layout.jumps.iter().copied().filter(|jump| {
            let (top, bottom) = ends(jump);
            top < shown.end
                && bottom >= shown.start
                && drawn.insert((seen_as(jump.from), seen_as(jump.to), jump.lane))
        });
        Ok(Listing {
            length: code.len(),
            rows: (shown.start..shown.end.min(code.len())).map(row).collect(),
            jumps: jumps.collect(),
            lanes: layout.lanes,
            has_additions: layout.has_additions,
        })
    }
}

fn source(speller: &Speller, code: &Code, place: u32) -> Line {
    let Some(&node) = code.nodes.get(place as usize) else { return Line::default() };
    let remark = |text| Line::of(text, "", Role::Frame);
    match (&code.instructions[place as usize], &speller.tree()[node]) {
        (Instruction::Jump(_), Node::Com(c)) if c.is_loop() => remark("back to the test"),
        (Instruction::Jump(_), Node::Com(c)) if c.commands().count() > 1 => remark("past the other branch"),
        (Instruction::Jump(_), Node::Expr(Expr::Binary(..))) => remark("the right side decided"),
        (Instruction::JumpIfZero(_), Node::Expr(Expr::Binary(..))) => remark("short circuit"),
        (Instruction::Push(_), Node::Expr(Expr::Binary(..))) => remark("the left side was false"),
        (_, Node::Expr(Expr::Num(_) | Expr::Id(_) | Expr::Any)) => Line::default(),
        _ => speller.header(node),
    }
}

impl StackPlaces {
    pub(crate) fn answer(&self, session: &Session) -> Result<Option<(u32, u32)>, Wait> {
        let code = super::code(session)?;
        let mut places = (0..code.len()).filter(|&place| self.0.to(code.spans[place as usize]) == self.0);
        Ok(places.next().map(|first| (first, places.next_back().unwrap_or(first))))
    }
}

/// One instruction a line, which reads back. Where jumps need them, the places stand in comments.
pub(crate) fn listing_text(tree: &Tree, code: &Code) -> String {
    let is_jump =
        |instruction: &Instruction| matches!(instruction, Instruction::Jump(_) | Instruction::JumpIfZero(_));
    let texts = code.instructions.iter().map(|instruction| instruction.text(tree));
    if !code.instructions.iter().any(is_jump) {
        return format!("[{}]", texts.collect::<Vec<_>>().join("; "));
    }
    let width = (code.len() - 1).to_string().len();
    texts.enumerate().map(|(place, text)| format!("(* {place:>width$} *) {text}\n")).collect()
}

impl StackCodeText {
    pub(crate) fn answer(&self, session: &Session) -> Result<String, Wait> {
        Ok(listing_text(&session.program()?.tree, &*super::code(session)?))
    }
}
