//! What the views show of a statement: its first program, and the state that this starts in.

use super::{Formula, Function, Statement};
use crate::lang::{Claim as Expected, Instruction, Num, Span, Subject, Tree, Var};

type Updates = Vec<(Var, Num)>;

pub(crate) struct Focus {
    pub subject: Subject,
    /// `None` unless the statement writes the state out.
    pub start: Option<Updates>,
    pub stack: Option<Vec<Num>>,
    /// Where the statement says no more than how this one run ends.
    pub expected: Option<Expected>,
}

impl Statement {
    /// `None` if no program, expression or stack code stands in it whole. `span` is the statement's.
    pub fn focus(&self, span: Span) -> Option<Focus> {
        Focus::of(&self.tree, &self.formula, span)
    }
}

impl Focus {
    pub fn of(tree: &Tree, whole: &Formula, span: Span) -> Option<Self> {
        let subject = |formula: &Formula| match formula {
            Formula::Syntax(id) => Some(Subject::of(tree, *id)),
            Formula::Decorated(decorated) => Some(Subject::Command(decorated.command)),
            _ => code(formula)
                .filter(|code| !code.is_empty())
                .map(|code| Subject::Code(code.into_iter().map(|instruction| (instruction, span)).collect())),
        };
        // An assertion's guards and substitutions come before its triple's command, and are no subject.
        let mut pending = vec![(whole, None, None)];
        while let Some((formula, start, stack)) = pending.pop() {
            if let Some(subject) = subject(formula) {
                return Some(Focus { subject, start, stack, expected: expected(whole) });
            }
            let (mut start, mut stack, mut below) = (start, stack, formula.children());
            if let Formula::Apply(function, arguments) = formula {
                let of =
                    |wanted| Some(&arguments[function.row().parameters.iter().position(|&ty| ty == wanted)?]);
                start = of(super::Type::State).map_or(start, updates);
                stack = of(super::Type::Stack).map_or(stack, numbers);
                if matches!(function, Function::Triple | Function::IsWp) {
                    below = vec![&arguments[1]];
                }
            }
            pending.extend(below.into_iter().rev().map(|inner| (inner, start.clone(), stack.clone())));
        }
        None
    }
}

impl Formula {
    /// The chain of a state that is written out, oldest first.
    pub fn updates(&self) -> Option<Updates> {
        updates(self)
    }

    /// A stack that is written out.
    pub fn numbers(&self) -> Option<Vec<Num>> {
        numbers(self)
    }

    /// A stack program that is written out.
    pub fn code(&self) -> Option<Vec<Instruction>> {
        code(self)
    }
}

fn expected(formula: &Formula) -> Option<Expected> {
    use Formula::{Apply, Syntax};
    let Apply(function, arguments) = formula else { return None };
    let (left, right) = match (function, &arguments[..]) {
        (Function::Ceval, [Syntax(_), start, end]) => {
            return updates(start)
                .and(unless_hole(end, updates))
                .map(|state| Expected::Ceval { state, breaks: None });
        }
        (Function::CevalSignal, [Syntax(_), start, end, Apply(signal, _)]) => {
            let breaks = Some(*signal == Function::SBreak);
            return updates(start)
                .and(unless_hole(end, updates))
                .map(|state| Expected::Ceval { state, breaks });
        }
        (Function::AevalR | Function::BevalR, [start, Syntax(_), end]) => {
            return updates(start).and(unless_hole(end, number)).map(Expected::Value);
        }
        (Function::Eq, [left, right]) => (left, right),
        _ => (formula, &Formula::Hole),
    };
    let Apply(function, arguments) = left else { return None };
    match (function, &arguments[..]) {
        (Function::Aeval | Function::Beval, [start, Syntax(_)]) => {
            updates(start).and(unless_hole(right, number)).map(Expected::Value)
        }
        (Function::Optimize0plus, [Syntax(_)]) => {
            unless_hole(right, |right| if let Syntax(id) = right { Some(*id) } else { None })
                .map(Expected::Optimized)
        }
        (Function::SCompile, [Syntax(_)]) => unless_hole(right, code).map(Expected::Compiled),
        (Function::SExecute, [start, stack, program]) => {
            updates(start).and(numbers(stack)).and(code(program).filter(|code| !code.is_empty()))?;
            unless_hole(right, numbers).map(Expected::Executed)
        }
        _ => None,
    }
}

fn unless_hole<T>(formula: &Formula, read: impl Fn(&Formula) -> Option<T>) -> Option<Option<T>> {
    if *formula == Formula::Hole { Some(None) } else { read(formula).map(Some) }
}

fn number(formula: &Formula) -> Option<Num> {
    match formula {
        Formula::Num(n) => Some(n.clone()),
        Formula::Bool(truth) => Some((*truth).into()),
        _ => None,
    }
}

fn numbers(formula: &Formula) -> Option<Vec<Num>> {
    if let Some([first, second]) = formula.arguments_of(Function::Append) {
        return Some([numbers(first)?, numbers(second)?].concat());
    }
    formula.arguments_of(Function::List)?.iter().map(number).collect()
}

fn code(formula: &Formula) -> Option<Vec<Instruction>> {
    if let Some([first, second]) = formula.arguments_of(Function::Append) {
        return Some([code(first)?, code(second)?].concat());
    }
    let instruction =
        |item: &Formula| if let Formula::Instruction(it) = item { Some(it.clone()) } else { None };
    formula.arguments_of(Function::List)?.iter().map(instruction).collect()
}

fn updates(formula: &Formula) -> Option<Updates> {
    if formula.arguments_of(Function::Empty).is_some() {
        return Some(Vec::new());
    }
    let (base, pairs) = formula.arguments_of(Function::Update)?.split_first()?;
    let mut chain = updates(base)?;
    for pair in pairs.chunks(2) {
        let [Formula::Variable(x), Formula::Num(n)] = pair else { return None };
        chain.push((*x, n.clone()));
    }
    Some(chain)
}
