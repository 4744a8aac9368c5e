//! The small-step rules of one edition, found by their form.

use std::rc::Rc;

use super::Rule;
use super::ceval::demand;
use super::rules::File;
use crate::lang::{Head, Language, Notation, Term, Tree};

#[derive(Debug)]
pub(crate) struct StepRules {
    /// In the book's order.
    pub all: Vec<Rc<Rule>>,
    /// For each, the part of its subject that its premise steps.
    holes: Vec<Option<usize>>,
}

impl StepRules {
    pub fn new(language: Language, notation: Notation) -> Self {
        let file = if language == Language::Imp { File::Cstep } else { File::Cse505 };
        let rules = file.rules(notation).into_iter().filter(|rule| rule.concludes(Head::steps));
        let all: Vec<Rc<Rule>> = rules.map(Rc::new).collect();
        let hole = |rule: &Rc<Rule>| {
            let step = rule.premises.first().filter(|premise| premise.head().is_some_and(Head::steps))?;
            rule.subject().arguments().iter().position(|part| part == step.subject())
        };
        Self { holes: all.iter().map(hole).collect(), all }
    }

    fn with_hole(&self, wanted: Option<usize>) -> impl Iterator<Item = &Rc<Rule>> {
        self.all.iter().zip(&self.holes).filter(move |(_, hole)| **hole == wanted).map(|(rule, _)| rule)
    }

    /// The rule that carries a step out of this part of a constructor.
    pub fn congruence(&self, head: Head, part: usize) -> Option<&Rc<Rule>> {
        self.with_hole(Some(part)).find(|rule| rule.subject().head() == Some(head))
    }

    /// The rule that rewrites an opened term as a whole. `holds` is the outcome of a test among its premises.
    pub fn axiom(&self, tree: &Tree, redex: &Term, holds: bool) -> Option<&Rc<Rule>> {
        self.with_hole(None).find(|rule| {
            rule.conclusion.head() != Some(Head::StepN)
                && rule.fits(tree, redex)
                && (!matches!(redex.head(), Some(Head::Com(_))) || rule.tests().all(|wanted| wanted == holds))
        })
    }
}

impl Rule {
    /// What its side conditions demand of a guard.
    fn tests(&self) -> impl Iterator<Item = bool> {
        self.premises.iter().filter_map(demand)
    }

    /// Whether an opened term has the form of its subject, down to the values among its parts.
    pub fn fits(&self, tree: &Tree, opened: &Term) -> bool {
        let mut parts = self.subject().arguments().iter().zip(opened.arguments());
        self.subject().has_form_of(opened)
            && parts
                .all(|(pattern, part)| pattern.is_open_to_anything() || pattern.has_form_of(&part.open(tree)))
    }

    /// The part of its subject that a premise evaluates in one go.
    pub fn evaluated_part(&self) -> Option<usize> {
        let premise = self.premises.first().filter(|premise| premise.head().is_some_and(Head::evaluates))?;
        self.subject().arguments().iter().position(|part| part == premise.subject())
    }

    pub fn assigns(&self) -> bool {
        self.conclusion.arguments().iter().any(|part| part.head() == Some(Head::Update))
    }

    /// What it steps a term to. Where that has the term again, it is the same one, so that a loop is known again.
    pub fn step(&self, whole: &Term, opened: &Term) -> Term {
        self.instance(&self.conclusion.arguments()[2], whole, opened)
    }

    fn instance(&self, pattern: &Term, whole: &Term, opened: &Term) -> Term {
        let part = self.subject().arguments().iter().position(|part| part == pattern);
        match (pattern, part) {
            _ if pattern == self.subject() => whole.clone(),
            (_, Some(part)) => opened.arguments()[part].clone(),
            (Term::App(head, parts), _) => {
                Term::App(*head, parts.iter().map(|part| self.instance(part, whole, opened)).collect())
            }
            _ => pattern.clone(),
        }
    }
}
