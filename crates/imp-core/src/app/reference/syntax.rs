//! What can be typed, as a notation spells it.

use crate::app::protocol::reference::Topic;
use crate::lang::{Command, Head, Language, Op, Origin, Range, Term};
use crate::syntax::print::Printer;

/// Constructors, the names of their arguments, and what they mean.
type Forms = &'static [(&'static [Head], &'static [&'static str], &'static str)];

use Head::Binary;

const EXPRESSIONS: Forms = &[
    (
        &[Binary(Op::Plus), Binary(Op::Minus), Binary(Op::Mult)],
        &["a1", "a2"],
        "On variables and natural numbers of any size. A subtraction stops at 0. Multiplication binds tighter.",
    ),
    (
        &[Binary(Op::Eq), Binary(Op::Neq), Binary(Op::Le), Binary(Op::Gt)],
        &["a1", "a2"],
        "The only comparisons in a guard. For the others, swap the sides or negate.",
    ),
    (&[Head::Not], &["b"], "Negation. Before 2020 it reaches over a conjunction; today it does not."),
    (&[Binary(Op::And)], &["b1", "b2"], "Conjunction. `true` and `false` are conditions too."),
];

const EXTENSIONS: Forms = &[
    (&[Binary(Op::Div)], &["a1", "a2"], "Exact division. With a remainder, or by 0, the run is stuck."),
    (&[Head::Any], &[], "Any number. You give the choices, and after the last it is 0."),
];

const INTEGERS: Forms = &[
    (
        &[Binary(Op::Mul), Binary(Op::Quot), Binary(Op::Mod)],
        &["e1", "e2"],
        "Division rounds down. By 0 it gives 0, and leaves all of `e1` as the remainder.",
    ),
    (&[Binary(Op::Add), Binary(Op::Sub)], &["e1", "e2"], "Integers of any size, negative ones too."),
    (&[Binary(Op::Lt), Binary(Op::Lte)], &["e1", "e2"], "1 if it holds, and else 0."),
    (&[Binary(Op::Conj), Binary(Op::Disj)], &["e1", "e2"], "Any number but 0 counts as true."),
];

const CLAIMS: &[(&str, &str)] = &[
    (
        "`{{ X = m }} X := X + 1 {{ X > m }}`",
        "A triple: a run that starts in the first assertion, and ends, ends in the second. `m` is any number.",
    ),
    (
        "`< >= /\\ \\/ -> ~ True False`\n`forall exists / mod ^ min max`",
        "An assertion may use these, besides all that a guard may.",
    ),
    ("`{{ X = 1 }} ->> {{ X > 0 }}`", "The first assertion implies the second, in every state."),
    ("`{{ }}`", "A hole: an assertion that is still to be filled in."),
    (
        "`cequiv <{ X := X }> <{ skip }>`",
        "Two commands are equivalent. `aequiv` is for numbers, and `bequiv` for conditions.",
    ),
];

const PASTING: &[(&str, &str)] = &[
    ("`X = 5, Y = 4` or `X !-> 5 ; Y !-> 4`", "A start state. Every other variable is 0."),
    ("`(* … *)`", "A comment."),
    ("`X + 1`", "An expression alone is evaluated."),
    ("`[SPush 2; SLoad X; SPlus]` or `2 X +`", "A program for the stack machine."),
    ("`empty_st =[ X := 2 ]=> (X !-> 2)`", "A judgment or an equation from the book is checked."),
    ("`Definition p : com := …`", "Coq sentences, up to a whole chapter. Pick the entry to run."),
    ("`WHILE b DO X ::= a END`", "Each edition is read as its own Coq reads it."),
    ("`while \"n\" {{ \"n\" <- \"n\" [-] 1 }}`", "The CSE 505 language, over the integers."),
];

pub(super) fn topics(printer: &Printer) -> Vec<Topic> {
    let (edition, language) = (printer.edition(), printer.tree.language);
    let commands = |is_core| {
        let listed =
            Command::of(language).filter(move |command| (command.row().origin == Origin::Core) == is_core);
        listed.map(|command| {
            let parts: Vec<_> = edition.spelling(command).holes().collect();
            (form(printer, Head::Com(command), &parts), command.row().meaning.to_owned())
        })
    };
    let expressions = |forms: Forms| {
        forms.iter().map(|&(heads, arguments, meaning)| {
            let heads = heads.iter().filter(|&&head| edition.lacks.iter().all(|(op, _)| head != Binary(*op)));
            (
                heads.map(|&head| form(printer, head, arguments)).collect::<Vec<_>>().join("\n"),
                meaning.to_owned(),
            )
        })
    };
    let topic = |title: &str, rows| Topic { title: title.into(), rows, ..Topic::default() };
    let written =
        |rows: &[(&str, &str)]| rows.iter().map(|&(form, meaning)| (form.into(), meaning.into())).collect();
    let mut topics = match language {
        Language::Imp => vec![
            topic("Commands", commands(true).collect()),
            topic("Expressions", expressions(EXPRESSIONS).collect()),
            topic("Extensions", commands(false).chain(expressions(EXTENSIONS)).collect()),
            topic("Claims, for the Proof view", written(CLAIMS)),
        ],
        Language::Cse505 => vec![
            topic("Statements", commands(true).collect()),
            topic("Expressions, tightest first", expressions(INTEGERS).collect()),
        ],
    };
    topics.push(topic("What else you can type or paste", written(PASTING)));
    topics
}

fn form(printer: &Printer, head: Head, arguments: &[&'static str]) -> String {
    let term = Term::App(head, arguments.iter().map(|name| Term::meta(name, Range::Anything)).collect());
    let is_ours = matches!(head, Head::Any | Binary(Op::Div))
        || matches!(head, Head::Com(command) if command.row().origin == Origin::Ours);
    format!("`{}`{}", printer.line(&term).text(), if is_ours { "†" } else { "" })
}
