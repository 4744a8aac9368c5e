//! The book's relations on runs and assertions, each by its definition.

use super::run::Path;
use super::value::ILL_TYPED;
use super::{Evaluated, Evaluator, Position, Stop, Store, Value};
use crate::lang::claim::Quantifier::{Exists, Forall};
use crate::lang::claim::{Formula, Function};
use crate::lang::{ComId, Signals};
use crate::logic::conditions::conditions;
use crate::solver::Prop;
use crate::syntax::print::quoted;

impl Evaluator<'_> {
    /// `None` for any other function.
    #[inline(never)]
    pub(super) fn relation(
        &mut self,
        function: Function,
        arguments: &[Formula],
        at: Position,
    ) -> Evaluated<Option<Prop>> {
        use Function::*;
        Ok(Option::Some(match (function, arguments) {
            (Holds, [p, state]) => {
                let state = self.term(state)?;
                self.holds(p, state.state()?, at)?
            }
            (Bassn, [b]) => {
                let arguments = [Value::State(self.current()?), self.term(b)?];
                self.on_syntax(Beval, &arguments)?.truth()?.clone()
            }
            (Substitute, [p, x, a]) => {
                let (mut state, x, a) = (self.current()?, self.term(x)?, self.term(a)?);
                let n = if a.number().is_ok() {
                    a
                } else {
                    self.on_syntax(Aeval, &[Value::State(state.clone()), a])?
                };
                state.set(*x.variable()?, n.number()?.clone());
                self.holds(p, &state, at)?
            }
            (Entails, [p, q]) => self.in_every_state(&Formula::apply(Implies, [p.clone(), q.clone()]), at)?,
            (Equivalent, [p, q]) => self.in_every_state(&Formula::apply(Iff, [p.clone(), q.clone()]), at)?,
            (Aequiv | Bequiv, [a, b]) => {
                let value = |e: &Formula| Formula::apply(Aeval, [Formula::Current, e.clone()]);
                self.in_every_state(&Formula::apply(Eq, [value(a), value(b)]), at)?
            }
            (Triple | IsWp, [p, c, q]) => self.triple([p, c, q], function == IsWp, at)?,
            (Cequiv | Capprox, [first, second]) => {
                self.equivalence([first, second], function == Cequiv, at)?
            }
            (Ceval | CevalSignal | AevalR | BevalR | Multistep | Step | StepN | ExpressionStep, _) => {
                self.judgment(function, arguments, at)?
            }
            (VerificationConditions | OuterTripleValid | PreconditionFrom | PostconditionFrom, [d]) => {
                let d = self.term(d)?.decorated()?.clone();
                let [pre, post] = d.outer_assertions();
                let meaning = match function {
                    PreconditionFrom => pre,
                    PostconditionFrom => post,
                    OuterTripleValid => {
                        Formula::apply(Triple, [pre, Formula::Syntax(d.command.node()), post])
                    }
                    _ => Formula::Apply(
                        And,
                        conditions(self.statement, &d).into_iter().map(|it| it.formula).collect(),
                    ),
                };
                self.proposition(&meaning, at)?
            }
            _ => return Ok(Option::None),
        }))
    }

    fn in_every_state(&mut self, assertion: &Formula, at: Position) -> Evaluated<Prop> {
        self.quantified(Forall, at, |this, at| {
            let state = this.any_state(None, at);
            this.holds(assertion, &state, at)
        })
    }

    fn command(&mut self, formula: &Formula) -> Evaluated<ComId> {
        let value = self.term(formula)?;
        let id = self.node(value.syntax()?)?;
        self.tree.com(id).ok_or(ILL_TYPED)
    }

    /// Whether an end is `RError`.
    fn fails(&self, path: &Path) -> Prop {
        if self.rules.signals == Signals::Break { Prop::truth(false) } else { path.is_abrupt.clone() }
    }

    /// The runs of a command, where the judgment that there is one stands `at`.
    fn runs(&mut self, c: ComId, start: &Store, at: Position) -> Evaluated<Path> {
        let (path, ending) = self.described_runs(c, start, at)?;
        self.observation = self.observation.take().or(ending.map(|ending| format!("The run {ending}.")));
        Ok(path)
    }

    /// With how they end, in words, if that is known in numbers.
    fn described_runs(&mut self, c: ComId, start: &Store, at: Position) -> Evaluated<(Path, Option<String>)> {
        self.run_position = at;
        let cuts = self.cuts.each_ref().map(Vec::len);
        let path = self.run_whole(c, start)?;
        let is_known = start.known().is_some() && cuts == self.cuts.each_ref().map(Vec::len);
        let ending = match (path.is_possible.as_truth(), self.fails(&path).as_truth()) {
            _ if !is_known || self.observation.is_some() => None,
            (Some(false), _) => Some("has no final state".into()),
            (Some(true), Some(true)) => Some("ends in `RError`".into()),
            (Some(true), Some(false)) => self
                .text(&Value::State(path.state.clone()), false)
                .map(|end| format!("ends in {}", quoted(&end))),
            _ => None,
        };
        Ok((path, ending))
    }

    #[inline(never)]
    fn triple(&mut self, [p, c, q]: [&Formula; 3], is_weakest: bool, at: Position) -> Evaluated<Prop> {
        let c = self.command(c)?;
        let every_run_ends_well = |this: &mut Self, start: &Store, at: Position| {
            this.quantified(Forall, at, |this, at| {
                let path = this.runs(c, start, at.negated())?;
                let post = this.assuming(&path.is_possible, |this| this.holds(q, &path.state, at))?;
                Ok(path.is_possible.implies(&Prop::all([this.fails(&path).negated(), post])))
            })
        };
        self.quantified(Forall, at, |this, at| {
            let start = this.any_state(None, at);
            let pre = this.holds(p, &start, at.negated())?;
            let is_valid = pre.implies(&this.assuming(&pre, |this| every_run_ends_well(this, &start, at))?);
            if !is_weakest {
                return Ok(is_valid);
            }
            let pre = this.holds(p, &start, at)?;
            let ends_well =
                this.assuming(&pre.negated(), |this| every_run_ends_well(this, &start, at.negated()))?;
            Ok(Prop::all([is_valid, ends_well.implies(&pre)]))
        })
    }

    #[inline(never)]
    fn equivalence(&mut self, commands: [&Formula; 2], both_ways: bool, at: Position) -> Evaluated<Prop> {
        let (first, second) = (self.command(commands[0])?, self.command(commands[1])?);
        self.quantified(Forall, at, |this, at| {
            let start = this.any_state(None, at);
            let (mut holds, mut endings) = this.approximates(first, second, &start, at)?;
            if both_ways {
                let (backwards, [ending, _]) = this.approximates(second, first, &start, at)?;
                (holds, endings[1]) = (Prop::all([holds, backwards]), ending);
            }
            if let [Some(first), Some(second)] = endings {
                this.observation = Some(format!("The first program {first}, and the second {second}."));
            }
            Ok(holds)
        })
    }

    /// Whether each end of the first command is one of the second. With it come both endings in words.
    fn approximates(
        &mut self,
        first: ComId,
        second: ComId,
        start: &Store,
        at: Position,
    ) -> Evaluated<(Prop, [Option<String>; 2])> {
        let mut endings = [None, None];
        let earlier = self.choices.len();
        let approximates = self.quantified(Forall, at, |this, at| {
            let (path, ending) = this.described_runs(first, start, at.negated())?;
            endings[0] = ending;
            let is_matched = this.assuming(&path.is_possible, |this| {
                this.quantified(Exists, at, |this, at| {
                    let (other, ending) = this.described_runs(second, start, at)?;
                    // The second is followed only where the first ends.
                    endings[1] = ending.filter(|_| path.is_possible.as_truth() == Some(true));
                    let same_state = Prop::any([this.fails(&path), path.state.equals(&other.state)]);
                    Ok(Prop::all([other.is_possible, path.is_abrupt.iff(&other.is_abrupt), same_state]))
                })
            })?;
            Ok(path.is_possible.implies(&is_matched))
        })?;
        // The choices that show a difference are those of the way that fails.
        for (_, is_taken) in &mut self.choices[earlier..] {
            *is_taken = Prop::all([is_taken.clone(), approximates.negated()]);
        }
        Ok((approximates, endings))
    }

    /// A judgment holds if some choices give it.
    #[inline(never)]
    fn judgment(&mut self, function: Function, arguments: &[Formula], at: Position) -> Evaluated<Prop> {
        let end =
            arguments.get(2).map(|end| end.arguments_of(Function::RNormal).map_or(end, |state| &state[0]));
        let is_pending =
            |id: &crate::lang::claim::BinderId| matches!(self.bound[id.0 as usize], Some(Value::Pending));
        let pending = end
            .and_then(|end| if let Formula::Bound(id) = end { Some(*id) } else { None })
            .filter(is_pending);
        let judge = |this: &mut Self, at: Position| {
            let (path, rest) = this.left_side(function, arguments, at)?;
            if let Some(id) = pending {
                let is_result = this.statement.binder(id).ranges_over == crate::lang::claim::Type::Result;
                let end = if is_result {
                    Value::Result(this.fails(&path), path.state.clone())
                } else {
                    Value::State(path.state.clone())
                };
                this.bind(id, Some(end));
            }
            let ends_so = match (function, rest) {
                (_, None) => Prop::truth(true),
                (Function::CevalSignal, Some(end)) => {
                    let (end, signal) = (this.term(end)?, this.term(&arguments[3])?);
                    Prop::all([end.state()?.equals(&path.state), signal.truth()?.iff(&path.is_abrupt)])
                }
                (_, Some(end)) => {
                    let end = this.term(end)?;
                    let end = if let Value::State(state) = end {
                        Value::Result(Prop::truth(false), state)
                    } else {
                        end
                    };
                    this.equal(&end, &Value::Result(this.fails(&path), path.state.clone()))?
                }
            };
            Ok(Prop::all([path.is_possible, ends_so]))
        };
        // The choices that lead to a bound end belong to that end's quantifier.
        if pending.is_some() { judge(self, at) } else { self.quantified(Exists, at, judge) }
    }

    /// The runs that a judgment is about, and the state that it says they end in.
    fn left_side<'f>(
        &mut self,
        function: Function,
        arguments: &'f [Formula],
        at: Position,
    ) -> Evaluated<(Path, Option<&'f Formula>)> {
        use Function::*;
        if let (Ceval | CevalSignal, [c, start, end, ..]) = (function, arguments) {
            let (c, start) = (self.command(c)?, self.term(start)?);
            return Ok((self.runs(c, start.state()?, at)?, Option::Some(end)));
        }
        let (steps, end, last) = match (function, arguments) {
            (Multistep, [_, _, end, last]) => (Option::None, Option::Some(end), last),
            (Step, [_, _, end, last]) => (Option::Some(1), Option::Some(end), last),
            (StepN, [_, _, n, end, last]) => (Option::Some(self.term(n)?.count()?), Option::Some(end), last),
            (ExpressionStep | AevalR | BevalR, [_, _, last]) => (Option::Some(1), Option::None, last),
            _ => return Err(Stop::Unsupported("This relation is not known here.")),
        };
        let (start, subject, last) = (self.term(&arguments[0])?, self.term(&arguments[1])?, self.term(last)?);
        let (start, subject) = (start.state()?, subject.syntax()?);
        self.run_position = at;
        if matches!(function, AevalR | BevalR) {
            let e = self.node(subject).and_then(|id| self.tree.expr(id).ok_or(ILL_TYPED))?;
            let mut path = Path::at(start.clone());
            let value = self.expression(e, start, &mut path.is_possible)?;
            path.is_possible = Prop::all([path.is_possible, self.equal(&value, &last)?]);
            return Ok((path, Option::None));
        }
        let last = self.as_syntax(&last)?;
        Ok((self.steps_to(subject, start, &last, steps)?, end))
    }
}
