//! Small things to try a statement on: numbers, variables, expressions, commands and assertions.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::candidates::scrambled;
use super::symbolic::{Input, Meaning, Value};
use crate::lang::claim::{Formula, Function, Type};
use crate::lang::{Expr, Language, Num, Program, Term, Tree, Var};
use crate::semantics::rewrite::trees;
use crate::solver::Int;

const NUMBERS: i64 = 9;
const AEXPS: &[&str] =
    &["0", "1", "X", "X + 1", "Y", "X - 1", "0 + X", "X + Y", "2 * X", "(0 + 0) + 1", "1 - 2"];
const BEXPS: &[&str] = &["false", "true", "X = 0", "~ (X = 0)", "X <= Y", "1 <= 0", "X = 1 && Y = 0"];
const COMMANDS: &[&str] = &[
    "skip",
    "X := 1",
    "X := X + 1",
    "while true do skip end",
    "X := 0",
    "Y := X",
    "X := Y; Y := 1",
    "while ~ (X = 0) do X := X - 1 end",
    "if X = 0 then Y := 1 else X := 0 end",
    "while X = 0 do skip end",
];
const CSE505_EXPRESSIONS: &[&str] = &["Int 0", "Int 1", r#"Var "x""#, r#""x" [+] 1"#, r#""x" [-] "y""#];
const CSE505_STATEMENTS: &[&str] =
    &["nop", r#""x" <- 1"#, r#""x" <- "x" [+] 1"#, "while 1 {{ nop }}", r#"nop;; "y" <- "x""#];

/// The variables that they use.
pub(super) fn variables(language: Language) -> [&'static str; 2] {
    if language == Language::Imp { ["X", "Y"] } else { ["x", "y"] }
}

/// A variable's name, also if it was added to this tree for the instances.
pub(super) fn name(tree: &Tree, x: Var) -> &str {
    let Some(added) = x.index().checked_sub(tree.variable_count()) else { return tree.variable_name(x) };
    variables(tree.language)
        .into_iter()
        .filter(|name| tree.find_variable(name).is_none())
        .nth(added)
        .unwrap_or_default()
}

/// The instance of a type at this place, and how many there are.
pub(super) fn pick(of: Type, at: usize, tree: &mut Tree) -> Option<(Value, usize)> {
    let texts = match (of, tree.language) {
        (Type::Variable, language) => {
            return Some((Value::Variable(tree.variable(variables(language)[at % 2])), 2));
        }
        (Type::Stack, _) => {
            let numbers = (1..=at as i64 % 3).map(|n| Value::Number(Int::constant(n.into())));
            return Some((Value::Data(Function::List, numbers.collect()), 3));
        }
        (Type::Aexp, Language::Imp) => AEXPS,
        (Type::Bexp | Type::Assertion, Language::Imp) => BEXPS,
        (Type::Com, Language::Imp) => COMMANDS,
        (Type::Aexp, Language::Cse505) => CSE505_EXPRESSIONS,
        (Type::Com, Language::Cse505) => CSE505_STATEMENTS,
        _ => return None,
    };
    let program = read(texts[at % texts.len()])?;
    let root = trees::graft(tree, &program.tree, program.root()?, |_| None);
    let value = match of {
        Type::Assertion => Value::Assertion(Formula::of_expression(tree, tree.expr(root)?)),
        _ => Value::Syntax(Term::Node(root)),
    };
    Some((value, texts.len()))
}

fn read(text: &'static str) -> Option<Rc<Program>> {
    thread_local! {
        static READ: RefCell<HashMap<&'static str, Option<Rc<Program>>>> = RefCell::default();
    }
    let read = || {
        crate::syntax::read(&crate::Input { source: text.into(), ..crate::Input::default() })
            .program
            .map(Rc::new)
    };
    READ.with_borrow_mut(|known| known.entry(text).or_insert_with(read).clone())
}

/// The small numbers, and then those that the programs mention and the next, where a guard may turn.
fn numbers(tree: &Tree) -> Vec<Num> {
    let mentioned = tree.ids().filter_map(|id| match tree[id].as_expr() {
        Some(&Expr::Num(Num::Small(n))) if n > 0 => Some([n, n.saturating_add(1)]),
        _ => None,
    });
    let numbers: BTreeSet<i64> = (0..NUMBERS).chain(mentioned.flatten()).collect();
    numbers.into_iter().map(Num::Small).collect()
}

/// Values for the inputs, the smallest first, and none twice. With `only_instances`, numbers stay unknown.
pub(super) fn trials(
    tree: &Tree,
    inputs: &[Input],
    only_instances: bool,
) -> impl Iterator<Item = Vec<Option<Num>>> + use<> {
    let numbers = numbers(tree);
    let range = |input: &Input| match input.meaning {
        Meaning::Instance(_, count, _) => Some(count),
        _ if only_instances => None,
        Meaning::InState(_, None) => Some(1),
        Meaning::InState(..) | Meaning::Bound(_) => Some(numbers.len()),
    };
    let ranges: Vec<Option<usize>> = inputs.iter().map(range).collect();
    let is_instance: Vec<bool> = inputs.iter().map(Input::is_instance).collect();
    let mut seen = HashSet::new();
    // The bound on the values grows with the trials, so that the small ones are nearly all met.
    let trial = move |number: u64| {
        let pick = |(at, range): (usize, &Option<usize>)| {
            let bound = range.map(|range| (range as u64).min(1 + number.div_ceil(40)))?;
            let index = scrambled(number << 20 | at as u64) % bound;
            Some(if is_instance[at] { Num::Small(index as i64) } else { numbers[index as usize].clone() })
        };
        ranges.iter().enumerate().map(pick).collect::<Vec<_>>()
    };
    (0..1_000).map(trial).filter(move |trial| !trial.is_empty() && seen.insert(trial.clone()))
}
