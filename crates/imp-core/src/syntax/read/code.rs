//! Stack programs: a Coq list, one instruction a line, or postfix.

use super::log::{Failed, excerpt};
use super::phrase::PhraseId;
use super::scope::{Meaning, What};
use super::sort::Sorter;
use super::{slips, tidy};
use crate::lang::{Expr, Instruction, Language, Node, Num, Op, Sort};
use crate::syntax::keywords::is_constructor;
use crate::syntax::scan;
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Span};

pub(super) type Code = Vec<(Instruction, Span)>;

fn is_punctuation(tok: Tok) -> bool {
    matches!(
        tok,
        Tok::Open
            | Tok::Close
            | Tok::ListOpen
            | Tok::ListClose
            | Tok::Semicolon
            | Tok::Comma
            | Tok::Cons
            | Tok::Scope
    )
}

/// Whether the tokens are a stack program, and not a program or an expression.
pub(super) fn is_code(text: &str, tokens: &[Token]) -> bool {
    let is_instruction =
        |token: &Token| token.tok == Tok::Name && Instruction::named(&token.plain(text)).is_some();
    let first_word = tokens
        .iter()
        .position(|token| !is_punctuation(token.tok) && !matches!(token.tok, Tok::Number | Tok::Colon));
    let is_listing = first_word.is_some_and(|at| {
        let is_variable = tokens.get(at + 1).is_some_and(|next| matches!(next.tok, Tok::Assign | Tok::Op(_)));
        let is_misspelt = tokens[0].tok == Tok::ListOpen
            || Instruction::named(&format!("S{}", tokens[at].plain(text))).is_some();
        (is_instruction(&tokens[at]) && !is_variable) || (is_misspelt && tokens.iter().any(is_instruction))
    });
    let is_operand = |token: &Token| match token.tok {
        Tok::Name => !is_constructor(&token.plain(text)),
        tok => matches!(tok, Tok::Number | Tok::Quoted),
    };
    let is_operator = |token: &Token| matches!(token.tok, Tok::Op(_));
    // `X +` is an unfinished sum; postfix has operands side by side, or only numbers before an operator.
    let is_postfix = tokens.iter().all(|token| is_operand(token) || is_operator(token))
        && match tokens {
            [a, b, .., last] if is_operand(a) && is_operand(b) => {
                is_operator(last) || (a.tok == Tok::Number && b.tok == Tok::Number)
            }
            [a, b] => a.tok == Tok::Number && b.tok == Tok::Number,
            [a, b, .., c, last] => is_operand(a) && is_operator(b) && is_operator(c) && is_operator(last),
            _ => false,
        };
    is_listing || is_postfix || matches!(tokens, [a, b] if (a.tok, b.tok) == (Tok::ListOpen, Tok::ListClose))
}

/// The sign of a listing's first negative number, which makes it CSE 505's.
pub(super) fn negative_push(text: &str, tokens: &[Token]) -> Option<Span> {
    let is_push = |token: &Token| token.plain(text) == "SPush";
    let mut words = tokens.iter().filter(|token| token.tok != Tok::Open).peekable();
    while let Some(word) = words.next() {
        if let Some(sign) = words.peek().filter(|next| next.tok == Tok::Op(Op::Minus) && is_push(word)) {
            return Some(sign.span);
        }
    }
    None
}

impl Sorter<'_> {
    /// The stack program that a phrase is: a list, a name for one, or `s_compile a`.
    pub fn code_phrase(&mut self, mut id: PhraseId) -> Result<Code, Failed> {
        while let Some((name, arguments)) = self.phrases.call(id) {
            match (self.scope.meaning(name), arguments) {
                (Some(Meaning::Definition(at)), _) => {
                    let numbers = self.enter(at, name, arguments, |what| *what == What::Code)?;
                    if !self.expands {
                        return Ok(Vec::new());
                    }
                    self.arguments.push(numbers);
                    id = self.scope.definitions[at].body;
                }
                (None, &[expression]) if name.plain(self.text) == "s_compile" => {
                    return self.postfix(expression);
                }
                _ => break,
            }
        }
        self.code(&scan::tokens(self.text, self.phrases[id].span.range()))
    }

    /// The book's `s_compile`.
    fn postfix(&mut self, expression: PhraseId) -> Result<Code, Failed> {
        let first = self.tree.len();
        self.node(expression, Some(Sort::Aexp))?;
        // Nodes are added in postorder, which is the order of the code.
        let instruction = |id| match &self.tree[id] {
            Node::Expr(Expr::Num(n)) => Instruction::Push(n.clone()),
            Node::Expr(Expr::Id(x)) => Instruction::Load(*x),
            Node::Expr(Expr::Binary(op, ..)) => Instruction::Binary(*op),
            _ => Instruction::Any,
        };
        Ok(self.tree.ids().skip(first).map(|id| (instruction(id), self.tree.span(id))).collect())
    }

    pub fn code(&mut self, tokens: &[Token]) -> Result<Code, Failed> {
        let is_named = tokens.iter().any(|token| Instruction::named(&token.plain(self.text)).is_some());
        let (mut code, mut rest) = (Code::new(), tokens);
        while let [token, ahead @ ..] = rest {
            rest = ahead;
            let word = token.plain(self.text);
            let instruction = match (token.tok, Instruction::named(&word)) {
                (_, Some(instruction)) => self.instruction(instruction, *token, &mut rest),
                (Tok::Number, _) if ahead.first().is_some_and(|next| next.tok == Tok::Colon) => {
                    rest = &ahead[1..];
                    continue;
                }
                (tok, _) if is_punctuation(tok) || word == "nil" => continue,
                (Tok::Op(op), _) if !is_named => Ok(Instruction::Binary(op)),
                (Tok::Number, _) if !is_named => self.pushed(*token, false).map(Instruction::Push),
                (Tok::Name | Tok::Quoted, _) if !is_named => self.slot(*token, false).map(Instruction::Load),
                (Tok::UnclosedComment, _) => Err(self.log.add(tidy::unclosed_comment(self.text, *token))),
                _ => Err(self.not_an_instruction(*token)),
            }?;
            let last = tokens[tokens.len() - rest.len() - 1];
            self.spend(1, token.span)?;
            code.push((instruction, token.span.to(last.span)));
        }
        for (instruction, span) in &code {
            self.check(instruction, *span, code.len());
        }
        Ok(code)
    }

    fn not_an_instruction(&mut self, token: Token) -> Failed {
        let word = excerpt(self.text, token.span);
        let error = Diagnostic::error(token.span, format!("`{word}` is not an instruction."))
            .hint("The book's are `SPush n`, `SLoad x`, `SPlus`, `SMinus` and `SMult`.");
        let meant = Instruction::named(&format!("S{word}"));
        self.log.add(meant.into_iter().fold(error, |error, meant| error.replace_with(meant.name())))
    }

    fn check(&mut self, instruction: &Instruction, span: Span, length: usize) {
        let message = match *instruction {
            Instruction::Jump(to) | Instruction::JumpIfZero(to) if to as usize > length => {
                format!(
                    "This jump has nowhere to land: instructions are counted from 0, and {length} is the end."
                )
            }
            Instruction::Binary(op) if Op::IMP.contains(&op) && self.tree.language == Language::Cse505 => {
                let name = instruction.name();
                format!("`{name}` works on Imp's natural numbers, but this listing has CSE 505's integers.")
            }
            _ => return,
        };
        self.log.add(Diagnostic::error(span, message));
    }

    /// Takes the instruction's argument from `rest`.
    fn instruction(
        &mut self,
        blank: Instruction,
        name: Token,
        rest: &mut &[Token],
    ) -> Result<Instruction, Failed> {
        let needs = match blank {
            Instruction::Push(_) => "a number",
            Instruction::Load(_) | Instruction::Store(_) => "a variable",
            Instruction::Jump(_) | Instruction::JumpIfZero(_) => "the place of an instruction",
            _ => return Ok(blank),
        };
        let text = self.text;
        let mut take = |wanted: &dyn Fn(&Token) -> bool| {
            let (first, others) = rest.split_first().filter(|(first, _)| wanted(first))?;
            *rest = others;
            Some(*first)
        };
        let opened = take(&|token| token.tok == Tok::Open);
        let sign = take(&|token| token.tok == Tok::Op(Op::Minus));
        take(&|token| opened.is_some() && token.plain(text) == "Id");
        let argument = take(&|token| token.tok.is_word() && Instruction::named(&token.plain(text)).is_none());
        take(&|token| opened.is_some() && token.tok == Tok::Close);
        let place = |token: Token| token.plain(text).parse().unwrap_or(u32::MAX);
        Ok(match (blank, argument.map(|token| (token.tok, token)), sign) {
            (Instruction::Push(_), Some((Tok::Number, n)), _) => {
                Instruction::Push(self.pushed(n, sign.is_some())?)
            }
            (Instruction::Push(_), Some((_, n)), None) if self.named_number(n).is_some() => {
                Instruction::Push(self.named_number(n).ok_or(Failed)?)
            }
            (Instruction::Load(_), Some((Tok::Name | Tok::Quoted, x)), None) => {
                Instruction::Load(self.slot(x, false)?)
            }
            (Instruction::Store(_), Some((Tok::Name | Tok::Quoted, x)), None) => {
                Instruction::Store(self.slot(x, true)?)
            }
            (Instruction::Jump(_), Some((Tok::Number, to)), None) => Instruction::Jump(place(to)),
            (Instruction::JumpIfZero(_), Some((Tok::Number, to)), None) => Instruction::JumpIfZero(place(to)),
            (blank, ..) => {
                let span = argument.map_or(name.span, |token| name.span.to(token.span));
                let error = Diagnostic::error(span, format!("`{}` needs {needs} after it.", blank.name()));
                let hint = match blank {
                    Instruction::Jump(_) | Instruction::JumpIfZero(_) => {
                        "Instructions are counted from 0: `SJump 0` goes back to the first."
                    }
                    _ => "`SPush 3` pushes a number, and `SLoad X` the value of a variable.",
                };
                return Err(self.log.add(error.hint(hint)));
            }
        })
    }

    fn pushed(&mut self, digits: Token, is_negative: bool) -> Result<Num, Failed> {
        if is_negative && self.tree.language == Language::Imp {
            return Err(self.log.add(slips::negative(digits.span)));
        }
        let n = Num::parse(&format!("{}{}", if is_negative { "-" } else { "" }, digits.plain(self.text)));
        n.ok_or_else(|| self.log.add(slips::too_long_a_number(digits.span)))
    }
}
