//! The list of parts: their titles, which are shown, and which fold into gaps.

use std::collections::BTreeSet;
use std::mem::discriminant;
use std::rc::Rc;

use super::fit::Fitter;
use super::legend::Legend;
use super::tile::Tile;
use super::{Extent, Typesetter};
use crate::engine::chain::Chain;
use crate::engine::goal::Goal;
use crate::engine::goal::NodeRef;
use crate::lang::{Com, Head, Node, NodeId, Sort, Term};
use crate::layout::derivation::sheet::{Gap, Part, Row, part_name};
use crate::syntax::print::{counted, grouped};

/// Parts shown before the selected one, and after it, until the rest become gaps.
const PARTS: usize = 16;
/// Rows kept on each side of the selected one.
const ROWS_AROUND: usize = 24;
/// Loops around an inner one whose iterations its title gives.
const OUTER_LOOPS: usize = 3;
const MOST_INDENT: u32 = 4;
/// Under this many columns, as on a phone, parts are indented once at most.
const NARROW: f32 = 60.0;
/// Columns that one level of indentation takes.
pub const INDENT: f32 = 3.0;

/// A subtree that waits for its row.
struct Cut {
    goal: Goal,
    indent: u32,
    title: String,
    /// Its chain, and its number there.
    link: Option<(Rc<Chain>, u64)>,
    /// It is the last of its level, so the parts cut from it can follow it there.
    continues: bool,
}

enum Pending {
    Cut(Cut),
    Gap(Gap),
}

/// A row before it has its legend: its first node, and a part or a gap.
type Draft = (NodeRef, Result<(Tile, Cut), Gap>);

pub(super) struct Outliner<'a> {
    pub fitter: Fitter<'a>,
    pub typesetter: &'a Typesetter<'a>,
    pub legend: Legend<'a>,
}

impl Outliner<'_> {
    pub fn rows(&mut self, root: Goal, title: &str) -> Vec<Row> {
        if let Some(tile) = self.fitter.whole(root.clone(), self.typesetter.columns) {
            return vec![self.part(tile, 0, title.into())];
        }
        let mut pending = Vec::new();
        match self.chain(&root) {
            Some(chain) => self.list(chain, 0, &mut pending),
            None => pending.push(Pending::Cut(Cut {
                goal: root,
                indent: 0,
                title: title.into(),
                link: None,
                continues: true,
            })),
        }
        pending.reverse();

        let (mut rows, mut parts_left, mut selected_row) = (Vec::new(), PARTS, 0);
        while let Some(next) = pending.pop() {
            let cut = match next {
                Pending::Cut(cut) => cut,
                Pending::Gap(gap) => {
                    rows.push((gap.first, Err(gap)));
                    continue;
                }
            };
            let holds_selection = self.holds_selection(&cut);
            if holds_selection {
                (parts_left, selected_row) = (parts_left.max(1), rows.len());
            }
            let is_shown = match &self.typesetter.extent {
                Extent::Window(window) => {
                    cut.goal.id.index < window.end && window.start < end_index(&cut.goal)
                }
                Extent::Folded { .. } => parts_left > 0,
            };
            if !is_shown {
                let title = format!("{} · {}", cut.title, counted(self.own_size(&cut), "rule application"));
                let gap = Gap {
                    indent: cut.indent,
                    name: Some(part_name(cut.goal.id)),
                    is_several: false,
                    title,
                    first: cut.goal.id,
                    iterations: None,
                };
                rows.push((gap.first, Err(gap)));
                continue;
            }
            let first = pending.len();
            let tile = self.fit(&cut, &mut pending);
            pending[first..].reverse();
            let is_deeper = pending[first..]
                .iter()
                .any(|next| matches!(next, Pending::Cut(cut) if self.holds_selection(cut)));
            parts_left = if holds_selection && !is_deeper { PARTS } else { parts_left.saturating_sub(1) };
            rows.push((cut.goal.id, Ok((tile, cut))));
        }
        self.finish(rows, selected_row)
    }

    /// Keeps the rows around the selected one, and gives them their legends.
    fn finish(&mut self, mut rows: Vec<Draft>, selected_row: usize) -> Vec<Row> {
        let beyond = |title: &str, first| {
            Err(Gap {
                indent: 0,
                name: None,
                is_several: false,
                title: title.into(),
                first,
                iterations: None,
            })
        };
        if matches!(self.typesetter.extent, Extent::Folded { .. }) {
            if let Some(&(later, _)) = rows.get(selected_row + ROWS_AROUND) {
                rows.splice(selected_row + ROWS_AROUND.., [(later, beyond("later parts", later))]);
            }
            if let Some(last) = selected_row.checked_sub(ROWS_AROUND) {
                let earlier = rows[last].0;
                rows.splice(..=last, [(earlier, beyond("earlier parts", earlier))]);
            }
        }
        for (tile, _) in rows.iter().flat_map(|(_, row)| row) {
            self.legend.foresee(tile);
        }
        rows.into_iter()
            .map(|(_, row)| row.map_or_else(Row::Gap, |(tile, cut)| self.part(tile, cut.indent, cut.title)))
            .collect()
    }

    /// The whole subtree as one row.
    pub fn uncut(&mut self, root: Goal, title: &str, rules: u64) -> Row {
        let until = root.id.index + rules;
        let tile = self.fitter.uncut(root, until, 2 * rules);
        self.part(tile, 0, title.into())
    }

    fn part(&mut self, tile: Tile, indent: u32, title: String) -> Row {
        let (name, definitions) = (part_name(tile.goal.id), self.legend.note(&tile));
        let figure = tile.into_figure(self.fitter.printer.tree, self.fitter.metrics);
        Row::Part(Part { indent, name, title, figure, definitions })
    }

    /// Fits one part, and adds what was cut from it to `cuts` in order.
    fn fit(&self, cut: &Cut, cuts: &mut Vec<Pending>) -> Tile {
        let is_next =
            |goal: &Goal| cut.link.as_ref().is_some_and(|(chain, number)| chain.is_next(*number, goal));
        let columns = self.typesetter.columns;
        let width = columns - cut.indent as f32 * INDENT;
        let tile = self.fitter.part(cut.goal.clone(), width, &is_next);
        let most = if columns < NARROW { 1 } else { MOST_INDENT };
        let indent = (cut.indent + u32::from(!cut.continues)).min(most);
        let (first, mut found) = (cuts.len(), Vec::new());
        cuts_with_parents(&tile, &mut found);
        for (goal, parent) in found.into_iter().filter(|(goal, _)| !is_next(goal)) {
            match self.chain(goal).filter(|_| self.fitter.whole(goal.clone(), width - INDENT).is_none()) {
                Some(chain) => self.list(chain, indent, cuts),
                None => {
                    let (role, continues) = self.role(goal, parent);
                    let title = role + &outer_iterations(goal);
                    cuts.push(Pending::Cut(Cut { goal: goal.clone(), indent, title, link: None, continues }));
                }
            }
        }
        let last = cuts.len().saturating_sub(1);
        for earlier in cuts.iter_mut().take(last).skip(first) {
            if let Pending::Cut(earlier) = earlier {
                earlier.continues = false;
            }
        }
        tile
    }

    /// What a subtree is to the node below it, and whether it is more of the same.
    fn role(&self, goal: &Goal, parent: Option<NodeId>) -> (String, bool) {
        let tree = self.fitter.printer.tree;
        let (Some(id), Some(parent)) = (goal.source, parent) else { return ("a premise".into(), true) };
        let is_ceval = matches!(goal.conclusion, Term::App(Head::Ceval(_), _));
        let is_triple = goal.conclusion.head() == Some(Head::Triple);
        if id == parent && is_triple {
            return ("what it is a consequence of".into(), true);
        } else if id == parent && is_ceval {
            return ("the rest of the loop".into(), true);
        } else if !is_ceval && !is_triple && tree[id].sort() == Sort::Com {
            return ("a premise".into(), true);
        } else if let Some(name) = tree.entry_name(id) {
            return (name.into(), false);
        }
        let place = tree[parent].children().position(|child| child == id).unwrap_or(0);
        let role = tree[parent].command().and_then(|command| command.row().roles.get(place).copied());
        match (role, &tree[parent], &tree[id]) {
            (Some(role), ..) => (role.into(), false),
            (_, Node::Com(Com::Seq(..)), Node::Com(Com::Seq(..))) => {
                (if place == 0 { "the commands before" } else { "the commands after" }.into(), true)
            }
            (_, _, Node::Com(c)) if c.command().row().loop_name.is_some() => ("a loop".into(), false),
            (_, _, Node::Com(c)) => (c.command().row().noun.into(), false),
            (_, parent, Node::Expr(e)) => {
                let is_alike = parent.as_expr().is_some_and(|outer| discriminant(outer) == discriminant(e));
                ("an operand".into(), is_alike)
            }
        }
    }

    fn chain(&self, goal: &Goal) -> Option<Rc<Chain>> {
        Chain::of(goal).filter(|_| !self.fitter.is_folded(goal)).map(Rc::new)
    }

    /// Adds the links of a chain that are shown, and gaps for the others.
    fn list(&self, chain: Rc<Chain>, indent: u32, cuts: &mut Vec<Pending>) {
        let mut links = Vec::new();
        for number in self.shown_links(&chain) {
            let Some(goal) = chain.link(number) else { break };
            let is_folded = self.fitter.is_folded(&goal);
            links.push((number, Some(goal)));
            if is_folded {
                break;
            }
        }
        if !links
            .last()
            .is_some_and(|(_, goal)| goal.as_ref().is_some_and(|goal| self.fitter.is_folded(goal)))
        {
            links.push((chain.len, None));
        }
        let mut next = 0;
        for (number, goal) in links {
            if let Some(first) = Some(next).filter(|&next| next < number).and_then(|next| chain.link(next)) {
                let rules = first.size - goal.as_ref().map_or(0, |goal| goal.size);
                let links = chain.describe(next, number - 1) + &outer_iterations(&first);
                cuts.push(Pending::Gap(Gap {
                    indent,
                    name: Some(part_name(first.id)),
                    is_several: number - next > 1,
                    title: format!("{links} · {}", counted(rules, "rule application")),
                    first: first.id,
                    iterations: chain.is_loop().then(|| (chain.first_index(), chain.iterations())),
                }));
            }
            if let Some(goal) = goal {
                let title = chain.describe(number, number) + &outer_iterations(&goal);
                let link = Some((Rc::clone(&chain), number));
                cuts.push(Pending::Cut(Cut { goal, indent, title, link, continues: false }));
            }
            next = number + 1;
        }
    }

    fn shown_links(&self, chain: &Chain) -> BTreeSet<u64> {
        let last = chain.len - 1;
        let mut shown = BTreeSet::new();
        match &self.typesetter.extent {
            Extent::Window(window) => shown.extend(chain.links_within(window)),
            Extent::Folded { selected, folding } => {
                let folds = folding.folded.iter().map(|node| node.index);
                let wanted = folding.opened.iter().copied().chain(folds).chain([selected.index]);
                shown.extend(wanted.filter_map(|index| chain.holding(index)).chain([0, last]));
                // A gap for one link would take nearly as much room as the link.
                let lone: Vec<u64> =
                    shown.iter().filter(|&link| shown.contains(&(link + 2))).map(|link| link + 1).collect();
                shown.extend(lone);
            }
        }
        shown
    }

    fn holds_selection(&self, cut: &Cut) -> bool {
        let Extent::Folded { selected, .. } = self.typesetter.extent else { return false };
        match &cut.link {
            Some((chain, number)) => {
                cut.goal.contains(selected) && chain.holding(selected.index) == Some(*number)
            }
            None => cut.goal.contains(selected),
        }
    }

    /// Rule applications in a cut, without the links after it.
    fn own_size(&self, cut: &Cut) -> u64 {
        let next = cut
            .link
            .as_ref()
            .filter(|(chain, number)| number + 1 < chain.len)
            .and_then(|(chain, number)| chain.link(number + 1));
        cut.goal.size - next.map_or(0, |next| next.size)
    }
}

fn end_index(goal: &Goal) -> u64 {
    goal.id.index + if goal.id.inner == 0 { goal.size.max(1) } else { 1 }
}

/// What was cut from a tile, from the left, each with the source of the node below it.
fn cuts_with_parents<'a>(tile: &'a Tile, found: &mut Vec<(&'a Goal, Option<NodeId>)>) {
    for premise in &tile.premises {
        found.extend(premise.is_cut().then_some((&premise.goal, tile.goal.source)));
        cuts_with_parents(premise, found);
    }
}

/// What ends an inner loop's title: the iteration of each loop around it, outermost first.
fn outer_iterations(goal: &Goal) -> String {
    let start = goal.stretch().map(|stretch| &stretch.start).filter(|start| start.own_loop().is_some());
    let around = start.map_or(&[][..], |start| &start.loops[..start.loops.len() - 1]);
    let left_out = around.len().saturating_sub(OUTER_LOOPS);
    let numbers = around[left_out..].iter().map(|run| grouped(run.iterations + 1));
    let path: Vec<String> = (left_out > 0).then(|| "…".into()).into_iter().chain(numbers).collect();
    if path.is_empty() { String::new() } else { format!(", in outer iteration {}", path.join(" / ")) }
}
