//! What the names in a derivation stand for: its states, and its parts of the program.

use std::collections::{BTreeMap, HashSet, VecDeque};

use super::tile::Tile;
use crate::eval::State;
use crate::protocol::derivation::Definition;
use crate::syntax::NodeId;
use crate::term::{Line, Printer, Role, Term};

/// Definitions given under one part for names that only other definitions use. A long sequence has a
/// name for every few commands, each defined by the next.
const INDIRECT: usize = 6;

pub(super) struct Legend<'a> {
    printer: Printer<'a>,
    defined: HashSet<u32>,
    pub states: BTreeMap<u64, State>,
}

impl<'a> Legend<'a> {
    pub fn new(printer: Printer<'a>) -> Self {
        Self { printer, defined: HashSet::new(), states: BTreeMap::new() }
    }

    /// Takes note of a figure's states, and defines the names that it is the first to use.
    pub fn note(&mut self, tile: &Tile) -> Vec<Definition> {
        let mut wanted = VecDeque::new();
        let mut tiles = vec![tile];
        while let Some(tile) = tiles.pop() {
            tiles.extend(tile.premises.iter().rev());
            self.want(&tile.line, &mut wanted);
            let judgment = tile.goal.conclusion.arguments();
            for argument in judgment.iter().chain(judgment.iter().flat_map(Term::arguments)) {
                if let Term::State(k, state) = argument {
                    self.states.entry(*k).or_insert_with(|| state.clone());
                }
            }
        }
        let most = wanted.len() + INDIRECT;
        let mut definitions = Vec::new();
        while definitions.len() < most
            && let Some(node) = wanted.pop_front()
        {
            let line = self.printer.definition(NodeId(node));
            self.want(&line, &mut wanted);
            definitions.push(Definition { node, line, span: self.printer.tree.span(NodeId(node)) });
        }
        for left_out in wanted {
            self.defined.remove(&left_out);
        }
        definitions
    }

    fn want(&mut self, line: &Line, wanted: &mut VecDeque<u32>) {
        for piece in &line.pieces {
            if let Role::Name(node) = piece.role
                && self.defined.insert(node)
            {
                wanted.push_back(node);
            }
        }
    }
}
