//! Marking a move: first the checker, on whether it is an instance of its rule, and then the run, on
//! whether its premises can be derived.

use std::rc::Rc;

use super::Building;
use super::plan::{Ask, Node, RESULT, START, SUBJECT};
use crate::app::practice::Refusal::{Unreadable, Wrong};
use crate::app::practice::{Refusal, reading};
use crate::lang::{Head, Meta, Op, Origin, Signal, Term};
use crate::semantics::check::{Checker, Flaw, Place, Site};
use crate::semantics::{Derivation, Rule, Support};
use crate::syntax::print::quoted;

impl Building<'_> {
    pub(super) fn checker(&self) -> Checker<'_> {
        Checker {
            tree: &self.program.tree,
            short_circuit: self.session.input().short_circuit,
            choices: self.program.choices.get(self.open().0.chosen..).unwrap_or_default(),
        }
    }

    /// The rules to pick from. An extension's rules are among them only if the program uses it.
    pub(super) fn offered(&self) -> Vec<&Rc<Rule>> {
        let (node, tree) = (self.open().0, &self.program.tree);
        let is_in_use = |rule: &Rule| match rule.subject().head() {
            Some(Head::Com(command)) if command.row().origin == Origin::Core => true,
            head @ Some(Head::Com(_) | Head::Any | Head::Binary(Op::Div)) => tree
                .ids()
                .any(|id| tree[id].extension().is_some() && Term::Node(id).open(tree).head() == head),
            _ => !rule.short_circuits() || self.session.input().short_circuit,
        };
        let is_condition = |judgment: &Term| matches!(judgment.head(), Some(Head::Beval(_)));
        let rules = if node.is_command() { &self.rules.commands } else { &self.rules.expressions };
        let fits = |rule: &&Rc<Rule>| {
            is_in_use(rule) && is_condition(&rule.conclusion) == is_condition(&node.truth.conclusion)
        };
        // `eval_binop` is one rule to the student, and one for each operator here.
        let own =
            rules.iter().filter(fits).map(|rule| if rule.is_same(&node.rule) { &node.rule } else { rule });
        let mut offered: Vec<&Rc<Rule>> = own.collect();
        offered.dedup_by(|a, b| a.is_same(b));
        offered
    }

    pub(super) fn mark_rule(&self, key: &str) -> Result<(), Refusal> {
        let node = self.open().0;
        let Some(rule) = self.offered().into_iter().find(|rule| rule.key == key) else {
            return Err(Unreadable("Pick one of the rules.".into()));
        };
        let name = format!("`{}`", rule.label());
        let (wanted, found) =
            (self.form(&rule.conclusion.arguments()[SUBJECT]), self.form(node.argument(SUBJECT)));
        Err(Wrong(match self.checker().check(rule, &self.applied(rule, node)) {
            _ if rule.is_same(&node.rule) => return Ok(()),
            Err(Flaw::Untrue { premise, actual }) => {
                let needs = self.code(&rule.premises[premise]);
                let mut premises = node.truth.premises.iter().map(|premise| &premise.conclusion);
                let guard = premises.find(|premise| premise.head().is_some_and(Head::evaluates));
                let guard = self.code(guard.map_or(&Term::Unknown, Term::subject));
                let start = if node.evaluation().is_some() {
                    self.code(self.start())
                } else {
                    "the state after the body".into()
                };
                match actual {
                    Some(Term::Bool(v)) => {
                        format!(
                            "{name} needs {needs}, but this guard is {v} here: work out {guard} in {start}."
                        )
                    }
                    _ => format!("{name} needs {needs} for the guard's value: work out {guard} in {start}."),
                }
            }
            _ if wanted != found => format!("{name} is about {wanted}, and this goal is about {found}."),
            _ => self.dead_end(&name, rule, node),
        }))
    }

    /// Why a rule that fits the goal leads nowhere.
    fn dead_end(&self, name: &str, rule: &Rule, node: &Node) -> String {
        let first = self.first_goal(node);
        let (subject, start) = (self.code(first.argument(SUBJECT)), self.code(self.start()));
        let why = match (first.truth.conclusion.arguments().get(3), rule.premises.len()) {
            (Some(Term::Signal(Signal::SBreak)), _) => "to signal `SContinue`, and it reaches a `break`",
            (Some(Term::Signal(Signal::RError)), _) => "to end normally, and it fails",
            (Some(Term::Signal(Signal::RNormal)), _) => "to fail, and it ends normally",
            (Some(_), _) => "to signal `SBreak`, and it ends with no `break` left to pass on",
            (None, 1) => "to be false, and it is true",
            (None, _) => {
                return format!("{name} fits, but with short circuit a false left side decides alone.");
            }
        };
        format!(
            "{name} fits the goal, but a premise would have no derivation: from {start} it needs {subject} {why}."
        )
    }

    /// A rule applied to a node's goal, with results that suit the rule. So the checker finds fault only
    /// with the form of the goal and with side conditions.
    fn applied(&self, rule: &Rc<Rule>, node: &Node) -> Derivation {
        let bindings = self.checker().bindings(&node.rule, &node.truth);
        let bound = |meta: Meta| {
            let found = bindings.iter().find(|bound| bound.0 == meta);
            found.map_or(node.argument(START), |bound| &bound.1).clone()
        };
        let mut conclusion = rule.conclusion.instance(&bound);
        replace(&mut conclusion, SUBJECT, node.argument(SUBJECT));
        let own = self.checker().bindings(rule, &Derivation::new(conclusion.clone(), Support::Open));
        let bound = |meta| own.iter().find(|it| it.0 == meta).map_or_else(|| bound(meta), |it| it.1.clone());
        let premise = |pattern: &Term| {
            let is_condition = node.is_command() && !matches!(pattern, Term::App(Head::Ceval(_), _));
            Derivation::new(
                pattern.instance(&bound),
                if is_condition { Support::Computation } else { Support::Open },
            )
        };
        Derivation::by(Rc::clone(rule), rule.premises.iter().map(premise), conclusion)
    }

    pub(super) fn mark_blank(&self, text: &str) -> Result<(), Refusal> {
        let (tree, expected) = (&self.program.tree, self.expected());
        let given = match expected {
            Term::Bool(_) => Term::Bool(reading::truth(text)?),
            Term::Num(_) => Term::Num(reading::number(text, tree.language)?),
            _ => {
                let named: Vec<_> = self.states.iter().map(|(_, state)| state.clone()).collect();
                Term::State(0, reading::state(text, tree, &named)?)
            }
        };
        let (node, checker) = (self.open().0, self.checker());
        match checker.check(&node.rule, &self.with_answer(&given)) {
            Ok(()) if checker.same(&given, expected) => Ok(()),
            Ok(()) => Err(Wrong(self.underivable(&given))),
            Err(flaw) => Err(Wrong(self.explain(&flaw, &given))),
        }
    }

    /// The open node's inference, with the student's answer in its blank.
    fn with_answer(&self, given: &Term) -> Derivation {
        let (node, ask) = self.open();
        let mut trial = node.truth.clone();
        let mut put = |premise: usize, argument| {
            replace(&mut Rc::make_mut(&mut trial.premises[premise]).conclusion, argument, given);
        };
        match ask {
            Ask::Middle => {
                put(node.goals[0].0, RESULT);
                put(node.goals[1].0, START);
            }
            Ask::Resume => put(node.goals[1].0, START),
            // The rest of the inference follows the number, so that the fault is found where it is.
            Ask::Number => {
                let bindings = self.checker().bindings(&node.rule, &node.truth);
                let here = Site { place: Place::Premise(0), argument: RESULT };
                let bound = |meta| match bindings.iter().find(|bound| bound.0 == meta) {
                    Some((_, term, site)) if *site != here => term.clone(),
                    _ => given.clone(),
                };
                trial.conclusion = node.rule.conclusion.instance(&bound);
                for (premise, pattern) in trial.premises.iter_mut().zip(&node.rule.premises) {
                    Rc::make_mut(premise).conclusion = pattern.instance(&bound);
                }
            }
            Ask::Rule | Ask::Result => replace(&mut trial.conclusion, RESULT, given),
        }
        trial
    }

    /// A flaw, in the rule's own terms.
    fn explain(&self, flaw: &Flaw, given: &Term) -> String {
        let (node, _) = self.open();
        let (name, result) = (node.rule.label(), &node.rule.conclusion.arguments()[RESULT]);
        let off = self.difference(given);
        match flaw {
            Flaw::Disagrees { meta, first, second } if node.is_command() => {
                let demand = match (first.place, second.place) {
                    (Place::Premise(ended), Place::Premise(starts)) => format!(
                        "The {} premise must start in the state where the {} ended",
                        ordinal(starts),
                        ordinal(ended)
                    ),
                    (_, Place::Premise(last)) if node.truth.premises.len() > 1 => {
                        format!(
                            "The conclusion must end in the state where the {} premise ended",
                            ordinal(last)
                        )
                    }
                    (_, Place::Premise(_)) => {
                        "The conclusion must end in the state where its premise ended".into()
                    }
                    _ => "The conclusion must end in the state where it started".into(),
                };
                format!("{demand}: `{name}` calls both `{}`.{off}", meta.name)
            }
            Flaw::Untrue { premise, .. } => {
                let premise = &self.with_answer(given).premises[*premise].conclusion;
                format!("The premise {} does not hold: work out the expression again.", self.code(premise))
            }
            _ if node.is_command() => {
                format!(
                    "`{name}` ends in {}: one variable is updated, and the others stay.{off}",
                    self.code(result)
                )
            }
            _ => format!("`{name}` does not give that: {}.", self.recipe(node)),
        }
    }

    /// Why an answer that makes an instance of the rule is still not right.
    fn underivable(&self, given: &Term) -> String {
        let (node, ask) = self.open();
        let name = node.rule.label();
        if ask != Ask::Middle {
            return format!("`{name}` allows any number, but this run takes the choices that were given.");
        }
        format!(
            "That is an instance of `{name}`, but its {} premise would have no derivation: from {}, {} ends in \
             another state.{} Try again, or leave it open and derive that premise first.",
            ordinal(node.goals[0].0),
            self.code(self.start()),
            self.code(self.first_goal(node).argument(SUBJECT)),
            self.difference(given),
        )
    }

    /// Where a state is off, as a sentence after another.
    fn difference(&self, given: &Term) -> String {
        let (Term::State(_, given), Term::State(_, expected)) = (given, self.expected()) else {
            return String::new();
        };
        let off = self.program.tree.variables().into_iter().find(|&x| given[x] != expected[x]);
        let words = |x| {
            let (name, number) = (quoted(&self.printer.variable(x)), self.printer.number(&given[x]));
            let is_kept = matches!(self.start(), Term::State(_, start) if start[x] == expected[x]);
            let left_out =
                if is_kept && given[x].is_zero() { " (a variable that you leave out is 0)" } else { "" };
            format!(" Look at {name}: it is not {number}{left_out}.")
        };
        off.map(words).unwrap_or_default()
    }
}

pub(super) fn ordinal(premise: usize) -> &'static str {
    ["first", "second", "third", "fourth"].get(premise).unwrap_or(&"last")
}

/// Puts `term` in place of an argument, if the judgment has that many.
pub(super) fn replace(judgment: &mut Term, at: usize, term: &Term) {
    *judgment = judgment.with(at, term);
}
