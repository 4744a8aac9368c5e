//! Decorated programs: the book's `dcom`, with each sequence as a list.

use super::Formula;
use crate::lang::{ComId, ExprId, Span};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Decorated {
    /// The program without its assertions: `erase_d`.
    pub command: ComId,
    pub block: Block,
}

/// An assertion between `{{` and `}}`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Decoration {
    pub assertion: Formula,
    pub span: Span,
}

/// `{{ pre }} d1; d2; …`: a whole program, a branch or a loop's body.
///
/// Prose leaves some assertions out. A branch or a body without `pre` starts from what its guard gives,
/// and a command without `post` is checked together with what follows it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub pre: Option<Decoration>,
    pub steps: Vec<Dcom>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Dcom {
    /// `->> {{ Q }}`: `DCPre` and `DCPost`, which give the same condition.
    Implies(Decoration),
    /// `DCSkip`, `DCAsgn`, or any other command with no assertion inside it.
    Plain { command: ComId, post: Option<Decoration> },
    /// `DCIf`
    If { command: ComId, guard: ExprId, branches: [Block; 2], post: Option<Decoration> },
    /// `DCWhile`. The invariant is the body's last assertion.
    While { command: ComId, guard: ExprId, body: Block, post: Option<Decoration> },
}

impl Dcom {
    pub fn post(&self) -> Option<&Decoration> {
        match self {
            Self::Implies(post) => Some(post),
            Self::Plain { post, .. } | Self::If { post, .. } | Self::While { post, .. } => post.as_ref(),
        }
    }

    pub fn blocks(&self) -> &[Block] {
        match self {
            Self::Implies(_) | Self::Plain { .. } => &[],
            Self::If { branches, .. } => branches,
            Self::While { body, .. } => std::slice::from_ref(body),
        }
    }
}

impl Block {
    /// The last assertion, if no command follows it.
    pub fn post(&self) -> Option<&Decoration> {
        self.steps.last().map_or(self.pre.as_ref(), Dcom::post)
    }

    fn collect<'a>(&'a self, found: &mut Vec<&'a Decoration>) {
        found.extend(&self.pre);
        for step in &self.steps {
            step.blocks().iter().for_each(|block| block.collect(found));
            found.extend(step.post());
        }
    }
}

impl Decorated {
    /// Every assertion, in the order written.
    pub fn decorations(&self) -> Vec<&Decoration> {
        let mut found = Vec::new();
        self.block.collect(&mut found);
        found
    }
}
