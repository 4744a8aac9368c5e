//! Derivations.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use super::Rule;
use crate::lang::{NodeId, Term};

/// A judgment and what it stands on. One type serves expressions, small steps, and windows of `ceval`.
#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    pub conclusion: Term,
    pub support: Support,
    /// In the order of the rule's premises, side conditions included.
    pub premises: Premises,
    /// The part of the program that the judgment is about.
    pub source: Option<NodeId>,
    /// Something to point out here, such as a subtraction that was cut off at 0.
    pub remark: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Support {
    Rule(Rc<Rule>),
    /// A side condition that holds by computation.
    Computation,
    /// A side condition that does not hold, or has no value.
    Failed,
    /// No rule can be applied, for the reason among the premises.
    NoRule,
    /// A goal whose derivation is not here: not reached, not shown, or not made yet.
    Open,
}

impl Derivation {
    pub fn new(conclusion: Term, support: Support) -> Self {
        Self { conclusion, support, premises: Premises::default(), source: None, remark: None }
    }

    pub fn by(rule: Rc<Rule>, premises: impl IntoIterator<Item = Self>, conclusion: Term) -> Self {
        Self {
            premises: premises.into_iter().map(Rc::new).collect(),
            ..Self::new(conclusion, Support::Rule(rule))
        }
    }

    pub fn about(self, source: impl Into<NodeId>) -> Self {
        Self { source: Some(source.into()), ..self }
    }

    pub fn rule(&self) -> Option<&Rc<Rule>> {
        if let Support::Rule(rule) = &self.support { Some(rule) } else { None }
    }

    /// Whether it has a bar, which makes it a node with a number.
    pub fn is_inference(&self) -> bool {
        matches!(self.support, Support::Rule(_) | Support::NoRule)
    }

    /// Every node with its depth, in preorder.
    pub fn nodes(&self) -> impl Iterator<Item = (usize, &Self)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            pending.extend(node.premises.iter().rev().map(|premise| (depth + 1, &**premise)));
            Some((depth, node))
        })
    }
}

/// A list that is dropped without recursion, since an expression's derivation may be a thousand deep.
#[derive(Clone, Debug, Default)]
pub(crate) struct Premises(Vec<Rc<Derivation>>);

impl Drop for Premises {
    fn drop(&mut self) {
        while let Some(premise) = self.0.pop() {
            if let Some(mut last_owned) = Rc::into_inner(premise) {
                self.0.append(&mut last_owned.premises.0);
            }
        }
    }
}

impl FromIterator<Rc<Derivation>> for Premises {
    fn from_iter<I: IntoIterator<Item = Rc<Derivation>>>(premises: I) -> Self {
        Self(premises.into_iter().collect())
    }
}

impl Deref for Premises {
    type Target = Vec<Rc<Derivation>>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Premises {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
