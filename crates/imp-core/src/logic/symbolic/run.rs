//! All the runs of a command at once. Commands follow their rules' plans, so none is named here.

use super::value::{either, int, less};
use super::{Evaluated, Evaluator, Store, Value};
use crate::lang::{Com, ComId, Expr, ExprId, Op, Term, Var};
use crate::semantics::ceval::{Plan, Premise};
use crate::solver::{Int, Prop};

/// How the runs from one state end, in terms of that state and of their choices.
#[derive(Clone, Debug)]
pub(super) struct Path {
    pub is_possible: Prop,
    pub state: Store,
    pub is_abrupt: Prop,
    /// Within one iteration of a loop: it has come back to the test.
    pub goes_on: Prop,
}

impl Path {
    pub fn at(state: Store) -> Self {
        Self {
            is_possible: Prop::truth(true),
            state,
            is_abrupt: Prop::truth(false),
            goes_on: Prop::truth(false),
        }
    }

    pub fn impossible(state: Store) -> Self {
        Self { is_possible: Prop::truth(false), ..Self::at(state) }
    }

    pub fn either(condition: &Prop, yes: Self, no: Self) -> Self {
        let is_possible = either(condition, &yes.is_possible, &no.is_possible);
        match (condition.as_truth(), yes.is_possible.as_truth(), no.is_possible.as_truth()) {
            (Some(true), ..) | (None, _, Some(false)) => Self { is_possible, ..yes },
            (Some(false), ..) | (None, Some(false), _) => Self { is_possible, ..no },
            _ => Self {
                is_possible,
                state: Store::either(condition, &yes.state, &no.state),
                is_abrupt: either(condition, &yes.is_abrupt, &no.is_abrupt),
                goes_on: either(condition, &yes.goes_on, &no.goes_on),
            },
        }
    }

    pub fn provided(self, condition: &Prop) -> Self {
        Self { is_possible: Prop::all([condition.clone(), self.is_possible]), ..self }
    }
}

/// How far a command's plan has got.
#[derive(Clone)]
pub(super) struct Progress {
    pub c: ComId,
    pub state: Store,
    pub value: Option<Value>,
    /// How its last premise ended.
    pub was_abrupt: bool,
    /// It is a loop, and stops when it comes to its test.
    pub stops_at_test: bool,
}

impl Evaluator<'_> {
    pub(super) fn read(&self, state: &Store, x: Var) -> Int {
        self.slots.get(&x).cloned().unwrap_or_else(|| state[x].clone())
    }

    pub(super) fn choice(&mut self) -> Int {
        let choice = self.fresh();
        self.choices.push((choice.clone(), Prop::all(self.context.iter().cloned())));
        choice
    }

    /// The value of an expression. What it takes to have one is added to `is_defined`.
    pub(super) fn expression(&mut self, e: ExprId, state: &Store, is_defined: &mut Prop) -> Evaluated<Value> {
        // Without recursion: an operator comes up before its operands, between them, and after them.
        let (mut pending, mut values, outer) = (vec![(e, 0)], Vec::<Value>::new(), self.context.len());
        while let Some((e, done)) = pending.pop() {
            self.fuel = self.fuel.saturating_sub(crate::logic::STEP_FUEL);
            let expr = self.tree[e].clone();
            let is_lazy = self.short_circuit && matches!(expr, Expr::Binary(Op::And, ..));
            if let Some(operand) = expr.operands().get(done).copied().flatten() {
                if is_lazy && done == 1 {
                    self.context.push(values[values.len() - 1].truth()?.clone());
                }
                pending.extend([(e, done + 1), (operand, 0)]);
                continue;
            }
            self.context.truncate(self.context.len() - usize::from(is_lazy));
            let operands = values.split_off(values.len() - done);
            values.push(match expr {
                Expr::Num(n) => Value::Number(Int::constant(n)),
                Expr::Id(x) => Value::Number(self.read(state, x)),
                Expr::Any => Value::Number(self.choice()),
                Expr::Bool(v) => Value::Truth(Prop::truth(v)),
                Expr::Not(_) => Value::Truth(operands[0].truth()?.negated()),
                Expr::Binary(op, ..) => {
                    let (value, condition) = operation(op, &operands[0], &operands[1])?;
                    let is_reached = Prop::all(self.context[outer..].iter().cloned());
                    *is_defined = Prop::all([is_defined.clone(), is_reached.implies(&condition)]);
                    value
                }
            });
        }
        self.spend(0).map(|()| values.swap_remove(0))
    }

    /// The ends of a whole program: by `ceval` if it has rules there, and else by small steps.
    pub(super) fn run_whole(&mut self, c: ComId, start: &Store) -> Evaluated<Path> {
        if !self.has_big_steps(c) {
            return self.steps_to(&Term::node(c), start, &Term::skip(), None);
        }
        self.run_on_numbers(c, start)?.map_or_else(|| self.run(c, start.clone()), Ok)
    }

    pub(super) fn has_big_steps(&self, c: ComId) -> bool {
        self.rules.without_rule(&self.tree, c).is_none()
    }

    pub(super) fn run(&mut self, c: ComId, start: Store) -> Evaluated<Path> {
        // A sequence is too long to recurse along. It goes on unless a command ends abruptly.
        let (mut path, mut rest) = (Path::at(start), vec![c]);
        while let Some(c) = rest.pop().filter(|_| path.is_possible.as_truth() != Some(false)) {
            if let Com::Seq(first, second) = self.tree[c] {
                rest.extend([second, first]);
                continue;
            }
            let is_reached = Prop::all([path.is_possible.clone(), path.is_abrupt.negated()]);
            let next =
                self.assuming(&is_reached, |this| this.deeper(|this| this.run_one(c, path.state.clone())))?;
            let broken =
                Path { is_possible: Prop::truth(true), is_abrupt: Prop::truth(true), ..path.clone() };
            path = Path::either(&path.is_abrupt, broken, next).provided(&path.is_possible);
        }
        Ok(path)
    }

    fn run_one(&mut self, c: ComId, state: Store) -> Evaluated<Path> {
        if self.is_unreachable() {
            return Ok(Path::impossible(state));
        }
        if self.tree[c].is_loop()
            && let Some(path) = self.run_on_numbers(c, &state)?
        {
            return Ok(path);
        }
        let rules = self.rules.clone();
        self.follow(
            rules.plan(self.tree[c].command()),
            Progress { c, state, value: None, was_abrupt: false, stops_at_test: false },
        )
    }

    fn follow(&mut self, plan: &Plan, at: Progress) -> Evaluated<Path> {
        let com = self.tree[at.c];
        match plan {
            _ if self.is_unreachable() => Ok(Path::impossible(at.state)),
            Plan::Evaluate(_) | Plan::Test(_) if com.is_loop() && at.value.is_none() => {
                match at.stops_at_test {
                    true => Ok(Path { goes_on: Prop::truth(true), ..Path::at(at.state) }),
                    false => self.looped(at.c, at.state),
                }
            }
            Plan::Evaluate(_) | Plan::Test(_) => self.test(plan, at),
            Plan::Run(Premise::Itself, _) => self.follow(self.rules.clone().plan(com.command()), at),
            Plan::Run(held, rests) => {
                let part = self.run(held.of(at.c, com), at.state.clone())?;
                let rest = |was_abrupt| Progress { state: part.state.clone(), value: None, was_abrupt, ..at };
                let path = self.assuming(&part.is_possible, |this| {
                    this.split(&part.is_abrupt, rests, [false, true].map(rest))
                })?;
                Ok(path.provided(&part.is_possible))
            }
            Plan::Apply(rule) => {
                let mut path = Path::at(at.state);
                if let Some(x) = com.assigned() {
                    path.state
                        .set(x, at.value.map_or_else(|| Ok(self.choice()), |value| value.number().cloned())?);
                }
                Ok(Path { is_abrupt: Prop::truth(rule.ends_abruptly().unwrap_or(at.was_abrupt)), ..path })
            }
            Plan::NoRule => Ok(Path::impossible(at.state)),
        }
    }

    /// Follows a plan that starts with the command's expression.
    pub(super) fn test(&mut self, plan: &Plan, mut at: Progress) -> Evaluated<Path> {
        let mut is_defined = Prop::truth(true);
        if let (None, Some(e)) = (&at.value, self.tree[at.c].expression()) {
            at.value = Some(self.expression(e, &at.state, &mut is_defined)?);
        }
        let path = self.assuming(&is_defined, |this| match (plan, at.value.as_ref().map(is_true)) {
            (Plan::Test(rests), Some(holds)) => {
                at.value = None;
                this.split(&holds?, rests, [at.clone(), at])
            }
            (Plan::Evaluate(rest), _) => this.follow(rest, at),
            _ => this.follow(plan, at),
        })?;
        Ok(path.provided(&is_defined))
    }

    /// The first plan where the condition is false, and the second where it is true.
    fn split(&mut self, condition: &Prop, plans: &[Plan; 2], [no, yes]: [Progress; 2]) -> Evaluated<Path> {
        let yes = self.assuming(condition, |this| this.follow(&plans[1], yes))?;
        let no = self.assuming(&condition.negated(), |this| this.follow(&plans[0], no))?;
        Ok(Path::either(condition, yes, no))
    }
}

/// In CSE 505 every number but 0 is true.
pub(super) fn is_true(value: &Value) -> Evaluated<Prop> {
    value.truth().cloned().or_else(|_| Ok(Prop::equal(value.number()?, &int(0)).negated()))
}

/// An operator's result, and the condition for it to have one.
pub(super) fn operation(op: Op, left: &Value, right: &Value) -> Evaluated<(Value, Prop)> {
    let numbers = || Ok((left.number()?, right.number()?));
    let number = |f: fn(&Int, &Int) -> Int| numbers().map(|(a, b)| Value::Number(f(a, b)));
    let test = |f: fn(&Int, &Int) -> Prop| numbers().map(|(a, b)| f(a, b));
    let truth = |p: Prop| {
        if op.gives_bexp() { Value::Truth(p) } else { Value::Number(Int::ite(&p, &int(1), &int(0))) }
    };
    let value = match op {
        Op::Plus | Op::Add => number(Int::plus)?,
        Op::Minus => number(Int::monus)?,
        Op::Sub => number(Int::minus)?,
        Op::Mult | Op::Mul => number(Int::times)?,
        Op::Quot => number(Int::div)?,
        Op::Mod => number(Int::modulo)?,
        Op::Div => {
            let is_exact = test(|a, b| Prop::all([less(&int(0), b), Prop::equal(&a.modulo(b), &int(0))]))?;
            return Ok((number(Int::div)?, is_exact));
        }
        Op::Eq => truth(test(Prop::equal)?),
        Op::Neq => truth(test(Prop::equal)?.negated()),
        Op::Le | Op::Lte => truth(test(Prop::at_most)?),
        Op::Gt => truth(test(Prop::at_most)?.negated()),
        Op::Lt => truth(test(less)?),
        Op::And | Op::Conj => truth(Prop::all([is_true(left)?, is_true(right)?])),
        Op::Disj => truth(Prop::any([is_true(left)?, is_true(right)?])),
    };
    Ok((value, Prop::truth(true)))
}
