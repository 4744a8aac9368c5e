//! Hoare logic: the assertions that a triple leaves out, and its derivation in the book's rules.

mod complete;
mod derive;

use std::collections::HashMap;

pub(crate) use derive::derive;

use super::{Verdict, decide_with};
use crate::lang::claim::{
    BinderId, Block, Dcom, Decorated, Decoration, Formula, Function, Quantifier, Statement,
};
use crate::lang::{Com, ComId, Span, Tree};
use crate::syntax::print::grouped;

/// Commands in a program that is shown as an outline, or derived.
const MOST_COMMANDS: usize = 300;

/// A triple or a decorated program, under its `forall`s.
pub(crate) struct Outline<'a> {
    pub statement: &'a Statement,
    pub binders: Vec<BinderId>,
    /// A triple is a decorated program with two assertions.
    pub decorated: Decorated,
    pub is_triple: bool,
}

/// When two assertions need no implication between them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sameness {
    /// They read the same, as on paper.
    Text,
    /// They are one term, as Coq demands.
    Term,
}

impl<'a> Outline<'a> {
    /// `None` for any other statement.
    pub fn of(statement: &'a Statement) -> Option<Self> {
        let (binders, body) = statement.formula.under_foralls();
        let (command, pre, post) = match body {
            Formula::Decorated(decorated) => return Some(Self::written(statement, binders, decorated)),
            Formula::Apply(function, arguments) => match (function, &arguments[..]) {
                (Function::VerificationConditions, [Formula::Decorated(decorated)]) => {
                    return Some(Self::written(statement, binders, decorated));
                }
                (Function::OuterTripleValid, [Formula::Decorated(decorated)]) => {
                    return Some(Self { is_triple: true, ..Self::written(statement, binders, decorated) });
                }
                (Function::Triple, [pre, Formula::Syntax(c), post]) => (statement.tree.com(*c)?, pre, post),
                _ => return None,
            },
            _ => return None,
        };
        let mut steps = undecorated(&statement.tree, command);
        *post_of(steps.last_mut()?)? = made(post.clone());
        let decorated = Decorated { command, block: Block { pre: made(pre.clone()), steps } };
        Some(Self { statement, binders, decorated, is_triple: true })
    }

    fn written(statement: &'a Statement, binders: Vec<BinderId>, decorated: &Decorated) -> Self {
        Self { statement, binders, decorated: decorated.clone(), is_triple: false }
    }

    pub fn is_short(&self) -> bool {
        self.commands()
            .filter(|&c| !matches!(self.statement.tree[c], Com::Seq(..)))
            .nth(MOST_COMMANDS)
            .is_none()
    }

    fn commands(&self) -> impl Iterator<Item = ComId> {
        let tree = &self.statement.tree;
        tree.descendants(self.decorated.command).filter_map(|id| tree.com(id))
    }

    /// Whether some loop has no invariant of the user's.
    pub fn lacks_invariant(&self) -> bool {
        let given = complete::written_invariants(&self.decorated.block);
        self.commands().any(|c| self.statement.tree[c].is_loop() && !given.contains_key(&c))
    }

    /// Every assertion anew, from the outer two and the invariants. A missing invariant is a hole, unless
    /// one is to be searched for.
    pub fn decorate(&self, searches: bool) -> Result<Block, String> {
        let mut invariants = complete::written_invariants(&self.decorated.block);
        if searches && self.lacks_invariant() {
            invariants = self.found_invariants()?;
        }
        let steps = undecorated(&self.statement.tree, self.decorated.command);
        self.complete(&steps, &invariants, Sameness::Text)
    }

    /// The user's assertions with those between them, such that every condition is proved.
    pub fn proof(&self, sameness: Sameness) -> Result<Block, String> {
        let written = complete::written_invariants(&self.decorated.block);
        let own = self.complete(&self.decorated.block.steps, &written, sameness)?;
        if self.is_proved(&own) {
            return Ok(own);
        }
        let steps = undecorated(&self.statement.tree, self.decorated.command);
        let found = self.complete(&steps, &self.found_invariants()?, sameness)?;
        self.is_proved(&found).then_some(found).ok_or_else(|| NO_INVARIANT.into())
    }

    fn complete(&self, steps: &[Dcom], invariants: &Invariants, sameness: Sameness) -> Result<Block, String> {
        if !self.is_short() {
            return Err(format!(
                "This takes a program of at most {} commands.",
                grouped(MOST_COMMANDS as u64)
            ));
        }
        let [pre, post] = self.decorated.outer_assertions().map(|it| it.expanded(self.statement));
        complete::Completer { statement: self.statement, invariants, sameness }.block(pre, None, steps, post)
    }

    fn found_invariants(&self) -> Result<Invariants, String> {
        let [pre, post] = self.decorated.outer_assertions();
        let triple =
            Formula::apply(Function::Triple, [pre, Formula::Syntax(self.decorated.command.node()), post]);
        let statement = Statement { formula: self.closed(triple), ..self.statement.clone() };
        super::invariants(&statement).ok_or_else(|| NO_INVARIANT.into())
    }

    fn is_proved(&self, block: &Block) -> bool {
        let decorated = Decorated { command: self.decorated.command, block: block.clone() };
        let has_hole = decorated.decorations().iter().any(|it| it.assertion == Formula::Hole);
        let formula = self.closed(Formula::Decorated(decorated.into()));
        !has_hole && decide_with(self.statement, &formula, false).verdict == Verdict::Proved
    }

    fn closed(&self, body: Formula) -> Formula {
        self.binders
            .iter()
            .rev()
            .fold(body, |body, &id| Formula::Quantified(Quantifier::Forall, id, body.into()))
    }
}

const NO_INVARIANT: &str =
    "No invariant was found that proves it by the rules. Decorate it with one of your own.";

type Invariants = HashMap<ComId, Formula>;

/// An assertion that is not in the text.
fn made(assertion: Formula) -> Option<Decoration> {
    Some(Decoration { assertion, span: Span::default() })
}

fn post_of(step: &mut Dcom) -> Option<&mut Option<Decoration>> {
    match step {
        Dcom::Implies(_) => None,
        Dcom::Plain { post, .. } | Dcom::If { post, .. } | Dcom::While { post, .. } => Some(post),
    }
}

/// The commands of a sequence, however it is bracketed.
fn in_order(tree: &Tree, c: ComId) -> Vec<ComId> {
    let (mut pending, mut commands) = (vec![c], Vec::new());
    while let Some(c) = pending.pop() {
        if let Com::Seq(first, second) = tree[c] { pending.extend([second, first]) } else { commands.push(c) }
    }
    commands
}

/// A command as steps with no assertion.
pub(crate) fn undecorated(tree: &Tree, c: ComId) -> Vec<Dcom> {
    let block = |c| Block { pre: None, steps: undecorated(tree, c) };
    let step = |command| {
        if let Com::If(guard, yes, no) = tree[command] {
            Dcom::If { command, guard, branches: [block(yes), block(no)], post: None }
        } else if let Com::While(guard, body) = tree[command] {
            Dcom::While { command, guard, body: block(body), post: None }
        } else {
            Dcom::Plain { command, post: None }
        }
    };
    in_order(tree, c).into_iter().map(step).collect()
}
