//! The stack itself. Copies share all but its top, so a checkpoint is cheap however deep it is.

use std::iter::successors;
use std::rc::Rc;

use crate::lang::Num;

const CHUNK: usize = 32;

#[derive(Clone, Default)]
pub(crate) struct Stack {
    /// Bottom first, as in each chunk. Empty only if the whole stack is.
    top: Vec<Num>,
    below: Option<Rc<Chunk>>,
    depth: usize,
    long_bytes: usize,
}

struct Chunk {
    numbers: Vec<Num>,
    below: Option<Rc<Chunk>>,
}

impl Stack {
    /// From its numbers, top first.
    pub fn new(numbers: &[Num]) -> Self {
        let mut stack = Self::default();
        numbers.iter().rev().for_each(|n| stack.push(n.clone()));
        stack
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The bytes of its long numbers.
    pub fn long_bytes(&self) -> usize {
        self.long_bytes
    }

    /// Top first.
    pub fn iter(&self) -> impl Iterator<Item = &Num> {
        self.top.iter().rev().chain(self.chunks().flat_map(|chunk| chunk.numbers.iter().rev()))
    }

    #[inline]
    pub fn push(&mut self, n: Num) {
        if self.top.len() == 2 * CHUNK {
            let numbers = self.top.drain(..CHUNK).collect();
            self.below = Some(Rc::new(Chunk { numbers, below: self.below.take() }));
        }
        self.depth += 1;
        self.long_bytes += n.heap_bytes();
        self.top.push(n);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Num> {
        let n = self.top.pop()?;
        if self.top.is_empty()
            && let Some(chunk) = self.below.take()
        {
            self.top.extend_from_slice(&chunk.numbers);
            self.below.clone_from(&chunk.below);
        }
        self.depth -= 1;
        self.long_bytes -= n.heap_bytes();
        Some(n)
    }

    /// The memory that no other copy shares.
    pub fn own_bytes(&self) -> usize {
        let own = self.chunks().take_while(|chunk| Rc::strong_count(chunk) == 1);
        own.flat_map(|chunk| &chunk.numbers).chain(&self.top).map(|n| size_of::<Num>() + n.heap_bytes()).sum()
    }

    fn chunks(&self) -> impl Iterator<Item = &Rc<Chunk>> {
        successors(self.below.as_ref(), |chunk| chunk.below.as_ref())
    }
}

/// Without recursion, since the chain is as long as the stack is deep.
impl Drop for Chunk {
    fn drop(&mut self) {
        while let Some(mut next) = self.below.take().and_then(Rc::into_inner) {
            self.below = next.below.take();
        }
    }
}
