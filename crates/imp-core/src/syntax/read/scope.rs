//! What the names of a Coq file stand for.

use std::collections::HashMap;

use super::log::{Failed, excerpt};
use super::phrase::PhraseId;
use super::size::Size;
use super::sort::Sorter;
use crate::Diagnostic;
use crate::lang::{Language, Num, Sort};
use crate::syntax::scan::Token;

#[derive(Clone, PartialEq)]
pub(super) enum What {
    Syntax(Sort),
    State,
    Code,
    Number(Num),
    /// `Definition X : string := "X".`
    Variable(String),
    /// With the reason.
    Unusable(String),
}

pub(super) struct Definition {
    pub name: String,
    pub parameters: usize,
    pub what: What,
    pub body: PhraseId,
    pub language: Language,
    pub size: Size,
    /// What it adds to [`Sorter::work`] when it is expanded.
    pub work: usize,
    /// On how its text was read, to pass on to whatever uses it.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Definition(usize),
    /// Of the definition that the name stands in.
    Parameter(usize),
}

#[derive(Default)]
pub(super) struct Scope {
    pub definitions: Vec<Definition>,
    /// By where the name starts in the text. A module may define a name again, so names alone will not do.
    pub meanings: HashMap<u32, Meaning>,
}

impl Scope {
    pub fn meaning(&self, name: Token) -> Option<Meaning> {
        self.meanings.get(&name.span.start).copied()
    }
}

impl Definition {
    pub fn sort(&self) -> Sort {
        if let What::Syntax(sort) = self.what { sort } else { Sort::Com }
    }

    /// The name with its arguments, as views show it.
    pub fn label(&self, arguments: &[Num]) -> String {
        const LONGEST: usize = 64;
        let mut label: String = self.name.chars().take(LONGEST).collect();
        for n in arguments.iter().take(LONGEST) {
            let digits = if n.bits() > LONGEST { "…".to_owned() } else { n.to_string() };
            label += &if n.is_negative() { format!(" ({digits})") } else { format!(" {digits}") };
        }
        label
    }
}

impl Sorter<'_> {
    /// Checks a use of a definition, and gives the values of its arguments.
    pub fn enter(
        &mut self,
        definition: usize,
        name: Token,
        arguments: &[PhraseId],
        fits: fn(&What) -> bool,
    ) -> Result<Vec<Num>, Failed> {
        let Definition { what, parameters, language, .. } = &self.scope.definitions[definition];
        let problem = match what {
            What::Unusable(reason) => format!("cannot be used. {}", first_cause(reason)),
            _ if !fits(what) => "is defined as something that does not fit here.".to_owned(),
            What::Syntax(_) if *language != self.tree.language => "is in the other language.".to_owned(),
            _ if arguments.len() != *parameters => {
                let plural = if *parameters == 1 { "" } else { "s" };
                format!("takes {parameters} number{plural}, and here it has {}.", arguments.len())
            }
            _ => {
                // A name for a name adds no node, so each level of them is counted here.
                let body = self.scope.definitions[definition].body;
                self.work += arguments.len()
                    + usize::from(
                        self.phrases.call(body).is_some_and(|call| self.scope.meaning(call.0).is_some()),
                    );
                return arguments.iter().map(|&argument| self.number(argument)).collect();
            }
        };
        Err(self
            .log
            .add(Diagnostic::error(name.span, format!("`{}` {problem}", excerpt(self.text, name.span)))))
    }

    /// The named number that a leaf is or holds, as `n` or `ANum (S n)` do.
    pub fn parameter_in(&self, leaf: PhraseId) -> Option<String> {
        let mut calls = std::iter::successors(self.phrases.call(leaf), |(_, arguments)| {
            self.phrases.call(*arguments.first()?)
        });
        let is_named = calls.any(|(name, _)| self.scope.meaning(name).is_some());
        is_named.then(|| self.text[self.phrases[leaf].span.range()].to_owned())
    }
}

/// A reason that quotes a reason would grow along a chain of definitions, so only the chain's start is kept.
fn first_cause(reason: &str) -> &str {
    let name = reason.rfind("` cannot be used").and_then(|end| reason[..end].rfind('`'));
    &reason[name.unwrap_or(0)..]
}
