//! The bytecode as a wasm module, for a host that can run one. It does only what machine integers can,
//! and stops before anything else, which the interpreter then does itself.
//!
//! The module imports the memory `imp.frame` and exports `run`, which works on the words at its start.

use wasm_encoder::Instruction::{self, *};
use wasm_encoder::{
    BlockType, CodeSection, ExportKind, ExportSection, Function, FunctionSection, ImportSection, MemArg,
    MemArgTarget, MemoryType, Module, TypeSection, ValType,
};

use super::LoopRun;
use super::bytecode::{Counts, Edge, Operation, Register};
use crate::lang::{ComId, Op};

/// Runs a module's `run` on a frame of words.
pub type Compiled = Box<dyn Fn(&mut [i64])>;
/// Compiles a module, if the host allows it.
pub type Engine = fn(&[u8]) -> Option<Compiled>;

/// Operations, and words of the frame, beyond which compiling and copying would cost more than they gain.
const MOST: usize = 256;

/// The frame starts with these. Each loop level's `entered` and `iterations` follow, and then the registers.
/// After them come the number of the loop that is watched, or -1, and the variables' values to look out for.
#[derive(Clone, Copy)]
pub(super) struct Counters {
    pub next: usize,
    pub clock: i64,
    pub assignments: i64,
    pub work: i64,
}

const NEXT: u32 = 0;
const CLOCK: u32 = 1;
const ASSIGNMENTS: u32 = 2;
const WORK: u32 = 3;
const LOOPS: u32 = 4;

pub(super) struct Jit(Compiled);

impl Jit {
    pub fn new(
        engine: Engine,
        code: &[Operation],
        loop_levels: usize,
        (variables, registers): (usize, usize),
    ) -> Option<Self> {
        let first_register = LOOPS + 2 * loop_levels as u32;
        let words = first_register + registers as u32;
        if code.len().max(words as usize) > MOST {
            return None;
        }
        engine(&module(&Writer::body(code, first_register, variables as u32, words))).map(Self)
    }

    /// No register may hold a long number. It stops before the `Iterate` that would spend the last of the work,
    /// or lead to the `watched` loop's test with these values.
    pub fn run(
        &self,
        at: Counters,
        loops: &mut [LoopRun],
        registers: &mut [i64],
        watched: Option<(ComId, &[i64])>,
    ) -> Counters {
        let mut frame = vec![at.next as i64, at.clock, at.assignments, at.work];
        frame.extend(loops.iter().flat_map(|run| [run.entered as i64, run.iterations as i64]));
        frame.extend_from_slice(registers);
        frame.push(watched.map_or(-1, |(looped, _)| looped.index() as i64));
        frame.extend(watched.iter().flat_map(|(_, values)| *values));
        self.0(&mut frame);
        let (runs, values) = frame[LOOPS as usize..].split_at(2 * loops.len());
        for (run, &[entered, iterations]) in loops.iter_mut().zip(runs.as_chunks().0) {
            *run = LoopRun { entered: entered as u64, iterations: iterations as u64 };
        }
        registers.copy_from_slice(&values[..registers.len()]);
        Counters { next: frame[0] as usize, clock: frame[1], assignments: frame[2], work: frame[3] }
    }
}

/// What a branch can go to.
#[derive(Clone, Copy, PartialEq)]
enum Label {
    Exit,
    /// A table of the loops' tests, by `NEXT`.
    Table,
    /// The test of the innermost loop being written, whose way back needs no table.
    Again,
    Operation(u32),
}

/// Each word of the frame is a local. Each operation stands after the end of a block of its own, so that
/// a jump forwards leaves blocks.
struct Writer {
    function: Function,
    first_register: u32,
    variables: u32,
    /// The words that are locals. What is watched follows them in the frame.
    words: u32,
    /// The operation being written.
    at: u32,
    /// The blocks around it, outermost first.
    open: Vec<Label>,
}

const BLOCK: Instruction = Block(BlockType::Empty);
const LOOP: Instruction = Loop(BlockType::Empty);
const IF: Instruction = If(BlockType::Empty);

impl Writer {
    fn body(code: &[Operation], first_register: u32, variables: u32, words: u32) -> Function {
        let way_back = |(operation, at): (&Operation, u32)| {
            if let Operation::Iterate { edge, .. } = operation { Some((edge.to, at)) } else { None }
        };
        let loops: Vec<(u32, u32)> = code.iter().zip(0..).filter_map(way_back).collect();
        let mut innermost = loops.clone();
        innermost.retain(|&(test, end)| !loops.iter().any(|&(other, _)| test < other && other <= end));
        let is_inside = |at: &u32| innermost.iter().any(|&(test, end)| test < *at && *at <= end);

        let function = Function::new([(words, ValType::I64)]);
        let mut out =
            Self { function, first_register, variables, words, at: 0, open: vec![Label::Exit, Label::Table] };
        for word in 0..words {
            out.put([I32Const(0), I64Load(word_at(word)), LocalSet(word)]);
        }
        let len = code.len() as u32;
        out.put([BLOCK, LOOP]);
        (0..len).rev().filter(|at| !is_inside(at)).for_each(|at| out.begin(BLOCK, Label::Operation(at)));
        let entry =
            |at| if loops.iter().any(|&(test, _)| test == at) { Label::Operation(at) } else { Label::Exit };
        let table = BrTable((0..len).map(|at| out.depth(entry(at))).collect(), out.depth(Label::Exit));
        out.put([LocalGet(NEXT), I32WrapI64, table]);
        for operation in code {
            out.end();
            if let Some(&(test, end)) = innermost.iter().find(|&&(test, _)| test == out.at) {
                out.begin(LOOP, Label::Again);
                (test + 1..=end).rev().for_each(|at| out.begin(BLOCK, Label::Operation(at)));
            }
            out.operation(operation);
            out.at += 1;
        }
        out.put([End, End]);
        for word in 0..words {
            out.put([I32Const(0), LocalGet(word), I64Store(word_at(word))]);
        }
        out.put([End]);
        out.function
    }

    fn operation(&mut self, operation: &Operation) {
        match *operation {
            Operation::Copy { to, a } => self.read(a).write(to),
            Operation::Add { to, a, b } => {
                self.binary(a, b, I64Or).binary(a, b, I64Add).put([I64Or]).stop_if(I64LtS, 0);
                self.binary(a, b, I64Add).write(to)
            }
            // Only Imp has it, whose numbers are never negative.
            Operation::Minus { to, a, b } => {
                self.binary(a, b, I64Sub).put([I64Const(0)]).binary(a, b, I64GtS).put([Select]).write(to)
            }
            Operation::Mul { to, a, b } => {
                self.binary(a, b, I64Or).stop_if(I64GtU, i32::MAX.into());
                self.binary(a, b, I64Mul).write(to)
            }
            Operation::Apply { to, a, b, op } => self.apply(op, a, b).write(to),
            Operation::IfLe { a, b, edge } => self.branch(a, b, I64LeS, edge),
            Operation::IfGt { a, b, edge } => self.branch(a, b, I64GtS, edge),
            Operation::IfEq { a, b, edge } => self.branch(a, b, I64Eq, edge),
            Operation::IfNeq { a, b, edge } => self.branch(a, b, I64Ne, edge),
            Operation::Jump { edge } => self.follow(edge, 0),
            Operation::EnterLoop { level, pays } => {
                let entered = LOOPS + 2 * level;
                self.pay(pays).put([LocalGet(CLOCK), LocalSet(entered), I64Const(0), LocalSet(entered + 1)])
            }
            Operation::Iterate { level, work, looped, edge } => {
                self.put([LocalGet(WORK)]).stop_if(I64LeS, work.into()).stop_if_seen(looped);
                self.increase(WORK, -i64::from(work)).increase(LOOPS + 2 * level + 1, 1).pay(edge.pays);
                if self.open.last() == Some(&Label::Again) {
                    self.jump(Label::Again, 0).end()
                } else {
                    self.put([I64Const(edge.to.into()), LocalSet(NEXT)]).jump(Label::Table, 0)
                }
            }
            Operation::Any { .. } | Operation::Frozen | Operation::End => self.stop(0),
        };
    }

    fn apply(&mut self, op: Op, a: Register, b: Register) -> &mut Self {
        self.binary(a, b, I64Or).stop_if(I64LtS, 0);
        match op {
            Op::Sub => return self.binary(a, b, I64Sub),
            Op::Quot => return self.read(b).stop_if(I64Eq, 0).binary(a, b, I64DivS),
            Op::Mod => return self.read(b).stop_if(I64Eq, 0).binary(a, b, I64RemS),
            Op::Eq => self.binary(a, b, I64Eq),
            Op::Neq => self.binary(a, b, I64Ne),
            Op::Le | Op::Lte => self.binary(a, b, I64LeS),
            Op::Gt => self.binary(a, b, I64GtS),
            Op::Lt => self.binary(a, b, I64LtS),
            Op::And | Op::Conj => self.truth(a).truth(b).put([I32And]),
            Op::Disj => self.truth(a).truth(b).put([I32Or]),
            Op::Plus | Op::Add | Op::Minus | Op::Mult | Op::Mul | Op::Div => self.stop(0),
        }
        .put([I64ExtendI32U])
    }

    fn branch(&mut self, a: Register, b: Register, comparison: Instruction, edge: Edge) -> &mut Self {
        self.binary(a, b, comparison).put([IF]).follow(edge, 1).put([End])
    }

    /// A jump forwards, from inside this many `if`s.
    fn follow(&mut self, edge: Edge, inside: u32) -> &mut Self {
        self.pay(edge.pays).jump(Label::Operation(edge.to), inside)
    }

    /// Leaves this operation to the interpreter, if the value on the stack compares so with `bound`.
    fn stop_if(&mut self, comparison: Instruction, bound: i64) -> &mut Self {
        self.put([I64Const(bound), comparison, IF]).stop(1).put([End])
    }

    fn stop_if_seen(&mut self, looped: ComId) -> &mut Self {
        let differs_from = |word| [I32Const(0), I64Load(word_at(word)), I64Ne, BrIf(0)];
        let watched = self.words;
        self.put([BLOCK, I64Const(looped.index() as i64)]).put(differs_from(watched));
        for x in 0..self.variables {
            self.read(x).put(differs_from(watched + 1 + x));
        }
        self.stop(1).put([End])
    }

    fn stop(&mut self, inside: u32) -> &mut Self {
        self.put([I64Const(self.at.into()), LocalSet(NEXT)]).jump(Label::Exit, inside)
    }

    fn begin(&mut self, block: Instruction, label: Label) {
        self.put([block]).open.push(label);
    }

    fn end(&mut self) -> &mut Self {
        self.open.pop();
        self.put([End])
    }

    fn depth(&self, label: Label) -> u32 {
        self.open.iter().rev().take_while(|&&open| open != label).count() as u32
    }

    fn jump(&mut self, label: Label, inside: u32) -> &mut Self {
        self.put([Br(self.depth(label) + inside)])
    }

    fn pay(&mut self, pays: Counts) -> &mut Self {
        self.increase(CLOCK, pays.clock.into()).increase(ASSIGNMENTS, pays.assignments.into())
    }

    fn increase(&mut self, word: u32, by: i64) -> &mut Self {
        if by == 0 { self } else { self.put([LocalGet(word), I64Const(by), I64Add, LocalSet(word)]) }
    }

    fn truth(&mut self, a: Register) -> &mut Self {
        self.read(a).put([I64Const(0), I64Ne])
    }

    fn binary(&mut self, a: Register, b: Register, instruction: Instruction) -> &mut Self {
        self.read(a).read(b).put([instruction])
    }

    fn read(&mut self, register: Register) -> &mut Self {
        self.put([LocalGet(self.first_register + register)])
    }

    fn write(&mut self, register: Register) -> &mut Self {
        self.put([LocalSet(self.first_register + register)])
    }

    fn put<const N: usize>(&mut self, instructions: [Instruction; N]) -> &mut Self {
        for instruction in &instructions {
            self.function.instruction(instruction);
        }
        self
    }
}

fn word_at(word: u32) -> MemArg {
    MemArg { offset: 8 * u64::from(word), align: 3, target: MemArgTarget::Memory(0), ordering: None }
}

fn module(body: &Function) -> Vec<u8> {
    let mut types = TypeSection::new();
    types.ty().function([], []);
    let frame =
        MemoryType { minimum: 1, maximum: None, memory64: false, shared: false, page_size_log2: None };
    let mut module = Module::new();
    module
        .section(&types)
        .section(ImportSection::new().import("imp", "frame", frame))
        .section(FunctionSection::new().function(0))
        .section(ExportSection::new().export("run", ExportKind::Func, 0))
        .section(CodeSection::new().function(body));
    module.finish()
}
