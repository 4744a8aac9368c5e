//! A counterexample, shown in the assertions that it is about.

use crate::app::protocol::proof::{Evidence, Side};
use crate::lang::Num;
use crate::lang::State;
use crate::lang::claim::{BinderId, Formula, Function, Statement};
use crate::logic::{self, Example};
use crate::syntax::print::{Printer, quoted};

const MOST_VALUES: usize = 24;
const LONGEST_TEXT: usize = 600;
const DIGITS: usize = 24;

/// Values for the program's variables and the logical ones.
pub(super) struct Valuation<'a> {
    pub statement: &'a Statement,
    pub state: State,
    pub numbers: Vec<(BinderId, Num)>,
}

pub(super) fn shortened(mut text: String, most: usize) -> String {
    if let Some((cut, _)) = text.char_indices().nth(most) {
        text.replace_range(cut.., "…");
    }
    text
}

/// As the page's field takes it. It gives the logical variables their numbers too.
pub(super) fn start_state(statement: &Statement, example: &Example) -> String {
    let printer = Printer::for_source(&statement.tree, statement.shown_notation());
    let start = example.start.iter().map(|(x, n)| format!("{} = {n}", printer.variable(*x)));
    let numbers = example.numbers.iter().map(|(id, n)| format!("{} = {n}", statement.binder(*id).name));
    start.chain(numbers).collect::<Vec<_>>().join(", ")
}

/// `formula` is what `example` refutes, or shows to be possible.
pub(super) fn evidence(statement: &Statement, formula: &Formula, example: &Example) -> Evidence {
    let mut values = example.values(statement);
    values.truncate(MOST_VALUES);
    let values = values.into_iter().map(|(name, value)| (name, shortened(value, 80))).collect();
    let state = State::from_updates(statement.tree.variable_count(), &example.start);
    let valuation = Valuation { statement, state, numbers: example.numbers.clone() };
    let sides: Vec<_> = match formula.under_foralls().1 {
        Formula::Apply(Function::Entails | Function::Equivalent, sides) if example.others.is_empty() => {
            sides.iter().map(|side| side.expanded(statement)).collect()
        }
        _ => Vec::new(),
    };
    Evidence {
        values,
        culprit: sides.iter().find_map(|side| valuation.culprit(side)),
        sides: sides.iter().map(|side| valuation.side(side)).collect(),
        replay: None,
    }
}

impl Valuation<'_> {
    pub fn holds(&self, assertion: &Formula) -> Option<bool> {
        logic::holds(self.statement, assertion, &self.state, &self.numbers)
    }

    fn text(&self, formula: &Formula) -> String {
        shortened(self.statement.text(formula), LONGEST_TEXT)
    }

    fn side(&self, assertion: &Formula) -> Side {
        let filled = assertion.replaced(&|part| match (part, part.arguments_of(Function::Lookup)) {
            (Formula::Bound(id), _) => {
                self.numbers.iter().find(|(own, _)| own == id).map(|(_, n)| Formula::Num(n.clone()))
            }
            (_, Some([Formula::Current, Formula::Variable(x)])) => Some(Formula::Num(self.state[*x].clone())),
            // The values of the state are not those under a substitution.
            _ => part.arguments_of(Function::Substitute).map(|_| part.clone()),
        });
        Side { text: self.text(assertion), filled: self.text(&filled), holds: self.holds(assertion) }
    }

    /// The smallest part that makes an assertion false, if it is.
    fn culprit(&self, assertion: &Formula) -> Option<String> {
        use Function::{And, Eq, Ge, Gt, Implies, Le, Lt, Neq};
        if self.holds(assertion) != Some(false) {
            return None;
        }
        let number =
            |part| logic::value(self.statement, part, &self.state, &self.numbers).map(|n| n.abridged(DIGITS));
        let detail = match assertion {
            Formula::Apply(And, parts) => return parts.iter().find_map(|part| self.culprit(part)),
            Formula::Apply(Implies, parts) => return self.culprit(parts.last()?),
            Formula::Apply(Eq | Neq | Le | Lt | Ge | Gt, sides) => number(&sides[0]).zip(number(&sides[1])),
            _ => None,
        };
        let detail =
            detail.map(|(left, right)| format!(": its left side is {left}, and its right side is {right}"));
        Some(format!("{} is false{}.", quoted(&self.text(assertion)), detail.unwrap_or_default()))
    }
}
