//! Fills in assertions backwards, as weakest preconditions, until each command stands between exactly
//! those that its rule gives. Where two meet that differ, an implication goes between them.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{Invariants, Sameness, made, post_of, undecorated};
use crate::lang::claim::{BinderId, Block, Dcom, Decoration, Formula, Function, Quantifier, Statement};
use crate::lang::{Com, ComId, ExprId};
use crate::syntax::print::quoted;

/// Each `if` doubles a weakest precondition.
const MOST_PARTS: usize = 1_000;

/// The last assertion of each loop's body or, failing that, one that stands right before the loop.
pub(super) fn written_invariants(block: &Block) -> Invariants {
    let mut invariants = Invariants::new();
    for (at, step) in block.steps.iter().enumerate() {
        if let Dcom::While { command, body, .. } = step {
            let before = at.checked_sub(1).and_then(|before| block.steps[before].post());
            invariants.extend(filled(body.post()).or(filled(before)).map(|it| (*command, it.clone())));
        }
        step.blocks().iter().for_each(|inner| invariants.extend(written_invariants(inner)));
    }
    invariants
}

fn filled(decoration: Option<&Decoration>) -> Option<&Formula> {
    decoration.map(|it| &it.assertion).filter(|assertion| !has_hole(assertion))
}

pub(super) fn has_hole(assertion: &Formula) -> bool {
    assertion.descendants().any(|part| *part == Formula::Hole)
}

/// What is known once a guard has come out one way.
pub(super) fn given(known: &Formula, guard: ExprId, way: bool) -> Formula {
    if has_hole(known) {
        Formula::Hole
    } else {
        Formula::apply(Function::And, [known.clone(), outcome(guard, way)])
    }
}

fn outcome(guard: ExprId, way: bool) -> Formula {
    let holds = Formula::apply(Function::Bassn, [Formula::Syntax(guard.node())]);
    if way { holds } else { Formula::apply(Function::Not, [holds]) }
}

pub(super) struct Completer<'a> {
    pub statement: Cow<'a, Statement>,
    pub invariants: Invariants,
    /// The name of the number that each `havoc` chooses.
    pub chosen: HashMap<ComId, BinderId>,
    pub sameness: Sameness,
}

impl Completer<'_> {
    /// `steps`, from `pre` by way of the `written` first assertion to `post`.
    pub fn block(
        &self,
        pre: Formula,
        written: Option<&Decoration>,
        steps: &[Dcom],
        post: Formula,
    ) -> Result<Block, String> {
        let steps: Vec<_> =
            written.cloned().map(Dcom::Implies).into_iter().chain(steps.iter().cloned()).collect();
        let (mut reversed, needed) = self.backwards(Some(&pre), &steps, post)?;
        self.bridge(&pre, needed, &mut reversed);
        reversed.reverse();
        Ok(Block { pre: made(pre), steps: reversed })
    }

    /// The completed steps, last first, and the assertion that they start from.
    fn backwards(
        &self,
        pre: Option<&Formula>,
        steps: &[Dcom],
        mut needed: Formula,
    ) -> Result<(Vec<Dcom>, Formula), String> {
        let steps: Vec<_> = steps.iter().flat_map(|step| self.unfolded(step)).collect();
        let mut reversed = Vec::new();
        for (at, step) in steps.iter().enumerate().rev() {
            if let Some(written) = filled(step.post()).map(|it| it.expanded(&self.statement)) {
                self.bridge(&written, std::mem::replace(&mut needed, written.clone()), &mut reversed);
            }
            let known =
                || at.checked_sub(1).map_or_else(|| pre.cloned(), |before| self.known_after(&steps[before]));
            match step {
                Dcom::Implies(_) => {}
                &Dcom::Plain { command, .. } => {
                    let [before, after] = self.around(command, known(), &needed)?;
                    if after != needed {
                        self.bridge(&after, needed, &mut reversed);
                    }
                    reversed.push(Dcom::Plain { command, post: made(after) });
                    needed = before;
                }
                &Dcom::If { command, guard, ref branches, .. } => {
                    let known = known().map_or_else(|| self.before_branches(guard, branches, &needed), Ok)?;
                    let branch = |block: &Block, way| {
                        self.block(
                            given(&known, guard, way),
                            block.pre.as_ref(),
                            &block.steps,
                            needed.clone(),
                        )
                    };
                    let branches = [branch(&branches[0], true)?, branch(&branches[1], false)?];
                    reversed.push(Dcom::If { command, guard, branches, post: made(needed) });
                    needed = known;
                }
                &Dcom::While { command, guard, ref body, .. } => {
                    let invariant = self.invariant(command);
                    let [inside, after] = [true, false].map(|way| given(&invariant, guard, way));
                    let body = self.block(inside, body.pre.as_ref(), &body.steps, invariant.clone())?;
                    self.bridge(&after, std::mem::replace(&mut needed, invariant), &mut reversed);
                    reversed.push(Dcom::While { command, guard, body, post: made(after) });
                }
            }
            if needed.descendants().nth(MOST_PARTS).is_some() {
                return Err("The assertions grow too long. Write one of your own halfway.".into());
            }
        }
        Ok((reversed, needed))
    }

    /// Prose may have a whole `if` or loop between two assertions.
    fn unfolded(&self, step: &Dcom) -> Vec<Dcom> {
        let Dcom::Plain { command, post } = step else { return vec![step.clone()] };
        let mut steps = undecorated(&self.statement.tree, *command);
        if let Some(last) = steps.last_mut().and_then(post_of) {
            last.clone_from(post);
        }
        steps
    }

    fn bridge(&self, known: &Formula, needed: Formula, reversed: &mut Vec<Dcom>) {
        let text = |it: &Formula| self.statement.text(&it.expanded(&self.statement));
        let differs = *known != needed && (self.sameness == Sameness::Term || text(known) != text(&needed));
        if differs || *known == Formula::Hole {
            reversed.extend(made(needed).map(Dcom::Implies));
        }
    }

    pub fn invariant(&self, command: ComId) -> Formula {
        self.invariants.get(&command).map_or(Formula::Hole, |it| it.expanded(&self.statement))
    }

    /// What a step leaves, where that does not depend on what follows it.
    fn known_after(&self, step: &Dcom) -> Option<Formula> {
        filled(step.post()).map(|it| it.expanded(&self.statement)).or_else(|| {
            let &Dcom::While { command, guard, .. } = step else { return None };
            Some(given(&self.invariant(command), guard, false))
        })
    }

    /// The precondition and the postcondition that a command's rule gives, for reaching `post`.
    fn around(&self, command: ComId, known: Option<Formula>, post: &Formula) -> Result<[Formula; 2], String> {
        let tree = &self.statement.tree;
        let no_rule = |word| Err(format!("The Hoare rules have none for {}.", quoted(word)));
        if let Some(word) =
            tree[command].expression().and_then(|e| tree.descendants(e).find_map(|id| tree[id].extension()))
        {
            return no_rule(word);
        }
        let block = |c| Block { pre: None, steps: undecorated(tree, c) };
        let pre = match tree[command] {
            Com::Skip => post.clone(),
            Com::Asgn(x, a) => Formula::apply(
                Function::Substitute,
                [post.clone(), Formula::Variable(x), Formula::Syntax(a.node())],
            ),
            Com::Havoc(x) => {
                let n = self.chosen[&command];
                Formula::Quantified(Quantifier::Forall, n, post.substituted(x, &Formula::Bound(n)).into())
            }
            Com::Assert(b) => given(post, b, true),
            Com::Assume(b) => {
                let weakest = || Formula::apply(Function::Implies, [outcome(b, true), post.clone()]);
                let pre = known.unwrap_or_else(|| self.settled(weakest()));
                return Ok([pre.clone(), given(&pre, b, true)]);
            }
            Com::If1(b, c) => {
                let weakest =
                    self.before_branches(b, &[block(c), Block { pre: None, steps: Vec::new() }], post)?;
                return Ok([known.unwrap_or(weakest), post.clone()]);
            }
            Com::Repeat(c, b) => {
                let invariant = self.invariant(command);
                return Ok([
                    self.backwards(None, &block(c).steps, invariant.clone())?.1,
                    given(&invariant, b, true),
                ]);
            }
            Com::Break | Com::For(_) | Com::Par(..) => {
                return no_rule(tree[command.node()].extension().unwrap_or_default());
            }
            // Only those of CSE 505 get here.
            Com::Seq(..) | Com::If(..) | Com::While(..) | Com::Cond(..) => {
                return Err("The Hoare rules are for Imp.".into());
            }
        };
        Ok([self.settled(pre), post.clone()])
    }

    /// Written out. What is made from a hole is a hole.
    fn settled(&self, assertion: Formula) -> Formula {
        if has_hole(&assertion) { Formula::Hole } else { assertion.expanded(&self.statement) }
    }

    /// `(b -> P1) /\ (~ b -> P2)`
    fn before_branches(
        &self,
        guard: ExprId,
        branches: &[Block; 2],
        post: &Formula,
    ) -> Result<Formula, String> {
        let case = |block: &Block, way| {
            let needed = self.backwards(None, &block.steps, post.clone())?.1;
            let needed = filled(block.pre.as_ref()).cloned().unwrap_or(needed);
            Ok::<_, String>(Formula::apply(Function::Implies, [outcome(guard, way), needed]))
        };
        Ok(self
            .settled(Formula::apply(Function::And, [case(&branches[0], true)?, case(&branches[1], false)?])))
    }
}
