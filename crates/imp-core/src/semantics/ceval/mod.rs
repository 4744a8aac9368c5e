//! The big-step rules in force: those of one edition, for commands and for expressions.

mod plan;
#[cfg(test)]
pub(crate) mod reference;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

pub(crate) use plan::{Plan, Premise, demand};

use super::Rule;
use super::rules::File;
use crate::lang::{Command, Head, Language, NodeId, Notation, Op, Range, Signals, Term, Tree};

#[derive(Debug)]
pub(crate) struct Rules {
    pub language: Language,
    pub signals: Signals,
    pub commands: Vec<Rc<Rule>>,
    pub expressions: Vec<Rc<Rule>>,
    /// By [`Command`].
    plans: Vec<Plan>,
}

impl Rules {
    pub fn of(language: Language, notation: Notation, signals: Signals) -> Rc<Self> {
        thread_local! {
            static MADE: RefCell<HashMap<(Language, Notation, Signals), Rc<Rules>>> = RefCell::default();
        }
        let make = || Rc::new(Self::new(language, notation, signals));
        MADE.with_borrow_mut(|made| Rc::clone(made.entry((language, notation, signals)).or_insert_with(make)))
    }

    /// Those that a tree runs by, under today's names.
    pub fn of_tree(tree: &Tree) -> Rc<Self> {
        Self::of(tree.language, tree.language.notation(), tree.signals())
    }

    fn new(language: Language, notation: Notation, signals: Signals) -> Self {
        let (mut commands, expressions) = match language {
            Language::Imp => (File::Ceval.rules(notation), File::Aeval.rules(notation)),
            Language::Cse505 => {
                let all = File::Cse505.rules(notation);
                let expressions = all.iter().filter(|rule| rule.concludes(Head::evaluates));
                (all.clone(), expressions.flat_map(for_each_operator).collect())
            }
        };
        commands.retain(|rule| rule.concludes(|head| matches!(head, Head::Ceval(_))));
        let variant = match signals {
            Signals::None => None,
            Signals::Break => Some(File::Break),
            Signals::Result => Some(File::Assert),
        };
        if let Some(variant) = variant.map(|file| file.rules(notation)) {
            let is_replaced = |rule: &Rule| {
                rule.premises.iter().any(Term::is_ceval)
                    && variant.iter().any(|new| new.command() == rule.command())
            };
            let kept =
                commands.iter().filter(|rule| !is_replaced(rule)).map(|rule| with_signal(rule, signals));
            commands = kept.chain(variant.iter().cloned()).collect();
            commands.sort_by_key(|rule| rule.command().map(|command| command as usize));
        }
        let [commands, expressions] =
            [commands, expressions].map(|rules| rules.into_iter().map(Rc::new).collect::<Vec<_>>());
        let plans = Command::ALL.iter().map(|&command| Plan::new(command, &commands)).collect();
        Self { language, signals, commands, expressions, plans }
    }

    pub fn plan(&self, command: Command) -> &Plan {
        &self.plans[command as usize]
    }

    /// The first command in a program that has no rule at all.
    pub fn without_rule(&self, tree: &Tree, root: impl Into<NodeId>) -> Option<Command> {
        let mut commands = tree.descendants(root).filter_map(|id| tree[id].command());
        commands.find(|&command| matches!(self.plan(command), Plan::NoRule))
    }

    /// The rule for an opened expression. `decided` says that its left side alone gives its value.
    pub fn expression(&self, e: &Term, decided: bool) -> Rc<Rule> {
        let fits = |rule: &&Rc<Rule>| rule.subject().has_form_of(e) && rule.short_circuits() == decided;
        Rc::clone(
            self.expressions.iter().find(fits).expect("a language has a rule for each of its expressions"),
        )
    }

    /// `st =[ c ]=> st'`, with its signal where the rules have them.
    pub fn ceval(&self, before: Term, c: Term, after: Term, signal: Term) -> Term {
        let head = Head::Ceval(self.signals);
        Term::App(head, [before, c, after, signal].into_iter().take(head.parameters().len()).collect())
    }
}

impl Rule {
    /// Whether it gives an operator a value without looking at both operands.
    pub fn short_circuits(&self) -> bool {
        matches!(self.subject().head(), Some(Head::Binary(_))) && self.premises.len() == 1
    }
}

/// A plain rule among rules with signals. It passes on the signal of a premise that it ends with.
fn with_signal(rule: &Rule, signals: Signals) -> Rule {
    let passes_on = rule.premises.last().is_some_and(Term::is_ceval);
    let hides_state = passes_on && signals == Signals::Result;
    let passed = Term::meta(if hides_state { "r" } else { "s" }, Range::Anything);
    let signal = if passes_on { passed } else { Term::Signal(signals.signal(false)) };
    rule.map(|judgment| {
        let signalling =
            Term::App(Head::Ceval(signals), judgment.arguments().iter().chain([&signal]).cloned().collect());
        match judgment.is_ceval() {
            true if hides_state => signalling.with(2, &Term::UNSHOWN),
            true => signalling,
            false => judgment.clone(),
        }
    })
}

/// The lecture has one rule for all of its operators.
fn for_each_operator(rule: &Rule) -> Vec<Rule> {
    fn with(op: Op, term: &Term) -> Term {
        let Term::App(head, arguments) = term else { return term.clone() };
        let swaps = [(Head::Binary(Op::Add), Head::Binary(op)), (Head::Compute(Op::Add), Head::Compute(op))];
        let head = swaps.iter().find(|(old, _)| old == head).map_or(*head, |(_, new)| *new);
        Term::App(head, arguments.iter().map(|argument| with(op, argument)).collect())
    }
    match rule.subject().head() {
        Some(_) => Op::CSE505.iter().map(|&op| rule.map(|judgment| with(op, judgment))).collect(),
        None => vec![rule.clone()],
    }
}
