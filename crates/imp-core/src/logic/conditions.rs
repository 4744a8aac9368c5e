//! The verification conditions of a decorated program, in the book's order.

use super::Decision;
use crate::lang::claim::{Block, Dcom, Decorated, Decoration, Formula, Function, Statement};
use crate::lang::{Com, ComId, Command, ExprId, Span};

#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub role: Role,
    /// The assertion that has to follow.
    pub span: Span,
    /// An implication, or a triple where a command has no rule that makes it one.
    pub formula: Formula,
    pub has_hole: bool,
    pub decision: Decision,
}

/// What a condition says about the invariant of a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Nothing.
    Step,
    Entry,
    Preserved,
    Exit,
}

impl Role {
    /// What it means if the condition is false.
    pub fn failure(self) -> &'static str {
        match self {
            Self::Step => "One step does not follow.",
            Self::Entry => "The invariant does not hold at entry.",
            Self::Preserved => "The invariant is not preserved.",
            Self::Exit => "The invariant is too weak at the exit.",
        }
    }
}

/// The last assertion, and the commands since. Prose does not give one after each command.
#[derive(Clone)]
struct Known {
    assertion: Formula,
    commands: Vec<ComId>,
}

/// None of them is decided yet.
pub(super) fn conditions(statement: &Statement, decorated: &Decorated) -> Vec<Condition> {
    let (mut found, [pre, _]) = (Vec::new(), decorated.outer_assertions());
    Generator(statement).steps(Known::from(pre), &decorated.block.steps, Role::Step, &mut found);
    found
}

impl From<Formula> for Known {
    fn from(assertion: Formula) -> Self {
        Self { assertion, commands: Vec::new() }
    }
}

struct Generator<'a>(&'a Statement);

impl Generator<'_> {
    /// Adds the conditions of these steps, and gives what is known after them.
    fn steps(&self, mut known: Known, steps: &[Dcom], role: Role, found: &mut Vec<Condition>) -> Known {
        let is_loop = |step: Option<&Dcom>| matches!(step, Some(Dcom::While { .. }));
        for (at, step) in steps.iter().enumerate() {
            let after = match step {
                Dcom::Implies(post) => {
                    let role = match role {
                        _ if is_loop(steps[..at].last()) => Role::Exit,
                        _ if is_loop(
                            steps[at + 1..].iter().find(|step| !matches!(step, Dcom::Plain { .. })),
                        ) =>
                        {
                            Role::Entry
                        }
                        role => role,
                    };
                    found.push(self.leads_to(&known, post, role));
                    known
                }
                Dcom::Plain { command, post } => {
                    known.commands.push(*command);
                    found.extend(post.iter().map(|post| self.leads_to(&known, post, Role::Step)));
                    known
                }
                Dcom::If { command, guard, branches, post } => {
                    let mut inner = Vec::new();
                    let [yes, no] = [(true, &branches[0]), (false, &branches[1])].map(|(way, branch)| {
                        let start = self.enter(self.given(&known, *guard, way), branch, Role::Step, found);
                        self.steps(start, &branch.steps, role, &mut inner)
                    });
                    found.extend(
                        post.iter().flat_map(|post| [&yes, &no].map(|end| self.as_written(end, post, role))),
                    );
                    found.append(&mut inner);
                    known.commands.push(*command);
                    let is_decorated = yes.commands.is_empty() && no.commands.is_empty();
                    if is_decorated {
                        Formula::apply(Function::Or, [yes.assertion, no.assertion]).into()
                    } else {
                        known
                    }
                }
                Dcom::While { command, guard, body, post } => {
                    let span = self.0.tree.span(*command);
                    let invariant = body
                        .post()
                        .cloned()
                        .unwrap_or_else(|| Decoration { assertion: known.assertion.clone(), span });
                    found.push(self.leads_to(&known, &invariant, Role::Entry));
                    let [inside, after] =
                        [true, false].map(|way| self.given(&invariant.assertion.clone().into(), *guard, way));
                    let start = match &body.pre {
                        Some(pre) => {
                            found.push(self.as_written(&inside, pre, Role::Preserved));
                            pre.assertion.clone().into()
                        }
                        None => inside,
                    };
                    found.extend(post.iter().map(|post| self.as_written(&after, post, Role::Exit)));
                    let end = self.steps(start, &body.steps, Role::Preserved, found);
                    found.extend(
                        body.post().is_none().then(|| self.leads_to(&end, &invariant, Role::Preserved)),
                    );
                    after
                }
            };
            known = step.post().map_or(after, |post| post.assertion.clone().into());
        }
        known
    }

    fn enter(&self, known: Known, block: &Block, role: Role, found: &mut Vec<Condition>) -> Known {
        found.extend(block.pre.iter().map(|pre| self.leads_to(&known, pre, role)));
        block.pre.as_ref().map_or(known, |pre| pre.assertion.clone().into())
    }

    /// What is known once a guard has come out one way.
    fn given(&self, known: &Known, guard: ExprId, way: bool) -> Known {
        let holds = Formula::apply(Function::Bassn, [Formula::Syntax(guard.node())]);
        let holds = if way { holds } else { Formula::apply(Function::Not, [holds]) };
        let before = self.before(&known.commands, holds);
        let assertion = before.map_or_else(
            || known.assertion.clone(),
            |it| Formula::apply(Function::And, [known.assertion.clone(), it]),
        );
        Known { assertion, commands: known.commands.clone() }
    }

    /// What must hold before a few assignments for an assertion to hold after them.
    fn before(&self, commands: &[ComId], assertion: Formula) -> Option<Formula> {
        const MOST: usize = 24;
        let step = |assertion, &c: &ComId| {
            let Com::Asgn(x, a) = self.0.tree[c] else {
                return (self.0.tree[c] == Com::Skip).then_some(assertion);
            };
            let has_value = self.0.tree.descendants(a).all(|id| self.0.tree[id].extension().is_none());
            has_value.then(|| {
                Formula::apply(
                    Function::Substitute,
                    [assertion, Formula::Variable(x), Formula::Syntax(a.node())],
                )
            })
        };
        Some(commands).filter(|all| all.len() <= MOST)?.iter().rev().try_fold(assertion, step)
    }

    fn leads_to(&self, known: &Known, post: &Decoration, role: Role) -> Condition {
        self.condition(Function::Entails, known, post, role)
    }

    /// The same, where the book of 2016 asks for an equivalence.
    fn as_written(&self, known: &Known, post: &Decoration, role: Role) -> Condition {
        let is_strict =
            self.0.notation.edition(self.0.tree.language).equates_decorations && known.commands.is_empty();
        self.condition(if is_strict { Function::Equivalent } else { Function::Entails }, known, post, role)
    }

    fn condition(&self, relation: Function, known: &Known, post: &Decoration, role: Role) -> Condition {
        let pre = known.assertion.clone();
        let formula = match self.before(&known.commands, post.assertion.clone()) {
            Some(before) => Formula::apply(relation, [pre, before]),
            None => {
                Formula::apply(Function::Triple, [pre, sequence(&known.commands), post.assertion.clone()])
            }
        };
        let has_hole = formula.descendants().any(|part| *part == Formula::Hole);
        Condition { role, span: post.span, formula, has_hole, decision: Decision::default() }
    }
}

/// By halves, so that a long one is not deep.
fn sequence(commands: &[ComId]) -> Formula {
    match commands {
        [] => Formula::apply(Function::Command(Command::Skip), []),
        [only] => Formula::Syntax(only.node()),
        _ => {
            let (first, second) = commands.split_at(commands.len() / 2);
            Formula::apply(Function::Command(Command::Seq), [sequence(first), sequence(second)])
        }
    }
}
