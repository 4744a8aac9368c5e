//! The questions, the hints, and what a right answer has shown.

use super::Building;
use super::marking::ordinal;
use super::plan::{Ask, Node, RESULT, START, SUBJECT};
use crate::app::practice::{Exercise, choices_left};
use crate::app::protocol::practice::{Blank, Offer, Wanted};
use crate::lang::{Head, NodeId, Range, Signals, State, Term, Var, spelling};
use crate::layout::derivation::rule_figure;
use crate::semantics::ceval::demand;
use crate::syntax::print::{Printer, counted, quoted};

/// Variables of a state that is written out to be edited, and names of states to click.
const DRAFTED_VARIABLES: usize = 6;
const CHOICES: usize = 8;

impl Building<'_> {
    /// A term between backquotes, with the student's names for its states.
    pub(super) fn code(&self, term: &Term) -> String {
        let line = match self.renamed(term) {
            leaf @ (Term::Num(_) | Term::Bool(_)) => self.printer.value(&leaf),
            other => self.printer.line(&other),
        };
        quoted(&line.text())
    }

    /// What kind of command or expression a term or a pattern is.
    pub(super) fn form(&self, term: &Term) -> String {
        let words = match term.open(&self.program.tree) {
            Term::App(Head::Binary(op), _) => return format!("the operator `{}`", spelling::operator(op).0),
            Term::App(Head::Com(command), parts) if !parts.is_empty() => command.row().noun,
            Term::App(Head::Not, _) => "a negation",
            Term::Var(_) => "a variable",
            Term::Meta(meta) if meta.ranges_over == Range::Variables => "a variable",
            Term::Num(_) | Term::Meta(_) => "a number",
            other => return self.code(&other),
        };
        words.into()
    }

    /// How an expression's rule gets its value.
    pub(super) fn recipe(&self, node: &Node) -> String {
        let pattern = &node.rule.conclusion.arguments()[RESULT];
        let bindings = self.checker().bindings(&node.rule, &node.truth);
        let bound = |meta| bindings.iter().find(|it| it.0 == meta).map_or(Term::Unknown, |it| it.1.clone());
        let operand = |at: usize| self.plan.nodes[node.goals[at].1].argument(RESULT).clone();
        match (node.argument(SUBJECT).open(&self.program.tree), pattern) {
            (Term::Var(_), _) => {
                format!("the value is the one that the variable has in {}", self.code(self.start()))
            }
            (Term::App(Head::Any, _), _) => "the value is the next of the choices".into(),
            (_, Term::App(..)) => {
                format!("the value is {}, here {}", self.code(pattern), self.code(&pattern.instance(&bound)))
            }
            (Term::App(Head::Binary(op), _), _) if node.goals.len() == 2 => {
                format!("the value is {}", self.code(&Term::app(Head::Compute(op), [operand(0), operand(1)])))
            }
            (Term::App(..), _) => "a false left side makes the whole false".into(),
            _ => "a constant is its own value".into(),
        }
    }

    /// `X = 5, Y = 0`, which reads back in every edition.
    fn values(&self, state: &State, variables: &[Var]) -> String {
        let pair = |&x: &Var| format!("{} = {}", self.printer.variable(x), self.printer.result(&state[x]));
        variables.iter().map(pair).collect::<Vec<_>>().join(", ")
    }

    /// The variables and the `ANY`s that a part of the program reads.
    fn reads(&self, id: NodeId) -> (Vec<Var>, bool) {
        let tree = &self.program.tree;
        let read = |id: NodeId| tree[id].as_expr().and(tree[id].variable());
        let read: Vec<Var> = tree.descendants(id).filter_map(read).collect();
        let variables = tree.variables().into_iter().filter(|x| read.contains(x)).take(12).collect();
        (variables, tree.descendants(id).any(|id| tree[id].chooses()))
    }

    /// The state that the open goal starts in, and the choices that are left.
    fn given(&self) -> String {
        let (node, ask) = self.open();
        let (Term::State(_, state), Some(source)) = (self.start(), node.truth.source) else {
            return String::new();
        };
        let (read, has_any) = self.reads(source);
        let all = self.program.tree.variables();
        let shown = if all.len() <= DRAFTED_VARIABLES { &all } else { &read };
        if ask == Ask::Resume || (ask == Ask::Result && !node.goals.is_empty()) {
            return String::new();
        }
        let values = format!("{} has {}.", self.code(self.start()), quoted(&self.values(state, shown)));
        let choices = if has_any { choices_left(self.checker().choices) } else { String::new() };
        if shown.is_empty() { choices } else { values + &choices }
    }

    /// The prompt, what is given, and the kind of answer.
    pub(super) fn question(&self, columns: f32) -> (String, String, Wanted) {
        if self.is_finished() {
            let (root, count) = (&self.plan.nodes[0], counted(self.known.len() as u64, "rule application"));
            let result = match root.argument(RESULT) {
                _ if root.fails() => "The program ends in `RError`.".into(),
                Term::State(_, state) => {
                    format!("The program ends in {}.", quoted(&self.printer.state(state)))
                }
                value => format!("The value is {}.", self.code(value)),
            };
            return (format!("The derivation is complete, with {count}."), result, Wanted::Nothing);
        }
        let (node, ask) = self.open();
        let figure = |rule| rule_figure(rule, Printer { columns: usize::MAX, ..self.printer }, columns);
        let subject = |node: &Node| self.code(node.argument(SUBJECT));
        let start = self.code(self.start());
        let (label, prompt) = match ask {
            Ask::Rule => {
                let offered = self.offered();
                let offers = offered.iter().map(|rule| Offer {
                    name: rule.label(),
                    key: rule.key.into(),
                    figure: figure(rule),
                });
                let prompt = format!("Which rule applies to {} in {start}?", subject(node));
                return (prompt, self.given(), Wanted::Rule(offers.collect()));
            }
            Ask::Number => {
                let expression = &node.truth.premises[0].conclusion.arguments()[SUBJECT];
                ("Value", format!("What is the value of {} in {start}?", self.code(expression)))
            }
            Ask::Middle => (
                "Middle state",
                format!("From {start}, in which state will {} end?", subject(self.first_goal(node))),
            ),
            Ask::Resume => (
                "Middle state",
                format!("In which state does the {} premise start?", ordinal(node.goals[1].0)),
            ),
            Ask::Result if !node.is_command() => {
                ("Value", format!("What is the value of {}?", subject(node)))
            }
            Ask::Result if node.goals.is_empty() => {
                ("Final state", format!("From {start}, in which state does {} end?", subject(node)))
            }
            Ask::Result => ("Final state", "In which state does the whole program end?".into()),
        };
        let blank = Blank { label: label.into(), rule: Some(figure(&node.rule)), ..self.blank() };
        (prompt, self.given(), Wanted::Text(blank))
    }

    /// How to answer with little typing.
    fn blank(&self) -> Blank {
        let (node, ask) = self.open();
        let Term::State(_, start) = self.start() else { return Blank::default() };
        match self.expected() {
            Term::Bool(_) => {
                return Blank { choices: vec!["true".into(), "false".into()], ..Blank::default() };
            }
            Term::Num(_) => return Blank::default(),
            _ => {}
        }
        let variables = self.program.tree.variables();
        let assigns = matches!(node.rule.conclusion.arguments()[RESULT], Term::App(Head::Update, _));
        let name =
            |(k, _): &(u64, State)| self.printer.line(&self.renamed(&Term::State(*k, start.clone()))).text();
        let names = self.states[self.states.len().saturating_sub(CHOICES)..].iter().map(name);
        let update = |&x: &Var| Term::app(Head::Update, [self.start().clone(), Term::Var(x), Term::Elided]);
        let help = match variables.first() {
            Some(x) if assigns || ask == Ask::Middle => format!(
                "Give the values, as in {}, or update a state that has a name, as in {}.",
                quoted(&format!("{} = …", self.printer.variable(*x))),
                self.code(&update(x)),
            ),
            _ => "Give the state's name, or its values.".into(),
        };
        let is_new = assigns || ask == Ask::Middle;
        let is_drafted = is_new && variables.len() <= DRAFTED_VARIABLES;
        Blank {
            draft: if is_drafted { self.values(start, &variables) } else { String::new() },
            help,
            choices: if is_new { Vec::new() } else { names.collect() },
            may_stay_open: ask == Ask::Middle,
            ..Blank::default()
        }
    }

    /// What has just been established about a node.
    pub(super) fn confirmation(&self, node: &Node, ask: Ask) -> String {
        let holds = |judgment: &Term| format!("{} holds.", self.code(judgment));
        let name = node.rule.label();
        match (ask, node.evaluation()) {
            (Ask::Rule, Some(guard @ Term::App(Head::Beval(_), _))) => {
                format!("`{name}` applies, since {}.", self.code(guard))
            }
            (Ask::Rule, _) => format!("`{name}` applies."),
            (Ask::Number, _) => holds(&node.truth.premises[0].conclusion),
            (Ask::Middle | Ask::Resume, _) => {
                format!("The middle state is {}.", self.code(self.first_goal(node).argument(RESULT)))
            }
            (Ask::Result, _) => holds(&node.truth.conclusion),
        }
    }

    pub(super) fn graded_hints(&self) -> [String; 3] {
        let (node, ask) = self.open();
        let (name, start) = (node.rule.label(), self.code(self.start()));
        let answer = match (self.expected(), self.renamed(self.expected())) {
            _ if ask == Ask::Rule => format!("Apply `{name}`."),
            (Term::State(_, state), Term::Unknown) => {
                format!("It is {}.", quoted(&self.printer.state(state)))
            }
            (expected, _) => format!("It is {}.", self.code(expected)),
        };
        let result = self.code(&node.rule.conclusion.arguments()[RESULT]);
        let [nudge, facts] = match ask {
            Ask::Rule => [
                "Look at the outermost construct alone, and find the conclusions that have its form.".into(),
                format!("This goal is about {}.{}", self.form(node.argument(SUBJECT)), self.decider(node)),
            ],
            Ask::Number => [
                format!("Put each variable's value in {start} in its place, and calculate."),
                match node.truth.premises[0].remark {
                    Some(_) => format!("Work out {}. Subtraction stops at 0.", self.with_values(node)),
                    None => format!("Work out {}.", self.with_values(node)),
                },
            ],
            Ask::Middle => [
                "Run that command in your head, or leave the state open and derive the premise first.".into(),
                self.changes(self.first_goal(node)),
            ],
            Ask::Resume => [
                format!("Look for the state that two premises of `{name}` share."),
                format!("It starts where {} ended.", self.code(self.first_goal(node).argument(SUBJECT))),
            ],
            Ask::Result if !node.is_command() => [
                format!("Read the value off the conclusion of `{name}`."),
                format!("By `{name}`, {}.", self.recipe(node)),
            ],
            Ask::Result if node.goals.is_empty() => {
                [format!("`{name}` ends in {result}."), self.changes(node)]
            }
            Ask::Result => [
                format!("`{name}` ends in {result}. Look for that among its premises."),
                "It ends where its last premise ended.".into(),
            ],
        };
        [nudge, facts, answer]
    }

    /// What decides between the rules for one construct, as sentences after another.
    fn decider(&self, node: &Node) -> String {
        let mut words = String::new();
        if node.evaluation().is_some() && !matches!(node.rule.conclusion.arguments()[RESULT], Term::App(..)) {
            words = format!(" Its guard decides: work out {}.", self.with_values(node));
        }
        let alike = self.rules.commands.iter().filter(|rule| rule.command() == node.rule.command());
        let may_break =
            alike.flat_map(|rule| &rule.premises).any(|it| it.is_ceval() && demand(it) == Some(true));
        if may_break && !node.goals.is_empty() {
            let first = self.code(self.first_goal(node).argument(SUBJECT));
            let fails = self.printer.tree.signals() == Signals::Result;
            words += &format!(" Does {first} end with {}?", if fails { "an error" } else { "a `break`" });
        }
        words
    }

    /// The expression that a command evaluates, with numbers for its variables.
    fn with_values(&self, node: &Node) -> String {
        fn substituted(term: &Term, printer: &Printer, state: &State, depth: u32) -> Term {
            match term.open(printer.tree) {
                Term::Var(x) => Term::Num(state[x].clone()),
                Term::App(..) if depth == 0 => Term::Elided,
                Term::App(head, parts) => Term::App(
                    head,
                    parts.iter().map(|part| substituted(part, printer, state, depth - 1)).collect(),
                ),
                other => other,
            }
        }
        let (Some(premise), Term::State(_, state)) = (node.evaluation(), self.start()) else {
            return String::new();
        };
        self.code(&substituted(&premise.arguments()[SUBJECT], &self.printer, state, 12))
    }

    /// Which variables a command changes.
    fn changes(&self, node: &Node) -> String {
        let (Term::State(_, before), Term::State(_, after)) = (node.argument(START), node.argument(RESULT))
        else {
            return String::new();
        };
        let changed = self.program.tree.variables().into_iter().filter(|&x| before[x] != after[x]);
        let names: Vec<String> = changed.map(|x| quoted(&self.printer.variable(x))).collect();
        let start = self.code(node.argument(START));
        match names.is_empty() {
            true => format!("Every variable keeps the value that it has in {start}."),
            false => format!("It differs from {start} only in {}.", names.join(", ")),
        }
    }
}
