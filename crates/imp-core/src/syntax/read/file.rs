//! A Coq file: each declaration is parsed and tried in turn, so that the later ones know the earlier.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::document::{Document, Item};
use super::subject::{self, Survey};
use super::{bare, foreign, program};
use crate::lang::Num;
use crate::lang::claim::{Formula, Function, Statement, Type};
use crate::lang::limits::NODES;
use crate::syntax::coq::{Declaration, DeclarationId, Role, Scope, Sentences};
use crate::syntax::elaborate::{Constant, Definition, Elaborator, Goal};
use crate::syntax::keywords::is_keyword;
use crate::syntax::lexer::Tokens;
use crate::syntax::log::{Failed, Log, excerpt, quoted};
use crate::syntax::parse::{self, PhraseId, Shape, Start, parse, type_named};
use crate::{Diagnostic, Span};

/// For trying all declarations together. Past it a program is read only when it is picked.
const STEPS: usize = 8 * NODES;
const PARAMETERS: usize = 64;

struct Reader<'d, 'a> {
    document: &'d mut Document<'a>,
    survey: Survey,
    steps: usize,
}

pub(super) fn read(document: &mut Document, sentences: &Sentences, log: &mut Log) {
    let text = document.text();
    log.extend(sentences.unclosed_comment.map(|comment| parse::slips::unclosed_comment(text, comment)));
    document.context.scope = Scope::new(sentences);
    document.context.ids = ids(text, &document.context.scope);
    let mut reader = Reader { survey: Survey::of(document), document, steps: 0 };
    for id in reader.document.context.scope.ids() {
        reader.declaration(id);
    }
}

/// Names the variables `Id 0`, `Id 1` and so on, each after its first definition. The book's are `X`, `Y`, `Z`.
pub(super) fn ids(text: &str, scope: &Scope) -> HashMap<Num, String> {
    let (mut ids, mut taken) = (HashMap::new(), HashSet::new());
    for declared in scope.ids().map(|id| &scope[id]) {
        let body = declared.body.map_or("", |body| &text[body.range()]).trim_matches(['(', ')']);
        let Some(n) = body.strip_prefix("Id ").and_then(|digits| Num::parse(digits.trim())) else { continue };
        let is_free = !ids.contains_key(&n) && taken.insert(&declared.name);
        ids.entry(n.clone())
            .or_insert_with(|| if is_free { declared.name.clone() } else { format!("Id {n}") });
    }
    for (n, name) in (0..).map(Num::from).zip(["X", "Y", "Z"]) {
        let is_used = || text.split(|c: char| !c.is_alphanumeric()).any(|word| word == name);
        if scope.ids().all(|id| scope[id].name != name) && (!ids.contains_key(&n) || is_used()) {
            ids.insert(n, name.to_owned());
        }
    }
    ids
}

impl Reader<'_, '_> {
    fn declaration(&mut self, id: DeclarationId) {
        let (text, context) = (self.document.text(), &self.document.context);
        let mut declared = context.scope[id].clone();
        // `Example p : com. Admitted.` is a definition that is left to do.
        if declared.role == Role::Theorem
            && declared.body.is_some_and(|body| {
                matches!(type_named(&text[body.range()], false), Type::Com | Type::Decorated)
            })
        {
            (declared.role, declared.annotation, declared.body) = (Role::Definition, declared.body, None);
        }
        let tokens = Tokens::of(text, declared.body.unwrap_or_default());
        let (dialect, speaks) = self.survey.sentence(self.document, &declared, &tokens.code);
        let reason = match declared.role {
            Role::Assumption => "It is assumed and not defined, so its value is not known.",
            Role::Inductive | Role::Constructor => "It comes from an `Inductive` that is none of the book's.",
            Role::Theorem => "It is a theorem, and no value.",
            _ => "It is bound in a way that is not read.",
        };
        let ty = declared.annotation.map_or(Type::Any, |it| type_named(&text[it.range()], !dialect.is_imp()));
        let (parameters, warnings, notations) = Default::default();
        let unread = Definition {
            parameters,
            body: Err(reason.into()),
            ty,
            constant: None,
            dialect,
            warnings,
            notations,
            speaks_of_imp: speaks,
        };
        self.document.context.definitions.push(unread);

        let mut item = Item::new(declared.span, dialect);
        (item.name, item.path) = (declared.name.clone(), self.document.context.scope.path(id).into());
        (item.body_span, item.ty) = (declared.body.unwrap_or(declared.span), ty);
        item.is_typed = declared.annotation.is_some() || declared.role == Role::Fixpoint;
        let is_item = match declared.role {
            Role::Definition | Role::Abbreviation | Role::Fixpoint => {
                self.definition(id, &declared, &tokens, &mut item)
            }
            Role::Theorem | Role::Query if speaks => self.statement(&declared, &tokens, &mut item),
            Role::Remainder if subject::starts_statement(text, &tokens.code) => {
                self.statement(&declared, &tokens, &mut item)
            }
            _ => false,
        };
        // `Notation "'skip'" := CSkip` spells a word of the language, and is no program of the text.
        let is_spelling = declared.role == Role::Abbreviation
            && (is_keyword(&declared.name) || matches!(&*declared.name, "true" | "false"));
        if is_item && !is_spelling {
            self.document.items.push(item);
        }
    }

    fn parse(
        &mut self,
        declared: &Declaration,
        tokens: &Tokens,
        item: &mut Item,
    ) -> Result<PhraseId, Failed> {
        let (text, dialect, log) = (self.document.text(), item.dialect, &mut item.log);
        let refusal =
            self.survey.refusal(self.document, declared, dialect).or_else(|| dialect.mismatch(text));
        refusal.map_or(Ok(()), |error| Err(log.add(error)))?;
        if declared.body.is_none() {
            let error = Diagnostic::error(
                declared.name_span,
                format!("`{}` is not written yet.", quoted(&declared.name)),
            );
            return Err(log.add(error.hint("A definition goes on with `:=` and its value.")));
        }
        let phrases = &mut self.document.phrases;
        if let Some(binders) = declared.binders {
            let parsed = parse(text, &Tokens::of(text, binders), Start::Parameters, dialect, phrases, log)?;
            item.parameters.extend(if let Shape::Fun(own, _) = &phrases[parsed].shape {
                own.to_vec()
            } else {
                Vec::new()
            });
        }
        if item.parameters.len() > PARAMETERS {
            return Err(log.add(Diagnostic::error(
                declared.name_span,
                format!("It has more than {PARAMETERS} parameters, which is the limit."),
            )));
        }
        item.notations = subject::own_notations(text, &self.document.context.scope, &tokens.code);
        parse(text, tokens, Start::Phrase, dialect, phrases, log)
    }

    /// Reads the item within what is left of the steps. `Ok(None)` once they are spent.
    fn tried<T>(
        &mut self,
        item: &Item,
        goal: Goal,
        keep: impl FnOnce(&Elaborator, Formula, Type) -> T,
    ) -> Result<Option<T>, Diagnostic> {
        if self.steps > STEPS && item.log.is_clean().is_ok() {
            return Ok(None);
        }
        let (elaborator, read) = self.document.elaborate(item, goal, &[]);
        self.steps += elaborator.steps
            + elaborator.tree.len()
            + self.document.context.definitions.len() / 64 * usize::from(!elaborator.unbound.is_empty());
        read.map(|(formula, ty)| Some(keep(&elaborator, formula, ty)))
            .map_err(|Failed| self.problem(item, &elaborator.log))
    }

    fn problem(&self, item: &Item, log: &Log) -> Diagnostic {
        let error =
            foreign::language(self.document.text(), item.body_span).or_else(|| log.first_error().cloned());
        error.unwrap_or_else(|| Diagnostic::error(item.span, "This cannot be read."))
    }

    fn claim(&mut self, item: &Item) -> Result<Rc<Statement>, Diagnostic> {
        let statement =
            self.tried(item, item.goal, |elaborator, formula, _| Rc::new(elaborator.statement(formula)))?;
        statement.ok_or_else(|| {
            Diagnostic::error(item.span, "The text is too large for all of its claims to be read.")
        })
    }

    /// A theorem, a `Compute`, or what follows the last sentence.
    fn statement(&mut self, declared: &Declaration, tokens: &Tokens, item: &mut Item) -> bool {
        item.body = self.parse(declared, tokens, item).ok();
        let by_form = match item.body {
            Some(body) => self.document.claim_goal(body),
            None => bare::shows_claim(self.document.text(), &tokens.code).then_some(Goal::Claim(Type::Prop)),
        };
        item.goal = match (declared.role, by_form) {
            (Role::Theorem, _) => Goal::Claim(Type::Prop),
            (_, Some(goal)) => goal,
            (Role::Remainder, None) => Goal::Program(Type::Any),
            (_, None) => Goal::Term(Type::Any),
        };
        if !matches!(item.goal, Goal::Claim(_)) {
            let value = self.value(item, item.goal);
            if !matches!(value, Ok(Some((_, false)))) {
                item.problem = value.err();
                return item.problem.is_some() || is_runnable(item.ty);
            }
            item.goal = Goal::Claim(Type::Any);
        }
        let claim = self.claim(item);
        item.problem = claim.as_ref().err().cloned();
        item.is_general = !claim.as_ref().is_ok_and(|statement| is_about_given_states(statement));
        let is_claim = declared.role == Role::Theorem
            || (declared.role == Role::Remainder && claim.as_ref().map_or(true, |it| it.is_proposition()));
        item.claim = is_claim.then_some(claim);
        true
    }

    /// Finds the item's type. Gives its value if that is constant, and whether it is written out.
    fn value(&mut self, item: &mut Item, goal: Goal) -> Result<Option<(Option<Constant>, bool)>, Diagnostic> {
        let count = item.parameters.len();
        let found = self.tried(item, goal, |elaborator, formula, ty| {
            let constant = match &formula {
                Formula::Num(n) if count == 0 => Some(Constant::Number(n.clone())),
                Formula::Variable(x) if count == 0 => {
                    Some(Constant::Variable(elaborator.tree.variable_name(*x).into()))
                }
                _ => None,
            };
            let other = elaborator
                .binders
                .iter()
                .take(count)
                .position(|it| !matches!(it.ranges_over, Type::Number | Type::Aexp));
            let is_written_out =
                matches!(formula, Formula::Syntax(_) | Formula::Decorated(_)) || formula.code().is_some();
            (ty, constant, is_written_out, other.map(|at| (at, elaborator.binders[at].ranges_over)))
        })?;
        Ok(found.map(|(ty, constant, is_written_out, other)| {
            item.ty = if item.ty == Type::Decorated { item.ty } else { ty };
            item.problem = other.map(|(at, ty)| {
                let (parameter, noun) = (&item.parameters[at], crate::syntax::elaborate::slips::noun(ty));
                Diagnostic::error(
                    parameter.span,
                    format!(
                        "`{}` stands for {noun}, and only numbers can be given to an entry.",
                        quoted(&parameter.name)
                    ),
                )
                .hint("Write a `Definition` that gives it its arguments.")
            });
            (constant, is_written_out || count > 0)
        }))
    }

    fn definition(
        &mut self,
        id: DeclarationId,
        declared: &Declaration,
        tokens: &Tokens,
        item: &mut Item,
    ) -> bool {
        let text = self.document.text();
        item.body =
            self.parse(declared, tokens, item).ok().map(|body| self.without_fun(declared, body, item));
        if let Some(annotation) = declared.annotation.filter(|_| item.ty == Type::Any && item.body.is_some())
        {
            item.log.add(Diagnostic::error(
                annotation,
                format!("The type `{}` is not read.", excerpt(text, annotation)),
            ));
        }
        let phrases = &self.document.phrases;
        let by_form = item
            .body
            .filter(|_| declared.annotation.is_none())
            .and_then(|body| self.document.claim_goal(body));
        let in_brackets = item
            .body
            .is_some_and(|body| matches!(phrases[body].shape, Shape::Bracket(parse::Bracket::Program, _)));
        if in_brackets
            && by_form.is_some()
            && item
                .body
                .is_some_and(|body| matches!(phrases[phrases.unwrapped(body)].shape, Shape::Decorated(_)))
        {
            item.ty = Type::Decorated;
        }
        let goal = match (item.ty, by_form) {
            (Type::Decorated, _) => Goal::Program(Type::Com),
            (_, Some(Goal::Claim(ty))) | (ty, _) => Goal::Term(ty),
        };
        let own = &mut self.document.context.definitions[id.index()];
        (own.parameters, own.notations, own.ty) = (item.parameters.clone(), item.notations.clone(), item.ty);
        own.warnings = item.log.list.clone();
        let value = match item.body.filter(|_| item.log.is_clean().is_ok()) {
            Some(body) if declared.role == Role::Fixpoint => self.fixpoint(id, body, item).map(|()| None),
            // What a function is given decides whether it can be read.
            Some(_) if item.parameters.iter().any(|it| it.annotation == Some(Type::Any)) => Ok(None),
            _ => self.value(item, goal),
        };
        let own = &mut self.document.context.definitions[id.index()];
        own.body = value
            .as_ref()
            .map_err(|error| error.message.clone())
            .and_then(|_| item.body.ok_or_else(String::new));
        own.constant = value.as_ref().ok().and_then(|value| value.as_ref()?.0.clone());
        own.ty = item.ty;
        own.speaks_of_imp |= is_runnable(item.ty) || matches!(item.ty, Type::State | Type::Assertion);
        let is_about_imp = own.speaks_of_imp && !self.document.context.is_the_books(id);

        let is_dcom = declared.annotation.is_some_and(|it| text[it.range()].ends_with("dcom"));
        item.goal = match (item.ty, by_form) {
            (Type::Decorated, _) if !is_dcom => Goal::Claim(Type::Decorated),
            (Type::Decorated, _) => goal,
            (ty, Some(claim))
                if ty != Type::Assertion && !matches!(value, Ok(Some((_, true))) if is_runnable(ty)) =>
            {
                claim
            }
            (ty, _) => Goal::Term(ty),
        };
        match (value, item.goal) {
            (Err(error), _) => item.problem = Some(error),
            (Ok(Some((_, false))), Goal::Term(ty) | Goal::Program(ty)) if is_runnable(ty) => {
                item.problem = Some(program::computed(item.body_span))
            }
            _ => {}
        }
        match item.goal {
            Goal::Claim(Type::Decorated) if is_about_imp => item.claim = Some(self.claim(item)),
            Goal::Claim(_) if is_about_imp => {
                item.is_general = !self.claim(item).is_ok_and(|statement| is_about_given_states(&statement))
            }
            _ => {}
        }
        is_about_imp
    }

    /// `Definition f : com -> com := fun c => …` has a parameter like any other.
    fn without_fun(&self, declared: &Declaration, body: PhraseId, item: &mut Item) -> PhraseId {
        let phrases = &self.document.phrases;
        let Shape::Fun(parameters, inner) = &phrases[phrases.unwrapped(body)].shape else { return body };
        let written = declared.annotation.map(|it| &self.document.text()[it.range()]);
        let mut types: Vec<Type> = written
            .into_iter()
            .flat_map(|it| it.split("->"))
            .map(|it| type_named(it, !item.dialect.is_imp()))
            .collect();
        let is_of_states = matches!(&parameters[..], [only] if only.name == "_" || only.name.starts_with("st") || only.annotation == Some(Type::State));
        match types.pop() {
            _ if item.ty != Type::Any => return body,
            None if is_of_states => return body,
            Some(_) if types.len() != parameters.len() => return body,
            result => item.ty = result.unwrap_or(Type::Any),
        }
        let typed = |(at, it): (usize, &parse::Parameter)| parse::Parameter {
            annotation: types.get(at).copied().or(it.annotation),
            ..it.clone()
        };
        item.parameters.extend(parameters.iter().enumerate().map(typed));
        *inner
    }

    fn fixpoint(&mut self, id: DeclarationId, body: PhraseId, item: &mut Item) -> Result<(), Diagnostic> {
        self.document.context.definitions[id.index()].body = Ok(body);
        if self.steps > STEPS {
            return Err(Diagnostic::error(
                item.span,
                "The text is too large for all of its functions to be read.",
            ));
        }
        let mut elaborator = Elaborator::new(self.document.setting(item.dialect), Log::default());
        let read = elaborator.read_fixpoint(id, self.document.context.scope[id].name_span);
        self.steps += elaborator.steps;
        item.ty = read.map_err(|Failed| self.problem(item, &elaborator.log))?;
        Ok(())
    }
}

pub(super) fn is_runnable(ty: Type) -> bool {
    matches!(ty, Type::Aexp | Type::Bexp | Type::Com | Type::Decorated | Type::Code)
}

/// Whether it has something to run, and no state but those that it names.
fn is_about_given_states(statement: &Statement) -> bool {
    use Function::{Aequiv, Bequiv, Capprox, Cequiv};
    let is_general = |formula: &Formula| match formula {
        Formula::Apply(function, _) => {
            matches!(function, Aequiv | Bequiv | Cequiv | Capprox)
                || function.row().parameters.iter().any(|ty| matches!(ty, Type::Assertion | Type::Decorated))
        }
        Formula::Quantified(_, binder, _) => !statement.binder(*binder).is_implicit,
        _ => false,
    };
    !statement.formula.descendants().any(is_general) && statement.focus(Span::default()).is_some()
}
