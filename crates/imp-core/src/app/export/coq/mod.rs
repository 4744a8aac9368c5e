//! A proof that Coq accepts: a definition for each state, a lemma for each part, an `apply` for each rule.

mod names;
mod numbers;

use self::numbers::{Meter, WARNED};
use super::Written;
use super::paper::premises;
use crate::app::protocol::derivation::{Above, Figure, Row};
use crate::app::protocol::export::Export;
use crate::app::session::Session;
use crate::engine::goal::Goal;
use crate::engine::{Cursor, Machine};
use crate::lang::{Kind, Language, NodeId, Notation, Num, Op, Program, Sort, State, Term, Tree, Var};
use crate::layout::derivation::Frame;
use crate::syntax::print::{Line, Names, Printer, Role, grouped};

/// The width of the trees that make one lemma each, and of the program text between two names.
const PART_COLUMNS: f32 = 200.0;
const NAME_COLUMNS: usize = 64;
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

const NOTHING: &str = "There is nothing to prove here.";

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

pub(super) fn write(export: &Export, session: &Session, program: &Program, root: Goal) -> Written {
    let tree = &program.tree;
    let subject = root.source.ok_or(NOTHING)?;
    check_language(session, tree, subject)?;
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
        None => meter.evaluate(subject, state).map(|()| Vec::new())?,
    };

    let is_long = root.size > LONG_RULES;
    let (renamed, variables) = names::rename(tree, is_long);
    let names = Names::new(&renamed, subject, Notation::Sf, NAME_COLUMNS);
    let printer = Printer { names: Some(&names), ..Printer::for_source(&renamed, Notation::Sf) };
    let (computation, tactic) =
        if is_long || meter.total > LONG_TOTAL { ("computes", COMPUTES) } else { ("reflexivity", "") };
    let states = States { computation, printer, first, start: start.len(), updates: [start, run].concat() };

    let header = match (export.standalone, export.plf) {
        (true, _) => include_str!("../preludes/imp.v"),
        (_, true) => "From PLF Require Import Maps Imp.\n",
        _ => "From LF Require Import Maps Imp.\n",
    };
    let quiet = if meter.largest >= WARNED { "Local Set Warnings \"-abstract-large-number\".\n" } else { "" };
    let mut sections = vec![
        [header, quiet].concat(),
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
        let last = root.stretch().and_then(|stretch| stretch.end.clone());
        let laid = Frame::whole(PART_COLUMNS).lay_out(root, "", printer);
        // A part comes before those that it needs, and Coq wants them the other way round.
        for (at, row) in laid.rows.iter().enumerate().rev() {
            let Row::Part(part) = row else { continue };
            let mut text = match &last {
                _ if at > 0 => format!("Lemma {} : ", lemma(&part.name)),
                Some(last) => states.summary(last.assignments, &last.state) + "Example derivation :\n  ",
                None => continue,
            };
            text += &format!("{}.\nProof.\n  ", states.spell(&part.figure.judgments[0].line));
            states.prove(&part.figure, 0, 2, &mut text);
            sections.push(text + "Qed.\n");
        }
    }
    sections.retain(|section| !section.is_empty());
    Ok(sections.join("\n"))
}

fn check_language(session: &Session, tree: &Tree, subject: NodeId) -> Result<(), String> {
    if tree.language == Language::Cse505 {
        return Err("A Coq proof uses the `ceval` of Software Foundations, and this program is in the language of CSE 505.".into());
    }
    let extension = |id: NodeId| match tree[id] {
        Kind::For(_) => Some("for"),
        Kind::Any => Some("ANY"),
        Kind::Binary(Op::Div, ..) => Some("/"),
        _ => None,
    };
    // One `break` anywhere changes every judgment.
    let breaks = session.uses(|kind| *kind == Kind::Break).then_some("break");
    if let Some(word) = breaks.or_else(|| tree.descendants(subject).find_map(extension)) {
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
        if let Kind::Asgn(_, e) | Kind::If(e, ..) | Kind::While(e, _) = tree[c] {
            meter.evaluate(e, &cursor.state)?;
        }
        if let (Ok(_), Kind::Asgn(x, _)) = (cursor.advance(), &tree[c]) {
            run.push((*x, cursor.state[*x].clone()));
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

fn lemma(part: &str) -> String {
    format!("D{}", part.replace('.', "_"))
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

    fn spell(&self, judgment: &Line) -> String {
        let mut text = String::new();
        for piece in &judgment.pieces {
            match piece.role {
                Role::State(k) => text += &self.name(k),
                _ => text.extend([&*piece.text, &piece.sub]),
            }
        }
        text
    }

    /// Writes the tactics for judgment `at`, where `out` stands at column `indent`.
    fn prove(&self, figure: &Figure, at: usize, indent: usize, out: &mut String) {
        let judgment = &figure.judgments[at];
        let rule = match &judgment.above {
            Above::Bar { rule: Some(rule), .. } => match rule.as_str() {
                "E_Ass" => "E_Asgn",
                "E_WhileEnd" => "E_WhileFalse",
                "E_WhileLoop" => "E_WhileTrue",
                today => today,
            },
            Above::Part { name, .. } => return *out += &format!("apply {}.\n", lemma(name)),
            _ => return out.extend([self.computation, ".\n"]),
        };
        let premises = premises(figure, at);
        *out += &format!("apply {rule}");
        if let ("E_Seq" | "E_WhileTrue", Some(&last)) = (rule, premises.last())
            && let Role::State(middle) = figure.judgments[last].line.pieces[0].role
        {
            *out += &format!(" with {}", self.name(middle));
        }
        *out += if premises.len() == 1 { ". " } else { ".\n" };
        let depth = judgment.depth as usize;
        let bullet = ["-", "+", "*"][depth % 3].repeat(depth / 3 + 1);
        for &premise in &premises {
            if premises.len() > 1 {
                *out += &format!("{}{bullet} ", " ".repeat(indent));
            }
            self.prove(figure, premise, indent + bullet.len() + 1, out);
        }
    }
}
