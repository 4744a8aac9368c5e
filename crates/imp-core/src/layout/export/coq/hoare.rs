//! A triple's proof: a definition for each assertion, an `apply` for each rule, and `lia` or `nia` for the rest.

use std::collections::BTreeMap;

use super::{NAME_COLUMNS, Prelude, Written, check_language, names, parts};
use crate::lang::claim::{BinderId, Formula, Function, Statement, Type};
use crate::lang::{Assertion, Head, Notation, Num, Term, Tree, Var};
use crate::semantics::Derivation;
use crate::semantics::check::Checker;
use crate::syntax::print::{Names, Printer, grouped, quoted};

/// Coq counts in unary.
const LARGEST: i64 = 5_000;
const NONLINEAR: &str = "(* Some conditions are not linear. [nia] closes most such, but not all. *)\n";

/// `derivation` must tell apart assertions that are not one term.
pub(crate) fn write(
    prelude: Prelude,
    statement: &Statement,
    binders: &[BinderId],
    derivation: &Derivation,
) -> Written {
    let subject = derivation.source.ok_or(super::NOTHING)?;
    check_language(&statement.tree, subject)?;
    let mut assertions = BTreeMap::new();
    for term in derivation.nodes().flat_map(|(_, node)| node.conclusion.arguments()) {
        if let Term::Assertion(assertion) = term {
            assertions.insert(assertion.number, &**assertion);
        }
    }

    // Numbers and assertions are named as if they were variables, so that no two names clash.
    let mut tree = statement.tree.clone();
    let mut numbers = Vec::new();
    for &id in binders {
        let binder = statement.binder(id);
        if binder.ranges_over != Type::Number {
            return Err(format!("A Coq proof is about numbers only, and {} is none.", quoted(&binder.name)));
        }
        numbers.push((id, binder.slot.unwrap_or_else(|| fresh(&mut tree, &binder.name))));
    }
    let slots: Vec<_> =
        (1..=assertions.len()).map(|number| fresh(&mut tree, &format!("A{number}"))).collect();
    let (tree, variables) = names::rename(&tree, false);
    let name = |x: &Var| tree.variable_name(*x).to_owned();
    let others: Vec<_> =
        numbers.iter().map(|(_, x)| x).chain(&slots).map(|x| format!("Definition {} ", name(x))).collect();
    let variables =
        variables.split_inclusive('\n').filter(|line| !others.iter().any(|it| line.starts_with(it)));

    let names = Names::new(&tree, subject, Notation::Sf, NAME_COLUMNS);
    let plain = Printer::for_source(&tree, Notation::Sf);
    let named = assertions.keys().copied().zip(slots.iter().map(name)).collect();
    let mut writer = Writer { statement, printer: plain, numbers, named, is_linear: true };
    let mut definitions = String::new();
    for assertion in assertions.values() {
        let body = writer.formula(&assertion.formula)?;
        definitions +=
            &format!("Definition {} (st : state) : Prop := {}.\n", writer.name(assertion), bare(&body));
    }
    let all = slots.iter().map(name).collect::<Vec<_>>().join(" ");
    let closer = if writer.is_linear { "lia" } else { "lia || nia" };
    definitions += &format!("Ltac arithmetic := intros st; cbv [{all}]; cbn [aeval beval]; {closer}.\n");

    let printer = Printer { names: Some(&names), ..plain };
    let [Term::Assertion(pre), c, Term::Assertion(post)] = derivation.conclusion.arguments() else {
        return Err(super::NOTHING.into());
    };
    let (pre, c, post) = (writer.name(pre), printer.line(c).text(), writer.name(post));
    let mut proof = format!("Example derivation : {{{{ {pre} }}}} {c} {{{{ {post} }}}}.\nProof.\n");
    for (depth, node) in derivation.nodes() {
        proof += &format!("{}{}.\n", "  ".repeat(1 + depth.min(12)), writer.tactic(node));
    }
    let header = match prelude {
        Prelude::Standalone => {
            concat!(include_str!("../preludes/imp.v"), include_str!("../preludes/hoare.v"))
        }
        Prelude::Lf | Prelude::Plf => "From PLF Require Import Maps Imp Hoare.\n",
    };
    let declared = writer.numbers.iter().map(|(_, x)| format!("Variable {} : nat.\n", name(x)));
    let mut sections = vec![
        [
            if writer.is_linear { "" } else { NONLINEAR },
            header,
            "From Coq Require Import Lia ZifyBool ZifyNat.\n",
        ]
        .concat(),
        variables.collect(),
        std::iter::once("Section Triple.\n".into()).chain(declared).collect(),
        parts(printer, subject),
        definitions,
        proof + "Qed.\nEnd Triple.\n",
    ];
    sections.retain(|section| !section.is_empty());
    Ok(sections.join("\n"))
}

fn fresh(tree: &mut Tree, name: &str) -> Var {
    let mut name = name.to_owned();
    while tree.find_variable(&name).is_some() {
        name.push('\'');
    }
    tree.variable(&name)
}

/// Without the brackets around it all.
fn bare(text: &str) -> &str {
    text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(text)
}

struct Writer<'a> {
    statement: &'a Statement,
    printer: Printer<'a>,
    numbers: Vec<(BinderId, Var)>,
    named: BTreeMap<u32, String>,
    is_linear: bool,
}

impl Writer<'_> {
    fn name(&self, assertion: &Assertion) -> &str {
        &self.named[&assertion.number]
    }

    /// Every rule gets its assertions, which the book's rules take in the order of their names.
    fn tactic(&self, node: &Derivation) -> String {
        let Some(rule) = node.rule() else { return "arithmetic".into() };
        let mut bindings =
            Checker { tree: self.printer.tree, short_circuit: false, choices: &[] }.bindings(rule, node);
        bindings.sort_by_key(|(meta, ..)| meta.name);
        let assertions = bindings.iter().filter_map(|(_, term, _)| {
            if let Term::Assertion(assertion) = term {
                Some(format!(" {}", self.name(assertion)))
            } else {
                None
            }
        });
        let applied = format!("{}{}", rule.key, assertions.collect::<String>());
        match (
            rule.conclusion.arguments()[0].head(),
            node.conclusion.subject().open(self.printer.tree).arguments(),
        ) {
            // Only conversion carries out a substitution.
            (Some(Head::Substitute), [x, a]) => {
                format!(
                    "exact ({applied} {} <{{ {} }}>)",
                    self.printer.value(x).text(),
                    self.printer.line(a).text()
                )
            }
            _ => format!("apply ({applied})"),
        }
    }

    /// An atom, or in brackets.
    fn formula(&mut self, formula: &Formula) -> Written {
        use Function::*;
        let beyond = |what: &str| {
            Err(format!("There is no Coq proof: `lia` and `nia` cannot close a condition with {what}."))
        };
        let (function, arguments) = match formula {
            Formula::Num(n) if *n > Num::from(LARGEST) => {
                let (n, largest) = (n.abridged(24), grouped(LARGEST as u64));
                return Err(format!(
                    "This needs the number {n}. Coq counts in unary, so a proof stops at {largest}."
                ));
            }
            Formula::Num(n) => return Ok(n.to_string()),
            Formula::Truth(truth) => return Ok(if *truth { "True" } else { "False" }.into()),
            Formula::Bound(id) => {
                let number = self.numbers.iter().find(|(own, _)| own == id);
                return number.map_or_else(|| beyond("a quantifier"), |(_, x)| Ok(self.printer.variable(*x)));
            }
            Formula::Quantified(..) => return beyond("a quantifier"),
            Formula::Apply(function, arguments) => (*function, &arguments[..]),
            _ => return beyond(&quoted(&self.statement.text(formula))),
        };
        let is_number =
            |it: &Formula| !it.descendants().any(|it| matches!(it, Formula::Current | Formula::Bound(_)));
        let (before, between, after) = match (function, arguments) {
            (Lookup, [Formula::Current, Formula::Variable(x)]) => {
                return Ok(format!("(st {})", self.printer.variable(*x)));
            }
            (Bassn, [Formula::Syntax(b)]) => {
                // Written out, it shows whether it is linear and its numbers small.
                let guard = self.statement.tree.expr(*b).ok_or(super::NOTHING)?;
                self.formula(
                    &self.statement.with_binders(&Formula::of_expression(&self.statement.tree, guard)),
                )?;
                return Ok(format!(
                    "(beval st <{{ {} }}> = true)",
                    self.printer.line(&Term::Node(*b)).text()
                ));
            }
            (Not, _) => ("~ ", "", ""),
            (Succ, _) => ("S ", "", ""),
            (Pred, _) => ("Nat.pred ", "", ""),
            (Min, _) => ("Nat.min ", " ", ""),
            (Max, _) => ("Nat.max ", " ", ""),
            (Div, _) => ("Nat.div ", " ", ""),
            (Mod, _) => ("Nat.modulo ", " ", ""),
            (Pow, [_, Formula::Num(_)]) => ("Nat.pow ", " ", ""),
            (Parity, _) => ("Nat.modulo ", "", " 2"),
            (Ev, _) => ("Nat.modulo ", "", " 2 = 0"),
            (Eq, _) if arguments.iter().any(|it| matches!(it, Formula::Current)) => {
                return beyond("a whole state");
            }
            _ => match SYMBOLS.iter().find(|(own, _)| *own == function) {
                Option::Some((_, symbol)) => ("", *symbol, ""),
                Option::None => return beyond(&quoted(&self.statement.text(formula))),
            },
        };
        self.is_linear &= match function {
            Mult => arguments.iter().any(is_number),
            Div | Mod => is_number(&arguments[1]),
            _ => function != Pow,
        };
        let is_infix = before.is_empty();
        let mut parts = Vec::new();
        for argument in arguments {
            let text = self.formula(argument)?;
            parts.push(if is_infix && binds_tighter(argument, function) {
                bare(&text).to_owned()
            } else {
                text
            });
        }
        Ok(format!("({before}{}{after})", parts.join(between)))
    }
}

/// From the loosest to the tightest.
const SYMBOLS: [(Function, &str); 13] = [
    (Function::Implies, " -> "),
    (Function::Iff, " <-> "),
    (Function::Or, r" \/ "),
    (Function::And, r" /\ "),
    (Function::Eq, " = "),
    (Function::Neq, " <> "),
    (Function::Le, " <= "),
    (Function::Lt, " < "),
    (Function::Ge, " >= "),
    (Function::Gt, " > "),
    (Function::Plus, " + "),
    (Function::Minus, " - "),
    (Function::Mult, " * "),
];

/// Where two have one level, the brackets stay, so the term is the same to Coq however it associates.
fn binds_tighter(inner: &Formula, outer: Function) -> bool {
    let level = |function| {
        let function = if function == Function::Minus { Function::Plus } else { function };
        SYMBOLS.iter().position(|(own, _)| *own == function)
    };
    matches!(inner, Formula::Apply(function, _) if *function == Function::Lookup || level(*function) > level(outer))
}
