//! The program beside a second one, and what is known of the two.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use crate::app::protocol::compare::Second;
use crate::app::protocol::{Progress, Wait};
use crate::app::session::Session;
use crate::lang::claim::{Formula, Function, Statement};
use crate::lang::{Language, NodeId, Program, Sort, Tree};
use crate::logic::search::{Findings, Search};
use crate::logic::{Decision, Verdict, decide};
use crate::semantics::rewrite::fold_constants::fold_constants;
use crate::semantics::rewrite::simplify::simplify;
use crate::semantics::rewrite::zero_plus::zero_plus;
use crate::semantics::rewrite::{Rewritten, same_tree, trees};
use crate::{Diagnostic, Field, Input, Span, syntax};

/// A second program as it was read or made.
pub(crate) struct Compared {
    pub diagnostics: Vec<Diagnostic>,
    /// Present exactly when no diagnostic is an error.
    pub comparison: Option<Comparison>,
}

pub(crate) struct Comparison {
    /// Both programs, over the same variables in the same slots, with the first one's start and choices.
    pub programs: [(Program, NodeId); 2],
    /// The pass that made the second.
    pub pass: Option<Rewritten>,
    /// Whether each text is more than its program: a claim, or a Coq file.
    pub(super) is_wrapped: [bool; 2],
    /// Holds the second program's runs.
    pub(super) beside: Session,
    proof: OnceCell<Option<[Rewritten; 2]>>,
    decision: OnceCell<Option<Decision>>,
    search: RefCell<Option<Search>>,
}

pub(crate) enum Evidence<'a> {
    /// `simplify` brings both to one tree.
    Proof(&'a [Rewritten; 2]),
    /// The prover's verdict, where running both from one state would not show it.
    Decided(&'a Decision),
    Search(Findings),
}

/// The comparison with `second`, which is kept until another is asked for.
pub(crate) fn compare(session: &Session, second: &Second) -> Result<Rc<Compared>, Wait> {
    let first = session.program()?;
    Ok(session.cache.compared.get(second.clone(), || {
        let mut diagnostics = Vec::new();
        let comparison = Comparison::new(session, first, second, &mut diagnostics);
        Compared { diagnostics, comparison }
    }))
}

impl Compared {
    pub fn comparison(&self) -> Result<&Comparison, Wait> {
        self.comparison.as_ref().ok_or(Wait::Invalid)
    }
}

/// The second text, with the entry that was picked in the first if both have entries.
fn read_beside(session: &Session, text: &str) -> crate::lang::Reading {
    let mut input = Input { source: text.into(), notation: session.input().notation, ..Input::default() };
    let reading = syntax::read(&input);
    if reading.entries.is_empty() || session.input().entry.trim().is_empty() {
        return reading;
    }
    input.entry.clone_from(&session.input().entry);
    let mut reading = syntax::read(&input);
    // These point into the entry's own text, which the second program's errors do not.
    for found in reading.diagnostics.iter_mut().filter(|found| found.field == Field::Entry) {
        found.span = Span::default();
    }
    reading
}

impl Comparison {
    fn new(
        session: &Session,
        first: &Program,
        second: &Second,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let Some(root) = first.root() else {
            let message =
                "A stack program cannot be rewritten or compared: that takes a command or an expression.";
            diagnostics.push(Diagnostic::error(Span::default(), message).within(Field::Whole));
            return None;
        };
        let of_pass = |pass: Rewritten| (trees::copy(&pass.tree, pass.root, &first.tree), Some(pass), true);
        let (other, pass, is_wrapped) = match second {
            Second::ZeroPlus => of_pass(zero_plus(&first.tree, root)),
            Second::Simplify => of_pass(simplify(&first.tree, root, session.input().short_circuit)),
            Second::FoldConstants => of_pass(fold_constants(&first.tree, root)),
            Second::Typed(text) => {
                let reading = read_beside(session, text);
                diagnostics.extend(
                    reading.diagnostics.into_iter().map(|diagnostic| diagnostic.within(Field::Other)),
                );
                let other = reading.program?;
                let other_root =
                    like(&first.tree, root, &other).map_err(|error| diagnostics.push(error)).ok()?;
                let is_wrapped = other.statement.is_some() || !reading.entries.is_empty();
                (trees::copy(&other.tree, other_root, &first.tree), None, is_wrapped)
            }
        };
        let programs = [trees::copy(&first.tree, root, &other.0), other].map(|(tree, root)| {
            let (notation, start, choices) = (first.notation, first.start.clone(), first.choices.clone());
            (
                Program { notation, start, stack: first.stack.clone(), choices, ..Program::of(tree, root) },
                root,
            )
        });
        Some(Self {
            beside: session.beside(programs[1].0.clone()),
            programs,
            pass,
            is_wrapped: [first.statement.is_some() || !session.reading().entries.is_empty(), is_wrapped],
            proof: OnceCell::new(),
            decision: OnceCell::new(),
            search: RefCell::default(),
        })
    }

    /// Whether one run from a state says too little, since a command there has several.
    pub(super) fn has_many_runs(&self) -> bool {
        self.programs.iter().any(|(program, _)| {
            program.tree.ids().any(|id| program.tree[id].as_com().is_some() && program.tree[id].chooses())
        })
    }

    /// The prover's verdict. Programs with `ANY` are compared under the user's choices instead.
    fn decide(&self, short_circuit: bool) -> Option<Decision> {
        let [(first, root), (second, other)] = &self.programs;
        let mut tree = first.tree.clone();
        let other = trees::graft(&mut tree, &second.tree, *other, |_| None);
        if !self.has_many_runs() && tree.ids().any(|id| tree[id].chooses()) {
            return None;
        }
        let relation = if first.command().is_some() { Function::Cequiv } else { Function::Aequiv };
        let formula = Formula::apply(relation, [*root, other].map(Formula::Syntax));
        let statement = Statement {
            tree,
            notation: first.notation,
            formula,
            binders: Vec::new(),
            fixpoints: Vec::new(),
            borrowed: Vec::new(),
        };
        Some(decide(&statement, &statement.formula, short_circuit))
    }

    /// A proof if there is one; else, a slice at a time, what the search finds.
    pub fn evidence(&self, session: &Session) -> Result<Evidence<'_>, Wait> {
        let short_circuit = session.input().short_circuit;
        let proof = self.proof.get_or_init(|| {
            let both =
                self.programs.each_ref().map(|(program, root)| simplify(&program.tree, *root, short_circuit));
            same_tree(&both[0].tree, both[0].root, &both[1].tree, both[1].root).then_some(both)
        });
        if let Some(proof) = proof {
            return Ok(Evidence::Proof(proof));
        }
        let decision = self.decision.get_or_init(|| self.decide(short_circuit)).as_ref();
        if let Some(decision) =
            decision.filter(|decision| decision.verdict == Verdict::Proved || self.has_many_runs())
        {
            return Ok(Evidence::Decided(decision));
        }
        let refutation = decision.filter(|decision| decision.verdict == Verdict::Refuted);
        let mut search = self.search.borrow_mut();
        let search = search.get_or_insert_with(|| {
            let start =
                refutation.map(|decision| decision.example.iter().flat_map(|it| it.start.clone()).collect());
            Search::new(self.programs.clone(), start, short_circuit, session.fuel())
        });
        if search.work() || session.is_stopped() {
            let unshown = refutation.filter(|_| search.findings.witness.is_none());
            return Ok(unshown.map_or_else(|| Evidence::Search(search.findings.clone()), Evidence::Decided));
        }
        Err(Wait::Working(Progress { done: search.findings.tried, fuel: None }))
    }
}

/// The root of the other program, if it is of the first one's language and sort.
fn like(tree: &Tree, root: NodeId, other: &Program) -> Result<NodeId, Diagnostic> {
    let sort = |program: &Tree, root: NodeId| match program[root].sort() {
        Sort::Aexp => "an arithmetic expression",
        Sort::Bexp => "a condition",
        Sort::Com => "a command",
    };
    let language =
        |tree: &Tree| if tree.language == Language::Imp { "in Imp" } else { "in the CSE 505 language" };
    let (first, second) = match other.root() {
        None => (sort(tree, root), "a stack program"),
        Some(_) if tree.language != other.tree.language => (language(tree), language(&other.tree)),
        Some(other_root) if tree[root].sort() == other.tree[other_root].sort() => return Ok(other_root),
        Some(other_root) => (sort(tree, root), sort(&other.tree, other_root)),
    };
    let span = other.root().map(|root| other.tree.span(root)).unwrap_or_default();
    let message =
        format!("The first program is {first} and this one is {second}, so they cannot be compared.");
    Err(Diagnostic::error(span, message).within(Field::Other))
}
