//! Programs for tests: from a source text, or at random.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::Input;
use crate::lang::Program;

/// The program that `source` spells. Panics with the diagnostics if it has an error.
pub(crate) fn program(source: &str) -> Program {
    program_in(source, "")
}

pub(crate) fn program_in(source: &str, state: &str) -> Program {
    program_of(&Input { source: source.into(), state: state.into(), ..Input::default() })
}

pub(crate) fn program_of(input: &Input) -> Program {
    let reading = super::read(input);
    reading.program.unwrap_or_else(|| panic!("{:.300}\n{:#?}", input.source, reading.diagnostics))
}

/// For `#![proptest_config(…)]`: the same cases on every run.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(505),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// What a random Imp program may have beyond the book's core.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extensions {
    pub breaks: bool,
    /// `for`, and each other command that means no more than some plain one.
    pub derived_forms: bool,
    pub division: bool,
    pub any: bool,
}

impl Extensions {
    pub const NONE: Self = Self { breaks: false, derived_forms: false, division: false, any: false };
    pub const ALL: Self = Self { breaks: true, derived_forms: true, division: true, any: true };
}

type Text = BoxedStrategy<String>;

fn one_of(words: &[&'static str]) -> Text {
    select(words.to_vec()).prop_map(str::to_owned).boxed()
}

fn number() -> Text {
    let edges = one_of(&["12", "100", "4294967296", "9223372036854775807", "18446744073709551616"]);
    prop_oneof![12 => (0..5u8).prop_map(|n| n.to_string()), 1 => edges].boxed()
}

fn variable() -> Text {
    one_of(&["W", "X", "Y", "Z"])
}

/// Operators between the leaves, with and without brackets.
fn operations(leaf: Text, operators: &'static [&'static str]) -> Text {
    let grow = move |inner: Text| {
        (inner.clone(), one_of(operators), inner, any::<bool>()).prop_map(|(a, op, b, bare)| {
            if bare { format!("{a} {op} {b}") } else { format!("({a} {op} {b})") }
        })
    };
    leaf.prop_recursive(3, 6, 2, grow).boxed()
}

pub(crate) fn aexp(with: Extensions) -> Text {
    let any = if with.any { one_of(&["ANY"]) } else { variable() };
    let operators: &[&str] =
        if with.division { &["+", "+", "-", "-", "*", "*", "/"] } else { &["+", "-", "*"] };
    operations(prop_oneof![4 => number(), 4 => variable(), 1 => any].boxed(), operators)
}

pub(crate) fn bexp(with: Extensions) -> Text {
    let test = (aexp(with), one_of(&["=", "<>", "<=", ">"]), aexp(with))
        .prop_map(|(a, op, b)| format!("{a} {op} {b}"));
    let grow = |inner: Text| {
        let forms = |(a, b, form)| match form {
            0 => format!("~ {a}"),
            1 => format!("~ ({a})"),
            2 => format!("{a} && ({b})"),
            _ => format!("{a} && {b}"),
        };
        (inner.clone(), inner, 0..4).prop_map(forms)
    };
    prop_oneof![6 => test, 1 => one_of(&["true", "false"])].prop_recursive(2, 4, 2, grow).boxed()
}

/// Commands in today's notation over `W X Y Z`. Most loops count `I` or `J` up to a small bound; some may
/// never end, and numbers may grow fast, so run them with little fuel.
pub(crate) fn imp(with: Extensions) -> Text {
    let assignment = (variable(), aexp(with)).prop_map(|(x, a)| format!("{x} := {a}"));
    let leaf = prop_oneof![8 => assignment, 1 => one_of(&["skip"]), 1 => one_of(&[if with.breaks { "break" } else { "skip" }])];
    let grow = move |inner: Text| {
        (inner.clone(), inner, bexp(with), one_of(&["I", "J"]), 0..3, 0..18).prop_map(
            move |(c, d, b, i, n, form)| match form {
                0..=4 => format!("{c}; {d}"),
                5 => format!("({c}); {d}"),
                6..=8 => format!("if {b} then {c} else {d} end"),
                9 => format!("while {b} do {c} end"),
                10 | 11 if with.derived_forms => {
                    format!("for ({i} := 0; {i} <= {n}; {i} := {i} + 1) do {c} end")
                }
                12 if with.derived_forms => format!("repeat {c} until {b} end"),
                13 | 14 if with.derived_forms => format!("repeat {c}; {i} := {i} + 1 until {i} > {n} end"),
                15 if with.derived_forms => format!("if1 {b} then {c} end"),
                16 if with.any => format!("havoc X; {c}"),
                17 if with.breaks && with.division => format!("{c}; assume ({b})"),
                _ => format!("while {i} <= {n} do {c}; {i} := {i} + 1 end"),
            },
        )
    };
    // `break` does not mix with `assume`, so there `assert` takes its place.
    let mend = |(c, asserts): (String, bool)| {
        if asserts || c.contains("assume") { c.replace("break", "assert (X <= 2)") } else { c }
    };
    (leaf.prop_recursive(4, 16, 2, grow), prop::bool::weighted(0.3)).prop_map(mend).boxed()
}

/// An expression of CSE 505. One without an operator is read as Imp unless the notation is named.
pub(crate) fn cse505_expression() -> Text {
    let leaf = prop_oneof![3 => number(), 1 => one_of(&["-1", "(-3)"]), 4 => variable().prop_map(|x| format!("\"{x}\""))];
    operations(leaf.boxed(), &["[+]", "[-]", "[*]", "[/]", "[%]", "[<]", "[<=]", "[&&]", "[||]"])
}

/// Statements of CSE 505, of the same kind as [`imp`] gives.
pub(crate) fn cse505() -> Text {
    let assignment = (variable(), cse505_expression()).prop_map(|(x, e)| format!("\"{x}\" <- {e}"));
    let grow = |inner: Text| {
        (inner.clone(), inner, cse505_expression(), 1..4, 0..12).prop_map(|(s, t, e, n, form)| match form {
            0..=4 => format!("{s};; {t}"),
            5 => format!("{s};; ({t})"),
            6 | 7 => format!("if ({e}) {{{{ {s} }}}}"),
            8 => format!("while ({e}) {{{{ {s} }}}}"),
            _ => format!("while (\"I\" [<] {n}) {{{{ {s};; \"I\" <- \"I\" [+] 1 }}}}"),
        })
    };
    prop_oneof![8 => assignment, 1 => one_of(&["nop"])].prop_recursive(4, 16, 2, grow).boxed()
}

/// A start state for either language.
pub(crate) fn state() -> Text {
    let binding = (variable(), number()).prop_map(|(x, n)| format!("{x} !-> {n}"));
    proptest::collection::vec(binding, 0..5).prop_map(|bindings| bindings.join(" ; ")).boxed()
}

/// Choices for `ANY`.
pub(crate) fn choices() -> Text {
    proptest::collection::vec(number(), 0..5).prop_map(|numbers| numbers.join(",")).boxed()
}
