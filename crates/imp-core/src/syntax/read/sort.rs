//! Phrases to the tree: sorts commands, numbers and conditions apart, and expands named entries.
//!
//! Work waits on a stack of tasks, so that no depth of text can overflow the real one.

use super::dialect::Dialect;
use super::log::{Failed, Log, after, spaced};
use super::phrase::{PhraseId, Phrases, Shape};
use super::scope::{Meaning, Scope, What};
use super::size::Size;
use super::slips;
use crate::lang::limits::NODES;
use crate::lang::{
    Com, ComId, Command, Expr, Head, Language, Node, NodeId, Num, Op, Part, Sort, Tree, Var, spelling,
};
use crate::syntax::keywords::{Constructor, constructor};
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Span};

pub(super) struct Sorter<'a> {
    pub text: &'a str,
    pub phrases: &'a Phrases,
    pub scope: &'a Scope,
    pub dialect: Dialect,
    pub log: &'a mut Log,
    pub tree: Tree,
    /// Otherwise a named entry or a parameter stays one node, which has its name and counts at its size.
    pub expands: bool,
    /// For each node.
    pub sizes: Vec<Size>,
    /// Nodes and names so far, with those of the entries that were not expanded.
    pub work: usize,
    /// The arguments of the entries being expanded, innermost last.
    pub arguments: Vec<Vec<Num>>,
    /// Whether every expression so far is a constructor term.
    pub spelled_out: bool,
    /// Where a variable named `any` is first read, unless it is assigned.
    pub any: Result<Option<Span>, ()>,
}

#[derive(Clone, Copy)]
struct Job {
    phrase: PhraseId,
    wanted: Option<Sort>,
    /// It is an argument of a constructor.
    is_argument: bool,
}

enum Task {
    Visit(Job),
    /// Joins the last results.
    Build(Head, Option<Var>, Span),
    Chain(Vec<Span>),
    /// Ends the expansion of a definition.
    Leave(usize),
}

/// What a phrase comes to: a leaf, or a constructor over phrases.
enum Form {
    Leaf(Node),
    Built(Head, Option<Var>, Vec<PhraseId>),
    Chain(Vec<PhraseId>),
    Named(usize, Vec<Num>),
}

impl<'a> Sorter<'a> {
    pub fn new(
        text: &'a str,
        phrases: &'a Phrases,
        scope: &'a Scope,
        dialect: Dialect,
        log: &'a mut Log,
    ) -> Self {
        let (tree, sizes, arguments) = (Tree::new(dialect.language()), Vec::new(), Vec::new());
        Self {
            text,
            phrases,
            scope,
            dialect,
            log,
            tree,
            sizes,
            arguments,
            expands: true,
            work: 0,
            spelled_out: true,
            any: Ok(None),
        }
    }

    /// The node for a phrase. It stands for nothing if an error was logged on the way.
    pub fn node(&mut self, phrase: PhraseId, wanted: Option<Sort>) -> Result<NodeId, Failed> {
        let whole = self.phrases[phrase].span;
        let mut tasks = vec![Task::Visit(Job { phrase, wanted, is_argument: false })];
        let mut results = Vec::new();
        while let Some(task) = tasks.pop() {
            self.log.has_room()?;
            self.spend(0, whole)?;
            match task {
                Task::Visit(job) => results.extend(self.visit(job, &mut tasks)?),
                Task::Build(head, target, span) => {
                    let parts = results.split_off(results.len() - self.sorts(head).1.len());
                    results.push(self.build(head, target, &parts, span)?);
                }
                Task::Chain(spans) => {
                    let parts = results.split_off(results.len() - spans.len());
                    results.push(self.chain(parts.into_iter().zip(spans))?);
                }
                Task::Leave(definition) => {
                    let (definition, arguments) = (&self.scope.definitions[definition], self.arguments.pop());
                    let root = *results.last().ok_or(Failed)?;
                    self.log.extend(definition.warnings.iter().cloned());
                    self.tree.set_entry_name(root, &definition.label(&arguments.unwrap_or_default()));
                }
            }
        }
        self.spend(0, whole)?;
        results.pop().ok_or(Failed)
    }

    pub fn spend(&mut self, work: usize, span: Span) -> Result<(), Failed> {
        self.work += work;
        if self.work > NODES { Err(self.log.add(slips::too_many_nodes(span))) } else { Ok(()) }
    }

    /// The sort that a constructor makes, and those of its parts.
    fn sorts(&self, head: Head) -> (Sort, &'static [Sort]) {
        use Sort::{Aexp, Bexp, Com};
        match head {
            Head::Not => (Bexp, &[Bexp]),
            Head::Binary(Op::And) => (Bexp, &[Bexp, Bexp]),
            Head::Binary(op) => (if op.gives_bexp() { Bexp } else { Aexp }, &[Aexp, Aexp]),
            Head::Com(Command::Asgn) => (Com, &[Aexp]),
            Head::Com(Command::Seq) => (Com, &[Com, Com]),
            Head::Com(Command::If) => (Com, &[Bexp, Com, Com]),
            Head::Com(Command::While) if self.tree.language == Language::Imp => (Com, &[Bexp, Com]),
            Head::Com(Command::While) | Head::Com(Command::Cond) => (Com, &[Aexp, Com]),
            Head::Com(Command::For) => (Com, &[Com, Bexp, Com, Com]),
            _ => (Com, &[]),
        }
    }

    /// Gives the node at once, or leaves tasks that will.
    fn visit(&mut self, job: Job, tasks: &mut Vec<Task>) -> Result<Option<NodeId>, Failed> {
        let phrase = self.phrases.unwrapped(job.phrase);
        let span = self.phrases[phrase].span;
        let Ok(form) = self.form(Job { phrase, ..job }) else {
            return self.add(Node::Com(Com::Skip), span).map(Some);
        };
        let found = match &form {
            Form::Leaf(kind) => kind.sort(),
            Form::Built(head, ..) => self.sorts(*head).0,
            Form::Chain(_) => Sort::Com,
            Form::Named(definition, _) => self.scope.definitions[*definition].sort(),
        };
        if let Some(wanted) = job.wanted.filter(|&wanted| wanted != found) {
            self.log.add(self.wrong_sort(phrase, found, wanted));
            return self.add(Node::Com(Com::Skip), span).map(Some);
        }
        let is_argument = matches!(self.phrases[phrase].shape, Shape::Apply(_));
        let part = |phrase, sort| Task::Visit(Job { phrase, wanted: Some(sort), is_argument });
        match form {
            Form::Leaf(kind) => {
                let id = self.add(kind, span)?;
                if !self.expands
                    && let Some(name) = self.parameter_in(phrase)
                {
                    self.tree.set_entry_name(id, &name);
                }
                return Ok(Some(id));
            }
            Form::Built(head, target, parts) => {
                tasks.push(Task::Build(head, target, span));
                tasks.extend(
                    parts.into_iter().zip(self.sorts(head).1).rev().map(|(id, &sort)| part(id, sort)),
                );
            }
            Form::Chain(items) => {
                tasks.push(Task::Chain(items.iter().map(|&item| self.phrases[item].span).collect()));
                tasks.extend(items.into_iter().rev().map(|item| part(item, Sort::Com)));
            }
            Form::Named(definition, _) if !self.expands => return self.stand_in(definition, span).map(Some),
            Form::Named(definition, arguments) => {
                self.arguments.push(arguments);
                tasks.extend([Task::Leave(definition), part(self.scope.definitions[definition].body, found)]);
            }
        }
        Ok(None)
    }

    fn form(&mut self, job: Job) -> Result<Form, Failed> {
        let id = job.phrase;
        let phrase = &self.phrases[id];
        if let Some((name, arguments)) = self.phrases.call(id)
            && let Some(form) = self.call(job, name, arguments)?
        {
            return Ok(form);
        }
        let is_imp = self.tree.language == Language::Imp;
        let built = |head, parts: &[PhraseId]| Form::Built(head, None, parts.to_vec());
        self.spelled_out &= match phrase.shape {
            Shape::Word(Tok::Skip | Tok::Break) => true,
            Shape::Word(_) | Shape::Number(_) => job.is_argument,
            ref shape => !matches!(shape, Shape::Infix(..) | Shape::Not(_)),
        };
        let error = match phrase.shape {
            Shape::Broken => return Err(Failed),
            Shape::Infix(_, left, _) if matches!(self.phrases[left].shape, Shape::Broken) => return Err(Failed),
            Shape::Number(_) | Shape::Negative(_) => return Ok(Form::Leaf(Node::Expr(Expr::Num(self.number(id)?)))),
            Shape::Word(Tok::Name | Tok::Quoted) => return Ok(Form::Leaf(Node::Expr(Expr::Id(self.variable(id, false)?)))),
            Shape::Word(Tok::Skip) => return Ok(Form::Leaf(Node::Com(Com::Skip))),
            Shape::Word(_) if !is_imp => self.not_in_lecture(phrase.span),
            Shape::Word(Tok::Any) => return Ok(Form::Leaf(Node::Expr(Expr::Any))),
            Shape::Word(Tok::Break) => return Ok(Form::Leaf(Node::Com(Com::Break))),
            Shape::Word(tok) => return Ok(Form::Leaf(Node::Expr(Expr::Bool(tok == Tok::True)))),
            Shape::Not(operand) if is_imp => return Ok(built(Head::Not, &[operand])),
            Shape::Not(operand) => self.not_in_lecture(Span { end: self.phrases[operand].span.start, ..phrase.span }),
            Shape::Infix(operator, left, right) => match (self.chained(operator, left, right).filter(|_| is_imp), operator.tok) {
                _ if job.wanted == Some(Sort::Com) && self.equals_sign(id).is_some() => self.wrong_sort(id, Sort::Bexp, Sort::Com),
                (Some(error), _) => error,
                (_, Tok::Op(op)) if Op::IMP.contains(&op) == is_imp => return Ok(built(Head::Binary(op), &[left, right])),
                _ => self.wrong_operator(operator, left, right),
            },
            Shape::Assign(target, value) => {
                return Ok(Form::Built(Head::Com(Command::Asgn), Some(self.slot(target, true)?), vec![value]));
            }
            Shape::While(guard, body) => return Ok(built(Head::Com(Command::While), &[guard, body])),
            Shape::If(guard, then, Ok(other)) if is_imp => return Ok(built(Head::Com(Command::If), &[guard, then, other])),
            Shape::If(guard, then, Err(_)) if !is_imp => return Ok(built(Head::Com(Command::Cond), &[guard, then])),
            Shape::If(guard, then, Err(end)) => {
                self.log.add(self.missing_else(end));
                return Ok(built(Head::Com(Command::While), &[guard, then]));
            }
            Shape::If(..) => self.error(id, "The `if` of CSE 505 has no `else`."),
            Shape::For(..) if !is_imp => self.error(id, "CSE 505 has no `for`."),
            Shape::For(header, body) => match self.phrases.items(self.phrases.unwrapped(header))[..] {
                [first, guard, step] => return Ok(built(Head::Com(Command::For), &[first, guard, step, body])),
                _ => self.error(header, "`for` takes three parts: a command, a condition and a command.").hint(
                    "As in `for (I := 0; I <= 9; I := I + 1) do … end`. A sequence there needs its own brackets.",
                ),
            },
            Shape::Sequence(ref sequence) if sequence.items.is_empty() => {
                let message = format!("Nothing follows `{}`, but {} belongs there.", self.shown(id), slips::noun(job.wanted.unwrap_or(Sort::Com)));
                let (error, skip) = (self.error(id, message), self.dialect.words().skip);
                let is_command = job.wanted.is_none_or(|sort| sort == Sort::Com);
                let error = if is_command { error.hint(format!("To do nothing, write `{skip}`.")) } else { error };
                let place = after(phrase.span);
                if is_command { error.insert(place, &spaced(self.text, place, skip)) } else { error }
            }
            Shape::Sequence(ref sequence) => {
                let seq = self.dialect.words().seq;
                let comma = |span| Diagnostic::error(span, format!("Commands are separated by `{seq}`, not `,`."));
                self.log.extend(sequence.comma.map(|span| comma(span).replace_with(seq)));
                self.log.extend(sequence.trailing.map(|span| slips::trailing_semicolon(self.text, span)));
                return Ok(Form::Chain(sequence.items.clone()));
            }
            Shape::Apply(ref parts) => self.side_by_side(parts, job.wanted),
            Shape::Bracket(..) => self.error(id, "Only round brackets group the parts of a program.")
                .hint("A block is written `do` … `end`, or `then` … `else` … `end`."),
        };
        Err(self.log.add(error))
    }

    /// What a name and its arguments come to, unless the name is only a variable.
    fn call(&mut self, job: Job, name: Token, arguments: &[PhraseId]) -> Result<Option<Form>, Failed> {
        let word = name.plain(self.text);
        let is_number = match self.scope.meaning(name) {
            Some(Meaning::Parameter(_)) => true,
            Some(Meaning::Definition(definition)) => match self.scope.definitions[definition].what {
                What::Number(_) => true,
                What::Variable(_) => return Ok(None),
                _ => {
                    let numbers =
                        self.enter(definition, name, arguments, |what| matches!(what, What::Syntax(_)))?;
                    return Ok(Some(Form::Named(definition, numbers)));
                }
            },
            None => {
                (word == "S" && arguments.len() == 1 && self.is_number(arguments[0]))
                    || (word == "O" && job.is_argument)
            }
        };
        if is_number {
            return Ok(Some(Form::Leaf(Node::Expr(Expr::Num(self.number(job.phrase)?)))));
        }
        let Some(constructor) = constructor(&word, self.tree.language) else { return Ok(None) };
        let count = match constructor {
            Constructor::Number | Constructor::Variable => 1,
            Constructor::Truth(_) => 0,
            Constructor::BinOp => 3,
            Constructor::Of(head) => self.sorts(head).1.len() + usize::from(head == Head::Com(Command::Asgn)),
        };
        if arguments.len() != count {
            let plural = if count == 1 { "" } else { "s" };
            let message =
                format!("`{word}` takes {count} argument{plural}, and here it has {}.", arguments.len());
            let hint = "An argument of several words needs brackets, as in `APlus (ANum 1) (ANum 2)`.";
            return Err(self.log.add(self.error(job.phrase, message).hint(hint)));
        }
        Ok(Some(match constructor {
            Constructor::Number => Form::Leaf(Node::Expr(Expr::Num(self.number(arguments[0])?))),
            Constructor::Variable => Form::Leaf(Node::Expr(Expr::Id(self.variable(arguments[0], false)?))),
            Constructor::Truth(truth) => Form::Leaf(Node::Expr(Expr::Bool(truth))),
            Constructor::BinOp => {
                Form::Built(Head::Binary(self.lecture_operator(arguments[0])?), None, arguments[1..].into())
            }
            Constructor::Of(Head::Any) => Form::Leaf(Node::Expr(Expr::Any)),
            Constructor::Of(Head::Com(Command::Skip)) => Form::Leaf(Node::Com(Com::Skip)),
            Constructor::Of(Head::Com(Command::Break)) => Form::Leaf(Node::Com(Com::Break)),
            Constructor::Of(Head::Com(Command::Asgn)) => Form::Built(
                Head::Com(Command::Asgn),
                Some(self.variable(arguments[0], true)?),
                arguments[1..].into(),
            ),
            Constructor::Of(head) => Form::Built(head, None, arguments.into()),
        }))
    }

    fn lecture_operator(&mut self, id: PhraseId) -> Result<Op, Failed> {
        let wanted = format!("BinOp {}", self.shown(self.phrases.unwrapped(id)));
        Op::CSE505.into_iter().find(|&op| spelling::operator(op).1 == wanted).ok_or_else(|| {
            let hint = "They are `Add`, `Sub`, `Mul`, `Div`, `Mod`, `Lt`, `Lte`, `Conj` and `Disj`.";
            self.log.add(
                self.error(id, format!("`{}` is not an operator of CSE 505.", self.shown(id))).hint(hint),
            )
        })
    }

    fn build(
        &mut self,
        head: Head,
        target: Option<Var>,
        parts: &[NodeId],
        span: Span,
    ) -> Result<NodeId, Failed> {
        let typed: Vec<Part> = target
            .map(Part::Variable)
            .into_iter()
            .chain(parts.iter().map(|&id| self.tree.part(id)))
            .collect();
        let built = match (head, &typed[..]) {
            (Head::Not, &[Part::Expr(b)]) => Some(self.tree.add(Expr::Not(b), span)),
            (Head::Binary(op), &[Part::Expr(a), Part::Expr(b)]) => {
                Some(self.tree.add(Expr::Binary(op, a, b), span))
            }
            (Head::Com(command), _) => self.tree.build(command, &typed, span).map(ComId::node),
            _ => None,
        };
        // A part is of the wrong sort only after an error, and then any node will do.
        let id = built.unwrap_or_else(|| self.tree.add(Com::Skip, span));
        self.measure(id)
    }

    /// `;` nests to the right in Imp, and to the left in CSE 505.
    fn chain(
        &mut self,
        mut parts: impl DoubleEndedIterator<Item = (NodeId, Span)>,
    ) -> Result<NodeId, Failed> {
        let is_imp = self.tree.language == Language::Imp;
        let mut next = || if is_imp { parts.next_back() } else { parts.next() };
        let (mut chain, mut whole) = next().ok_or(Failed)?;
        while let Some((part, span)) = next() {
            whole = whole.to(span);
            let pair = if is_imp { [part, chain] } else { [chain, part] };
            chain = self.build(Head::Com(Command::Seq), None, &pair, whole)?;
        }
        Ok(chain)
    }

    pub fn add(&mut self, kind: Node, span: Span) -> Result<NodeId, Failed> {
        let id = self.tree.add(kind, span);
        self.measure(id)
    }
}
