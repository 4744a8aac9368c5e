//! The rules of `ceval` and of expressions, as each edition states them.

#[cfg(test)]
pub(crate) mod reference;

use std::rc::Rc;

use super::Rule;
use crate::lang::{Form, Head, Language, Notation, Op, Range, Term, spelling};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CommandRule {
    Skip,
    Break,
    Asgn,
    /// `E_Seq`; with signals, `E_SeqContinue`.
    Seq,
    SeqBreak,
    IfTrue,
    IfFalse,
    CondTrue,
    CondFalse,
    WhileFalse,
    /// `E_WhileTrue`; with signals, `E_WhileContinue`.
    WhileTrue,
    WhileBreak,
    For,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExpressionRule {
    Num,
    Id,
    Any,
    Bool(bool),
    Not,
    Binary(Op),
    /// `&&` with a false left side, under the short-circuit option.
    AndFalse,
}

/// The rules of one edition. With `signals`, those of the exercise that adds `break`.
#[derive(Debug)]
pub(crate) struct Rules {
    pub language: Language,
    pub notation: Notation,
    pub signals: bool,
    commands: Vec<(CommandRule, Rc<Rule>)>,
    expressions: Vec<(ExpressionRule, Rc<Rule>)>,
}

pub(crate) const fn any(name: &'static str) -> Term {
    Term::meta(name, Range::Anything)
}

pub(crate) const fn number(name: &'static str) -> Term {
    Term::meta(name, Range::Numbers)
}

pub(crate) const fn truth(name: &'static str) -> Term {
    Term::meta(name, Range::Truths)
}

pub(crate) const fn variable(name: &'static str) -> Term {
    Term::meta(name, Range::Variables)
}

impl Rule {
    /// A name that ends in † is ours.
    pub fn new(name: &str, premises: impl Into<Vec<Term>>, conclusion: Term) -> Rc<Self> {
        let own_name = name.trim_end_matches('†');
        Rc::new(Self { name: own_name.into(), ours: own_name != name, premises: premises.into(), conclusion })
    }

    /// The name as views show it.
    pub fn label(&self) -> String {
        format!("{}{}", self.name, if self.ours { "†" } else { "" })
    }
}

impl Rules {
    pub fn new(language: Language, notation: Notation, signals: bool) -> Self {
        use CommandRule::*;
        use ExpressionRule::{AndFalse, Any, Binary, Bool, Id, Not, Num};
        let mut rules = Self { language, notation, signals, commands: Vec::new(), expressions: Vec::new() };
        let (commands, expressions): (&[_], Vec<_>) = if language == Language::Imp {
            let leaves = [Num, Id, Any, Bool(true), Bool(false), Not];
            (
                &[Skip, Break, Asgn, Seq, SeqBreak, IfTrue, IfFalse, WhileFalse, WhileTrue, WhileBreak, For],
                leaves.into_iter().chain(Op::IMP.map(Binary)).chain([AndFalse]).collect(),
            )
        } else {
            (
                &[Skip, Asgn, Seq, CondTrue, CondFalse, WhileFalse, WhileTrue],
                [Num, Id].into_iter().chain(Op::CSE505.map(Binary)).collect(),
            )
        };
        let in_force = |id: &&CommandRule| signals || !matches!(id, Break | SeqBreak | WhileBreak);
        rules.commands = commands.iter().filter(in_force).map(|&id| (id, rules.state_command(id))).collect();
        rules.expressions = expressions.into_iter().map(|id| (id, rules.state_expression(id))).collect();
        rules
    }

    pub fn commands(&self) -> &[(CommandRule, Rc<Rule>)] {
        &self.commands
    }

    pub fn expressions(&self) -> &[(ExpressionRule, Rc<Rule>)] {
        &self.expressions
    }

    pub fn command(&self, id: CommandRule) -> Rc<Rule> {
        let known = self.commands.iter().find(|(known, _)| *known == id);
        known.map_or_else(|| self.state_command(id), |(_, rule)| Rc::clone(rule))
    }

    pub fn expression(&self, id: ExpressionRule) -> Rc<Rule> {
        let known = self.expressions.iter().find(|(known, _)| *known == id);
        known.map_or_else(|| self.state_expression(id), |(_, rule)| Rc::clone(rule))
    }

    /// `st =[ c ]=> st'`, with its signal where the rules have them.
    pub fn ceval(&self, before: Term, c: Term, after: Term, signal: Term) -> Term {
        if self.signals {
            Term::app(Head::Ceval, [before, c, after, signal])
        } else {
            Term::app(Head::Ceval, [before, c, after])
        }
    }

    fn state_command(&self, id: CommandRule) -> Rc<Rule> {
        let imp = self.language == Language::Imp;
        let pick = |in_imp, in_cse505| move || any(if imp { in_imp } else { in_cse505 });
        let (st, st1, st2) = (pick("st", "h"), pick("st'", "h'"), pick("st''", "h''"));
        let (c, c1, c2, c3) = (pick("c", "s"), pick("c1", "s1"), pick("c2", "s2"), pick("c3", "s3"));
        let (a, b) = (pick("a", "e"), pick("b", "e"));
        let (x, n) = (|| variable("x"), || number(if imp { "n" } else { "i" }));
        let (go_on, breaks, s) =
            (|| Term::Signal { breaks: false }, || Term::Signal { breaks: true }, || any("s"));
        let ceval = |before, c, after, signal| self.ceval(before, c, after, signal);
        let aeval = || Term::app(Head::Aeval(Form::Equation), [st(), a(), n()]);
        // A guard of CSE 505 is a number, so it takes a second premise to say whether it is 0.
        let guarded = |holds: bool, rest: Vec<Term>| {
            let test =
                Term::app(Head::Holds(if holds { Op::Neq } else { Op::Eq }), [n(), Term::Num(0.into())]);
            let beval = Term::app(Head::Beval(Form::Equation), [st(), b(), Term::Bool(holds)]);
            [if imp { vec![beval] } else { vec![aeval(), test] }, rest].concat()
        };
        let seq = |first, second| Term::app(Head::Seq, [first, second]);
        let branches = || Term::app(Head::If, [b(), c1(), c2()]);
        let one_armed = || Term::app(Head::Cond, [b(), c()]);
        let looped = |body| Term::app(Head::While, [b(), body]);
        let in_2016 = self.notation == Notation::Sf2016;

        let (name, premises, conclusion) = match id {
            CommandRule::Skip => ("E_Skip", vec![], ceval(st(), Term::app(Head::Skip, []), st(), go_on())),
            CommandRule::Break => {
                ("E_Break†", vec![], ceval(st(), Term::app(Head::Break, []), st(), breaks()))
            }
            CommandRule::Asgn => (
                if self.notation.is_old() { "E_Ass" } else { "E_Asgn" },
                vec![aeval()],
                ceval(
                    st(),
                    Term::app(Head::Asgn, [x(), a()]),
                    Term::app(Head::Update, [st(), x(), n()]),
                    go_on(),
                ),
            ),
            CommandRule::Seq => (
                if self.signals { "E_SeqContinue†" } else { "E_Seq" },
                vec![ceval(st(), c1(), st1(), go_on()), ceval(st1(), c2(), st2(), s())],
                ceval(st(), seq(c1(), c2()), st2(), s()),
            ),
            CommandRule::SeqBreak => (
                "E_SeqBreak†",
                vec![ceval(st(), c1(), st1(), breaks())],
                ceval(st(), seq(c1(), c2()), st1(), breaks()),
            ),
            CommandRule::IfTrue => (
                "E_IfTrue",
                guarded(true, vec![ceval(st(), c1(), st1(), s())]),
                ceval(st(), branches(), st1(), s()),
            ),
            CommandRule::IfFalse => (
                "E_IfFalse",
                guarded(false, vec![ceval(st(), c2(), st1(), s())]),
                ceval(st(), branches(), st1(), s()),
            ),
            CommandRule::CondTrue => (
                "E_CondTrue†",
                guarded(true, vec![ceval(st(), c(), st1(), s())]),
                ceval(st(), one_armed(), st1(), s()),
            ),
            CommandRule::CondFalse => {
                ("E_CondFalse†", guarded(false, vec![]), ceval(st(), one_armed(), st(), go_on()))
            }
            CommandRule::WhileFalse => (
                if in_2016 { "E_WhileEnd" } else { "E_WhileFalse" },
                guarded(false, vec![]),
                ceval(st(), looped(c()), st(), go_on()),
            ),
            CommandRule::WhileTrue => (
                match (self.signals, in_2016) {
                    (true, _) => "E_WhileContinue†",
                    (_, true) => "E_WhileLoop",
                    _ => "E_WhileTrue",
                },
                guarded(
                    true,
                    vec![ceval(st(), c(), st1(), go_on()), ceval(st1(), looped(c()), st2(), go_on())],
                ),
                ceval(st(), looped(c()), st2(), go_on()),
            ),
            CommandRule::WhileBreak => (
                "E_WhileBreak†",
                guarded(true, vec![ceval(st(), c(), st1(), breaks())]),
                ceval(st(), looped(c()), st1(), go_on()),
            ),
            CommandRule::For => (
                "E_For†",
                vec![ceval(st(), seq(c1(), looped(seq(c3(), c2()))), st1(), s())],
                ceval(st(), Term::app(Head::For, [c1(), b(), c2(), c3()]), st1(), s()),
            ),
        };
        Rule::new(name, premises, conclusion)
    }

    fn state_expression(&self, id: ExpressionRule) -> Rc<Rule> {
        let imp = self.language == Language::Imp;
        let st = || any(if imp { "st" } else { "h" });
        let aeval = |a, n| Term::app(Head::Aeval(Form::Relation), [st(), a, n]);
        let beval = |b, v| Term::app(Head::Beval(Form::Relation), [st(), b, v]);
        let holds = |op, left, right| Term::app(Head::Holds(op), [left, right]);
        let compute = |op, left, right| Term::app(Head::Compute(op), [left, right]);
        let both = |op, left, right| Term::app(Head::Binary(op), [any(left), any(right)]);
        let lookup = |x| Term::app(Head::Lookup, [st(), variable(x)]);
        let (n, n1, n2, n3) = (|| number("n"), || number("n1"), || number("n2"), || number("n3"));
        let operands = || vec![aeval(any("a1"), n1()), aeval(any("a2"), n2())];

        match id {
            ExpressionRule::Num if imp => Rule::new("E_ANum", [], aeval(n(), n())),
            ExpressionRule::Num => Rule::new("eval_int", [], aeval(number("i"), number("i"))),
            ExpressionRule::Id if imp => {
                Rule::new("E_AId†", [holds(Op::Eq, lookup("x"), n())], aeval(variable("x"), n()))
            }
            ExpressionRule::Id => Rule::new("eval_var", [], aeval(variable("v"), lookup("v"))),
            ExpressionRule::Any => Rule::new("E_Any", [], aeval(Term::app(Head::Any, []), n())),
            ExpressionRule::Bool(v) => {
                Rule::new(if v { "E_BTrue†" } else { "E_BFalse†" }, [], beval(Term::Bool(v), Term::Bool(v)))
            }
            ExpressionRule::Not => Rule::new(
                "E_BNot†",
                [beval(any("b"), truth("v"))],
                beval(Term::app(Head::Not, [any("b")]), Term::app(Head::Negb, [truth("v")])),
            ),
            ExpressionRule::AndFalse => Rule::new(
                "E_BAndFalse†",
                [beval(any("b1"), Term::Bool(false))],
                beval(both(Op::And, "b1", "b2"), Term::Bool(false)),
            ),
            ExpressionRule::Binary(Op::And) => Rule::new(
                "E_BAnd†",
                [beval(any("b1"), truth("v1")), beval(any("b2"), truth("v2"))],
                beval(both(Op::And, "b1", "b2"), compute(Op::And, truth("v1"), truth("v2"))),
            ),
            ExpressionRule::Binary(Op::Div) => {
                let divides = [
                    holds(Op::Gt, n2(), Term::Num(0.into())),
                    holds(Op::Eq, compute(Op::Mult, n2(), n3()), n1()),
                ];
                Rule::new(
                    "E_ADiv",
                    [operands(), divides.into()].concat(),
                    aeval(both(Op::Div, "a1", "a2"), n3()),
                )
            }
            ExpressionRule::Binary(op) if imp => {
                let (e, value) = (both(op, "a1", "a2"), compute(op, n1(), n2()));
                let (mark, conclusion) =
                    if op.gives_bexp() { ("†", beval(e, value)) } else { ("", aeval(e, value)) };
                Rule::new(&format!("E_{}{mark}", spelling::operator(op).1), operands(), conclusion)
            }
            ExpressionRule::Binary(op) => {
                let (i1, i2, i3) = (|| number("i1"), || number("i2"), || number("i3"));
                let premises = [
                    aeval(any("e1"), i1()),
                    aeval(any("e2"), i2()),
                    holds(Op::Eq, compute(op, i1(), i2()), i3()),
                ];
                Rule::new("eval_binop", premises, aeval(both(op, "e1", "e2"), i3()))
            }
        }
    }
}
