//! Expressions, and the table of their operators.

use super::spelling::{Level, Template};
use super::{ExprId, Num, Sort, Var};

/// Imp's `aexp` and `bexp`, and the `expr` of CSE 505.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    /// `3`
    Num(Num),
    /// `X`
    Id(Var),
    /// `ANY`
    Any,
    /// `true`, `false`
    Bool(bool),
    /// `~ b`
    Not(ExprId),
    /// `a + a`, and every other operator
    Binary(Op, ExprId, ExprId),
}

impl Expr {
    /// From left to right.
    pub fn operands(&self) -> [Option<ExprId>; 2] {
        match *self {
            Self::Num(_) | Self::Id(_) | Self::Any | Self::Bool(_) => [None, None],
            Self::Not(b) => [Some(b), None],
            Self::Binary(_, left, right) => [Some(left), Some(right)],
        }
    }

    /// The same constructor over other operands.
    pub fn map(&self, mut f: impl FnMut(ExprId) -> ExprId) -> Self {
        match *self {
            Self::Num(_) | Self::Id(_) | Self::Any | Self::Bool(_) => self.clone(),
            Self::Not(b) => Self::Not(f(b)),
            Self::Binary(op, left, right) => Self::Binary(op, f(left), f(right)),
        }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Bool(_) | Self::Not(_) => Sort::Bexp,
            Self::Binary(op, ..) if op.gives_bexp() => Sort::Bexp,
            Self::Num(_) | Self::Id(_) | Self::Any | Self::Binary(..) => Sort::Aexp,
        }
    }
}

/// Each language has operators of its own, so an operator means one thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// `a + a`
    Plus,
    /// `a - a`, cut off at 0
    Minus,
    /// `a * a`
    Mult,
    /// `a / a`, exact or stuck
    Div,
    /// `a = a`
    Eq,
    /// `a <> a`
    Neq,
    /// `a <= a`
    Le,
    /// `a > a`
    Gt,
    /// `b && b`
    And,
    /// `e [+] e`
    Add,
    /// `e [-] e`
    Sub,
    /// `e [*] e`
    Mul,
    /// `e [/] e`, rounded down. The lecture calls it `Div`.
    Quot,
    /// `e [%] e`
    Mod,
    /// `e [<] e`
    Lt,
    /// `e [<=] e`
    Lte,
    /// `e [&&] e`
    Conj,
    /// `e [||] e`
    Disj,
}

impl Op {
    pub const IMP: [Self; 9] =
        [Self::Plus, Self::Minus, Self::Mult, Self::Div, Self::Eq, Self::Neq, Self::Le, Self::Gt, Self::And];
    pub const CSE505: [Self; 9] =
        [Self::Add, Self::Sub, Self::Mul, Self::Quot, Self::Mod, Self::Lt, Self::Lte, Self::Conj, Self::Disj];

    /// Whether the result is one of Imp's conditions.
    pub fn gives_bexp(self) -> bool {
        matches!(self, Self::Eq | Self::Neq | Self::Le | Self::Gt | Self::And)
    }

    pub fn row(self) -> OperatorRow {
        use Level::*;
        let (symbol, constructor, level, computed) = match self {
            Self::Plus => ("+", "APlus", Sum, "@n1 + @n2"),
            Self::Minus => ("-", "AMinus", Sum, "@n1 - @n2"),
            Self::Mult => ("*", "AMult", Product, "@n1 * @n2"),
            Self::Div => ("/", "ADiv", Product, "@n1 / @n2"),
            Self::Eq => ("=", "BEq", Comparison, "@n1 =? @n2"),
            Self::Neq => ("<>", "BNeq", Comparison, "negb (@n1 =? @n2)"),
            Self::Le => ("<=", "BLe", Comparison, "@n1 <=? @n2"),
            Self::Gt => (">", "BGt", Comparison, "negb (@n1 <=? @n2)"),
            Self::And => ("&&", "BAnd", And, "@n1 && @n2"),
            Self::Add => ("[+]", "BinOp Add", Sum, "exec_op Add @n1 @n2"),
            Self::Sub => ("[-]", "BinOp Sub", Sum, "exec_op Sub @n1 @n2"),
            Self::Mul => ("[*]", "BinOp Mul", Product, "exec_op Mul @n1 @n2"),
            Self::Quot => ("[/]", "BinOp Div", Product, "exec_op Div @n1 @n2"),
            Self::Mod => ("[%]", "BinOp Mod", Product, "exec_op Mod @n1 @n2"),
            Self::Lt => ("[<]", "BinOp Lt", Comparison, "exec_op Lt @n1 @n2"),
            Self::Lte => ("[<=]", "BinOp Lte", Comparison, "exec_op Lte @n1 @n2"),
            Self::Conj => ("[&&]", "BinOp Conj", And, "exec_op Conj @n1 @n2"),
            Self::Disj => ("[||]", "BinOp Disj", Or, "exec_op Disj @n1 @n2"),
        };
        OperatorRow { symbol, constructor, level, computed: Template(computed) }
    }
}

pub(crate) struct OperatorRow {
    pub symbol: &'static str,
    pub constructor: &'static str,
    pub level: Level,
    /// What it makes of two values, as Coq writes that.
    pub computed: Template,
}
