//! A completed outline, as a derivation in the rules of `hoare.txt`.

use std::rc::Rc;

use super::complete::{Completer, given};
use super::{Sameness, in_order, undecorated};
use crate::lang::claim::{Block, Dcom, Formula, Statement};
use crate::lang::{Assertion, Com, ComId, ExprId, Head, Term};
use crate::semantics::{Derivation, Rule, Support, hoare_rules};

/// An assertion of more columns gets a name.
const LONGEST_UNNAMED: usize = 22;

pub(super) fn derive(completer: &Completer, c: ComId, block: &Block) -> Option<Derivation> {
    let mut deriver = Deriver {
        completer,
        statement: &completer.statement,
        rules: hoare_rules(),
        seen: Vec::new(),
        names: 0,
    };
    deriver.block(c, block, None)
}

struct Deriver<'a> {
    completer: &'a Completer<'a>,
    statement: &'a Statement,
    rules: Vec<Rc<Rule>>,
    seen: Vec<Assertion>,
    names: u32,
}

impl Deriver<'_> {
    /// `parts` is how a rule made it.
    fn assertion(&mut self, formula: &Formula, parts: Option<Term>) -> Term {
        let text = self.statement.text(&formula.expanded(self.statement));
        let is_same = |it: &&Assertion| {
            if self.completer.sameness == Sameness::Text { it.text == text } else { it.formula == *formula }
        };
        let known = self.seen.iter().find(is_same).cloned().unwrap_or_else(|| {
            let name = (text.chars().count() > LONGEST_UNNAMED).then_some(self.names + 1);
            self.names += u32::from(name.is_some());
            let number = self.seen.len() as u32;
            self.seen.push(Assertion {
                number,
                name,
                text: text.clone(),
                formula: formula.clone(),
                parts: None,
            });
            self.seen[number as usize].clone()
        });
        Term::Assertion(Rc::new(Assertion { parts, ..known }))
    }

    fn block(&mut self, c: ComId, block: &Block, parts: Option<Term>) -> Option<Derivation> {
        let pre = self.assertion(&block.pre.as_ref()?.assertion, parts);
        self.steps(pre, c, &block.steps)
    }

    fn given(&mut self, known: &Term, guard: ExprId, way: bool) -> Option<Term> {
        Some(self.assertion(&given(&formula(known)?, guard, way), Some(guarded(known, guard, way))))
    }

    /// Of the body of a command in which an outline has no place for assertions.
    fn inside(&mut self, pre: Term, c: ComId, post: &Term) -> Option<Derivation> {
        let steps = undecorated(&self.statement.tree, c);
        let block = self.completer.block(formula(&pre)?, None, &steps, formula(post)?).ok()?;
        self.steps(pre, c, &block.steps)
    }

    /// Of `{{ pre }} c {{ the last assertion }}`.
    fn steps(&mut self, pre: Term, c: ComId, steps: &[Dcom]) -> Option<Derivation> {
        let mut post = self.assertion(&steps.last()?.post()?.assertion, None);
        let mut pre = pre;
        let implication = |from: &Term, to: &Term| {
            Derivation::new(Term::app(Head::Entails, [from.clone(), to.clone()]), Support::Computation)
        };
        let (rule, premises) = match (steps, self.statement.tree[c]) {
            ([Dcom::Implies(stronger), inner @ .., Dcom::Implies(_)], _) => {
                let stronger = self.assertion(&stronger.assertion, None);
                let inner = self.steps(stronger.clone(), c, inner)?;
                let weakening = implication(&inner.conclusion.arguments()[2], &post);
                ("hoare_consequence", vec![inner, implication(&pre, &stronger), weakening])
            }
            ([Dcom::Implies(stronger), inner @ ..], _) => {
                let stronger = self.assertion(&stronger.assertion, None);
                (
                    "hoare_consequence_pre",
                    vec![self.steps(stronger.clone(), c, inner)?, implication(&pre, &stronger)],
                )
            }
            ([inner @ .., Dcom::Implies(_)], _) => {
                let inner = self.steps(pre.clone(), c, inner)?;
                let weakening = implication(&inner.conclusion.arguments()[2], &post);
                ("hoare_consequence_post", vec![inner, weakening])
            }
            (_, Com::Seq(c1, c2)) => {
                let mut commands =
                    steps.iter().enumerate().filter(|(_, step)| !matches!(step, Dcom::Implies(_)));
                let (last, _) = commands.nth(in_order(&self.statement.tree, c1).len() - 1)?;
                let first = self.steps(pre.clone(), c1, &steps[..=last])?;
                let middle = first.conclusion.arguments()[2].clone();
                ("hoare_seq", vec![self.steps(middle, c2, &steps[last + 1..])?, first])
            }
            ([Dcom::Plain { .. }], Com::Skip) => ("hoare_skip", Vec::new()),
            ([Dcom::Plain { .. }], Com::Asgn(x, a)) => {
                let parts = Term::app(Head::Substitute, [post.clone(), Term::Var(x), Term::node(a)]);
                pre = self.assertion(&formula(&pre)?, Some(parts));
                ("hoare_asgn", Vec::new())
            }
            ([Dcom::If { branches: [yes, no], .. }], Com::If(b, c1, c2)) => {
                let [when, unless] = [true, false].map(|way| Some(guarded(&pre, b, way)));
                ("hoare_if", vec![self.block(c1, yes, when)?, self.block(c2, no, unless)?])
            }
            ([Dcom::While { body, .. }], Com::While(b, inner)) => {
                post = self.given(&pre, b, false)?;
                ("hoare_while", vec![self.block(inner, body, Some(guarded(&pre, b, true)))?])
            }
            (_, Com::If1(b, inner)) => {
                let [when, unless] = [true, false].map(|way| self.given(&pre, b, way));
                ("hoare_if1", vec![self.inside(when?, inner, &post)?, implication(&unless?, &post)])
            }
            (_, Com::Repeat(inner, b)) => {
                let invariant = self.assertion(&self.completer.invariant(c), None);
                post = self.given(&invariant, b, true)?;
                let again = implication(&self.given(&invariant, b, false)?, &pre);
                ("hoare_repeat", vec![self.inside(pre.clone(), inner, &invariant)?, again])
            }
            (_, Com::Havoc(x)) => {
                pre = self.assertion(
                    &formula(&pre)?,
                    Some(Term::app(Head::Whatever, [post.clone(), Term::Var(x)])),
                );
                ("hoare_havoc", Vec::new())
            }
            (_, Com::Assert(b)) => {
                pre = self.assertion(&formula(&pre)?, Some(guarded(&post, b, true)));
                ("hoare_assert", Vec::new())
            }
            (_, Com::Assume(b)) => {
                post = self.given(&pre, b, true)?;
                ("hoare_assume", Vec::new())
            }
            // The outline does not fit the command, or the command has no rule.
            (_, Com::Skip | Com::Asgn(..) | Com::If(..) | Com::While(..))
            | (_, Com::Cond(..) | Com::Break | Com::For(_) | Com::Par(..)) => return None,
        };
        let rule = Rc::clone(self.rules.iter().find(|it| it.key == rule)?);
        Some(Derivation::by(rule, premises, Term::app(Head::Triple, [pre, Term::node(c), post])).about(c))
    }
}

fn formula(term: &Term) -> Option<Formula> {
    if let Term::Assertion(assertion) = term { Some(assertion.formula.clone()) } else { None }
}

fn guarded(known: &Term, guard: ExprId, way: bool) -> Term {
    Term::app(Head::Given(way), [known.clone(), Term::node(guard)])
}
