//! `astep`, `bstep` and `cstep`, and the lecture's `step`, rule for rule. They rebuild the whole command at
//! each step, so they serve as the reference that the tests hold the machine to.

use crate::lang::{Command, Head, Language, Num, Op, Program, State, Term};
use crate::semantics::{Evaluator, choose};

pub(super) struct Reference<'a> {
    pub program: &'a Program,
    pub st: State,
    pub chosen: usize,
    /// The rules of the step being made, from the root up.
    pub rules: Vec<String>,
}

impl Reference<'_> {
    /// What a command or an expression steps to. `None` if no rule applies.
    pub fn step(&mut self, term: &Term) -> Option<Term> {
        self.rules.clear();
        if self.program.tree.language == Language::Imp { self.cstep(term) } else { self.lecture_step(term) }
    }

    fn by(&mut self, rule: &str) -> &mut Self {
        self.rules.push(rule.into());
        self
    }

    fn axiom(&mut self, rule: &str, result: Term) -> Option<Term> {
        self.by(rule);
        Some(result)
    }

    /// A term's constructor and arguments, all opened.
    fn parts(&self, term: &Term) -> Option<(Head, Vec<Term>)> {
        let tree = &self.program.tree;
        let Term::App(head, arguments) = term.open(tree) else { return None };
        Some((head, arguments.iter().map(|argument| argument.open(tree)).collect()))
    }

    /// `astep` and `bstep`.
    fn estep(&mut self, e: &Term) -> Option<Term> {
        if let Term::Var(x) = e.open(&self.program.tree) {
            return self.axiom("AS_Id", Term::Num(self.st[x].clone()));
        }
        let (head, parts) = self.parts(e)?;
        match (head, &parts[..]) {
            (Head::Any, []) => {
                let n = choose(&self.program.choices, &mut self.chosen);
                self.axiom("AS_Any", Term::Num(n))
            }
            (Head::Not, [Term::Bool(true)]) => self.axiom("BS_NotTrue", Term::Bool(false)),
            (Head::Not, [Term::Bool(false)]) => self.axiom("BS_NotFalse", Term::Bool(true)),
            (Head::Not, [b]) => Some(Term::app(head, [self.by("BS_NotStep").estep(b)?])),
            (Head::Binary(Op::And), [b1, b2]) => match (b1, b2) {
                (Term::Bool(false), _) => self.axiom("BS_AndFalse", Term::Bool(false)),
                (Term::Bool(true), Term::Bool(true)) => self.axiom("BS_AndTrueTrue", Term::Bool(true)),
                (Term::Bool(true), Term::Bool(false)) => self.axiom("BS_AndTrueFalse", Term::Bool(false)),
                (Term::Bool(true), _) => {
                    Some(Term::app(head, [b1.clone(), self.by("BS_AndTrueStep").estep(b2)?]))
                }
                _ => Some(Term::app(head, [self.by("BS_AndStep").estep(b1)?, b2.clone()])),
            },
            (Head::Binary(op), [a1, a2]) => {
                let name = match op {
                    Op::Le => "BS_LtEq".to_owned(),
                    _ => format!("{}S_{op:?}", if op.gives_bexp() { "B" } else { "A" }),
                };
                match (a1, a2) {
                    (Term::Num(v1), Term::Num(v2)) => {
                        let n = v1.apply(op, v2).ok()?;
                        self.axiom(
                            &name,
                            if op.gives_bexp() { Term::Bool(!n.is_zero()) } else { Term::Num(n) },
                        )
                    }
                    (Term::Num(_), _) => {
                        Some(Term::app(head, [a1.clone(), self.by(&(name + "2")).estep(a2)?]))
                    }
                    _ => Some(Term::app(head, [self.by(&(name + "1")).estep(a1)?, a2.clone()])),
                }
            }
            _ => None,
        }
    }

    fn cstep(&mut self, c: &Term) -> Option<Term> {
        let Some((head, parts)) = self.parts(c) else { return self.estep(c) };
        match (head, &parts[..]) {
            (Head::Com(Command::Asgn), [Term::Var(x), Term::Num(n)]) => {
                self.st.set(*x, n.clone());
                self.axiom("CS_Asgn", Term::skip())
            }
            (Head::Com(Command::Asgn), [x, a]) => {
                Some(Term::app(head, [x.clone(), self.by("CS_AsgnStep").estep(a)?]))
            }
            (Head::Com(Command::Seq), [Term::App(Head::Com(Command::Skip), _), c2]) => {
                self.axiom("CS_SeqFinish", c2.clone())
            }
            (Head::Com(Command::Seq), [c1, c2]) => {
                Some(Term::seq(self.by("CS_SeqStep").cstep(c1)?, c2.clone()))
            }
            (Head::Com(Command::If), [Term::Bool(true), c1, _]) => self.axiom("CS_IfTrue", c1.clone()),
            (Head::Com(Command::If), [Term::Bool(false), _, c2]) => self.axiom("CS_IfFalse", c2.clone()),
            (Head::Com(Command::If), [b, c1, c2]) => {
                Some(Term::app(head, [self.by("CS_IfStep").estep(b)?, c1.clone(), c2.clone()]))
            }
            (Head::Com(Command::While), [b, body]) => self.axiom(
                "CS_While",
                Term::command(Command::If, [b.clone(), Term::seq(body.clone(), c.clone()), Term::skip()]),
            ),
            (Head::Com(Command::Repeat), [body, b]) => self.axiom(
                "CS_Repeat",
                Term::seq(body.clone(), Term::command(Command::If, [b.clone(), Term::skip(), c.clone()])),
            ),
            (Head::Com(Command::If1), [b, body]) => {
                self.axiom("CS_If1", Term::command(Command::If, [b.clone(), body.clone(), Term::skip()]))
            }
            (Head::Com(Command::Havoc), [Term::Var(x)]) => {
                self.st.set(*x, choose(&self.program.choices, &mut self.chosen));
                self.axiom("CS_Havoc", Term::skip())
            }
            (Head::Com(Command::For), [c1, b, c2, c3]) => {
                let looped = Term::command(Command::While, [b.clone(), Term::seq(c3.clone(), c2.clone())]);
                self.axiom("CS_For", Term::seq(c1.clone(), looped))
            }
            _ => self.estep(c),
        }
    }

    fn eval(&self, s: &Term) -> Option<Num> {
        let opened = s.open(&self.program.tree);
        let e = opened
            .arguments()
            .iter()
            .find_map(|part| if let Term::Node(e) = part { Some(*e) } else { None })?;
        Evaluator::new(self.program, &self.st, false, 0).eval(self.program.tree.expr(e)?).ok()
    }

    fn lecture_step(&mut self, s: &Term) -> Option<Term> {
        let (head, parts) = self.parts(s)?;
        match (head, &parts[..]) {
            (Head::Com(Command::Asgn), [Term::Var(v), _]) => {
                self.st.set(*v, self.eval(s)?);
                self.axiom("step_assign", Term::skip())
            }
            (Head::Com(Command::Seq), [Term::App(Head::Com(Command::Skip), _), s2]) => {
                self.axiom("step_seq_nop", s2.clone())
            }
            (Head::Com(Command::Seq), [s1, s2]) => {
                Some(Term::seq(self.by("step_seq").lecture_step(s1)?, s2.clone()))
            }
            (Head::Com(Command::Cond), _) if self.eval(s)?.is_zero() => {
                self.axiom("step_cond_false", Term::skip())
            }
            (Head::Com(Command::Cond), [_, body]) => self.axiom("step_cond_true", body.clone()),
            (Head::Com(Command::While), _) if self.eval(s)?.is_zero() => {
                self.axiom("step_while_false", Term::skip())
            }
            (Head::Com(Command::While), [_, body]) => {
                self.axiom("step_while_true", Term::seq(body.clone(), s.clone()))
            }
            _ => None,
        }
    }
}
