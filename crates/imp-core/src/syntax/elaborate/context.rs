//! The definitions of a Coq text, and which of them are only its copies of the book's.

use std::collections::HashMap;

use super::{Elaborator, Given};
use crate::Diagnostic;
use crate::lang::claim::{Formula, Function, Type};
use crate::lang::{Num, Sort};
use crate::syntax::coq::{Binding, DeclarationId, Role, Scope};
use crate::syntax::keywords::{imp_function, is_constructor};
use crate::syntax::parse::{Dialect, Parameter, PhraseId};

/// The declarations of a Coq text. Any other text has none.
#[derive(Default)]
pub(in crate::syntax) struct Context {
    pub scope: Scope,
    /// For each declaration that has been read so far.
    pub definitions: Vec<Definition>,
    /// The names of the oldest editions' variables, `Id 0` and so on.
    pub ids: HashMap<Num, String>,
}

#[derive(Clone)]
pub(in crate::syntax) struct Definition {
    pub parameters: Vec<Parameter>,
    /// Or why it cannot be used, in a sentence.
    pub body: Result<PhraseId, String>,
    /// Of its value, once it has all its arguments.
    pub ty: Type,
    pub constant: Option<Constant>,
    pub dialect: Dialect,
    /// On how its text was read, to pass on to whatever uses it.
    pub warnings: Vec<Diagnostic>,
    /// The symbols in it for which the text has a `Notation`.
    pub notations: Vec<String>,
    pub speaks_of_imp: bool,
}

/// A value that is worked out once.
#[derive(Clone)]
pub(in crate::syntax) enum Constant {
    Number(Num),
    Variable(String),
}

impl Context {
    pub(super) fn declared(&self, name: &str, at: u32) -> Option<DeclarationId> {
        if let Binding::Declared(id) = self.scope.resolve(name, at)? { Some(id) } else { None }
    }

    pub fn definition(&self, name: &str, at: u32) -> Option<&Definition> {
        self.definitions.get(self.declared(name, at)?.index())
    }

    /// The variable that the user means, seen from a place in the text.
    pub fn variable<'a>(&'a self, given: &'a Given, at: u32) -> &'a str {
        match self.definition(&given.name, at).and_then(|definition| definition.constant.as_ref()) {
            Some(Constant::Variable(name)) if given.is_bare => name,
            _ => &given.name,
        }
    }

    /// Whether the declaration is the text's copy of something of the book's, as in a whole chapter.
    pub fn is_the_books(&self, id: DeclarationId) -> bool {
        const HELPERS: [&str; 6] = ["ap", "ap2", "assn_sub", "assertion_sub", "bool_to_bexp", "t_empty"];
        let (declared, definition) = (&self.scope[id], self.definitions.get(id.index()));
        let (name, function) = (&*declared.name, Function::named(&declared.name));
        let is_ours = imp_function(name).is_some()
            || matches!(function, Some(Function::Update | Function::Ev))
            || HELPERS.contains(&name);
        let Some(Definition { body, ty, speaks_of_imp, .. }) = definition else { return is_ours };
        match declared.role {
            _ if name == "FILL_IN_HERE" => true,
            Role::Constructor => is_constructor(name) || function.is_some() || name == "Id",
            Role::Abbreviation => matches!(name, "True" | "False"),
            Role::Inductive => is_ours,
            Role::Fixpoint | Role::Definition if body.is_err() => {
                is_ours && (declared.binders.is_some() || *ty == Type::Any)
            }
            Role::Definition => {
                is_ours
                    && *speaks_of_imp
                    && declared.binders.is_some()
                    && matches!(ty, Type::Prop | Type::Assertion | Type::Any)
            }
            _ => false,
        }
    }
}

impl Elaborator<'_> {
    /// Passes on, once, what is to be said of a definition's own text.
    pub(super) fn enter(&mut self, id: DeclarationId, definition: &Definition) {
        if definition.constant.is_none() && self.entered.insert(id) {
            self.log.extend(definition.warnings.iter().cloned());
            self.borrow_notations(&definition.notations);
        }
    }

    /// A run rests on the text's own evaluators too, though it does not name them.
    pub fn borrow_semantics(&mut self, formula: &Formula, at: u32) {
        use Function::{Eq, FoldConstants, Neq, NoWhiles, Optimize0plus, SCompile, SubstAexp};
        let context = self.setting.context;
        let is_of_syntax = |it: &Formula| {
            matches!(it, Formula::Apply(Optimize0plus | FoldConstants | SubstAexp | NoWhiles | SCompile, _))
        };
        let sides =
            formula.arguments_of(Eq).or(formula.arguments_of(Neq)).unwrap_or(std::slice::from_ref(formula));
        if context.scope.is_empty() || sides.iter().any(is_of_syntax) {
            return;
        }
        for (name, sort) in [("ceval", Sort::Com), ("aeval", Sort::Aexp), ("beval", Sort::Bexp)] {
            let is_own = context.declared(name, at).is_some_and(|id| context.is_the_books(id));
            let is_new = !self.borrowed[0].iter().any(|own| own == name);
            if is_own && is_new && self.tree.ids().any(|id| self.tree[id].sort() == sort) {
                self.borrowed[0].push(name.into());
            }
        }
    }

    pub fn borrow_notations(&mut self, symbols: &[String]) {
        for symbol in symbols {
            if !self.borrowed[1].contains(symbol) {
                self.borrowed[1].push(symbol.clone());
            }
        }
    }
}
