//! What is known of a claim, and what shows it.

use serde::{Deserialize, Serialize};

use super::Condition;
use crate::lang::claim::{BinderId, Statement};
use crate::lang::{Num, Var};
use crate::syntax::print::quoted;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Proved,
    Refuted,
    #[default]
    Open,
    Unread,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Decision {
    pub verdict: Verdict,
    /// Sentences, with code between backquotes.
    pub reason: String,
    /// The counterexample of a refuted claim, or the witness of a proved one.
    pub example: Option<Example>,
    /// Those of a decorated program, in the book's order.
    pub conditions: Vec<Condition>,
    /// On a decorated program's outer triple, when one of its conditions is not proved.
    pub outer: Option<Box<Decision>>,
}

/// Values for what a claim quantifies over.
#[derive(Clone, Debug, Default)]
pub(crate) struct Example {
    /// The first state, by name.
    pub start: Vec<(Var, Num)>,
    pub numbers: Vec<(BinderId, Num)>,
    /// Programs, assertions, and the variables of further states, each by its name.
    pub others: Vec<(String, String)>,
    /// What `ANY` and its like take, in order.
    pub choices: Vec<Num>,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Refuted => "refuted",
            Self::Open => "open",
            Self::Unread => "unread",
        }
    }

    /// `None` unless it is decided.
    pub(crate) fn holds(self) -> Option<bool> {
        matches!(self, Self::Proved | Self::Refuted).then_some(self == Self::Proved)
    }
}

impl Decision {
    pub fn new(verdict: Verdict, reason: impl Into<String>) -> Self {
        Self { verdict, reason: reason.into(), ..Self::default() }
    }
}

impl Example {
    /// Each name with its value, whole.
    pub fn values(&self, statement: &Statement) -> Vec<(String, String)> {
        self.written(statement, ToString::to_string)
    }

    fn written(&self, statement: &Statement, write: fn(&Num) -> String) -> Vec<(String, String)> {
        let start = self.start.iter().map(|(x, n)| (statement.tree.variable_name(*x).to_owned(), write(n)));
        let numbers = self.numbers.iter().map(|(id, n)| (statement.binder(*id).name.clone(), write(n)));
        start.chain(numbers).chain(self.others.iter().cloned()).collect()
    }

    /// "`X = 3, m = 0`, with the choice 7". Empty if there is nothing to say.
    pub(super) fn phrase(&self, statement: &Statement) -> String {
        const MOST: usize = 12;
        let mut values = self.written(statement, |n| n.abridged(24));
        if values.len() > MOST {
            values.retain(|(_, value)| value != "0");
        }
        let mut pairs: Vec<String> =
            values.iter().take(MOST).map(|(name, value)| format!("{name} = {value}")).collect();
        pairs.extend((values.len() > MOST).then(|| "…".into()));
        let choices: Vec<String> = self.choices.iter().take(MOST).map(|n| n.abridged(24)).collect();
        let parts = [
            (!pairs.is_empty()).then(|| format!("for {}", quoted(&pairs.join(", ")))),
            (!choices.is_empty()).then(|| {
                format!("with the choice{} {}", if choices.len() > 1 { "s" } else { "" }, choices.join(", "))
            }),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}
