//! What is exported: each program with its start state.

use std::fs;

pub type Program = (String, String);

pub const FACTORIAL: &str = "Y := 1; while X <> 0 do Y := Y * X; X := X - 1 end";
/// Exactly 2,000 rule applications.
pub const AT_THE_LIMIT: &str = "if true then while X <> 999 do X := X + 1 end else skip end";

pub const HOSTILE: &[&str] = &[
    "a_b",
    "Größe",
    "x'",
    "α",
    "变量",
    "S",
    "O",
    "I",
    "fun",
    "match",
    "Type",
    "st",
    "st1",
    "st1_",
    "D1",
    "Dr1_1",
    "c1",
    "c",
    "a1",
    "loop",
    "body",
    "var1",
    "state",
    "string",
    "com",
    "empty_st",
    "E_Asgn",
    "aeval",
    "beval",
    "ceval",
    "t_update",
    "derivation",
    "skip",
    "while",
    "true",
    "mod",
    "nat",
    "apply",
    "Qed",
    "Proof",
    "_",
    "",
    " ",
    "a  b",
    "%#$&{}~^\\<>*)",
    "(*",
    "\"",
    "`a`",
    "]]>",
    "-- << ,, '' !`",
    "\\end{document}",
    "#panic()",
    "</text>",
    "// /* @x <y>",
    "a\nb",
    "a\tb\u{7f}",
    "\u{202e}x\u{ffff}",
    "e\u{301}😀",
    "a_name_that_goes_on_and_on_and_on_and_on",
];

pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Every name, a few to a program, in a loop so that states and parts get names too.
pub fn hostile() -> Vec<Program> {
    let program = |names: &[&str]| {
        let body: String = names.iter().map(|name| format!("{0} := {0} + X; ", quoted(name))).collect();
        (format!("while X <= 1 do {body}X := X + 1 end"), format!("{} !-> 2", quoted(names[0])))
    };
    HOSTILE.chunks(6).map(program).collect()
}

pub fn examples() -> Vec<Program> {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let program = |path| {
        let source = fs::read_to_string(path).unwrap();
        let state = source.strip_prefix("(* Start state:").and_then(|rest| rest.split_once("*)"));
        let state = state.map_or("", |(state, _)| state).to_owned();
        (source, state)
    };
    paths.into_iter().map(program).collect()
}

/// Programs of Imp without extensions, which all terminate with small numbers. The same on every run.
pub fn random(count: usize) -> Vec<Program> {
    let mut dice = Dice(505);
    (0..count).map(|_| (dice.com(4), format!("X !-> {} ; N !-> 1", dice.roll(4)))).collect()
}

struct Dice(u64);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % sides
    }

    fn pick(&mut self, words: &[&str]) -> String {
        words[self.roll(words.len())].into()
    }

    fn aexp(&mut self, depth: u32) -> String {
        if depth == 0 || self.roll(3) == 0 {
            return self.pick(&["0", "1", "2", "3", "X", "Y", "N", "total"]);
        }
        format!("({} {} {})", self.aexp(depth - 1), self.pick(&["+", "-", "-", "*"]), self.aexp(depth - 1))
    }

    fn bexp(&mut self, depth: u32) -> String {
        match if depth == 0 { 0 } else { self.roll(7) } {
            0..=2 => format!("{} {} {}", self.aexp(2), self.pick(&["=", "<>", "<=", ">"]), self.aexp(1)),
            3 => self.pick(&["true", "false"]),
            4 => format!("~ ({})", self.bexp(depth - 1)),
            _ => format!("({}) && ({})", self.bexp(depth - 1), self.bexp(depth - 1)),
        }
    }

    fn com(&mut self, depth: u32) -> String {
        match if depth == 0 { self.roll(3) } else { 2 + self.roll(7) } {
            0 => "skip".into(),
            1 | 2 => format!("{} := {}", self.pick(&["X", "Y", "total"]), self.aexp(3)),
            3..=5 => format!("({}); {}", self.com(depth - 1), self.com(depth - 1)),
            6 | 7 => {
                format!("if {} then {} else {} end", self.bexp(2), self.com(depth - 1), self.com(depth - 1))
            }
            _ => format!("while I{depth} <= 1 do {}; I{depth} := I{depth} + 1 end", self.com(depth - 1)),
        }
    }
}

/// Shapes that strain a layout: long numbers, deep expressions, deep blocks and many variables.
pub fn awkward() -> Vec<Program> {
    let sources = [
        format!("X := {0} * {0}; Y := X * X - {0}", "9".repeat(60)),
        format!("X := {}", ["X + 1"; 40].join(" + ")),
        format!("{}X := 1{}", "if X <= 1 then ".repeat(30), " else skip end".repeat(30)),
        (0..40).map(|n| format!("variable_{n} := {n}; ")).collect::<String>() + "skip",
        "skip".into(),
    ];
    sources.map(|source| (source, String::new())).into()
}
