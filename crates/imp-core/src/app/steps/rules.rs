//! The small-step rules, as each edition states them.

use std::rc::Rc;

use crate::lang::{Form, Head, Language, Notation, Op, Term};
use crate::semantics::Rule;
use crate::semantics::ceval::{any, number, variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StepRule {
    Id,
    Any,
    /// Steps the left operand; for `&&`, `BS_AndStep`.
    Left(Op),
    /// Steps the right operand; for `&&`, `BS_AndTrueStep`.
    Right(Op),
    Compute(Op),
    NotStep,
    Not(bool),
    AndTrue(bool),
    AndFalse,
    AsgnStep,
    Asgn,
    SeqStep,
    SeqFinish,
    IfStep,
    If(bool),
    While,
    For,
    /// CSE 505's one-armed `if`, and its `while`, which tests at once.
    Cond(bool),
    Loop(bool),
}

use StepRule::*;

/// The rules of one edition, in the book's order.
pub(super) struct StepRules(Vec<(StepRule, Rc<Rule>)>);

impl StepRules {
    pub fn new(language: Language, notation: Notation) -> Self {
        if language == Language::Cse505 {
            return Self(lecture_rules());
        }
        let mut rules = vec![
            (
                Id,
                Rule::new(
                    "AS_Id",
                    [],
                    astep(variable("x"), Term::app(Head::Lookup, [any("st"), variable("x")])),
                ),
            ),
            (Any, Rule::new("AS_Any†", [], astep(Term::app(Head::Any, []), number("n")))),
        ];
        let families = [
            (Op::Plus, "AS_Plus", ""),
            (Op::Minus, "AS_Minus", ""),
            (Op::Mult, "AS_Mult", ""),
            (Op::Div, "AS_Div", "†"),
            (Op::Eq, "BS_Eq", ""),
            (Op::Neq, "BS_Neq", "†"),
            (Op::Le, "BS_LtEq", ""),
            (Op::Gt, "BS_Gt", "†"),
        ];
        rules.extend(families.into_iter().flat_map(|(op, name, mark)| operator_rules(op, name, mark)));
        rules.extend(boolean_rules());
        rules.extend(command_rules(notation));
        Self(rules)
    }

    pub fn get(&self, id: StepRule) -> Rc<Rule> {
        let known = self.0.iter().find(|(known, _)| *known == id);
        Rc::clone(&known.expect("a language has a rule for each step of its programs").1)
    }
}

/// Every small-step rule of a language, for the reference.
pub(crate) fn rules(language: Language, notation: Notation) -> Vec<Rc<Rule>> {
    let mut rules: Vec<_> = StepRules::new(language, notation).0.into_iter().map(|(_, rule)| rule).collect();
    if language == Language::Cse505 {
        rules.extend(counting_rules());
    }
    rules
}

fn astep(before: Term, after: Term) -> Term {
    Term::app(Head::AStep, [before, any("st"), after])
}

fn bstep(before: Term, after: Term) -> Term {
    Term::app(Head::BStep, [before, any("st"), after])
}

pub(super) fn skip() -> Term {
    Term::app(Head::Skip, [])
}

pub(super) fn seq(first: Term, second: Term) -> Term {
    Term::app(Head::Seq, [first, second])
}

fn holds(op: Op, left: Term, right: Term) -> Term {
    Term::app(Head::Holds(op), [left, right])
}

fn operator_rules(op: Op, name: &str, mark: &str) -> [(StepRule, Rc<Rule>); 3] {
    let step = if op.gives_bexp() { bstep } else { astep };
    let both = |left, right| Term::app(Head::Binary(op), [left, right]);
    let (v1, v2, v3) = (|| number("v1"), || number("v2"), || number("v3"));
    let (conditions, result) = if op == Op::Div {
        let product = Term::app(Head::Compute(Op::Mult), [v2(), v3()]);
        (vec![holds(Op::Gt, v2(), Term::Num(0.into())), holds(Op::Eq, product, v1())], v3())
    } else {
        (Vec::new(), Term::app(Head::Compute(op), [v1(), v2()]))
    };
    let left = step(both(any("a1"), any("a2")), both(any("a1'"), any("a2")));
    let right = step(both(v1(), any("a2")), both(v1(), any("a2'")));
    [
        (Left(op), Rule::new(&format!("{name}1{mark}"), [astep(any("a1"), any("a1'"))], left)),
        (Right(op), Rule::new(&format!("{name}2{mark}"), [astep(any("a2"), any("a2'"))], right)),
        (Compute(op), Rule::new(&format!("{name}{mark}"), conditions, step(both(v1(), v2()), result))),
    ]
}

fn boolean_rules() -> [(StepRule, Rc<Rule>); 8] {
    let not = |b| Term::app(Head::Not, [b]);
    let and = |left, right| Term::app(Head::Binary(Op::And), [left, right]);
    let (yes, no) = (|| Term::Bool(true), || Term::Bool(false));
    let (first, second) = (|| [bstep(any("b1"), any("b1'"))], [bstep(any("b2"), any("b2'"))]);
    [
        (NotStep, Rule::new("BS_NotStep", first(), bstep(not(any("b1")), not(any("b1'"))))),
        (Not(true), Rule::new("BS_NotTrue", [], bstep(not(yes()), no()))),
        (Not(false), Rule::new("BS_NotFalse", [], bstep(not(no()), yes()))),
        (
            Left(Op::And),
            Rule::new("BS_AndStep", first(), bstep(and(any("b1"), any("b2")), and(any("b1'"), any("b2")))),
        ),
        (
            Right(Op::And),
            Rule::new("BS_AndTrueStep", second, bstep(and(yes(), any("b2")), and(yes(), any("b2'")))),
        ),
        (AndFalse, Rule::new("BS_AndFalse", [], bstep(and(no(), any("b2")), no()))),
        (AndTrue(true), Rule::new("BS_AndTrueTrue", [], bstep(and(yes(), yes()), yes()))),
        (AndTrue(false), Rule::new("BS_AndTrueFalse", [], bstep(and(yes(), no()), no()))),
    ]
}

fn command_rules(notation: Notation) -> [(StepRule, Rc<Rule>); 9] {
    let step = |before, after, state| Term::app(Head::Step, [before, any("st"), after, state]);
    let pure = |before, after| step(before, after, any("st"));
    let (b, c1, c2, c3) = (|| any("b1"), || any("c1"), || any("c2"), || any("c3"));
    let assign = |a| Term::app(Head::Asgn, [variable("x"), a]);
    let branches = |guard| Term::app(Head::If, [guard, c1(), c2()]);
    let looped = |body| Term::app(Head::While, [b(), body]);
    let updated = Term::app(Head::Update, [any("st"), variable("x"), number("n")]);
    let unfolded = Term::app(Head::If, [b(), seq(c1(), looped(c1())), skip()]);
    let header = Term::app(Head::For, [c1(), b(), c2(), c3()]);
    let (asgn_step, asgn) =
        if notation.is_old() { ("CS_AssStep", "CS_Ass") } else { ("CS_AsgnStep", "CS_Asgn") };
    let (first_steps, seq_steps) =
        (step(c1(), any("c1'"), any("st'")), step(seq(c1(), c2()), seq(any("c1'"), c2()), any("st'")));
    [
        (
            AsgnStep,
            Rule::new(asgn_step, [astep(any("a1"), any("a1'"))], pure(assign(any("a1")), assign(any("a1'")))),
        ),
        (Asgn, Rule::new(asgn, [], step(assign(number("n")), skip(), updated))),
        (SeqStep, Rule::new("CS_SeqStep", [first_steps], seq_steps)),
        (SeqFinish, Rule::new("CS_SeqFinish", [], pure(seq(skip(), c2()), c2()))),
        (IfStep, Rule::new("CS_IfStep", [bstep(b(), any("b1'"))], pure(branches(b()), branches(any("b1'"))))),
        (If(true), Rule::new("CS_IfTrue", [], pure(branches(Term::Bool(true)), c1()))),
        (If(false), Rule::new("CS_IfFalse", [], pure(branches(Term::Bool(false)), c2()))),
        (While, Rule::new("CS_While", [], pure(looped(c1()), unfolded))),
        (For, Rule::new("CS_For†", [], pure(header, seq(c1(), looped(seq(c3(), c2())))))),
    ]
}

fn lecture_rules() -> Vec<(StepRule, Rc<Rule>)> {
    let step = |before, after, heap| Term::app(Head::Step, [before, any("h"), after, heap]);
    let pure = |before, after| step(before, after, any("h"));
    let (e, s, i) = (|| any("e"), || any("s"), || number("i"));
    let eval = || Term::app(Head::Aeval(Form::Relation), [any("h"), e(), i()]);
    let tested = |op| [eval(), holds(op, i(), Term::Num(0.into()))];
    let (cond, looped) = (|| Term::app(Head::Cond, [e(), s()]), || Term::app(Head::While, [e(), s()]));
    let assign = Term::app(Head::Asgn, [variable("v"), e()]);
    let updated = Term::app(Head::Update, [any("h"), variable("v"), i()]);
    let seq_steps = step(seq(any("s1"), any("s2")), seq(any("s1'"), any("s2")), any("h'"));
    vec![
        (Asgn, Rule::new("step_assign", [eval()], step(assign, skip(), updated))),
        (SeqFinish, Rule::new("step_seq_nop", [], pure(seq(skip(), s()), s()))),
        (SeqStep, Rule::new("step_seq", [step(any("s1"), any("s1'"), any("h'"))], seq_steps)),
        (Cond(true), Rule::new("step_cond_true", tested(Op::Neq), pure(cond(), s()))),
        (Cond(false), Rule::new("step_cond_false", tested(Op::Eq), pure(cond(), skip()))),
        (Loop(true), Rule::new("step_while_true", tested(Op::Neq), pure(looped(), seq(s(), looped())))),
        (Loop(false), Rule::new("step_while_false", tested(Op::Eq), pure(looped(), skip()))),
    ]
}

/// The rules of `step_n`, which only the reference shows.
fn counting_rules() -> [Rc<Rule>; 2] {
    let step_n = |h, s, n, h2, s2| Term::app(Head::StepN, [any(h), any(s), n, any(h2), any(s2)]);
    let last = Term::app(Head::Step, [any("s2"), any("h2"), any("s3"), any("h3")]);
    [
        Rule::new("sn_refl", [], step_n("h", "s", Term::Num(0.into()), "h", "s")),
        Rule::new(
            "sn_step",
            [step_n("h1", "s1", any("n"), "h2", "s2"), last],
            step_n("h1", "s1", any("(S n)"), "h3", "s3"),
        ),
    ]
}
