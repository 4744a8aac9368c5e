//! Terms are shared: equal ones are one node, so comparing them is one step. Nothing here recurses.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};
use std::rc::{Rc, Weak};

use dashu_int::IBig;

use super::linear::Linear;
use super::{Attempt, Fuel, Int, Prop};

/// It ranges over all the integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Unknown(pub u32);

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// Every [`Int`] is a sum of atoms.
    Sum(Sum),

    // The atoms, which linear arithmetic takes for variables.
    Unknown(Unknown),
    /// Two or more other atoms, sorted.
    Product(Vec<Term>),
    Ite(Prop, Int, Int),
    Div(Int, Int),
    Call(u32, Vec<Int>),
    /// A sum in brackets, too large to multiply out.
    Bracket(Int),

    // Every [`Prop`] is one of these, or its negation.
    NonNegative(Int),
    All(Vec<Prop>),
    Exists(Vec<Unknown>, Prop),
}

pub(super) type Sum = Linear<Term>;
/// Values of atoms, which need not agree with what the atoms mean.
pub(super) type Point = BTreeMap<Term, IBig>;
/// For looking up only: its order is not the same everywhere.
pub(super) type Map<T> = HashMap<Term, T, BuildHasherDefault<Mixer>>;

#[derive(Clone)]
pub(super) struct Term(Rc<Node>);

struct Node {
    /// No other living node has it. It comes from a hash, so it does not depend on what was solved before.
    key: u64,
    kind: Kind,
}

thread_local! {
    static LIVING: RefCell<HashMap<u64, Weak<Node>, BuildHasherDefault<Mixer>>> = RefCell::default();
}

impl Term {
    pub fn new(kind: Kind) -> Self {
        let mut key = BuildHasherDefault::<Mixer>::default().hash_one(&kind);
        while let Some(node) = LIVING.with_borrow(|living| living.get(&key)?.upgrade()) {
            if node.kind == kind {
                return Self(node);
            }
            key = key.wrapping_add(1);
        }
        let node = Rc::new(Node { key, kind });
        LIVING.with_borrow_mut(|living| living.insert(key, Rc::downgrade(&node)));
        Self(node)
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// An atom as a product.
    pub fn factors(&self) -> &[Term] {
        if let Kind::Product(factors) = self.kind() { factors } else { std::slice::from_ref(self) }
    }

    /// Gives this term and each below it a value in `done`, parts first, unless it has one.
    pub fn fold<T>(
        &self,
        done: &mut Map<T>,
        fuel: &mut Fuel,
        mut value: impl FnMut(&Term, &Map<T>, &mut Fuel) -> Attempt<T>,
    ) -> Attempt<()> {
        let mut stack = vec![(self, false)];
        while let Some((term, has_parts)) = stack.pop() {
            fuel.spend(1)?;
            if has_parts {
                let value = value(term, done, fuel)?;
                done.insert(term.clone(), value);
            } else if !done.contains_key(term) {
                stack.push((term, true));
                let first = stack.len();
                term.kind().for_each_part(|part| stack.push((part, false)));
                stack[first..].reverse();
            }
        }
        Ok(())
    }

    /// This term and all below it, parts first.
    pub fn subterms(&self, fuel: &mut Fuel) -> Attempt<Vec<Term>> {
        let mut all = Vec::new();
        self.fold(&mut Map::default(), fuel, |term, _, _| {
            all.push(term.clone());
            Ok(())
        })?;
        Ok(all)
    }
}

impl Kind {
    pub fn for_each_part<'a>(&'a self, mut f: impl FnMut(&'a Term)) {
        match self {
            Self::Sum(sum) => sum.variables().for_each(f),
            Self::Unknown(_) => {}
            Self::Product(factors) => factors.iter().for_each(f),
            Self::Ite(c, a, b) => [&c.term, &a.0, &b.0].into_iter().for_each(f),
            Self::Div(a, b) => [&a.0, &b.0].into_iter().for_each(f),
            Self::Call(_, arguments) => arguments.iter().for_each(|a| f(&a.0)),
            Self::Bracket(a) | Self::NonNegative(a) => f(&a.0),
            Self::All(ps) => ps.iter().for_each(|p| f(&p.term)),
            Self::Exists(_, p) => f(&p.term),
        }
    }
}

impl Node {
    fn give_up_parts(&mut self, parts: &mut Vec<Term>) {
        std::mem::replace(&mut self.kind, Kind::All(Vec::new()))
            .for_each_part(|part| parts.push(part.clone()));
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // The table is gone if the thread is ending.
        let _ = LIVING.try_with(|living| living.borrow_mut().remove(&self.key));
        let mut parts = Vec::new();
        self.give_up_parts(&mut parts);
        while let Some(part) = parts.pop() {
            if let Some(mut node) = Rc::into_inner(part.0) {
                node.give_up_parts(&mut parts);
            }
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Term {}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.key.cmp(&other.0.key)
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.key);
    }
}

/// A hash that is the same on 32 and on 64 bits, so that the page and the command line search alike.
#[derive(Default)]
pub(super) struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, n: u64) {
        let mixed = (self.0 ^ n).wrapping_add(0x9e37_79b9_7f4a_7c15).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        self.0 = (mixed ^ (mixed >> 29)).wrapping_mul(0x94d0_49bb_1331_11eb).rotate_left(32);
    }

    fn write_u32(&mut self, n: u32) {
        self.write_u64(n.into());
    }

    fn write_usize(&mut self, n: usize) {
        self.write_u64(n as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
