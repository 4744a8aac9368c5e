//! Answers to the Derivation view's questions.

use crate::app::protocol::derivation::{
    Derive, Derived, GoToIteration, Inspect, Inspected, NextAt, NodeRef, StateRow, StateTable,
};
use crate::app::protocol::summary::Outcome;
use crate::app::protocol::{Position, View, Wait};
use crate::app::session::Session;
use crate::engine::chain::Chain;
use crate::engine::goal::Goal;
use crate::engine::{Ending, Machine};
use crate::lang::limits::EXPORT_RULES;
use crate::lang::{Subject, Term, Var};
use crate::layout::derivation as layout;
use crate::layout::derivation::{Extent, Typesetter};
use crate::syntax::print::{Printer, grouped};

/// Columns of the table of states.
const VARIABLES: usize = 12;
/// How far to look for a rule application of the command pointed at.
const NEAR: u64 = 200_000;

fn position(at: u64) -> Position {
    Position { view: View::Derivation, at }
}

impl Derive {
    pub(crate) fn answer(&self, session: &Session) -> Result<Derived, Wait> {
        let program = session.program()?;
        if program.root().is_none() {
            return Ok(Derived::default());
        }
        let (columns, folding) = (self.columns as f32, &self.folding);
        let selected = session.selected(self.position, self.inner)?.id;
        let root = session.goal(NodeRef::default(), folding.expressions)?;
        let names = session.names(if folding.uncut { 120.0 } else { columns })?;
        let printer = Printer { names: Some(&names), ..Printer::for_view(&program.tree, session.notation()) };
        let typesetter =
            Typesetter { extent: Extent::Folded { selected, folding }, ..Typesetter::whole(columns) };

        let (mut notices, mut follow) = (Vec::new(), None);
        if let Some(run) = root.stretch().map(|stretch| &stretch.deriver.run) {
            let standing = match run.ending.outcome() {
                Outcome::Diverges | Outcome::Stuck => "This derivation is partial, and cannot be completed.",
                _ => "This derivation is partial.",
            };
            notices.extend(session.why_partial(&run.ending).map(|why| format!("{standing} {why}")));
            follow =
                matches!(run.ending, Ending::Diverges(_)).then(|| (run.rules() * 4).max(run.rules() + 20));
        }
        let laid = if folding.uncut {
            let (total, top) = (root.size, uncut_root(root, selected));
            if total > EXPORT_RULES {
                let (from, to) = (top.id.index + 1, top.id.index + top.size.min(EXPORT_RULES));
                let (from, to, total) = (grouped(from), grouped(to), grouped(total));
                notices.push(format!(
                    "The uncut tree shows rules {from} to {to} of {total}. It follows the position."
                ));
            }
            typesetter.lay_out_uncut(top, session.root_title(), printer, EXPORT_RULES)
        } else {
            typesetter.lay_out(root, session.root_title(), printer)
        };
        Ok(Derived { sheet: laid.into_sheet(&printer), uncut: folding.uncut, selected, notices, follow })
    }
}

/// The lowest node that has the selection among its first rule applications.
fn uncut_root(mut goal: Goal, selected: NodeRef) -> Goal {
    while selected.index - goal.id.index >= EXPORT_RULES {
        let link = Chain::of(&goal).and_then(|chain| chain.link(chain.holding(selected.index)?));
        let next = link.filter(|link| link.id != goal.id);
        match next.or_else(|| {
            goal.infer()
                .premises
                .into_iter()
                .find(|premise| premise.id.inner == 0 && premise.contains(selected))
        }) {
            Some(next) => goal = next,
            None => break,
        }
    }
    goal
}

impl Inspect {
    pub(crate) fn answer(&self, session: &Session) -> Result<Inspected, Wait> {
        let program = session.program()?;
        if program.root().is_none() {
            return Ok(Inspected::default());
        }
        let node = session.selected(self.position, self.inner)?.inference();
        let printer = Printer::for_view(&program.tree, session.notation());
        let rule = layout::general_rule(&node, printer, self.columns as f32);

        let judgments = std::iter::once(&node).chain(node.premises.iter().map(|premise| &**premise));
        let mut named: Vec<u64> = judgments
            .flat_map(|judgment| judgment.conclusion.arguments())
            .filter_map(|term| if let Term::State(k, _) = term { Some(*k) } else { None })
            .collect();
        named.sort_unstable();
        named.dedup();
        Ok(Inspected { rule, states: state_table(session, printer, &named)? })
    }
}

/// The states that a node names, and their neighbours.
fn state_table(session: &Session, printer: Printer, named: &[u64]) -> Result<StateTable, Wait> {
    let program = session.program()?;
    let mut states = vec![(0, program.start_state(), None, 0)];
    if let Subject::Command(_) = program.subject {
        let timeline = &session.run()?.timeline;
        let (first, last) = (named.first().copied().unwrap_or(0), timeline.end().assignments);
        let near = first.saturating_sub(1).min(last.saturating_sub(3));
        let mut wanted: Vec<u64> = (near..=last).take(4).chain(named.iter().copied()).collect();
        wanted.sort_unstable();
        wanted.dedup();
        states.retain(|_| wanted.first() == Some(&0));
        for k in wanted.into_iter().filter(|&k| k > 0) {
            let after = timeline.after_assignments(k);
            let assigned = timeline.at(after.index - 1).command.and_then(|c| program.tree[c].assigned());
            states.push((k, after.state, assigned, after.index - 1));
        }
    }

    // With too many variables, those assigned here come first.
    let mut variables = program.tree.variables();
    let is_assigned = |x: &Var| states.iter().any(|state| state.2 == Some(*x));
    let mut room = VARIABLES - variables.iter().filter(|x| is_assigned(x)).count();
    variables.retain(|x| is_assigned(x) || room.checked_sub(1).map(|left| room = left).is_some());
    let rows = states.into_iter().map(|(k, state, assigned, at)| StateRow {
        values: variables.iter().map(|&x| printer.number(&state[x])).collect(),
        name: printer.line(&Term::State(k, state)),
        assigned: variables.iter().position(|&x| Some(x) == assigned),
        selected: named.contains(&k),
        position: position(at),
    });
    Ok(StateTable {
        rows: rows.collect(),
        omitted: (program.tree.variable_count() - variables.len()) as u32,
        variables: variables.iter().map(|&x| printer.variable(x)).collect(),
    })
}

impl GoToIteration {
    pub(crate) fn answer(&self, session: &Session) -> Result<Position, Wait> {
        let chain = Chain::of(&session.deriver(false)?.node(self.test));
        let link = chain.and_then(|chain| chain.link(self.number.min(chain.iterations()).saturating_sub(1)));
        Ok(position(link.map_or(self.test, |link| link.id.index)))
    }
}

impl NextAt {
    pub(crate) fn answer(&self, session: &Session) -> Result<Option<Position>, Wait> {
        let tree = &session.program()?.tree;
        let has_span = |id| tree.span(id) == self.span;
        if let Ok(expression) = session.expression() {
            let mut nodes = expression.0.nodes().filter(|(_, node)| node.is_inference());
            return Ok(nodes
                .position(|(_, node)| node.source.is_some_and(has_span))
                .map(|at| position(at as u64)));
        }
        let (run, here) = (session.run()?, session.index_in(View::Derivation, self.position)?);
        let flow = &run.timeline.start().setting.flow;
        // An expression is evaluated by the command around it.
        let pointed = tree.ids().rev().find(|&id| has_span(id));
        let Some(command) = pointed.and_then(|id| flow.outwards(id).find_map(|id| tree.com(id))) else {
            return Ok(None);
        };

        // From the start of the innermost iteration under way that has it, so that it is found in this one.
        let cursor = run.timeline.at(here);
        let around = cursor.command.into_iter().flat_map(|c| flow.outwards(c));
        let shared = around.filter(|&id| tree[id].is_loop()).find(|&id| flow.contains(id, command));
        let test = shared.and_then(|looped| {
            let under_way = cursor.loops.get(flow[looped].loops_around as usize)?;
            run.iteration(&run.timeline.at(under_way.entered), under_way.iterations)
        });
        for mut cursor in test.into_iter().chain([cursor, run.timeline.start().clone()]) {
            let mut work = 0;
            while work < NEAR && cursor.index < run.rules() {
                if cursor.command == Some(command) {
                    return Ok(Some(position(cursor.index)));
                }
                work += 1 + cursor.advance().unwrap_or(NEAR);
            }
        }
        Ok(None)
    }
}
