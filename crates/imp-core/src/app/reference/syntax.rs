//! What can be typed, as a notation spells it.

use crate::app::protocol::reference::Topic;
use crate::lang::{Head, Language, Notation, Op, Term};
use crate::semantics::ceval::any;
use crate::syntax::print::Printer;

/// Constructors, the names of their arguments, and what they mean.
type Forms = &'static [(&'static [Head], &'static [&'static str], &'static str)];

use Head::Binary;

const COMMANDS: Forms = &[
    (&[Head::Skip], &[], "Does nothing."),
    (&[Head::Asgn], &["X", "a"], "Gives a variable the value of an expression."),
    (&[Head::Seq], &["c1", "c2"], "One command, then the other."),
    (&[Head::If], &["b", "c1", "c2"], "Both branches are required, even if one does nothing."),
    (&[Head::While], &["b", "c"], "Repeats for as long as the condition is true."),
];

const EXPRESSIONS: Forms = &[
    (
        &[Binary(Op::Plus), Binary(Op::Minus), Binary(Op::Mult)],
        &["a1", "a2"],
        "On variables and natural numbers of any size. A subtraction stops at 0. Multiplication binds tighter.",
    ),
    (
        &[Binary(Op::Eq), Binary(Op::Neq), Binary(Op::Le), Binary(Op::Gt)],
        &["a1", "a2"],
        "The only comparisons. For the others, swap the sides or negate.",
    ),
    (&[Head::Not], &["b"], "Negation. Before 2020 it reaches over a conjunction; today it does not."),
    (&[Binary(Op::And)], &["b1", "b2"], "Conjunction. `true` and `false` are conditions too."),
];

const EXTENSIONS: Forms = &[
    (&[Head::Break], &[], "Leaves the innermost loop."),
    (&[Head::For], &["c1", "b", "c2", "c3"], "Runs `c1`, and then `c3` and `c2` for as long as `b` is true."),
    (&[Binary(Op::Div)], &["a1", "a2"], "Exact division. With a remainder, or by 0, the run is stuck."),
    (&[Head::Any], &[], "Any number. You give the choices, and after the last it is 0."),
];

const STATEMENTS: Forms = &[
    (&[Head::Skip], &[], "Does nothing."),
    (&[Head::Asgn], &["\"x\"", "e"], "Gives a variable the value of an expression."),
    (&[Head::Seq], &["s1", "s2"], "One statement, then the other."),
    (&[Head::Cond], &["e", "s"], "Runs `s` unless `e` is 0."),
    (&[Head::While], &["e", "s"], "Repeats until `e` is 0."),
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
    let tables: &[_] = match printer.tree.language {
        Language::Imp => &[("Commands", COMMANDS), ("Expressions", EXPRESSIONS), ("Extensions", EXTENSIONS)],
        Language::Cse505 => &[("Statements", STATEMENTS), ("Expressions, tightest first", INTEGERS)],
    };
    let table = |&(title, forms): &(&str, Forms)| {
        let row = |&(heads, arguments, meaning): &(&[Head], _, &str)| {
            let heads = heads.iter().filter(|&&head| is_in(printer.notation, head));
            let forms: Vec<_> = heads.map(|&head| form(printer, head, arguments)).collect();
            (forms.join("\n"), meaning.to_owned())
        };
        Topic { title: title.into(), rows: forms.iter().map(row).collect(), ..Topic::default() }
    };
    let rows = PASTING.iter().map(|&(form, meaning)| (form.into(), meaning.into())).collect();
    let pasting = Topic { title: "What else you can type or paste".into(), rows, ..Topic::default() };
    tables.iter().map(table).chain([pasting]).collect()
}

fn is_in(notation: Notation, head: Head) -> bool {
    !(notation.is_old() && matches!(head, Binary(Op::Neq | Op::Gt)))
}

fn form(printer: &Printer, head: Head, arguments: &[&'static str]) -> String {
    let term = Term::App(head, arguments.iter().map(|name| any(name)).collect());
    let mark = if matches!(head, Head::For | Head::Any | Binary(Op::Div)) { "†" } else { "" };
    format!("`{}`{mark}", printer.line(&term).text())
}
