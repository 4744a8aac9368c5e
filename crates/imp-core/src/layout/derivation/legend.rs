//! What the names in a derivation stand for: its states, and its parts of the program.

use std::collections::{BTreeMap, HashSet, VecDeque};

use super::tile::Tile;
use crate::lang::{NodeId, Span, State, Term};
use crate::layout::derivation::sheet::Definition;
use crate::syntax::print::{Line, Printer, Role};

/// Definitions given under one part for names that only other definitions use. A long sequence has a
/// name for every few commands, each defined by the next.
const INDIRECT: usize = 12;

pub(super) struct Legend<'a> {
    printer: Printer<'a>,
    defined: HashSet<u32>,
    /// Names that some figure uses, and so will have defined beneath it.
    foreseen: HashSet<u32>,
    pub states: BTreeMap<u64, State>,
}

impl<'a> Legend<'a> {
    pub fn new(printer: Printer<'a>) -> Self {
        Self { printer, defined: HashSet::new(), foreseen: HashSet::new(), states: BTreeMap::new() }
    }

    /// Takes note of the names in a figure that is still to come.
    pub fn foresee(&mut self, tile: &Tile) {
        self.foreseen.extend(tile.all().flat_map(|tile| names_in(&tile.line)));
    }

    /// Takes note of a figure's states, and defines the names that it is the first to use.
    pub fn note(&mut self, tile: &Tile) -> Vec<Definition> {
        let (mut wanted, mut assertions) = (VecDeque::new(), Vec::new());
        for tile in tile.all() {
            let judgment = tile.goal.conclusion.arguments();
            assertions.extend(judgment.iter().filter_map(|term| self.define_assertion(term)));
            wanted.extend(names_in(&tile.line).filter(|&node| self.defined.insert(node)));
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
            // A loop says little without its body, so that is not put off.
            let is_loop = self.printer.tree[NodeId(node)].is_loop();
            let is_due = |node: &u32| is_loop || !self.foreseen.contains(node);
            wanted.extend(names_in(&line).filter(is_due).filter(|&node| self.defined.insert(node)));
            definitions.push(Definition { node, line, span: self.printer.tree.span(NodeId(node)) });
        }
        for left_out in wanted {
            self.defined.remove(&left_out);
        }
        assertions.sort_by_key(|definition| definition.node);
        [assertions, definitions].concat()
    }

    /// What an assertion's name stands for, the first time that it is met.
    fn define_assertion(&mut self, term: &Term) -> Option<Definition> {
        let Term::Assertion(assertion) = term else { return None };
        let mut line = self.printer.line(term);
        let node = names_in(&line).next().filter(|&node| self.defined.insert(node))?;
        line.push(" is ", "", Role::Frame, false);
        line.push(&assertion.text, "", Role::Code, false);
        Some(Definition { node, line, span: Span::default() })
    }
}

fn names_in(line: &Line) -> impl Iterator<Item = u32> {
    line.pieces.iter().filter_map(|piece| if let Role::Name(node) = piece.role { Some(node) } else { None })
}
