//! The machine at one position, and the ways from there to another.

use super::text::Speller;
use super::trace::{Move, moves};
use crate::app::protocol::stack::{
    Configuration, DrawnStack, LoopPlace, StackAt, StackIteration, StackVisit,
};
use crate::app::protocol::{Position, View, Wait};
use crate::app::session::Session;
use crate::engine::stack_machine::{StackMachine, arity};
use crate::engine::{LoopRun, Machine, Run};
use crate::lang::{Instruction, NodeId};

const DRAWN_NUMBERS: usize = 8;
const SHOWN_VARIABLES: usize = 40;
const SHOWN_LOOPS: usize = 3;
/// How much work the search for an instruction's next run may take.
const VISIT_WORK: u64 = 1_000_000;

/// The machine at a position of any view, and the instruction that led there.
pub(super) fn reach(session: &Session, position: Position) -> Result<(StackMachine, Option<Move>), Wait> {
    let run = super::run(session)?;
    let at = session.index_in(View::Stack, position)?.min(run.timeline.end().clock());
    let last = moves(&run, at.saturating_sub(1)..at).next();
    Ok((last.as_ref().map_or(run.timeline.start(), |last| &last.after).clone(), last))
}

/// The stack as it is drawn. `pushed` says whether its top is new.
pub(crate) fn drawn(session: &Session, machine: &StackMachine, pushed: bool) -> Result<DrawnStack, Wait> {
    let (speller, depth) = (Speller::new(session)?, machine.numbers.depth());
    let to_pop = machine.instruction().map(|next| arity(next).0).filter(|&wanted| wanted <= depth);
    Ok(DrawnStack {
        numbers: machine.numbers.iter().take(DRAWN_NUMBERS).map(|n| speller.number(n)).collect(),
        below: depth.saturating_sub(DRAWN_NUMBERS) as u64,
        pushed,
        to_pop: to_pop.unwrap_or(0) as u32,
    })
}

impl StackAt {
    pub(crate) fn answer(&self, session: &Session) -> Result<Configuration, Wait> {
        let (run, speller) = (super::run(session)?, Speller::new(session)?);
        let (machine, last) = reach(session, self.0)?;
        let done = last.as_ref().filter(|last| !last.is_skipped()).map(Move::instruction);

        let mut variables = speller.tree().variables();
        let more_values = variables.len().saturating_sub(SHOWN_VARIABLES) as u32;
        variables.truncate(SHOWN_VARIABLES);
        if let Some(&(Instruction::Load(x) | Instruction::Store(x))) = done
            && !variables.contains(&x)
        {
            // It goes first, where it is in sight.
            variables.pop();
            variables.insert(0, x);
        }
        let value = |x| speller.value(&machine, x, done == Some(&Instruction::Store(x)));

        Ok(Configuration {
            at: machine.clock(),
            total: run.timeline.end().clock(),
            last: last.as_ref().map(|last| last.before.next),
            next: machine.next,
            length: machine.code.len(),
            stack: drawn(session, &machine, done.is_some_and(|done| arity(done).1 == 1))?,
            values: variables.into_iter().map(value).collect(),
            more_values,
            happened: last.as_ref().map_or_else(
                || "No instruction has run yet.".into(),
                |last| speller.happened(&last.before, &last.after),
            ),
            skipped: last.as_ref().is_some_and(Move::is_skipped),
            loops: loops(session, &run, &machine)?,
            end: super::ending(session)?,
        })
    }
}

fn loops(session: &Session, run: &Run<StackMachine>, machine: &StackMachine) -> Result<Vec<LoopPlace>, Wait> {
    if machine.loops.is_empty() {
        return Ok(Vec::new());
    }
    let (speller, setting) = (Speller::new(session)?, session.setting(false)?);
    let upwards =
        std::iter::successors(Some(machine.code.nodes[machine.next as usize]), |&id| setting.flow[id].parent);
    let nodes = upwards.filter(|&id| speller.tree()[id].is_loop());
    let place = |(node, (level, own)): (NodeId, (usize, &LoopRun))| {
        let end = run.timeline.seek_from(machine, &|later| has_left(later, level, own));
        let last =
            end.as_ref().map_or_else(|| run.timeline.end().clone(), |end| run.timeline.at(end.clock() - 1));
        // A last test that fails begins no iteration.
        let failed = end.is_some()
            && setting.flow[node].first.is_none()
            && matches!(last.instruction(), Some(Instruction::JumpIfZero(_)));
        LoopPlace {
            level: level as u32,
            header: speller.header(node),
            iteration: own.iterations + 1,
            iterations: last.loops[level].iterations + u64::from(!failed),
            ends: end.is_some(),
        }
    };
    let mut places: Vec<_> =
        nodes.zip(machine.loops.iter().enumerate().rev()).take(SHOWN_LOOPS).map(place).collect();
    places.reverse();
    Ok(places)
}

/// Whether a machine is past this run of a loop.
fn has_left(machine: &StackMachine, level: usize, own: &LoopRun) -> bool {
    machine.clock() >= own.entered && machine.loops.get(level).is_none_or(|run| run.entered != own.entered)
}

impl StackIteration {
    pub(crate) fn answer(&self, session: &Session) -> Result<u64, Wait> {
        let (run, (machine, _)) = (super::run(session)?, reach(session, self.position)?);
        let level = self.level as usize;
        let Some(own) = machine.loops.get(level) else { return Ok(machine.clock()) };
        let found = run.timeline.seek(|other| {
            has_left(other, level, own)
                || (other.clock() >= own.entered && other.loops[level].iterations + 1 >= self.iteration)
        });
        Ok(found.as_ref().unwrap_or(run.timeline.end()).clock())
    }
}

impl StackVisit {
    pub(crate) fn answer(&self, session: &Session) -> Result<Option<u64>, Wait> {
        let (run, (here, _)) = (super::run(session)?, reach(session, self.after)?);
        let total = run.timeline.end().clock();
        let search = |mut machine: StackMachine| {
            let mut work = 0;
            while work < VISIT_WORK && machine.clock() < total {
                let place = machine.next;
                work += 1 + machine.advance().ok()?;
                if place == self.place {
                    return Some(machine.clock());
                }
            }
            None
        };
        // Code after a long loop runs only near the end.
        let near_the_end = || search(run.timeline.at(total.saturating_sub(VISIT_WORK / 2)));
        Ok(search(here).or_else(|| search(run.timeline.start().clone())).or_else(near_the_end))
    }
}
