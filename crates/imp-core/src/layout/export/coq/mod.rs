//! A proof that Coq accepts: a definition for each state, a lemma for each part, an `apply` for each rule.

pub(crate) mod hoare;
mod names;
mod numbers;

use self::numbers::{Meter, WARNED};
use super::Written;
use crate::engine::goal::Goal;
use crate::engine::{Cursor, Machine};
use crate::lang::{
    Expr, Language, Node, NodeId, Notation, Num, Op, Program, Signals, Sort, State, Term, Tree, Var,
};
use crate::layout::derivation::sheet::part_name;
use crate::semantics::check::{Checker, Place};
use crate::syntax::print::{Names, Printer, grouped};

/// The width of the program text between two names.
const NAME_COLUMNS: usize = 64;
/// A premise gets a lemma of its own if it has more rule applications than this, and is a loop or deep.
const INLINE_RULES: u64 = 8;
const INLINE_DEPTH: usize = 4;
/// Up to this many updates, states are written out where they are used, as by hand.
const INLINE_UPDATES: usize = 4;
/// A proof is written for speed if it has more rule applications, or numbers that add up to more.
const LONG_RULES: u64 = 500;
const LONG_TOTAL: u64 = 500_000;
const COMPUTES: &str =
    "(* As [reflexivity], but it leaves the computing to [Qed], which would do it again. *)
Ltac computes := match goal with |- _ = ?v => exact_no_check (eq_refl v) end.\n";
/// Nodes of the program, run or not. Coq has to read them all.
const MOST_NODES: usize = 20_000;

const EDITION: &str = "(* For <> and >, this needs the book's edition of 2022 or later. *)\n";
const NOTHING: &str = "There is nothing to prove here.";

/// Where a proof gets the book's definitions from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Prelude {
    Standalone,
    Lf,
    Plf,
}

/// The states of a proof, each as the one before it and an update.
struct States<'a> {
    printer: Printer<'a>,
    /// The k of the first `st`ₖ, and how many of the updates make it.
    first: u64,
    start: usize,
    updates: Vec<(Var, Num)>,
    /// The tactic for a side condition.
    computation: &'static str,
}

pub(crate) fn write(prelude: Prelude, program: &Program, root: Goal) -> Written {
    let tree = &program.tree;
    let subject = root.source.ok_or(NOTHING)?;
    check_language(tree, subject)?;
    let Some(&Term::State(first, ref state)) = root.conclusion.arguments().first() else {
        return Err(NOTHING.into());
    };
    let start: Vec<_> = if first == 0 {
        program.start.clone()
    } else {
        tree.variables().into_iter().map(|x| (x, state[x].clone())).filter(|(_, n)| !n.is_zero()).collect()
    };
    let mut meter = Meter::new(tree, subject, &start)?;
    let run = match root.stretch() {
        Some(stretch) => updates(stretch.start.clone(), root.size, tree, &mut meter)?,
        None => meter.evaluate(tree.expr(subject).ok_or(NOTHING)?, state).map(|()| Vec::new())?,
    };

    let is_long = root.size > LONG_RULES;
    let (renamed, variables) = names::rename(tree, is_long);
    let names = Names::new(&renamed, subject, Notation::Sf, NAME_COLUMNS);
    let printer = Printer { names: Some(&names), ..Printer::for_source(&renamed, Notation::Sf) };
    let (computation, tactic) =
        if is_long || meter.total > LONG_TOTAL { ("computes", COMPUTES) } else { ("reflexivity", "") };
    let states = States { computation, printer, first, start: start.len(), updates: [start, run].concat() };

    let header = match prelude {
        Prelude::Standalone => include_str!("../preludes/imp.v"),
        Prelude::Plf => "From PLF Require Import Maps Imp.\n",
        Prelude::Lf => "From LF Require Import Maps Imp.\n",
    };
    let quiet = if meter.largest >= WARNED { "Local Set Warnings \"-abstract-large-number\".\n" } else { "" };
    let is_recent = |id| matches!(tree[id], Node::Expr(Expr::Binary(Op::Neq | Op::Gt, ..)));
    let needs_edition = prelude != Prelude::Standalone && tree.descendants(subject).any(is_recent);
    let mut sections = vec![
        [if needs_edition { EDITION } else { "" }, header, quiet].concat(),
        tactic.into(),
        variables,
        parts(printer, subject),
        states.definitions(),
    ];
    if let [_, _, value @ (Term::Num(_) | Term::Bool(_))] = root.conclusion.arguments() {
        sections.push(format!(
            "Example evaluation :\n  {} {} <{{ {} }}> = {}.\nProof. reflexivity. Qed.\n",
            if tree[subject].sort() == Sort::Bexp { "beval" } else { "aeval" },
            states.name(first),
            printer.line(&Term::Node(subject)).text(),
            printer.value(value).text()
        ));
    } else {
        let last = root.stretch().and_then(|stretch| stretch.end.clone()).ok_or(NOTHING)?;
        let (mut lemmas, mut proofs) = (vec![root], Vec::new());
        while let Some(goal) = lemmas.get(proofs.len()).cloned() {
            let mut text = match proofs.len() {
                0 => states.summary(last.assignments, &last.state) + "Example derivation :\n  ",
                _ => format!("Lemma D{} : ", part_name(goal.id)),
            };
            text += &format!("{}.\nProof.\n  ", states.judgment(&goal.conclusion));
            states.prove(&goal, (0, 2), &mut lemmas, &mut text);
            proofs.push(text + "Qed.\n");
        }
        // A lemma is found after the one that needs it, and Coq wants them the other way round.
        sections.extend(proofs.into_iter().rev());
    }
    sections.retain(|section| !section.is_empty());
    Ok(sections.join("\n"))
}

fn check_language(tree: &Tree, subject: NodeId) -> Result<(), String> {
    if tree.language == Language::Cse505 {
        return Err("A Coq proof uses the `ceval` of Software Foundations, and this program is in the language of CSE 505.".into());
    }
    // One command with a signal, anywhere, changes every judgment.
    let signalling =
        tree.ids().filter(|&id| tree[id].command().is_some_and(|c| c.row().signals != Signals::None));
    if let Some(word) = signalling.chain(tree.descendants(subject)).find_map(|id| tree[id].extension()) {
        return Err(format!("A Coq proof covers Imp without extensions, and this program uses `{word}`."));
    }
    if tree.descendants(subject).count() > MOST_NODES {
        return Err(format!("A Coq proof takes a program of at most {} nodes.", grouped(MOST_NODES as u64)));
    }
    Ok(())
}

/// The assignments among the next `rules` rule applications.
fn updates(
    mut cursor: Cursor,
    rules: u64,
    tree: &Tree,
    meter: &mut Meter,
) -> Result<Vec<(Var, Num)>, String> {
    let mut run = Vec::new();
    for _ in 0..rules {
        let Some(c) = cursor.command else { break };
        if let Some(e) = tree[c].expression() {
            meter.evaluate(e, &cursor.state)?;
        }
        if let (Ok(_), Some(x)) = (cursor.advance(), tree[c].assigned()) {
            run.push((x, cursor.state[x].clone()));
        }
    }
    Ok(run)
}

/// A definition for each named part of the program, after those that it uses.
fn parts(printer: Printer, subject: NodeId) -> String {
    let tree = printer.tree;
    let mut text = String::new();
    let named = |id: &NodeId| printer.names.is_some_and(|names| names.get(*id).is_some());
    for id in tree.descendants(subject).filter(named).collect::<Vec<_>>().into_iter().rev() {
        let sort = match tree[id].sort() {
            Sort::Aexp => "aexp",
            Sort::Bexp => "bexp",
            Sort::Com => "com",
        };
        let [name, body] = [Term::Node(id), Term::Node(id).open(tree)].map(|term| printer.line(&term).text());
        text += &format!("Definition {name} : {sort} := <{{ {body} }}>.\n");
    }
    text
}

impl States<'_> {
    fn are_inline(&self) -> bool {
        self.updates.len() <= INLINE_UPDATES
    }

    fn name(&self, k: u64) -> String {
        if self.are_inline() {
            self.printer.updates(&self.updates[..self.start + (k - self.first) as usize])
        } else {
            format!("st{k}")
        }
    }

    fn definitions(&self) -> String {
        if self.are_inline() {
            return String::new();
        }
        let (start, run) = self.updates.split_at(self.start);
        let mut text = format!("Definition st{} : state := {}.\n", self.first, self.printer.updates(start));
        for (k, (x, n)) in (self.first..).zip(run) {
            let x = self.printer.variable(*x);
            text += &format!("Definition st{} : state := ({x} !-> {n} ; st{k}).\n", k + 1);
        }
        text
    }

    /// What a long chain of updates comes to.
    fn summary(&self, k: u64, state: &State) -> String {
        let printer = Printer { as_source: false, ..self.printer };
        let mut variables = printer.tree.variables();
        variables.retain(|x| x.index() < state.values().len());
        if self.are_inline() {
            String::new()
        } else {
            format!("(* As a function, st{k} is {}. *)\n", printer.state_of(&variables, state))
        }
    }

    fn state(&self, term: &Term) -> String {
        if let Term::State(k, _) = term { self.name(*k) } else { "_".into() }
    }

    fn judgment(&self, ceval: &Term) -> String {
        let (states, command) = (ceval.arguments(), self.printer.line(ceval.subject()).text());
        format!("{} =[ {command} ]=> {}", self.state(&states[0]), self.state(&states[2]))
    }

    /// Writes the tactics for a goal at this depth, where `out` stands at this column.
    fn prove(&self, goal: &Goal, (depth, column): (usize, usize), lemmas: &mut Vec<Goal>, out: &mut String) {
        let node = goal.inference();
        let Some(rule) = node.rule() else { return out.extend([self.computation, ".\n"]) };
        let is_loop = goal.source.is_some_and(|id| self.printer.tree[id].is_loop());
        if depth > 0 && goal.size > INLINE_RULES && (is_loop || depth >= INLINE_DEPTH) {
            lemmas.push(goal.clone());
            return *out += &format!("apply D{}.\n", part_name(goal.id));
        }
        *out += &format!("apply {}", rule.key);
        // Coq cannot tell a state that only the premises name.
        let bindings =
            Checker { tree: self.printer.tree, short_circuit: false, choices: &[] }.bindings(rule, &node);
        for (_, middle, _) in
            bindings.iter().filter(|it| it.2.place != Place::Conclusion && matches!(it.1, Term::State(..)))
        {
            *out += &format!(" with {}", self.state(middle));
        }
        let premises = goal.infer().premises;
        *out += if premises.len() == 1 { ". " } else { ".\n" };
        let bullet = ["-", "+", "*"][depth % 3].repeat(depth / 3 + 1);
        for premise in &premises {
            if premises.len() > 1 {
                *out += &format!("{}{bullet} ", " ".repeat(column));
            }
            self.prove(premise, (depth + 1, column + bullet.len() + 1), lemmas, out);
        }
    }
}
