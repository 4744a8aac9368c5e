//! Connectives, quantifiers, and the terms that need no more than their arguments' values.

use super::value::{ILL_TYPED, either, int, less};
use super::{Evaluated, Evaluator, Input, Meaning, Position, Stop, Store, Value};
use crate::lang::claim::{BinderId, Formula, Function, Quantifier, Type};
use crate::lang::{Head, Num, Term};
use crate::logic::instances;
use crate::solver::{Int, Prop};
use crate::syntax::print::quoted;

impl Evaluator<'_> {
    pub fn proposition(&mut self, formula: &Formula, at: Position) -> Evaluated<Prop> {
        self.evaluate(formula, at)?.truth().cloned()
    }

    pub fn term(&mut self, formula: &Formula) -> Evaluated<Value> {
        self.evaluate(formula, Position::INNER)
    }

    /// A term that may speak of the current state.
    pub fn in_state(&mut self, formula: &Formula, state: &Store, at: Option<Position>) -> Evaluated<Value> {
        let outer = self.current.replace(state.clone());
        let value = self.evaluate(formula, at.unwrap_or(Position::INNER));
        self.current = outer;
        value
    }

    pub(super) fn holds(&mut self, assertion: &Formula, state: &Store, at: Position) -> Evaluated<Prop> {
        self.in_state(assertion, state, Some(at))?.truth().cloned()
    }

    pub(super) fn current(&self) -> Evaluated<Store> {
        self.current.clone().ok_or(Stop::Unsupported("It compares assertions as functions. Try `<<->>`."))
    }

    fn evaluate(&mut self, formula: &Formula, at: Position) -> Evaluated<Value> {
        self.deeper(|this| {
            Ok(match formula {
                Formula::Num(n) => Value::Number(Int::constant(n.clone())),
                Formula::Bool(v) | Formula::Truth(v) => Value::Truth(Prop::truth(*v)),
                Formula::Variable(x) => Value::Variable(*x),
                Formula::Syntax(id) => Value::Syntax(Term::Node(*id)),
                Formula::Instruction(instruction) => Value::Instruction(instruction.clone()),
                Formula::Decorated(decorated) => Value::Decorated(decorated.clone()),
                Formula::Current => Value::State(this.current()?),
                Formula::Hole => return Err(Stop::Unsupported("It has a hole to fill in.")),
                Formula::Bound(id) => match this.bound[id.0 as usize].clone().ok_or(ILL_TYPED)? {
                    Value::Assertion(assertion) => this.evaluate(&assertion, at)?,
                    value => value,
                },
                Formula::Quantified(quantifier, id, body) => {
                    Value::Truth(this.binding(*quantifier, *id, body, at)?)
                }
                Formula::Match(id, parts) => this.cases(*id, parts)?,
                Formula::Apply(function, arguments) => match this.connective(*function, arguments, at)? {
                    Some(truth) => Value::Truth(truth),
                    None => this.application(*function, arguments)?,
                },
            })
        })
    }

    /// `None` unless the function needs its arguments unevaluated.
    #[inline(never)]
    fn connective(
        &mut self,
        function: Function,
        arguments: &[Formula],
        at: Position,
    ) -> Evaluated<Option<Prop>> {
        Ok(Some(match (function, arguments) {
            (Function::Not, [p]) => self.proposition(p, at.negated())?.negated(),
            (Function::And, _) => {
                let outer = self.context.len();
                let all =
                    arguments.iter().try_for_each(|p| self.proposition(p, at).map(|p| self.context.push(p)));
                let conjuncts = self.context.split_off(outer);
                all.map(|()| Prop::all(conjuncts))?
            }
            (Function::Or, _) => {
                Prop::any(arguments.iter().map(|p| self.proposition(p, at)).collect::<Evaluated<Vec<_>>>()?)
            }
            (Function::Implies, [p, q]) => {
                let p = self.proposition(p, at.negated())?;
                p.implies(&self.assuming(&p, |this| this.proposition(q, at))?)
            }
            // Both ways apart, so that the quantifiers of each side stand one way.
            (Function::Iff, [p, q]) if at.is_outer => {
                let ways =
                    [[p, q], [q, p]].map(|way| Formula::apply(Function::Implies, way.map(Clone::clone)));
                Prop::all([self.proposition(&ways[0], at)?, self.proposition(&ways[1], at)?])
            }
            _ => return self.relation(function, arguments, at),
        }))
    }

    #[inline(never)]
    fn application(&mut self, function: Function, arguments: &[Formula]) -> Evaluated<Value> {
        if let (Function::IfThenElse, [condition, yes, no]) = (function, arguments) {
            let condition = self.proposition(condition, Position::INNER)?;
            return self.branch(&condition, |this| this.term(yes), |this| this.term(no));
        }
        let values = arguments.iter().map(|argument| self.term(argument)).collect::<Evaluated<Vec<_>>>()?;
        self.apply(function, values)
    }

    #[inline(never)]
    fn apply(&mut self, function: Function, values: Vec<Value>) -> Evaluated<Value> {
        use Function::*;
        let list = |items: Vec<Value>| Value::Data(List, items);
        Ok(match (function, &values[..]) {
            (Eq | Eqb, [a, b]) => {
                let equal = self.equal(a, b)?;
                if self.observation.is_none() && self.depth <= 1 && equal.as_truth() == Option::Some(false) {
                    self.observation =
                        self.text(a, false).map(|a| format!("The left side is {}.", quoted(&a)));
                }
                Value::Truth(equal)
            }
            (Neq, [a, b]) => Value::Truth(self.equal(a, b)?.negated()),
            (Le | Leb, [a, b]) | (Ge, [b, a]) => Value::Truth(Prop::at_most(a.number()?, b.number()?)),
            (Lt | Ltb, [a, b]) | (Gt, [b, a]) => Value::Truth(less(a.number()?, b.number()?)),
            (Iff, [p, q]) => Value::Truth(p.truth()?.iff(q.truth()?)),
            (Negb, [v]) => Value::Truth(v.truth()?.negated()),
            (Andb, [v, w]) => Value::Truth(Prop::all([v.truth()?.clone(), w.truth()?.clone()])),
            (Orb, [v, w]) => Value::Truth(Prop::any([v.truth()?.clone(), w.truth()?.clone()])),
            (Empty, []) => Value::State(self.empty()),
            (Update, [state, updates @ ..]) => {
                let mut state = state.state()?.clone();
                for [x, n] in updates.as_chunks().0 {
                    state.set(*x.variable()?, n.number()?.clone());
                }
                Value::State(state)
            }
            (Lookup, [state, x]) => Value::Number(self.read(state.state()?, *x.variable()?)),
            (List | Tuple | Some | None, _) => Value::Data(function, values),
            (Cons, [first, rest]) => list([std::slice::from_ref(first), rest.items()?].concat()),
            (Append, [first, second]) => list([first.items()?, second.items()?].concat()),
            (SContinue | SBreak, []) => Value::Truth(Prop::truth(function == SBreak)),
            (RNormal, [state]) => Value::Result(Prop::truth(false), state.state()?.clone()),
            (RError, []) => Value::Result(Prop::truth(true), self.empty()),
            (ANum | AId, [leaf]) => Value::Syntax(self.as_syntax(leaf)?),
            (BNot, _) => self.construct(Head::Not, &values)?,
            (Operator(op), _) => self.construct(Head::Binary(op), &values)?,
            (Command(command), _) => self.construct(Head::Com(command), &values)?,
            _ if values.iter().all(|value| value.number().is_ok()) => self.arithmetic(function, &values)?,
            _ => self.on_syntax(function, &values)?,
        })
    }

    /// `match n with 0 => … | S k => … end`
    #[inline(never)]
    fn cases(&mut self, k: BinderId, [n, zero, successor]: &[Formula; 3]) -> Evaluated<Value> {
        let n = self.term(n)?.number()?.clone();
        let before = Value::Number(n.monus(&int(1)));
        let successor = |this: &mut Self| this.with_bound(k, before, |this| this.term(successor));
        self.branch(&Prop::equal(&n, &int(0)), |this| this.term(zero), successor)
    }

    fn branch(
        &mut self,
        condition: &Prop,
        yes: impl FnOnce(&mut Self) -> Evaluated<Value>,
        no: impl FnOnce(&mut Self) -> Evaluated<Value>,
    ) -> Evaluated<Value> {
        match condition.as_truth() {
            Some(true) => yes(self),
            Some(false) => no(self),
            None => match (yes(self)?, no(self)?) {
                (Value::Number(a), Value::Number(b)) => Ok(Value::Number(Int::ite(condition, &a, &b))),
                (Value::Truth(p), Value::Truth(q)) => Ok(Value::Truth(either(condition, &p, &q))),
                (Value::State(a), Value::State(b)) => Ok(Value::State(Store::either(condition, &a, &b))),
                _ => Err(Stop::NeedsNumbers),
            },
        }
    }

    pub fn bind(&mut self, id: BinderId, value: Option<Value>) -> Option<Value> {
        if let Some(slot) = self.statement.binders.get(id.0 as usize).and_then(|binder| binder.slot) {
            match &value {
                Some(Value::Number(n)) => self.slots.insert(slot, n.clone()),
                _ => self.slots.remove(&slot),
            };
        }
        std::mem::replace(&mut self.bound[id.0 as usize], value)
    }

    pub(super) fn with_bound<T>(
        &mut self,
        id: BinderId,
        value: Value,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.bind(id, Some(value));
        let result = inside(self);
        self.bind(id, outer);
        result
    }

    #[inline(never)]
    fn binding(
        &mut self,
        quantifier: Quantifier,
        id: BinderId,
        body: &Formula,
        at: Position,
    ) -> Evaluated<Prop> {
        self.quantified(quantifier, at, |this, at| {
            let value = match this.statement.binder(id).ranges_over {
                Type::State | Type::Result if is_defined(quantifier, id, body) => Value::Pending,
                Type::State => Value::State(this.any_state(Some(id), at)),
                Type::Number => Value::Number(this.any_number(Meaning::Bound(id), at)),
                Type::Bool | Type::Signal => {
                    Value::Truth(less(&int(0), &this.any_number(Meaning::Bound(id), at)))
                }
                Type::Result => {
                    let failed = less(&int(0), &this.any_number(Meaning::Bound(id), at));
                    Value::Result(failed, this.any_state(Some(id), at))
                }
                _ if at.is_outer => this.instance(id)?,
                _ => {
                    return Err(Stop::Unsupported(
                        "It asks for some program or assertion for each value of another.",
                    ));
                }
            };
            this.with_bound(id, value, |this| this.proposition(body, at))
        })
    }

    fn given(&self) -> Option<Num> {
        self.given.get(self.inputs.len()).cloned().flatten()
    }

    fn any_number(&mut self, meaning: Meaning, at: Position) -> Int {
        let value = self.given().filter(|_| at.is_outer).map_or_else(|| self.fresh(), Int::constant);
        self.inputs.extend(at.is_outer.then(|| Input { meaning, value: value.clone() }));
        value
    }

    pub(super) fn any_state(&mut self, binder: Option<BinderId>, at: Position) -> Store {
        let (number, mut state) = (self.states.len(), self.empty());
        self.states.extend(at.is_outer.then_some(binder));
        for x in self.program_variables() {
            state.set(x, self.any_number(Meaning::InState(number, Some(x)), at));
        }
        state.rest = self.any_number(Meaning::InState(number, None), at);
        state
    }

    /// One of the small programs, expressions or assertions, in place of all of them.
    fn instance(&mut self, id: BinderId) -> Evaluated<Value> {
        let pick = if let Some(Num::Small(pick)) = self.given() { pick } else { 0 };
        let found = instances::pick(self.statement.binder(id).ranges_over, pick as usize, &mut self.tree);
        let (value, count) =
            found.ok_or(Stop::Unsupported("It ranges over a type that has no small examples here."))?;
        let text = self.text(&value, true).unwrap_or_default();
        self.inputs.push(Input { meaning: Meaning::Instance(id, count, text), value: int(pick) });
        Ok(value)
    }
}

/// Whether the first thing said of a state is that a run ends in it, so that no other value can matter.
fn is_defined(quantifier: Quantifier, id: BinderId, body: &Formula) -> bool {
    let mentions = |formula: &Formula| formula.descendants().any(|part| *part == Formula::Bound(id));
    let is_end = |end: &Formula| {
        *end.arguments_of(Function::RNormal).map_or(end, |state| &state[0]) == Formula::Bound(id)
    };
    if let Formula::Quantified(inner, _, body) = body {
        return *inner == quantifier && is_defined(quantifier, id, body);
    }
    let Formula::Apply(function, arguments) = body else { return false };
    let first = arguments.iter().position(mentions).map(|at| (at, &arguments[at]));
    // A hypothesis under `forall` stands as a conjunct does under `exists`, if it has no quantifier of its own.
    let is_conjunct =
        |part: &Formula| !matches!(part, Formula::Quantified(..)) && is_defined(Quantifier::Exists, id, part);
    match (quantifier, function, first) {
        (Quantifier::Forall, Function::Implies, Some((1, rest))) => is_defined(quantifier, id, rest),
        (Quantifier::Forall, Function::Implies | Function::Not, Some((_, part)))
        | (Quantifier::Exists, Function::And, Some((_, part))) => is_conjunct(part),
        (
            Quantifier::Exists,
            Function::Ceval | Function::CevalSignal | Function::Multistep,
            Some((2, end)),
        ) => is_end(end) && !arguments[3..].iter().any(mentions),
        _ => false,
    }
}
