//! What one sentence does: the names that it declares, and the scopes that it opens or closes.

use super::parts::Parts;
use crate::Span;
use crate::syntax::lexer::{Lexeme, Token};

pub(super) struct Sentence {
    pub span: Span,
    pub action: Action,
    /// It has `Local` or `#[local]`.
    pub is_local: bool,
}

pub(super) enum Action {
    Declare(Vec<Declaration>),
    Module(Module),
    Section(String),
    End(String),
    Import {
        modules: Vec<String>,
        exports: bool,
    },
    Include(Vec<String>),
    /// `Open Scope` or `Close Scope`.
    NotationScope {
        name: String,
        opens: bool,
    },
    Proof,
    Nothing,
}

pub(super) struct Module {
    pub name: String,
    /// `Module Import M`, and whether it is `Export`.
    pub import: Option<bool>,
    /// A functor's, each with its signature.
    pub parameters: Vec<Module>,
    /// The signature after a `:`, which hides all that it does not show.
    pub sealed_by: Option<String>,
    /// The modules that make it up. `None` if its sentences follow.
    pub body: Option<Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Role {
    /// Also a `Let`, and an `Example` that has a value.
    Definition,
    /// `Notation limit := 6`
    Abbreviation,
    Fixpoint,
    /// A statement, whose proof follows.
    Theorem,
    /// `Compute` or `Eval`.
    Query,
    /// What follows the last sentence: prose, or a statement that has no name.
    Remainder,
    /// A `Variable`, `Parameter` or `Axiom`.
    Assumption,
    Inductive,
    /// Of an `Inductive`, which is the last one declared before it.
    Constructor,
    /// One symbol or keyword of a `Notation`, which is its name.
    Notation,
    /// Bound in some other way: a field, an instance.
    Other,
}

#[derive(Clone, Debug)]
pub(in crate::syntax) struct Declaration {
    pub role: Role,
    /// Empty for a query.
    pub name: String,
    pub name_span: Span,
    /// The whole sentence, without its `.`.
    pub span: Span,
    /// What stands between the name and the `:` or `:=`.
    pub binders: Option<Span>,
    /// Its type.
    pub annotation: Option<Span>,
    /// A definition's value, a theorem's statement, a type's constructors. `None` if it is left to do.
    pub body: Option<Span>,
    /// A `Let`, a `Variable` or a notation: the end of a section is the end of it.
    pub is_sectional: bool,
}

impl Declaration {
    pub(super) fn unnamed(role: Role, body: Span) -> Self {
        let (name, binders, annotation) = (String::new(), None, None);
        Self {
            role,
            name,
            name_span: body,
            span: body,
            binders,
            annotation,
            body: Some(body),
            is_sectional: false,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Definition,
    Let,
    Theorem,
    Fixpoint,
    Compute,
    Eval,
    Goal,
    Proof,
    Variable,
    Parameter,
    Inductive,
    Record,
    Instance,
    Notation,
    Module,
    Declare,
    Section,
    End,
    Import,
    Export,
    Include,
    Open,
    Close,
    /// It binds no name that a term can use.
    Other,
}

impl Keyword {
    pub fn of(word: &str) -> Option<Self> {
        Some(match word {
            "Definition" | "Coercion" => Self::Definition,
            "Let" => Self::Let,
            "Example" | "Theorem" | "Lemma" | "Fact" | "Remark" | "Corollary" | "Proposition" => {
                Self::Theorem
            }
            "Fixpoint" | "Function" | "CoFixpoint" => Self::Fixpoint,
            "Compute" => Self::Compute,
            "Eval" => Self::Eval,
            "Variable" | "Variables" | "Hypothesis" | "Hypotheses" | "Context" => Self::Variable,
            "Parameter" | "Parameters" | "Axiom" | "Axioms" | "Conjecture" => Self::Parameter,
            "Inductive" | "CoInductive" | "Variant" => Self::Inductive,
            "Record" | "Structure" | "Class" => Self::Record,
            "Instance" | "Equations" | "Scheme" | "Canonical" => Self::Instance,
            "Notation" | "Abbreviation" | "Infix" => Self::Notation,
            "Module" => Self::Module,
            "Declare" => Self::Declare,
            "Section" => Self::Section,
            "End" => Self::End,
            "Import" => Self::Import,
            "Export" => Self::Export,
            "Include" => Self::Include,
            "Open" => Self::Open,
            "Close" => Self::Close,
            "Goal" => Self::Goal,
            "Proof" => Self::Proof,
            "Qed" | "Admitted" | "Defined" | "Abort" | "Ltac" | "Tactic" | "Hint" | "Check" | "Print"
            | "Locate" | "Search" | "Set" | "Unset" | "Arguments" | "Reserved" | "Require" | "From"
            | "Bind" | "Delimit" | "Extraction" => Self::Other,
            _ => return None,
        })
    }
}

/// What the tokens after a keyword do. `None` if they are prose that happens to start with one.
pub(super) fn action(
    text: &str,
    keyword: Keyword,
    span: Span,
    tokens: &[Token],
    ends: bool,
) -> Option<Action> {
    let parts = Parts { text, span };
    let words: Option<Vec<String>> = tokens.iter().map(|&token| parts.word(token)).collect();
    let only = || words.as_deref().filter(|words| ends && words.len() == 1).map(|words| words[0].clone());
    let one = |declaration| Action::Declare(vec![declaration]);
    Some(match keyword {
        Keyword::Definition | Keyword::Theorem => one(parts.definition(keyword, tokens, ends)?),
        Keyword::Let => {
            let is_recursive = tokens.first()?.text(text) == "Fixpoint";
            let declared = parts.definition(keyword, &tokens[usize::from(is_recursive)..], ends)?;
            let role = if is_recursive { Role::Fixpoint } else { declared.role };
            // Prose may start with "Let".
            (ends && declared.body.is_some())
                .then(|| one(Declaration { role, is_sectional: true, ..declared }))?
        }
        Keyword::Compute => {
            let is_operator = |next: &Token| match next.lexeme {
                Lexeme::Symbol => !matches!(&*next.text(text), "~" | "!" | "@"),
                lexeme => lexeme == Lexeme::Defines,
            };
            tokens.first().filter(|next| !is_operator(next))?;
            one(parts.query(tokens)?)
        }
        Keyword::Eval => one(parts.query(&tokens[parts.find(tokens, "in")? + 1..])?),
        _ if !ends => return None,
        Keyword::Goal => one(Declaration { role: Role::Theorem, ..parts.query(tokens)? }),
        Keyword::Proof => {
            tokens.first().is_none_or(|next| next.lexeme == Lexeme::Word).then_some(Action::Proof)?
        }
        Keyword::Fixpoint | Keyword::Inductive => Action::Declare(parts.mutual(keyword, tokens)?),
        Keyword::Variable | Keyword::Parameter => Action::Declare(parts.assumptions(keyword, tokens)?),
        Keyword::Record => Action::Declare(parts.record(tokens)?),
        Keyword::Instance => {
            tokens.iter().find(|token| matches!(token.lexeme, Lexeme::Colon | Lexeme::Defines))?;
            parts.named(Role::Other, *tokens.first()?).map_or(Action::Nothing, one)
        }
        Keyword::Notation => Action::Declare(parts.notation(tokens)?),
        Keyword::Module => Action::Module(parts.module(tokens)?),
        Keyword::Declare if tokens.first()?.text(text) == "Module" => {
            Action::Module(Module { body: Some(Vec::new()), ..parts.module(&tokens[1..])? })
        }
        Keyword::Section => Action::Section(only()?),
        Keyword::End => Action::End(only()?),
        Keyword::Import | Keyword::Export => {
            Action::Import { modules: parts.imported(tokens)?, exports: keyword == Keyword::Export }
        }
        Keyword::Include => Action::Include(parts.module_heads(tokens)?),
        Keyword::Open | Keyword::Close => match words.as_deref()? {
            [scope, name] if scope == "Scope" => {
                Action::NotationScope { name: name.clone(), opens: keyword == Keyword::Open }
            }
            _ => return None,
        },
        Keyword::Declare | Keyword::Other => {
            // A variable may have the name of such a keyword.
            tokens.first().is_none_or(|next| next.lexeme != Lexeme::Defines).then_some(Action::Nothing)?
        }
    })
}
