//! Which assertions hold at a position of the run.

use super::evidence::{Valuation, shortened, start_state};
use super::rows::{Kind, Row, rows};
use crate::app::protocol::View;
use crate::app::protocol::Wait;
use crate::app::protocol::proof::{AssertionsAt, Stepped, Tested};
use crate::app::session::{Located, Session};
use crate::lang::claim::{BinderId, Formula, Function, Quantifier, Type};
use crate::lang::{Com, Num, Program, State, Tree};
use crate::logic;
use crate::logic::hoare::Outline;

const MOST_VALUES: usize = 12;

impl AssertionsAt {
    pub(crate) fn answer(&self, session: &Session) -> Result<Option<Stepped>, Wait> {
        let program = session.program()?;
        let Some(index) = session.claim_being_run() else { return Ok(None) };
        let Some(outline) = session.outline(index).filter(Outline::is_short) else { return Ok(None) };
        let (statement, tree) = (outline.statement, &outline.statement.tree);
        let located = session.locate(View::Derivation, session.index_in(View::Derivation, self.0)?)?;
        let numbers = session.cache.numbers.get_or_init(|| numbers(session, program, &outline));
        let valuation = Valuation {
            statement,
            state: by_name(&program.tree, &located.state, tree),
            numbers: numbers.to_vec(),
        };

        let rows = rows(statement, &outline.decorated.block, outline.decorated.command, false);
        let (at_work, here) = place(&rows, &located, &valuation);
        let test = |(row, it): (usize, &Row)| {
            let assertion = it.assertion().filter(|assertion| **assertion != Formula::Hole)?;
            let text = shortened(statement.text(assertion), 200);
            Some(Tested { row, text, holds: valuation.holds(assertion), is_here: here.contains(&row) })
        };
        let is_number = |x| numbers.iter().any(|(id, _)| statement.binder(*id).name == tree.variable_name(x));
        let variables = tree.variables().into_iter().filter(|&x| !is_number(x));
        let values = variables.map(|x| (tree.variable_name(x), &valuation.state[x])).take(MOST_VALUES);
        let values = values.chain(numbers.iter().map(|(id, n)| (&*statement.binder(*id).name, n)));
        let [pre, _] = outline.decorated.outer_assertions();
        let start = by_name(&program.tree, &program.start_state(), tree);
        let is_outside = logic::holds(statement, &pre, &start, numbers) == Some(false);
        let better_start =
            || session.cache.better_start.get_or_init(|| better_start(session, &outline)).clone();
        Ok(Some(Stepped {
            has_begun: located.at > 0 || located.length == 1,
            is_outside,
            better_start: is_outside.then(better_start).flatten(),
            key: session.claim_key(index),
            values: values
                .map(|(name, n)| format!("{name} = {}", n.abridged(24)))
                .collect::<Vec<_>>()
                .join(", "),
            at_work,
            assertions: rows.iter().enumerate().filter_map(test).collect(),
        }))
    }
}

/// The triple's counterexample or, without one, any small state that meets its precondition.
fn better_start(session: &Session, outline: &Outline) -> Option<String> {
    let (statement, [pre, _]) = (outline.statement, outline.decorated.outer_assertions());
    let decision = session.own_decision()?;
    let whole = decision.outer.as_deref().unwrap_or(&decision);
    let never = || outline.closed(Formula::apply(Function::Entails, [pre, Formula::Truth(false)]));
    let example = whole.example.clone().or_else(|| logic::decide(statement, &never(), false).example)?;
    example.others.is_empty().then(|| start_state(statement, &example))
}

/// The logical variables: as the entry or the start state gives them, or else such that the precondition holds.
fn numbers(session: &Session, program: &Program, outline: &Outline) -> Vec<(BinderId, Num)> {
    let (statement, reading) = (outline.statement, session.reading());
    let parameters = reading.chosen.map_or(&[][..], |chosen| &reading.entries[chosen].parameters);
    let start = by_name(&program.tree, &program.start_state(), &statement.tree);
    let given = |id| {
        let binder = statement.binder(id);
        let argument = parameters
            .iter()
            .zip(session.input().entry.split_whitespace().skip(1))
            .find(|it| *it.0 == binder.name);
        let in_state = program.start.iter().rfind(|(x, _)| program.tree.variable_name(*x) == binder.name);
        let in_commands = binder.slot.map(|x| start[x].clone());
        argument.and_then(|(_, n)| Num::parse(n)).or(in_state.map(|(_, n)| n.clone())).or(in_commands)
    };
    let binders =
        outline.binders.iter().copied().filter(|&id| statement.binder(id).ranges_over == Type::Number);
    let updates: Vec<_> = statement.tree.variables().into_iter().map(|x| (x, start[x].clone())).collect();
    let [pre, _] = outline.decorated.outer_assertions();
    let equation = |id| Some(Formula::apply(Function::Eq, [Formula::Bound(id), Formula::Num(given(id)?)]));
    let holds = Formula::apply(Function::Holds, [pre, Formula::state(&updates)]);
    let body = Formula::conjunction(binders.clone().filter_map(equation).chain([holds]).collect());
    let exists =
        binders.clone().fold(body, |body, id| Formula::Quantified(Quantifier::Exists, id, body.into()));
    let found = logic::decide(statement, &exists, false).example.unwrap_or_default();
    let suited = |id| found.numbers.iter().find(|(own, _)| *own == id).map(|(_, n)| n.clone());
    binders.map(|id| (id, given(id).or_else(|| suited(id)).unwrap_or(Num::ZERO))).collect()
}

/// A state over one tree's variables, as one over another's.
fn by_name(from: &Tree, state: &State, to: &Tree) -> State {
    let value = |x| Some((x, state[from.find_variable(to.variable_name(x))?].clone()));
    State::from_updates(
        to.variable_count(),
        &to.variables().into_iter().filter_map(value).collect::<Vec<_>>(),
    )
}

/// The row of the command at work, and those of the assertions that the run is at.
fn place(rows: &[Row], located: &Located, valuation: &Valuation) -> (Option<usize>, Vec<usize>) {
    let tree = &valuation.statement.tree;
    let is_assertion = |row: &usize| rows[*row].assertion().is_some();
    let before = |row: usize| (0..row).rev().take_while(is_assertion).collect::<Vec<_>>();
    let Some(span) = located.span else { return (None, Vec::new()) };
    let starts = rows
        .iter()
        .enumerate()
        .filter_map(|(at, row)| if let Kind::Start(c) = row.kind { Some((at, c)) } else { None });
    let Some((at, c)) = starts.clone().find(|&(at, _)| rows[at].span == span) else {
        // A sequence is at the start of its first command.
        let first = starts
            .clone()
            .find(|&(at, _)| span.start <= rows[at].span.start && rows[at].span.end <= span.end);
        return (None, first.map_or_else(Vec::new, |(at, _)| before(at)));
    };
    let find = |is_it: &dyn Fn(Kind) -> bool| rows.iter().position(|row| is_it(row.kind));
    let end = find(&|kind| matches!(kind, Kind::End(own) if own == c));
    let guard = tree[c].expression().filter(|_| end.is_some());
    let way =
        guard.and_then(|b| valuation.holds(&Formula::apply(Function::Bassn, [Formula::Syntax(b.node())])));
    let mut from = match way {
        Some(false) => find(&|kind| matches!(kind, Kind::Else(own) if own == c)).or(end).unwrap_or(at),
        _ if end.is_some() || matches!(tree[c], Com::Skip) || located.changed.is_some() => at,
        _ => return (Some(at), before(at)),
    };
    let mut here = if end.is_some() { before(at) } else { Vec::new() };
    // Before a loop, only its invariant is meant to hold again at each test.
    if tree[c].is_loop() && located.at > 0 {
        here = end.map_or_else(Vec::new, |end| before(end).into_iter().take(1).collect());
    }
    // The end of a branch is the end of its `if` too.
    loop {
        let next = (from + 1..rows.len()).find(|row| !is_assertion(row)).unwrap_or(rows.len());
        here.extend(from + 1..next);
        let Some(Kind::Else(around) | Kind::End(around)) = rows.get(next).map(|row| row.kind) else { break };
        match find(&|kind| matches!(kind, Kind::End(own) if own == around)) {
            Some(end) if !tree[around].is_loop() => from = end,
            _ => break,
        }
    }
    (Some(at), here)
}
