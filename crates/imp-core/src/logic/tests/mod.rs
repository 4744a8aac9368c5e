//! Verdicts on claims of each kind, and on random ones against what running them gives.

use proptest::prelude::*;

use super::Verdict::{Open, Proved, Refuted};
use super::{Decision, Role, Verdict, holds};
use crate::Input;
use crate::lang::claim::{Formula, Statement};
use crate::lang::{Num, Program, Signal, State};
use crate::semantics::ceval::reference::{Ceval, NoResult};
use crate::syntax::testing::{self, Extensions};

fn statement(text: &str) -> std::rc::Rc<Statement> {
    let reading = crate::syntax::read(&Input { source: text.into(), ..Input::default() });
    let claim =
        reading.claims.last().unwrap_or_else(|| panic!("no claim in {text}: {:?}", reading.diagnostics));
    claim.statement.clone().unwrap_or_else(|why| panic!("{text} is unread: {why}"))
}

fn decide(statement: &Statement) -> Decision {
    super::decide(statement, &statement.formula, false)
}

fn decided(text: &str) -> Decision {
    decide(&statement(text))
}

fn assert_all(expected: Verdict, claims: &str) {
    let verdicts =
        claims.lines().map(str::trim).filter(|line| !line.is_empty()).map(|claim| (claim, decided(claim)));
    let wrong = verdicts.filter(|(_, decision)| decision.verdict != expected);
    let wrong: Vec<_> = wrong
        .map(|(claim, decision)| format!("{claim} is {:?}: {}", decision.verdict, decision.reason))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn true_claims_are_proved() {
    assert_all(Proved, include_str!("true.txt"));
}

#[test]
fn false_claims_are_refuted() {
    assert_all(Refuted, include_str!("false.txt"));
}

#[test]
fn what_is_not_known_stays_open() {
    let claims = r"forall c, cequiv <{ c; skip; skip }> c
        {{ X > 0 /\ Y > 0 }} skip {{ X * X * X + Y * Y * Y <> Z * Z * Z }}
        {{ True }} X := 1 {{ FILL_IN_HERE }}";
    assert_all(Open, claims);
}

#[test]
fn a_counterexample_is_small_and_has_its_choices() {
    let values = |text| {
        let (statement, decision) = (statement(text), decided(text));
        let example = decision.example.expect("a counterexample");
        let values = example.values(&statement).into_iter().map(|(name, value)| format!("{name}={value}"));
        values.chain(example.choices.iter().map(ToString::to_string)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(values("{{ X = m }} X := X - 3; X := X + 3 {{ X = m }}"), "X=0 m=0");
    assert_eq!(values("{{ X > 6 }} Y := X * X {{ Y < 49 }}"), "X=7 Y=0");
    assert_eq!(values("{{ True }} X := ANY; Y := ANY {{ X + 2 * Y <> 1 }}"), "X=0 Y=0 1 0");
    assert_eq!(values("{{ Y = 0 }} while X > 0 do X := X - 1; Y := Y + 7 end {{ Y < 70 }}"), "X=10 Y=0");
}

#[test]
fn a_failing_outline_says_what_is_wrong_with_its_invariant() {
    let outline = |entry: &str, invariant: &str, exit: &str| {
        let decision = decided(&format!(
            "{{{{ {entry} }}}} ->> {{{{ {invariant} }}}} while X > 1 do {{{{ {invariant} /\\ X > 1 }}}} ->> \
             {{{{ {} }}}} X := X - 2 {{{{ {invariant} }}}} end {{{{ {invariant} /\\ ~ (X > 1) }}}} ->> {{{{ {exit} }}}}",
            invariant.replace('X', "(X - 2)")
        ));
        let failing = decision.conditions.iter().filter(|condition| condition.decision.verdict != Proved);
        (
            failing.map(|condition| condition.role).collect::<Vec<_>>(),
            decision.outer.map(|outer| outer.verdict),
        )
    };
    assert_eq!(outline("X = 9", "X >= 1 /\\ parity X = 1", "X = 1"), (vec![], None));
    assert_eq!(outline("X = 8", "parity X = 1", "X = 1"), (vec![Role::Entry], Some(Refuted)));
    assert_eq!(outline("X = 9", "X >= 1", "X = 1"), (vec![Role::Preserved], Some(Proved)));
    assert_eq!(outline("X = 9", "X <= 9", "X = 1"), (vec![Role::Exit], Some(Proved)));
}

/// The book's evaluator on one of the statement's commands. `None` if it cannot tell, and inside, if there is no end.
fn run(
    statement: &Statement,
    c: &Formula,
    start: &State,
    choices: &[Num],
) -> Option<Option<(State, Signal)>> {
    let Formula::Syntax(c) = c else { panic!("a command") };
    let program = Program { choices: choices.to_vec(), ..Program::of(statement.tree.clone(), *c) };
    match Ceval::new(&program, false, 400).ceval(start.clone(), program.command()?) {
        Ok(end) => Some(Some(end)),
        Err(NoResult::Stuck(fault)) if fault.why != crate::lang::Undefined::TooLarge => Some(None),
        Err(_) => None,
    }
}

fn small_states(statement: &Statement) -> impl Iterator<Item = State> {
    let value =
        |n: u64, x| Num::Small((super::candidates::scrambled(n << 8 | x as u64) % (2 + n / 8)) as i64);
    (0..48).map(move |n| State::new((0..statement.tree.variable_count()).map(|x| value(n, x)).collect()))
}

const DETERMINISTIC: Extensions = Extensions { any: false, ..Extensions::ALL };

proptest! {
    #![proptest_config(testing::seeded(120))]

    #[test]
    fn a_verdict_on_a_triple_agrees_with_its_runs(
        pre in testing::bexp(Extensions::NONE),
        c in testing::imp(Extensions::ALL),
        post in testing::bexp(Extensions::NONE),
        choices in prop::collection::vec(0..4i64, 0..4),
    ) {
        let [pre, post] = [pre, post].map(|b| b.replace("&&", r"/\").replace("true", "True").replace("false", "False"));
        let statement = statement(&format!("{{{{ {pre} }}}} {c} {{{{ {post} }}}}"));
        let Formula::Apply(_, parts) = statement.formula.under_foralls().1 else { panic!("a triple") };
        let is_met = |start: &State, choices: &[Num]| match run(&statement, &parts[1], start, choices)? {
            _ if !holds(&statement, &parts[0], start, &[])? => Some(true),
            Some((end, signal)) => Some(signal != Signal::RError && holds(&statement, &parts[2], &end, &[])?),
            None => Some(true),
        };
        let decision = decide(&statement);
        let has_loop = statement.tree.ids().any(|id| statement.tree[id].is_loop());
        match (decision.verdict, decision.example.unwrap_or_default()) {
            (Refuted, example) => {
                let start = State::from_updates(statement.tree.variable_count(), &example.start);
                prop_assert_ne!(is_met(&start, &example.choices), Some(true), "{:?}", example);
            }
            (Proved, _) => {
                let choices: Vec<Num> = choices.into_iter().map(Num::from).collect();
                prop_assert_eq!(small_states(&statement).find(|start| is_met(start, &choices) == Some(false)), None);
            }
            _ => prop_assert!(has_loop || [&pre, &c, &post].iter().any(|text| text.contains(['*', '/'])), "{}", decision.reason),
        }
    }

    #[test]
    fn a_verdict_on_two_programs_agrees_with_their_runs(
        c in testing::imp(DETERMINISTIC),
        (from, to) in prop::sample::select(vec![("+", "-"), ("<=", "="), ("1 ", "(0 + 1) "), ("X", "Y"), ("2", "3"), ("; ", "; skip; ")]),
    ) {
        let statement = statement(&format!("cequiv <{{ {c} }}> <{{ {} }}>", c.replacen(&format!(" {from}"), &format!(" {to}"), 1)));
        let Formula::Apply(_, parts) = &statement.formula else { panic!("an equivalence") };
        let agree = |start: &State| {
            let end = |c| Some(run(&statement, c, start, &[])?.map(|(end, signal)| (Some(end).filter(|_| signal != Signal::RError), signal)));
            Some(end(&parts[0])? == end(&parts[1])?)
        };
        let decision = decide(&statement);
        match (decision.verdict, decision.example.unwrap_or_default()) {
            (Refuted, example) => prop_assert_ne!(agree(&State::from_updates(statement.tree.variable_count(), &example.start)), Some(true)),
            (Proved, _) => prop_assert_eq!(small_states(&statement).find(|start| agree(start) == Some(false)), None),
            _ => {}
        }
    }
}
