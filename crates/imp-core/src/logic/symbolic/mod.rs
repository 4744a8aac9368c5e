//! A claim as a problem for the solver, by evaluating it with unknowns for numbers.
//!
//! The outermost `forall`s become *inputs*, so that a model of the negation is a counterexample. Given
//! values for them, the same code simply evaluates the claim, which is how a counterexample is confirmed.

mod arithmetic;
mod candidates;
mod equalities;
mod evaluators;
mod formula;
mod invariants;
mod loops;
mod relations;
mod run;
mod steps;
mod syntax;
mod value;

use std::collections::HashMap;
use std::rc::Rc;

pub(super) use self::value::{Store, Value};
use crate::lang::claim::{BinderId, Formula, Quantifier, Statement, Type};
use crate::lang::{ComId, Language, Num, Tree, Var};
use crate::semantics::ceval::Rules;
use crate::solver::{Answer, Int, Prop, Unknown, solve};

/// How far to go with loops.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// Iterations to follow where the guard is not known.
    pub unroll: u32,
    /// Describes a loop by invariants instead. Then a model is only a guess.
    pub summarizes: bool,
    /// The degree of the equations among the invariants that it looks for. With 0 it tries only what the claim suggests.
    pub degree: u32,
    /// Runs a loop on known numbers for as long as the limit allows.
    pub runs_long: bool,
}

impl Effort {
    pub const fn unrolling(unroll: u32) -> Self {
        Self { unroll, summarizes: false, degree: 0, runs_long: false }
    }

    pub const fn summarizing(degree: u32) -> Self {
        Self { summarizes: true, degree, ..Self::unrolling(0) }
    }
}

/// Why a claim could not be evaluated.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Stop {
    /// It has a function that needs actual numbers.
    NeedsNumbers,
    Unsupported(&'static str),
    TooLarge,
}

pub(super) type Evaluated<T> = Result<T, Stop>;

/// Where a proposition stands in the claim.
#[derive(Clone, Copy)]
pub(super) struct Position {
    /// Whether the claim gets truer as it does. `None` if it stands both ways.
    sign: Option<bool>,
    /// No quantifier of the solver's is around it.
    is_outer: bool,
}

impl Position {
    const INNER: Self = Self { sign: None, is_outer: false };

    pub fn root(sign: bool) -> Self {
        Self { sign: Some(sign), is_outer: true }
    }

    fn negated(self) -> Self {
        Self { sign: self.sign.map(|sign| !sign), ..self }
    }

    /// Whether the solver can pick a value for this quantifier when it looks for a counterexample.
    fn opens(self, quantifier: Quantifier) -> bool {
        self.is_outer && self.sign == Some(quantifier == Quantifier::Forall)
    }
}

/// Something that the claim is said of for all values.
#[derive(Clone, Debug)]
pub(super) struct Input {
    pub meaning: Meaning,
    /// Or its place among the small instances, if it is no number.
    pub value: Int,
}

impl Input {
    pub fn is_instance(&self) -> bool {
        matches!(self.meaning, Meaning::Instance(..))
    }
}

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    /// A variable of the state with this number, from 0. `None` stands for all that the claim does not name.
    InState(usize, Option<Var>),
    Bound(BinderId),
    /// How many instances there are, and the text of this one.
    Instance(BinderId, usize, String),
}

pub(super) struct Evaluator<'a> {
    statement: &'a Statement,
    /// The statement's, with what has been built since.
    pub tree: Tree,
    rules: Rc<Rules>,
    effort: Effort,
    short_circuit: bool,
    pub fuel: u64,
    depth: u32,

    /// By binder. One more is for the state where the loop at hand was entered.
    bound: Vec<Option<Value>>,
    current: Option<Store>,
    /// The numbers that stand in commands as if they were variables.
    slots: HashMap<Var, Int>,
    variables: usize,

    /// Values for the first inputs, where they are not left unknown.
    given: &'a [Option<Num>],
    pub inputs: Vec<Input>,
    pub states: Vec<Option<BinderId>>,
    /// The choices of the outermost runs, each with the condition that it is taken under.
    pub choices: Vec<(Int, Prop)>,
    unknowns: Vec<Unknown>,
    made: u32,

    /// What holds wherever the part at hand matters.
    context: Vec<Prop>,
    /// Theorems about the functions that the solver does not know.
    facts: Vec<Prop>,
    /// When a run was cut short: where that may hide a counterexample, and where it may fake one.
    cuts: [Vec<Prop>; 2],
    run_position: Position,
    /// A function that the solver does not know was called.
    pub has_calls: bool,
    unfoldings: u32,
    is_computing: bool,
    computed: HashMap<(u32, Vec<Num>), Value>,
    /// Each loop met, with the first one that runs in lockstep with it.
    loops: Vec<(ComId, ComId)>,
    /// Collects an invariant for each loop that a Hoare proof could use.
    pub invariants: Option<HashMap<ComId, Formula>>,
    /// How the first run or equation came out, if it was on known numbers.
    pub observation: Option<String>,
}

/// Terms and commands inside one another that can be evaluated in a small stack.
const DEPTH: u32 = 160;

impl<'a> Evaluator<'a> {
    pub fn new(
        statement: &'a Statement,
        effort: Effort,
        short_circuit: bool,
        given: &'a [Option<Num>],
        fuel: u64,
    ) -> Self {
        let mut tree = statement.tree.clone();
        let is_syntax = |ranges_over| {
            !matches!(ranges_over, Type::Number | Type::State | Type::Bool | Type::Signal | Type::Result)
        };
        if statement.binders.iter().any(|binder| is_syntax(binder.ranges_over)) {
            for name in super::instances::variables(tree.language) {
                tree.variable(name);
            }
        }
        Self {
            statement,
            rules: Rules::of_tree(&tree),
            variables: tree.variable_count(),
            fuel: fuel.saturating_sub(tree.len() as u64),
            tree,
            effort,
            short_circuit,
            depth: 0,
            bound: vec![None; statement.binders.len() + 1],
            current: None,
            slots: HashMap::new(),
            given,
            inputs: Vec::new(),
            states: Vec::new(),
            choices: Vec::new(),
            unknowns: Vec::new(),
            made: 0,
            context: Vec::new(),
            facts: Vec::new(),
            cuts: Default::default(),
            run_position: Position::INNER,
            has_calls: false,
            unfoldings: 0,
            is_computing: false,
            computed: HashMap::new(),
            loops: Vec::new(),
            invariants: None,
            observation: None,
        }
    }

    /// All that is known of the unknowns.
    pub fn hypotheses(&self) -> Prop {
        Prop::all([self.domain(&self.unknowns)].into_iter().chain(self.facts.iter().cloned()))
    }

    /// When a counterexample may have been missed, and when one may be false.
    pub fn cuts(&self) -> [Prop; 2] {
        self.cuts.clone().map(Prop::any)
    }

    pub fn fresh(&mut self) -> Int {
        let unknown = self.free_unknown();
        self.unknowns.push(unknown);
        Int::unknown(unknown)
    }

    /// One that ranges over all integers.
    pub fn free_unknown(&mut self) -> Unknown {
        self.made += 1;
        Unknown(self.made - 1)
    }

    fn domain(&self, unknowns: &[Unknown]) -> Prop {
        Prop::all(unknowns.iter().map(|&x| self.is_number(&Int::unknown(x))))
    }

    fn is_number(&self, n: &Int) -> Prop {
        if self.tree.language == Language::Imp { Prop::at_most(&value::int(0), n) } else { Prop::truth(true) }
    }

    fn spend(&mut self, work: u64) -> Evaluated<()> {
        self.fuel = self.fuel.saturating_sub(work);
        if self.fuel == 0 { Err(Stop::TooLarge) } else { Ok(()) }
    }

    fn deeper<T>(&mut self, inside: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        self.spend(if self.depth < DEPTH { super::STEP_FUEL } else { u64::MAX })?;
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    fn assuming<T>(&mut self, assumption: &Prop, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.context.push(assumption.clone());
        let result = inside(self);
        self.context.pop();
        result
    }

    fn is_unreachable(&self) -> bool {
        self.context.last().is_some_and(|last| last.as_truth() == Some(false))
    }

    /// Binds all the unknowns that `body` makes, unless the solver can pick them.
    fn quantified(
        &mut self,
        quantifier: Quantifier,
        at: Position,
        body: impl FnOnce(&mut Self, Position) -> Evaluated<Prop>,
    ) -> Evaluated<Prop> {
        if at.opens(quantifier) {
            return body(self, at);
        }
        let marks =
            (self.unknowns.len(), self.facts.len(), self.choices.len(), self.cuts.each_ref().map(Vec::len));
        let inner = body(self, Position { is_outer: false, ..at })?;
        let unknowns = self.unknowns.split_off(marks.0);
        if unknowns.is_empty() {
            return Ok(inner);
        }
        let (domain, facts) = (self.domain(&unknowns), Prop::all(self.facts.split_off(marks.1)));
        self.choices.truncate(marks.2);
        for (cuts, mark) in self.cuts.iter_mut().zip(marks.3).filter(|(cuts, mark)| cuts.len() > *mark) {
            let cut = Prop::all([domain.clone(), Prop::any(cuts.split_off(mark))]);
            cuts.push(Prop::exists(unknowns.clone(), cut));
        }
        // Facts are true, so they may stand wherever they help a proof.
        let inner = if at.sign == Some(false) { Prop::all([facts, inner]) } else { facts.implies(&inner) };
        Ok(match quantifier {
            Quantifier::Forall => Prop::forall(unknowns, domain.implies(&inner)),
            Quantifier::Exists => Prop::exists(unknowns, Prop::all([domain, inner])),
        })
    }

    /// Works something out on the side, and forgets its unknowns and facts.
    fn tentatively<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let marks = (self.unknowns.len(), self.facts.len(), self.choices.len(), self.has_calls);
        let (cuts, observation) = (std::mem::take(&mut self.cuts), self.observation.take());
        let result = inside(self);
        self.unknowns.truncate(marks.0);
        self.facts.truncate(marks.1);
        self.choices.truncate(marks.2);
        (self.has_calls, self.cuts, self.observation) = (marks.3, cuts, observation);
        result
    }

    /// Looks for values in the context under which `wanted` holds.
    fn search(&mut self, wanted: Prop) -> Answer {
        let problem = Prop::all([self.hypotheses(), wanted].into_iter().chain(self.context.iter().cloned()));
        // One hard question must not starve the others.
        let share = self.fuel / 16;
        let mut left = share;
        let answer = solve(&problem, &mut left);
        self.fuel -= share - left;
        answer
    }

    /// Whether a proposition surely holds in the context.
    fn is_valid(&mut self, claim: &Prop) -> bool {
        claim.as_truth() == Some(true) || matches!(self.search(claim.negated()), Answer::Unsat)
    }

    /// Notes that the runs that get this far under a condition are not followed.
    fn cut(&mut self, condition: Prop) {
        let reached = Prop::all(self.context.iter().cloned().chain([condition]));
        for (cuts, sign) in self.cuts.iter_mut().zip([true, false]) {
            cuts.extend((self.run_position.sign != Some(sign)).then(|| reached.clone()));
        }
    }
}
