//! The in-page reference. Its forms and rules come from the printer and the rules that the views use.

mod syntax;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use crate::app::protocol::Wait;
use crate::app::protocol::reference::{Reference, Section, Topic};
use crate::app::session::Session;
use crate::lang::{Form, Head, Language, Notation, Op, Signals, Tree};
use crate::layout::derivation::rule_figure;
use crate::semantics::ceval::Rules;
use crate::semantics::cstep::StepRules;
use crate::semantics::{Rule, hoare_rules};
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
            Section::Syntax => author.syntax(),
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

    fn rules(&self, signals: Signals) -> Rc<Rules> {
        Rules::of(self.printer.tree.language, self.printer.notation, signals)
    }

    fn topic(&self, title: &str, introduction: &str, rules: &mut dyn Iterator<Item = &Rc<Rule>>) -> Topic {
        let rules = rules.map(|rule| rule_figure(rule, self.printer, self.columns)).collect();
        Topic { title: title.into(), introduction: introduction.into(), rules, rows: Vec::new() }
    }

    fn syntax(&self) -> Vec<Topic> {
        let mut topics = syntax::topics(&self.printer);
        if self.is_imp() {
            let introduction = "The Proof view derives a triple by these rules.";
            topics.push(self.topic("Hoare rules", introduction, &mut hoare_rules().iter()));
        }
        topics
    }

    fn big_steps(&self) -> Vec<Topic> {
        let commands = |title, introduction, signals| {
            self.topic(title, introduction, &mut self.rules(signals).commands.iter())
        };
        if !self.is_imp() {
            let introduction =
                "The lecture has no big steps for statements, so the rules of `ceval` stand in.";
            return vec![commands("Statements", introduction, Signals::None)];
        }
        let reading = "The relation `ceval` says in which state a command ends. \
            Read a rule downwards: if all above the bar holds, so does the judgment below it.";
        let results = "A program that has `assert` or `assume` uses these rules instead. \
            A run ends normally in a state, or in an error.";
        let signals = "A program that has `break` uses these rules instead. \
            A signal says whether the command ran to its end or broke off.";
        vec![
            commands("Commands", reading, Signals::None),
            commands("With break", signals, Signals::Break),
            commands("With assert and assume", results, Signals::Result),
        ]
    }

    fn expressions(&self) -> Vec<Topic> {
        let rules = self.rules(Signals::None);
        if !self.is_imp() {
            let introduction = "`eval_binop` is shown for one operator. The others have the same rule.";
            let is_shown =
                |rule: &&Rc<Rule>| rule.subject().head().is_none_or(|head| head == Head::Binary(Op::Add));
            let mut rules = rules.expressions.iter().filter(is_shown);
            return vec![self.topic("Expressions", introduction, &mut rules)];
        }
        let family = |title, introduction, head| {
            self.topic(
                title,
                introduction,
                &mut rules.expressions.iter().filter(|rule| rule.conclusion.head() == Some(head)),
            )
        };
        vec![
            family(
                "Numbers",
                "Tick Expressions in the Derivation view to see these rules at work.",
                Head::Aeval(Form::Relation),
            ),
            family(
                "Conditions",
                "`E_BAndFalse` applies only with the option Short circuit.",
                Head::Beval(Form::Relation),
            ),
        ]
    }

    fn small_steps(&self) -> Vec<Topic> {
        let rules = StepRules::new(self.printer.tree.language, self.printer.notation).all;
        let families: &[_] = if self.is_imp() {
            &[
                (
                    "Commands",
                    "A step rewrites one place in the command. `break` has no small steps.",
                    Head::Step,
                ),
                ("Numbers", "The left operand is worked out first. Each `v` is a number.", Head::AStep),
                ("Conditions", "In small steps a false left side always decides a conjunction.", Head::BStep),
            ]
        } else {
            &[
                ("Statements", "Expressions evaluate in one go. Only `nop` cannot step.", Head::Step),
                ("Counting steps", "`step_n` holds of a run of exactly `n` steps.", Head::StepN),
            ]
        };
        let family = |&(title, introduction, head): &(_, _, Head)| {
            self.topic(
                title,
                introduction,
                &mut rules.iter().filter(|rule| rule.conclusion.head() == Some(head)),
            )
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
