//! Inference rules. Each is written once, in the text files here, and all else follows from them.

mod pattern;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use self::pattern::Reader;
use crate::lang::{Command, Head, Language, Notation, Range, Term};

/// An inference rule, as patterns over metavariables.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// Its name today, which links carry and Coq proofs use.
    pub key: &'static str,
    /// Its name in the edition shown.
    pub name: &'static str,
    /// The book leaves this rule out, so its name is marked †.
    pub ours: bool,
    /// Why it applies, in a sentence.
    pub why: &'static str,
    pub premises: Vec<Term>,
    pub conclusion: Term,
}

impl Rule {
    /// The name as views show it.
    pub fn label(&self) -> String {
        format!("{}{}", self.name, if self.ours { "†" } else { "" })
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.key == other.key
    }

    /// The pattern of the syntax that it is about.
    pub fn subject(&self) -> &Term {
        self.conclusion.subject()
    }

    /// The command that it is about.
    pub fn command(&self) -> Option<Command> {
        if let Some(Head::Com(command)) = self.subject().head() { Some(command) } else { None }
    }

    /// Whether it concludes a judgment of this relation.
    pub fn concludes(&self, relation: fn(Head) -> bool) -> bool {
        self.conclusion.head().is_some_and(relation)
    }

    /// The same rule with `f` applied to each of its judgments.
    pub fn map(&self, f: impl Fn(&Term) -> Term) -> Self {
        Self { premises: self.premises.iter().map(&f).collect(), conclusion: f(&self.conclusion), ..*self }
    }
}

/// The rules of Hoare logic, which have the same names in every edition.
pub(crate) fn hoare_rules() -> Vec<Rc<Rule>> {
    File::Hoare.rules(Notation::Sf).into_iter().map(Rc::new).collect()
}

/// A file of rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum File {
    Aeval,
    Ceval,
    Break,
    Assert,
    Cstep,
    Cse505,
    Hoare,
}

impl File {
    fn text(self) -> &'static str {
        match self {
            Self::Aeval => include_str!("aeval.txt"),
            Self::Ceval => include_str!("ceval.txt"),
            Self::Break => include_str!("break.txt"),
            Self::Assert => include_str!("assert.txt"),
            Self::Cstep => include_str!("cstep.txt"),
            Self::Hoare => include_str!("hoare.txt"),
            Self::Cse505 => include_str!("cse505.txt"),
        }
    }

    fn language(self) -> Language {
        if self == Self::Cse505 { Language::Cse505 } else { Language::Imp }
    }

    /// Its rules, under an edition's names.
    pub fn rules(self, notation: Notation) -> Vec<Rule> {
        thread_local! {
            static READ: RefCell<HashMap<File, Rc<[Rule]>>> = RefCell::default();
        }
        let read = READ.with_borrow_mut(|read| Rc::clone(read.entry(self).or_insert_with(|| self.read())));
        let edition = notation.edition(self.language());
        read.iter().map(|rule| Rule { name: edition.rename(rule.key), ..rule.clone() }).collect()
    }

    fn read(self) -> Rc<[Rule]> {
        let mut reader = Reader::new(self.language());
        let mut lines =
            self.text().lines().filter(|line| !line.is_empty() && !line.starts_with('#')).peekable();
        let mut rules = Vec::new();
        while let Some((label, rest)) = lines.next().and_then(|line| line.split_once(": ")) {
            let ranges =
                [("numbers", Range::Numbers), ("truths", Range::Truths), ("variables", Range::Variables)];
            if let Some(&(_, range)) = ranges.iter().find(|(word, _)| *word == label) {
                reader.ranges.extend(rest.split(' ').map(|name| (name, range)));
                continue;
            }
            let body = std::iter::from_fn(|| lines.next_if(|line| line.starts_with(' ')));
            let judgment =
                |line| reader.judgment(line).unwrap_or_else(|| panic!("{label} has a slip in {line}"));
            let mut premises: Vec<Term> = body.filter(|line| !line.ends_with("--")).map(judgment).collect();
            let (key, conclusion) = (label.trim_end_matches('†'), premises.pop().expect("a rule concludes"));
            rules.push(Rule { key, name: key, ours: key != label, why: rest, premises, conclusion });
        }
        rules.into()
    }
}
