//! A text, parsed, as the list of things that it says.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{bare, fields, file, warnings};
use crate::lang::claim::{Function, Statement, Type};
use crate::lang::{Language, Num};
use crate::syntax::coq;
use crate::syntax::elaborate::{Context, Elaborator, Given, Goal, Setting};
use crate::syntax::keywords::{imp_function, is_state_variable};
use crate::syntax::log::{Failed, Log};
use crate::syntax::parse::{Dialect, Infix, Parameter, PhraseId, Phrases, Shape};
use crate::{Diagnostic, Input, Span};

pub(super) struct Document<'a> {
    pub input: &'a Input,
    pub phrases: Phrases,
    pub context: Context,
    pub items: Vec<Item>,
    /// The user's start state, as each language reads it.
    starts: [OnceCell<(Vec<Given>, Log)>; 2],
}

/// A sentence that speaks of Imp, or all of a text that has no sentences.
pub(super) struct Item {
    /// Empty where it has none.
    pub name: String,
    /// The modules around it.
    pub path: String,
    pub span: Span,
    pub parameters: Vec<Parameter>,
    /// The definition's value, or the claim; `None` if it could not be parsed.
    pub body: Option<PhraseId>,
    pub body_span: Span,
    pub dialect: Dialect,
    /// What was said of it as it was parsed.
    pub log: Log,
    /// The symbols in it for which the text has a `Notation`.
    pub notations: Vec<String>,
    pub goal: Goal,
    /// Its type, as far as that is known.
    pub ty: Type,
    /// Whether the text gives it a type.
    pub is_typed: bool,
    /// Why it cannot run.
    pub problem: Option<Diagnostic>,
    /// For a theorem or a decorated program.
    pub claim: Option<Result<Rc<Statement>, Diagnostic>>,
    /// A claim that is not about given states.
    pub is_general: bool,
}

impl Item {
    pub fn new(span: Span, dialect: Dialect) -> Self {
        Self {
            name: String::new(),
            path: String::new(),
            span,
            parameters: Vec::new(),
            body: None,
            body_span: span,
            dialect,
            log: Log::default(),
            notations: Vec::new(),
            goal: Goal::Program(Type::Any),
            ty: Type::Any,
            is_typed: false,
            problem: None,
            claim: None,
            is_general: false,
        }
    }
}

impl<'a> Document<'a> {
    pub fn of(input: &'a Input, log: &mut Log) -> Result<Self, Failed> {
        super::within_limit(input, log)?;
        let (phrases, context, items, starts) = Default::default();
        let mut document = Self { input, phrases, context, items, starts };
        match coq::split(&input.source) {
            Some(sentences) => file::read(&mut document, &sentences, log),
            None => bare::read(&mut document),
        }
        Ok(document)
    }

    pub fn text(&self) -> &'a str {
        &self.input.source
    }

    pub fn is_file(&self) -> bool {
        !self.context.scope.is_empty()
    }

    pub fn start(&self, language: Language) -> &(Vec<Given>, Log) {
        self.starts[language as usize]
            .get_or_init(|| fields::start_state(self.input, language, &self.context))
    }

    pub fn setting(&self, dialect: Dialect) -> Setting<'_> {
        let given = &self.start(dialect.language()).0;
        Setting {
            text: self.text(),
            phrases: &self.phrases,
            context: &self.context,
            dialect,
            given,
            keeps_names: false,
        }
    }

    /// Reads an item. The elaborator has the tree, and the log.
    pub fn elaborate<'d>(
        &'d self,
        item: &'d Item,
        goal: Goal,
        arguments: &[Num],
    ) -> (Elaborator<'d>, Result<(crate::lang::claim::Formula, Type), Failed>) {
        let mut elaborator = Elaborator::new(self.setting(item.dialect), item.log.clone());
        let read =
            item.body.ok_or(Failed).and_then(|body| elaborator.read(&item.parameters, arguments, body, goal));
        elaborator.borrow_notations(&item.notations);
        if let Ok((formula, _)) = &read {
            elaborator.borrow_semantics(formula, item.span.start);
        }
        if read.is_ok() && item.dialect.is_coq {
            // A decorated program still runs, and its assertions are about its own variables.
            let is_claim = matches!(goal, Goal::Claim(ty) if ty != Type::Decorated);
            let found = warnings::unbound(self, &elaborator, item.span.start, is_claim);
            elaborator.log.extend(found);
        }
        let read = elaborator.log.is_clean().and(read);
        (elaborator, read)
    }

    /// How the phrase is read, if it has the form of a claim or of something to compute.
    pub fn claim_goal(&self, root: PhraseId) -> Option<Goal> {
        let phrases = &self.phrases;
        let mut pending = vec![root];
        while let Some(id) = pending.pop().map(|id| phrases.unwrapped(id)) {
            let is_claim = match &phrases[id].shape {
                Shape::Judgment(_) | Shape::Quantified(..) | Shape::Assertion(_) | Shape::Substitution(_) => {
                    true
                }
                Shape::Infix(Infix::Coq(Function::Entails | Function::Equivalent), ..) => true,
                Shape::Decorated(items) => {
                    phrases.is_assertion(items[0]) && items[1..].iter().any(|&id| phrases[id].has_assertion)
                }
                Shape::Apply(parts) => {
                    pending.push(parts[0]);
                    self.starts_claim(parts[0])
                }
                Shape::Not(inner) | Shape::Cast(inner, _) | Shape::Fun(_, inner)
                    if id != root || !matches!(phrases[id].shape, Shape::Fun(..)) =>
                {
                    pending.push(*inner);
                    false
                }
                Shape::Infix(infix, _, left, right) if *infix != Infix::Coq(Function::Orb) => {
                    pending.extend([left, right]);
                    false
                }
                _ => false,
            };
            if is_claim {
                let may_be_term = matches!(
                    phrases[phrases.unwrapped(root)].shape,
                    Shape::Apply(_) | Shape::Decorated(_) | Shape::Assertion(_) | Shape::Substitution(_)
                );
                return Some(Goal::Claim(if may_be_term { Type::Any } else { Type::Prop }));
            }
        }
        None
    }

    /// Whether a phrase that is applied is one of the book's functions, or a state.
    fn starts_claim(&self, head: PhraseId) -> bool {
        let Some(name) = self.phrases.name(head) else {
            let inner = self.phrases.items(self.phrases.unwrapped(head));
            return inner
                .first()
                .is_some_and(|&first| matches!(self.phrases[first].shape, Shape::Infix(Infix::MapsTo, ..)));
        };
        let name = match self.context.scope.resolve(name, self.phrases[head].span.start) {
            Some(coq::Binding::Declared(id)) if self.context.is_the_books(id) => &self.context.scope[id].name,
            Some(_) => return false,
            None => name,
        };
        imp_function(name).is_some()
            || Function::named(name) == Some(Function::Empty)
            || (name.starts_with("st") && is_state_variable(name))
    }
}
