//! Lays a text out afresh, or in another edition, and loses nothing of it.

use std::collections::HashSet;

use super::dialect::Dialect;
use super::file::{File, Intent};
use super::log::{Failed, Log, excerpt};
use super::phrase::{PhraseId, Phrases};
use super::scope::{Scope, What};
use super::sort::Sorter;
use super::statement::Statement;
use super::{decorations, sentences, tidy};
use crate::lang::{Language, Notation, Sort, Tree};
use crate::syntax::format::{Remarks, lay_out};
use crate::syntax::print::{Names, Printer};
use crate::syntax::scan::{Scanner, Tok, Token};
use crate::{Diagnostic, Field, Input, Severity, Span};

/// The source, laid out in its own notation or converted `to` another, with its comments.
///
/// A claim or a Coq file keeps its author's layout: it changes only when it is converted, and then in
/// place. A stack program is the same in every notation.
pub(crate) fn reformat(input: &Input, to: Option<Notation>) -> Result<String, Vec<Diagnostic>> {
    let mut log = Log::default();
    let text =
        super::within_limit(input, &mut log).and_then(|()| match sentences::sentences(&input.source) {
            sentences if sentences.is_empty() => plain(input, to, &mut log),
            sentences => file(
                &input.source,
                &File::read(&input.source, &sentences, input.notation, &mut log),
                to,
                &mut log,
            ),
        });
    log.is_clean()
        .and(text)
        .map_err(|Failed| log.list.into_iter().filter(|found| found.severity == Severity::Error).collect())
}

/// The start state as the edition writes it. One that reads the same in all of them stays as it is.
pub(crate) fn convert_state(input: &Input, to: Notation) -> String {
    let (mut tree, mut log) = (Tree::new(Language::Imp), Log::default());
    let updates = super::field(input, Field::State, &mut tree, &mut log, |sorter, id| {
        sorter.state(id, Some(&Vec::new()))
    });
    let is_kept =
        Scanner::new(&input.state).any(|token| token.tok == Tok::Comment || token.plain(&input.state) == "=");
    if is_kept
        || input.state.trim().is_empty()
        || log.is_clean().is_err()
        || matches!(to, Notation::Cse505 | Notation::Constructors)
    {
        return input.state.clone();
    }
    Printer::for_source(&tree, to).updates(&updates)
}

fn plain(input: &Input, to: Option<Notation>, log: &mut Log) -> Result<String, Failed> {
    let (text, mut phrases, scope) = (&input.source, Phrases::default(), Scope::default());
    let (statement, dialect) = super::plain_statement(input, &mut phrases, log)?;
    let mut sorter = Sorter::new(text, &phrases, &scope, dialect, log);
    sorter.content(&statement, None, Some(&Vec::new()))?;
    let own = dialect.notation(sorter.spelled_out);
    let mut converter = Converter {
        text,
        phrases: &phrases,
        scope: &scope,
        dialect,
        to: to.unwrap_or(own),
        taken: &HashSet::new(),
        log,
    };
    let whole = Span::new(0, text.len());
    converter.check_language(Span::default())?;
    Ok(match statement {
        Statement::Phrase(phrase) => converter.syntax(phrase, None, whole)?.0 + "\n",
        _ if to.is_none() => text.clone(),
        _ => converter.claim(&statement, whole)?.map_or_else(|| text.clone(), |claim| claim + "\n"),
    })
}

fn file(text: &str, file: &File, to: Option<Notation>, log: &mut Log) -> Result<String, Failed> {
    let Some(to) = to else { return Ok(text.to_owned()) };
    let is_variable = |name: &str, what: &What| matches!(what, What::Variable(own) if own == name);
    let defined =
        file.scope.definitions.iter().filter(|definition| !is_variable(&definition.name, &definition.what));
    let taken: HashSet<&str> = defined.map(|definition| definition.name.as_str()).collect();
    let (mut converted, mut copied) = (String::new(), 0);
    for item in &file.items {
        let Some(statement) = &item.statement else { continue };
        let mut converter = Converter {
            text,
            phrases: &file.phrases,
            scope: &file.scope,
            dialect: item.dialect,
            to,
            taken: &taken,
            log,
        };
        let new = match (item.intent, statement) {
            (Intent::Syntax(_), &Statement::Phrase(phrase)) => {
                converter.check_language(item.body)?;
                converter.check_parameters(phrase, &item.parameters)?;
                Some(converter.term(phrase, item.wanted(), item.body, false)?)
            }
            (Intent::State, &Statement::Phrase(phrase)) if remarks(text, item.body, true).0.is_empty() => {
                Some(converter.state(phrase)?)
            }
            (Intent::Claim, _) => {
                converter.check_language(item.body).and_then(|()| converter.claim(statement, item.body))?
            }
            _ => None,
        };
        let Some(new) = new else { continue };
        let before = &text[copied..item.body.range().start];
        converted += &if new.contains('\n') {
            format!("{}\n  {}", before.trim_end(), indented(&new))
        } else {
            format!("{before}{new}")
        };
        copied = item.body.range().end;
    }
    Ok(converted + &text[copied..])
}

/// Every line but the first, moved in. A line end inside a comment or a quoted name is left alone.
fn indented(text: &str) -> String {
    let (mut moved, mut copied) = (String::new(), 0);
    for range in Scanner::new(text).map(|token| token.span.range()) {
        let gap = &text[copied..range.start];
        moved.extend([gap, if gap.contains('\n') { "  " } else { "" }, &text[range.clone()]]);
        copied = range.end;
    }
    moved
}

/// The comments and decorations within `part`, and where each `else` starts.
fn remarks(text: &str, part: Span, is_imp: bool) -> (Vec<Span>, Vec<u32>) {
    let mut scanner = Scanner::new(&text[..part.range().end]);
    scanner.at = part.range().start;
    let tokens: Vec<Token> = scanner.collect();
    let (mut comments, mut elses, mut rest) = (Vec::new(), Vec::new(), &tokens[..]);
    while let [first, ..] = rest {
        let decoration = is_imp.then(|| decorations::decoration(text, rest)?.ok()).flatten();
        let length = decoration.unwrap_or(1);
        if decoration.is_some() || first.tok == Tok::Comment {
            comments.push(first.span.to(rest[length - 1].span));
        }
        elses.extend((first.tok == Tok::Else).then_some(first.span.start));
        rest = &rest[length..];
    }
    (comments, elses)
}

struct Converter<'a> {
    text: &'a str,
    phrases: &'a Phrases,
    scope: &'a Scope,
    dialect: Dialect,
    to: Notation,
    /// Names that would no longer be variables if they lost their quotes.
    taken: &'a HashSet<&'a str>,
    log: &'a mut Log,
}

impl Converter<'_> {
    fn sorter(&mut self) -> Sorter<'_> {
        Sorter { expands: false, ..Sorter::new(self.text, self.phrases, self.scope, self.dialect, self.log) }
    }

    fn is_imp(&self) -> bool {
        self.dialect.language() == Language::Imp
    }

    fn typed(&self, id: PhraseId) -> &str {
        &self.text[self.phrases[id].span.range()]
    }

    fn check_language(&mut self, span: Span) -> Result<(), Failed> {
        if self.to.can_spell(self.dialect.language()) {
            return Ok(());
        }
        let (own, other) = if self.is_imp() { ("Imp", "CSE 505") } else { ("CSE 505", "Imp") };
        let error = Diagnostic::error(
            span,
            format!("A program of {own} cannot be written in {other}, since the numbers differ."),
        )
        .hint("Imp has natural numbers, where `2 - 5` is 0. CSE 505 has integers.");
        Err(self.log.add(if span == Span::default() { error.within(Field::Whole) } else { error }))
    }

    fn check_parameters(&mut self, phrase: PhraseId, parameters: &[String]) -> Result<(), Failed> {
        let mut sorter = self.sorter();
        sorter.node(phrase, None)?;
        let tree = sorter.tree;
        self.check_names(&tree, phrase, &parameters.iter().map(String::as_str).collect())
    }

    fn check_names(&mut self, tree: &Tree, phrase: PhraseId, taken: &HashSet<&str>) -> Result<(), Failed> {
        let mut names = tree.variables().into_iter().map(|x| tree.variable_name(x));
        let is_bare = !matches!(self.to, Notation::Cse505 | Notation::Constructors);
        let Some(name) = names.find(|name| is_bare && taken.contains(name)) else { return Ok(()) };
        let name = excerpt(name, Span::new(0, name.len()));
        let message = format!(
            "`{name}` names both a variable and a definition or parameter, so this cannot be converted."
        );
        Err(self.log.add(Diagnostic::error(self.phrases[phrase].span, message).hint("Rename one of them.")))
    }

    /// A command or an expression, with the comments within `part`; and whether it is one word.
    fn syntax(
        &mut self,
        phrase: PhraseId,
        wanted: Option<Sort>,
        part: Span,
    ) -> Result<(String, bool), Failed> {
        let mut sorter = self.sorter();
        let root = sorter.node(phrase, wanted)?;
        let tree = sorter.tree;
        self.check_names(&tree, phrase, self.taken)?;
        let (comments, elses) = remarks(self.text, part, self.is_imp());
        let remarks = Remarks { text: self.text, comments: &comments, elses: &elses };
        let text = lay_out(&tree, root, self.to, Some(&Names::of_entries(&tree)), remarks);
        let is_word = !text.contains(' ');
        Ok((text, is_word && (self.to != Notation::Sf || tree.entry_name(root).is_some())))
    }

    /// The same as a Coq term, which may have to be a function's argument.
    fn term(
        &mut self,
        phrase: PhraseId,
        wanted: Option<Sort>,
        part: Span,
        is_argument: bool,
    ) -> Result<String, Failed> {
        let (text, is_word) = self.syntax(phrase, wanted, part)?;
        Ok(match self.to {
            _ if is_word => text,
            Notation::Sf if text.contains('\n') => format!("<{{\n  {}\n}}>", indented(&text)),
            Notation::Sf => format!("<{{ {text} }}>"),
            Notation::Sf2019 => format!("({text})%imp"),
            _ if is_argument => format!("({text})"),
            _ => text,
        })
    }

    /// A state that is written out. One with a name in it is read in every edition, and stays.
    fn state(&mut self, phrase: PhraseId) -> Result<String, Failed> {
        let (to, typed) = (self.to, self.typed(phrase).to_owned());
        let mut sorter = self.sorter();
        if sorter.names_a_state(phrase) || matches!(to, Notation::Constructors | Notation::Cse505) {
            return Ok(typed);
        }
        let updates = sorter.state(phrase, None)?;
        let (tree, taken) = (sorter.tree, self.taken);
        self.check_names(&tree, phrase, taken)?;
        let text = Printer::for_source(&tree, to).updates(&updates);
        Ok(if text.contains("} & {") { format!("({text})") } else { text })
    }

    /// None for a statement that is the same in every edition.
    fn claim(&mut self, statement: &Statement, whole: Span) -> Result<Option<String>, Failed> {
        let (to, phrases) = (self.to, self.phrases);
        let span = |id: PhraseId| phrases[id].span;
        let equals = |this: &Self, id: Option<PhraseId>| {
            id.map(|id| format!(" = {}", this.typed(id))).unwrap_or_default()
        };
        let claim = match *statement {
            Statement::Ceval { before, command, after, breaks } => {
                let (before, after) =
                    (self.state(before)?, after.map(|id| self.state(id)).transpose()?.unwrap_or("?".into()));
                let signal = breaks.map(|breaks| if breaks { "SBreak" } else { "SContinue" });
                if matches!(to, Notation::Sf2018 | Notation::Sf2016) {
                    let signal = signal.map(|signal| format!("{signal} / ")).unwrap_or_default();
                    format!(
                        "{} / {before} \\\\ {signal}{after}",
                        self.term(command, Some(Sort::Com), span(command), true)?
                    )
                } else {
                    let signal = signal.map(|signal| format!(" / {signal}")).unwrap_or_default();
                    let command = self.syntax(command, Some(Sort::Com), span(command))?.0;
                    let (open, close) = if command.contains('\n') { ("\n  ", "\n") } else { (" ", " ") };
                    format!("{before} =[{open}{}{close}]=> {after}{signal}", indented(&command))
                }
            }
            Statement::Value { state: None, expression, sort: None, value } => {
                let is_condition = value.is_some_and(|id| matches!(self.typed(id), "true" | "false"));
                let arrow = if to.is_old() {
                    "\\\\"
                } else if is_condition {
                    "==>b"
                } else {
                    "==>"
                };
                let value = value.map_or("?", |id| self.typed(id)).to_owned();
                format!("{} {arrow} {value}", self.term(expression, None, span(expression), true)?)
            }
            Statement::Value { state, expression, sort, value } => {
                let state =
                    state.map(|id| self.state(id)).transpose()?.map(|state| state + " ").unwrap_or_default();
                let expression = self.term(expression, sort, span(expression), true)?;
                match (self.is_imp(), sort) {
                    (false, _) => format!(
                        "eval {state}{expression} {}",
                        value.map(|id| format!("({})", self.typed(id))).unwrap_or_default()
                    ),
                    (_, Some(Sort::Bexp)) => format!("beval {state}{expression}{}", equals(self, value)),
                    _ => format!("aeval {state}{expression}{}", equals(self, value)),
                }
            }
            Statement::Optimized(expression, result) => {
                let expression = self.term(expression, None, span(expression), true)?;
                let result = result.map(|id| self.term(id, None, span(id), true)).transpose()?;
                format!(
                    "optimize_0plus {expression}{}",
                    result.map(|text| format!(" = {text}")).unwrap_or_default()
                )
            }
            Statement::Compiled(expression, code) => {
                format!(
                    "s_compile {}{}",
                    self.term(expression, None, span(expression), true)?,
                    equals(self, code)
                )
            }
            Statement::Executed { state, stack, code, result } => {
                format!(
                    "s_execute {} {} {}{}",
                    self.state(state)?,
                    self.typed(stack),
                    self.typed(code),
                    equals(self, result)
                )
            }
            Statement::Phrase(_) | Statement::Listing(_) | Statement::CodePhrase(_) => return Ok(None),
        };
        // Comments between the parts go before the claim.
        let kept = remarks(&claim, Span::new(0, claim.len()), self.is_imp()).0;
        let kept: HashSet<&str> = kept.iter().map(|span| &claim[span.range()]).collect();
        let comments =
            remarks(self.text, whole, self.is_imp()).0.into_iter().map(|span| &self.text[span.range()]);
        // A decoration cannot stand there, except as a comment.
        let line = |remark: &str| match Scanner::new(remark).next() {
            Some(Token { tok: Tok::Comment, .. }) => format!("{remark}\n"),
            _ => tidy::as_comment(remark) + "\n",
        };
        let moved: String = comments.filter(|comment| !kept.contains(comment)).map(line).collect();
        Ok(Some(moved + &claim))
    }
}
