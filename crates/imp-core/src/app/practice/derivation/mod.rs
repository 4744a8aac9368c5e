//! Building a derivation: a rule for each goal, and then its values and states.
//!
//! A middle state may be given at once, as with Coq's `apply E_Seq with …`, or be left open until the
//! first premise is derived, as with `eapply`.

mod drawing;
mod marking;
mod plan;
mod routine;
mod wording;

use std::rc::Rc;

use plan::{Ask, Node, Plan, RESULT, START};

use routine::Lesson;

use super::{Exercise, Posed, Refusal, unfit};
use crate::app::protocol::Wait;
use crate::app::protocol::derivation::NodeRef;
use crate::app::protocol::practice::{Practised, Work};
use crate::app::session::Session;
use crate::lang::{Program, State, Term};
use crate::semantics::ceval::Rules;
use crate::syntax::print::{Printer, counted, quoted};

const MOST_RULES: u64 = 120;

struct Building<'a> {
    session: &'a Session,
    program: &'a Program,
    printer: Printer<'a>,
    rules: Rc<Rules>,
    plan: Plan,
    /// The open question.
    at: usize,
    /// What has been asked so far, if routine questions are left out.
    lessons: Option<Vec<Lesson>>,
    /// By node.
    known: Vec<Known>,
    /// The states met, each with its number in the run. They are named in the order met, since a middle
    /// state's number in the run would tell how many assignments lead there.
    states: Vec<(u64, State)>,
}

#[derive(Clone, Copy, Default)]
struct Known {
    rule: bool,
    number: bool,
    /// The state between its two commands.
    middle: bool,
    /// Set at the node that others end with.
    result: bool,
}

pub(super) fn pose(session: &Session, skips_routine: bool) -> Result<Posed<'_>, Wait> {
    let program = session.program()?;
    if program.root().is_none() {
        let reason = "A stack program has no derivation.".into();
        return Ok(Err(Practised::Unfit(reason, "Predict its stacks instead.".into())));
    }
    let (root, ending) = (session.goal(NodeRef::default(), false)?, session.result()?.ending.clone());
    if let Some(unfit) = unfit(session, &ending, root.size, MOST_RULES, "rule application") {
        return Ok(Err(unfit));
    }
    let plan = Plan::of(&root).ok_or(Wait::Invalid)?;
    Ok(Ok(Box::new(Building {
        session,
        program,
        printer: Printer { columns: 60, ..Printer::for_view(&program.tree, session.notation()) },
        rules: session.rules()?,
        known: vec![Known::default(); plan.nodes.len()],
        plan,
        at: 0,
        lessons: skips_routine.then(Vec::new),
        states: vec![(0, program.start_state())],
    })))
}

impl Building<'_> {
    /// The open question, and the node that it is about.
    fn open(&self) -> (&Node, Ask) {
        let (id, ask) = self.plan.asks[self.at];
        (&self.plan.nodes[id], ask)
    }

    /// The node of the first of a node's goals.
    fn first_goal(&self, node: &Node) -> &Node {
        &self.plan.nodes[node.goals[0].1]
    }

    /// The right answer to the open question, unless that is for a rule.
    fn expected(&self) -> &Term {
        match self.open() {
            (node, Ask::Number) => &node.truth.premises[0].conclusion.arguments()[RESULT],
            (node, Ask::Middle | Ask::Resume) => self.first_goal(node).argument(RESULT),
            (node, Ask::Rule | Ask::Result) => node.argument(RESULT),
        }
    }

    fn knows_result(&self, id: usize) -> bool {
        self.known[self.plan.nodes[id].ends_with].result
    }

    /// Takes the open question as answered.
    fn learn(&mut self) {
        let lesson = self.lesson();
        self.lessons.iter_mut().for_each(|lessons| lessons.push(lesson));
        self.write_answer();
        self.move_on();
    }

    fn write_answer(&mut self) {
        let (id, ask) = self.plan.asks[self.at];
        if let Term::State(k, state) = self.expected().clone()
            && ask != Ask::Rule
            && self.states.iter().all(|(met, _)| *met != k)
        {
            self.states.push((k, state));
        }
        let node = &self.plan.nodes[id];
        match ask {
            Ask::Rule => self.known[id].rule = true,
            Ask::Number => self.known[id].number = true,
            Ask::Middle | Ask::Resume => {
                self.known[id].middle = true;
                self.known[node.goals[0].1].result = true;
            }
            Ask::Result => self.known[node.ends_with].result = true,
        }
    }

    /// Goes to the next question that is neither answered in the tree already nor routine.
    fn move_on(&mut self) {
        self.at += 1;
        while let Some(&(id, ask)) = self.plan.asks.get(self.at) {
            let is_known = (ask == Ask::Resume && self.known[id].middle)
                || (ask == Ask::Result && self.knows_result(id));
            match is_known {
                true => {}
                false if self.is_routine() => self.write_answer(),
                false => break,
            }
            self.at += 1;
        }
    }

    /// The rules that were applied unasked, since the question numbered `asked`, as a sentence after another.
    fn applied_since(&self, asked: usize) -> String {
        let mut names = Vec::new();
        for &(id, _) in self.plan.asks[asked + 1..self.at].iter().filter(|(_, ask)| *ask == Ask::Rule) {
            let name = quoted(&self.plan.nodes[id].rule.label());
            if !names.contains(&name) {
                names.push(name);
            }
        }
        if names.is_empty() {
            String::new()
        } else {
            format!(" Applied for you, as before: {}.", names.join(", "))
        }
    }

    /// The same term with its states under the student's names, or `?` for those not met yet.
    fn renamed(&self, term: &Term) -> Term {
        match term {
            Term::State(k, state) => (self.states.iter().position(|(met, _)| met == k))
                .map_or(Term::Unknown, |name| Term::State(name as u64, state.clone())),
            Term::App(head, arguments) => {
                Term::App(*head, arguments.iter().map(|argument| self.renamed(argument)).collect())
            }
            other => other.clone(),
        }
    }

    /// The state that the open goal starts in.
    fn start(&self) -> &Term {
        self.open().0.argument(START)
    }
}

impl Exercise for Building<'_> {
    fn is_finished(&self) -> bool {
        self.at == self.plan.asks.len()
    }

    fn answer(&mut self, text: &str) -> Result<String, Refusal> {
        let (id, ask) = self.plan.asks[self.at];
        if ask == Ask::Rule { self.mark_rule(text) } else { self.mark_blank(text) }?;
        let asked = self.at;
        self.learn();
        Ok(self.confirmation(&self.plan.nodes[id], ask) + &self.applied_since(asked))
    }

    fn leave_open(&mut self) -> Option<String> {
        (self.open().1 == Ask::Middle).then(|| {
            let asked = self.at;
            self.move_on();
            "The middle state stays open until the premise that leads to it is derived.".to_owned()
                + &self.applied_since(asked)
        })
    }

    fn fill(&mut self) -> String {
        let (id, ask) = self.plan.asks[self.at];
        let applied = |known: &[Known]| known.iter().filter(|known| known.rule).count() as u64;
        let before = applied(&self.known);
        // A blank is a part by itself; a goal's part is its whole subtree.
        let until = if ask == Ask::Rule { self.plan.nodes[id].asked_until } else { self.at + 1 };
        while self.at < until {
            if ask == Ask::Rule && self.open().1 == Ask::Middle { self.move_on() } else { self.learn() }
        }
        match applied(&self.known) - before {
            0 => format!("Filled in. {}", self.confirmation(&self.plan.nodes[id], ask)),
            count => format!("Filled in {}.", counted(count, "rule application")),
        }
    }

    fn hints(&self) -> [String; 3] {
        self.graded_hints()
    }

    fn work(&self, columns: f32) -> Result<Work, Wait> {
        let (prompt, given, wanted) = self.question(columns);
        let source = (!self.is_finished()).then(|| self.open()).and_then(|open| match open {
            (node, Ask::Number) => node.truth.premises[0].source,
            (node, Ask::Middle) => self.first_goal(node).truth.source,
            (node, _) => node.truth.source,
        });
        let span = source.map(|id| self.program.tree.span(id));
        Ok(Work { shown: self.drawn(columns)?, prompt, given, wanted, span })
    }
}
