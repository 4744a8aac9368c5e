//! What the user is told when a phrase does not fit its place.

use super::Elaborator;
use super::names::{Call, Term};
use crate::lang::claim::{Function, Type};
use crate::lang::limits::{EXPRESSION_DEPTH, FORMULA_DEPTH, NODES};
use crate::lang::{Instruction, Op};
use crate::syntax::glyphs::{is_line_end, plain, plain_text};
use crate::syntax::log::{after, before, excerpt, quoted, spaced};
use crate::syntax::parse::slips::{missing_semicolon, unexpected};
use crate::syntax::parse::{Infix, Shape};
use crate::syntax::print::{counted, grouped};
use crate::{Diagnostic, Severity, Span};

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let limit = grouped(EXPRESSION_DEPTH as u64);
    Diagnostic::error(
        span,
        format!("This expression is more than {limit} operators deep, which is the limit."),
    )
    .hint("Split it over several assignments.")
}

pub(super) fn too_deep_a_claim(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!(
            "With its definitions, this is more than {FORMULA_DEPTH} levels deep, which is the limit for a claim."
        ),
    )
}

pub(super) fn too_many_nodes(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!(
            "Written out in full, this has more than {} nodes, which is the limit.",
            grouped(NODES as u64)
        ),
    )
}

pub(in crate::syntax) fn negative(span: Span) -> Diagnostic {
    Diagnostic::error(span, "Imp has natural numbers only: nothing is below 0.")
        .hint("Subtraction stops at 0, so `2 - 5` is 0.")
}

pub(in crate::syntax) fn undefined(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{}` is not defined in this text.", quoted(name)))
        .hint("Paste its `Definition` too, above the sentence that uses it.")
}

/// A reason that quotes a reason would grow along a chain of definitions, so only the chain's start is kept.
pub(super) fn unusable(name: &str, span: Span, reason: &str) -> Diagnostic {
    let first = reason.rfind("` cannot be used").and_then(|end| reason[..end].rfind('`'));
    Diagnostic::error(span, format!("`{}` cannot be used. {}", quoted(name), &reason[first.unwrap_or(0)..]))
}

pub(super) fn placeholder(span: Span) -> Diagnostic {
    Diagnostic::error(span, "`FILL_IN_HERE` is still to be filled in.")
}

pub(super) fn assertion_alone(span: Span) -> Diagnostic {
    Diagnostic::error(span, "An assertion alone claims nothing.")
        .hint("Write a triple, `{{ P }} c {{ Q }}`, or `{{ P }} ->> {{ Q }}`.")
}

pub(super) fn argument_count(name: &str, span: Span, wanted: usize, found: usize) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("`{}` takes {}, and here it has {found}.", quoted(name), counted(wanted as u64, "argument")),
    )
    .hint("An argument of several words needs brackets, as in `APlus (ANum 1) (ANum 2)`.")
}

pub(super) fn forms_of_claims(span: Span) -> Diagnostic {
    Diagnostic::error(span, "This claim does not have the arguments that it needs.").hint(
        "The forms are `aeval st (a) = n`, `beval st (b) = true`, `optimize_0plus (a) = a'`, \
         `s_compile (a) = [ … ]`, `s_execute st [ … ] [ … ] = [ … ]` and `eval h (e) i`.",
    )
}

pub(super) fn no_parallel(sign: Span) -> Diagnostic {
    Diagnostic::error(sign, "Commands cannot run in parallel in this language.")
        .hint("To run one command after another, put `;` between them.")
}

pub(super) fn level_of_parallel(sign: Span) -> Diagnostic {
    Diagnostic::new(
        Severity::Warning,
        sign,
        "`a; b || c; d` is read as `a; (b || (c; d))`, as the editions up to 2025 read it.",
    )
    .hint("From 2026 it is `(a; b) || (c; d)`. Brackets say which you mean.")
}

pub(super) fn not_an_instruction(text: &str, span: Span) -> Diagnostic {
    let word = excerpt(text, span);
    let error = Diagnostic::error(span, format!("`{word}` is not an instruction."))
        .hint("The book's are `SPush n`, `SLoad x`, `SPlus`, `SMinus` and `SMult`.");
    Instruction::named(&format!("S{word}"))
        .into_iter()
        .fold(error, |error, meant| error.replace_with(meant.name()))
}

pub(super) fn instruction_needs(instruction: &Instruction, needs: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{}` needs {needs} after it.", instruction.name())).hint(
        match instruction {
            Instruction::Jump(_) | Instruction::JumpIfZero(_) => {
                "Instructions are counted from 0: `SJump 0` goes back to the first."
            }
            _ => "`SPush 3` pushes a number, and `SLoad X` the value of a variable.",
        },
    )
}

pub(in crate::syntax) fn noun(ty: Type) -> &'static str {
    match ty {
        Type::Number | Type::Aexp => "a number",
        Type::Bexp => "a condition",
        Type::Com => "a command",
        Type::Prop => "a statement",
        Type::Assertion => "an assertion",
        Type::Bool => "a truth value",
        Type::Variable => "a variable",
        Type::State => "a state",
        Type::Decorated => "a decorated program",
        Type::Instruction => "an instruction",
        Type::Code => "a stack program",
        Type::Stack => "a stack",
        Type::Signal => "a signal",
        Type::Result => "a result",
        Type::Any => "a value of the other side's type",
    }
}

impl Elaborator<'_> {
    fn typed_text(&self, term: Term) -> &str {
        &self.setting.text[self.span(term).range()]
    }

    pub(super) fn mismatch(&self, term: Term, found: Type, wanted: Type) -> Diagnostic {
        let shown = self.shown(term);
        let error = |rest: &str| self.error(term, format!("`{shown}` {rest}"));
        match (found, wanted) {
            (Type::Variable, Type::Number) if self.is_claim => {
                error("is not a number, and only a number can stand here.")
                    .hint(format!("A variable's value in a state is `st {shown}`."))
            }
            (_, Type::Number) => error("is not a number, and only a number can stand here."),
            (_, Type::Variable) => error("is not a variable, and one belongs here."),
            (_, Type::State) => error("is not a state.")
                .hint("Write one as `X = 5, Y = 4`, or as the book does: `X !-> 5 ; Y !-> 4`."),
            (_, Type::Bool) => error("is not `true` or `false`, and one of these belongs here."),
            (Type::Any, Type::Any) => error("cannot be read."),
            (Type::Any, _) => error(&format!("is not {}, and one belongs here.", noun(wanted))),
            _ => error(&format!("is {}, but {} belongs here.", noun(found), noun(wanted))),
        }
    }

    /// A form that no program has.
    pub(super) fn no_program(&self, term: Term, wanted: Type) -> Diagnostic {
        let (text, span) = (self.setting.text, self.span(term));
        match self.shape(term) {
            Shape::Bracket(..) => self
                .error(term, "Only round brackets group the parts of a program.")
                .hint("A block is written `do` … `end`, or `then` … `else` … `end`."),
            Shape::Judgment(judgment) => unexpected(text, judgment.arrow),
            Shape::Factorial(n) => unexpected(text, after(self.span(term.at(*n))).to(after(span))),
            Shape::If(_) => self.error(term, "This `if` has no `end`.").insert(after(span), " end"),
            Shape::Assertion(_) | Shape::Decorated(_) => {
                self.error(term, "There is no command here, only an assertion.")
            }
            Shape::Hole => unexpected(text, span),
            _ => self.mismatch(term, Type::Any, if wanted == Type::Any { Type::Com } else { wanted }),
        }
    }

    pub(super) fn nothing_follows(&self, term: Term, wanted: Type) -> Diagnostic {
        let wanted = if wanted == Type::Any { Type::Com } else { wanted };
        let error = self.error(
            term,
            format!("Nothing follows `{}`, but {} belongs there.", self.shown(term), noun(wanted)),
        );
        let (skip, place) = (self.setting.dialect.skip(), after(self.span(term)));
        match wanted {
            Type::Com => error
                .hint(format!("To do nothing, write `{skip}`."))
                .insert(place, &spaced(self.setting.text, place, skip)),
            _ => error,
        }
    }

    /// The `=` of `X = …`, which may be meant to assign.
    pub(super) fn equals_sign(&self, term: Term) -> Option<Span> {
        let &Shape::Infix(Infix::Op(Op::Eq), sign, left, _) = self.shape(term) else { return None };
        matches!(self.shape(term.at(left)), Shape::Name(_) | Shape::Quoted(_)).then_some(sign)
    }

    /// The same for `X = 1 Y = 2`, which parses as a chain of comparisons.
    fn first_equals_sign(&self, mut term: Term) -> Option<Span> {
        while let (None, Shape::Infix(_, _, left, _)) = (self.equals_sign(term), self.shape(term)) {
            term = term.at(*left);
        }
        self.equals_sign(term)
    }

    fn compares(&self, sign: Span) -> Diagnostic {
        let assign = self.setting.dialect.assign();
        Diagnostic::error(sign, format!("`=` compares. To assign, write `{assign}`.")).replace_with(assign)
    }

    pub(super) fn wrong_sort(&self, term: Term, found: Type, wanted: Type) -> Diagnostic {
        let (shown, span, dialect) = (self.shown(term), self.span(term), self.setting.dialect);
        let error = self.mismatch(term, found, wanted);
        let is_unknown = matches!(self.shape(term), Shape::Name(name) if self.setting.context.scope.resolve(name, span.start).is_none());
        match (found, wanted) {
            (_, Type::Com) => match self.first_equals_sign(term) {
                Some(sign) => self.compares(sign),
                None if is_unknown && found == Type::Aexp => self.unknown_command(span),
                None => error.hint(format!("A command does something, as `X {} 1` does.", dialect.assign())),
            },
            (Type::Aexp, Type::Bexp) if matches!(shown.as_str(), "True" | "False") => {
                let meant = shown.to_lowercase();
                self.error(term, format!("Imp writes the condition `{meant}` in lower case."))
                    .replace_with(&meant)
            }
            (Type::Aexp, Type::Bexp) if is_unknown && dialect.is_coq && shown.len() > 1 => {
                undefined(&shown, span)
            }
            (Type::Aexp, Type::Bexp) => {
                let is_bare =
                    self.setting.text[..span.range().start].trim_end().ends_with(char::is_alphabetic)
                        && !dialect.marks.constructors;
                let edits = match is_bare {
                    true => vec![(after(span), " <> 0".into())],
                    false => vec![(before(span), "(".into()), (after(span), " <> 0)".into())],
                };
                error
                    .hint(format!("Compare it with something, as in `{shown} <> 0`."))
                    .fix("Add `<> 0`", edits)
            }
            (Type::Com, _) if matches!(self.shape(term), Shape::Command(_, parts) if parts.len() == 1) => {
                error.hint("A condition of several words needs brackets there, as in `assert (X = 1)`.")
            }
            (Type::Bexp, Type::Aexp) => {
                error.hint("Variables hold numbers only. Use `if` to turn a condition into 1 or 0.")
            }
            _ => error,
        }
    }

    fn unknown_command(&self, name: Span) -> Diagnostic {
        Diagnostic::error(name, format!("`{}` is not a command.", excerpt(self.setting.text, name)))
            .hint("If it names a program, paste its `Definition` too, above the one that uses it.")
    }

    /// Operands side by side, where the first takes no arguments.
    pub(super) fn side_by_side(&self, call: &Call, wanted: Type) -> Diagnostic {
        let (text, phrases, dialect) = (self.setting.text, self.setting.phrases, self.setting.dialect);
        let (head, written) = phrases.application(call.term.phrase);
        let Some(at) = written.len().checked_sub(call.arguments.len()).filter(|_| !call.arguments.is_empty())
        else {
            return self.mismatch(call.term, Type::Any, wanted);
        };
        let [first, second] =
            [if at == 0 { head } else { written[at - 1] }, written[at]].map(|id| call.term.at(id));
        let (left, right, is_name) =
            (self.span(first), self.span(second), matches!(self.shape(first), Shape::Name(_)));
        let (a, b) = (self.shown(first), self.shown(second));
        let is_defined = is_name && self.setting.context.scope.resolve(&a, left.start).is_some();
        if phrases.is_command(first.phrase)
            || phrases.is_command(second.phrase) && !is_name
            || (wanted == Type::Com && is_defined)
        {
            return missing_semicolon(text, left, dialect);
        } else if is_name && a.len() > 1 && dialect.is_coq && !is_defined {
            return undefined(&a, left);
        } else if is_name && a.len() > 1 && left.end == right.start && b.starts_with('(') {
            return Diagnostic::error(left, format!("Imp has no functions, so `{a}` cannot be called."))
                .hint("It has only `+`, `-` and `*`, and no output: the result shows every variable.");
        } else if phrases.is_command(second.phrase) {
            return missing_semicolon(text, left, dialect);
        } else if wanted == Type::Com && is_name {
            return self.unknown_command(left);
        }
        let error =
            Diagnostic::error(left.to(right), format!("An operator is missing between `{a}` and `{b}`."));
        if text[left.range().end..right.range().start].contains(is_line_end) {
            error.hint(format!("If a new command starts here, put `{}` before it.", dialect.seq()))
        } else if left.end == right.start && !is_name {
            let times = if self.is_imp() { " * " } else { " [*] " };
            error
                .hint("A product needs its sign, and a name cannot start with a digit.")
                .insert(after(left), times)
        } else {
            error.hint("Copying from a web page or a PDF can lose a symbol such as `<>`, `<=` or `*`.")
        }
    }

    /// `1 <= X <= 3`, if that is what the comparison of `left` with `right` is.
    pub(super) fn chained(&self, infix: Infix, sign: Span, left: Term, right: Term) -> Option<Diagnostic> {
        let compares = |infix| match infix {
            Infix::Op(op) => op.gives_bexp() && op != Op::And,
            _ => matches!(infix, Infix::Coq(Function::Lt | Function::Ge)),
        };
        let &Shape::Infix(first, _, _, middle) = self.shape(left) else { return None };
        (compares(infix) && compares(first) && self.is_imp()).then_some(())?;
        let middle = left.at(middle);
        if let (Shape::Apply(_), Some(sign)) = (self.shape(middle), self.first_equals_sign(left)) {
            return Some(self.compares(sign));
        }
        let mut edits = vec![(after(self.span(middle)), format!(" && {}", self.typed_text(middle)))];
        let whole = self.span(left).to(self.span(right));
        let earlier = self.setting.text[..whole.range().start].trim_end();
        if earlier.ends_with(|c| matches!(plain(c), '~' | '!')) || earlier.ends_with("not") {
            edits.insert(0, (before(whole), "(".into()));
            edits.push((after(whole), ")".into()));
        }
        Some(
            Diagnostic::error(sign, "Comparisons do not chain: join two of them with `&&`.")
                .fix("Join them with `&&`", edits),
        )
    }

    /// An operator that the language does not have.
    pub(super) fn wrong_operator(&self, infix: Infix, sign: Span, left: Term, right: Term) -> Diagnostic {
        let (symbol, dialect) = (excerpt(self.setting.text, sign), self.setting.dialect);
        let rewrite = |how: &str, write: &dyn Fn(&str, &str) -> String| {
            let short = write(&self.shown(left), &self.shown(right));
            let edits = vec![(
                self.span(left).to(self.span(right)),
                write(self.typed_text(left), self.typed_text(right)),
            )];
            Diagnostic::error(sign, format!("Imp has no `{symbol}`."))
                .hint(format!("{how}: `{short}`."))
                .fix(format!("Write `{short}`"), edits)
        };
        let (not, either) = (dialect.edition().not, "Say that not both are false");
        match infix {
            Infix::MapsTo | Infix::LongArrow => self
                .error(left, "This is a state, but a program belongs here.")
                .hint("Type it as the start state, or write a claim: `(X !-> 1) =[ Y := X ]=>`."),
            Infix::Op(_) | Infix::Coq(Function::Lt | Function::Ge | Function::Orb) if !self.is_imp() => {
                self.unbracketed(sign)
            }
            // The old editions have no `>` either.
            Infix::Coq(Function::Lt) if dialect.is_old() => {
                rewrite("Swap the two sides, and negate", &|a, b| format!("({not} ({b} <= {a}))"))
            }
            Infix::Coq(Function::Lt) => rewrite("Swap the two sides", &|a, b| format!("{b} > {a}")),
            Infix::Coq(Function::Ge) => rewrite("Swap the two sides", &|a, b| format!("{b} <= {a}")),
            Infix::Coq(Function::Orb | Function::Or) if dialect.is_old() => {
                rewrite(either, &|a, b| format!("{not} (({not} ({a})) && ({not} ({b})))"))
            }
            Infix::Coq(Function::Orb | Function::Or) => {
                rewrite(either, &|a, b| format!("~ (~ ({a}) && ~ ({b}))"))
            }
            Infix::Ampersand | Infix::Coq(Function::And) => {
                Diagnostic::error(sign, "Imp joins two conditions with `&&`.").replace_with("&&")
            }
            Infix::Op(_) => {
                Diagnostic::error(sign, format!("`{symbol}` belongs to CSE 505, and this program is Imp."))
            }
            Infix::Coq(_) | Infix::Unknown => unexpected(self.setting.text, sign),
        }
    }

    fn unbracketed(&self, sign: Span) -> Diagnostic {
        let (bracketed, error) =
            (format!("[{}]", plain_text(&self.setting.text[sign.range()])), self.not_in_lecture(sign));
        if Op::CSE505.iter().any(|op| op.row().symbol == bracketed) {
            let message = format!("CSE 505 writes this operator in brackets: `{bracketed}`.");
            return Diagnostic { message, ..error }.replace_with(&bracketed);
        }
        error.hint("Its tests are `[<]`, `[<=]`, `[&&]` and `[||]`, and any number but 0 is true.")
    }

    pub(super) fn not_in_lecture(&self, span: Span) -> Diagnostic {
        let text = self.setting.text;
        let error = Diagnostic::error(span, format!("CSE 505 has no `{}`.", excerpt(text, span)));
        let Some(mark) = self.setting.dialect.marks.lecture else { return error };
        error.hint(format!(
            "The text is read as CSE 505 because it has `{}`, which Imp has not.",
            excerpt(text, mark)
        ))
    }
}
