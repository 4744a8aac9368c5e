//! Functions on numbers. A recursive one is computed on known numbers, and unfolded once on others.

use super::value::{ILL_TYPED, int, less};
use super::{Evaluated, Evaluator, Stop, Value};
use crate::lang::claim::{Function, Type};
use crate::lang::{Language, Num};
use crate::logic::STEP_FUEL;
use crate::solver::{Answer, Int, Prop};

/// The solver's numbers for functions: the book's three, the text's own, and then those of loops.
const FIRST_FIXPOINT: u32 = 3;
pub(super) const FIRST_LOOP_FUNCTION: u32 = 1 << 20;
/// The largest argument that a recursive function is computed for.
const LARGEST: i64 = 2_000;
/// How many values of its unknown arguments it is computed for.
const TABULATED: usize = 12;

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn arithmetic(&mut self, function: Function, values: &[Value]) -> Evaluated<Value> {
        use Function::*;
        let numbers = values.iter().map(|value| value.number().cloned()).collect::<Evaluated<Vec<_>>>()?;
        let is_even = |n: &Int| Prop::equal(&n.modulo(&int(2)), &int(0));
        Ok(Value::Number(match (function, &numbers[..]) {
            (Plus, [first, rest @ ..]) => rest.iter().fold(first.clone(), |sum, n| sum.plus(n)),
            (Minus, [a, b]) if self.tree.language == Language::Cse505 => a.minus(b),
            (Minus, [a, b]) => a.monus(b),
            (Mult, [a, b]) => a.times(b),
            (Div, [a, b]) => a.div(b),
            (Mod, [a, b]) => a.modulo(b),
            (Succ, [n]) => n.plus(&int(1)),
            (Pred, [n]) => n.monus(&int(1)),
            (Min, [a, b]) => Int::ite(&Prop::at_most(a, b), a, b),
            (Max, [a, b]) => Int::ite(&Prop::at_most(a, b), b, a),
            (Parity, [n]) => n.modulo(&int(2)),
            (Ev | Even, [n]) => return Ok(Value::Truth(is_even(n))),
            (Odd, [n]) => return Ok(Value::Truth(is_even(n).negated())),
            (Fact, [n]) => self.recurrence(0, &[], n, &|n, [last]| n.times(last))?,
            (Fib, [n]) => self.recurrence(1, &[], n, &|n, [a, b]| {
                Int::ite(&Prop::equal(n, &int(1)), &int(1), &a.plus(b))
            })?,
            (Pow2, [n]) => self.recurrence(2, &[int(2)], n, &|_, [last]| int(2).times(last))?,
            (Pow, [base, n]) => {
                self.recurrence(2, std::slice::from_ref(base), n, &|_, [last]| base.times(last))?
            }
            (Fixpoint(place), _) => return self.fixpoint(place, &numbers),
            _ => return Err(ILL_TYPED),
        }))
    }

    pub(super) fn call(&mut self, function: u32, arguments: &[Int]) -> Int {
        let call = Int::call(function, arguments.to_vec());
        self.has_calls = true;
        self.facts.push(self.is_number(&call));
        call
    }

    /// A function that is 1 at 0, and elsewhere follows from its `N` values before, the last first.
    fn recurrence<const N: usize>(
        &mut self,
        function: u32,
        others: &[Int],
        n: &Int,
        next: &dyn Fn(&Int, &[Int; N]) -> Int,
    ) -> Evaluated<Int> {
        if let Some(Num::Small(n @ ..=LARGEST)) = n.as_constant() {
            self.spend(n.unsigned_abs() * STEP_FUEL)?;
            let mut before = std::array::from_fn(|_| int(1));
            for k in 1..=n {
                before[N - 1] = next(&int(k), &before);
                before.rotate_right(1);
            }
            return Ok(before[0].clone());
        }
        let mut back = |steps: usize| self.call(function, &[others, &[n.minus(&int(steps as i64))]].concat());
        let (now, before) = (back(0), std::array::from_fn(|at| back(at + 1)));
        let definition = Prop::equal(&now, &Int::ite(&Prop::equal(n, &int(0)), &int(1), &next(n, &before)));
        // Only a power of 0 can be 0.
        let is_positive = Prop::all([&now, &before[0]].map(|value| less(&int(0), value)));
        let positivity = Prop::all(others.iter().map(|base| less(&int(0), base))).implies(&is_positive);
        self.facts.push(Prop::at_most(&int(0), n).implies(&Prop::all([definition, positivity])));
        self.tabulate(&now, std::slice::from_ref(n), |this, n| {
            this.recurrence(function, others, &n[0], next)
        })?;
        Ok(now)
    }

    /// In the last attempt, computes a call at the first few values that its arguments can have here.
    fn tabulate(
        &mut self,
        call: &Int,
        arguments: &[Int],
        compute: impl Fn(&mut Self, &[Int]) -> Evaluated<Int>,
    ) -> Evaluated<()> {
        if !self.effort.runs_long || self.unfoldings > 0 {
            return Ok(());
        }
        let names: Vec<_> = arguments.iter().map(|_| self.free_unknown()).collect();
        let are = |values: &[Int]| Prop::all(arguments.iter().zip(values).map(|(a, b)| Prop::equal(a, b)));
        let is_small = Prop::all(arguments.iter().map(|n| Prop::at_most(n, &int(LARGEST))));
        let mut wanted =
            vec![is_small, are(&names.iter().map(|&name| Int::unknown(name)).collect::<Vec<_>>())];
        for _ in 0..TABULATED {
            let Answer::Sat(model) = self.search(Prop::all(wanted.clone())) else { break };
            let values: Vec<Int> = names.iter().map(|&name| Int::constant(model.value(name))).collect();
            let result = compute(self, &values)?;
            self.facts.push(are(&values).implies(&Prop::equal(call, &result)));
            wanted.push(are(&values).negated());
        }
        Ok(())
    }

    fn fixpoint(&mut self, place: u32, arguments: &[Int]) -> Evaluated<Value> {
        let known: Option<Vec<Num>> = arguments.iter().map(Int::as_constant).collect();
        let Some(known) = known else { return self.unfolded(place, arguments) };
        if let Some(value) = self.computed.get(&(place, known.clone())) {
            return Ok(value.clone());
        }
        // From 0 upwards first, so that the usual recursion finds its values and never gets deep.
        let is_outermost = !std::mem::replace(&mut self.is_computing, true);
        let (at, largest) = known.iter().enumerate().max_by_key(|(_, n)| *n).unwrap_or((0, &Num::ZERO));
        let below = if let (true, Num::Small(n @ ..=LARGEST)) = (is_outermost, largest) { *n } else { 0 };
        let value = (0..below)
            .try_for_each(|n| {
                let mut smaller = arguments.to_vec();
                smaller[at] = int(n);
                self.fixpoint(place, &smaller).map(drop)
            })
            .and_then(|()| self.body(place, arguments));
        self.is_computing = !is_outermost;
        self.computed.insert((place, known), value.clone()?);
        value
    }

    fn unfolded(&mut self, place: u32, arguments: &[Int]) -> Evaluated<Value> {
        let call = self.call(FIRST_FIXPOINT + place, arguments);
        let is_number = self.statement.fixpoints[place as usize].result == Type::Number;
        if is_number {
            self.tabulate(&call, arguments, |this, known| this.fixpoint(place, known)?.number().cloned())?;
        }
        let value = if is_number { Value::Number(call) } else { Value::Truth(less(&int(0), &call)) };
        if self.unfoldings < self.effort.degree.max(1) {
            self.unfoldings += 1;
            let body = self.body(place, arguments);
            self.unfoldings -= 1;
            let definition = self.equal(&value, &body?)?;
            self.facts.push(definition);
        }
        Ok(value)
    }

    fn body(&mut self, place: u32, arguments: &[Int]) -> Evaluated<Value> {
        let fixpoint =
            self.statement.fixpoints.get(place as usize).filter(|it| it.parameters.len() == arguments.len());
        let fixpoint = fixpoint.ok_or(Stop::Unsupported("A function is given too few arguments."))?;
        let bind = |(&id, n): (_, &Int)| (id, self.bind(id, Some(Value::Number(n.clone()))));
        let outer: Vec<_> = fixpoint.parameters.iter().zip(arguments).map(bind).collect();
        let value = self.term(&fixpoint.body);
        for (id, value) in outer {
            self.bind(id, value);
        }
        value
    }
}
