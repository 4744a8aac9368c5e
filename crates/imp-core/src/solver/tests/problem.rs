//! Random problems as plain trees, with a meaning and an SMT-LIB form that owe nothing to the solver.

use crate::lang::Num;
use crate::solver::{Int, Prop, Unknown};

/// Unknowns below this are free.
pub const FREE: u32 = 3;

#[derive(Clone, Debug)]
pub enum Expr {
    Number(i64),
    Unknown(u32),
    Apply(&'static str, Box<Expr>, Box<Expr>),
    Ite(Box<Formula>, Box<Expr>, Box<Expr>),
    Call(u32, Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum Formula {
    Compare(&'static str, Expr, Expr),
    Connect(&'static str, Box<Formula>, Box<Formula>),
    Not(Box<Formula>),
    Bind(&'static str, u32, Box<Formula>),
}

pub const PRELUDE: &str = "
(define-fun monus ((a Int) (b Int)) Int (ite (>= a b) (- a b) 0))
(define-fun quot ((a Int) (b Int)) Int (ite (= b 0) 0 (ite (> b 0) (div a b) (div (- a) (- b)))))
(define-fun rest ((a Int) (b Int)) Int (- a (* b (quot a b))))
(declare-fun f0 (Int) Int) (declare-fun f1 (Int) Int)
(declare-const x0 Int) (declare-const x1 Int) (declare-const x2 Int)
";

impl Expr {
    fn build(&self) -> Int {
        match self {
            Self::Number(n) => Int::constant(Num::from(*n)),
            Self::Unknown(x) => Int::unknown(Unknown(*x)),
            Self::Apply(op, a, b) => {
                let op = match *op {
                    "+" => Int::plus,
                    "-" => Int::minus,
                    "*" => Int::times,
                    "monus" => Int::monus,
                    "quot" => Int::div,
                    _ => Int::modulo,
                };
                op(&a.build(), &b.build())
            }
            Self::Ite(c, a, b) => Int::ite(&c.build(), &a.build(), &b.build()),
            Self::Call(f, a) => Int::call(*f, vec![a.build()]),
        }
    }

    fn value(&self, values: &[i128]) -> Option<i128> {
        match self {
            Self::Number(n) => Some((*n).into()),
            Self::Unknown(x) => Some(values[*x as usize]),
            Self::Apply(op, a, b) => {
                let (a, b) = (a.value(values)?, b.value(values)?);
                let quotient = if b == 0 { 0 } else { (a * b.signum()).div_euclid(b.abs()) };
                match *op {
                    "+" => a.checked_add(b),
                    "-" => a.checked_sub(b),
                    "*" => a.checked_mul(b),
                    "monus" => Some(a.checked_sub(b)?.max(0)),
                    "quot" => Some(quotient),
                    _ => Some(a - b * quotient),
                }
            }
            Self::Ite(c, a, b) => if c.truth(values)? { a } else { b }.value(values),
            Self::Call(..) => None,
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Number(n @ 0..) => n.to_string(),
            Self::Number(n) => format!("(- {})", -n),
            Self::Unknown(x) => format!("x{x}"),
            Self::Apply(op, a, b) => format!("({op} {} {})", a.text(), b.text()),
            Self::Ite(c, a, b) => format!("(ite {} {} {})", c.text(), a.text(), b.text()),
            Self::Call(f, a) => format!("(f{f} {})", a.text()),
        }
    }
}

impl Formula {
    pub fn build(&self) -> Prop {
        match self {
            Self::Compare("=", a, b) => Prop::equal(&a.build(), &b.build()),
            Self::Compare(_, a, b) => Prop::at_most(&a.build(), &b.build()),
            Self::Connect("and", p, q) => Prop::all([p.build(), q.build()]),
            Self::Connect("or", p, q) => Prop::any([p.build(), q.build()]),
            Self::Connect("=>", p, q) => p.build().implies(&q.build()),
            Self::Connect(_, p, q) => p.build().iff(&q.build()),
            Self::Not(p) => p.build().negated(),
            Self::Bind("exists", x, p) => Prop::exists(vec![Unknown(*x)], p.build()),
            Self::Bind(_, x, p) => Prop::forall(vec![Unknown(*x)], p.build()),
        }
    }

    /// `None` if it has a quantifier or a call, or overflows.
    pub fn truth(&self, values: &[i128]) -> Option<bool> {
        Some(match self {
            Self::Compare("=", a, b) => a.value(values)? == b.value(values)?,
            Self::Compare(_, a, b) => a.value(values)? <= b.value(values)?,
            Self::Connect("and", p, q) => p.truth(values)? && q.truth(values)?,
            Self::Connect("or", p, q) => p.truth(values)? || q.truth(values)?,
            Self::Connect("=>", p, q) => !p.truth(values)? || q.truth(values)?,
            Self::Connect(_, p, q) => p.truth(values)? == q.truth(values)?,
            Self::Not(p) => !p.truth(values)?,
            Self::Bind(..) => return None,
        })
    }

    pub fn text(&self) -> String {
        match self {
            Self::Compare(op, a, b) => format!("({op} {} {})", a.text(), b.text()),
            Self::Connect(op, p, q) => format!("({op} {} {})", p.text(), q.text()),
            Self::Not(p) => format!("(not {})", p.text()),
            Self::Bind(quantifier, x, p) => format!("({quantifier} ((x{x} Int)) {})", p.text()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Cases of every kind, and division by constants.
    Linear,
    /// Narrow bands with large coefficients, which have rational solutions and often no integer one.
    Bands,
    Quantified,
    Calls,
    Products,
}

pub struct Generator {
    state: u64,
    family: Family,
    scope: Vec<u32>,
    names: u32,
}

impl Generator {
    pub fn problem(family: Family, seed: u64) -> Formula {
        let mut this = Self { state: seed, family, scope: (0..FREE).collect(), names: FREE };
        let parts = match family {
            Family::Bands => 2 + this.below(3),
            Family::Quantified => 1 + this.below(2),
            Family::Linear | Family::Calls | Family::Products => 3 + this.below(4),
        };
        let mut parts: Vec<_> = (0..parts).map(|_| this.part()).collect();
        if this.below(2) == 0 {
            parts.extend((0..FREE).map(natural));
        }
        parts.into_iter().reduce(|p, q| connect("and", p, q)).unwrap()
    }

    fn below(&mut self, n: u64) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb) >> 32) % n
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    fn number(&mut self, size: u64) -> Expr {
        Expr::Number(self.below(2 * size + 1) as i64 - size as i64)
    }

    fn part(&mut self) -> Formula {
        if self.family == Family::Quantified {
            return self.quantified(2);
        }
        if self.family != Family::Bands {
            let depth = self.below(3);
            return self.formula(depth, 2);
        }
        let terms = (0..FREE).map(|x| apply("*", self.number(12), Expr::Unknown(x))).collect::<Vec<_>>();
        let sum = terms.into_iter().fold(self.number(40), |a, b| apply("+", a, b));
        let high = Formula::Compare("<=", sum.clone(), Expr::Number(self.below(12) as i64));
        connect("and", Formula::Compare("<=", Expr::Number(0), sum), high)
    }

    fn quantified(&mut self, depth: u64) -> Formula {
        let x = self.names;
        self.names += 1;
        self.scope.push(x);
        let inner =
            if depth > 1 && self.below(2) == 0 { self.quantified(depth - 1) } else { self.formula(1, 1) };
        let uses = apply("*", Expr::Number(self.pick(&[1, 1, 2, 3])), Expr::Unknown(x));
        let uses = Formula::Compare(self.pick(&["=", "<="]), uses, self.expr(1));
        let body = connect(self.pick(&["and", "or", "=>", "="]), uses, inner);
        self.scope.pop();
        match self.below(4) {
            0 => Formula::Bind("exists", x, body.into()),
            1 => Formula::Bind("forall", x, body.into()),
            2 => Formula::Not(Formula::Bind("exists", x, connect("and", natural(x), body).into()).into()),
            _ => Formula::Bind("forall", x, connect("=>", natural(x), body).into()),
        }
    }

    fn formula(&mut self, depth: u64, size: u64) -> Formula {
        if depth == 0 {
            return Formula::Compare(self.pick(&["=", "<=", "<="]), self.expr(size), self.expr(size));
        }
        match self.pick(&["and", "and", "or", "=>", "=", "not"]) {
            "not" => Formula::Not(self.formula(depth - 1, size).into()),
            op => connect(op, self.formula(depth - 1, size), self.formula(depth - 1, size)),
        }
    }

    fn expr(&mut self, size: u64) -> Expr {
        let Some(size) = size.checked_sub(1).filter(|_| self.below(5) > 0) else {
            return if self.below(4) == 0 {
                self.number(9)
            } else {
                Expr::Unknown(self.pick(&self.scope.clone()))
            };
        };
        match (self.below(12), self.family) {
            (0 | 1, _) => apply("*", self.number(5), self.expr(size)),
            (2, _) => apply(self.pick(&["quot", "rest"]), self.expr(size), self.number(4)),
            (3, _) => Expr::Ite(self.formula(0, size).into(), self.expr(size).into(), self.expr(size).into()),
            (4..=7, Family::Calls) => Expr::Call(self.pick(&[0, 0, 1]), self.expr(size).into()),
            (4..=6, Family::Products) => {
                apply(self.pick(&["*", "*", "*", "*", "quot", "rest"]), self.expr(size), self.expr(size))
            }
            _ => apply(self.pick(&["+", "+", "-", "monus"]), self.expr(size), self.expr(size)),
        }
    }
}

fn apply(op: &'static str, a: Expr, b: Expr) -> Expr {
    Expr::Apply(op, a.into(), b.into())
}

fn connect(op: &'static str, p: Formula, q: Formula) -> Formula {
    Formula::Connect(op, p.into(), q.into())
}

fn natural(x: u32) -> Formula {
    Formula::Compare("<=", Expr::Number(0), Expr::Unknown(x))
}
