//! Making terms from others: substitution, and expressions as assertions.

use super::{BinderId, Decorated, Formula, Function, Statement};
use crate::lang::{Expr, ExprId, Op, Tree, Var};

impl Formula {
    /// The same term with what `replace` gives for any of its parts, the outermost first.
    pub fn replaced(&self, replace: &dyn Fn(&Self) -> Option<Self>) -> Self {
        replace(self).unwrap_or_else(|| match self {
            Self::Apply(function, arguments) => {
                Self::Apply(*function, arguments.iter().map(|it| it.replaced(replace)).collect())
            }
            Self::Quantified(quantifier, id, body) => {
                Self::Quantified(*quantifier, *id, body.replaced(replace).into())
            }
            Self::Match(id, parts) => {
                Self::Match(*id, parts.each_ref().map(|it| it.replaced(replace)).into())
            }
            _ => self.clone(),
        })
    }

    /// An expanded assertion with a number for each value of a variable.
    pub fn substituted(&self, x: Var, number: &Self) -> Self {
        let value = Self::value_of(x);
        let updated = || Self::apply(Function::Update, [Self::Current, Self::Variable(x), number.clone()]);
        self.replaced(&|part| match part.arguments_of(Function::Lookup) {
            _ if *part == value => Some(number.clone()),
            Some([Self::Current, Self::Variable(_)]) => Some(part.clone()),
            _ => (*part == Self::Current).then(updated),
        })
    }

    /// The value of an expression in the current state. A condition becomes a proposition, and `ANY` a hole.
    pub fn of_expression(tree: &Tree, e: ExprId) -> Self {
        use Function::*;
        let (function, operands) = match tree[e] {
            Expr::Num(ref n) => return Self::Num(n.clone()),
            Expr::Id(x) => return Self::value_of(x),
            Expr::Bool(v) => return Self::Truth(v),
            Expr::Any => return Self::Hole,
            Expr::Not(_) => (Not, tree[e].operands()),
            Expr::Binary(op, ..) => {
                let function = match op {
                    Op::Plus | Op::Add => Plus,
                    Op::Minus | Op::Sub => Minus,
                    Op::Mult | Op::Mul => Mult,
                    Op::Div | Op::Quot => Div,
                    Op::Mod => Mod,
                    Op::Eq => Eq,
                    Op::Neq => Neq,
                    Op::Le | Op::Lte => Le,
                    Op::Gt => Gt,
                    Op::Lt => Lt,
                    Op::And | Op::Conj => And,
                    Op::Disj => Or,
                };
                (function, tree[e].operands())
            }
        };
        Self::Apply(
            function,
            operands.into_iter().flatten().map(|operand| Self::of_expression(tree, operand)).collect(),
        )
    }

    /// The same assertion with its guards written out and its substitutions made.
    pub fn expanded(&self, statement: &Statement) -> Self {
        const MOST_PARTS: usize = 400;
        let plain = |term: &Self| {
            let Self::Syntax(id) = term else { return None };
            let is_plain = |id: crate::lang::NodeId| statement.tree[id].extension().is_none();
            let e = statement.tree.expr(*id).filter(|&e| statement.tree.descendants(e).all(is_plain))?;
            let is_short = statement.tree.descendants(e).nth(MOST_PARTS).is_none();
            is_short.then(|| statement.with_binders(&Self::of_expression(&statement.tree, e)))
        };
        self.replaced(&|part| match part {
            Self::Apply(Function::Bassn, guard) => plain(&guard[0]),
            Self::Apply(Function::Substitute, parts) => {
                let [assertion, Self::Variable(x), a] = &parts[..] else { return None };
                let assertion = assertion.expanded(statement);
                let is_opaque = |it: &Self| matches!(it, Self::Apply(Function::Bassn | Function::Substitute, _) | Self::Hole);
                let is_bound = |it: &Self| matches!(it, Self::Bound(id) if statement.binder(*id).ranges_over == super::Type::Assertion);
                let is_whole = !assertion.descendants().any(|it| is_opaque(it) || is_bound(it));
                let made = plain(a).filter(|_| is_whole).map(|a| assertion.substituted(*x, &a));
                let kept = || Self::apply(Function::Substitute, [assertion.clone(), Self::Variable(*x), a.clone()]);
                Some(made.filter(|made| made.descendants().nth(MOST_PARTS).is_none()).unwrap_or_else(kept))
            }
            _ => None,
        })
    }

    pub fn conjunction(mut conjuncts: Vec<Self>) -> Self {
        if conjuncts.len() > 1 {
            Self::apply(Function::And, conjuncts)
        } else {
            conjuncts.pop().unwrap_or(Self::Truth(true))
        }
    }

    pub fn conjuncts(&self) -> Vec<&Self> {
        self.arguments_of(Function::And)
            .map_or_else(|| vec![self], |parts| parts.iter().flat_map(Self::conjuncts).collect())
    }
}

impl Statement {
    /// A term with the binders themselves where it has the variables that stand for them.
    pub fn with_binders(&self, formula: &Formula) -> Formula {
        formula.replaced(&|part| {
            let [_, Formula::Variable(x)] = part.arguments_of(Function::Lookup)? else { return None };
            self.binders
                .iter()
                .position(|binder| binder.slot == Some(*x))
                .map(|at| Formula::Bound(BinderId(at as u32)))
        })
    }
}

impl Decorated {
    /// Its first assertion and its last. A hole stands for one that is missing at the end.
    pub fn outer_assertions(&self) -> [Formula; 2] {
        let pre = self.block.pre.as_ref().map_or(Formula::Truth(true), |pre| pre.assertion.clone());
        [pre, self.block.post().map_or(Formula::Hole, |post| post.assertion.clone())]
    }
}

impl Function {
    /// Whether it is a relation that holds if some run or some choice gives it.
    pub fn holds_by_some_run(self) -> bool {
        use Function::*;
        matches!(self, Ceval | CevalSignal | AevalR | BevalR | Multistep | Step | StepN | ExpressionStep)
    }
}
