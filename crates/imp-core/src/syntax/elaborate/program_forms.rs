//! What one phrase is, where a command or an expression belongs.

use super::names::{Call, Head, Mode, Term};
use super::programs::Built;
use super::{Elaborator, Typed, slips};
use crate::Span;
use crate::lang::claim::{Formula, Function, Type};
use crate::lang::{Com, Command, Expr, Node, Num, Op};
use crate::syntax::keywords::{Constructor, constructor, is_state_variable, word_before};
use crate::syntax::log::Failed;
use crate::syntax::parse::{self, Infix, Shape};

pub(super) enum Form {
    Built(Built),
    /// With its parts, and whether they are written as its arguments.
    Constructor(Function, Vec<Term>, bool),
    Chain(Vec<Term>),
    /// It stands for this term, of this type or `Any`, perhaps under a definition's name.
    Same(Term, Type, Option<String>),
}

impl<'a> Elaborator<'a> {
    pub(super) fn program_form(
        &mut self,
        term: Term,
        wanted: Type,
        is_argument: bool,
    ) -> Result<Form, Failed> {
        let mentions = self.mentions;
        let call = self.call(term, wanted)?;
        let (term, is_coq) = (call.term, self.setting.dialect.is_coq);
        let is_syntax = |ty| matches!(ty, Type::Aexp | Type::Bexp | Type::Com | Type::Decorated | Type::Any);
        match (&call.head, &call.arguments[..]) {
            (Head::Form, []) => return self.written_form(call.callee, wanted, is_argument),
            (&Head::Free(name), _) if constructor(name, self.tree.language).is_some() => {
                return self.constructed(name, call);
            }
            (Head::Free("O"), []) if is_argument || is_coq => {}
            (&Head::Free(name), []) if name != "FILL_IN_HERE" => {
                self.spelled_out &= is_argument;
                let x = self.bare_variable(name, self.span(term))?;
                return self.leaf(Expr::Id(x), self.span(term)).map(Form::Built);
            }
            (&Head::Free(name), &[first, ..]) => {
                let phrases = self.setting.phrases;
                let inner = phrases.application(first.phrase).0;
                let is_numeral = matches!(phrases[inner].shape, Shape::Number(_))
                    || matches!(phrases.name(inner), Some("S" | "O"));
                let is_known = Function::named(name).is_some() || is_state_variable(name);
                if !(name == "Id" || (name == "S" && is_numeral) || (is_known && (is_coq || self.is_claim))) {
                    return Err(self.log.add(self.side_by_side(&call, wanted)));
                }
            }
            (Head::Form, _) => return Err(self.log.add(self.side_by_side(&call, wanted))),
            (&Head::Defined(body, ty), []) if is_syntax(ty) => {
                let ty = if ty == Type::Decorated { Type::Com } else { ty };
                return match self.setting.keeps_names {
                    true => self.stand_in(term, if ty == Type::Any { wanted } else { ty }).map(Form::Built),
                    false => Ok(Form::Same(body, ty, call.label)),
                };
            }
            _ => {}
        }
        let typed = self.deeper(1, term, |this| this.applied(call, wanted))?;
        self.embedded(typed, term, wanted, mentions).map(Form::Built)
    }

    /// A value of Coq's, as a part of a program. `mentions` is the count from before it was read.
    fn embedded(
        &mut self,
        (formula, ty): Typed,
        term: Term,
        wanted: Type,
        mentions: usize,
    ) -> Result<Built, Failed> {
        let span = self.span(term);
        let is_named = self.mentions != mentions && !matches!(formula, Formula::Variable(_));
        let sort = match ty {
            Type::Number | Type::Variable | Type::Aexp => Type::Aexp,
            Type::Bool | Type::Bexp => Type::Bexp,
            Type::Com | Type::Decorated => Type::Com,
            _ => {
                return Err(self.log.add(self.mismatch(
                    term,
                    ty,
                    if wanted == Type::Any { Type::Com } else { wanted },
                )));
            }
        };
        match (formula, ty) {
            _ if is_named && self.setting.keeps_names => self.stand_in(term, sort),
            (Formula::Num(n), _) => self.leaf(Expr::Num(n), span),
            (Formula::Bool(truth), _) => self.leaf(Expr::Bool(truth), span),
            (Formula::Variable(x), _) => self.leaf(Expr::Id(x), span),
            (Formula::Syntax(id), _) => Ok(self.built(id)),
            (formula, Type::Number) => {
                match if let Formula::Bound(binder) = formula { self.slot(binder) } else { None } {
                    Some(slot) => self.leaf(Expr::Id(slot), span),
                    None => Ok(Built::open(Formula::apply(Function::ANum, [formula]), sort)),
                }
            }
            (formula, Type::Variable) => Ok(Built::open(Formula::apply(Function::AId, [formula]), sort)),
            (formula, Type::Decorated) => Ok(Built::open(Formula::apply(Function::EraseD, [formula]), sort)),
            (_, Type::Bool) => Err(self.log.add(self.mismatch(term, ty, Type::Bexp))),
            (formula, _) => Ok(Built::open(formula, sort)),
        }
    }

    /// One node for what has a name, named as it was typed.
    fn stand_in(&mut self, term: Term, ty: Type) -> Result<Built, Failed> {
        let (span, phrases) = (self.span(term), self.setting.phrases);
        let is_word = |id| {
            matches!(
                phrases[phrases.unwrapped(id)].shape,
                Shape::Name(_) | Shape::Number(_) | Shape::Negative(_) | Shape::Quoted(_)
            )
        };
        let (head, arguments) = phrases.application(term.phrase);
        let is_leaf = phrases.name(head).is_some_and(|name| constructor(name, self.tree.language).is_some());
        // Its arguments stay as they are, so they must read the same in every edition.
        if !is_leaf && !arguments.iter().all(|&id| is_word(id))
            || matches!(self.shape(term), Shape::Infix(..))
            || ty == Type::Any
        {
            self.spelled = None;
        }
        let node = match ty {
            Type::Aexp => Node::Expr(Expr::Num(Num::ZERO)),
            Type::Bexp => Node::Expr(Expr::Bool(true)),
            _ => Node::Com(Com::Skip),
        };
        let built = self.leaf(node, span)?;
        if let Formula::Syntax(id) = built.formula {
            self.tree.set_entry_name(id, &self.setting.text[span.range()]);
        }
        Ok(built)
    }

    fn constructed(&mut self, name: &str, call: Call<'a>) -> Result<Form, Failed> {
        let constructor = constructor(name, self.tree.language).ok_or(Failed)?;
        let (term, span, mentions) = (call.term, self.span(call.term), self.mentions);
        let count = match constructor {
            Constructor::Truth(_) | Constructor::Any => 0,
            Constructor::BinOp => 3,
            Constructor::Of(function) => self.signature(function).1.len(),
        };
        if call.arguments.len() != count {
            return Err(self.log.add(slips::argument_count(name, span, count, call.arguments.len())));
        }
        let arguments: Vec<Term> = call
            .arguments
            .iter()
            .map(|&argument| if self.is_lifted(argument) { argument.in_mode(Mode::Coq) } else { argument })
            .collect();
        Ok(match constructor {
            Constructor::Truth(truth) => Form::Built(self.leaf(Expr::Bool(truth), span)?),
            Constructor::Any => Form::Built(self.leaf(Expr::Any, span)?),
            Constructor::BinOp => Form::Constructor(
                Function::Operator(self.lecture_operator(arguments[0])?),
                arguments[1..].into(),
                true,
            ),
            Constructor::Of(leaf @ (Function::ANum | Function::AId)) => {
                let ty = leaf.row().parameters[0];
                let typed = (self.formula(arguments[0], ty)?, ty);
                Form::Built(self.embedded(typed, term, Type::Aexp, mentions)?)
            }
            Constructor::Of(function) => Form::Constructor(function, arguments, true),
        })
    }

    fn lecture_operator(&mut self, term: Term) -> Result<Op, Failed> {
        let wanted = format!("BinOp {}", self.shown(self.unwrapped(term)));
        Op::CSE505.into_iter().find(|op| op.row().constructor == wanted).ok_or_else(|| {
            let hint = "They are `Add`, `Sub`, `Mul`, `Div`, `Mod`, `Lt`, `Lte`, `Conj` and `Disj`.";
            self.log.add(
                self.error(term, format!("`{}` is not an operator of CSE 505.", self.shown(term))).hint(hint),
            )
        })
    }

    /// A phrase that starts with no name.
    fn written_form(&mut self, term: Term, wanted: Type, is_argument: bool) -> Result<Form, Failed> {
        let (span, shape, is_imp, mentions) =
            (self.span(term), self.shape(term), self.is_imp(), self.mentions);
        let (text, phrases, dialect) = (self.setting.text, self.setting.phrases, self.setting.dialect);
        let parts =
            |ids: &[_]| ids.iter().map(|&id| term.at(id).in_mode(Mode::Program)).collect::<Vec<Term>>();
        let is_number = match shape {
            Shape::Number(_)
            | Shape::Negative(_)
            | Shape::Quoted(_)
            | Shape::Cast(_, Type::Number)
            | Shape::Match(..) => true,
            // Outside `<{ }>`, today's `2 + 3` is Coq's.
            Shape::Infix(
                Infix::Op(Op::Plus | Op::Minus | Op::Mult | Op::Div)
                | Infix::Coq(Function::Mod | Function::Pow),
                ..,
            ) => dialect.is_coq && term.mode != Mode::Program && !dialect.is_old() && !self.has_syntax(term),
            _ => false,
        };
        self.spelled_out &= match shape {
            Shape::Number(_) | Shape::Quoted(_) | Shape::Truth(_) | Shape::Any => is_argument,
            _ => is_number || !matches!(shape, Shape::Infix(..) | Shape::Not(_)),
        };
        let error = match shape {
            _ if is_number => {
                let typed = self.infer(term, Type::Number)?;
                return self.embedded(typed, term, wanted, mentions).map(Form::Built);
            }
            Shape::Broken => return Err(Failed),
            Shape::Truth(_) | Shape::Any if !is_imp => self.not_in_lecture(span),
            Shape::Truth(truth) => return self.leaf(Expr::Bool(*truth), span).map(Form::Built),
            Shape::Any => return self.leaf(Expr::Any, span).map(Form::Built),
            Shape::Not(b) if is_imp => return Ok(Form::Constructor(Function::BNot, parts(&[*b]), false)),
            Shape::Not(b) => self.not_in_lecture(Span { end: phrases[*b].span.start, ..span }),
            &Shape::Infix(infix, sign, left, right) => match self.operator(term, infix, sign, wanted) {
                Ok(constructor) => return Ok(Form::Constructor(constructor, parts(&[left, right]), false)),
                Err(error) => error,
            },
            Shape::Command(command, _) if command.constructor(self.tree.language).is_empty() => {
                let word =
                    text[span.range()].split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
                self.not_in_lecture(Span::new(span.range().start, span.range().start + word.len()))
            }
            Shape::Command(command, own) => {
                return Ok(Form::Constructor(Function::Command(*command), parts(own), false));
            }
            Shape::Sequence(sequence) if sequence.items.is_empty() => self.nothing_follows(term, wanted),
            Shape::Sequence(sequence) => {
                self.log.extend(parse::slips::of_separators(text, sequence, dialect));
                self.warn_of_parallel_in(term, sequence.items[sequence.items.len() - 1]);
                return Ok(Form::Chain(parts(&sequence.items)));
            }
            Shape::Decorated(items) if items.iter().any(|&id| !phrases.is_assertion(id)) => {
                let commands: Vec<_> =
                    items.iter().copied().filter(|&id| !phrases.is_assertion(id)).collect();
                return Ok(Form::Chain(parts(&commands)));
            }
            &Shape::Cast(inner, ty @ (Type::Aexp | Type::Bexp | Type::Com)) => {
                return Ok(Form::Same(term.at(inner), ty, None));
            }
            &Shape::If([test, yes, no]) if term.mode != Mode::Program => {
                self.spelled = None;
                match self.formula(term.at(test), Type::Bool)? {
                    Formula::Bool(truth) => {
                        return Ok(Form::Same(term.at(if truth { yes } else { no }), Type::Any, None));
                    }
                    _ => self.error(
                        term,
                        "Coq's own `if` is read in a program only where its condition is constant.",
                    ),
                }
            }
            _ => self.no_program(term, wanted),
        };
        Err(self.log.add(error))
    }

    /// The constructor that an operator stands for.
    fn operator(
        &mut self,
        term: Term,
        infix: Infix,
        sign: Span,
        wanted: Type,
    ) -> Result<Function, crate::Diagnostic> {
        let &Shape::Infix(_, _, left, right) = self.shape(term) else {
            return Err(self.no_program(term, wanted));
        };
        let (left, right) = (term.at(left), term.at(right));
        if wanted == Type::Com && self.equals_sign(term).is_some() {
            return Err(self.wrong_sort(term, Type::Bexp, Type::Com));
        }
        self.chained(infix, sign, left, right).map_or(Ok(()), Err)?;
        match infix {
            Infix::Op(op) if self.tree.language.operators().contains(&op) => Ok(Function::Operator(op)),
            // Handouts print `∧` for `&&`.
            Infix::Coq(Function::And) if self.is_imp() && &self.setting.text[sign.range()] == "∧" => {
                Ok(Function::Operator(Op::And))
            }
            Infix::Coq(Function::Orb)
                if wanted == Type::Com
                    || [left, right].iter().any(|&side| self.apparent_type(side) == Type::Com) =>
            {
                if matches!(self.shape(right), Shape::Sequence(_) | Shape::Decorated(_)) {
                    self.warn_of_parallel(sign);
                }
                self.parallel().map(Function::Command).ok_or_else(|| slips::no_parallel(sign))
            }
            _ => Err(self.wrong_operator(infix, sign, left, right)),
        }
    }

    /// The command that is written with `||`.
    fn parallel(&self) -> Option<Command> {
        let today = crate::Notation::Sf.edition(self.tree.language);
        Command::of(self.tree.language).find(|&command| word_before(today.spelling(command), 1) == "||")
    }

    fn warn_of_parallel_in(&mut self, sequence: Term, last: parse::PhraseId) {
        if let &Shape::Infix(Infix::Coq(Function::Orb), sign, ..) = self.shape(sequence.at(last)) {
            self.warn_of_parallel(sign);
        }
    }

    /// The editions differ in how `||` binds beside `;`.
    fn warn_of_parallel(&mut self, sign: Span) {
        if self.setting.dialect.parallel_is_loosest.is_none() && self.parallel().is_some() {
            self.log.add(slips::level_of_parallel(sign));
        }
    }
}
