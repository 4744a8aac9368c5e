use proptest::prelude::*;

use crate::Input;
use crate::app::protocol::derivation::NodeRef;
use crate::app::protocol::export::{Content, Export};
use crate::app::protocol::proof::*;
use crate::app::protocol::{Position, View};
use crate::app::session::Session;
use crate::app::session::tests::{session, settled};
use crate::logic::hoare::Sameness;
use crate::semantics::check::Checker;
use crate::semantics::{Derivation, Support};
use crate::syntax::testing::{Extensions, imp, seeded};

const DECORATED: &str = include_str!("../../../../../examples/decorated.imp");
const LOOP: &str = "{{ X = m }} Y := 1; while X > 0 do X := X - 1; Y := Y + 4 end {{ Y = 4 * m + 1 }}";

fn explain(source: &str) -> Explained {
    let session = session(source);
    settled(|| ExplainClaim(String::new()).answer(&session)).expect("a claim")
}

fn decorate(source: &str, searches: bool) -> String {
    Decorate { key: String::new(), searches }.answer(&session(source)).unwrap().unwrap().source
}

fn told_of(evidence: &Evidence) -> String {
    let sides = evidence
        .sides
        .iter()
        .map(|side| format!("\n      {}  is  {}: {:?}", side.text, side.filled, side.holds));
    let replay = evidence
        .replay
        .iter()
        .map(|it| format!("\n      run {:?} {:?} from {}", it.source, it.entry, it.state));
    let culprit = evidence.culprit.iter().map(|culprit| format!("\n      {culprit}"));
    sides.chain(culprit).chain(replay).collect()
}

fn told(source: &str) -> String {
    let explained = explain(source);
    let mut text = format!("{} {}", explained.headline, explained.reason);
    text.extend(explained.evidence.as_ref().map(told_of));
    for row in &explained.outline {
        let marks: String = row.conditions.iter().map(|it| &it.verdict.name()[..1]).collect();
        text += &format!("\n{marks:>3} {}{}", "  ".repeat(row.indent as usize), row.text);
        for condition in row.conditions.iter().filter(|it| !it.why.is_empty()) {
            text += &format!("\n    ! {}", condition.why);
            text.extend(condition.evidence.as_ref().map(told_of));
        }
    }
    text
}

#[test]
fn failures_are_told_apart() {
    let sources = [
        include_str!("../../../../../examples/triple-false.imp"),
        include_str!("../../../../../examples/weak-invariant.imp"),
        &DECORATED.replace("{{ X + 3 * 0 = m }}", "{{ X + 3 * 0 = m /\\ X > 0 }}"),
        &DECORATED.replace("X := X - 3", "X := X - 2"),
        "{{ True }} while X > 0 do {{ Y = 1 /\\ X > 0 }} skip {{ Y = 1 }} end {{ Y = 1 /\\ ~ (X > 0) }}",
        "{{ X < 5 }} while X <> 9 do {{ X < 5 /\\ X <> 9 }} ->> {{ X + 1 < 5 }} X := X + 1 {{ X < 5 }} end {{ True }}",
        "{{ X = 1 }} ->> {{ }} X := X + 1 {{ X = 2 }} ->> {{ X > 1 }}",
        "cequiv <{ X := X - 1 + 1 }> <{ skip }>",
    ];
    insta::assert_snapshot!(sources.map(told).join("\n\n"));
}

#[test]
fn a_file_is_listed_with_its_verdicts() {
    let session = session(include_str!("../../../../../examples/theorems.imp"));
    let listing = settled(|| ListClaims.answer(&session));
    assert_eq!(listing.tally, "5 claims: 3 proved, 2 refuted");
    let Listed { key, text, line, verdict, .. } = &listing.claims[1];
    assert_eq!((&**key, *line, *verdict), ("grows", 6, Verdict::Refuted));
    assert!(text.starts_with("forall m : nat, {{ X = m }} double"), "{text}");

    // The counterexample's run is the one that breaks the claim.
    let replay =
        ExplainClaim(key.clone()).answer(&session).unwrap().unwrap().evidence.unwrap().replay.unwrap();
    let replayed =
        Session::new(Input { entry: replay.entry, state: replay.state, ..session.input().clone() });
    let at_end = AssertionsAt(Position { view: View::Derivation, at: u64::MAX });
    let stepped = settled(|| at_end.answer(&replayed)).unwrap();
    let here: Vec<_> =
        stepped.assertions.iter().filter(|it| it.is_here).map(|it| (&*it.text, it.holds)).collect();
    assert_eq!(here, [("X > m", Some(false))]);
}

#[test]
fn every_assertion_of_a_valid_outline_holds_when_the_run_is_there() {
    let branching = decorate(include_str!("../../../../../examples/triple-true.imp"), false);
    for (source, state, unreached) in [(DECORATED, "X = 7", 0), (&branching, "X = 9, Y = 4", 4)] {
        let session = Session::new(Input { source: source.into(), state: state.into(), ..Input::default() });
        let mut met = std::collections::BTreeMap::new();
        for at in 0..20 {
            let question = AssertionsAt(Position { view: View::Derivation, at });
            for tested in settled(|| question.answer(&session)).unwrap().assertions {
                assert!(!tested.is_here || tested.holds == Some(true), "{at}: {tested:?}");
                *met.entry(tested.row).or_insert(false) |= tested.is_here;
            }
        }
        assert_eq!(met.values().filter(|was_here| !**was_here).count(), unreached, "{source}");
    }
}

#[test]
fn a_start_state_adds_nothing_to_a_counterexample() {
    let source = "{{ X > m /\\ m > 2 }} X := X - 2 {{ X > m }}";
    let session =
        Session::new(Input { source: source.into(), state: "m = 3, W = 1".into(), ..Input::default() });
    let explained = settled(|| ExplainClaim(String::new()).answer(&session)).unwrap();
    assert_eq!(explained.evidence.unwrap().replay.unwrap().state, "X = 4, m = 3");
}

#[test]
fn a_run_from_outside_the_precondition_is_told_so() {
    let at_start = |source: &str, state: &str| {
        let session = Session::new(Input { source: source.into(), state: state.into(), ..Input::default() });
        let stepped = settled(|| AssertionsAt(Position::default()).answer(&session)).unwrap();
        (stepped.has_begun, stepped.is_outside, stepped.better_start)
    };
    let triple = "{{ X = 3 }} X := X + 1 {{ X = 4 }}";
    assert_eq!(at_start(triple, "X = 5"), (true, true, Some("X = 3".into())));
    assert_eq!(at_start(triple, "X = 3"), (true, false, None));
    assert_eq!(at_start("{{ X > 2 }} skip; skip {{ X <> 7 }}", ""), (false, true, Some("X = 7".into())));
    assert_eq!(at_start("{{ False }} skip; skip {{ X = 1 }}", ""), (false, true, None));
}

#[test]
fn programs_that_differ_are_both_described() {
    for (claim, endings) in [
        ("cequiv <{ X := 1 }> <{ X := 2 }>", "ends in `(X !-> 1)`, and the second ends in `(X !-> 2)`"),
        (
            "cequiv <{ while true do skip end }> <{ X := 1 }>",
            "has no final state, and the second ends in `(X !-> 1)`",
        ),
        (
            "capprox <{ X := 1 }> <{ while true do skip end }>",
            "ends in `(X !-> 1)`, and the second has no final state",
        ),
    ] {
        let reason = explain(claim).reason;
        assert!(reason.ends_with(&format!("The first program {endings}.")), "{reason}");
    }
}

#[test]
fn a_counterexample_with_threads_opens_in_steps() {
    let explained = explain("{{ X = 0 }} X := X + 1 || X := X + 1 {{ X = 2 }}");
    assert_eq!(explained.evidence.unwrap().replay.unwrap().view, View::Steps);
}

#[test]
fn decorate_leaves_the_invariant_to_the_user() {
    let holes = decorate(LOOP, false);
    assert_eq!(explain(&holes).headline, "It has holes to fill in.");
    let (before, after) = holes.split_at(holes.find("end").unwrap());
    let (before, between) = before.rsplit_once("FILL_IN_HERE").unwrap();
    let filled = decorate(&format!("{before}Y + 4 * X = 4 * m + 1{between}{after}"), false);
    assert_eq!(explain(&filled).verdict, Verdict::Proved);
    assert_eq!(explain(&decorate(LOOP, true)).headline, "Every step follows.");
    let found = decorate("{{ X <= 5 }} while X <= 7 do X := X + 1 end {{ X = 8 }}", true);
    assert_eq!(found.lines().nth(1).map(|invariant| invariant.contains(r"/\")), Some(false), "{found}");
    insta::assert_snapshot!([holes, filled].join("\n\n"));
}

#[test]
fn decorating_a_theorem_adds_a_definition_in_its_edition() {
    for theorem in [
        "Theorem t : forall m : nat, {{ X = m }} if X > 2 then Y := m else skip end; X := 0 {{ X <= m }}.\nProof. Admitted.",
        "Theorem t : {{ fun st => st X <= 3 }} WHILE X <= 2 DO X ::= X + 1 END;; SKIP {{ fun st => st X = 3 }}.",
    ] {
        let once = decorate(theorem, true);
        assert!(once.starts_with(theorem) && once.contains("Example t_decorated"), "{once}");
        let session = session(&once);
        assert_eq!(settled(|| ListClaims.answer(&session)).tally, "2 claims: 2 proved", "{once}");
        let again =
            Decorate { key: "t_decorated".into(), searches: false }.answer(&session).unwrap().unwrap();
        assert_eq!(again.source, once);
    }
}

#[test]
fn a_proof_is_a_tree_in_the_books_rules() {
    let text = |source: &str| {
        let session = session(source);
        settled(|| Export { content: Content::Proof, ..Export::default() }.answer(&session))
            .unwrap_or_else(|why| why)
    };
    let others =
        ["{{ X = 1 }} skip {{ X = 2 }}", "aequiv <{ X }> <{ X + 0 }>", "{{ True }} X := ANY {{ True }}"];
    let sources = ["{{ X = 1 }} X := X + 1; Y := X {{ Y > 1 }}", DECORATED].into_iter().chain(others);
    insta::assert_snapshot!(sources.map(text).collect::<Vec<_>>().join("\n"));

    let session = session(DECORATED);
    let question =
        DeriveTriple { key: String::new(), columns: 80, selected: NodeRef { index: 99, inner: 0 } };
    let rule = settled(|| question.answer(&session)).unwrap().rule.unwrap();
    assert_eq!(rule.bindings.iter().map(|(name, _)| &**name).collect::<Vec<_>>(), ["Q", "x", "a"]);
}

/// Each node of the claim's derivation is an instance of its rule. Gives the rules' names.
fn assert_follows_the_rules(session: &Session) -> Vec<&'static str> {
    let (source, outline) = (&session.input().source, session.outline(0).expect("a triple"));
    let derivation = outline.derive(Sameness::Text).unwrap_or_else(|why| panic!("{source}: {why}"));
    let checker = Checker { tree: &outline.statement.tree, short_circuit: false, choices: &[] };
    let check = |(_, node): (usize, &Derivation)| {
        let open = |premise: &Derivation| Derivation::new(premise.conclusion.clone(), Support::Open).into();
        let alone =
            Derivation { premises: node.premises.iter().map(|it| open(it)).collect(), ..node.clone() };
        assert!(checker.check(node.rule()?, &alone).is_ok(), "{source}");
        Some(node.rule()?.key)
    };
    derivation.nodes().filter_map(check).collect()
}

#[test]
fn the_later_commands_have_rules_of_ours() {
    for (rule, triple) in [
        ("hoare_if1", "{{ True }} X := X + 1; if1 X > 9 then X := 9 end {{ X < 10 }}"),
        ("hoare_repeat", "{{ X <= 5 }} repeat X := X + 1 until X > 7 end; Y := X {{ Y = 8 }}"),
        ("hoare_havoc", "{{ X = n1 }} havoc Y; havoc Z; X := X + Y + Z {{ X >= n1 }}"),
        ("hoare_assert", "{{ X > Y }} Z := X - Y; assert (Z <> 0) {{ Z <= X }}"),
        ("hoare_assume", "{{ True }} X := X + 1; assume (X <= 2); Y := X {{ Y < 3 }}"),
    ] {
        assert!(assert_follows_the_rules(&session(triple)).contains(&rule), "{triple}");
        let decorated = decorate(triple, true);
        assert_eq!(explain(&decorated).verdict, Verdict::Proved, "{decorated}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Whatever the program, its weakest precondition decorates it, and each node is an instance of its rule.
    #[test]
    fn decorated_programs_read_back_and_derive(program in imp(Extensions::NONE)) {
        let triple = format!("{{{{ False }}}} {program} {{{{ X <= Y + 1 }}}}");
        let Ok(decorated) = Decorate { key: String::new(), searches: false }.answer(&session(&triple)).unwrap() else {
            return Ok(());
        };
        let session = session(&decorated.source.replace("FILL_IN_HERE", "False"));
        let verdict = settled(|| session.verdicts())[0].verdict;
        prop_assert_eq!(verdict, Verdict::Proved, "{}", decorated.source);
        assert_follows_the_rules(&session);
    }
}
