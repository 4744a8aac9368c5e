//! One expression of a command on the book's machine, beside the run of the whole.

use super::configuration::reach;
use super::text::Speller;
use super::trace::{Move, bare_row};
use crate::Span;
use crate::app::protocol::Wait;
use crate::app::protocol::stack::{ExpressionRun, StackExpression};
use crate::app::session::Session;
use crate::engine::stack_machine::StackMachine;
use crate::engine::{Flow, Machine};
use crate::lang::{Instruction, Node, NodeId, Sort, Subject, Tree, Var};
use crate::semantics::s_compile::Code;
use crate::syntax::print::counted;

const SHOWN_ROWS: usize = 40;
const SHOWN_VARIABLES: usize = 8;
/// An expression of very long numbers is left unfinished after this much work.
const MOST_WORK: u64 = 5_000_000;

impl StackExpression {
    pub(crate) fn answer(&self, session: &Session) -> Result<Option<ExpressionRun>, Wait> {
        let program = session.program()?;
        let (Subject::Command(root), tree) = (&program.subject, &program.tree) else { return Ok(None) };
        let (setting, speller) = (session.setting(session.input().short_circuit)?, Speller::new(session)?);
        let (now, last) = reach(session, self.position)?;
        let at = now.clock();
        // The instruction that has just run is the one in sight, and a store must not change its own operand.
        let here = past_jumps(last.map_or_else(|| now.clone(), |last| last.before));

        let at_work =
            here.code.nodes.get(here.next as usize).and_then(|&id| whole_expression(tree, &setting.flow, id));
        let selected = self.selection.and_then(|span| expression_at(tree, root.node(), span));
        let Some(e) = selected.or(at_work) else { return Ok(None) };

        let is_at_work = at_work.is_some_and(|whole| tree.descendants(whole).any(|part| part == e));
        let mut machine =
            if is_at_work { &here } else { &now }.restarted_on(Code::of(tree, e, setting.short_circuit));
        let (mut rows, mut work) = (vec![bare_row(&speller, &machine)], 0);
        let ending = loop {
            if machine.is_finished() {
                let (count, stack) =
                    (counted(machine.clock(), "instruction"), speller.stack(&machine.numbers));
                break format!("Leaves `{stack}` after {count}.");
            } else if work > MOST_WORK {
                break "Its numbers are too long to run it all again here.".into();
            }
            let before = (rows.len() < SHOWN_ROWS).then(|| machine.clone());
            match machine.advance() {
                Ok(spent) => work += spent,
                Err(fault) => break speller.fault(&fault, &machine),
            }
            rows.extend(before.map(|before| Move { before, after: machine.clone() }.row(&speller)));
        };
        Ok(Some(ExpressionRun {
            expression: speller.source(e),
            selected: selected.map(|e| tree.span(e)),
            values: variables_read(&machine.code)
                .into_iter()
                .map(|x| speller.value(&machine, x, false))
                .collect(),
            current: (at_work == Some(e))
                .then(|| at.saturating_sub(here.expression_began()).min(machine.clock())),
            rows,
            ending,
        }))
    }
}

/// A command's own `SJump` is part of no expression, so the one that it leads to is shown.
fn past_jumps(mut machine: StackMachine) -> StackMachine {
    while let Some(&Instruction::Jump(to)) = machine.instruction()
        && machine.program.tree[machine.code.nodes[machine.next as usize]].sort() == Sort::Com
        && to < machine.code.len()
        && machine.advance().is_ok()
    {}
    machine
}

fn variables_read(code: &Code) -> Vec<Var> {
    let mut read = Vec::new();
    for instruction in &code.instructions {
        if let Instruction::Load(x) = *instruction
            && read.len() < SHOWN_VARIABLES
            && !read.contains(&x)
        {
            read.push(x);
        }
    }
    read
}

/// What a command evaluates itself, or the expression itself.
fn own_expression(tree: &Tree, id: NodeId) -> Option<NodeId> {
    match tree[id] {
        Node::Expr(_) => Some(id),
        Node::Com(_) => tree.written_children(id).into_iter().find(|&part| tree.expr(part).is_some()),
    }
}

/// The expression of the command that `id` is part of.
fn whole_expression(tree: &Tree, flow: &Flow, id: NodeId) -> Option<NodeId> {
    let command =
        std::iter::successors(Some(id), |&id| flow[id].parent).find(|&id| tree[id].sort() == Sort::Com);
    own_expression(tree, command?)
}

/// The expression of the smallest node around a selection. It passes over numbers and variables,
/// which make no trace worth seeing.
fn expression_at(tree: &Tree, root: NodeId, selection: Span) -> Option<NodeId> {
    let around = tree.descendants(root).filter(|&id| {
        let span = tree.span(id);
        span.to(selection) == span && tree[id].children().next().is_some()
    });
    own_expression(tree, around.min_by_key(|&id| tree.span(id).range().len())?)
}
