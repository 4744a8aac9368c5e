//! A completed outline, as a derivation in the rules of `hoare.txt`.

use std::rc::Rc;

use super::complete::given;
use super::{Outline, Sameness, in_order};
use crate::lang::claim::{Block, Dcom, Formula, Statement};
use crate::lang::{Assertion, Com, ComId, Head, Term};
use crate::semantics::{Derivation, Rule, Support, hoare_rules};

/// An assertion of more columns gets a name.
const LONGEST_UNNAMED: usize = 22;

pub(crate) fn derive(outline: &Outline, sameness: Sameness) -> Result<Derivation, String> {
    let block = outline.proof(sameness)?;
    let statement = outline.statement;
    let mut deriver = Deriver { statement, sameness, rules: hoare_rules(), seen: Vec::new(), names: 0 };
    deriver
        .block(outline.decorated.command, &block, None)
        .ok_or_else(|| "It has no derivation in the book's rules.".into())
}

struct Deriver<'a> {
    statement: &'a Statement,
    sameness: Sameness,
    rules: Vec<Rc<Rule>>,
    seen: Vec<Assertion>,
    names: u32,
}

impl Deriver<'_> {
    /// `parts` is how a rule made it.
    fn assertion(&mut self, formula: &Formula, parts: Option<Term>) -> Term {
        let text = self.statement.text(&formula.expanded(self.statement));
        let is_same = |it: &&Assertion| {
            if self.sameness == Sameness::Text { it.text == text } else { it.formula == *formula }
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
                let parts = |way| Some(Term::app(Head::Given(way), [pre.clone(), Term::node(b)]));
                ("hoare_if", vec![self.block(c1, yes, parts(true))?, self.block(c2, no, parts(false))?])
            }
            ([Dcom::While { body, .. }], Com::While(b, inner)) => {
                let parts = |way| Some(Term::app(Head::Given(way), [pre.clone(), Term::node(b)]));
                post = self.assertion(&given(&formula(&pre)?, b, false), parts(false));
                ("hoare_while", vec![self.block(inner, body, parts(true))?])
            }
            _ => return None,
        };
        let rule = Rc::clone(self.rules.iter().find(|it| it.key == rule)?);
        Some(Derivation::by(rule, premises, Term::app(Head::Triple, [pre, Term::node(c), post])).about(c))
    }
}

fn formula(term: &Term) -> Option<Formula> {
    if let Term::Assertion(assertion) = term { Some(assertion.formula.clone()) } else { None }
}
