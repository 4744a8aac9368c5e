//! Which language and edition a text is in.

use crate::lang::claim::Function;
use crate::lang::{Command, Edition, Instruction, Language, Notation, Op, Origin};
use crate::syntax::keywords::{Constructor, Keyword, constructor, is_keyword, keyword, word_before};
use crate::syntax::lexer::{Lexeme, Token, is_doubled};
use crate::syntax::log::excerpt;
use crate::{Diagnostic, Span};

/// The telling spellings that a text has.
#[derive(Clone, Copy, Default)]
pub(in crate::syntax) struct Marks {
    /// The first thing that only CSE 505 has.
    pub lecture: Option<Span>,
    /// `::=`, an upper-case command, `%imp`, or a state or a judgment of 2018.
    pub old: bool,
    /// `TEST`, `~` or `%imp`.
    of_2019: bool,
    /// A keyword or a symbol of commands.
    pub commands: bool,
    /// `<{`, `=[` or `==>`.
    pub of_today: bool,
    /// One of Imp's constructors.
    pub constructors: bool,
    pub assertions: bool,
}

impl Marks {
    pub fn of(text: &str, tokens: &[Token]) -> Self {
        let (mut marks, mut applied, mut has_blocks) = (Self::default(), None, false);
        let (mut in_header, mut in_assertion, mut negates, mut judges) = (false, false, false, false);
        for (at, token) in tokens.iter().enumerate() {
            let (word, rest) = (token.text(text), &tokens[at + 1..]);
            let ahead = |by: usize| rest.get(by).map(|next| next.text(text)).unwrap_or_default();
            // An assertion is Coq, and says nothing of the edition. But the same braces hold CSE 505's blocks.
            if in_assertion || (!in_header && is_doubled(text, &tokens[at..], "{")) {
                in_assertion = !is_doubled(text, &tokens[at..], "}");
                marks.assertions = true;
                continue;
            }
            let role = keyword(&word).filter(|_| token.lexeme == Lexeme::Word);
            let mut is_lecture = false;
            match &*word {
                "<-" | "nop" => is_lecture = true,
                ":=" | "do" | "DO" => has_blocks = true,
                "TEST" => (marks.old, marks.of_2019) = (true, true),
                "%" if ahead(0) == "imp" => (marks.old, marks.of_2019) = (true, true),
                "::=" | "SKIP" | "WHILE" | "IFB" => marks.old = true,
                "\\\\" => (marks.old, judges) = (true, true),
                "{" => marks.old |= ahead(0) == "-->" || ahead(1) == "-->",
                "~" if in_header => marks.of_2019 = true,
                "~" => negates = true,
                "<{" | "=[" | "==>" => marks.of_today = true,
                _ if role.is_some()
                    && rest.first().is_some_and(|next| next.starts_operand())
                    && !is_keyword(&ahead(0)) =>
                {
                    let is_command = starts_extension(&word);
                    marks.commands |= is_command;
                    marks.old |= is_command && word.starts_with(char::is_uppercase);
                }
                _ if token.lexeme == Lexeme::Word => {
                    let is_applied = match constructor(&word, Language::Cse505) {
                        Some(Constructor::Of(Function::Command(Command::Skip))) => tokens.len() == 1,
                        Some(_) => rest.first().is_some_and(|next| next.starts_operand()),
                        None => match Instruction::named(&word) {
                            Some(Instruction::Binary(op)) => Op::CSE505.contains(&op),
                            Some(Instruction::Push(_)) => {
                                ahead(0) == "-" || (ahead(0) == "(" && ahead(1) == "-")
                            }
                            _ => false,
                        },
                    };
                    applied = applied.or(is_applied.then_some(token.span));
                    marks.constructors |= constructor(&word, Language::Imp).is_some();
                }
                _ => is_lecture = token.lexeme == Lexeme::Symbol && word.starts_with('['),
            }
            marks.lecture = marks.lecture.or(is_lecture.then_some(token.span));
            marks.commands |= matches!(
                &*word,
                ":=" | "::=" | "<-" | "skip" | "SKIP" | "nop" | "break" | "BREAK" | "do" | "DO"
            );
            in_header = role == Some(Keyword::OpensHeader)
                || (in_header && role.is_none() && !matches!(&*word, "{" | ";" | ":="));
        }
        // Before a judgment, `~` is Coq's.
        marks.of_2019 |= negates && !judges;
        // Beside Imp's own commands, `While X` is a slip and no constructor.
        marks.lecture = marks.lecture.or(applied.filter(|_| !has_blocks && !marks.old));
        marks
    }

    /// The marks of both texts, in the language of the first.
    pub fn with(self, other: Self) -> Self {
        Self {
            old: self.old || other.old,
            of_2019: self.of_2019 || other.of_2019,
            commands: self.commands || other.commands,
            of_today: self.of_today || other.of_today,
            constructors: self.constructors || other.constructors,
            ..self
        }
    }
}

/// Whether a command of the later chapters starts with the word.
fn starts_extension(word: &str) -> bool {
    let rows = Command::ALL.iter().map(|command| command.row());
    let mut later = rows.filter(|row| row.origin == Origin::Extension && !row.parts.is_empty());
    later.any(|row| row.spellings.iter().any(|spelling| spelling.split(' ').next() == Some(word)))
}

#[derive(Clone, Copy, Default)]
pub(in crate::syntax) struct Dialect {
    pub marks: Marks,
    /// The notation that the user named.
    pub named: Option<Notation>,
    /// It is part of a Coq sentence, where all is read as Coq would.
    pub is_coq: bool,
    /// Whether `||` binds more loosely than `;`, if the text declares its level.
    pub parallel_is_loosest: Option<bool>,
}

impl Dialect {
    pub fn language(&self) -> Language {
        match self.named {
            Some(Notation::Cse505) => Language::Cse505,
            None | Some(Notation::Constructors) if self.marks.lecture.is_some() => Language::Cse505,
            _ => Language::Imp,
        }
    }

    pub fn is_imp(&self) -> bool {
        self.language() == Language::Imp
    }

    pub fn is_surely_imp(&self) -> bool {
        (self.marks.commands || self.marks.constructors) && self.is_imp()
    }

    /// The error of a text of CSE 505 that the user calls Imp.
    pub fn mismatch(&self, text: &str) -> Option<Diagnostic> {
        let span = self.marks.lecture.filter(|_| self.is_imp())?;
        let message = format!("`{}` belongs to CSE 505, but the text is read as Imp.", excerpt(text, span));
        Some(Diagnostic::error(span, message).hint("Choose the notation `cse505`, or let it be detected."))
    }

    /// Whether it is from before 2020, when a negation took in the `&&` after it.
    pub fn is_old(&self) -> bool {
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
            None if marks.old && spelled_out => Notation::Sf2016,
            None if marks.old => Notation::Sf2018,
            None if spelled_out && !marks.commands && !marks.of_today => Notation::Constructors,
            None => Notation::Sf,
        }
    }

    /// The spellings for messages and fixes.
    pub fn edition(&self) -> &'static Edition {
        self.notation(false).edition(self.language())
    }

    /// The keyword or symbol that a command has before its part number `at`, or at its end.
    pub fn word(&self, command: Command, at: usize) -> &'static str {
        let own = Some(self.edition().spelling(command)).filter(|template| !template.0.is_empty());
        word_before(own.unwrap_or(Notation::Sf.edition(Language::Imp).spelling(command)), at)
    }

    pub fn skip(&self) -> &'static str {
        self.word(Command::Skip, 0)
    }

    pub fn assign(&self) -> &'static str {
        self.word(Command::Asgn, 1)
    }

    pub fn seq(&self) -> &'static str {
        self.word(Command::Seq, 1)
    }
}
