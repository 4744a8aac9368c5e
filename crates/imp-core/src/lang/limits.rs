//! The limits of the language. Past one, the answer is an ordinary diagnostic or outcome.

/// Bytes of source text.
pub(crate) const TEXT_BYTES: usize = 2 * 1024 * 1024;
/// Brackets and blocks inside one another.
pub(crate) const NESTING: usize = 200;
/// Height of one expression's tree.
pub(crate) const EXPRESSION_DEPTH: usize = 1_000;
/// Levels of a claim, with those of the definitions that it uses.
pub(crate) const FORMULA_DEPTH: usize = 100;
/// Nodes of a program once its named entries are expanded.
pub(crate) const NODES: usize = 500_000;
/// Bits of one number.
pub(crate) const NUMBER_BITS: usize = 1 << 22;
/// Rule applications in a typeset or Coq export, and in the uncut tree.
pub(crate) const EXPORT_RULES: u64 = 2_000;
/// Rule applications that a run may use unless the user says otherwise.
pub(crate) const DEFAULT_FUEL: u64 = 100_000_000;
/// The same for the steps of a program with threads, which no fast engine runs.
pub(crate) const THREAD_FUEL: u64 = 1_000_000;
/// Numbers on the stack of a typed stack program, and the bytes of the long ones among them.
pub(crate) const STACK_DEPTH: usize = 100_000;
pub(crate) const STACK_BYTES: usize = 16 << 20;
