//! Lays a text out afresh, or in another edition, and loses nothing of it.

use std::collections::HashSet;

use super::document::{Document, Item};
use super::{fields, foreign};
use crate::lang::claim::{Formula, Type};
use crate::lang::{Language, NodeId, Notation, Tree};
use crate::syntax::elaborate::{Constant, Context, Elaborator, Goal, Setting, Spelled};
use crate::syntax::format::{Remarks, lay_out};
use crate::syntax::lexer::{Lexeme, Lexer, Tokens, within};
use crate::syntax::log::{Failed, Log, quoted};
use crate::syntax::parse::{Judgment, Relation, Shape};
use crate::syntax::print::{Names, Printer};
use crate::{Diagnostic, Field, Input, Severity, Span};

/// The source, laid out in its own notation or converted `to` another, with its comments.
///
/// A claim or a Coq file keeps its author's layout: it changes only when it is converted, and then in
/// place. A stack program is the same in every notation.
pub(crate) fn reformat(input: &Input, to: Option<Notation>) -> Result<String, Vec<Diagnostic>> {
    let mut log = Log::default();
    let text = Document::of(input, &mut log).and_then(|document| match to {
        None if document.is_file() => Ok(input.source.clone()),
        Some(to) if document.is_file() => file(&document, to, &mut log),
        to => bare(&document, to, &mut log),
    });
    log.is_clean()
        .and(text)
        .map_err(|Failed| log.list.into_iter().filter(|found| found.severity == Severity::Error).collect())
}

/// The start state as the edition writes it. One that reads the same in all of them stays as it is.
pub(crate) fn convert_state(input: &Input, to: Notation) -> String {
    let (given, log) = fields::start_state(input, Language::Imp, &Context::default());
    let is_kept = Lexer::new(&input.state, Span::of(&input.state))
        .any(|token| token.is_comment() || token.text(&input.state) == "=");
    if is_kept || input.state.trim().is_empty() || log.is_clean().is_err() || !has_own_states(to) {
        return input.state.clone();
    }
    let mut tree = Tree::new(Language::Imp);
    let updates: Vec<_> = given.into_iter().map(|it| (tree.variable(&it.name), it.value)).collect();
    Printer::for_source(&tree, to).updates(&updates)
}

fn has_own_states(notation: Notation) -> bool {
    !matches!(notation, Notation::Cse505 | Notation::Constructors)
}

fn bare(document: &Document, to: Option<Notation>, log: &mut Log) -> Result<String, Failed> {
    let (item, text) = (&document.items[0], document.text());
    let is_program = item.body.is_some_and(|body| document.phrases.is_command(body) && !item.dialect.is_coq);
    let goal = if is_program { Goal::Program(Type::Any) } else { item.goal };
    let (elaborator, read) = document.elaborate(item, goal, &[]);
    if read.is_err() {
        log.extend(foreign::language(text, Span::of(text)).map_or(elaborator.log.list, |error| vec![error]));
        return Err(Failed);
    }
    let to_or_own = to.unwrap_or(elaborator.notation());
    let mut converter =
        Converter::new(document, item, goal, to_or_own, &HashSet::new(), Span::default(), log)?;
    Ok(match (&mut converter, goal) {
        (Some(converter), Goal::Program(_)) => {
            converter.root.map(|root| converter.program(root, Span::of(text)).0 + "\n")
        }
        (Some(converter), Goal::Claim(_)) if to.is_some() && !item.dialect.is_coq => {
            Some(converter.part(Span::of(text)).trim_end().to_owned() + "\n")
        }
        _ => None,
    }
    .unwrap_or_else(|| text.to_owned()))
}

fn file(document: &Document, to: Notation, log: &mut Log) -> Result<String, Failed> {
    let (text, context) = (document.text(), &document.context);
    let is_variable = |name: &str, constant: &Option<Constant>| matches!(constant, Some(Constant::Variable(own)) if own == name);
    let defined = context.scope.ids().map(|id| (&*context.scope[id].name, &context.definitions[id.index()]));
    let taken: HashSet<&str> = defined
        .filter(|(name, it)| it.body.is_ok() && !is_variable(name, &it.constant))
        .map(|(name, _)| name)
        .collect();
    let (mut converted, mut copied) = (String::new(), 0);
    for item in document.items.iter().filter(|item| item.problem.is_none()) {
        let goal = if item.ty == Type::Decorated { Goal::Program(Type::Com) } else { item.goal };
        let Some(converter) = Converter::new(document, item, goal, to, &taken, item.body_span, log)? else {
            continue;
        };
        let whole = item.body.map_or(item.body_span, |body| document.phrases[body].span);
        let new = match converter.root {
            Some(root) => converter.term(root, whole, false),
            None => converter.part(whole),
        };
        let before = &text[copied..whole.range().start];
        let is_laid_out = new.contains('\n')
            && new != text[whole.range()]
            && (converter.root.is_some() || !text[whole.range()].contains('\n'));
        converted += &if is_laid_out {
            format!("{}\n  {}", before.trim_end(), indented(&new))
        } else {
            format!("{before}{new}")
        };
        copied = whole.range().end;
    }
    Ok(converted + &text[copied..])
}

/// Every line but the first, moved in. A line end inside a comment or a quoted name is left alone.
fn indented(text: &str) -> String {
    let (mut moved, mut copied) = (String::new(), 0);
    for range in Lexer::new(text, Span::of(text)).map(|token| token.span.range()) {
        let gap = &text[copied..range.start];
        moved.extend([gap, if gap.contains('\n') { "  " } else { "" }, &text[range.clone()]]);
        copied = range.end;
    }
    moved
}

struct Converter<'a> {
    document: &'a Document<'a>,
    to: Notation,
    tree: Tree,
    names: Names,
    /// Where all of the item is a program.
    root: Option<NodeId>,
    /// In the order of the text, each before those inside it.
    parts: Vec<(Span, Spelled)>,
}

impl<'a> Converter<'a> {
    /// `None` for an item that stays as it is. `taken` has the names that would no longer be variables if
    /// they lost their quotes.
    fn new(
        document: &'a Document,
        item: &'a Item,
        goal: Goal,
        to: Notation,
        taken: &HashSet<&str>,
        place: Span,
        log: &mut Log,
    ) -> Result<Option<Self>, Failed> {
        let body = item.body.ok_or(Failed)?;
        let mut elaborator = Elaborator::new(
            Setting { keeps_names: true, given: &[], ..document.setting(item.dialect) },
            Log::default(),
        );
        let read = elaborator.read(&item.parameters, &[], body, goal);
        if !to.can_spell(item.dialect.language()) {
            return Err(log.add(other_language(item.dialect.is_imp(), place)));
        }
        let (Ok((formula, _)), Some(mut parts)) = (read, elaborator.spelled.take()) else { return Ok(None) };
        let root = if let Formula::Syntax(root) = formula { Some(root) } else { None };
        if root.is_none() && document.phrases[body].has_assertion {
            return Ok(None);
        }
        let (tree, binders) = (elaborator.tree, elaborator.binders);
        let is_taken = |name: &&str| {
            taken.contains(name) || binders.iter().any(|binder| binder.name == *name && !binder.is_implicit)
        };
        if let Some(name) = tree
            .variables()
            .into_iter()
            .map(|x| tree.variable_name(x))
            .find(is_taken)
            .filter(|_| has_own_states(to))
        {
            let message = format!(
                "`{}` names both a variable and a definition or parameter, so this cannot be converted.",
                quoted(name)
            );
            return Err(log.add(Diagnostic::error(item.body_span, message).hint("Rename one of them.")));
        }
        parts.sort_by_key(|(span, _)| (span.start, std::cmp::Reverse(span.end)));
        Ok(Some(Self { document, to, names: Names::of_entries(&tree), tree, root, parts }))
    }

    fn text(&self, span: Span) -> &'a str {
        &self.document.text()[span.range()]
    }

    /// A command or an expression, with the comments within `part`; and whether it is one word.
    fn program(&self, root: NodeId, part: Span) -> (String, bool) {
        let remarks = Remarks::of(self.document.text(), part, self.tree.language == Language::Imp);
        let text = lay_out(&self.tree, root, self.to, Some(&self.names), &remarks);
        let is_named = self.tree.entry_name(root).is_some();
        let is_word =
            if is_named { !text.contains("(*") } else { !text.contains(' ') && self.to != Notation::Sf };
        (text, is_word)
    }

    /// The same as a Coq term, which may have to be a function's argument.
    fn term(&self, root: NodeId, part: Span, is_argument: bool) -> String {
        let (text, is_word) = self.program(root, part);
        match self.to {
            _ if is_word => text,
            Notation::Sf if text.contains('\n') => format!("<{{\n  {}\n}}>", indented(&text)),
            Notation::Sf => format!("<{{ {text} }}>"),
            Notation::Sf2019 => format!("({text})%imp"),
            _ if is_argument => format!("({text})"),
            _ => text,
        }
    }

    fn parts_from(&self, whole: Span) -> impl Iterator<Item = &(Span, Spelled)> {
        let first = self.parts.partition_point(|(span, _)| span.start < whole.start);
        self.parts[first..]
            .iter()
            .take_while(move |(span, _)| span.start < whole.end)
            .filter(move |(span, _)| span.end <= whole.end)
    }

    /// The text of `whole`, with each program, state and judgment in it converted.
    fn part(&self, whole: Span) -> String {
        let (mut converted, mut copied) = (String::new(), whole.start);
        for (span, part) in self.parts_from(whole) {
            let has_comment = || !Tokens::of(self.document.text(), *span).comments.is_empty();
            let new = match part {
                _ if span.start < copied => continue,
                Spelled::Program(root) => self.term(*root, *span, true),
                Spelled::State(updates) if has_own_states(self.to) && !has_comment() => {
                    let text = Printer::for_source(&self.tree, self.to).updates(updates);
                    if text.contains("} & {") { format!("({text})") } else { text }
                }
                Spelled::State(_) => continue,
                Spelled::Judgment(id) => match &self.document.phrases[*id].shape {
                    Shape::Judgment(it) if matches!(it.relation, Relation::Ceval | Relation::Value) => {
                        self.judgment(it, *span)
                    }
                    _ => continue,
                },
            };
            converted.extend([self.text(Span { start: copied, end: span.start }), &new]);
            copied = span.end;
        }
        converted + self.text(Span { start: copied, end: whole.end })
    }

    fn judgment(&self, judgment: &Judgment, whole: Span) -> String {
        let phrases = &self.document.phrases;
        let subject = phrases[judgment.subject].span;
        let [before, result, after] = [judgment.before, judgment.result, judgment.after]
            .map(|part| part.map(|id| self.part(phrases[id].span)));
        let root = self
            .parts_from(subject)
            .find_map(|(_, part)| if let Spelled::Program(root) = part { Some(*root) } else { None });
        let after = after.unwrap_or("?".into());
        let converted = match (before, root) {
            (None, _) => {
                let is_condition = root.is_some_and(|root| self.tree[root].sort() == crate::lang::Sort::Bexp);
                let arrow = if self.to.is_old() {
                    "\\\\"
                } else if is_condition {
                    "==>b"
                } else {
                    "==>"
                };
                format!("{} {arrow} {}", self.part(subject), result.unwrap_or("?".into()))
            }
            (Some(before), _) if matches!(self.to, Notation::Sf2018 | Notation::Sf2016) => {
                format!(
                    "{} / {before} \\\\ {}{after}",
                    self.part(subject),
                    result.map(|signal| signal + " / ").unwrap_or_default()
                )
            }
            (Some(before), root) => {
                let command = root.map_or_else(|| self.part(subject), |root| self.program(root, subject).0);
                let (open, close) = if command.contains('\n') { ("\n  ", "\n") } else { (" ", " ") };
                let signal = result.map(|signal| format!(" / {signal}")).unwrap_or_default();
                format!("{before} =[{open}{}{close}]=> {after}{signal}", indented(&command))
            }
        };
        // Comments between the parts go before the judgment.
        let comments = Tokens::of(self.document.text(), whole).comments;
        let parts =
            [Some(judgment.subject), judgment.before, judgment.result, judgment.after].into_iter().flatten();
        let kept: HashSet<Span> =
            parts.flat_map(|id| within(&comments, phrases[id].span)).map(|comment| comment.span).collect();
        let moved = comments
            .iter()
            .filter(|comment| comment.lexeme == Lexeme::Comment && !kept.contains(&comment.span));
        moved.map(|comment| format!("{}\n", self.text(comment.span))).collect::<String>() + &converted
    }
}

fn other_language(is_imp: bool, span: Span) -> Diagnostic {
    let (own, other) = if is_imp { ("Imp", "CSE 505") } else { ("CSE 505", "Imp") };
    let error = Diagnostic::error(
        span,
        format!("A program of {own} cannot be written in {other}, since the numbers differ."),
    )
    .hint("Imp has natural numbers, where `2 - 5` is 0. CSE 505 has integers.");
    if span == Span::default() { error.within(Field::Whole) } else { error }
}
