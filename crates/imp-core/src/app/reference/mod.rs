//! The in-page reference. Its forms and rules come from the printer and the rules that the views use.

mod syntax;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use crate::app::protocol::Wait;
use crate::app::protocol::reference::{Reference, Section, Topic};
use crate::app::session::Session;
use crate::app::steps as smallstep;
use crate::lang::{Language, Notation, Op, Tree};
use crate::layout::derivation::rule_figure;
use crate::semantics::Rule;
use crate::semantics::ceval::{ExpressionRule, Rules};
use crate::syntax::print::Printer;

impl Reference {
    pub(crate) fn answer(&self, session: &Session) -> Result<Vec<Topic>, Wait> {
        let (language, notation) = match session.program() {
            Ok(program) => (program.tree.language, session.notation()),
            Err(_) => match session.input().show.or(session.input().notation).unwrap_or_default() {
                Notation::Cse505 => (Language::Cse505, Notation::Cse505),
                notation => (Language::Imp, notation),
            },
        };
        let tree = Tree::new(language);
        let author = Author { printer: Printer::for_view(&tree, notation), columns: self.columns as f32 };
        Ok(match self.section {
            Section::Syntax => syntax::topics(&author.printer),
            Section::BigSteps => author.big_steps(),
            Section::Expressions => author.expressions(),
            Section::SmallSteps => author.small_steps(),
            Section::Stack => instructions(session)?,
        })
    }
}

struct Author<'a> {
    printer: Printer<'a>,
    columns: f32,
}

impl Author<'_> {
    fn is_imp(&self) -> bool {
        self.printer.tree.language == Language::Imp
    }

    fn rules(&self, signals: bool) -> Rules {
        Rules::new(self.printer.tree.language, self.printer.notation, signals)
    }

    fn topic(&self, title: &str, introduction: &str, rules: &mut dyn Iterator<Item = &Rc<Rule>>) -> Topic {
        let rules = rules.map(|rule| rule_figure(rule, self.printer, self.columns)).collect();
        Topic { title: title.into(), introduction: introduction.into(), rules, rows: Vec::new() }
    }

    fn big_steps(&self) -> Vec<Topic> {
        let commands = |title, introduction, signals| {
            self.topic(title, introduction, &mut self.rules(signals).commands().iter().map(|(_, rule)| rule))
        };
        if !self.is_imp() {
            let introduction =
                "The lecture has no big steps for statements, so the rules of `ceval` stand in.";
            return vec![commands("Statements", introduction, false)];
        }
        let reading = "The relation `ceval` says in which state a command ends. \
            Read a rule downwards: if all above the bar holds, so does the judgment below it.";
        let signals = "A program that has `break` uses these rules instead. \
            A signal says whether the command ran to its end or broke off.";
        vec![commands("Commands", reading, false), commands("With break", signals, true)]
    }

    fn expressions(&self) -> Vec<Topic> {
        let rules = self.rules(false);
        if !self.is_imp() {
            let introduction = "`eval_binop` is shown for one operator. The others have the same rule.";
            let shown = |id| !matches!(id, ExpressionRule::Binary(op) if op != Op::Add);
            let mut rules = rules.expressions().iter().filter(|(id, _)| shown(*id)).map(|(_, rule)| rule);
            return vec![self.topic("Expressions", introduction, &mut rules)];
        }
        let family = |title, introduction, prefix| {
            let all = rules.expressions().iter().map(|(_, rule)| rule);
            self.topic(title, introduction, &mut all.filter(|rule| rule.name.starts_with(prefix)))
        };
        vec![
            family("Numbers", "Tick Expressions in the Derivation view to see these rules at work.", "E_A"),
            family("Conditions", "`E_BAndFalse` applies only with the option Short circuit.", "E_B"),
        ]
    }

    fn small_steps(&self) -> Vec<Topic> {
        let rules = smallstep::rules(self.printer.tree.language, self.printer.notation);
        let families: &[_] = if self.is_imp() {
            &[
                ("Commands", "A step rewrites one place in the command. `break` has no small steps.", "CS_"),
                ("Numbers", "The left operand is worked out first. Each `v` is a number.", "AS_"),
                ("Conditions", "In small steps a false left side always decides a conjunction.", "BS_"),
            ]
        } else {
            &[
                ("Statements", "Expressions evaluate in one go. Only `nop` cannot step.", "step_"),
                ("Counting steps", "`step_n` holds of a run of exactly `n` steps.", "sn_"),
            ]
        };
        let family = |&(title, introduction, prefix): &(_, _, &str)| {
            self.topic(title, introduction, &mut rules.iter().filter(|rule| rule.name.starts_with(prefix)))
        };
        families.iter().map(family).collect()
    }
}

fn instructions(session: &Session) -> Result<Vec<Topic>, Wait> {
    let meanings = crate::app::protocol::stack::StackInstructions.answer(session)?;
    let topic = |title: &str, introduction: &str, ours| {
        let mark = if ours { "†" } else { "" };
        let listed = meanings.iter().filter(|found| found.is_addition == ours);
        let rows = listed.map(|found| (format!("`{}`{mark}", found.form), found.meaning.clone())).collect();
        Topic { title: title.into(), introduction: introduction.into(), rows, rules: Vec::new() }
    };
    let book = "A stack is written top first. An operator that finds fewer than two numbers is skipped.";
    let ours = "The book compiles only arithmetic. With these, conditions and whole programs compile too. \
        True is 1 and false is 0.";
    Ok(vec![topic("The book's instructions", book, false), topic("Our additions", ours, true)])
}
