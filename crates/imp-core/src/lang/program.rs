//! What the user's texts come to once they are read.

use serde::{Deserialize, Serialize};

use super::claim;
use super::{ComId, ExprId, Instruction, NodeId, Notation, Num, State, Tree, Var};
use crate::{Diagnostic, Span};

#[derive(Debug, Default)]
pub(crate) struct Reading {
    /// Present exactly when no diagnostic is an error.
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
    /// The entries of a Coq file, also when the chosen one cannot run.
    pub entries: Vec<Entry>,
    pub chosen: Option<usize>,
    /// In the order of the text, also when the chosen entry cannot run. One with a name is that entry too.
    pub claims: Vec<claim::Claim>,
}

/// A Coq sentence that the picker offers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    /// What picks it in [`crate::Input::entry`]. No two entries of a text share it.
    pub name: String,
    /// What it is, in a word or two: "program", "claim".
    pub kind: String,
    pub parameters: Vec<String>,
    pub span: Span,
    /// Why it cannot run.
    pub problem: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// Holds the subject, the claim's trees and their variables, and nothing of other entries.
    pub tree: Tree,
    pub subject: Subject,
    /// The notation that the text was read in.
    pub notation: Notation,
    /// The start state as its chain of updates, oldest first.
    pub start: Vec<(Var, Num)>,
    /// The start stack, top first.
    pub stack: Vec<Num>,
    pub choices: Vec<Num>,
    pub claim: Option<Claim>,
    /// The claim is about any state `st`, of which the start state is one.
    pub is_general: bool,
    /// What the entry says, or asks to compute. Its tree has the same ids and slots.
    pub statement: Option<std::rc::Rc<claim::Statement>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Command(ComId),
    Expression(ExprId),
    /// A typed stack program, whose jumps all land inside it or at its end.
    Code(Vec<(Instruction, Span)>),
}

/// The right side of a judgment or an equation about the subject. `None` where it was left out.
#[derive(Clone, Debug)]
pub(crate) enum Claim {
    /// `st =[ c ]=> st'`: the chain of updates, oldest first, and whether the signal is `SBreak`.
    Ceval { state: Option<Vec<(Var, Num)>>, breaks: Option<bool> },
    /// `aeval st a = n`, `a ==> n`, `eval h e i`, `beval st b = v`. A truth value is 1 or 0.
    Value(Option<Num>),
    /// `optimize_0plus a = a'`
    Optimized(Option<NodeId>),
    /// `s_compile a = [ … ]`
    Compiled(Option<Vec<Instruction>>),
    /// `s_execute st stack [ … ] = stack'`, top first
    Executed(Option<Vec<Num>>),
}

impl Subject {
    pub fn of(tree: &Tree, root: NodeId) -> Self {
        let expression = || tree.expr(root).map(Self::Expression);
        tree.com(root).map(Self::Command).or_else(expression).expect("a node is of one sort or the other")
    }
}

impl Program {
    /// A tree's node, from the empty state.
    pub fn of(tree: Tree, root: NodeId) -> Self {
        let (subject, notation) = (Subject::of(&tree, root), tree.language.notation());
        Self {
            tree,
            subject,
            notation,
            start: Vec::new(),
            stack: Vec::new(),
            choices: Vec::new(),
            claim: None,
            is_general: false,
            statement: None,
        }
    }

    pub fn root(&self) -> Option<NodeId> {
        match self.subject {
            Subject::Command(c) => Some(c.node()),
            Subject::Expression(e) => Some(e.node()),
            Subject::Code(_) => None,
        }
    }

    pub fn command(&self) -> Option<ComId> {
        if let Subject::Command(c) = self.subject { Some(c) } else { None }
    }

    pub fn start_state(&self) -> State {
        State::from_updates(self.tree.variable_count(), &self.start)
    }
}
