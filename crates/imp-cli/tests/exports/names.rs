//! In random Coq texts, a name has the value that `coqc` gives it, or the claim that uses it is unread.

use std::collections::BTreeSet;
use std::fs;

use imp_core::report::{Command, Request};
use serde_json::Value;

use crate::coq::prelude;
use crate::{folder, succeed};

/// Each name, with the definition that every text starts from. Its first letter is its kind.
const NAMES: [(&str, &str); 8] = [
    ("n1", "1"),
    ("n2", "20"),
    ("v1", "X"),
    ("v2", "\"v\"%string"),
    ("e1", "AId v1"),
    ("e2", "APlus (ANum n2) (AId v2)"),
    ("s1", "(X !-> 300 ; v2 !-> 4000)"),
    ("f1", "fun a : aexp => APlus a (ANum n1)"),
];

#[derive(Default)]
struct Block {
    name: String,
    is_section: bool,
    /// What may not be defined again here, and what a module holds.
    defined: BTreeSet<&'static str>,
    /// The modules that were closed in it.
    modules: Vec<(String, BTreeSet<&'static str>)>,
}

struct Generator {
    seed: u64,
    blocks: Vec<Block>,
    /// The sentences, and the terms whose values are asked for.
    lines: Vec<Result<String, String>>,
}

impl Generator {
    fn below(&mut self, count: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.seed >> 33) as usize % count
    }

    fn module(&mut self) -> Option<(String, BTreeSet<&'static str>)> {
        let all: Vec<_> = self.blocks.iter().flat_map(|block| block.modules.clone()).collect();
        (!all.is_empty()).then(|| all[self.below(all.len())].clone())
    }

    /// A name of that kind, bare or qualified.
    fn name(&mut self, kind: char) -> String {
        let names: Vec<&str> =
            NAMES.iter().map(|(name, _)| *name).filter(|name| name.starts_with(kind)).collect();
        let name = names[self.below(names.len())];
        match self.module().filter(|(_, members)| members.contains(name) && self.below(2) == 0) {
            Some((module, _)) => format!("{module}.{name}"),
            None => name.into(),
        }
    }

    fn value(&mut self, kind: char) -> String {
        let [n, v, e, s, f] = ['n', 'v', 'e', 's', 'f'].map(|kind| self.name(kind));
        let k = self.below(9);
        let forms = match kind {
            'n' => [format!("{k}"), format!("({n} + {k})"), format!("({k} * 7 - {n})")],
            'v' => ["Y".into(), "\"X\"%string".into(), v],
            'e' => [
                format!("(APlus {e} (ANum {n}))"),
                format!("({f} (AId {v}))"),
                format!("(AMinus (AId {v}) {e})"),
            ],
            's' => [format!("({v} !-> {n} ; {s})"), format!("({v} !-> {k} + 50)"), s],
            _ => [
                format!("(fun a : aexp => AMult a (ANum {k}))"),
                format!("(fun b : aexp => {f} ({f} b))"),
                format!("(fun e1 : aexp => APlus e1 {e})"),
            ],
        };
        forms[self.below(3)].clone()
    }

    fn say(&mut self, sentence: String) {
        self.lines.push(Ok(sentence));
    }

    /// The innermost module, with its open sections.
    fn module_blocks(&mut self) -> &mut [Block] {
        let start = self.blocks.iter().rposition(|block| !block.is_section).unwrap();
        &mut self.blocks[start..]
    }

    fn define(&mut self) {
        let name = NAMES[self.below(NAMES.len())].0;
        let value = self.value(name.chars().next().unwrap());
        if self.module_blocks().iter().any(|block| block.defined.contains(name)) {
            return self.say(format!("Fail Definition {name} : unit := {value}."));
        }
        let in_section = self.blocks.last().unwrap().is_section;
        let keyword =
            ["Definition", "Definition", "#[local] Definition", "Notation", "Example"][self.below(5)];
        let keyword = if in_section && self.below(2) == 0 { "Let" } else { keyword };
        let ends_with_section = in_section && matches!(keyword, "Let" | "Notation");
        let blocks = self.module_blocks();
        blocks[if ends_with_section { blocks.len() - 1 } else { 0 }].defined.insert(name);
        self.say(format!("{keyword} {name} := {value}."));
    }

    fn close(&mut self) {
        let Block { name, is_section, defined, modules } = self.blocks.pop().unwrap();
        self.say(format!("End {name}."));
        let inner = modules.into_iter().map(|(inner, members)| (format!("{name}.{inner}"), members));
        let closed: Vec<_> = inner.chain([(name.clone(), defined)]).filter(|_| !is_section).collect();
        self.blocks.last_mut().unwrap().modules.extend(closed);
    }

    fn sentence(&mut self) {
        let (name, in_section) = (format!("M{}", self.lines.len()), self.blocks.last().unwrap().is_section);
        match (self.below(12), self.module()) {
            (0 | 1, _) if !in_section => {
                let import = ["", "", "Import ", "Export "][self.below(4)];
                self.say(format!("Module {import}{name}."));
                self.blocks.push(Block { name, ..Block::default() });
            }
            (2, _) => {
                self.say(format!("Section {name}."));
                self.blocks.push(Block { name, is_section: true, ..Block::default() });
            }
            (3 | 4, _) if self.blocks.len() > 1 => self.close(),
            (5, Some((module, _))) => {
                let keyword = ["Import", "Export"][self.below(2)];
                self.say(format!("{keyword} {module}."));
            }
            (6, Some((module, members))) if !in_section => {
                self.say(format!("Module {name} := {module}."));
                self.blocks.last_mut().unwrap().modules.push((name, members));
            }
            (7, Some((module, members))) if !in_section => {
                self.say(format!("Module {name}. Include {module}."));
                self.blocks.push(Block { name, defined: members, ..Block::default() });
            }
            (8, _) => {
                let term = format!("aeval {} {}", self.value('s'), self.value('e'));
                self.lines.push(Err(term));
            }
            _ => self.define(),
        }
    }
}

fn text(seed: u64) -> Vec<Result<String, String>> {
    let top = Block { defined: NAMES.map(|(name, _)| name).into(), ..Block::default() };
    let lines = NAMES.iter().map(|(name, value)| Ok(format!("Definition {name} := {value}."))).collect();
    let mut generator = Generator { seed, blocks: vec![top], lines };
    (0..70).for_each(|_| generator.sentence());
    (1..generator.blocks.len()).for_each(|_| generator.close());
    generator.lines
}

#[test]
fn a_verdict_on_a_text_with_modules_agrees_with_coq() {
    let (folder, texts): (_, Vec<_>) = (folder("names"), (1..=60).map(text).collect());
    let mut file = prelude();
    for (at, lines) in texts.iter().enumerate() {
        let line = |line: &Result<String, String>| {
            line.clone().unwrap_or_else(|term| format!("Compute {term}.")) + "\n"
        };
        file += &format!("Module Text{at}.\n{}End Text{at}.\n", lines.iter().map(line).collect::<String>());
    }
    fs::write(folder.join("all.v"), file).unwrap();
    let printed = succeed(&folder, "coqc", &["-w", "none", "all.v"]);
    let mut values = printed.lines().filter_map(|line| line.trim().strip_prefix("= "));

    let (mut decided, mut asked) = (0, 0);
    for lines in texts {
        let mut request = Request::default();
        (request.command, request.json) = (Command::Check, true);
        for (at, line) in lines.into_iter().enumerate() {
            request.input.source += &line.unwrap_or_else(|term| {
                let value = values.next().unwrap();
                format!("Example right{at} : {term} = {value}.\nExample wrong{at} : {term} = S {value}.")
            });
            request.input.source += "\n";
        }
        let reply: Value = serde_json::from_str(&request.execute(&mut |_| ()).output).unwrap();
        for claim in reply["claims"].as_array().into_iter().flatten() {
            let expected =
                if claim["name"].as_str().unwrap().starts_with("right") { "proved" } else { "refuted" };
            assert!(
                claim["verdict"] == expected || claim["verdict"] == "unread",
                "{claim}\n{}",
                request.input.source
            );
            (decided, asked) = (decided + usize::from(claim["verdict"] == expected), asked + 1);
        }
    }
    assert!(values.next().is_none() && asked > 400 && decided * 10 >= asked * 9, "{decided} of {asked}");
}
