//! A mutation fuzzer for the two readers of strangers' text: the parser and the link reader.
//!
//! The usual tests try a few thousand inputs, always the same. For a long run, with other inputs:
//!
//! ```sh
//! IMP_FUZZ_SECONDS=300 IMP_FUZZ_SEED=7 cargo test -p imp-cli --test fuzz -- --nocapture --test-threads 1
//! ```

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::{Duration, Instant};

use imp_core::link::{self, Document};
use imp_core::protocol::highlight;
use imp_core::report::{Command, Report, Request, Status};
use imp_core::{Diagnostic, Input, Notation, Severity, decode};
use serde_json::Value;

const WORDS: &str = r#"skip SKIP nop break if IFB TEST then THEN else ELSE end END FI while WHILE While for do DO true
    false ANY any not and or X Y "x" "" " “ ” st h S O Id 0 1 -1 1.5 18446744073709551616 := ::= <- ; ;; , . : :: = == != <>
    <= < > >= ~ ! && & || + ++ += - * / % [+] [-] [<] [||] ( ) <{ }> [ ] { } {{ }} ->> (* *) (**) // /* # =[ ]=> ==> ==>b
    \\ !-> --> -> _ ? %imp %Z empty_st empty t_update update SBreak ANum AId APlus BNot BTrue CSeq CAsgn CSkip CWhile Int
    Var BinOp Add Seq Nop aeval beval eval ceval optimize_0plus s_compile s_execute SPush SLoad SPlus SJump nil Definition
    Example Compute Eval in Module End Import Proof com aexp nat state forall havoc × − ≤ ≠ ¬ ⇒ ↦ ⇓ ‹ › （ ＊ ： é 𝒳"#;
const GAPS: [&str; 9] = [" ", " ", " ", "", "", "\n", "\r\n", "\u{a0}", "\u{200b}"];
const PROGRAMS: [&str; 10] = [
    "(X !-> 1 ; Y !-> 2) =[ if ~ X > Y && true then break else skip end ]=> (X !-> 1) / SBreak",
    "(WHILE ! (X = 3) DO X ::= X + 1 END) / { X --> 1 } & { Y --> 2 } \\\\ { X --> 3 }",
    "p = CSeq (CAsgn \"X\" (ANum (S O))) (CWhile BFalse CSkip) : com",
    "eval (update empty \"x\" (-2)) (\"x\" [*] 3) (-6)",
    "optimize_0plus <{ 0 + X }> = AId X",
    "s_execute (X !-> 2) [3; 4] [SLoad X; SPlus] = [5; 4]",
    "{{ X = 0 }} ->> {{ True }} while (X < 3) { X++ } {{ X = 3 }}",
    "2 3 * X +",
    "6 / 2 ==> 3",
    "Definition n := 2. Definition s := (X !-> n). Definition p k := <{ Y := X + k }>. Example e : s =[ p 1 ]=> s.",
];
const STATES: [&str; 4] = ["X = 5, Y = 4", "X !-> 1 ; _ !-> 0", "{ X --> 1 }", "t_update empty_state X 2"];
const LINK_WORDS: &str = r#"# ? & = % %0 %FF %C3 %23 %E2%89%A4 + v1= v2= src= state= view= at= embed=1 present=1 steps z - _ ) .
    " \ \u0000 \ud800 { } [ ] , : null true -1 1e99 18446744073709551616 "src": "fuel": "settings": "show": é"#;

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// A few edits: of words, which often leave a text that reads, and of bytes, which break its encoding.
    fn mutate(&mut self, text: &str, words: &[&str]) -> String {
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..=self.below(3) {
            let start = self.below(bytes.len() + 1);
            let end = bytes.len().min(start + self.below(16));
            let word_start = bytes[..start].iter().rposition(u8::is_ascii_whitespace).map_or(0, |at| at + 1);
            let word_end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_graphic()).count();
            let word = [*self.pick(&GAPS), *self.pick(words), *self.pick(&GAPS)].concat().into_bytes();
            let (range, new) = match self.below(16) {
                0..=4 => (word_start..word_end, word),
                5..=7 => (word_start..word_start, word),
                8 | 9 => (start..start, word),
                10 => (word_start..word_end, Vec::new()),
                11 => (start..end, Vec::new()),
                12 => (start..start, bytes[start..end].repeat(1 << self.below(9))),
                13 => (start..bytes.len(), Vec::new()),
                14 => (0..word_start, Vec::new()),
                _ => (start..end.min(start + 1), vec![self.below(256) as u8]),
            };
            bytes.splice(range, new);
        }
        if self.below(8) == 0 { decode(&bytes) } else { String::from_utf8_lossy(&bytes).into_owned() }
    }
}

/// Calls `attempt` a fixed number of times, or for as long as the environment says. It tells whether its
/// input was accepted.
fn fuzz(name: &str, usual: u64, mut attempt: impl FnMut(&mut Random) -> bool) {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().expect(name));
    let deadline = setting("IMP_FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let mut random = Random(setting("IMP_FUZZ_SEED").unwrap_or(0));
    let (mut tried, mut accepted, mut failed) = (0, 0, 0);
    while failed < 20 && deadline.map_or(tried < usual, |deadline| Instant::now() < deadline) {
        match catch_unwind(AssertUnwindSafe(|| attempt(&mut random))) {
            Ok(is_accepted) => accepted += u64::from(is_accepted),
            Err(_) => failed += 1,
        }
        tried += 1;
    }
    println!("{name}: {tried} inputs, {accepted} accepted, {failed} failed");
    assert!(failed == 0 && 0 < accepted && accepted < tried);
}

/// Prints the input of a check that panics.
struct Witness<T: std::fmt::Debug>(T);

impl<T: std::fmt::Debug> Drop for Witness<T> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("input: {:?}", self.0);
        }
    }
}

fn corpus() -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["../../examples", "../imp-core/src/syntax/tests/chapters"];
    let files = folders.iter().flat_map(|folder| root.join(folder).read_dir().unwrap());
    let mut texts: Vec<_> =
        files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    texts.sort();
    texts.extend(PROGRAMS.repeat(3).into_iter().map(String::from));
    texts
}

fn execute(command: Command, input: &Input, json: bool) -> Report {
    let mut request = Request::default();
    (request.command, request.input, request.json) = (command, input.clone(), json);
    request.execute(&mut drop)
}

/// What a run comes to, in whatever notation it was written.
fn meaning(report: &Report) -> [Value; 5] {
    let fields: Value = serde_json::from_str(&report.output).unwrap();
    ["outcome", "state", "value", "stack", "claim"].map(|field| fields[field].clone())
}

/// A diagnostic points into its text, and so do the edits of its fix, in order.
fn check_places(found: &Diagnostic, input: &Input) {
    let text = input.text(found.field);
    assert!(text.get(found.span.range()).is_some(), "{found:?}");
    let mut done = 0;
    for (span, _) in found.fix.iter().flat_map(|fix| &fix.edits) {
        assert!(done <= span.start && text.get(span.range()).is_some(), "{found:?}");
        done = span.end;
    }
}

/// The input is refused with a reason, or else it can be drawn, and means the same once converted `to`.
fn check_text(input: &Input, to: Option<Notation>) -> bool {
    let _witness = Witness((&input.source, &input.state, input.notation, to));
    assert!(highlight(&input.source).iter().all(|(span, _)| input.source.get(span.range()).is_some()));
    let run = execute(Command::Run, input, true);
    run.diagnostics.iter().for_each(|found| check_places(found, input));
    let has_error = run.diagnostics.iter().any(|found| found.severity == Severity::Error);
    assert_eq!(run.status == Status::BadInput, has_error, "an error, exactly when there is no program");
    if has_error {
        return false;
    }
    execute(Command::Ast, input, false);
    let mut other = input.clone();
    other.show = to;
    let printed = execute(Command::Fmt, &other, false);
    if printed.status == Status::Done {
        (other.source, other.show) = (printed.output, None);
        other.notation = input.notation.map(|named| to.unwrap_or(named));
        assert_eq!(meaning(&execute(Command::Run, &other, true)), meaning(&run), "{:?}", other.source);
    } else {
        assert!(to.is_some() && !printed.diagnostics.is_empty(), "{:?}", printed.diagnostics);
    }
    true
}

#[test]
fn any_text_is_read_or_refused() {
    let (mut corpus, words) = (corpus(), WORDS.split_whitespace().collect::<Vec<_>>());
    let originals = corpus.len();
    fuzz("parser", 3_000, |random| {
        let mut input = Input::default();
        let among = if random.below(2) == 0 { originals } else { corpus.len() };
        let text = random.pick(&corpus[..among]);
        (input.source, input.fuel) = (random.mutate(text, &words), Some(40));
        if random.below(8) == 0 {
            let state = *random.pick(&STATES);
            input.state = random.mutate(state, &words);
        }
        input.notation = (random.below(8) == 0).then(|| *random.pick(Notation::ALL));
        let is_read = check_text(&input, Notation::ALL.get(random.below(8)).copied());
        // Edits add up in the short texts that still read.
        if is_read && input.source.len() < 300 {
            corpus.insert(originals, input.source);
            corpus.truncate(2_000);
        }
        is_read
    });
}

#[test]
fn any_link_is_opened_or_refused() {
    let (corpus, words) = (corpus(), LINK_WORDS.split_whitespace().collect::<Vec<_>>());
    let round_trip = |document: &Document| {
        let mut again = link::open(&format!("#{}", link::pack(document))).unwrap().unwrap();
        again.embed = document.embed;
        assert_eq!(&again, document);
    };
    fuzz("links", 1_000, |random| {
        let mut document = Document::default();
        (document.input.source, document.input.fuel) = (random.pick(&corpus).clone(), Some(7));
        document.settings.insert("beside".into(), "\"ast\"".into());
        // A checksum stops nearly every edit of a packed link, so the JSON inside it is edited too.
        let (text, is_json) = match random.below(3) {
            0 => (document.to_json(), true),
            1 => (format!("https://example.org/imp/?embed=1#{}", link::pack(&document)), false),
            _ => ("/imp/?src=X%20:=%201+2&at=3&view=steps#state=X=5&present=1".into(), false),
        };
        let Witness(text) = &Witness(random.mutate(&text, &words));
        let opened = if is_json { Document::from_json(text) } else { link::open(text).ok().flatten() };
        opened.inspect(round_trip).is_some()
    });
}
