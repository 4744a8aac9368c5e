//! Keeps the grammar's recursion shallow. pest has no guard for its stack on wasm, so this looks first.
//!
//! Too many open blocks are refused. Round brackets cannot be, since a chain of `CSeq` may be 50,000
//! deep: the inside of a deep one is cut out, and parsed on its own.

use super::{is_reserved, slips};
use crate::lang::limits::NESTING;
use crate::syntax::keywords::{Keyword, keyword};
use crate::syntax::lexer::{Lexeme, Token};
use crate::{Diagnostic, Span};

/// Round brackets that the grammar sees inside one another.
const ROUND: u32 = 12;
/// For the `<{ }>` and the assertions around and inside the deepest program. The tree has the exact check.
const SLACK: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Round,
    Square,
    Brace,
    /// The second brace of a `{{`.
    Doubled,
    /// A command before its `do` or `then`, where a brace may take its place.
    Header,
    Block,
}

struct Open {
    kind: Kind,
    span: Span,
    /// Of the round brackets inside that are not cut out.
    height: u32,
}

#[derive(Default)]
struct Stack {
    open: Vec<Open>,
    /// How many count toward the limit.
    depth: usize,
}

impl Stack {
    fn top(&self) -> Option<Kind> {
        self.open.last().map(|open| open.kind)
    }

    fn push(&mut self, kind: Kind, span: Span) {
        self.depth += usize::from(!matches!(kind, Kind::Round | Kind::Doubled));
        self.open.push(Open { kind, span, height: 0 });
    }

    fn pop(&mut self) {
        let Some(Open { kind, height, .. }) = self.open.pop() else { return };
        self.depth -= usize::from(!matches!(kind, Kind::Round | Kind::Doubled));
        if let Some(outer) = self.open.last_mut() {
            outer.height = outer.height.max(height + u32::from(kind == Kind::Round));
        }
    }

    fn replace(&mut self, kind: Kind, span: Span) {
        self.pop();
        self.push(kind, span);
    }

    /// Closes the blocks inside the innermost bracket, if that is of one of the kinds.
    fn close_blocks(&mut self, kinds: &[Kind]) -> Option<&mut Open> {
        let at = self.open.iter().rposition(|open| !matches!(open.kind, Kind::Header | Kind::Block))?;
        kinds.contains(&self.open[at].kind).then_some(())?;
        (at + 1..self.open.len()).for_each(|_| self.pop());
        self.open.last_mut()
    }
}

/// The insides to cut out, each before those around it.
pub(super) fn cuts(text: &str, tokens: &[Token]) -> Result<Vec<Span>, Diagnostic> {
    let (mut stack, mut cuts) = (Stack::default(), Vec::new());
    for (at, &token) in tokens.iter().enumerate() {
        let (word, span) = (token.text(text), token.span);
        match (token.lexeme, &*word, stack.top()) {
            (Lexeme::Word, ..) => step_over_word(text, &word, span, tokens.get(at + 1), &mut stack),
            (Lexeme::Colon, _, Some(Kind::Header)) => stack.replace(Kind::Block, span),
            (Lexeme::Open, "(", _) => stack.push(Kind::Round, span),
            (Lexeme::Open, "[" | "=[", _) => stack.push(Kind::Square, span),
            (Lexeme::Open, "{", Some(Kind::Header)) => stack.replace(Kind::Brace, span),
            (Lexeme::Open, "{", Some(Kind::Brace))
                if crate::syntax::lexer::is_doubled(text, &tokens[at - 1..], "{") =>
            {
                stack.push(Kind::Doubled, span);
            }
            (Lexeme::Open, ..) => stack.push(Kind::Brace, span),
            (Lexeme::Close, closer, _) => {
                let kinds: &[Kind] = match closer {
                    ")" => &[Kind::Round],
                    "]" | "]=>" => &[Kind::Square],
                    _ => &[Kind::Brace, Kind::Doubled],
                };
                let Some(open) = stack.close_blocks(kinds) else { continue };
                if open.kind == Kind::Round && open.height >= ROUND {
                    cuts.push(Span { start: open.span.end, end: span.start });
                    open.height = 0;
                }
                stack.pop();
            }
            _ => {}
        }
        if stack.depth > NESTING + SLACK {
            return Err(slips::too_nested(span));
        }
    }
    let unclosed: Vec<&Open> = stack.open.iter().filter(|open| open.kind == Kind::Round).collect();
    match unclosed.last() {
        Some(_) if unclosed.len() > NESTING => Err(slips::too_nested(unclosed[NESTING].span)),
        Some(last) if unclosed.len() > ROUND as usize => Err(slips::never_closed(text, last.span)),
        _ => Ok(cuts),
    }
}

/// Where it is in doubt, a word opens a block and closes none.
fn step_over_word(text: &str, word: &str, span: Span, next: Option<&Token>, stack: &mut Stack) {
    let ahead = next.map(|next| next.text(text)).unwrap_or_default();
    let is_assigned = matches!(&*ahead, ":=" | "::=" | "<-" | ":");
    let role = match keyword(word) {
        None if word.len() > 5 => None,
        None if word == "match" => Some(Keyword::OpensBlock),
        None => keyword(&word.to_ascii_lowercase()).filter(|&role| role == Keyword::OpensHeader),
        role => role,
    };
    match (role, stack.top()) {
        (Some(Keyword::Closes), Some(Kind::Header | Kind::Block)) if !is_assigned => stack.pop(),
        (Some(role @ (Keyword::OpensHeader | Keyword::OpensBlock)), _) => {
            let starts_part = next.is_some_and(|next| next.starts_operand()) || matches!(&*ahead, "~" | "!");
            let goes_on = (matches!(keyword(&ahead), Some(Keyword::Closes | Keyword::Divides))
                || is_body_word(&ahead))
                && is_reserved(&ahead);
            if (starts_part && !goes_on) || (keyword(word).is_some() && is_reserved(word)) {
                stack.push(if role == Keyword::OpensHeader { Kind::Header } else { Kind::Block }, span);
            }
        }
        (_, Some(Kind::Header)) if is_body_word(word) => stack.replace(Kind::Block, span),
        (Some(Keyword::Other), _) if is_body_word(word) => stack.push(Kind::Block, span),
        _ => {}
    }
}

fn is_body_word(word: &str) -> bool {
    word.eq_ignore_ascii_case("do") || word.eq_ignore_ascii_case("then")
}
