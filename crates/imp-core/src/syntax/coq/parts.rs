//! The parts of one sentence: its names, binders, type and value.

use super::sentence::{Declaration, Keyword, Module, Role};
use crate::Span;
use crate::syntax::glyphs::plain_text;
use crate::syntax::lexer::{Lexeme, Token, outermost, span_of};

#[derive(Clone, Copy)]
pub(super) struct Parts<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Parts<'_> {
    pub fn word(self, token: Token) -> Option<String> {
        (token.lexeme == Lexeme::Word).then(|| token.text(self.text).into_owned())
    }

    /// The place of the first outermost token that reads `wanted`.
    pub fn find(self, tokens: &[Token], wanted: &str) -> Option<usize> {
        outermost(tokens).find(|(_, token)| token.text(self.text) == wanted).map(|(at, _)| at)
    }

    fn declaration(self, role: Role, name: String, name_span: Span) -> Declaration {
        let is_sectional = matches!(role, Role::Abbreviation | Role::Notation);
        let (binders, annotation, body) = (None, None, None);
        Declaration { role, name, name_span, span: self.span, binders, annotation, body, is_sectional }
    }

    pub fn named(self, role: Role, name: Token) -> Option<Declaration> {
        Some(self.declaration(role, self.word(name)?, name.span))
    }

    pub fn query(self, tokens: &[Token]) -> Option<Declaration> {
        Some(Declaration { span: self.span, ..Declaration::unnamed(Role::Query, span_of(tokens)?) })
    }

    /// `name binders : type := body`, of which the type or the body may be missing.
    pub fn definition(self, keyword: Keyword, tokens: &[Token], ends: bool) -> Option<Declaration> {
        let (&name, rest) = tokens.split_first()?;
        let is_sign = |token: Token| matches!(token.lexeme, Lexeme::Colon | Lexeme::Defines);
        let is_binder = |token: Token| {
            matches!(token.lexeme, Lexeme::Word | Lexeme::Close)
                || matches!(&*token.text(self.text), "'" | "`")
        };
        let (at, sign) =
            outermost(rest).find(|&(_, token)| !is_binder(token)).filter(|found| is_sign(found.1))?;
        let (mut annotation, mut body, mut role) = (&rest[..0], &rest[at + 1..], Role::Definition);
        if sign.lexeme == Lexeme::Colon {
            let value = outermost(body).find(|(_, token)| token.lexeme == Lexeme::Defines).map(|(at, _)| at);
            match value {
                Some(at) if keyword != Keyword::Theorem || self.is_type(&body[..at]) => {
                    (annotation, body) = (&body[..at], &body[at + 1..]);
                }
                _ if keyword != Keyword::Theorem => (annotation, body) = (body, &[]),
                // A proof may be given as a term.
                _ => {
                    role = Role::Theorem;
                    if let [statement @ .., sign, proof] = body
                        && sign.lexeme == Lexeme::Defines
                        && proof.text(self.text) == "eq_refl"
                    {
                        body = statement;
                    }
                }
            }
        } else if let [value @ .., colon, sort] = body
            && colon.lexeme == Lexeme::Colon
        {
            (annotation, body) = (std::slice::from_ref(sort), value);
        }
        // `Coercion AId : string >-> aexp` declares nothing.
        if ends
            && body.is_empty()
            && span_of(annotation).is_some_and(|of| self.text[of.range()].contains(">->"))
        {
            return Some(self.declaration(Role::Other, String::new(), name.span));
        }
        let is_admitted = matches!(body, [only] if only.text(self.text) == "admit");
        Some(Declaration {
            binders: span_of(&rest[..at]),
            annotation: span_of(annotation),
            body: span_of(body).filter(|_| !is_admitted),
            ..self.named(role, name)?
        })
    }

    /// Whether what stands before a `:=` is a type, and not the start of a statement with a command in it.
    fn is_type(self, tokens: &[Token]) -> bool {
        tokens.iter().all(|token| {
            let word = token.text(self.text);
            (token.lexeme == Lexeme::Word && word != "let") || matches!(&*word, "(" | ")" | "->" | "*")
        })
    }

    /// A `Fixpoint` or an `Inductive`, those that it is declared `with`, and the notations after `where`.
    pub fn mutual(self, keyword: Keyword, tokens: &[Token]) -> Option<Vec<Declaration>> {
        let (tokens, notations) = tokens.split_at(self.find(tokens, "where").unwrap_or(tokens.len()));
        let (mut declared, mut start, mut matches) = (Vec::new(), 0, 0usize);
        let mut ends: Vec<usize> = Vec::new();
        for (at, token) in outermost(tokens) {
            match &*token.text(self.text) {
                "match" => matches += 1,
                "with" if matches == 0 => ends.push(at),
                "with" => matches -= 1,
                _ => {}
            }
        }
        for end in ends.into_iter().chain([tokens.len()]) {
            let part = &tokens[std::mem::replace(&mut start, end + 1)..end];
            let role = if keyword == Keyword::Fixpoint { Role::Fixpoint } else { Role::Inductive };
            declared.push(Declaration { role, ..self.definition(keyword, part, true)? });
            let body =
                self.find(part, ":=").filter(|_| role == Role::Inductive).map_or(&[][..], |at| &part[at..]);
            let signs = outermost(body).filter(|(at, token)| *at == 0 || token.text(self.text) == "|");
            let starts: Vec<usize> = signs.map(|(at, _)| at).chain([body.len()]).collect();
            declared.extend(starts.windows(2).filter_map(|clause| {
                let (&name, fields) = body[clause[0] + 1..clause[1]].split_first()?;
                Some(Declaration { annotation: span_of(fields), ..self.named(Role::Constructor, name)? })
            }));
        }
        for clause in notations.get(1..).unwrap_or_default().split(|token| token.text(self.text) == "and") {
            declared.extend(self.notation(clause).unwrap_or_default());
        }
        Some(declared)
    }

    /// `a b : nat`, or `(a : nat) {b c : com}`.
    pub fn assumptions(self, keyword: Keyword, tokens: &[Token]) -> Option<Vec<Declaration>> {
        let (mut declared, mut depth, mut in_type) = (Vec::new(), 0usize, false);
        let is_grouped = tokens.first()?.lexeme != Lexeme::Word;
        let colon = tokens.iter().position(|token| token.lexeme == Lexeme::Colon)?;
        // Several groups share all their types, of which a few words show what they are about.
        let annotation = span_of(&tokens[colon + 1..tokens.len().min(colon + 32)]);
        for &token in tokens {
            match token.lexeme {
                Lexeme::Open => depth += 1,
                Lexeme::Close => {
                    depth = depth.saturating_sub(1);
                    in_type &= !is_grouped || depth > 0;
                }
                Lexeme::Colon => in_type = true,
                _ if in_type || token.text(self.text) == "`" => {}
                _ => {
                    let is_sectional = keyword == Keyword::Variable;
                    declared.push(Declaration {
                        is_sectional,
                        annotation,
                        ..self.named(Role::Assumption, token)?
                    });
                }
            }
        }
        Some(declared)
    }

    /// Its name, its constructor, and its fields.
    pub fn record(self, tokens: &[Token]) -> Option<Vec<Declaration>> {
        let body = &tokens[self.find(tokens, ":=")?..];
        let leads = |pair: &&[Token]| matches!(&*pair[0].text(self.text), ":=" | "{" | ";");
        let members = body.windows(2).filter(leads).map(|pair| pair[1]);
        Some(
            [tokens[0]].into_iter().chain(members).filter_map(|name| self.named(Role::Other, name)).collect(),
        )
    }

    pub fn notation(self, tokens: &[Token]) -> Option<Vec<Declaration>> {
        let sign = self.find(tokens, ":=").filter(|&at| at > 0)?;
        // The value is one word or bracket, and modifiers may follow it.
        let after = &tokens[sign + 1..];
        let is_modifier = |at: usize| match (&*after[at].text(self.text), after.get(at + 1)) {
            ("(", Some(next)) => matches!(&*next.text(self.text), "only" | "at" | "in" | "format"),
            (sign, _) => sign == ":",
        };
        let starts = outermost(after).map(|(at, _)| at + 1).filter(|&at| at < after.len());
        let body = span_of(&after[..starts.into_iter().find(|&at| is_modifier(at)).unwrap_or(after.len())]);
        if tokens[0].lexeme == Lexeme::Word {
            let binders = span_of(&tokens[1..sign]);
            return Some(vec![Declaration { binders, body, ..self.named(Role::Abbreviation, tokens[0])? }]);
        }
        let pattern = span_of(&tokens[..sign]).filter(|_| tokens[0].lexeme == Lexeme::Quoted)?;
        let written = plain_text(&self.text[pattern.range()]);
        let items: Vec<&str> = written.trim_matches('"').split_whitespace().collect();
        let is_variable = |item: &str| item.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let symbols = items.iter().filter(|item| !is_variable(item)).map(|item| item.trim_matches('\''));
        let declare =
            |role, name: &str| Declaration { body, ..self.declaration(role, name.to_owned(), pattern) };
        // A keyword alone is also a name for its value.
        let word = symbols.clone().find(|name| items.len() == 1 && is_variable(name));
        let declared = symbols.map(|name| declare(Role::Notation, name));
        Some(declared.chain(word.map(|name| declare(Role::Abbreviation, name))).collect())
    }

    /// `[Type] [Import] M (P : T) [: T | <: T] [:= F A <+ G]`
    pub fn module(self, mut tokens: &[Token]) -> Option<Module> {
        let mut take = |word: &str| {
            let is_next = tokens.len() > 1 && tokens[0].text(self.text) == word;
            tokens = &tokens[usize::from(is_next)..];
            is_next
        };
        take("Type");
        let import = take("Import").then_some(false).or_else(|| take("Export").then_some(true));
        let name = self.word(*tokens.first()?)?;
        // The `:=` of `T with Definition n := 3` is no body.
        let (mut refines, mut body) = (false, None);
        for (at, token) in outermost(tokens) {
            match &*token.text(self.text) {
                "with" => refines = true,
                ":=" if !std::mem::take(&mut refines) => {
                    body = Some(self.module_heads(&tokens[at + 1..])?);
                    tokens = &tokens[..at];
                    break;
                }
                _ => {}
            }
        }
        let sealed_by = self.find(tokens, ":").and_then(|at| self.word(*tokens.get(at + 1)?));
        let (mut parameters, mut rest) = (Vec::new(), &tokens[1..]);
        while rest.first().is_some_and(|open| open.lexeme == Lexeme::Open) {
            let (close, _) = outermost(rest).next()?;
            let (names, signature) = rest[1..close].split_at(self.find(&rest[1..close], ":")?);
            let import =
                names.first().is_some_and(|first| matches!(&*first.text(self.text), "Import" | "Export"));
            for &name in &names[usize::from(import)..] {
                let (name, sealed_by) = (self.word(name)?, self.word(*signature.get(1)?));
                let (import, body) = (import.then_some(false), Some(Vec::new()));
                parameters.push(Module { name, import, parameters: Vec::new(), sealed_by, body });
            }
            rest = &rest[close + 1..];
        }
        rest.first().is_none_or(|sign| matches!(&*sign.text(self.text), ":" | "<:")).then_some(())?;
        Some(Module { name, import, parameters, sealed_by, body })
    }

    /// The `F` and `G` of `F A <+ G`. What a functor makes of its arguments is not followed.
    pub fn module_heads(self, tokens: &[Token]) -> Option<Vec<String>> {
        let parts = tokens.split(|token| token.text(self.text) == "<+");
        parts.map(|part| part.iter().find_map(|&token| self.word(token))).collect()
    }

    /// The modules of an `Import`. One that is imported in part keeps its list: `M(a,b)`.
    pub fn imported(self, tokens: &[Token]) -> Option<Vec<String>> {
        let (mut modules, mut is_inside) = (Vec::<String>::new(), false);
        for &token in tokens {
            is_inside |= token.lexeme == Lexeme::Open;
            match modules.last_mut().filter(|_| is_inside) {
                Some(module) => module.push_str(&token.text(self.text)),
                None => modules.push(self.word(token)?),
            }
            is_inside &= token.lexeme != Lexeme::Close;
        }
        Some(modules)
    }
}
