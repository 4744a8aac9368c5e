//! Exercises, done as a student would: through attempts alone.

use proptest::prelude::*;
use proptest::sample::select;

use crate::app::protocol::derivation::Row;
use crate::app::protocol::practice::{
    FILL, HINT, Mark, Marks, OPEN, Practise, Practised, Shown, TRY, Wanted, Work,
};
use crate::app::session::Session;
use crate::app::session::tests::{any_command, settled};
use crate::syntax::testing::{Extensions, aexp, bexp, choices, cse505_expression, seeded, state};
use crate::{Input, Notation};

/// Any entry at all, without a version, makes an attempt one of the first.
const FIRST_VERSION: &str = "";

struct Student {
    session: Session,
    stacks: bool,
    attempt: Vec<String>,
}

impl Student {
    fn new(input: Input, stacks: bool) -> Self {
        Self { session: Session::new(input), stacks, attempt: Vec::new() }
    }

    fn ask(&self, more: &[&str]) -> Practised {
        let attempt = self.attempt.iter().cloned().chain(more.iter().map(|&entry| entry.into())).collect();
        let question = Practise { stacks: self.stacks, attempt, columns: 100 };
        settled(|| question.answer(&self.session))
    }

    /// Where these further moves would lead.
    fn after(&self, more: &[&str]) -> (Work, Marks) {
        match self.ask(more) {
            Practised::Ready(work, marks) => (*work, marks),
            other => panic!("{other:?}"),
        }
    }

    fn has_exercise(&self) -> bool {
        self.session.program().is_ok() && matches!(self.ask(&[]), Practised::Ready(..))
    }

    /// The answer that the last hint gives away, unless it is abridged.
    fn answer(&self) -> Option<String> {
        let (work, marks) = self.after(&[HINT; 3]);
        let told = marks.hints[2].split('`').nth(1).unwrap();
        match work.wanted {
            Wanted::Rule(offers) => Some(offers.into_iter().find(|offer| offer.name == told).unwrap().key),
            _ => Some(told.into()).filter(|_| !told.contains('…')),
        }
    }
}

fn input(source: &str, state: &str) -> Input {
    Input { source: source.into(), state: state.into(), ..Input::default() }
}

/// A command or an expression of either language, shown in any notation.
fn any_exercise() -> impl Strategy<Value = Input> {
    let source = prop_oneof![aexp(Extensions::ALL), bexp(Extensions::ALL), cse505_expression()];
    let expression =
        (source, state(), choices(), any::<bool>()).prop_map(|(source, state, choices, short_circuit)| {
            Input { choices, short_circuit, ..input(&source, &state) }
        });
    (prop_oneof![3 => any_command(12), 1 => expression], select(Notation::ALL.to_vec()))
        .prop_map(|(input, show)| Input { show: Some(show), ..input })
}

/// Answers that can be read, and are not the right one.
fn wrong_answers(work: &Work, right: &str) -> Vec<String> {
    match &work.wanted {
        Wanted::Rule(offers) => {
            offers.iter().map(|offer| offer.key.clone()).filter(|key| key != right).collect()
        }
        _ if matches!(right, "true" | "false") => vec![(right == "false").to_string()],
        _ if right.starts_with('[') => vec![right.replace('[', "[77 "), "77".into()],
        // A state's name is changed by an update, and anything else by a digit.
        Wanted::Text(blank) if right.starts_with(['s', 'h']) => {
            let variable = work.given.split('`').nth(3).or(blank.draft.split(' ').next());
            let variable =
                variable.and_then(|values| values.split(' ').next()).filter(|name| !name.is_empty());
            variable.map(|name| format!("{name} = 77")).into_iter().collect()
        }
        _ => {
            let last = right.rfind(|character: char| character.is_ascii_digit());
            last.map(|at| format!("{}77{}", &right[..=at], &right[at + 1..])).into_iter().collect()
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_hints_lead_to_the_end_and_every_other_answer_is_refused(
        input in any_exercise(),
        stacks in proptest::bool::weighted(0.3),
        leaves_open in any::<bool>(),
        is_first_version in any::<bool>(),
    ) {
        let mut student = Student::new(input, stacks);
        student.attempt = vec![if is_first_version { FIRST_VERSION } else { "version 2" }.into()];
        prop_assume!(student.has_exercise());
        for advances in 0.. {
            let (work, marks) = student.after(&[]);
            prop_assert_eq!((marks.advances, marks.mistakes.len()), (advances, 0), "{:?}", marks.feedback);
            let entry = match &work.wanted {
                Wanted::Nothing => break,
                Wanted::Text(blank) if blank.may_stay_open && leaves_open => OPEN.into(),
                _ => student.answer().map_or(FILL.into(), |right| format!("{TRY}{right}")),
            };
            for wrong in entry.strip_prefix(TRY).map(|right| wrong_answers(&work, right)).unwrap_or_default() {
                let (same, marks) = student.after(&[&format!("{TRY}{wrong}")]);
                let (mark, why) = marks.feedback.unwrap();
                prop_assert_eq!(mark, Mark::Wrong, "{} {}: {}", work.prompt, wrong, why);
                prop_assert_eq!(&same, &work);
                // It names the rule, the instruction or the premise.
                prop_assert!(why.contains('`') || why.contains("top first"), "{}", why);
            }
            student.attempt.push(entry);
        }
    }

    #[test]
    fn any_attempt_can_be_undone_and_finished(
        input in any_exercise(),
        stacks in any::<bool>(),
        entries in proptest::collection::vec(prop_oneof![
            select(vec![HINT, OPEN, FILL, "try E_Seq", "try E_Asgn", "try 0", "try st0", "try []"]).prop_map(String::from),
            "try (st|h|_|'|[0-9₀-₃]{1,22}|X|\"|!->|-->|[ =;,&{}()\\[\\]`-]|update|é|\\(\\*){0,8}",
            "(try )?\\PC{0,6}",
        ], 0..24),
        is_first_version in any::<bool>(),
    ) {
        let mut student = Student::new(input, stacks);
        prop_assume!(student.has_exercise());
        student.attempt = [vec![if is_first_version { FIRST_VERSION } else { "version 2" }.into()], entries].concat();
        prop_assert_eq!(student.after(&[FILL; 200]).0.wanted, Wanted::Nothing);
        let (_, marks) = student.after(&[]);
        if let Some(keep) = marks.undo {
            student.attempt.truncate(keep as usize);
            prop_assert_eq!(student.after(&[]).1.advances, marks.advances - 1);
        }
    }
}

/// Each question with its answers, which `|` parts, and what they were told.
fn dialogue(input: Input, stacks: bool, moves: &str) -> String {
    let mut text = format!("{}\n", input.source);
    let (mut student, mut asked) =
        (Student { attempt: vec![FIRST_VERSION.into()], ..Student::new(input, stacks) }, None);
    for typed in moves.split('|').map(Some).chain([None]) {
        let (work, marks) = student.after(&[]);
        if asked.replace(marks.advances) != Some(marks.advances) {
            text += &format!("  {}\n", format!("{} {}", work.prompt, work.given.trim()).trim());
        }
        let Some(typed) = typed.map(str::trim) else { return text + &format!("  {}\n", marks.tally) };
        student.attempt.push(if [HINT, OPEN, FILL].contains(&typed) {
            typed.into()
        } else {
            format!("{TRY}{typed}")
        });
        let (_, marks) = student.after(&[]);
        let told = match (marks.hints.last(), marks.feedback) {
            (Some(hint), _) if typed == HINT => hint.clone(),
            (_, feedback) => feedback.map(|(mark, words)| format!("{mark:?}: {words}")).unwrap_or_default(),
        };
        text += &format!("    > {typed}\n      {told}\n");
    }
    text
}

#[test]
fn moves_are_marked_in_the_rules_own_terms() {
    let tree = |source, state, moves| dialogue(input(source, state), false, moves);
    let with_choices = |source| Input { choices: "4, 2".into(), ..input(source, "") };
    let dialogues = [
        tree(
            "Y := X - 3; while X > 1 do X := X - 1 end",
            "X = 2, Y = 9",
            "E_Asgn | hint | hint | hint | E_Seq | X = 2, Y = 1 | hint | hint | open | E_Asgn | -1 | one | 1 | hint \
                 | hint | 0 | Y = 0 | Z = 1 | Y !-> 0 ; st7 | X == 2 | Y !-> 0 ; st0 | st0 | st1 | E_WhileFalse | hint \
                 | hint | E_WhileTrue | X = 1 | fill | E_WhileTrue | E_WhileFalse | st1 | st₂ | st0 | st2",
        ),
        tree(
            "IFB X = 0 THEN X ::= 1 ELSE SKIP FI",
            "",
            "E_IfFalse | E_IfTrue | E_Asgn | 1 | st0 & { X --> 1 } | st1",
        ),
        tree(
            "while true do break; skip end",
            "",
            "E_WhileContinue | hint | hint | E_WhileBreak | E_SeqContinue | E_SeqBreak | E_Skip | E_Break | st0 | st0",
        ),
        tree("for (skip; false; skip) do skip end", "", "E_WhileFalse | E_For | fill | st0"),
        tree(
            "if \"x\" {{ \"x\" <- \"x\" [-] 2 }}",
            "x = 1",
            "E_CondFalse | E_CondTrue | 0 | 1 | E_Asgn | -1 | update h0 \"x\" (-1) | h1",
        ),
        tree(
            "6 / (X + 2)",
            "",
            "E_AMult | E_ADiv | E_AId | E_ANum | 5 | 6 | E_APlus | E_AId | 1 | 0 | fill | 3 | 2 | 2 | 3",
        ),
        dialogue(with_choices("ANY"), false, "E_Any | 5 | 4"),
        dialogue(
            Input { short_circuit: true, ..input("false && true", "") },
            false,
            "E_BAnd | E_BAndFalse | fill | true | false",
        ),
        dialogue(
            input("X - 2", "X = 5"),
            true,
            "0 | 5 | 5 2 | 2 | 2 6 | x | [2; 5] | 0 | 7 | hint | hint | hint | 3",
        ),
        dialogue(input("[SPush 1; SPlus]", ""), true, "fill | [] | 1"),
    ];
    insta::assert_snapshot!(dialogues.join("\n"));
}

#[test]
fn a_run_that_cannot_be_done_by_hand_says_why() {
    for (source, reason) in [
        ("while true do skip end", "never ends"),
        ("X := 1 / 0", "no result"),
        ("while 999 > X do X := X + 1 end", "too many to do by hand"),
    ] {
        for stacks in [false, true] {
            let told = Student::new(input(source, ""), stacks).ask(&[]);
            assert!(matches!(&told, Practised::Unfit(why, _) if why.contains(reason)), "{told:?}");
        }
    }
}

#[test]
fn a_goal_too_wide_for_its_place_is_still_drawn() {
    let session = Session::new(input("Quotient := 1234567 + 7654321", ""));
    let question = Practise { stacks: false, attempt: Vec::new(), columns: 24 };
    let Practised::Ready(work, _) = settled(|| question.answer(&session)) else { panic!("no exercise") };
    assert!(
        matches!(&work.shown, Shown::Derivation { sheet, .. } if matches!(sheet.rows[..], [Row::Part(_)]))
    );
}

#[test]
fn an_attempt_outlives_a_new_layout_but_not_a_new_program() {
    let begun = input("X := 1; skip", "Y = 2");
    let (_, marks) = Student::new(begun.clone(), false).after(&[]);
    let attempt = [marks.opening, vec!["try E_Seq".into()]].concat();
    let on =
        |source, state| Student { attempt: attempt.clone(), ..Student::new(input(source, state), false) };
    assert_eq!(on("(* again *) X ::= 1;;\nSKIP", "Y !-> 2").after(&[]).1.advances, 1);
    assert_eq!(on("X := 2; skip", "Y = 2").ask(&[]), Practised::Stale(Box::new(begun.clone())));
    assert_eq!(on("X := 1; skip", "Y = 3").ask(&[]), Practised::Stale(Box::new(begun)));
}

/// The questions that a student who is always right is asked.
fn questions(source: &str, state: &str) -> Vec<String> {
    let mut student = Student::new(input(source, state), false);
    student.attempt = student.after(&[]).1.opening;
    let mut asked = Vec::new();
    while student.after(&[]).0.wanted != Wanted::Nothing {
        asked.push(student.after(&[]).0.prompt.replace('`', ""));
        student.attempt.push(format!("{TRY}{}", student.answer().unwrap()));
    }
    asked
}

#[test]
fn a_new_attempt_asks_only_what_teaches() {
    let expected = [
        "Which rule applies to X := 1; Y := 2; Z := X + Y in st0?",
        "From st0, in which state will X := 1 end?",
        "Which rule applies to X := 1 in st0?",
        "From st1, in which state will Y := 2 end?",
        "What is the value of X + Y in st2?",
        "In which state does the whole program end?",
    ];
    assert_eq!(questions("X := 1; Y := 2; Z := X + Y", ""), expected);
    let asked = questions("while X > 0 do X := X - 1 end", "X = 3");
    assert_eq!(asked.iter().filter(|it| it.starts_with("Which rule applies to while")).count(), 4);
    let values: Vec<_> = questions("1 + 2 * X", "").into_iter().filter(|it| it.contains("value")).collect();
    assert_eq!(values, ["X", "2 * X", "1 + 2 * X"].map(|it| format!("What is the value of {it}?")));
}
