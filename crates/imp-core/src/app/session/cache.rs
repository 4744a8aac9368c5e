//! All that a session works out once and keeps, until its input changes.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::derivation::Evaluated;
use super::runs::{CevalRun, MachineRun};
use crate::app::compare::Compared;
use crate::app::protocol::compare::Second;
use crate::app::stack::Lanes;
use crate::engine::Flow;
use crate::engine::small_steps::explore::Exploration;
use crate::engine::small_steps::{Graph, Stepper};
use crate::engine::stack_machine::StackMachine;
use crate::lang::Num;
use crate::lang::claim::BinderId;
use crate::layout::syntax_tree::Drawing;
use crate::logic::Decision;
use crate::semantics::Derivation;
use crate::semantics::s_compile::Code;
use crate::syntax::print::Names;

#[derive(Default)]
pub(crate) struct Cache {
    pub flow: OnceCell<Rc<Flow>>,
    /// Without short circuit, and with it.
    pub(super) ceval: [CevalRun; 2],
    pub expression: OnceCell<Evaluated>,
    /// By the width of the longest part that needs no name.
    pub names: Latest<usize, Names>,
    pub graph: OnceCell<Rc<Graph>>,
    pub steps: MachineRun<Stepper>,
    pub exploration: RefCell<Option<Exploration>>,
    pub step_names: Latest<usize, Names>,
    /// Where the last window of steps starts, by its height and whether it merges steps.
    pub last_top: Latest<(u64, bool), u64>,
    pub code: OnceCell<Rc<Code>>,
    pub lanes: OnceCell<Lanes>,
    pub stack: MachineRun<StackMachine>,
    /// By the width and the folded nodes.
    pub drawing: Latest<(u32, Vec<u32>), Drawing>,
    /// By the claim's index.
    pub hoare: Latest<usize, Result<Rc<Derivation>, String>>,
    /// The logical variables along the run.
    pub numbers: OnceCell<Vec<(BinderId, Num)>>,
    /// A start state that meets the precondition.
    pub better_start: OnceCell<Option<String>>,
    pub compared: Latest<Second, Compared>,
    /// The verdicts on the first claims, and then on all of them.
    pub decided: RefCell<Vec<Decision>>,
    pub verdicts: OnceCell<Rc<[Decision]>>,
    /// On the entry that runs.
    pub decision: Latest<(), Decision>,
}

/// The value for the key that was last asked about.
pub(crate) struct Latest<K, V>(RefCell<Option<(K, Rc<V>)>>);

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<K: PartialEq, V> Latest<K, V> {
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> Rc<V> {
        // The old value goes first, so that two are never held at once.
        let known = self.0.take().filter(|(known, _)| *known == key);
        let value = known.map_or_else(|| Rc::new(make()), |(_, value)| value);
        self.0.replace(Some((key, Rc::clone(&value))));
        value
    }
}
