//! The scout's code as a wasm module, for a host that can run one. It does only what machine integers can,
//! and stops before anything else, which the scout then does itself.
//!
//! The module imports the memory `imp.frame` and exports `run`, which works on the words at its start.
//! The few bytes are written here, since an encoder's crate would not fit the page's budget.

use super::LoopRun;
use super::bytecode::{Code, Counts, Edge, Register};
use crate::lang::Op;

/// Runs a module's `run` on a frame of words.
pub type Compiled = Box<dyn Fn(&mut [i64])>;
/// Compiles a module, if the host allows it.
pub type Engine = fn(&[u8]) -> Option<Compiled>;

/// Codes, and words of the frame, beyond which compiling and copying would cost more than they gain.
const MOST: usize = 256;

/// The frame starts with these. Each loop level's `entered` and `iterations` follow, and then the registers.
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

pub(super) struct Sprint(Compiled);

impl Sprint {
    pub fn new(engine: Engine, code: &[Code], loop_levels: usize, registers: usize) -> Option<Self> {
        let first_register = LOOPS + 2 * loop_levels as u32;
        let words = first_register + registers as u32;
        if code.len().max(words as usize) > MOST {
            return None;
        }
        engine(&module(&Writer::body(code, first_register, words))).map(Self)
    }

    /// No register may hold a long number. It stops before the `Repeat` that would spend the last of the work.
    pub fn run(&self, at: Counters, loops: &mut [LoopRun], registers: &mut [i64]) -> Counters {
        let mut frame = vec![at.next as i64, at.clock, at.assignments, at.work];
        frame.extend(loops.iter().flat_map(|run| [run.entered as i64, run.iterations as i64]));
        frame.extend_from_slice(registers);
        self.0(&mut frame);
        let (runs, values) = frame[LOOPS as usize..].split_at(2 * loops.len());
        for (run, &[entered, iterations]) in loops.iter_mut().zip(runs.as_chunks().0) {
            *run = LoopRun { entered: entered as u64, iterations: iterations as u64 };
        }
        registers.copy_from_slice(values);
        Counters { next: frame[0] as usize, clock: frame[1], assignments: frame[2], work: frame[3] }
    }
}

/// Wasm's opcodes. Arithmetic is on `i64`, and signed unless it says otherwise.
mod op {
    pub const BLOCK: [u8; 2] = [0x02, 0x40];
    pub const LOOP: [u8; 2] = [0x03, 0x40];
    pub const IF: [u8; 2] = [0x04, 0x40];
    pub const END: u8 = 0x0b;
    pub const BR: u8 = 0x0c;
    pub const BR_TABLE: u8 = 0x0e;
    pub const SELECT: u8 = 0x1b;
    pub const GET: u8 = 0x20;
    pub const SET: u8 = 0x21;
    pub const LOAD: [u8; 2] = [0x29, 3];
    pub const STORE: [u8; 2] = [0x37, 3];
    pub const ADDRESS_ZERO: [u8; 2] = [0x41, 0];
    pub const CONST: u8 = 0x42;
    pub const EQ: u8 = 0x51;
    pub const NE: u8 = 0x52;
    pub const LT: u8 = 0x53;
    pub const GT: u8 = 0x55;
    pub const GT_UNSIGNED: u8 = 0x56;
    pub const LE: u8 = 0x57;
    pub const BOTH: u8 = 0x71;
    pub const EITHER: u8 = 0x72;
    pub const ADD: u8 = 0x7c;
    pub const SUB: u8 = 0x7d;
    pub const MUL: u8 = 0x7e;
    pub const DIV: u8 = 0x7f;
    pub const REM: u8 = 0x81;
    pub const OR: u8 = 0x84;
    pub const WRAP: u8 = 0xa7;
    pub const WIDEN: u8 = 0xad;
    pub const I64: u8 = 0x7e;
}

/// What a branch can go to.
#[derive(Clone, Copy, PartialEq)]
enum Label {
    Exit,
    /// A table of the loops' tests, by `NEXT`.
    Table,
    /// The test of the innermost loop being written, whose way back needs no table.
    Again,
    Code(u32),
}

/// Each word of the frame is a local. Each code stands after the end of a block of its own, so that a jump
/// forwards leaves blocks.
#[derive(Default)]
struct Writer {
    bytes: Vec<u8>,
    first_register: u32,
    /// The code being written.
    at: u32,
    /// The blocks around it, outermost first.
    open: Vec<Label>,
}

impl Writer {
    fn body(code: &[Code], first_register: u32, words: u32) -> Vec<u8> {
        let repeat = |(code, at): (&Code, u32)| {
            if let Code::Repeat { edge, .. } = code { Some((edge.to, at)) } else { None }
        };
        let loops: Vec<(u32, u32)> = code.iter().zip(0..).filter_map(repeat).collect();
        let mut innermost = loops.clone();
        innermost.retain(|&(test, end)| !loops.iter().any(|&(other, _)| test < other && other <= end));
        let is_inside = |at: &u32| innermost.iter().any(|&(test, end)| test < *at && *at <= end);

        let mut out = Self { first_register, open: vec![Label::Exit, Label::Table], ..Self::default() };
        out.number(1).number(words).put(&[op::I64]);
        for word in 0..words {
            out.put(&op::ADDRESS_ZERO).put(&op::LOAD).number(8 * word).set(word);
        }
        let len = code.len() as u32;
        out.put(&op::BLOCK).put(&op::LOOP);
        (0..len).rev().filter(|at| !is_inside(at)).for_each(|at| out.begin(op::BLOCK, Label::Code(at)));
        out.get(NEXT).put(&[op::WRAP, op::BR_TABLE]).number(len);
        for at in 0..=len {
            out.label(
                if loops.iter().any(|&(test, _)| test == at) { Label::Code(at) } else { Label::Exit },
                0,
            );
        }
        for code in code {
            out.end();
            if let Some(&(test, end)) = innermost.iter().find(|&&(test, _)| test == out.at) {
                out.begin(op::LOOP, Label::Again);
                (test + 1..=end).rev().for_each(|at| out.begin(op::BLOCK, Label::Code(at)));
            }
            out.code(code);
            out.at += 1;
        }
        out.put(&[op::END, op::END]);
        for word in 0..words {
            out.put(&op::ADDRESS_ZERO).get(word).put(&op::STORE).number(8 * word);
        }
        out.put(&[op::END]);
        out.bytes
    }

    fn code(&mut self, code: &Code) {
        match *code {
            Code::Copy { to, a } => self.read(a).write(to),
            Code::Add { to, a, b } => {
                self.binary(a, b, op::OR).binary(a, b, op::ADD).put(&[op::OR]).stop_if(op::LT, 0);
                self.binary(a, b, op::ADD).write(to)
            }
            // Only Imp has it, whose numbers are never negative.
            Code::Minus { to, a, b } => {
                self.binary(a, b, op::SUB).constant(0).binary(a, b, op::GT).put(&[op::SELECT]).write(to)
            }
            Code::Mul { to, a, b } => {
                self.binary(a, b, op::OR).stop_if(op::GT_UNSIGNED, i32::MAX.into());
                self.binary(a, b, op::MUL).write(to)
            }
            Code::Apply { to, a, b, op } => self.apply(op, a, b).write(to),
            Code::IfLe { a, b, edge } => self.branch(a, b, op::LE, edge),
            Code::IfGt { a, b, edge } => self.branch(a, b, op::GT, edge),
            Code::IfEq { a, b, edge } => self.branch(a, b, op::EQ, edge),
            Code::IfNeq { a, b, edge } => self.branch(a, b, op::NE, edge),
            Code::Jump { edge } => self.follow(edge, 0),
            Code::EnterLoop { level, pays } => {
                self.pay(pays).get(CLOCK).set(LOOPS + 2 * level).constant(0).set(LOOPS + 2 * level + 1)
            }
            Code::Repeat { level, work, edge, .. } => {
                self.get(WORK).stop_if(op::LE, work.into());
                self.increase(WORK, -i64::from(work)).increase(LOOPS + 2 * level + 1, 1).pay(edge.pays);
                if self.open.last() == Some(&Label::Again) {
                    self.put(&[op::BR]).label(Label::Again, 0).end()
                } else {
                    self.constant(edge.to.into()).set(NEXT).put(&[op::BR]).label(Label::Table, 0)
                }
            }
            Code::Any { .. } | Code::Frozen | Code::End => self.stop(0),
        };
    }

    fn apply(&mut self, op: Op, a: Register, b: Register) -> &mut Self {
        self.binary(a, b, op::OR).stop_if(op::LT, 0);
        match op {
            Op::Sub => return self.binary(a, b, op::SUB),
            Op::Quot => return self.read(b).stop_if(op::EQ, 0).binary(a, b, op::DIV),
            Op::Mod => return self.read(b).stop_if(op::EQ, 0).binary(a, b, op::REM),
            Op::Eq => self.binary(a, b, op::EQ),
            Op::Neq => self.binary(a, b, op::NE),
            Op::Le | Op::Lte => self.binary(a, b, op::LE),
            Op::Gt => self.binary(a, b, op::GT),
            Op::Lt => self.binary(a, b, op::LT),
            Op::And | Op::Conj => self.truth(a).truth(b).put(&[op::BOTH]),
            Op::Disj => self.truth(a).truth(b).put(&[op::EITHER]),
            _ => self.stop(0),
        }
        .put(&[op::WIDEN])
    }

    fn branch(&mut self, a: Register, b: Register, comparison: u8, edge: Edge) -> &mut Self {
        self.binary(a, b, comparison).put(&op::IF).follow(edge, 1).put(&[op::END])
    }

    /// A jump forwards, from inside this many `if`s.
    fn follow(&mut self, edge: Edge, inside: u32) -> &mut Self {
        self.pay(edge.pays).put(&[op::BR]).label(Label::Code(edge.to), inside)
    }

    /// Leaves this code to the scout, if the value on the stack compares so with `bound`.
    fn stop_if(&mut self, comparison: u8, bound: i64) -> &mut Self {
        self.constant(bound).put(&[comparison]).put(&op::IF).stop(1).put(&[op::END])
    }

    fn stop(&mut self, inside: u32) -> &mut Self {
        self.constant(self.at.into()).set(NEXT).put(&[op::BR]).label(Label::Exit, inside)
    }

    fn begin(&mut self, block: [u8; 2], label: Label) {
        self.put(&block).open.push(label);
    }

    fn end(&mut self) -> &mut Self {
        self.open.pop();
        self.put(&[op::END])
    }

    fn label(&mut self, label: Label, inside: u32) -> &mut Self {
        self.number(self.open.iter().rev().take_while(|&&open| open != label).count() as u32 + inside)
    }

    fn pay(&mut self, pays: Counts) -> &mut Self {
        self.increase(CLOCK, pays.clock.into()).increase(ASSIGNMENTS, pays.assignments.into())
    }

    fn increase(&mut self, word: u32, by: i64) -> &mut Self {
        self.get(word).constant(by).put(&[op::ADD]).set(word)
    }

    fn truth(&mut self, a: Register) -> &mut Self {
        self.read(a).constant(0).put(&[op::NE])
    }

    fn binary(&mut self, a: Register, b: Register, op: u8) -> &mut Self {
        self.read(a).read(b).put(&[op])
    }

    fn read(&mut self, register: Register) -> &mut Self {
        self.get(self.first_register + register)
    }

    fn write(&mut self, register: Register) -> &mut Self {
        self.set(self.first_register + register)
    }

    fn get(&mut self, word: u32) -> &mut Self {
        self.put(&[op::GET]).number(word)
    }

    fn set(&mut self, word: u32) -> &mut Self {
        self.put(&[op::SET]).number(word)
    }

    fn constant(&mut self, n: i64) -> &mut Self {
        self.put(&[op::CONST]).number(n)
    }

    /// Signed LEB128, which for a number that is not negative is a valid unsigned one too.
    fn number(&mut self, n: impl Into<i64>) -> &mut Self {
        let mut n = n.into();
        while !(-64..64).contains(&n) {
            self.bytes.push(n as u8 | 0x80);
            n >>= 7;
        }
        self.put(&[n as u8 & 0x7f])
    }

    fn put(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend_from_slice(bytes);
        self
    }

    fn sized(&mut self, bytes: &[u8]) -> &mut Self {
        self.number(bytes.len() as u32).put(bytes)
    }
}

fn module(body: &[u8]) -> Vec<u8> {
    let mut functions = Writer::default();
    functions.number(1).sized(body);
    let sections: [(u8, &[u8]); 5] = [
        (1, b"\x01\x60\0\0"),                   // one type, with no parameter or result
        (2, b"\x01\x03imp\x05frame\x02\0\x01"), // a memory of at least one page
        (3, b"\x01\0"),                         // one function of that type
        (7, b"\x01\x03run\0\0"),
        (10, &functions.bytes),
    ];
    let mut out = Writer::default();
    out.put(b"\0asm\x01\0\0\0");
    for (id, content) in sections {
        out.put(&[id]).sized(content);
    }
    out.bytes
}
