//! Which language and edition a text is in.

use super::decorations::undecorated;
use super::log::{Failed, Log, excerpt};
use crate::lang::spelling::Keywords;
use crate::lang::{Command, Head, Instruction, Language, Notation, Op, spelling};
use crate::syntax::keywords::{Constructor, constructor};
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Span};

/// The telling spellings that a text has.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    /// The first thing that only CSE 505 has.
    pub lecture: Option<Span>,
    /// `::=`, an upper-case command, or `%imp`.
    pub old: bool,
    /// `TEST`, `~` or `%imp`.
    of_2019: bool,
    /// `\\` or `⇓`.
    old_judgment: bool,
    /// A keyword or a symbol of commands.
    pub commands: bool,
    /// `<{`, `=[` or `==>`.
    pub of_today: bool,
    /// One of Imp's constructors.
    pub constructors: bool,
}

impl Marks {
    /// A decoration is Coq, and says nothing of the edition. But the same braces hold CSE 505's blocks.
    pub fn of(text: &str, tokens: &[Token]) -> Self {
        let is_imp = |token: &Token| matches!(token.tok, Tok::Assign | Tok::Skip | Tok::Do | Tok::Then);
        let outside = undecorated(text, tokens).filter(|outside| outside.iter().any(is_imp));
        let marks = outside.map(|outside| Self::of_all(text, &outside));
        marks.filter(|marks| marks.lecture.is_none()).unwrap_or_else(|| Self::of_all(text, tokens))
    }

    fn of_all(text: &str, tokens: &[Token]) -> Self {
        let mut marks = Self::default();
        let (mut applied, mut has_blocks) = (None, false);
        for (at, token) in tokens.iter().enumerate() {
            let word = token.plain(text);
            match (token.tok, &*word) {
                (Tok::Assign, "<-") | (Tok::Skip, "nop") => {
                    marks.lecture = marks.lecture.or(Some(token.span))
                }
                (Tok::Op(op), _) if Op::CSE505.contains(&op) => {
                    marks.lecture = marks.lecture.or(Some(token.span))
                }
                (Tok::Name, _) => {
                    let has_argument = tokens.get(at + 1).is_some_and(|next| next.tok.starts_operand());
                    let is_lecture = match constructor(&word, Language::Cse505) {
                        Some(Constructor::Of(Head::Com(Command::Skip))) => tokens.len() == 1,
                        Some(_) => has_argument,
                        None => {
                            matches!(Instruction::named(&word), Some(Instruction::Binary(op)) if Op::CSE505.contains(&op))
                        }
                    };
                    applied = applied.or(is_lecture.then_some(token.span));
                    marks.constructors = marks.constructors || constructor(&word, Language::Imp).is_some();
                }
                (Tok::Assign, ":=") | (Tok::Do, _) => has_blocks = true,
                (_, "TEST" | "%imp") => (marks.old, marks.of_2019) = (true, true),
                (_, "::=" | "SKIP" | "WHILE" | "IFB") => marks.old = true,
                (_, "~") => marks.of_2019 = true,
                (Tok::Down, _) => marks.old_judgment = true,
                (Tok::WrapOpen | Tok::RunOpen | Tok::Evaluates, _) => marks.of_today = true,
                _ => {}
            }
            marks.commands |=
                matches!(token.tok, Tok::Assign | Tok::Skip | Tok::Break | Tok::While | Tok::For);
        }
        // Beside Imp's own commands, `While X` is a slip and no constructor.
        marks.lecture = marks.lecture.or(applied.filter(|_| !has_blocks && !marks.old));
        marks
    }

    /// The marks of both texts, in the language of the first.
    pub fn with(self, other: Self) -> Self {
        Self {
            lecture: self.lecture,
            old: self.old || other.old,
            of_2019: self.of_2019 || other.of_2019,
            old_judgment: self.old_judgment || other.old_judgment,
            commands: self.commands || other.commands,
            of_today: self.of_today || other.of_today,
            constructors: self.constructors || other.constructors,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    pub marks: Marks,
    /// The notation that the user named.
    pub named: Option<Notation>,
}

impl Dialect {
    pub fn language(&self) -> Language {
        match self.named {
            Some(Notation::Cse505) => Language::Cse505,
            None | Some(Notation::Constructors) if self.marks.lecture.is_some() => Language::Cse505,
            _ => Language::Imp,
        }
    }

    pub fn is_surely_imp(&self) -> bool {
        (self.marks.commands || self.marks.constructors) && self.language() == Language::Imp
    }

    /// Fails for a text of CSE 505 that the user calls Imp.
    pub fn check(&self, text: &str, log: &mut Log) -> Result<(), Failed> {
        let (Some(span), Language::Imp) = (self.marks.lecture, self.language()) else { return Ok(()) };
        let message = format!("`{}` belongs to CSE 505, but the text is read as Imp.", excerpt(text, span));
        Err(log.add(
            Diagnostic::error(span, message).hint("Choose the notation `cse505`, or let it be detected."),
        ))
    }

    /// Whether a negation takes in the `&&` after it.
    pub fn negation_reaches(&self) -> bool {
        self.marks.old || self.named.is_some_and(Notation::is_old)
    }

    /// `spelled_out` says that every expression is a constructor term.
    pub fn notation(&self, spelled_out: bool) -> Notation {
        let marks = self.marks;
        let spelled_out = spelled_out && marks.constructors;
        match self.named {
            Some(named) => named,
            None if marks.lecture.is_some() => Notation::Cse505,
            None if marks.old && marks.of_2019 => Notation::Sf2019,
            None if (marks.old || marks.old_judgment) && spelled_out => Notation::Sf2016,
            None if marks.old || marks.old_judgment => Notation::Sf2018,
            None if spelled_out && !marks.commands && !marks.of_today => Notation::Constructors,
            None => Notation::Sf,
        }
    }

    /// The spellings for messages and fixes.
    pub fn words(&self) -> &'static Keywords {
        spelling::keywords(self.notation(false))
    }
}
