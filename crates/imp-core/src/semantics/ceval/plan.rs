//! A command's rules as one decision: premise by premise, until a single rule is left.
//!
//! This is what runs. The engine, the derivations and the prover all follow a plan, and name no command.

use std::rc::Rc;

use crate::lang::{Com, ComId, Command, Head, Op, PartSort, Term};
use crate::semantics::Rule;

#[derive(Debug)]
pub(crate) enum Plan {
    /// The command's expression is evaluated.
    Evaluate(Box<Plan>),
    /// Its guard is tested, or the value just evaluated. The first plan is for false.
    Test(Box<[Plan; 2]>),
    /// A command is run. The first plan is for a normal end, and the second for an abrupt one.
    Run(Premise, Box<[Plan; 2]>),
    Apply(Rc<Rule>),
    NoRule,
}

/// The command that a premise is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Premise {
    /// One of the commands that it holds, by its place among them.
    Held(usize),
    Itself,
}

impl Premise {
    pub fn of(self, id: ComId, c: Com) -> ComId {
        match self {
            Self::Held(place) => c.commands().nth(place).expect("a rule runs only what its command holds"),
            Self::Itself => id,
        }
    }
}

impl Plan {
    pub(super) fn new(command: Command, rules: &[Rc<Rule>]) -> Self {
        Self::from(0, command, rules.iter().filter(|rule| rule.command() == Some(command)).collect())
    }

    /// For rules that agree before their premise number `at`.
    fn from(at: usize, command: Command, rules: Vec<&Rc<Rule>>) -> Self {
        let Some(&first) = rules.first() else { return Self::NoRule };
        let Some(premise) = first.premises.get(at) else { return Self::Apply(Rc::clone(first)) };
        let branches = || {
            Box::new([false, true].map(|wanted| {
                let fits =
                    |rule: &&Rc<Rule>| demand(&rule.premises[at]).is_none_or(|demand| demand == wanted);
                Self::from(at + 1, command, rules.iter().copied().filter(fits).collect())
            }))
        };
        if premise.is_ceval() {
            let parts = first.subject().arguments().iter().zip(command.row().parts);
            let mut commands = parts.filter(|(_, sort)| **sort == PartSort::Com);
            // Anything else is what a derived form unfolds to, which is all that it holds.
            let held = Premise::Held(commands.position(|(part, _)| part == premise.subject()).unwrap_or(0));
            Self::Run(if premise.subject() == first.subject() { Premise::Itself } else { held }, branches())
        } else if demand(premise).is_some() {
            Self::Test(branches())
        } else {
            Self::Evaluate(Box::new(Self::from(at + 1, command, rules)))
        }
    }
}

impl Rule {
    /// Whether its conclusion ends abruptly. `None` if it ends as its last premise does.
    pub fn ends_abruptly(&self) -> Option<bool> {
        if self.conclusion.arguments().len() > 3 { demand(&self.conclusion) } else { Some(false) }
    }
}

/// What a premise demands: a true guard or an abrupt end, or the opposite. `None` if it takes either.
pub(crate) fn demand(premise: &Term) -> Option<bool> {
    match (premise.head()?, premise.arguments()) {
        (Head::Holds(op), _) => Some(op != Op::Eq),
        (_, [.., Term::Bool(holds)]) => Some(*holds),
        (_, [.., Term::Signal(signal)]) => Some(signal.is_abrupt()),
        _ => None,
    }
}
