//! What a Coq sentence is about, by its words: Imp or something else, which edition, which numbers.

use std::collections::HashMap;

use super::document::Document;
use super::{bare, foreign};
use crate::lang::claim::Type;
use crate::lang::{Instruction, Language};
use crate::syntax::coq::{Binding, Declaration, Role, Scope};
use crate::syntax::keywords::{constructor, imp_function, is_keyword};
use crate::syntax::lexer::{Lexeme, Token, Tokens, is_doubled};
use crate::syntax::parse::{Dialect, Marks, slips};
use crate::{Diagnostic, Span};

/// What holds for all of a file.
pub(super) struct Survey {
    /// Of all the sentences, since one alone may not show its edition.
    marks: Marks,
    /// Where it asks for FRAP's library, whose Imp is another.
    frap: Option<Span>,
    /// For each declaration of a type or a function that Imp rests on, where it has integers.
    integers: HashMap<u32, Span>,
}

const FOUNDATIONS: [&str; 5] = ["aexp", "ANum", "state", "aeval", "ceval"];

fn words(text: &str, part: Option<Span>) -> Vec<Token> {
    Tokens::of(text, part.unwrap_or_default()).code
}

fn integer_type(text: &str, tokens: &[Token]) -> Option<Span> {
    tokens
        .iter()
        .find(|token| matches!(&*token.text(text), "Z" | "Z.t" | "int" | "BinNums.Z"))
        .map(|token| token.span)
}

impl Survey {
    pub fn of(document: &Document) -> Self {
        let (text, scope) = (document.text(), &document.context.scope);
        let (mut marks, mut integers) = (Marks::default(), HashMap::new());
        for declared in scope.ids().map(|id| &scope[id]) {
            if matches!(declared.role, Role::Definition | Role::Theorem | Role::Query) {
                let own = Marks::of(text, &words(text, declared.body));
                marks = if own.old || own.of_today { marks.with(own) } else { marks };
            }
            if FOUNDATIONS.contains(&&*declared.name) {
                let is_type = matches!(&*declared.name, "aexp" | "state");
                let tokens = words(text, if is_type { declared.body } else { declared.annotation });
                integers.extend(integer_type(text, &tokens).map(|span| (declared.name_span.start, span)));
            }
        }
        let is_required = |at: &usize| {
            text[..*at].trim_end().ends_with("Import") || text[..*at].trim_end().ends_with("Export")
        };
        let frap =
            text.match_indices("Frap").map(|(at, _)| at).find(is_required).map(|at| Span::new(at, at + 4));
        Self { marks, frap, integers }
    }

    /// The dialect of a sentence whose body has these tokens, and whether it speaks of Imp.
    pub fn sentence(&self, document: &Document, declared: &Declaration, body: &[Token]) -> (Dialect, bool) {
        let (text, context, at) = (document.text(), &document.context, declared.span.start);
        let types = [words(text, declared.binders), words(text, declared.annotation)].concat();
        let has = |tokens: &[Token], wanted: &[&str]| {
            tokens.iter().find(|token| wanted.contains(&&*token.text(text))).map(|token| token.span)
        };
        let own = Marks::of(text, body);
        let is_today = !own.old
            && has(body, &["<{", "if", "while", ":=", "skip"]).is_some()
            && has(body, &["match"]).is_none();
        let mut marks = if is_today { own } else { own.with(self.marks) };
        let has_commands = own.commands && has(body, &["let", "fun", "match"]).is_none();
        let mut speaks = has_commands
            || own.old
            || own.assertions
            || own.lecture.is_some()
            || has(body, &["<{", "=[", "->>", "<<->>"]).is_some()
            || (has(body, &["!->"]).is_some() && has(body, &["W", "X", "Y", "Z"]).is_some());
        let is_imp = own.constructors
            || own.old
            || own.assertions
            || has(body, &["<{", "=["]).is_some()
            || has(&types, &["com", "aexp", "bexp", "state", "nat"]).is_some();
        let mut inherited = None;
        for token in types.iter().chain(body).filter(|token| token.lexeme == Lexeme::Word) {
            let word = token.text(text);
            let definition = context.definition(&word, token.span.start);
            let is_other = matches!(&*word, "step" | "run" | "eval" | "refines")
                && has(body, &["empty", "update", "heap"]).is_none();
            speaks |= definition.is_some_and(|it| it.speaks_of_imp)
                || matches!(
                    &*word,
                    "com"
                        | "aexp"
                        | "bexp"
                        | "sinstr"
                        | "Assertion"
                        | "decorated"
                        | "dcom"
                        | "stmt"
                        | "empty_st"
                        | "empty_state"
                )
                || constructor(&word, Language::Imp).is_some()
                || Instruction::named(&word).is_some()
                || (definition.is_none() && !is_other && imp_function(&word).is_some());
            let is_lecture = definition.is_some_and(|it| {
                !it.dialect.is_imp()
                    && matches!(it.ty, Type::Aexp | Type::Com | Type::State | Type::Code)
                    && it.body.is_ok()
            });
            inherited = inherited.or(is_lecture.then_some(token.span));
        }
        // A number of Coq's that is an integer is read as CSE 505's are.
        let in_integers =
            has(&types, &["Z"]).or(context.scope.is_open("Z_scope", at).then_some(declared.name_span));
        let typed =
            has(&types, &["stmt", "expr", "heap"]).or(in_integers).filter(|_| !has_commands && !is_imp);
        marks.lecture = own.lecture.or(typed).or(inherited.filter(|_| !is_imp));
        let level = context.scope.notation("||", at).map(|id| &context.scope[id]).and_then(|it| {
            let sentence = Some(&text[it.span.range()]).filter(|sentence| sentence.contains("CPar"))?;
            sentence
                .split_once("level")?
                .1
                .trim_start()
                .split(|c: char| !c.is_ascii_digit())
                .next()?
                .parse::<u32>()
                .ok()
        });
        (
            Dialect {
                marks,
                named: document.input.notation,
                is_coq: true,
                parallel_is_loosest: level.map(|level| level > 90),
            },
            speaks,
        )
    }

    /// Why nothing in this sentence is read as Imp, if that is so.
    pub fn refusal(
        &self,
        document: &Document,
        declared: &Declaration,
        dialect: Dialect,
    ) -> Option<Diagnostic> {
        let (scope, at) = (&document.context.scope, declared.span.start);
        if let Some(span) = self.frap {
            return Some(foreign::another_language(document.text(), span, "the library of FRAP"));
        }
        let declares = |name: &&str| match scope.resolve(name, at)? {
            Binding::Declared(id) => self.integers.get(&scope[id].name_span.start).copied(),
            Binding::Sealed | Binding::Untracked => None,
        };
        let opened = (dialect.is_imp() && scope.is_open("Z_scope", at)).then_some(declared.name_span);
        let has_lecture = dialect
            .marks
            .lecture
            .is_some_and(|mark| !matches!(&document.text()[mark.range()], "Z") && mark != declared.name_span);
        FOUNDATIONS.iter().find_map(declares).filter(|_| !has_lecture).or(opened).map(slips::integers)
    }
}

/// Whether what follows the last sentence is a program or a claim, and not prose.
pub(super) fn starts_statement(text: &str, tokens: &[Token]) -> bool {
    let word = |at: usize| tokens.get(at).map(|token| token.text(text)).unwrap_or_default();
    let has = |wanted: &str| tokens.iter().take(64).any(|token| token.text(text) == wanted);
    bare::shows_claim(text, tokens)
        || word(0) == "<{"
        || matches!(&*word(1), ":=" | "::=")
        || (matches!(&*word(0), "(" | "~") && (has("=[") || has("\\\\")))
}

/// The symbols and keywords among the tokens that the text gives a `Notation` of its own.
pub(super) fn own_notations(text: &str, scope: &Scope, tokens: &[Token]) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    let has_commands = tokens.iter().any(|token| matches!(&*token.text(text), "=[" | ":=" | "skip"));
    for (at, token) in tokens.iter().enumerate() {
        let word = if is_doubled(text, &tokens[at..], "{") { "{{".into() } else { token.text(text) };
        let is_operator = match token.lexeme {
            // In a list or a state, `;` is none of Imp's.
            Lexeme::Symbol | Lexeme::Defines => word != "," && (word != ";" || has_commands),
            Lexeme::Word => is_keyword(&word) || matches!(&*word, "true" | "false"),
            _ => word == "=[" || word == "{{",
        };
        if is_operator
            && scope.notation(&word, token.span.start).is_some()
            && !found.iter().any(|own| *own == word)
        {
            found.push(word.into());
        }
    }
    found
}
