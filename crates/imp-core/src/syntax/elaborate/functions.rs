//! Names with their arguments: the book's functions, and states and assertions that are applied.

use super::names::{Call, Head, Term};
use super::{Elaborator, Typed, slips};
use crate::lang::claim::{Formula, Function, Type};
use crate::lang::limits::NUMBER_BITS;
use crate::lang::{Instruction, Num, Op};
use crate::syntax::keywords::{constructor, imp_function, is_state_variable};
use crate::syntax::log::Failed;
use crate::syntax::parse::Shape;

impl<'a> Elaborator<'a> {
    pub(super) fn applied(&mut self, call: Call<'a>, wanted: Type) -> Result<Typed, Failed> {
        match (&call.head, &call.arguments[..]) {
            (&Head::Free(name), _) => self.free(name, call, wanted),
            (&Head::Fixpoint(id), arguments) => {
                let (span, at) = (self.span(call.callee), self.fixpoint(id, self.span(call.callee))?);
                let fixpoint = &self.fixpoints[at as usize].1;
                let (count, result) = (fixpoint.parameters.len(), fixpoint.result);
                if arguments.len() != count {
                    return Err(self.log.add(slips::argument_count(
                        &fixpoint.name,
                        span,
                        count,
                        arguments.len(),
                    )));
                }
                let numbers: Vec<Formula> =
                    arguments.iter().map(|&n| self.formula(n, Type::Number)).collect::<Result<_, _>>()?;
                Ok((Formula::apply(Function::Fixpoint(at), numbers), result))
            }
            (Head::Value(typed), []) => Ok(typed.clone()),
            (&Head::Bound(binder), []) => self.bound(binder, call.term, wanted),
            (&Head::Current(assertion), []) if assertion == self.assertion => {
                Ok((Formula::Current, Type::State))
            }
            (Head::Current(_), []) => {
                Err(self
                    .fail(call.term, "An assertion that speaks of another assertion's state is not read."))
            }
            (&Head::Defined(body, ty), []) => self.typed(body, ty, wanted),
            (&Head::Defined(body, Type::State | Type::Assertion), &[argument]) => {
                self.at_state_or_variable(body, argument, wanted)
            }
            (Head::Form, _) if matches!(self.shape(call.callee), Shape::Number(_)) => {
                Err(self.log.add(self.side_by_side(&call, wanted)))
            }
            (Head::Form | Head::Bound(_) | Head::Current(_), &[argument]) => {
                self.at_state_or_variable(call.callee, argument, wanted)
            }
            _ => Err(self.log.add(self.side_by_side(&call, wanted))),
        }
    }

    /// `P st` or `st X`.
    fn at_state_or_variable(&mut self, callee: Term, argument: Term, wanted: Type) -> Result<Typed, Failed> {
        Ok(if matches!(wanted, Type::Prop | Type::Assertion) {
            (
                Formula::apply(
                    Function::Holds,
                    [self.assertion(callee)?, self.formula(argument, Type::State)?],
                ),
                Type::Prop,
            )
        } else {
            (
                Formula::apply(
                    Function::Lookup,
                    [self.formula(callee, Type::State)?, self.formula(argument, Type::Variable)?],
                ),
                Type::Number,
            )
        })
    }

    fn free(&mut self, name: &'a str, call: Call<'a>, wanted: Type) -> Result<Typed, Failed> {
        let (term, span) = (call.term, self.span(call.callee));
        let is_operand =
            matches!(wanted, Type::Number | Type::Variable) || (wanted == Type::Any && self.is_lifted(term));
        let function =
            (wanted != Type::Variable || !call.arguments.is_empty()).then(|| Function::named(name)).flatten();
        match (name, &call.arguments[..], function) {
            ("FILL_IN_HERE", [], _) if wanted == Type::Assertion => Ok((Formula::Hole, wanted)),
            ("FILL_IN_HERE", ..) => Err(self.log.add(slips::placeholder(span))),
            (_, [], _) if wanted == Type::Variable => {
                Ok((Formula::Variable(self.bare_variable(name, span)?), wanted))
            }
            ("O", [], _) => Ok((Formula::Num(Num::ZERO), Type::Number)),
            ("True" | "False", [], _) => Ok((Formula::Truth(name == "True"), Type::Prop)),
            ("Id", &[argument], _) => Ok((self.identifier(argument)?, Type::Variable)),
            ("t_empty", [_], _) => Ok((self.state_from(call)?, Type::State)),
            ("assn_sub" | "assertion_sub", &[x, a, assertion], _) => self.substitution([assertion, x, a]),
            _ if constructor(name, self.tree.language).is_some() => self.program(term, Type::Any),
            _ if Instruction::named(name).is_some() && !is_operand => self.one_instruction(term),
            (_, [], Some(function)) if function.row().parameters.is_empty() && !is_operand => {
                Ok((Formula::apply(function, []), function.row().result))
            }
            (_, [], _) if matches!(wanted, Type::Prop | Type::Assertion | Type::Decorated) => {
                Err(self.log.add(slips::undefined(name, span)))
            }
            (_, [], _) => match self.left_free(name, term, wanted)? {
                Some(bound) => Ok(bound),
                None => Ok((Formula::Variable(self.bare_variable(name, span)?), Type::Variable)),
            },
            (_, _, Some(function)) => self.function(function, name, call, wanted),
            (_, &[x], _) if is_state_variable(name) => {
                self.at_state_or_variable(call.callee, x, Type::Number)
            }
            _ if name.chars().count() == 1 && name.starts_with(['W', 'X', 'Y', 'Z']) => {
                Err(self.log.add(self.side_by_side(&call, wanted)))
            }
            _ => Err(self.log.add(slips::undefined(name, span))),
        }
    }

    /// One of the book's functions, with at least one argument.
    fn function(
        &mut self,
        function: Function,
        name: &str,
        mut call: Call<'a>,
        wanted: Type,
    ) -> Result<Typed, Failed> {
        use Function::*;
        let (row, term) = (function.row(), call.term);
        if call.arguments.len() == row.parameters.len() + 1
            && matches!(row.result, Type::State | Type::Assertion)
        {
            let last = call.arguments.pop().ok_or(Failed)?;
            if row.result == Type::Assertion {
                let assertion = self.operation(function, &call.arguments)?.0;
                return Ok((
                    Formula::apply(Holds, [assertion, self.formula(last, Type::State)?]),
                    Type::Prop,
                ));
            }
            let state = if function == Update {
                self.state_from(call)?
            } else {
                self.operation(function, &call.arguments)?.0
            };
            return Ok((Formula::apply(Lookup, [state, self.formula(last, Type::Variable)?]), Type::Number));
        }
        let arguments: Vec<Formula> = match (function, &call.arguments[..]) {
            (Aeval | Beval, &[e]) => vec![self.state_left_out(term), self.formula(e, row.parameters[1])?],
            (AevalR, &[state, e]) if name == "eval" => {
                vec![self.formula(state, Type::State)?, self.formula(e, Type::Aexp)?, self.hole()]
            }
            (AevalR | BevalR, &[e, value]) => {
                vec![
                    self.state_left_out(term),
                    self.formula(e, row.parameters[1])?,
                    self.right_side(Option::Some(value), row.parameters[2])?,
                ]
            }
            (AevalR | BevalR, &[state, e, value]) => {
                vec![
                    self.formula(state, Type::State)?,
                    self.formula(e, row.parameters[1])?,
                    self.right_side(Option::Some(value), row.parameters[2])?,
                ]
            }
            (Ceval, &[c, before]) => {
                return Ok((self.ceval(c, before, Option::None, Option::None)?, Type::Prop));
            }
            (Ceval, &[c, before, after]) => {
                return Ok((self.ceval(c, before, Option::Some(after), Option::None)?, Type::Prop));
            }
            (Ceval, &[c, before, signal, after]) => {
                return Ok((self.ceval(c, before, Option::Some(after), Option::Some(signal))?, Type::Prop));
            }
            (_, arguments) if arguments.len() != row.parameters.len() => {
                let span = self.span(term);
                return Err(self.log.add(match imp_function(name) {
                    Option::Some(Aeval | Beval | AevalR | Optimize0plus | SCompile | SExecute) => {
                        slips::forms_of_claims(span)
                    }
                    _ => slips::argument_count(name, span, row.parameters.len(), arguments.len()),
                }));
            }
            (Update, _) => return Ok((self.state_from(call)?, Type::State)),
            (Succ, &[n]) => return self.successor(n),
            (Eq, &[left, right]) => return self.equation(Eq, left, right),
            (Cons | Append, &[first, rest]) => return self.joined_lists(function, first, rest, wanted),
            (Optimize0plus | FoldConstants, &[e]) => {
                let (e, ty) = self.program(e, sort_in(name))?;
                return Ok((Formula::apply(function, [e]), ty));
            }
            (ExpressionStep, &[state, e, next]) => {
                let ty = if name == "astep" { Type::Aexp } else { Type::Bexp };
                vec![self.formula(state, Type::State)?, self.formula(e, ty)?, self.formula(next, ty)?]
            }
            (StackStep | StackMultistep, &[state, before, after]) => {
                let pair = [Type::Code, Type::Stack];
                vec![
                    self.formula(state, Type::State)?,
                    self.tuple(before, &pair)?.0,
                    self.tuple(after, &pair)?.0,
                ]
            }
            (EraseD, &[d]) => match self.formula(d, Type::Decorated)? {
                Formula::Decorated(decorated) => {
                    return Ok((Formula::Syntax(decorated.command.node()), Type::Com));
                }
                d => vec![d],
            },
            (_, arguments) => return self.operation(function, arguments),
        };
        Ok((Formula::apply(function, arguments), row.result))
    }

    /// A function whose row has the type of each argument.
    pub(super) fn operation(&mut self, function: Function, arguments: &[Term]) -> Result<Typed, Failed> {
        let mut formulas = Vec::with_capacity(arguments.len());
        for (&argument, &ty) in arguments.iter().zip(function.row().parameters) {
            formulas.push(self.argument(argument, ty)?);
        }
        match arguments.first() {
            Some(&first) => self.computed(function, formulas, first),
            None => Ok((Formula::apply(function, formulas), function.row().result)),
        }
    }

    /// `S n`. Coq prints a numeral as a chain of them.
    fn successor(&mut self, mut n: Term) -> Result<Typed, Failed> {
        let (phrases, mut count) = (self.setting.phrases, 1);
        while let (head, &[inner]) = phrases.application(n.phrase)
            && self.free_name(n.at(head)) == Some("S")
        {
            (n, count) = (n.at(inner), count + 1);
        }
        self.steps += count as usize / 16;
        match (self.formula(n, Type::Number)?, count) {
            (base, 1) => self.computed(Function::Succ, vec![base], n),
            (base, _) => self.computed(Function::Plus, vec![base, Formula::Num(count.into())], n),
        }
    }

    /// Works out what is constant, except in an assertion, which is shown as it was written.
    pub(super) fn computed(
        &mut self,
        function: Function,
        arguments: Vec<Formula>,
        term: Term,
    ) -> Result<Typed, Failed> {
        let one = Formula::Num(1.into());
        let (op, left, right) = match (function, &arguments[..]) {
            (Function::Succ, [n]) => (Function::Plus, n, &one),
            (Function::Pred, [n]) => (Function::Minus, n, &one),
            (_, [left, right]) => (function, left, right),
            _ => (function, &Formula::Hole, &one),
        };
        let value = match (left, right) {
            (Formula::Num(left), Formula::Num(right)) if self.assertion == 0 => {
                self.arithmetic(op, left, right)
            }
            _ => None,
        };
        self.spend(0, self.span(term))?;
        Ok((value.unwrap_or_else(|| Formula::apply(function, arguments)), function.row().result))
    }

    fn arithmetic(&mut self, function: Function, left: &Num, right: &Num) -> Option<Formula> {
        let op = match function {
            Function::Plus => Op::Add,
            Function::Minus if self.is_imp() => Op::Minus,
            Function::Minus => Op::Sub,
            Function::Mult => Op::Mul,
            Function::Div => Op::Quot,
            Function::Mod => Op::Mod,
            Function::Min => return Some(Formula::Num(left.min(right).clone())),
            Function::Max => return Some(Formula::Num(left.max(right).clone())),
            Function::Eqb => return Some(Formula::Bool(left == right)),
            Function::Leb => return Some(Formula::Bool(left <= right)),
            Function::Ltb => return Some(Formula::Bool(left < right)),
            Function::Pow => {
                let &Num::Small(exponent @ 0..) = right else { return None };
                let bits = left
                    .bits()
                    .checked_mul(usize::try_from(exponent).ok()?)
                    .filter(|&bits| bits <= NUMBER_BITS)?;
                self.steps += bits / 4;
                return Some(Formula::Num(left.with_big(|base| base.pow(exponent as usize)).into()));
            }
            _ => return None,
        };
        self.steps += (left.work(op, right) / 16) as usize;
        left.apply(op, right).ok().map(Formula::Num)
    }
}

/// What a function such as `fold_constants_bexp` takes, by its name.
fn sort_in(name: &str) -> Type {
    match name.rsplit('_').next() {
        Some("aexp") => Type::Aexp,
        Some("bexp" | "b") => Type::Bexp,
        Some("com") => Type::Com,
        _ => Type::Any,
    }
}
