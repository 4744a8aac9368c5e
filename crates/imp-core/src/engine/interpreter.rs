//! The fast first pass over a run. It only leaves pauses for an exact machine to resume from, so it may
//! give up at any trouble: the exact machine then replays the last stretch and says what happened.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::bytecode::{Edge, Meter, Operation};
use super::jit::{Counters, Jit};
use super::registers::{LONG, LongNumbers, word_of};
use super::{LoopRun, Pause, Setting, bytecode};
use crate::lang::{ComId, Op, State};
use crate::semantics::choose;

/// The clock from which a run is long enough to be worth compiling.
const COMPILE_FROM: u64 = 100_000;

/// A stretch is searched in this many strides, and then the last of them in the same way.
const STRIDES: u64 = 16;

/// Why the interpreter came back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Report {
    /// Its work is spent. It stands at a loop's test.
    Paused,
    /// It stands at the watched test, in the watched state.
    Seen,
    /// The guard of a frozen loop is true.
    Frozen,
    /// The program has ended, or an operator has no result.
    Stopped,
}

/// A loop's test and a state to look out for.
struct Watch {
    looped: ComId,
    state: State,
    chosen: usize,
    /// The variable that last told the states apart, and is likely to again.
    telling: usize,
}

pub(crate) struct Interpreter {
    setting: Rc<Setting>,
    code: Vec<Operation>,
    words: Vec<i64>,
    long: LongNumbers,
    loops: Vec<LoopRun>,
    watch: Option<Watch>,
    jit: OnceCell<Option<Jit>>,
    /// The next code, and the loop whose test that is.
    next: usize,
    looped: ComId,
    pub clock: u64,
    assignments: u64,
    chosen: usize,
}

impl Interpreter {
    pub fn new(setting: &Rc<Setting>, meter: Meter, reports_frozen: bool) -> Self {
        let compiled = bytecode::compile(setting, meter, reports_frozen);
        let mut numbers = setting.program.start_state().values().to_vec();
        numbers.extend(compiled.constants);
        Self {
            setting: Rc::clone(setting),
            code: compiled.code,
            words: numbers.iter().map(word_of).collect(),
            long: LongNumbers(numbers),
            loops: vec![LoopRun::default(); compiled.loop_levels],
            watch: None,
            jit: OnceCell::new(),
            next: 0,
            looped: setting.root,
            clock: 0,
            assignments: 0,
            chosen: 0,
        }
    }

    /// Where it stands at the start, and after [`Report::Paused`] or [`Report::Seen`].
    pub fn pause(&self) -> Pause {
        let slots = 0..self.setting.program.tree.variable_count() as u32;
        Pause {
            looped: self.looped,
            clock: self.clock,
            state: State::new(slots.map(|x| self.long.read(&self.words, x)).collect()),
            assignments: self.assignments,
            chosen: self.chosen,
            loops: self.loops[..=self.setting.flow[self.looped].loops_around as usize].to_vec(),
            next: self.next,
        }
    }

    fn resume(&mut self, pause: &Pause) {
        for (x, n) in (0..).zip(pause.state.values()) {
            self.long.write(&mut self.words, x, n.clone());
        }
        self.loops[..pause.loops.len()].copy_from_slice(&pause.loops);
        (self.next, self.looped, self.watch) = (pause.next, pause.looped, None);
        (self.clock, self.assignments, self.chosen) = (pause.clock, pause.assignments, pause.chosen);
    }

    /// A pause about `near` operations before a goal, which is at most `far` after `from`. `None` if `from` is that near.
    pub fn approach(
        &mut self,
        from: &Pause,
        (near, far): (u64, u64),
        is_before: &dyn Fn(&Pause) -> bool,
    ) -> Option<Pause> {
        let (mut nearest, mut stride) = (None, far);
        while stride > near {
            stride = near.max(stride / STRIDES);
            self.resume(nearest.as_ref().unwrap_or(from));
            while self.run(stride) == Report::Paused
                && let Some(pause) = Some(self.pause()).filter(is_before)
            {
                nearest = Some(pause);
            }
        }
        nearest
    }

    pub fn watch(&mut self, looped: ComId, state: State, chosen: usize) {
        self.watch = Some(Watch { looped, state, chosen, telling: 0 });
    }

    pub fn stop_watching(&mut self) {
        self.watch = None;
    }

    /// Runs for about `work` operations.
    pub fn run(&mut self, work: u64) -> Report {
        let left = if self.clock >= COMPILE_FROM { self.run_compiled(work) } else { work };
        self.interpret(left)
    }

    /// Runs compiled code for as long as it can, and gives the work that is left.
    pub(crate) fn run_compiled(&mut self, work: u64) -> u64 {
        let Some(engine) = self.setting.engine else { return work };
        let registers = (self.setting.program.tree.variable_count(), self.words.len());
        let compile = || Jit::new(engine, &self.code, self.loops.len(), registers);
        let Some(jit) = self.jit.get_or_init(compile).as_ref().filter(|_| !self.words.contains(&LONG)) else {
            return work;
        };
        let (clock, assignments) = (self.clock as i64, self.assignments as i64);
        let from = Counters { next: self.next, clock, assignments, work: work as i64 };
        let watch = self.watch.as_ref().filter(|watch| watch.chosen == self.chosen);
        let values: Vec<i64> = watch.iter().flat_map(|watch| watch.state.values()).map(word_of).collect();
        let to =
            jit.run(from, &mut self.loops, &mut self.words, watch.map(|watch| (watch.looped, &values[..])));
        (self.next, self.clock, self.assignments) = (to.next, to.clock as u64, to.assignments as u64);
        to.work as u64
    }

    #[inline(never)]
    pub(crate) fn interpret(&mut self, work: u64) -> Report {
        let Self { code, words, long, loops, watch, chosen, setting, .. } = self;
        let (code, words, loops) = (&code[..], &mut words[..], &mut loops[..]);
        let watched = watch.as_ref().map(|watch| watch.looped);
        let (mut next, mut clock, mut assignments) = (self.next, self.clock as i64, self.assignments as i64);
        let mut work = work as i64;

        macro_rules! follow {
            ($edge:expr) => {{
                let Edge { to, pays } = $edge;
                clock += i64::from(pays.clock);
                assignments += i64::from(pays.assignments);
                next = to as usize;
            }};
        }
        // `$fast` gives a result and a word that is negative unless that result is right.
        macro_rules! arithmetic {
            ($op:expr, $to:ident, $a:ident, $b:ident, $fast:expr) => {{
                let (result, doubt): (i64, i64) = $fast(words[$a as usize], words[$b as usize]);
                if doubt >= 0 {
                    words[$to as usize] = result;
                } else if let Some(spent) = long.apply(words, $op, $to, $a, $b) {
                    work -= spent;
                } else {
                    return Report::Stopped;
                }
            }};
        }
        macro_rules! branch {
            ($a:ident, $b:ident, $edge:expr, $holds:tt) => {{
                let (x, y) = (words[$a as usize], words[$b as usize]);
                if x | y >= 0 {
                    if x $holds y {
                        follow!($edge)
                    }
                } else if long.compare(words, $a, $b) $holds Ordering::Equal {
                    follow!($edge)
                }
            }};
        }

        let report = loop {
            let current = &code[next];
            next += 1;
            match *current {
                Operation::Copy { to, a } => match words[a as usize] {
                    word @ 0.. => words[to as usize] = word,
                    _ => long.copy(words, to, a),
                },
                Operation::Add { to, a, b } => {
                    arithmetic!(Op::Add, to, a, b, |x: i64, y| (
                        x.wrapping_add(y),
                        x | y | x.wrapping_add(y)
                    ));
                }
                Operation::Minus { to, a, b } => {
                    arithmetic!(Op::Minus, to, a, b, |x: i64, y| (x.wrapping_sub(y).max(0), x | y));
                }
                Operation::Mul { to, a, b } => {
                    arithmetic!(Op::Mul, to, a, b, |x: i64, y: i64| (
                        x.wrapping_mul(y),
                        -i64::from((x | y) >> 31 != 0)
                    ));
                }
                Operation::Apply { to, a, b, op } => {
                    arithmetic!(op, to, a, b, |x, y| apply_to_words(op, x, y))
                }
                Operation::Any { to } => long.write(words, to, choose(&setting.program.choices, chosen)),
                Operation::IfLe { a, b, ref edge } => branch!(a, b, *edge, <=),
                Operation::IfGt { a, b, ref edge } => branch!(a, b, *edge, >),
                Operation::IfEq { a, b, ref edge } => branch!(a, b, *edge, ==),
                Operation::IfNeq { a, b, ref edge } => branch!(a, b, *edge, !=),
                Operation::Jump { edge } => follow!(edge),
                Operation::EnterLoop { level, pays } => {
                    follow!(Edge { to: next as u32, pays });
                    loops[level as usize] = LoopRun { entered: clock as u64, iterations: 0 };
                }
                Operation::Iterate { level, work: spent, looped, edge } => {
                    follow!(edge);
                    loops[level as usize].iterations += 1;
                    work -= i64::from(spent);
                    let seen = Some(looped) == watched
                        && watch.as_mut().is_some_and(|watch| watch.sees(words, long, *chosen));
                    if seen || work <= 0 {
                        self.looped = looped;
                        break if seen { Report::Seen } else { Report::Paused };
                    }
                }
                Operation::Frozen => return Report::Frozen,
                Operation::End => return Report::Stopped,
            }
        };
        (self.next, self.clock, self.assignments) = (next, clock as u64, assignments as u64);
        report
    }
}

/// The common cases of the rarer operators, with a word that is negative unless the result is right.
#[inline(never)]
fn apply_to_words(op: Op, x: i64, y: i64) -> (i64, i64) {
    let result = match op {
        Op::Sub => x.wrapping_sub(y),
        Op::Quot if y > 0 => x / y,
        Op::Mod if y > 0 => x % y,
        Op::Eq => (x == y).into(),
        Op::Neq => (x != y).into(),
        Op::Le | Op::Lte => (x <= y).into(),
        Op::Gt => (x > y).into(),
        Op::Lt => (x < y).into(),
        Op::And | Op::Conj => (x != 0 && y != 0).into(),
        Op::Disj => (x != 0 || y != 0).into(),
        Op::Quot | Op::Mod | Op::Plus | Op::Add | Op::Minus | Op::Mult | Op::Mul | Op::Div => return (0, -1),
    };
    (result, x | y)
}

impl Watch {
    #[inline(never)]
    fn sees(&mut self, words: &[i64], long: &LongNumbers, chosen: usize) -> bool {
        let values = self.state.values();
        let differs = |x: usize| word_of(&values[x]) != words[x];
        if chosen != self.chosen || (self.telling < values.len() && differs(self.telling)) {
            return false;
        }
        let slots = || 0..values.len();
        let telling = slots()
            .find(|&x| differs(x))
            .or_else(|| slots().find(|&x| long.read(words, x as u32) != values[x]));
        self.telling = telling.unwrap_or(0);
        telling.is_none()
    }
}
