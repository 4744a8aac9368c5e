//! Phrases to trees and formulas: says what each name means, and tells the sorts apart.
//!
//! Definitions are put in place of their names, with their arguments unevaluated, so each use has nodes of
//! its own. Programs are built on a stack of tasks, since they may be 50,000 deep. Formulas recurse, to a limit.

mod assertions;
mod binders;
mod context;
mod formulas;
mod functions;
mod judgments;
mod lists;
mod names;
mod program_forms;
mod programs;
mod size;
pub(super) mod slips;
mod states;

use std::collections::{HashMap, HashSet};

use binders::{BinderUse, Lessons};
pub(super) use context::{Constant, Context, Definition};
use names::{Local, Mode, Term};
use size::Size;

use super::coq::DeclarationId;
use super::log::{Failed, Log, excerpt};
use super::parse::{Dialect, Parameter, PhraseId, Phrases, Shape};
use crate::lang::claim::{Binder, Fixpoint, Formula, Function, Quantifier, Statement, Type};
use crate::lang::limits::{FORMULA_DEPTH, NODES};
use crate::lang::{Instruction, NodeId, Num, Tree, Var};
use crate::{Diagnostic, Span};

/// Names and phrases that one reading may visit. Some give no node, so the limit on nodes is not enough.
const STEPS: usize = 6 * NODES;

/// A formula, and its type.
type Typed = (Formula, Type);

/// What a phrase is read as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// A command or an expression, of this type unless it is `Any`. Its assertions are passed over.
    Program(Type),
    Term(Type),
    /// A closed statement. With `Any`, also a term to compute.
    Claim(Type),
}

/// A binding of the user's start state.
#[derive(Clone)]
pub(super) struct Given {
    pub name: String,
    /// Without quotes, it may be a name that the text defines.
    pub is_bare: bool,
    pub value: Num,
}

/// All that a reading looks at.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub text: &'a str,
    pub phrases: &'a Phrases,
    pub context: &'a Context,
    pub dialect: Dialect,
    pub given: &'a [Given],
    /// A definition or a parameter in a program stays one node, which has its name. That is for printing.
    pub keeps_names: bool,
}

/// A part of a claim that each edition writes in its own way.
#[derive(Clone)]
pub(super) enum Spelled {
    Program(NodeId),
    State(Vec<(Var, Num)>),
    Judgment(PhraseId),
}

pub(super) struct Elaborator<'a> {
    setting: Setting<'a>,
    pub log: Log,
    pub tree: Tree,
    /// For each node.
    sizes: Vec<Size>,
    pub binders: Vec<Binder>,
    uses: Vec<BinderUse>,
    fixpoints: Vec<(DeclarationId, Fixpoint)>,
    locals: Vec<Local<'a>>,
    lessons: Lessons,
    is_claim: bool,
    /// The assertion that is being read, counted from 1, and how many there have been.
    assertion: u32,
    assertions: u32,
    depth: usize,
    pub steps: usize,
    /// Right sides that are left open.
    holes: usize,
    /// Uses of definitions and parameters so far.
    mentions: usize,
    entered: HashSet<DeclarationId>,
    /// The functions that the text defines itself, and that are taken to be the book's; then its notations.
    pub borrowed: [Vec<String>; 2],
    /// The variables that stand under a name which nothing binds, each with its first place.
    pub unbound: HashMap<Var, Span>,
    /// Those that a command assigns or a state sets.
    pub set: HashSet<Var>,
    pub instructions: Vec<(Instruction, Span)>,
    /// With `keeps_names`; `None` once something is met that could not be printed again.
    pub spelled: Option<Vec<(Span, Spelled)>>,
    /// Whether every expression so far is a constructor term.
    spelled_out: bool,
}

impl<'a> Elaborator<'a> {
    /// `log` has what was said of the phrases as they were parsed.
    pub fn new(setting: Setting<'a>, log: Log) -> Self {
        Self {
            setting,
            log,
            tree: Tree::new(setting.dialect.language()),
            sizes: Vec::new(),
            binders: Vec::new(),
            uses: Vec::new(),
            fixpoints: Vec::new(),
            locals: Vec::new(),
            lessons: Lessons::default(),
            is_claim: false,
            assertion: 0,
            assertions: 0,
            depth: 0,
            steps: 0,
            holes: 0,
            mentions: 0,
            entered: HashSet::new(),
            borrowed: Default::default(),
            unbound: HashMap::new(),
            set: HashSet::new(),
            instructions: Vec::new(),
            spelled: setting.keeps_names.then(Vec::new),
            spelled_out: true,
        }
    }

    /// Reads `body`. The parameters have the `arguments` if there are any, and are else the first binders.
    pub fn read(
        &mut self,
        parameters: &'a [Parameter],
        arguments: &[Num],
        body: PhraseId,
        goal: Goal,
    ) -> Result<Typed, Failed> {
        /// Each further pass knows the type of one more binder.
        const PASSES: usize = 8;
        let log = self.log.clone();
        for _ in 0..PASSES {
            let read = self.pass(parameters, arguments, body, goal);
            if !std::mem::take(&mut self.lessons.is_new) {
                return self.log.is_clean().and(read);
            }
            let (lessons, steps) = (std::mem::take(&mut self.lessons), self.steps);
            *self = Self { lessons, steps, ..Self::new(self.setting, log.clone()) };
        }
        let error =
            Diagnostic::error(self.span(Term::of(body)), "The types of the bound names are not clear.");
        Err(self.log.add(error.hint("Give each its type, as in `forall (c : com) (n : nat), …`.")))
    }

    fn pass(
        &mut self,
        parameters: &'a [Parameter],
        arguments: &[Num],
        body: PhraseId,
        goal: Goal,
    ) -> Result<Typed, Failed> {
        let mut term = Term::of(body);
        let mut binders = Vec::new();
        self.is_claim = matches!(goal, Goal::Claim(_));
        for (at, parameter) in parameters.iter().enumerate() {
            match arguments.get(at) {
                Some(n) => {
                    term = self.with_value(term, &parameter.name, (Formula::Num(n.clone()), Type::Number))
                }
                None => binders.push(self.bind(parameter, true, &mut term)),
            }
        }
        let (formula, ty) = match goal {
            Goal::Program(ty) => self.program(term, ty)?,
            Goal::Term(ty) => self.typed(term, ty, Type::Any)?,
            Goal::Claim(ty) => match self.typed(term, ty, Type::Any)? {
                (decorated, Type::Decorated) => {
                    (Formula::apply(Function::VerificationConditions, [decorated]), Type::Prop)
                }
                (_, Type::Assertion) => return Err(self.log.add(slips::assertion_alone(self.span(term)))),
                typed => typed,
            },
        };
        self.settle_binders();
        if !self.is_claim {
            return Ok((formula, ty));
        }
        let is_open_at_the_end =
            matches!(&formula, Formula::Apply(_, parts) if parts.contains(&Formula::Hole));
        if self.holes > 0 && !is_open_at_the_end {
            return Err(self
                .fail(term, "A right side is left out, which only a judgment or an equation alone may do."));
        }
        let quantify = |body, binder| Formula::Quantified(Quantifier::Forall, binder, std::rc::Rc::new(body));
        Ok((self.implicit_binders().chain(binders).rev().fold(formula, quantify), ty))
    }

    /// Reads the text's `Fixpoint`, and gives the type of its result.
    pub fn read_fixpoint(&mut self, id: DeclarationId, span: Span) -> Result<Type, Failed> {
        let result = self.fixpoint(id, span).map(|at| self.fixpoints[at as usize].1.result);
        self.log.is_clean().and(result)
    }

    /// Whether a right side is left out.
    pub fn is_open_ended(&self) -> bool {
        self.holes > 0
    }

    pub fn statement(&self, formula: Formula) -> Statement {
        Statement {
            tree: self.tree.clone(),
            notation: self.notation(),
            formula,
            binders: self.binders.clone(),
            fixpoints: self.fixpoints.iter().map(|(_, fixpoint)| fixpoint.clone()).collect(),
            borrowed: self.borrowed.concat(),
        }
    }

    pub fn notation(&self) -> crate::Notation {
        self.setting.dialect.notation(self.spelled_out)
    }

    fn shape(&self, term: Term) -> &'a Shape {
        &self.setting.phrases[term.phrase].shape
    }

    fn span(&self, term: Term) -> Span {
        self.setting.phrases[term.phrase].span
    }

    fn shown(&self, term: Term) -> String {
        excerpt(self.setting.text, self.span(term))
    }

    fn error(&self, term: Term, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(term), message)
    }

    fn fail(&mut self, term: Term, message: impl Into<String>) -> Failed {
        self.log.add(self.error(term, message))
    }

    fn is_imp(&self) -> bool {
        self.setting.dialect.is_imp()
    }

    fn is_lifted(&self, term: Term) -> bool {
        term.mode == Mode::Lifted(self.assertion)
    }

    fn is_spent(&self) -> bool {
        self.steps > STEPS || self.tree.len() > NODES
    }

    fn spend(&mut self, steps: usize, span: Span) -> Result<(), Failed> {
        self.steps += steps;
        if self.is_spent() { Err(self.log.add(slips::too_many_nodes(span))) } else { Ok(()) }
    }

    /// Reads something that lies `levels` deeper in the formula.
    fn deeper<T>(
        &mut self,
        levels: usize,
        term: Term,
        read: impl FnOnce(&mut Self) -> Result<T, Failed>,
    ) -> Result<T, Failed> {
        if self.depth + levels > FORMULA_DEPTH {
            return Err(self.log.add(slips::too_deep_a_claim(self.span(term))));
        }
        self.depth += levels;
        let read = read(self);
        self.depth -= levels;
        read
    }

    fn record(&mut self, term: Term, part: Spelled) {
        let span = self.span(term);
        self.spelled.iter_mut().for_each(|all| all.push((span, part.clone())));
    }
}
