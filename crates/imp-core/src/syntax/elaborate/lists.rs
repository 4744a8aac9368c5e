//! Stacks and stack programs: a Coq list, one instruction a line, or postfix.

use super::names::{Head, Term};
use super::{Elaborator, Typed, slips};
use crate::lang::claim::{Formula, Function, Type};
use crate::lang::{Expr, Instruction, Node, Num, Op};
use crate::syntax::log::{Failed, after, before};
use crate::syntax::parse::{Bracket, Infix, Shape};
use crate::{Diagnostic, Span};

/// What is still to be read of a stack program, the next on top. `None` is the `-` of `SPush -3`.
type Pending = Vec<Option<Term>>;

impl Elaborator<'_> {
    /// `wanted` is `Code`, `Stack`, or `Any` for whichever the first item is of.
    pub(super) fn list(&mut self, mut term: Term, mut wanted: Type) -> Result<Typed, Failed> {
        let (phrases, mut items) = (self.setting.phrases, Vec::new());
        let tail = loop {
            let call = self.call(term, wanted)?;
            term = call.callee;
            match (&call.head, &call.arguments[..], self.shape(term)) {
                (Head::Form, [], &Shape::Infix(Infix::Coq(Function::Cons), _, first, rest)) => {
                    items.push(term.at(first));
                    term = term.at(rest);
                }
                (Head::Form, [], &Shape::Bracket(Bracket::List, inner)) => {
                    items.extend(phrases.items(inner).into_iter().map(|id| term.at(id)));
                    break None;
                }
                (Head::Free("nil"), [], _) => break None,
                (&Head::Defined(body, ty), [], _) if ty == wanted || ty == Type::Any => term = body,
                _ => break Some(call),
            }
        };
        if wanted == Type::Any && !items.is_empty() {
            let head = phrases.name(phrases.application(items[0].phrase).0);
            let is_code = head.and_then(Instruction::named).is_some()
                || self.apparent_type(items[0]) == Type::Instruction;
            wanted = if is_code { Type::Code } else { Type::Stack };
        }
        let first = match wanted {
            Type::Code => self.instructions(&items)?,
            _ => items.iter().map(|&n| self.formula(n, Type::Number)).collect::<Result<_, _>>()?,
        };
        let Some(call) = tail else { return Ok((Formula::apply(Function::List, first), wanted)) };
        let (whole, is_plain) = (call.term, matches!(call.head, Head::Form) && call.arguments.is_empty());
        let (rest, ty) = match *self.shape(term) {
            Shape::Infix(Infix::Coq(Function::Append), _, left, right) => {
                self.joined_lists(Function::Append, term.at(left), term.at(right), wanted)?
            }
            Shape::Cast(inner, ty) => self.typed(term.at(inner), ty, wanted)?,
            Shape::Broken => return Err(Failed),
            _ if is_plain => return Err(self.log.add(self.mismatch(whole, Type::Any, wanted))),
            _ => self.applied(call, wanted)?,
        };
        let rest = self.coerce((rest, ty), whole, wanted)?;
        let rest = self.compiled(&rest).unwrap_or(rest);
        Ok((
            if first.is_empty() {
                rest
            } else {
                Formula::apply(Function::Append, [Formula::apply(Function::List, first), rest])
            },
            ty,
        ))
    }

    /// `cons` or `app`.
    pub(super) fn joined_lists(
        &mut self,
        function: Function,
        first: Term,
        rest: Term,
        wanted: Type,
    ) -> Result<Typed, Failed> {
        let wanted = if matches!(wanted, Type::Code | Type::Stack) { wanted } else { Type::Any };
        let (first, ty) = match function {
            Function::Append => self.typed(first, Type::Any, wanted)?,
            _ => match self.infer(first, if wanted == Type::Stack { Type::Number } else { Type::Any })? {
                (item, Type::Instruction) => (Formula::apply(Function::List, [item]), Type::Code),
                item => {
                    (Formula::apply(Function::List, [self.coerce(item, first, Type::Number)?]), Type::Stack)
                }
            },
        };
        let (second, ty) = self.typed(rest, ty, Type::Any)?;
        if !matches!(ty, Type::Code | Type::Stack | Type::Any) {
            return Err(self.fail(rest, "Only stacks and stack programs are lists here."));
        }
        Ok((Formula::apply(Function::Append, [first, second]), ty))
    }

    /// `s_compile a` as the stack program that it is, where `a` is written out.
    fn compiled(&mut self, formula: &Formula) -> Option<Formula> {
        let &[Formula::Syntax(root)] = formula.arguments_of(Function::SCompile)? else { return None };
        let (mut code, mut pending) = (Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            let instruction = match self.tree[id].as_expr()? {
                Expr::Num(n) => Instruction::Push(n.clone()),
                Expr::Id(x) if self.binders.iter().all(|binder| binder.slot != Some(*x)) => {
                    Instruction::Load(*x)
                }
                Expr::Binary(op, ..) => Instruction::Binary(*op),
                Expr::Any => Instruction::Any,
                Expr::Id(_) | Expr::Bool(_) | Expr::Not(_) => return None,
            };
            code.push((instruction, self.tree.span(id)));
            pending.extend(Node::children(&self.tree[id]));
        }
        code.reverse();
        self.instructions.extend(code.iter().cloned());
        Some(Formula::Apply(
            Function::List,
            code.into_iter().map(|(it, _)| Formula::Instruction(it)).collect(),
        ))
    }

    pub(super) fn one_instruction(&mut self, term: Term) -> Result<Typed, Failed> {
        match <[Formula; 1]>::try_from(self.instructions(&[term])?) {
            Ok([only]) => Ok((only, Type::Instruction)),
            Err(_) => Err(self.fail(term, "Several instructions make a list: `[SPush 1; SPlus]`.")),
        }
    }

    fn instructions(&mut self, items: &[Term]) -> Result<Vec<Formula>, Failed> {
        let phrases = self.setting.phrases;
        let is_postfix_word = |item: &Term| match self.shape(*item) {
            Shape::Name(name) => {
                Instruction::named(name).is_none() && !self.setting.dialect.is_coq && item.is_outermost()
            }
            shape => matches!(shape, Shape::Number(_) | Shape::Quoted(_) | Shape::Operator(_)),
        };
        let is_postfix = items.iter().all(is_postfix_word);
        let (mut code, first) = (Vec::new(), self.instructions.len());
        let mut pending: Pending = items.iter().rev().copied().map(Some).collect();
        while let Some(next) = pending.pop() {
            let term = next.ok_or_else(|| self.fail(items[0], "A `-` here belongs to no `SPush`."))?;
            let term = self.unwrapped(term);
            self.spend(1, self.span(term))?;
            let inside = |ids: &[_]| ids.iter().rev().map(|&id| Some(term.at(id))).collect::<Pending>();
            let named = phrases.name(term.phrase).and_then(Instruction::named);
            let instruction = match (self.shape(term), named) {
                (_, Some(blank)) => self.instruction(blank, term, &mut pending)?,
                (Shape::Broken, _) => return Err(Failed),
                (Shape::Name(name), _) if &**name == "nil" => continue,
                (&Shape::Operator(op), _) if is_postfix => (Instruction::Binary(op), self.span(term)),
                (Shape::Number(n), _) if is_postfix => (Instruction::Push(n.clone()), self.span(term)),
                (_, _) if is_postfix => (Instruction::Load(self.stack_variable(term)?), self.span(term)),
                (Shape::Name(_) | Shape::Apply(_), _)
                    if self.apparent_type(term) == Type::Instruction
                        || self.untyped_binder(term).is_some() =>
                {
                    code.push(self.formula(term, Type::Instruction)?);
                    continue;
                }
                (shape, _) => {
                    pending.extend(match *shape {
                        Shape::Apply(ref parts) => inside(parts),
                        Shape::Bracket(Bracket::List, inner) => inside(&phrases.items(inner)),
                        Shape::Infix(Infix::Coq(Function::Cons), _, left, right) => inside(&[left, right]),
                        Shape::Infix(Infix::Op(Op::Minus), _, left, right) => {
                            vec![Some(term.at(right)), None, Some(term.at(left))]
                        }
                        _ => {
                            return Err(self
                                .log
                                .add(slips::not_an_instruction(self.setting.text, self.span(term))));
                        }
                    });
                    continue;
                }
            };
            code.push(Formula::Instruction(instruction.0.clone()));
            self.instructions.push(instruction);
        }
        let wrong: Vec<Diagnostic> = self.instructions[first..]
            .iter()
            .filter_map(|(it, span)| self.flaw(it, *span, code.len()))
            .collect();
        wrong.into_iter().map(|error| self.log.add(error)).last().map_or(Ok(code), Err)
    }

    fn flaw(&self, instruction: &Instruction, span: Span, length: usize) -> Option<Diagnostic> {
        let message = match *instruction {
            Instruction::Jump(to) | Instruction::JumpIfZero(to) if to as usize > length => {
                format!(
                    "This jump has nowhere to land: instructions are counted from 0, and {length} is the end."
                )
            }
            Instruction::Binary(op) if Op::IMP.contains(&op) && !self.is_imp() => {
                format!(
                    "`{}` works on Imp's natural numbers, but this listing has CSE 505's integers.",
                    instruction.name()
                )
            }
            _ => return None,
        };
        Some(Diagnostic::error(span, message))
    }

    /// Takes the instruction's argument from `pending`.
    fn instruction(
        &mut self,
        blank: Instruction,
        name: Term,
        pending: &mut Pending,
    ) -> Result<(Instruction, Span), Failed> {
        let needs = match blank {
            Instruction::Push(_) => "a number",
            Instruction::Load(_) | Instruction::Store(_) => "a variable",
            Instruction::Jump(_) | Instruction::JumpIfZero(_) => "the place of an instruction",
            Instruction::Binary(_)
            | Instruction::Not
            | Instruction::Any
            | Instruction::Assert
            | Instruction::Assume => {
                return Ok((blank, self.span(name)));
            }
        };
        let phrases = self.setting.phrases;
        let is_sign = |next: &mut Option<Term>| {
            next.is_none_or(|next| matches!(phrases[next.phrase].shape, Shape::Operator(Op::Minus)))
        };
        let is_negative = matches!(blank, Instruction::Push(_)) && pending.pop_if(is_sign).is_some();
        let is_argument = |next: &mut Option<Term>| {
            next.is_some_and(|next| {
                phrases.name(phrases.application(next.phrase).0).and_then(Instruction::named).is_none()
            })
        };
        let argument = pending.pop_if(is_argument).flatten();
        let span = self.span(name).to(self.span(argument.unwrap_or(name)));
        let lacking = slips::instruction_needs(&blank, needs, span);
        let gap = |argument: &Term| {
            &self.setting.text[after(self.span(name)).to(before(self.span(*argument))).range()]
        };
        let Some(argument) = argument.filter(|argument| !gap(argument).trim_start().starts_with([';', ',']))
        else {
            return Err(self.log.add(lacking));
        };
        let is_variable = self.apparent_type(argument) == Type::Variable;
        let place =
            |n: &Num| if let &Num::Small(n) = n { u32::try_from(n).unwrap_or(u32::MAX) } else { u32::MAX };
        let instruction = match (blank, self.shape(argument)) {
            (Instruction::Load(_) | Instruction::Store(_), Shape::Number(_)) => {
                return Err(self.log.add(lacking));
            }
            (Instruction::Load(_), _) => Instruction::Load(self.stack_variable(argument)?),
            (Instruction::Store(_), _) => {
                self.target(argument).and_then(|_| self.stack_variable(argument)).map(Instruction::Store)?
            }
            (Instruction::Jump(_), Shape::Number(to)) => Instruction::Jump(place(to)),
            (Instruction::JumpIfZero(_), Shape::Number(to)) => Instruction::JumpIfZero(place(to)),
            (Instruction::Push(_), _) if is_negative && self.is_imp() => {
                return Err(self.log.add(slips::negative(self.span(argument))));
            }
            (Instruction::Push(_), _) if !is_variable => match self.formula(argument, Type::Number)? {
                Formula::Num(n) if is_negative => {
                    Instruction::Push(Num::ZERO.apply(Op::Sub, &n).map_err(|_| Failed)?)
                }
                Formula::Num(n) => Instruction::Push(n),
                Formula::Bound(binder) if self.is_parameter(binder) => Instruction::Push(Num::ZERO),
                _ => {
                    return Err(
                        self.fail(argument, "An instruction is read only with a number that is given.")
                    );
                }
            },
            _ => return Err(self.log.add(lacking)),
        };
        Ok((instruction, span))
    }

    fn stack_variable(&mut self, term: Term) -> Result<crate::lang::Var, Failed> {
        match self.formula(term, Type::Variable)? {
            Formula::Variable(x) => Ok(x),
            Formula::Bound(binder) if self.is_parameter(binder) => Ok(self.variable_named("X")),
            _ => Err(self.fail(term, "An instruction is read only with a variable that is given.")),
        }
    }
}
