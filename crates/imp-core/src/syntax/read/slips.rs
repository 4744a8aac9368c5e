//! What the user is told when a phrase does not fit its place.

use super::dialect::Dialect;
use super::log::{after, before, excerpt};
use super::phrase::{PhraseId, Shape};
use super::sort::Sorter;
use super::tidy;
use crate::lang::limits::{EXPRESSION_DEPTH, NESTING, NODES, NUMBER_BITS};
use crate::lang::{Language, Op, Sort, spelling};
use crate::syntax::glyphs::{is_line_end, plain};
use crate::syntax::print::grouped;
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Severity, Span};

pub(super) fn too_nested(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("Brackets and blocks are nested more than {NESTING} deep here, which is the limit."),
    )
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let limit = grouped(EXPRESSION_DEPTH as u64);
    Diagnostic::error(
        span,
        format!("This expression is more than {limit} operators deep, which is the limit."),
    )
    .hint("Split it over several assignments.")
}

pub(super) fn too_many_nodes(span: Span) -> Diagnostic {
    let limit = grouped(NODES as u64);
    Diagnostic::error(
        span,
        format!("Written out in full, this has more than {limit} nodes, which is the limit."),
    )
}

pub(super) fn too_long_a_number(span: Span) -> Diagnostic {
    let limit = NUMBER_BITS.ilog2();
    Diagnostic::error(
        span,
        format!("This number passes the limit of 2^{limit} bits (about 1.26 million digits)."),
    )
}

pub(super) fn missing_operand(text: &str, operator: Token, side: &str) -> Diagnostic {
    let what = match operator.tok {
        Tok::Not | Tok::Or | Tok::Op(Op::And) => "A condition",
        Tok::MapsTo if side == "before" => "A variable",
        Tok::MapsTo | Tok::LongArrow => "A number",
        _ => "A number or a variable",
    };
    Diagnostic::error(operator.span, format!("{what} is missing {side} `{}`.", excerpt(text, operator.span)))
}

/// `left` is the command that lacks it.
pub(super) fn missing_semicolon(text: &str, left: Span, dialect: Dialect) -> Diagnostic {
    let typed = &text[left.range()];
    let last_line = typed.rsplit(is_line_end).next().unwrap_or(typed).trim_start();
    let span = Span::new(left.range().end - last_line.len(), left.range().end);
    let seq = dialect.words().seq;
    Diagnostic::error(span, format!("A `{seq}` is missing after `{}`.", excerpt(text, span)))
        .hint(format!("Commands are separated by `{seq}`, also when each has its own line."))
        .insert(after(left), seq)
}

pub(super) fn trailing_semicolon(text: &str, span: Span) -> Diagnostic {
    let message = format!("Coq would refuse this `{}`, since no command follows it.", excerpt(text, span));
    Diagnostic::new(Severity::Warning, span, message)
        .hint("It goes between commands, not after each.")
        .remove()
}

pub(super) fn negative(span: Span) -> Diagnostic {
    Diagnostic::error(span, "Imp has natural numbers only: nothing is below 0.")
        .hint("Subtraction stops at 0, so `2 - 5` is 0.")
}

pub(super) fn noun(sort: Sort) -> &'static str {
    match sort {
        Sort::Aexp => "a number",
        Sort::Bexp => "a condition",
        Sort::Com => "a command",
    }
}

impl Sorter<'_> {
    pub(super) fn shown(&self, id: PhraseId) -> String {
        excerpt(self.text, self.phrases[id].span)
    }

    fn typed(&self, id: PhraseId) -> &str {
        &self.text[self.phrases[id].span.range()]
    }

    pub(super) fn error(&self, id: PhraseId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.phrases[id].span, message)
    }

    /// The `=` of `X = …`, which may be meant to assign.
    pub(super) fn equals_sign(&self, id: PhraseId) -> Option<Span> {
        let Shape::Infix(Token { tok: Tok::Op(Op::Eq), span }, left, _) = self.phrases[id].shape else {
            return None;
        };
        matches!(self.phrases[left].shape, Shape::Word(Tok::Name | Tok::Quoted)).then_some(span)
    }

    /// The same for `X = 1 Y = 2`, which parses as a chain of comparisons.
    fn first_equals_sign(&self, mut id: PhraseId) -> Option<Span> {
        while let (None, Shape::Infix(_, left, _)) = (self.equals_sign(id), &self.phrases[id].shape) {
            id = *left;
        }
        self.equals_sign(id)
    }

    pub(super) fn compares(&self, sign: Span) -> Diagnostic {
        let assign = self.dialect.words().assign;
        Diagnostic::error(sign, format!("`=` compares. To assign, write `{assign}`.")).replace_with(assign)
    }

    pub(super) fn wrong_sort(&self, id: PhraseId, found: Sort, wanted: Sort) -> Diagnostic {
        let (shown, span) = (self.shown(id), self.phrases[id].span);
        let error =
            self.error(id, format!("`{shown}` is {}, but {} belongs here.", noun(found), noun(wanted)));
        let is_name = matches!(self.phrases[id].shape, Shape::Word(Tok::Name));
        match (found, wanted) {
            (_, Sort::Com) => match self.first_equals_sign(id) {
                Some(sign) => self.compares(sign),
                None if is_name && found == Sort::Aexp => self.unknown_command(span),
                None => error.hint(format!(
                    "A command does something, as `X {} 1` does.",
                    self.dialect.words().assign
                )),
            },
            (Sort::Aexp, Sort::Bexp) if matches!(shown.as_str(), "True" | "False") => {
                let meant = if shown == "True" { "true" } else { "false" };
                self.error(id, format!("Imp writes the condition `{meant}` in lower case."))
                    .replace_with(meant)
            }
            (Sort::Aexp, Sort::Bexp) => {
                let edits = vec![(before(span), "(".into()), (after(span), " <> 0)".into())];
                let is_bare = self.text[..span.range().start].trim_end().ends_with(char::is_alphabetic)
                    && !self.dialect.marks.constructors;
                let edits = if is_bare { vec![(after(span), " <> 0".into())] } else { edits };
                error
                    .hint(format!("Compare it with something, as in `{shown} <> 0`."))
                    .fix("Add `<> 0`", edits)
            }
            (Sort::Bexp, Sort::Aexp) => {
                error.hint("Variables hold numbers only. Use `if` to turn a condition into 1 or 0.")
            }
            _ => error,
        }
    }

    pub(super) fn unknown_command(&self, name: Span) -> Diagnostic {
        Diagnostic::error(name, format!("`{}` is not a command.", excerpt(self.text, name)))
            .hint("If it names a program, paste its `Definition` too, above the one that uses it.")
    }

    /// Operands side by side, where the first takes no arguments.
    pub(super) fn side_by_side(&self, parts: &[PhraseId], wanted: Option<Sort>) -> Diagnostic {
        let (left, right) = (self.phrases[parts[0]].span, self.phrases[parts[1]].span);
        let is_name = matches!(self.phrases[parts[0]].shape, Shape::Word(Tok::Name));
        if self.is_command(parts[0]) || self.is_command(parts[1]) {
            return missing_semicolon(self.text, left, self.dialect);
        }
        let (a, b) = (self.shown(parts[0]), self.shown(parts[1]));
        if is_name && a.len() > 1 && left.end == right.start && b.starts_with('(') {
            return Diagnostic::error(left, format!("Imp has no functions, so `{a}` cannot be called."))
                .hint("It has only `+`, `-` and `*`, and no output: the result shows every variable.");
        }
        if wanted == Some(Sort::Com) && is_name {
            return self.unknown_command(left);
        }
        let error =
            Diagnostic::error(left.to(right), format!("An operator is missing between `{a}` and `{b}`."));
        if self.text[left.range().end..right.range().start].contains(is_line_end) {
            return error.hint(format!(
                "If a new command starts here, put `{}` before it.",
                self.dialect.words().seq
            ));
        }
        if left.end == right.start && !is_name {
            let times = if self.tree.language == Language::Imp { " * " } else { " [*] " };
            return error
                .hint("A product needs its sign, and a name cannot start with a digit.")
                .insert(after(left), times);
        }
        error.hint("Copying from a web page or a PDF can lose a symbol such as `<>`, `<=` or `*`.")
    }

    fn is_command(&self, id: PhraseId) -> bool {
        match &self.phrases[self.phrases.unwrapped(id)].shape {
            Shape::Word(tok) => matches!(tok, Tok::Skip | Tok::Break),
            Shape::Assign(..) | Shape::Sequence(_) | Shape::If(..) | Shape::While(..) | Shape::For(..) => {
                true
            }
            _ => false,
        }
    }

    /// `1 <= X <= 3`, if that is what the comparison of `left` with `right` is.
    pub(super) fn chained(&self, operator: Token, left: PhraseId, right: PhraseId) -> Option<Diagnostic> {
        let compares = |tok| match tok {
            Tok::Op(op) => op.gives_bexp() && op != Op::And,
            _ => matches!(tok, Tok::Less | Tok::AtLeast),
        };
        let Shape::Infix(first, _, middle) = self.phrases[left].shape else { return None };
        if !compares(operator.tok) || !compares(first.tok) {
            return None;
        }
        if let (Shape::Apply(_), Some(sign)) = (&self.phrases[middle].shape, self.first_equals_sign(left)) {
            return Some(self.compares(sign));
        }
        let error = Diagnostic::error(operator.span, "Comparisons do not chain: join two of them with `&&`.");
        let mut edits = vec![(after(self.phrases[middle].span), format!(" && {}", self.typed(middle)))];
        let whole = self.phrases[left].span.to(self.phrases[right].span);
        let earlier = self.text[..whole.range().start].trim_end();
        if earlier.ends_with(|c| matches!(plain(c), '~' | '!')) || earlier.ends_with("not") {
            edits.insert(0, (before(whole), "(".into()));
            edits.push((after(whole), ")".into()));
        }
        Some(error.fix("Join them with `&&`", edits))
    }

    /// An operator that the language does not have.
    pub(super) fn wrong_operator(&self, operator: Token, left: PhraseId, right: PhraseId) -> Diagnostic {
        let sign = excerpt(self.text, operator.span);
        let whole = self.phrases[left].span.to(self.phrases[right].span);
        let rewrite = |how: &str, write: &dyn Fn(&str, &str) -> String| {
            let short = write(&self.shown(left), &self.shown(right));
            Diagnostic::error(operator.span, format!("Imp has no `{sign}`."))
                .hint(format!("{how}: `{short}`."))
                .fix(format!("Write `{short}`"), vec![(whole, write(self.typed(left), self.typed(right)))])
        };
        let not = self.dialect.words().not;
        match operator.tok {
            Tok::Or if self.is_command(left) || self.is_command(right) => tidy::parallel(operator.span),
            Tok::MapsTo | Tok::LongArrow => self
                .error(left, "This is a state, but a program belongs here.")
                .hint("Type it as the start state, or write a claim: `(X !-> 1) =[ Y := X ]=>`."),
            Tok::Cons => tidy::unexpected(self.text, operator),
            _ if self.tree.language == Language::Cse505 => self.unbracketed(operator),
            // The old editions have no `>` either.
            Tok::Less if self.dialect.negation_reaches() => {
                rewrite("Swap the two sides, and negate", &|a, b| format!("({not} ({b} <= {a}))"))
            }
            Tok::Less => rewrite("Swap the two sides", &|a, b| format!("{b} > {a}")),
            Tok::AtLeast => rewrite("Swap the two sides", &|a, b| format!("{b} <= {a}")),
            Tok::Or if self.dialect.negation_reaches() => rewrite("Say that not both are false", &|a, b| {
                format!("{not} (({not} ({a})) && ({not} ({b})))")
            }),
            Tok::Or => rewrite("Say that not both are false", &|a, b| format!("~ (~ ({a}) && ~ ({b}))")),
            Tok::Ampersand => {
                Diagnostic::error(operator.span, "Imp joins two conditions with `&&`.").replace_with("&&")
            }
            _ => Diagnostic::error(
                operator.span,
                format!("`{sign}` belongs to CSE 505, and this program is Imp."),
            ),
        }
    }

    fn unbracketed(&self, operator: Token) -> Diagnostic {
        let bracketed = format!("[{}]", operator.plain(self.text));
        let error = self.not_in_lecture(operator.span);
        if Op::CSE505.iter().any(|&op| spelling::operator(op).0 == bracketed) {
            let message = format!("CSE 505 writes this operator in brackets: `{bracketed}`.");
            return Diagnostic { message, ..error }.replace_with(&bracketed);
        }
        error.hint("Its tests are `[<]`, `[<=]`, `[&&]` and `[||]`, and any number but 0 is true.")
    }

    pub(super) fn not_in_lecture(&self, span: Span) -> Diagnostic {
        let error = Diagnostic::error(span, format!("CSE 505 has no `{}`.", excerpt(self.text, span)));
        let Some(mark) = self.dialect.marks.lecture else { return error };
        error.hint(format!(
            "The text is read as CSE 505 because it has `{}`, which Imp has not.",
            excerpt(self.text, mark)
        ))
    }

    pub(super) fn missing_else(&self, end: Token) -> Diagnostic {
        let words = self.dialect.words();
        let filling = format!("{} {}", words.else_, words.skip);
        let error = Diagnostic::error(end.span, format!("Every `{}` needs an `{}`.", words.if_, words.else_))
            .hint(format!("If there is nothing to do otherwise, write `{filling}`."));
        // An `end` that is itself missing has no place to put this before.
        if end.span.start == end.span.end {
            error
        } else {
            error.insert(before(end.span), &format!("{filling} "))
        }
    }
}
