//! Programs as values: building them, comparing them, and the book's transformations.

use super::value::ILL_TYPED;
use super::{Evaluated, Evaluator, Stop, Value};
use crate::lang::claim::Function;
use crate::lang::{Expr, Head, Node, NodeId, Part, PartSort, Span, Term, Var};
use crate::logic::STEP_FUEL;
use crate::semantics::no_whiles;
use crate::semantics::rewrite::fold_constants::fold_constants;
use crate::semantics::rewrite::zero_plus::zero_plus;
use crate::semantics::rewrite::{Rewritten, trees};
use crate::semantics::s_compile::s_compile;
use crate::solver::{Int, Prop};

impl Evaluator<'_> {
    /// A value where syntax is wanted. An unknown number stands there as a variable of its own.
    pub(super) fn as_syntax(&mut self, value: &Value) -> Evaluated<Term> {
        Ok(match value {
            Value::Syntax(term) => term.clone(),
            Value::Variable(x) => Term::Var(*x),
            Value::Truth(p) => Term::Bool(p.as_truth().ok_or(Stop::NeedsNumbers)?),
            Value::Number(n) => n.as_constant().map_or_else(|| Term::Var(self.slot(n)), Term::Num),
            _ => return Err(ILL_TYPED),
        })
    }

    fn slot(&mut self, n: &Int) -> Var {
        let own = self
            .slots
            .iter()
            .filter(|(x, known)| x.index() >= self.variables && *known == n)
            .map(|(x, _)| *x)
            .min();
        own.unwrap_or_else(|| {
            // No name can be written with a line end in it.
            let x = self.tree.variable(&format!("\n{}", self.tree.variable_count()));
            self.slots.insert(x, n.clone());
            x
        })
    }

    /// The number that an opened term is.
    pub(super) fn as_number(&self, opened: &Term) -> Option<Int> {
        if let Term::Var(x) = opened {
            return self.slots.get(x).cloned();
        }
        if let Term::Num(n) = opened { Some(Int::constant(n.clone())) } else { None }
    }

    pub(super) fn construct(&mut self, head: Head, parts: &[Value]) -> Evaluated<Value> {
        Ok(Value::Syntax(Term::App(
            head,
            parts.iter().map(|part| self.as_syntax(part)).collect::<Evaluated<_>>()?,
        )))
    }

    pub(super) fn same_syntax(&self, a: &Term, b: &Term) -> Prop {
        let (mut pending, mut numbers) = (vec![(a.clone(), b.clone())], Vec::new());
        while let Some((a, b)) = pending.pop() {
            if matches!(a, Term::Node(_)) && a == b {
                continue;
            }
            let (a, b) = (a.open(&self.tree), b.open(&self.tree));
            if let Some((m, n)) = self.as_number(&a).zip(self.as_number(&b)) {
                numbers.push(Prop::equal(&m, &n));
            } else if a.has_form_of(&b) {
                pending.extend(a.arguments().iter().cloned().zip(b.arguments().iter().cloned()));
            } else {
                return Prop::truth(false);
            }
        }
        Prop::all(numbers)
    }

    /// A term as a node of the tree.
    pub(super) fn node(&mut self, term: &Term) -> Evaluated<NodeId> {
        self.deeper(|this| {
            let mut operand = |at: usize| {
                this.node(&term.arguments()[at]).and_then(|id| this.tree.expr(id).ok_or(ILL_TYPED))
            };
            let expr = match *term {
                Term::Node(id) => return Ok(id),
                Term::Num(ref n) => Expr::Num(n.clone()),
                Term::Bool(v) => Expr::Bool(v),
                Term::Var(x) => Expr::Id(x),
                Term::App(Head::Any, _) => Expr::Any,
                Term::App(Head::Not, _) => Expr::Not(operand(0)?),
                Term::App(Head::Binary(op), _) => Expr::Binary(op, operand(0)?, operand(1)?),
                Term::App(Head::Com(command), ref parts) => {
                    let part = |(part, sort): (&Term, &PartSort)| match (part, sort) {
                        (Term::Var(x), PartSort::Variable) => Ok(Part::Variable(*x)),
                        _ => this.node(part).map(|id| this.tree.part(id)),
                    };
                    let parts =
                        parts.iter().zip(command.row().parts).map(part).collect::<Evaluated<Vec<_>>>()?;
                    return Ok(this.tree.build(command, &parts, Span::default()).ok_or(ILL_TYPED)?.node());
                }
                _ => return Err(ILL_TYPED),
            };
            Ok(this.tree.add(expr, Span::default()))
        })
    }

    /// A copy of a piece of syntax, with other nodes for some of its variables.
    fn replaced(&mut self, root: NodeId, replace: impl Fn(Var) -> Option<Node>) -> Evaluated<NodeId> {
        let (copy, root) = trees::copy(&self.tree, root, &self.tree);
        self.spend(copy.len() as u64 * STEP_FUEL)?;
        let leaf = |node: &Node| node.as_expr().and(node.variable()).and_then(&replace);
        Ok(trees::graft(&mut self.tree, &copy, root, leaf))
    }

    /// A piece of syntax with its numbers written out, since a transformation looks at them.
    pub(super) fn written(&mut self, value: &Value) -> Evaluated<NodeId> {
        let root = self.as_syntax(value).and_then(|term| self.node(&term))?;
        let slots = self.slots.clone();
        let mut used = self.tree.descendants(root).filter_map(|id| slots.get(&self.tree[id].variable()?));
        if used.any(|n| n.as_constant().is_none()) {
            return Err(Stop::NeedsNumbers);
        }
        drop(used);
        self.replaced(root, |x| Some(Expr::Num(slots.get(&x)?.as_constant()?).into()))
    }

    fn rewritten(&mut self, root: NodeId, pass: fn(&crate::lang::Tree, NodeId) -> Rewritten) -> NodeId {
        let rewritten = pass(&self.tree, root);
        trees::graft(&mut self.tree, &rewritten.tree, rewritten.root, |_| None)
    }

    #[inline(never)]
    pub(super) fn on_syntax(&mut self, function: Function, values: &[Value]) -> Evaluated<Value> {
        use Function::*;
        let syntax = |id| Value::Syntax(Term::Node(id));
        Ok(match (function, values) {
            (Aeval | Beval, [state, e]) => {
                let e = self.as_syntax(e).and_then(|term| self.node(&term))?;
                let (choices, mut is_defined) = (self.choices.len(), Prop::truth(true));
                let value =
                    self.expression(self.tree.expr(e).ok_or(ILL_TYPED)?, state.state()?, &mut is_defined)?;
                match is_defined.as_truth().filter(|_| choices == self.choices.len()) {
                    Option::Some(true) => value,
                    _ => {
                        return Err(Stop::Unsupported(
                            "With `/` or `ANY`, an expression may not have one value. Try `==>`.",
                        ));
                    }
                }
            }
            (Optimize0plus | FoldConstants | Optimizer, [subject]) => {
                let mut root = self.written(subject)?;
                if function != Optimize0plus {
                    root = self.rewritten(root, fold_constants);
                }
                syntax(if function == FoldConstants { root } else { self.rewritten(root, zero_plus) })
            }
            (SubstAexp, [x, replacement, a]) => {
                let (x, replacement, a) = (*x.variable()?, self.written(replacement)?, self.written(a)?);
                let replacement = self.tree[replacement].clone();
                syntax(self.replaced(a, |y| (x == y).then(|| replacement.clone()))?)
            }
            (VarNotUsed, [x, a]) => {
                let (x, a) = (*x.variable()?, self.node(a.syntax()?)?);
                Value::Truth(Prop::truth(
                    self.tree.descendants(a).all(|id| self.tree[id].variable() != Option::Some(x)),
                ))
            }
            (NoWhiles, [c]) => {
                Value::Truth(Prop::truth(self.node(c.syntax()?).map(|c| no_whiles(&self.tree, c))?))
            }
            (EraseD, [d]) => syntax(d.decorated()?.command.node()),
            (SCompile, [a]) => {
                let a = self.written(a)?;
                Value::Data(
                    List,
                    s_compile(&self.tree, a, self.short_circuit)
                        .into_iter()
                        .map(Value::Instruction)
                        .collect(),
                )
            }
            _ => self.by_evaluator(function, values)?,
        })
    }
}
