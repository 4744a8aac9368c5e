//! Whether a proposition holds for all values of its inputs: the attempts, from the cheapest up.

use super::symbolic::{Effort, Evaluated, Evaluator, Input, Meaning, Position, Stop};
use super::{Example, FUEL, instances};
use crate::lang::Num;
use crate::lang::claim::{Formula, Statement, Type};
use crate::solver::{Answer, Int, Model, Prop, Unknown, solve};
use crate::syntax::print::counted;

const EFFORTS: [Effort; 5] = [
    Effort::unrolling(2),
    Effort::summarizing(0),
    Effort::summarizing(1),
    Effort::unrolling(14),
    Effort::summarizing(2),
];
const LAST_EFFORT: Effort = Effort { runs_long: true, ..Effort::unrolling(40) };
/// Small values and small programs to try.
const TRIALS: usize = 160;
/// A counterexample is made smaller if one exists whose numbers add up to at most one of these.
const SMALL_SUMS: [i64; 8] = [0, 1, 2, 3, 5, 9, 20, 100];

pub(super) struct Prover<'a> {
    pub statement: &'a Statement,
    pub short_circuit: bool,
    pub fuel: u64,
}

pub(super) enum Finding {
    /// `how` goes on a sentence, unless it was by computing alone.
    Valid {
        how: Option<String>,
        observation: Option<String>,
    },
    Invalid {
        example: Example,
        observation: Option<String>,
    },
    Unknown(String),
}

/// A proposition, or its negation.
#[derive(Clone, Copy)]
struct Goal<'a>(&'a Formula, bool);

enum Outcome {
    Valid,
    /// A value for each input. Unless it is certain, it rests on a guess at some function.
    Countered {
        values: Vec<Num>,
        choices: Vec<Num>,
        is_certain: bool,
    },
    Undecided,
}

struct Attempt {
    outcome: Evaluated<Outcome>,
    inputs: Vec<Input>,
    names: Vec<String>,
    /// It met a loop or a recursive function, so more effort may tell more.
    is_partial: bool,
    observation: Option<String>,
}

impl Prover<'_> {
    pub fn validity(&mut self, formula: &Formula, is_negated: bool) -> Finding {
        let goal = Goal(formula, is_negated);
        let mut attempt = self.attempt(goal, EFFORTS[0], &[]);
        let (inputs, is_partial) = (attempt.inputs.clone(), attempt.is_partial);
        let has_instances = inputs.iter().any(Input::is_instance);
        let stop = attempt.outcome.as_ref().err().cloned();
        if let Some(Stop::Unsupported(why)) = stop {
            return Finding::Unknown(why.into());
        }
        for (number, &effort) in EFFORTS.iter().enumerate().filter(|_| !has_instances) {
            if number > 0 {
                attempt = self.attempt(goal, effort, &[]);
            }
            if let Some(finding) = self.conclude(goal, effort, &attempt) {
                return finding;
            }
            if !is_partial {
                break;
            }
        }

        // A chapter is full of true statements about all programs, so each gets only a share of the fuel.
        let least = (FUEL / 2).max(if has_instances { self.fuel.saturating_sub(FUEL / 2) } else { 0 });
        let mut tried = 0;
        for given in
            instances::trials(&self.statement.tree, &inputs, has_instances && stop.is_none()).take(TRIALS)
        {
            if self.fuel < least {
                break;
            }
            tried += 1;
            let mut attempt = self.attempt(goal, Effort::unrolling(3), &given);
            if matches!(attempt.outcome, Ok(Outcome::Undecided)) && attempt.is_partial {
                attempt = self.attempt(goal, Effort::summarizing(1), &given);
            }
            if let Some(finding @ Finding::Invalid { .. }) = self.conclude(goal, EFFORTS[0], &attempt) {
                return finding;
            }
        }
        if is_partial && !has_instances {
            let attempt = self.attempt(goal, LAST_EFFORT, &[]);
            if let Some(finding) = self.conclude(goal, LAST_EFFORT, &attempt) {
                return finding;
            }
        }
        let makes = if is_negated { "makes it true" } else { "makes it false" };
        let none_of = |noun| {
            if tried == 0 {
                format!("Nothing was found that {makes}")
            } else {
                format!("None of {} {makes}", counted(tried, noun))
            }
        };
        Finding::Unknown(match stop {
            _ if has_instances => format!(
                "{}. A statement about all programs needs a proof by induction, in Coq.",
                none_of("small instance")
            ),
            Some(Stop::TooLarge) => {
                "It is too large to decide within the limit. Try a smaller part of it.".into()
            }
            _ if inputs.is_empty() && is_partial => {
                "A run did not end within the limit, and no reason was found why it never would.".into()
            }
            Some(_) => format!("{}, and it can only be computed on actual numbers.", none_of("small case")),
            None if is_partial => format!(
                "{}, and no invariant or unfolding was found that settles it. A decorated program with your own invariant can be checked.",
                none_of("small case")
            ),
            None => format!(
                "{}, and the arithmetic is beyond the solver. Smaller steps may help.",
                none_of("small case")
            ),
        })
    }

    /// What an attempt settles. A counterexample counts once the claim has been evaluated on it.
    fn conclude(&mut self, goal: Goal, effort: Effort, attempt: &Attempt) -> Option<Finding> {
        match attempt.outcome.as_ref().ok()? {
            Outcome::Valid if attempt.inputs.iter().any(Input::is_instance) => None,
            Outcome::Valid => {
                let scope = if attempt.names.is_empty() { " for all values" } else { " in every state" };
                let by = if effort.summarizes { ", by invariants or by unfolding" } else { "" };
                let how = (!attempt.inputs.is_empty() || effort.summarizes).then(|| format!("{scope}{by}"));
                Some(Finding::Valid { how, observation: attempt.observation.clone() })
            }
            Outcome::Countered { values, choices, is_certain: true } if attempt.inputs.is_empty() => {
                Some(Finding::Invalid {
                    example: self.example(attempt, values, choices),
                    observation: attempt.observation.clone(),
                })
            }
            Outcome::Countered { values, .. } => {
                let given: Vec<_> = values.iter().cloned().map(Some).collect();
                let is_confirmed = |check: &Attempt| {
                    matches!(check.outcome, Ok(Outcome::Countered { is_certain: true, .. }))
                };
                let quick = Some(self.attempt(goal, Effort::unrolling(effort.unroll.max(2)), &given));
                let is_settled =
                    |check: &Attempt| is_confirmed(check) || matches!(check.outcome, Ok(Outcome::Valid));
                let check =
                    quick.filter(is_settled).unwrap_or_else(|| self.attempt(goal, LAST_EFFORT, &given));
                let Ok(Outcome::Countered { values, choices, is_certain: true }) = &check.outcome else {
                    return None;
                };
                Some(Finding::Invalid {
                    example: self.example(&check, values, choices),
                    observation: check.observation,
                })
            }
            Outcome::Undecided => None,
        }
    }

    fn attempt(&mut self, Goal(formula, is_negated): Goal, effort: Effort, given: &[Option<Num>]) -> Attempt {
        let share = (self.fuel / 2).min(FUEL / 2);
        let mut evaluator = Evaluator::new(self.statement, effort, self.short_circuit, given, share);
        let truth = evaluator.proposition(formula, Position::root(!is_negated));
        let outcome =
            truth.map(|truth| counter(&mut evaluator, if is_negated { truth } else { truth.negated() }));
        self.fuel -= share - evaluator.fuel;
        let name = |state: &Option<_>| state.map_or("st".into(), |id| self.statement.binder(id).name.clone());
        Attempt {
            outcome,
            names: evaluator.states.iter().map(name).collect(),
            is_partial: evaluator.has_calls
                || evaluator.cuts().iter().any(|cut| cut.as_truth() != Some(false)),
            inputs: evaluator.inputs,
            observation: evaluator.observation,
        }
    }

    fn example(&self, attempt: &Attempt, values: &[Num], choices: &[Num]) -> Example {
        let mut example = Example { choices: choices.to_vec(), ..Example::default() };
        let tree = &self.statement.tree;
        for (input, n) in attempt.inputs.iter().zip(values.iter().cloned()) {
            match input.meaning {
                Meaning::InState(0, Some(x)) if x.index() < tree.variable_count() => {
                    example.start.push((x, n))
                }
                Meaning::InState(state, x)
                    if !n.is_zero() || x.is_some_and(|x| x.index() < tree.variable_count()) =>
                {
                    let name = x.map_or("(any other variable)", |x| instances::name(tree, x));
                    example.others.push((format!("{} {name}", attempt.names[state]), n.to_string()));
                }
                Meaning::InState(..) => {}
                Meaning::Bound(id) => {
                    let (binder, way) = (self.statement.binder(id), usize::from(!n.is_zero()));
                    let texts = [
                        (Type::Bool, ["false", "true"]),
                        (Type::Signal, ["SContinue", "SBreak"]),
                        (Type::Result, ["RNormal …", "RError"]),
                    ];
                    match texts.iter().find(|(ranges_over, _)| *ranges_over == binder.ranges_over) {
                        Some((_, texts)) => example.others.push((binder.name.clone(), texts[way].into())),
                        None => example.numbers.push((id, n)),
                    }
                }
                Meaning::Instance(id, _, ref text) => {
                    example.others.push((self.statement.binder(id).name.clone(), text.clone()))
                }
            }
        }
        example
    }
}

/// Looks for values under which the claim `fails`.
fn counter(evaluator: &mut Evaluator, fails: Prop) -> Outcome {
    let (hypotheses, [may_hide, may_fake]) = (evaluator.hypotheses(), evaluator.cuts());
    // A model has values only for unknowns, so each thing that is wanted of it gets one.
    let flags = evaluator.choices.iter().flat_map(|(choice, is_taken)| {
        [choice.clone(), Int::ite(is_taken, &Int::constant(1.into()), &Int::constant(Num::ZERO))]
    });
    let wanted: Vec<Int> = evaluator.inputs.iter().map(|input| input.value.clone()).chain(flags).collect();
    let names: Vec<Unknown> = wanted.iter().map(|_| evaluator.free_unknown()).collect();
    let named = names.iter().zip(&wanted).map(|(&name, value)| Prop::equal(&Int::unknown(name), value));
    let problem = Prop::all([hypotheses.clone(), fails.clone(), may_fake.negated()].into_iter().chain(named));
    let mut model = match solve(&problem, &mut evaluator.fuel) {
        Answer::Sat(model) => model,
        Answer::Unsat if [&may_hide, &may_fake].iter().all(|cut| cut.as_truth() == Some(false)) => {
            return Outcome::Valid;
        }
        Answer::Unsat => {
            let may_fail = Prop::any([may_hide, Prop::all([fails, may_fake])]);
            let is_valid =
                matches!(solve(&Prop::all([hypotheses, may_fail]), &mut evaluator.fuel), Answer::Unsat);
            return if is_valid { Outcome::Valid } else { Outcome::Undecided };
        }
        Answer::Unknown => return Outcome::Undecided,
    };

    let count = evaluator.inputs.len();
    let is_free =
        |at: &usize| (*at < count || (at - count).is_multiple_of(2)) && wanted[*at].as_constant().is_none();
    let free: Vec<usize> = (0..names.len()).filter(is_free).collect();
    let size = |n: Int| {
        Int::ite(&Prop::at_most(&n, &Int::constant(Num::ZERO)), &Int::constant(Num::ZERO).minus(&n), &n)
    };
    let is_signed = evaluator.tree.language != crate::lang::Language::Imp;
    let sum = |value: &dyn Fn(usize) -> Int| {
        free.iter()
            .map(|&at| if is_signed { size(value(at)) } else { value(at) })
            .fold(Int::constant(Num::ZERO), |sum, n| sum.plus(&n))
    };
    let in_model =
        |model: &Model| sum(&|at| Int::constant(model.value(names[at]))).as_constant().unwrap_or(Num::ZERO);
    for bound in SMALL_SUMS.map(Num::from).into_iter().take_while({
        let found = in_model(&model);
        move |bound| *bound < found
    }) {
        let is_small = Prop::at_most(&sum(&|at| wanted[at].clone()), &Int::constant(bound));
        let mut fuel = evaluator.fuel / 64;
        evaluator.fuel -= fuel;
        let answer = solve(&Prop::all([problem.clone(), is_small]), &mut fuel);
        evaluator.fuel += fuel;
        if let Answer::Sat(smaller) = answer {
            model = smaller;
            break;
        }
    }
    let mut values: Vec<Num> = names.iter().map(|&name| model.value(name)).collect();
    let flagged = values.split_off(count);
    let choices = flagged
        .as_chunks()
        .0
        .iter()
        .filter(|[_, is_taken]| !is_taken.is_zero())
        .map(|[choice, _]| choice.clone());
    Outcome::Countered { values, choices: choices.collect(), is_certain: !evaluator.has_calls }
}
