//! Claims: one small sorted language of terms, for all that a text can say about Imp.

mod decorated;
mod focus;
mod formula;
mod function;
mod substitution;

use std::rc::Rc;

pub(crate) use decorated::{Block, Dcom, Decorated, Decoration};
pub(crate) use focus::Focus;
pub(crate) use formula::{BinderId, Formula, Quantifier};
pub(crate) use function::{Function, Type};

use super::{Notation, Span, Tree, Var};

/// A bare statement, a theorem that speaks of Imp, or a decorated program.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub name: Option<String>,
    pub span: Span,
    /// Or why it could not be read, in a sentence.
    pub statement: Result<Rc<Statement>, String>,
}

/// A closed formula, with all that it refers to. Definitions are already put in place of their names.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub tree: Tree,
    /// The notation that it was read in.
    pub notation: Notation,
    /// A proposition; or, after `Compute`, a term of any type.
    pub formula: Formula,
    pub binders: Vec<Binder>,
    pub fixpoints: Vec<Fixpoint>,
    /// The functions and symbols in it that the text defines itself. They stand for the book's.
    pub borrowed: Vec<String>,
}

/// A variable of Coq's, as against one of the program's.
#[derive(Clone, Debug)]
pub(crate) struct Binder {
    pub name: String,
    pub ranges_over: Type,
    /// What stands for this number in the tree, as in `X := m`. No command assigns it, no state sets it,
    /// and no other binder has it.
    pub slot: Option<Var>,
    /// The text does not bind it: a free `st`, or `m` in a bare triple.
    pub is_implicit: bool,
}

/// A function of the text from numbers to a number, a truth value or a proposition.
#[derive(Clone, Debug)]
pub(crate) struct Fixpoint {
    pub name: String,
    pub parameters: Vec<BinderId>,
    pub result: Type,
    pub body: Formula,
}

impl Statement {
    pub fn binder(&self, id: BinderId) -> &Binder {
        &self.binders[id.0 as usize]
    }
}
