use std::collections::BTreeSet;

use super::*;
use crate::Input;
use crate::app::protocol::derivation::Above;
use crate::lang::Command;

/// A section's forms and the names of its rules.
fn listed(source: &str, section: Section) -> Vec<String> {
    let session = Session::new(Input { source: source.into(), ..Input::default() });
    let topics = Reference { section, columns: 60 }.answer(&session).expect("an answer for any text");
    let name = |figure: crate::app::protocol::derivation::Figure| match &figure.judgments[0].above {
        Above::Bar { rule: Some(name), .. } => name.clone(),
        other => panic!("a rule has a bar, not {other:?}"),
    };
    let names =
        |topic: Topic| topic.rows.into_iter().map(|row| row.0).chain(topic.rules.into_iter().map(name));
    topics.into_iter().flat_map(names).collect()
}

#[test]
fn the_reference_follows_the_notation() {
    let old = "X ::= ANum 1";
    for (source, section, expected) in [
        ("skip", Section::Syntax, "`while b do c end`"),
        ("skip", Section::Syntax, "`ANY`†"),
        ("X :=", Section::Syntax, "`X := a`"),
        (old, Section::Syntax, "`IFB b THEN c1 ELSE c2 FI`"),
        (old, Section::Syntax, "`BEq a1 a2`\n`BLe a1 a2`"),
        ("skip", Section::Syntax, "`{{ }}`"),
        ("skip", Section::Syntax, "hoare_while"),
        (old, Section::Syntax, "hoare_if1†"),
        ("nop", Section::Syntax, "`x <- e`"),
        ("skip", Section::BigSteps, "E_WhileTrue"),
        ("skip", Section::BigSteps, "E_WhileBreak†"),
        (old, Section::BigSteps, "E_WhileLoop"),
        ("nop", Section::BigSteps, "E_CondTrue†"),
        ("skip", Section::Stack, "`SPush n`"),
        ("skip", Section::Stack, "`SStore x`†"),
    ] {
        let found = listed(source, section);
        assert!(found.iter().any(|form| form == expected), "{expected} for {source} in {found:?}");
    }
    assert_eq!(listed("nop", Section::Expressions), ["eval_int", "eval_var", "eval_binop"]);
}

#[test]
fn the_claims_that_it_shows_can_be_read() {
    let forms = listed("skip", Section::Syntax);
    let claims: Vec<_> =
        forms.iter().filter(|form| form.starts_with("`{{ X") || form.contains("equiv")).collect();
    assert_eq!(claims.len(), 3);
    for form in claims {
        let reading = crate::syntax::read(&Input { source: form.replace('`', ""), ..Input::default() });
        assert!(reading.claims[0].statement.is_ok(), "{form}");
    }
}

#[test]
fn no_rule_is_left_out() {
    let labels = |rules: &[Rc<Rule>]| rules.iter().map(|rule| rule.label()).collect::<BTreeSet<_>>();
    let set = |source, section| listed(source, section).into_iter().collect::<BTreeSet<_>>();
    for (source, language) in [("skip", Language::Imp), ("nop", Language::Cse505)] {
        let rules = |signals| Rules::of(language, language.notation(), signals);
        assert_eq!(set(source, Section::Expressions), labels(&rules(Signals::None).expressions));
        assert_eq!(
            set(source, Section::SmallSteps),
            labels(&StepRules::new(language, language.notation()).all)
        );
        // The book gives the parallel command small steps only.
        let commands = Command::of(language).filter(|&command| command != Command::Par);
        let mut commands = commands.map(|command| (command, rules(command.row().signals)));
        let big_steps = set(source, Section::BigSteps);
        let is_left_out = |(command, rules): &(Command, Rc<Rules>)| {
            !labels(&rules.commands).is_subset(&big_steps)
                || rules.commands.iter().all(|rule| rule.command() != Some(*command))
        };
        assert_eq!(commands.find(is_left_out).map(|(command, _)| command), None);
    }
}
