//! Commands and expressions, to the tree. One with a part that is bound or computed stays a formula.

use super::names::{Mode, Term};
use super::program_forms::Form;
use super::{Elaborator, Spelled, Typed, slips};
use crate::Span;
use crate::lang::claim::{Formula, Function, Type};
use crate::lang::limits::FORMULA_DEPTH;
use crate::lang::{Com, ComId, Command, Expr, NodeId, Op, Part, PartSort, Sort, Var};
use crate::syntax::log::Failed;
use crate::syntax::parse::PhraseId;

/// What a phrase has come to.
#[derive(Clone)]
pub(super) struct Built {
    pub formula: Formula,
    pub ty: Type,
    /// Of the formula.
    height: usize,
}

impl Built {
    pub fn open(formula: Formula, ty: Type) -> Self {
        Self { formula, ty, height: 1 }
    }

    fn node(&self) -> Option<NodeId> {
        if let Formula::Syntax(id) = self.formula { Some(id) } else { None }
    }
}

enum Task {
    /// With the type that belongs there, and whether it is a constructor's argument.
    Visit(Term, Type, bool),
    /// Joins the last results, after these variables.
    Build(Function, Vec<Formula>, Span),
    Chain(Vec<Span>),
    /// Names the last result after the definition that it comes from.
    Label(String),
}

pub(super) fn type_of(sort: Sort) -> Type {
    match sort {
        Sort::Aexp => Type::Aexp,
        Sort::Bexp => Type::Bexp,
        Sort::Com => Type::Com,
    }
}

impl Elaborator<'_> {
    /// `wanted` is `Aexp`, `Bexp`, `Com`, or `Any` of these.
    pub(super) fn program(&mut self, term: Term, wanted: Type) -> Result<Typed, Failed> {
        let built =
            self.deeper(1, term, |this| this.work(vec![Task::Visit(term, wanted, false)], this.span(term)))?;
        if let Some(root) = built.node() {
            self.record(term, Spelled::Program(root));
        }
        Ok((built.formula, built.ty))
    }

    /// The commands in a row.
    pub(super) fn commands(&mut self, term: Term, commands: &[PhraseId]) -> Result<Formula, Failed> {
        let mut tasks = Vec::new();
        self.push_chain(commands.iter().map(|&id| term.at(id)).collect(), &mut tasks);
        Ok(self.work(tasks, self.span(term))?.formula)
    }

    /// Goes on past an error, to find the others.
    fn work(&mut self, mut tasks: Vec<Task>, whole: Span) -> Result<Built, Failed> {
        let (mut results, mut verdict): (Vec<Built>, _) = (Vec::new(), Ok(()));
        while let Some(task) = tasks.pop() {
            self.log.has_room()?;
            let built = match task {
                Task::Visit(term, wanted, is_argument) => {
                    match self.visit(term, wanted, is_argument, &mut tasks) {
                        Ok(None) => continue,
                        Ok(Some(built)) => built,
                        Err(failed) if self.lessons.is_new || self.is_spent() => return Err(failed),
                        Err(failed) => {
                            verdict = Err(failed);
                            self.leaf(Com::Skip, self.span(term))?
                        }
                    }
                }
                Task::Build(constructor, variables, span) => {
                    let parts = results
                        .split_off(results.len() + variables.len() - self.signature(constructor).1.len());
                    self.build(constructor, variables, parts, span)?
                }
                Task::Chain(spans) => {
                    let parts = results.split_off(results.len() - spans.len());
                    self.chain(parts.into_iter().zip(spans))?
                }
                Task::Label(label) => {
                    results
                        .last()
                        .and_then(Built::node)
                        .into_iter()
                        .for_each(|id| self.tree.set_entry_name(id, &label));
                    continue;
                }
            };
            results.push(built);
            self.spend(0, whole)?;
        }
        verdict.and(results.pop().ok_or(Failed))
    }

    /// What a constructor makes, and what it takes.
    pub(super) fn signature(&self, constructor: Function) -> (Type, Vec<Type>) {
        let part = |sort: &PartSort| match sort {
            PartSort::Variable => Type::Variable,
            PartSort::Bexp if self.is_imp() => Type::Bexp,
            PartSort::Aexp | PartSort::Bexp => Type::Aexp,
            PartSort::Com => Type::Com,
        };
        match constructor {
            Function::Command(command) => (Type::Com, command.row().parts.iter().map(part).collect()),
            Function::Operator(Op::And) => (Type::Bexp, vec![Type::Bexp; 2]),
            Function::Operator(op) => {
                (if op.gives_bexp() { Type::Bexp } else { Type::Aexp }, vec![Type::Aexp; 2])
            }
            other => (other.row().result, other.row().parameters.into()),
        }
    }

    /// Gives the result at once, or leaves tasks that will.
    fn visit(
        &mut self,
        term: Term,
        wanted: Type,
        is_argument: bool,
        tasks: &mut Vec<Task>,
    ) -> Result<Option<Built>, Failed> {
        let form = self.program_form(term, wanted, is_argument)?;
        let term = self.unwrapped(term);
        let found = match &form {
            Form::Built(built) => built.ty,
            Form::Constructor(constructor, ..) => self.signature(*constructor).0,
            Form::Chain(_) => Type::Com,
            Form::Same(_, ty, _) => *ty,
        };
        if wanted != found && wanted != Type::Any && found != Type::Any {
            return Err(self.log.add(self.wrong_sort(term, found, wanted)));
        }
        match form {
            Form::Built(built) => return Ok(Some(built)),
            Form::Constructor(constructor, parts, are_arguments) => {
                let typed = || parts.iter().copied().zip(self.signature(constructor).1);
                let (targets, others): (Vec<_>, Vec<_>) = typed().partition(|(_, ty)| *ty == Type::Variable);
                let variables = targets.into_iter().map(|(x, _)| self.target(x)).collect::<Result<_, _>>()?;
                tasks.push(Task::Build(constructor, variables, self.span(term)));
                tasks.extend(others.into_iter().rev().map(|(part, ty)| Task::Visit(part, ty, are_arguments)));
            }
            Form::Chain(items) => self.push_chain(items, tasks),
            Form::Same(body, ty, label) => {
                tasks.extend(label.map(Task::Label));
                tasks.push(Task::Visit(body, if ty == Type::Any { wanted } else { ty }, is_argument));
            }
        }
        Ok(None)
    }

    fn push_chain(&self, items: Vec<Term>, tasks: &mut Vec<Task>) {
        tasks.push(Task::Chain(items.iter().map(|&item| self.span(item)).collect()));
        tasks.extend(
            items.into_iter().rev().map(|item| Task::Visit(item.in_mode(Mode::Program), Type::Com, false)),
        );
    }

    fn build(
        &mut self,
        constructor: Function,
        variables: Vec<Formula>,
        parts: Vec<Built>,
        span: Span,
    ) -> Result<Built, Failed> {
        let nodes: Option<Vec<NodeId>> = parts.iter().map(Built::node).collect();
        let targets: Option<Vec<Var>> =
            variables.iter().map(|x| if let Formula::Variable(x) = x { Some(*x) } else { None }).collect();
        if let Some((targets, nodes)) = targets.zip(nodes) {
            return self.node(constructor, &targets, &nodes, span).map(|id| self.built(id));
        }
        let height = 1 + parts.iter().map(|part| part.height).max().unwrap_or(0);
        if self.depth + height > FORMULA_DEPTH {
            return Err(self.log.add(slips::too_deep_a_claim(span)));
        }
        self.spelled = None;
        let arguments = variables.into_iter().chain(parts.into_iter().map(|part| part.formula));
        Ok(Built {
            formula: Formula::Apply(constructor, arguments.collect()),
            ty: self.signature(constructor).0,
            height,
        })
    }

    /// A command has its variables before its other parts.
    pub(super) fn node(
        &mut self,
        constructor: Function,
        variables: &[Var],
        nodes: &[NodeId],
        span: Span,
    ) -> Result<NodeId, Failed> {
        let parts: Vec<Part> = variables
            .iter()
            .copied()
            .map(Part::Variable)
            .chain(nodes.iter().map(|&id| self.tree.part(id)))
            .collect();
        let built = match (constructor, &parts[..]) {
            (Function::BNot, &[Part::Expr(b)]) => Some(self.tree.add(Expr::Not(b), span)),
            (Function::Operator(op), &[Part::Expr(a), Part::Expr(b)]) => {
                Some(self.tree.add(Expr::Binary(op, a, b), span))
            }
            (Function::Command(command), _) => self.tree.build(command, &parts, span).map(ComId::node),
            _ => None,
        };
        // A part is of the wrong sort only after an error, and then any node will do.
        let id = built.unwrap_or_else(|| self.tree.add(Com::Skip, span));
        self.measure(id)
    }

    pub(super) fn leaf(&mut self, node: impl Into<crate::lang::Node>, span: Span) -> Result<Built, Failed> {
        let id = self.tree.add(node, span);
        self.measure(id).map(|id| self.built(id))
    }

    pub(super) fn built(&self, id: NodeId) -> Built {
        Built::open(Formula::Syntax(id), type_of(self.tree[id].sort()))
    }

    fn chain(&mut self, mut parts: impl DoubleEndedIterator<Item = (Built, Span)>) -> Result<Built, Failed> {
        let nests_left = self.setting.dialect.edition().nests_left;
        let mut next = || if nests_left { parts.next() } else { parts.next_back() };
        let (mut chain, mut whole) = next().ok_or(Failed)?;
        while let Some((part, span)) = next() {
            whole = whole.to(span);
            let pair = if nests_left { vec![chain, part] } else { vec![part, chain] };
            chain = self.build(Function::Command(Command::Seq), Vec::new(), pair, whole)?;
        }
        Ok(chain)
    }

    pub(super) fn sequence_of(&mut self, commands: Vec<(NodeId, Span)>) -> Result<NodeId, Failed> {
        let parts: Vec<(Built, Span)> =
            commands.into_iter().map(|(id, span)| (self.built(id), span)).collect();
        self.chain(parts.into_iter())?.node().ok_or(Failed)
    }
}
