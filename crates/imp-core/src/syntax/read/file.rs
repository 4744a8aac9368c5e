//! A Coq file: its definitions, and the entries that can be picked.

use std::collections::HashMap;

use super::dialect::{Dialect, Marks};
use super::log::{Failed, Log, excerpt};
use super::modules::Modules;
use super::parse::Parser;
use super::phrase::{PhraseId, Phrases};
use super::scope::{Definition, Meaning, Scope, What};
use super::sentences::{Candidate, Sentence};
use super::sort::Sorter;
use super::statement::{Statement, is_claim, split};
use super::{code, tidy, values};
use crate::lang::{Language, Notation, Sort, Subject};
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Severity, Span};

/// What a sentence is meant to be, by its type or its look.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Intent {
    Syntax(Option<Sort>),
    Code,
    Claim,
    State,
    Number,
    Variable,
}

/// A sentence that was read, well or not.
pub(super) struct Item {
    pub name: Option<String>,
    pub module: Option<String>,
    pub parameters: Vec<String>,
    pub span: Span,
    /// The definition's value, or the claim.
    pub body: Span,
    pub intent: Intent,
    pub dialect: Dialect,
    /// None if it has an error.
    pub statement: Option<Statement>,
    pub log: Log,
}

#[derive(Default)]
pub(super) struct File {
    pub phrases: Phrases,
    pub scope: Scope,
    pub items: Vec<Item>,
}

struct Reader<'a> {
    text: &'a str,
    file: File,
    modules: Modules,
    /// Of all the sentences, since one alone may not show its edition.
    dialect: Dialect,
}

impl File {
    pub fn read(text: &str, sentences: &[Sentence], named: Option<Notation>, log: &mut Log) -> Self {
        let mut marks = Marks::default();
        for sentence in sentences {
            if let Sentence::Candidate(candidate) = sentence
                && !candidate.is_general(text)
            {
                let own = Marks::of(text, &candidate.body);
                marks = if own.old || is_claim(text, &candidate.body) || own.of_today {
                    marks.with(own)
                } else {
                    marks
                };
            }
        }
        let mut reader = Reader {
            text,
            file: Self::default(),
            modules: Modules::default(),
            dialect: Dialect { marks, named },
        };
        for sentence in sentences {
            match sentence {
                Sentence::Candidate(candidate) => reader.candidate(candidate),
                Sentence::Module(name) => reader.modules.open(&name.plain(text)),
                Sentence::End(name) => reader.modules.close(&name.plain(text)),
                Sentence::Import(names) => {
                    names.iter().for_each(|name| reader.modules.import(&name.plain(text)))
                }
                Sentence::UnclosedComment(token) => log.extend([tidy::unclosed_comment(text, *token)]),
            }
        }
        reader.file
    }
}

impl Reader<'_> {
    fn candidate(&mut self, candidate: &Candidate) {
        let text = self.text;
        let name = candidate.name.map(|name| name.plain(text).into_owned());
        let parameters = candidate.parameters(text).filter(|names| candidate.defines || names.is_empty());
        let defined = parameters.filter(|_| !candidate.is_general(text)).and_then(|parameters| {
            let used = self.resolve(&candidate.body, &parameters);
            let own = Marks::of(text, &candidate.body);
            let (intent, dialect) =
                (self.intent(candidate, own, &used)?, self.dialect(candidate, own, &used));
            let body =
                candidate.body.iter().map(|token| token.span).reduce(Span::to).unwrap_or(candidate.span);
            let (name, module) = (name.clone(), self.modules.innermost());
            let (statement, log) = (None, Log::default());
            self.item(
                candidate,
                Item {
                    name,
                    module,
                    parameters,
                    span: candidate.span,
                    body,
                    intent,
                    dialect,
                    statement,
                    log,
                },
            )
        });
        if let Some(name) = name.filter(|_| candidate.defines) {
            self.modules.bind(name, defined);
        }
    }

    /// Records what each name in `body` stands for, and gives the definitions among them.
    fn resolve(&mut self, body: &[Token], parameters: &[String]) -> Vec<(Span, usize)> {
        let places: HashMap<&str, usize> = parameters.iter().map(String::as_str).zip(0..).collect();
        let mut used = Vec::new();
        for token in body.iter().filter(|token| token.tok == Tok::Name) {
            let word = token.plain(self.text);
            let meaning = match (places.get(&*word), self.modules.find(&word)) {
                (Some(&at), _) => Meaning::Parameter(at),
                (None, Some(at)) => {
                    used.push((token.span, at));
                    Meaning::Definition(at)
                }
                (None, None) => continue,
            };
            self.file.scope.meanings.insert(token.span.start, meaning);
        }
        used
    }

    fn annotation(&self, candidate: &Candidate) -> String {
        let words = candidate.annotation.iter().filter(|token| !token.tok.opens() && !token.tok.closes());
        let last_part =
            |token: &Token| token.plain(self.text).rsplit('.').next().unwrap_or_default().to_owned();
        words.map(last_part).collect::<Vec<_>>().join(" ")
    }

    fn intent(&self, candidate: &Candidate, marks: Marks, used: &[(Span, usize)]) -> Option<Intent> {
        let (text, body) = (self.text, &candidate.body[..]);
        let uses = |wanted: fn(&What) -> bool| {
            // As the head of the body: not as an argument of some function that is not ours.
            let head = body.iter().find(|token| token.tok != Tok::Open).map(|token| token.span);
            used.first().is_some_and(|&(span, at)| {
                Some(span) == head && wanted(&self.file.scope.definitions[at].what)
            })
        };
        let is_state = |token: &Token| values::shows_state(token.tok, &token.plain(text));
        let is_syntax =
            marks.of_today || marks.old || marks.commands || marks.constructors || marks.lecture.is_some();
        let is_foreign_call = matches!(body.iter().find(|token| token.tok != Tok::Open), Some(head)
            if head.tok == Tok::Name && head.plain(text).starts_with(char::is_lowercase) && !marks.commands && marks.lecture.is_none());
        Some(match &*self.annotation(candidate) {
            "com" | "dcom" | "decorated" | "stmt" => Intent::Syntax(Some(Sort::Com)),
            "aexp" | "expr" => Intent::Syntax(Some(Sort::Aexp)),
            "bexp" => Intent::Syntax(Some(Sort::Bexp)),
            "list sinstr" => Intent::Code,
            "state" | "heap" | "total_map nat" => Intent::State,
            "nat" | "Z" | "N" => Intent::Number,
            "string" | "id" | "var" => Intent::Variable,
            "" if is_other_relation(text, body, used) => return None,
            "" if is_claim(text, body) => Intent::Claim,
            "" if candidate.name.is_some() && !candidate.defines => return None,
            "" if uses(|what| *what == What::Code)
                || (code::is_code(text, body) && !body[0].tok.is_word()) =>
            {
                Intent::Code
            }
            "" if uses(|what| *what == What::State) || (!is_syntax && body.iter().any(is_state)) => {
                Intent::State
            }
            "" if uses(|what| matches!(what, What::Syntax(_))) || (is_syntax && !is_foreign_call) => {
                Intent::Syntax(None)
            }
            "" if body.iter().any(|token| token.tok == Tok::Quoted) => Intent::Variable,
            "" => Intent::Number,
            _ => return None,
        })
    }

    fn dialect(&self, candidate: &Candidate, own: Marks, used: &[(Span, usize)]) -> Dialect {
        let is_today = !own.old
            && candidate.body.iter().any(|token| matches!(&*token.plain(self.text), "<{" | "if" | "while"));
        let mut marks = if is_today { own } else { own.with(self.dialect.marks) };
        let is_typed = matches!(&*self.annotation(candidate), "stmt" | "expr" | "heap") && !own.commands;
        let typed = candidate.annotation.first().filter(|_| is_typed).map(|token| token.span);
        let inherited =
            used.iter().find(|&&(_, at)| self.file.scope.definitions[at].language == Language::Cse505);
        marks.lecture = own
            .lecture
            .or(typed)
            .or(inherited.map(|used| used.0))
            .or(code::negative_push(self.text, &candidate.body));
        Dialect { marks, ..self.dialect }
    }

    /// Reads the sentence, and gives the definition that it makes.
    fn item(&mut self, candidate: &Candidate, mut item: Item) -> Option<usize> {
        let statement = self.parse(candidate, &mut item);
        let parsed = item.log.list.clone();
        let definition = statement
            .as_ref()
            .map_err(|failed| *failed)
            .and_then(|statement| self.check(statement, &mut item));
        let definition = match (item.log.is_clean().and(definition), item.intent) {
            (Ok(definition), _) => {
                item.statement = statement.ok();
                definition.map(|definition| Definition { warnings: parsed, ..definition })
            }
            // A number or a string that Coq computes, or a claim about states that are not given.
            (Err(_), Intent::Number | Intent::Variable) => return None,
            (Err(_), _) => {
                let reason = item.log.first_error().map(|error| error.message.clone()).unwrap_or_default();
                Some(Definition::new(&item, What::Unusable(reason), PhraseId::default()))
            }
        };
        self.file.items.push(item);
        self.file.scope.definitions.push(definition?);
        Some(self.file.scope.definitions.len() - 1)
    }

    fn parse(&mut self, candidate: &Candidate, item: &mut Item) -> Result<Statement, Failed> {
        let is_admitted = matches!(candidate.body[..], [only] if only.plain(self.text) == "admit");
        if candidate.body.is_empty() || is_admitted {
            let name = candidate.name.map_or(candidate.span, |name| name.span);
            let error =
                Diagnostic::error(name, format!("`{}` is not written yet.", excerpt(self.text, name)));
            return Err(item.log.add(error.hint("A definition goes on with `:=` and its value.")));
        }
        item.dialect.check(self.text, &mut item.log)?;
        let mut parser = Parser {
            text: self.text,
            dialect: item.dialect,
            phrases: &mut self.file.phrases,
            log: &mut item.log,
        };
        match item.intent {
            Intent::Claim => parser.statement(&candidate.body, item.body),
            Intent::Code => parser.parse(&candidate.body, item.body).map(Statement::CodePhrase),
            _ => parser.parse(&candidate.body, item.body).map(Statement::Phrase),
        }
    }

    /// Sorts the statement without expanding the names in it, so that a whole file takes linear time.
    fn check(&self, statement: &Statement, item: &mut Item) -> Result<Option<Definition>, Failed> {
        let mut log = Log::default();
        let mut sorter = Sorter::new(self.text, &self.file.phrases, &self.file.scope, item.dialect, &mut log);
        sorter.expands = false;
        let checked = sorter.definition(statement, item);
        item.log.extend(log.list.into_iter().filter(|found| found.severity == Severity::Error));
        if let Ok(Some(Definition { what: What::Syntax(sort), .. })) = checked {
            item.intent = Intent::Syntax(Some(sort));
        }
        checked
    }
}

/// Before 2019 `==>` was also the small step, of any language: `P (C 1) (C 2) ==> C 3`, `c / st ==>* …`.
fn is_other_relation(text: &str, body: &[Token], used: &[(Span, usize)]) -> bool {
    let Some((left, _, right)) = split(body, Tok::Evaluates) else { return false };
    let is_value = |token: &Token| match token.tok {
        Tok::Name => {
            matches!(&*token.plain(text), "S" | "O" | "_") || used.iter().any(|used| used.0 == token.span)
        }
        tok => matches!(tok, Tok::Number | Tok::True | Tok::False | Tok::Open | Tok::Close | Tok::Unknown),
    };
    !left.iter().any(|token| token.tok == Tok::RunOpen)
        && !right.iter().filter(|token| !token.tok.opens()).take(1).all(is_value)
}

impl Sorter<'_> {
    fn definition(&mut self, statement: &Statement, item: &Item) -> Result<Option<Definition>, Failed> {
        let (Statement::Phrase(body) | Statement::CodePhrase(body)) = *statement else {
            return self.content(statement, None, None).map(|_| None);
        };
        let mut size = Default::default();
        let what = match item.intent {
            Intent::Number | Intent::Variable if !item.parameters.is_empty() => return Err(Failed),
            Intent::Number => What::Number(self.number(body)?),
            Intent::Variable => {
                let var = self.variable(body, false)?;
                What::Variable(self.tree.variable_name(var).to_owned())
            }
            Intent::State => self.state(body, None).map(|_| What::State)?,
            _ => match self.content(statement, item.wanted(), None)?.subject {
                Subject::Command(c) => {
                    size = self.sizes[c.index()];
                    What::Syntax(Sort::Com)
                }
                Subject::Expression(e) => {
                    size = self.sizes[e.index()];
                    What::Syntax(self.tree[e].sort())
                }
                Subject::Code(_) => What::Code,
            },
        };
        Ok(Some(Definition { size, work: self.work, ..Definition::new(item, what, body) }))
    }
}

impl Item {
    pub fn wanted(&self) -> Option<Sort> {
        if let Intent::Syntax(sort) = self.intent { sort } else { None }
    }
}

impl Definition {
    fn new(item: &Item, what: What, body: PhraseId) -> Self {
        let (name, parameters) = (item.name.clone().unwrap_or_default(), item.parameters.len());
        let (language, size, warnings) = (item.dialect.language(), Default::default(), Vec::new());
        Self { name, parameters, what, body, language, size, work: 0, warnings }
    }
}
