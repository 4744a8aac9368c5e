//! Hoare logic: the assertions that a triple leaves out, and its derivation in the book's rules.

mod complete;
mod derive;

use std::borrow::Cow;
use std::collections::HashMap;

use self::complete::Completer;
use super::{Verdict, decide};
use crate::lang::claim::{
    Binder, BinderId, Block, Dcom, Decorated, Decoration, Formula, Function, Quantifier, Statement, Type,
};
use crate::lang::{Com, ComId, Head, Span, Term, Tree};
use crate::semantics::Derivation;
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

    pub fn commands(&self) -> impl Iterator<Item = ComId> {
        let tree = &self.statement.tree;
        tree.descendants(self.decorated.command).filter_map(|id| tree.com(id))
    }

    /// Whether some loop has no invariant of the user's.
    pub fn lacks_invariant(&self) -> bool {
        let given = complete::written_invariants(&self.decorated.block);
        self.commands().any(|c| self.statement.tree[c].is_loop() && !given.contains_key(&c))
    }

    /// Every assertion anew, from the outer two and the invariants. A missing invariant is a hole, unless
    /// one is to be searched for. The statement is the one to write them by.
    pub fn decorate(&self, searches: bool) -> Result<(Block, Cow<'a, Statement>), String> {
        let invariants = match searches && self.lacks_invariant() {
            true => self.found_invariants()?,
            false => complete::written_invariants(&self.decorated.block),
        };
        let completer = self.completer(invariants, Sameness::Text)?;
        let block = self.complete(&completer, &undecorated(&self.statement.tree, self.decorated.command))?;
        Ok((block, completer.statement))
    }

    /// From the user's assertions if they will do, or else from invariants that are searched for.
    pub fn derive(&self, sameness: Sameness) -> Result<Derivation, String> {
        let attempt = |steps: &[Dcom], invariants| {
            let (verdict, derivation) = self.attempt(steps, invariants, sameness)?;
            Ok::<_, String>(derivation.filter(|_| verdict == Verdict::Proved))
        };
        let written = complete::written_invariants(&self.decorated.block);
        if let Some(own) = attempt(&self.decorated.block.steps, written)? {
            return Ok(own);
        }
        let steps = undecorated(&self.statement.tree, self.decorated.command);
        attempt(&steps, self.found_invariants()?)?.ok_or_else(|| NO_INVARIANT.into())
    }

    /// A derivation, and the verdict on the first of its implications that is not proved.
    fn attempt(
        &self,
        steps: &[Dcom],
        invariants: Invariants,
        sameness: Sameness,
    ) -> Result<(Verdict, Option<Derivation>), String> {
        let completer = self.completer(invariants, sameness)?;
        let derivation =
            derive::derive(&completer, self.decorated.command, &self.complete(&completer, steps)?);
        let verdict = derivation.as_ref().map_or(Verdict::Open, |derivation| {
            let mut verdicts =
                derivation.nodes().filter_map(|(_, node)| self.judge(&completer.statement, &node.conclusion));
            verdicts.find(|verdict| *verdict != Verdict::Proved).unwrap_or(Verdict::Proved)
        });
        Ok((verdict, derivation))
    }

    fn completer(&self, invariants: Invariants, sameness: Sameness) -> Result<Completer<'a>, String> {
        if !self.is_short() {
            return Err(format!(
                "This takes a program of at most {} commands.",
                grouped(MOST_COMMANDS as u64)
            ));
        }
        let (mut statement, mut chosen) = (Cow::Borrowed(self.statement), HashMap::new());
        for c in self.commands().filter(|&c| matches!(self.statement.tree[c], Com::Havoc(_))) {
            let mut name = format!("n{}", chosen.len() + 1);
            while statement.binders.iter().any(|it| it.name == name)
                || statement.tree.find_variable(&name).is_some()
            {
                name.push('\'');
            }
            chosen.insert(c, BinderId(statement.binders.len() as u32));
            statement.to_mut().binders.push(Binder {
                name,
                ranges_over: Type::Number,
                slot: None,
                is_implicit: false,
            });
        }
        Ok(Completer { statement, invariants, chosen, sameness })
    }

    fn complete(&self, completer: &Completer, steps: &[Dcom]) -> Result<Block, String> {
        let [pre, post] = self.decorated.outer_assertions().map(|it| it.expanded(self.statement));
        completer.block(pre, None, steps, post)
    }

    fn found_invariants(&self) -> Result<Invariants, String> {
        let [pre, post] = self.decorated.outer_assertions();
        let triple =
            Formula::apply(Function::Triple, [pre, Formula::Syntax(self.decorated.command.node()), post]);
        let statement = Statement { formula: self.closed(triple), ..self.statement.clone() };
        super::invariants(&statement).map(|found| self.pruned(found)).ok_or_else(|| NO_INVARIANT.into())
    }

    /// The search keeps all that a loop preserves. A reader wants only what the proof needs.
    fn pruned(&self, mut invariants: Invariants) -> Invariants {
        const MOST_TRIALS: usize = 48;
        let steps = undecorated(&self.statement.tree, self.decorated.command);
        let conjuncts =
            |c| invariants.get(&c).into_iter().flat_map(Formula::conjuncts).map(move |it| (c, it.clone()));
        let mut trials: Vec<_> = self.commands().flat_map(conjuncts).collect();
        trials.sort_by_key(|(_, conjunct)| std::cmp::Reverse(conjunct.descendants().count()));
        for (c, dropped) in trials.into_iter().take(MOST_TRIALS) {
            let kept = invariants[&c].conjuncts().into_iter().filter(|it| **it != dropped).cloned().collect();
            let mut fewer = invariants.clone();
            fewer.insert(c, Formula::conjunction(kept));
            match self.attempt(&steps, fewer.clone(), Sameness::Text) {
                Ok((Verdict::Proved, _)) => invariants = fewer,
                Ok((Verdict::Refuted, _)) => {}
                // An open condition takes all its fuel, and so might the next.
                Ok((Verdict::Open | Verdict::Unread, _)) | Err(_) => break,
            }
        }
        invariants
    }

    /// `None` unless it is an implication.
    fn judge(&self, statement: &Statement, judgment: &Term) -> Option<Verdict> {
        let (Head::Entails, [Term::Assertion(known), Term::Assertion(needed)]) =
            (judgment.head()?, judgment.arguments())
        else {
            return None;
        };
        let condition = Formula::apply(Function::Entails, [known.formula.clone(), needed.formula.clone()]);
        Some(match complete::has_hole(&condition) {
            true => Verdict::Open,
            false => decide(statement, &self.closed(condition), false).verdict,
        })
    }

    pub fn closed(&self, body: Formula) -> Formula {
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
fn undecorated(tree: &Tree, c: ComId) -> Vec<Dcom> {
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
