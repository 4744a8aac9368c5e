//! Coq's terms: propositions, numbers and truth values, by their form.

use super::names::{Head, Mode, Term};
use super::{Elaborator, Typed, slips};
use crate::lang::claim::{Formula, Function, Type};
use crate::lang::{Num, Op};
use crate::syntax::log::Failed;
use crate::syntax::parse::{Bracket, Infix, PhraseId, Shape};

impl Elaborator<'_> {
    pub(super) fn formula(&mut self, term: Term, wanted: Type) -> Result<Formula, Failed> {
        let typed = self.infer(term, wanted)?;
        self.coerce(typed, term, wanted)
    }

    /// A term that is declared to be a `ty`, or `Any`, where `wanted` belongs.
    pub(super) fn typed(&mut self, term: Term, ty: Type, wanted: Type) -> Result<Typed, Failed> {
        match (ty, wanted) {
            (Type::Any, Type::Any) => self.infer(term, Type::Any),
            (Type::Any, ty) | (ty, Type::Assertion) => Ok((self.formula(term, ty)?, ty)),
            (ty, _) => Ok((self.argument(term, ty)?, ty)),
        }
    }

    /// The same as [`Self::formula`], but an assertion is about a state of its own.
    pub(super) fn argument(&mut self, term: Term, wanted: Type) -> Result<Formula, Failed> {
        if wanted == Type::Assertion { self.assertion(term) } else { self.formula(term, wanted) }
    }

    pub(super) fn coerce(
        &mut self,
        (formula, found): Typed,
        term: Term,
        wanted: Type,
    ) -> Result<Formula, Failed> {
        let is_lifted = self.is_lifted(term);
        Ok(match (found, wanted) {
            (_, Type::Any) | (Type::Prop, Type::Assertion) => formula,
            _ if found == wanted => formula,
            (Type::Variable, Type::Number) if is_lifted => {
                Formula::apply(Function::Lookup, [Formula::Current, formula])
            }
            (Type::Aexp, Type::Number) if is_lifted => {
                Formula::apply(Function::Aeval, [Formula::Current, formula])
            }
            (Type::Bexp, Type::Assertion) => Formula::apply(Function::Bassn, [formula]),
            (Type::Bool, Type::Assertion) => match formula {
                Formula::Bool(truth) => Formula::Truth(truth),
                formula => Formula::apply(Function::Eq, [formula, Formula::Bool(true)]),
            },
            (Type::Decorated, Type::Prop) if self.setting.phrases[term.phrase].has_assertion => {
                Formula::apply(Function::VerificationConditions, [formula])
            }
            _ => return Err(self.log.add(self.mismatch(term, found, wanted))),
        })
    }

    /// The formula and its own type, where `wanted` says what an ambiguous form is.
    pub(super) fn infer(&mut self, term: Term, wanted: Type) -> Result<Typed, Failed> {
        let term = if wanted == Type::Assertion { term.in_mode(Mode::Lifted(self.assertion)) } else { term };
        self.deeper(1, term, |this| match wanted {
            Type::Aexp | Type::Bexp | Type::Com => this.program(term, wanted),
            Type::Any if this.is_program(term) => this.program(term, wanted),
            Type::State => Ok((this.state(term)?, wanted)),
            Type::Code | Type::Stack => this.list(term, wanted),
            _ => match this.call(term, wanted)? {
                call if matches!(call.head, Head::Form) && call.arguments.is_empty() => {
                    this.form(call.callee, wanted)
                }
                call => this.applied(call, wanted),
            },
        })
    }

    /// Whether a term of any type is a command or an expression.
    fn is_program(&mut self, term: Term) -> bool {
        let (term, phrases) = (self.unwrapped(term), self.setting.phrases);
        match self.shape(term) {
            Shape::Decorated(items) => !phrases.is_assertion(items[0]),
            Shape::Judgment(_) | Shape::Quantified(..) | Shape::Assertion(_) => false,
            Shape::Any => true,
            _ if term.mode == Mode::Program || phrases.is_command(term.phrase) => true,
            Shape::Infix(Infix::Op(_), ..) | Shape::Not(_) => !self.is_lifted(term) && self.has_syntax(term),
            Shape::Sequence(sequence) => {
                sequence.comma.is_none()
                    && sequence
                        .items
                        .first()
                        .is_some_and(|&first| self.apparent_type(term.at(first)) == Type::Com)
            }
            _ => false,
        }
    }

    /// What the operands of a connective are.
    pub(super) fn proposition_type(&self, term: Term, wanted: Type) -> Type {
        if wanted == Type::Assertion || self.is_lifted(term) { Type::Assertion } else { Type::Prop }
    }

    fn form(&mut self, term: Term, wanted: Type) -> Result<Typed, Failed> {
        match self.shape(term) {
            Shape::Broken => Err(Failed),
            Shape::Unreadable(error) => Err(self.log.add((**error).clone())),
            Shape::Number(n) => Ok((Formula::Num(n.clone()), Type::Number)),
            Shape::Truth(truth) => Ok((Formula::Bool(*truth), Type::Bool)),
            Shape::Quoted(name) => Ok((Formula::Variable(self.variable_named(name)), Type::Variable)),
            Shape::Hole if wanted == Type::Assertion => Ok((Formula::Hole, wanted)),
            Shape::Negative(_) if self.is_imp() => Err(self.log.add(slips::negative(self.span(term)))),
            Shape::Negative(n) => self.negated(term.at(*n)),
            Shape::Factorial(n) => self.operation(Function::Fact, &[term.at(*n)]),
            Shape::Not(inner) => self.connected(Function::Not, term, &[*inner], wanted),
            &Shape::Infix(infix, _, left, right) => self.infix(term, infix, [left, right], wanted),
            Shape::Bracket(Bracket::List, _) => self.list(term, Type::Any),
            Shape::Bracket(..) => Ok((self.state(term)?, Type::State)),
            Shape::Sequence(sequence) if wanted == Type::Any && sequence.comma.is_some() => {
                self.tuple(term, &[])
            }
            Shape::Sequence(sequence) if wanted == Type::Any && !sequence.items.is_empty() => {
                Ok((self.state(term)?, Type::State))
            }
            Shape::Assertion(inner) => self.typed(term.at(*inner), Type::Assertion, wanted),
            Shape::Substitution(parts) => self.substitution(parts.map(|part| term.at(part))),
            Shape::Fun(parameters, body) => self.predicate(term, parameters, *body, wanted),
            Shape::Decorated(items) => self.triple_or_decorated(term, items, wanted),
            Shape::Judgment(judgment) => Ok((self.judgment(term, judgment)?, Type::Prop)),
            Shape::Quantified(quantifier, parameters, body) => {
                self.quantified(*quantifier, parameters, term.at(*body), wanted)
            }
            Shape::Match(on, arms) => self.cases(term, *on, arms, wanted),
            Shape::If(parts) => self.choice(parts.map(|part| term.at(part)), wanted),
            Shape::Cast(inner, ty) if *ty != Type::Any || self.is_lifted(term) => {
                self.typed(term.at(*inner), *ty, wanted)
            }
            Shape::Command(..) if wanted == Type::Decorated => self.decorated(term),
            Shape::Command(..) | Shape::Any => self.program(term, Type::Any),
            Shape::Sequence(_)
            | Shape::Hole
            | Shape::Cast(..)
            | Shape::Operator(_)
            | Shape::Name(_)
            | Shape::Apply(_) => Err(self.log.add(self.mismatch(term, Type::Any, wanted))),
        }
    }

    fn negated(&mut self, n: Term) -> Result<Typed, Failed> {
        let (magnitude, found) = self.infer(n, Type::Number)?;
        if found != Type::Number {
            return Err(self
                .log
                .add(self.mismatch(n, found, Type::Number).hint("To negate, subtract from 0: `0 [-] …`.")));
        }
        self.computed(Function::Minus, vec![Formula::Num(Num::ZERO), magnitude], n)
    }

    fn choice(&mut self, [test, yes, no]: [Term; 3], wanted: Type) -> Result<Typed, Failed> {
        let test = self.formula(test, Type::Bool)?;
        if let Formula::Bool(truth) = test {
            return self.infer(if truth { yes } else { no }, wanted);
        }
        let (yes, ty) = self.typed(yes, Type::Any, wanted)?;
        Ok((Formula::apply(Function::IfThenElse, [test, yes, self.formula(no, ty)?]), ty))
    }

    fn infix(
        &mut self,
        term: Term,
        infix: Infix,
        [left, right]: [PhraseId; 2],
        wanted: Type,
    ) -> Result<Typed, Failed> {
        let function = match infix {
            Infix::Unknown => return Err(Failed),
            Infix::MapsTo | Infix::LongArrow | Infix::Ampersand => {
                return Ok((self.state(term)?, Type::State));
            }
            Infix::Coq(Function::Cons | Function::Append) => return self.list(term, Type::Any),
            // Prose has guards in its assertions.
            Infix::Op(Op::And) if wanted == Type::Assertion => Function::And,
            Infix::Coq(function) => function,
            Infix::Op(Op::And) => Function::Andb,
            Infix::Op(Op::Plus) => Function::Plus,
            Infix::Op(Op::Minus) => Function::Minus,
            Infix::Op(Op::Mult) => Function::Mult,
            Infix::Op(Op::Div) => Function::Div,
            Infix::Op(Op::Eq) => Function::Eq,
            Infix::Op(Op::Neq) => Function::Neq,
            Infix::Op(Op::Le) => Function::Le,
            Infix::Op(Op::Gt) => Function::Gt,
            Infix::Op(_) => return self.program(term, Type::Any),
        };
        match (function, self.shape(term.at(left))) {
            (Function::And | Function::Or, _) => {
                let (mut operands, mut first) = (vec![right], left);
                while let &Shape::Infix(own, _, left, right) = self.shape(term.at(first))
                    && own == infix
                {
                    operands.push(right);
                    first = left;
                }
                operands.push(first);
                operands.reverse();
                self.connected(function, term, &operands, wanted)
            }
            (Function::Implies | Function::Iff, _) => self.connected(function, term, &[left, right], wanted),
            (Function::Eq | Function::Neq, _) => self.equation(function, term.at(left), term.at(right)),
            // `a <= b < c`
            (
                Function::Le | Function::Lt,
                &Shape::Infix(Infix::Op(Op::Le) | Infix::Coq(Function::Lt), _, _, middle),
            ) => {
                let first = self.infer(term.at(left), Type::Prop)?.0;
                let second = self.operation(function, &[term.at(middle), term.at(right)])?.0;
                Ok((Formula::apply(Function::And, [first, second]), Type::Prop))
            }
            _ => self.operation(function, &[term.at(left), term.at(right)]),
        }
    }

    fn connected(
        &mut self,
        connective: Function,
        term: Term,
        operands: &[PhraseId],
        wanted: Type,
    ) -> Result<Typed, Failed> {
        let ty = self.proposition_type(term, wanted);
        let operands: Vec<Formula> =
            operands.iter().map(|&id| self.formula(term.at(id), ty)).collect::<Result<_, _>>()?;
        Ok((Formula::apply(connective, operands), ty))
    }

    /// One side says what type the other has.
    pub(super) fn equation(&mut self, relation: Function, left: Term, right: Term) -> Result<Typed, Failed> {
        let is_flipped = self.says_no_type(left) && !self.says_no_type(right);
        let (first, second) = if is_flipped { (right, left) } else { (left, right) };
        let (mut known, mut ty) = self.infer(first, Type::Any)?;
        if matches!(ty, Type::Variable | Type::Aexp) && self.is_lifted(first) {
            (known, ty) = (self.coerce((known, ty), first, Type::Number)?, Type::Number);
        }
        let other = match ty {
            _ if self.is_left_open(second) => self.hole(),
            Type::Any => self.value_like(&known, second)?,
            ty => self.argument(second, ty)?,
        };
        let sides = if is_flipped { [other, known] } else { [known, other] };
        // Propositions and assertions are compared by what they say, as states are.
        let same = match ty {
            Type::Prop if !self.is_lifted(first) => Function::Iff,
            Type::Assertion if self.assertion == 0 => Function::Equivalent,
            Type::Prop | Type::Assertion => {
                return Err(self.fail(left, "Comparisons do not chain: join two of them with `/\\`."));
            }
            _ => return Ok((Formula::apply(relation, sides), Type::Prop)),
        };
        let same = Formula::apply(same, sides);
        Ok((if relation == Function::Eq { same } else { Formula::apply(Function::Not, [same]) }, Type::Prop))
    }

    fn says_no_type(&mut self, term: Term) -> bool {
        let term = self.unwrapped(term);
        match self.shape(term) {
            Shape::Bracket(Bracket::List, _) | Shape::Hole => true,
            Shape::Apply(parts) => self.setting.phrases.name(parts[0]) == Some("Some"),
            Shape::Name(name) => matches!(&**name, "None" | "nil") || self.untyped_binder(term).is_some(),
            _ => false,
        }
    }

    pub(super) fn is_left_open(&self, term: Term) -> bool {
        matches!(self.shape(term), Shape::Hole) || self.setting.phrases.name(term.phrase) == Some("_")
    }

    pub(super) fn hole(&mut self) -> Formula {
        self.holes += 1;
        Formula::Hole
    }

    /// An option or a tuple, of the type that `known` has.
    fn value_like(&mut self, known: &Formula, term: Term) -> Result<Formula, Failed> {
        let inside: &[Type] = match known {
            Formula::Apply(Function::CevalStep, _) => &[Type::State],
            Formula::Apply(Function::TestCeval, _) => &[Type::Number; 3],
            Formula::Apply(Function::InterpStep | Function::Run, _) => &[Type::State, Type::Com],
            _ => &[],
        };
        let call = self.call(term, Type::Any)?;
        let value = match (&call.head, &call.arguments[..]) {
            (Head::Free("Some"), &[value]) if !inside.is_empty() => {
                (Formula::apply(Function::Some, [self.tuple(value, inside)?.0]), Type::Any)
            }
            _ => self.infer(term, Type::Any)?,
        };
        if value.1 == Type::Any {
            Ok(value.0)
        } else {
            Err(self.log.add(self.mismatch(term, value.1, Type::Any)))
        }
    }

    /// With no `types`, of any.
    pub(super) fn tuple(&mut self, term: Term, types: &[Type]) -> Result<Typed, Failed> {
        if let &[ty] = types {
            return Ok((self.formula(term, ty)?, ty));
        }
        let term = self.unwrapped(term);
        let items = self.setting.phrases.items(term.phrase);
        if !types.is_empty() && items.len() != types.len() {
            return Err(self.fail(term, format!("A tuple of {} parts belongs here.", types.len())));
        }
        let read = |(at, &item): (usize, &PhraseId)| {
            self.formula(term.at(item), types.get(at).copied().unwrap_or(Type::Any))
        };
        Ok((
            Formula::apply(
                Function::Tuple,
                items.iter().enumerate().map(read).collect::<Result<Vec<_>, _>>()?,
            ),
            Type::Any,
        ))
    }
}
