//! A total map from variables to numbers.

use std::ops::Index;
use std::rc::Rc;

use super::{Num, Var};

/// Copies share their values until one of them changes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State(Rc<Vec<Num>>);

impl State {
    pub fn new(values: Vec<Num>) -> Self {
        Self(Rc::new(values))
    }

    /// The empty state of `variables` slots after `updates`, oldest first.
    pub fn from_updates(variables: usize, updates: &[(Var, Num)]) -> Self {
        let mut state = Self::new(vec![Num::ZERO; variables]);
        for (x, n) in updates {
            state.set(*x, n.clone());
        }
        state
    }

    pub fn set(&mut self, x: Var, n: Num) {
        Rc::make_mut(&mut self.0)[x.index()] = n;
    }

    pub fn values(&self) -> &[Num] {
        &self.0
    }

    /// What keeping this state costs beside `earlier`, with which it may share long numbers.
    pub fn bytes_beside(&self, earlier: &Self) -> usize {
        let own = |(n, before): (&Num, &Num)| match (n, before) {
            (Num::Big(a), Num::Big(b)) if Rc::ptr_eq(a, b) => 0,
            _ => n.heap_bytes(),
        };
        size_of_val(self.values()) + self.0.iter().zip(earlier.values()).map(own).sum::<usize>()
    }
}

impl Index<Var> for State {
    type Output = Num;

    fn index(&self, x: Var) -> &Num {
        &self.0[x.index()]
    }
}
