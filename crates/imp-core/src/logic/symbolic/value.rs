//! What terms evaluate to, and when two values are equal.

use std::ops::Index;
use std::rc::Rc;

use super::{Evaluated, Evaluator, Stop};
use crate::lang::claim::{Decorated, Formula, Function};
use crate::lang::{Instruction, Num, State, Term, Var};
use crate::solver::{Int, Prop};
use crate::syntax::print::Printer;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Number(Int),
    /// A proposition, a truth value, or whether a signal is `SBreak`.
    Truth(Prop),
    Variable(Var),
    State(Store),
    /// Whether it is `RError`, and else the state of `RNormal`.
    Result(Prop, Store),
    Syntax(Term),
    Instruction(Instruction),
    Decorated(Rc<Decorated>),
    /// A list, a tuple or an option.
    Data(Function, Vec<Value>),
    /// What a bound assertion stands for.
    Assertion(Formula),
    /// A bound state that the next run will end in.
    Pending,
}

/// A state of unknown numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Store {
    values: Rc<Vec<Int>>,
    /// One number codes all the variables that the claim does not name, since they are only ever compared.
    pub rest: Int,
}

pub(super) fn int(n: i64) -> Int {
    Int::constant(n.into())
}

pub(super) fn less(a: &Int, b: &Int) -> Prop {
    Prop::at_most(b, a).negated()
}

pub(super) fn either(condition: &Prop, yes: &Prop, no: &Prop) -> Prop {
    if yes == no {
        return yes.clone();
    }
    Prop::any([Prop::all([condition.clone(), yes.clone()]), Prop::all([condition.negated(), no.clone()])])
}

impl Store {
    pub fn new(values: Vec<Int>, rest: Int) -> Self {
        Self { values: Rc::new(values), rest }
    }

    pub fn set(&mut self, x: Var, n: Int) {
        Rc::make_mut(&mut self.values)[x.index()] = n;
    }

    pub fn known(&self) -> Option<State> {
        self.values.iter().map(Int::as_constant).collect::<Option<_>>().map(State::new)
    }

    pub fn equals(&self, other: &Self) -> Prop {
        let pairs = self.values.iter().zip(other.values.iter()).chain([(&self.rest, &other.rest)]);
        Prop::all(pairs.filter(|(a, b)| a != b).map(|(a, b)| Prop::equal(a, b)))
    }

    pub fn either(condition: &Prop, yes: &Self, no: &Self) -> Self {
        let pick = |(a, b): (&Int, &Int)| if a == b { a.clone() } else { Int::ite(condition, a, b) };
        Self::new(yes.values.iter().zip(no.values.iter()).map(pick).collect(), pick((&yes.rest, &no.rest)))
    }
}

impl Index<Var> for Store {
    type Output = Int;

    fn index(&self, x: Var) -> &Int {
        &self.values[x.index()]
    }
}

pub(super) const ILL_TYPED: Stop =
    Stop::Unsupported("Its parts do not fit together in a way that is known here.");

macro_rules! projections {
    ($($name:ident: $variant:ident -> $ty:ty;)*) => {
        impl Value {
            $(pub fn $name(&self) -> Evaluated<&$ty> {
                if let Self::$variant(inner) = self { Ok(inner) } else { Err(ILL_TYPED) }
            })*
        }
    };
}

projections! {
    number: Number -> Int;
    truth: Truth -> Prop;
    variable: Variable -> Var;
    state: State -> Store;
    syntax: Syntax -> Term;
    instruction: Instruction -> Instruction;
    decorated: Decorated -> Rc<Decorated>;
}

impl Value {
    pub(super) fn items(&self) -> Evaluated<&[Self]> {
        if let Self::Data(Function::List | Function::Tuple, items) = self {
            Ok(items)
        } else {
            Err(ILL_TYPED)
        }
    }

    pub(super) fn count(&self) -> Evaluated<u64> {
        match self.number()?.as_constant().ok_or(Stop::NeedsNumbers)? {
            Num::Small(n) => Ok(n.max(0) as u64),
            Num::Big(_) => Ok(u64::MAX),
        }
    }

    pub(super) fn option(inner: Option<Self>) -> Self {
        Self::Data(if inner.is_some() { Function::Some } else { Function::None }, inner.into_iter().collect())
    }
}

impl Evaluator<'_> {
    pub fn store(&self, state: &State) -> Store {
        let value = |slot| Int::constant(state.values().get(slot).cloned().unwrap_or(Num::ZERO));
        Store::new((0..self.variables).map(value).collect(), int(0))
    }

    pub(super) fn empty(&self) -> Store {
        self.store(&State::new(Vec::new()))
    }

    /// The variables of the program, without those that stand for numbers.
    pub(super) fn program_variables(&self) -> Vec<Var> {
        let is_slot = |x| self.statement.binders.iter().any(|binder| binder.slot == Some(x));
        self.tree.variables().into_iter().filter(|&x| x.index() < self.variables && !is_slot(x)).collect()
    }

    pub(super) fn equal(&mut self, a: &Value, b: &Value) -> Evaluated<Prop> {
        Ok(match (a, b) {
            (Value::Number(a), Value::Number(b)) => Prop::equal(a, b),
            (Value::Truth(a), Value::Truth(b)) => a.iff(b),
            (Value::Variable(a), Value::Variable(b)) => Prop::truth(a == b),
            (Value::State(a), Value::State(b)) => a.equals(b),
            (Value::Result(failed, a), Value::Result(other, b)) => {
                Prop::all([failed.iff(other), Prop::any([failed.clone(), a.equals(b)])])
            }
            (Value::Syntax(a), Value::Syntax(b)) => self.same_syntax(a, b),
            (Value::Instruction(a), Value::Instruction(b)) => Prop::truth(a == b),
            (Value::Data(f, a), Value::Data(g, b)) if f == g && a.len() == b.len() => {
                Prop::all(a.iter().zip(b).map(|(a, b)| self.equal(a, b)).collect::<Evaluated<Vec<_>>>()?)
            }
            (Value::Data(f, _), Value::Data(g, _)) if ![f, g].contains(&&Function::Tuple) => {
                Prop::truth(false)
            }
            _ => return Err(ILL_TYPED),
        })
    }

    /// A value as Coq writes it, if it is known. Unless it is `whole`, long parts are abridged.
    pub fn text(&self, value: &Value, whole: bool) -> Option<String> {
        let notation = self.statement.shown_notation();
        let printer = Printer { columns: 120, ..Printer::for_view(&self.tree, notation) };
        let printer = if whole { Printer::for_source(&self.tree, notation) } else { printer };
        let state = |store: &Store| Some(printer.state_of(&self.program_variables(), &store.known()?));
        let list = |items: &[Value], between| {
            Some(items.iter().map(|item| self.text(item, whole)).collect::<Option<Vec<_>>>()?.join(between))
        };
        Some(match value {
            Value::Number(n) => printer.result(&n.as_constant()?),
            Value::Truth(p) => p.as_truth()?.to_string(),
            Value::Variable(x) => printer.variable(*x),
            Value::State(store) => state(store)?,
            Value::Result(failed, _) if failed.as_truth()? => "RError".into(),
            Value::Result(_, store) => format!("RNormal {}", state(store)?),
            Value::Syntax(term) => printer.line(term).text(),
            Value::Instruction(instruction) => instruction.text(&self.tree),
            Value::Data(Function::List, items) => format!("[{}]", list(items, "; ")?),
            Value::Data(Function::Tuple, items) => format!("({})", list(items, ", ")?),
            Value::Data(_, items) if items.is_empty() => "None".into(),
            Value::Data(_, items) => format!("Some {}", list(items, " ")?),
            Value::Assertion(formula) => self.statement.text_in(&self.tree, formula),
            Value::Decorated(_) | Value::Pending => return None,
        })
    }
}
