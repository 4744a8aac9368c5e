//! Commands. What each has, and what is said when a piece is missing, follows from its row in the table.

use std::sync::LazyLock;

use super::operators::{Item, Prefix};
use super::{Pair, Parser, PhraseId, Rule, Shape, is_reserved, slips};
use crate::lang::spelling::Template;
use crate::lang::{Command, Language, Origin};
use crate::syntax::glyphs::is_line_end;
use crate::syntax::keywords::{is_keyword, word_before};
use crate::syntax::lexer::{Lexeme, Token, within};
use crate::syntax::log::{Failed, after, before, excerpt, spaced};
use crate::{Diagnostic, Span};

/// The command whose constructor a production is named after.
pub(super) fn command_of(rule: Rule) -> Option<Command> {
    static COMMANDS: LazyLock<Vec<(Rule, Command)>> = LazyLock::new(|| {
        let named = |rule: &Rule| {
            let name = format!("{rule:?}");
            Command::of(Language::Imp).find(|command| command.constructor(Language::Imp) == name)
        };
        Rule::all_rules().iter().filter_map(|rule| Some((*rule, named(rule)?))).collect()
    });
    COMMANDS.iter().find(|(own, _)| *own == rule).map(|&(_, command)| command)
}

/// A command that is being read.
struct Draft {
    command: Command,
    parts: Vec<PhraseId>,
    /// Its first keyword, and its latest.
    opener: Span,
    keyword: Span,
    /// Where it has blocks in single braces: each brace, in order.
    braces: Vec<Span>,
    lacks_else: bool,
    lacks_end: bool,
}

impl Parser<'_> {
    /// `:=` takes its value as an operator does, since a judgment's `/` may come before the value's end.
    pub(super) fn assignment(&mut self, pair: Pair, items: &mut Vec<Item>) -> Result<(), Failed> {
        let rule = pair.as_rule();
        let mut parts = pair.into_inner();
        let (variable, sign) = parts.next().zip(parts.next()).ok_or(Failed)?;
        let (word, span, name) = (variable.as_str().trim_end(), self.span(&sign), self.span(&variable));
        if is_reserved(word) {
            let error =
                Diagnostic::error(name, format!("`{word}` is a keyword, so it cannot be a variable."));
            self.slip(error.hint("Choose another name, or put it in double quotes."))?;
        }
        items.push(Item::Prefix(Prefix::Assign(self.operand(variable)?), span));
        if rule != Rule::CAsgn {
            let is_one_word = parts.len() == 1
                && parts.peek().is_some_and(|value| !value.as_str().trim_end().contains(' '));
            let value =
                self.broken(slips::shorthand_assignment(self.text, name, span, is_one_word, self.dialect))?;
            items.extend(parts.peek().is_none().then_some(Item::Operand(value)));
        } else if sign.as_str().contains(char::is_whitespace) {
            self.slip(
                Diagnostic::error(span, "`:=` has no space inside.").replace_with(self.dialect.assign()),
            )?;
        }
        parts.try_for_each(|part| self.item(part, items))
    }

    pub(super) fn command(&mut self, command: Command, pair: Pair) -> Result<PhraseId, Failed> {
        let (span, opener) = (self.span(&pair), self.opener(&pair));
        let command = self.counterpart(command);
        let mut draft = Draft {
            command,
            parts: Vec::new(),
            opener,
            keyword: opener,
            braces: Vec::new(),
            lacks_else: false,
            lacks_end: false,
        };
        for piece in pair.into_inner() {
            match piece.as_rule() {
                Rule::phrase => draft.parts.push(self.phrase(piece, draft.keyword)?),
                Rule::block => self.block(piece, &mut draft)?,
                Rule::bexp => {
                    let outer = std::mem::replace(&mut self.in_guard, true);
                    draft.parts.push(self.operand(piece)?);
                    self.in_guard = outer;
                }
                Rule::unbracketed => {
                    let rest = self.span(&piece);
                    let whole = draft.parts.pop().map_or(rest, |first| self.phrases[first].span.to(rest));
                    draft.parts.push(self.broken(slips::unbracketed(self.text, opener, whole))?);
                }
                Rule::header => self.header(piece, &mut draft)?,
                Rule::variable | Rule::application | Rule::value => draft.parts.push(self.operand(piece)?),
                _ => self.keyword(&piece, &mut draft)?,
            }
        }
        self.finish(draft, span)
    }

    /// The command that the text's language writes with the same first word.
    fn counterpart(&self, command: Command) -> Command {
        let (language, edition) = (self.dialect.language(), self.dialect.edition());
        let is_same = |other: &Command| edition.spelling(*other).first_word() == command.keyword();
        if command.constructor(language).is_empty() {
            Command::of(language).find(is_same).unwrap_or(command)
        } else {
            command
        }
    }

    /// The keyword that comes next, as the edition spells it.
    fn expected(&self, draft: &Draft) -> &'static str {
        self.dialect.word(draft.command, draft.parts.len())
    }

    /// Takes a keyword, or the slip that stands in its place.
    fn keyword(&mut self, piece: &Pair, draft: &mut Draft) -> Result<(), Failed> {
        let (text, span) = (self.text, self.span(piece));
        let opener = || excerpt(text, draft.opener);
        match piece.as_rule() {
            Rule::abandoned => return Err(self.log.add(self.unfinished(draft, span))),
            Rule::no_guard => {
                let next = self.token_at(span).map(|next| next.text(text)).unwrap_or_default();
                let error =
                    Diagnostic::error(draft.opener, format!("A condition is missing after `{}`.", opener()));
                let is_told_later = !(is_keyword(&next) || next == "{");
                draft.parts.push(if is_told_later {
                    self.add(Shape::Broken, after(draft.opener))
                } else {
                    self.broken(error)
                }?);
                return Ok(());
            }
            Rule::no_else => draft.lacks_else = draft.parts.len() < draft.command.row().parts.len(),
            Rule::no_end => {
                self.stray_at(span)
                    .map_or(Ok(()), |stray| Err(self.log.add(slips::stray(text, stray, self.dialect))))?;
                draft.lacks_end = true;
            }
            Rule::ELSE if draft.parts.len() == draft.command.row().parts.len() => {
                return Err(self.log.add(slips::stray(text, span, self.dialect)));
            }
            Rule::misplaced_assertion => {
                self.log.add(slips::misplaced_assertion(span, self.expected(draft)));
                return Ok(());
            }
            Rule::repeated_opener => {
                let error = Diagnostic::error(
                    span,
                    format!("A block ends with `{}` alone.", excerpt(text, draft.keyword)),
                );
                let edits = vec![(after(draft.keyword).to(span), String::new())];
                return self.slip(error.fix(format!("Remove `{}`", piece.as_str()), edits));
            }
            Rule::colon => self.slip(Diagnostic::error(span, "A block opens without a `:`.").remove())?,
            Rule::misspelt_opener | Rule::misspelt_closer | Rule::wrong_word => {
                let expected = if draft.lacks_else {
                    self.dialect.word(draft.command, usize::MAX)
                } else {
                    self.expected(draft)
                };
                self.slip(slips::wrong_keyword(text, span, expected, &opener()))?;
            }
            _ => {}
        }
        draft.keyword = span;
        Ok(())
    }

    /// The keyword that should come next is not there.
    fn unfinished(&self, draft: &Draft, rest: Span) -> Diagnostic {
        let (opener, word) = (excerpt(self.text, draft.opener), self.expected(draft));
        let ahead = within(self.tokens, rest);
        match (draft.parts.last().map(|&last| &self.phrases[last]), ahead) {
            (_, [first, ..]) if self.closes_nothing(*first) => {
                slips::stray(self.text, first.span, self.dialect)
            }
            (None, _) => slips::form_of(draft.command, draft.opener),
            (Some(guard), [_, sign, ..])
                if guard.span.range().is_empty() && matches!(&*sign.text(self.text), ":=" | "::=") =>
            {
                let message =
                    format!("`{}` assigns, and a condition belongs here.", excerpt(self.text, sign.span));
                Diagnostic::error(sign.span, message).hint("To compare, write `=`.").replace_with("=")
            }
            (Some(guard), _) if guard.span.range().is_empty() => Diagnostic::error(
                draft.opener,
                format!("This `{opener}` needs a condition, and then `{word}`."),
            )
            .hint("To use a keyword as a variable, put it in double quotes."),
            (Some(last), _)
                if draft.command.row().parts[draft.parts.len() - 1] == crate::lang::PartSort::Com
                    && draft.parts.len() == 1 =>
            {
                Diagnostic::error(draft.opener, format!("This `{opener}` has no `{word}`."))
                    .hint(format!("It belongs after `{}`.", excerpt(self.text, last.span)))
            }
            (Some(guard), _) => {
                // A command of one word may have been taken for an argument.
                let is_command = |token: &&Token| {
                    token.lexeme == Lexeme::Word
                        && is_keyword(&token.text(self.text))
                        && token.text(self.text) != "ANY"
                };
                let last = within(self.tokens, guard.span)
                    .iter()
                    .rev()
                    .find(|token| !is_command(token))
                    .map_or(guard.span, |last| last.span);
                let message = format!("`{word}` is missing after the condition of this `{opener}`.");
                Diagnostic::error(draft.opener.to(last), message).insert(after(last), &format!(" {word}"))
            }
        }
    }

    fn closes_nothing(&self, token: Token) -> bool {
        let count = |lexeme| self.tokens.iter().filter(|other| other.lexeme == lexeme).count();
        token.lexeme == Lexeme::Close && count(Lexeme::Close) > count(Lexeme::Open)
    }

    /// All parts but the last, in one bracket.
    fn header(&mut self, piece: Pair, draft: &mut Draft) -> Result<(), Failed> {
        let bracket = self.operand(piece.into_inner().next().ok_or(Failed)?)?;
        draft.parts = self.phrases.items(self.phrases.unwrapped(bracket));
        let count = draft.command.row().parts.len() - 1;
        if draft.parts.len() != count {
            draft.parts =
                vec![self.broken(slips::wrong_header(draft.command, self.phrases[bracket].span))?; count];
        }
        Ok(())
    }

    fn block(&mut self, piece: Pair, draft: &mut Draft) -> Result<(), Failed> {
        let (span, opener, is_doubled) =
            (self.span(&piece), self.opener(&piece), piece.as_str().starts_with("{{"));
        if is_doubled && self.dialect.is_imp() {
            return Err(self.log.add(self.unfinished(draft, span)));
        }
        draft.parts.push(self.inside(piece)?);
        if !is_doubled {
            draft.braces.extend([opener, within(self.tokens, span).last().ok_or(Failed)?.span]);
        }
        Ok(())
    }

    fn finish(&mut self, mut draft: Draft, span: Span) -> Result<PhraseId, Failed> {
        let (command, count) = (draft.command, draft.command.row().parts.len());
        if let (&[test, yes, no], true) = (&draft.parts[..], draft.lacks_end && self.dialect.is_coq)
            && !self.phrases.is_command(yes)
            && !self.phrases.is_command(no)
        {
            return self.add(Shape::If([test, yes, no]), span);
        }
        // What is left out here would be a second branch that does nothing.
        let (dialect, found) = (self.dialect, draft.parts.len());
        let filling = || format!("{} {}", dialect.word(command, found), dialect.skip());
        let closer = || dialect.word(command, usize::MAX);
        if !draft.braces.is_empty() && command.row().origin != Origin::Ours {
            self.slip(self.single_braces(&draft, &filling()))?;
        }
        if draft.lacks_end {
            let (opener, closer) = self
                .outdented
                .take()
                .filter(|(inner, _)| inner.start > span.start)
                .unwrap_or((draft.opener, closer()));
            self.slip(self.missing_end(opener, closer, span))?;
        } else if let (Some(opener), Some(end), true) =
            (self.indent(draft.opener), self.indent(draft.keyword), count > 0)
            && end < opener
        {
            self.outdented = self.outdented.or(Some((draft.opener, closer())));
        }
        if draft.lacks_else {
            let filling = filling();
            let [opener, word] = [0, draft.parts.len()].map(|at| self.dialect.word(command, at));
            let error = Diagnostic::error(draft.keyword, format!("Every `{opener}` needs an `{word}`."))
                .hint(format!("If there is nothing to do otherwise, write `{filling}`."));
            // An `end` that is itself missing has no place to put this before.
            self.slip(if draft.lacks_end {
                Diagnostic { span: after(span), ..error }
            } else {
                error.insert(before(draft.keyword), &format!("{filling} "))
            })?;
        }
        while draft.parts.len() < count {
            draft.parts.push(self.add(Shape::Command(Command::Skip, [].into()), after(span))?);
        }
        self.add(Shape::Command(command, draft.parts.into()), span)
    }

    fn single_braces(&self, draft: &Draft, filling: &str) -> Diagnostic {
        let (command, first) = (draft.command, draft.parts.len() - draft.braces.len() / 2);
        let [open, close] = [first, usize::MAX].map(|at| self.dialect.word(command, at));
        let ending = if draft.parts.len() < command.row().parts.len() {
            format!("{filling} {close}")
        } else {
            close.into()
        };
        let mut places = vec![(draft.braces[0], open)];
        let between = draft.braces[1..].chunks_exact(2).zip(first + 1..);
        places.extend(between.map(|(pair, at)| (pair[0].to(pair[1]), self.dialect.word(command, at))));
        places.push((draft.braces[draft.braces.len() - 1], &ending));
        let edits = places.into_iter().map(|(span, word)| (span, spaced(self.text, span, word))).collect();
        Diagnostic::error(
            draft.braces[0],
            format!("A block is written `{open}` … `{close}`, not in single braces."),
        )
        .fix(format!("Write `{open}` … `{close}`"), edits)
    }

    /// The column of what starts at `span`, if it is the first on its line.
    fn indent(&self, span: Span) -> Option<usize> {
        let earlier = &self.text[..span.range().start];
        let line = earlier.trim_end_matches([' ', '\t', '\u{a0}']);
        (line.is_empty() || line.ends_with(is_line_end)).then_some(earlier.len() - line.len())
    }

    /// An indented body ends where the indentation does.
    fn missing_end(&self, opener: Span, closer: &str, whole: Span) -> Diagnostic {
        let (indent, inside) = (self.indent(opener), within(self.tokens, after(opener).to(after(whole))));
        let is = |token: &Token, word: &str| token.text(self.text).eq_ignore_ascii_case(word);
        let column =
            |token: &Token| self.indent(token.span).filter(|_| !is(token, "then") && !is(token, "do"));
        let is_indented = indent.is_some() && inside.iter().find_map(column) > indent;
        let may_have_else = Command::If
            .row()
            .spellings
            .iter()
            .any(|it| word_before(Template(it), 0) == &self.text[opener.range()]);
        let is_outside = |token: &Token| {
            let is_own_else = may_have_else && is(token, "else");
            is_indented
                && column(token).is_some_and(|column| Some(column + usize::from(is_own_else)) <= indent)
        };
        let body = &inside[..inside.iter().position(is_outside).unwrap_or(inside.len())];
        let last = body
            .iter()
            .rev()
            .find(|token| !token.text(self.text).starts_with(';'))
            .map_or(opener, |last| last.span);
        let gap =
            indent.filter(|_| is_indented).map_or(" ".to_owned(), |width| format!("\n{}", " ".repeat(width)));
        let mut error =
            Diagnostic::error(opener, format!("This `{}` has no `{closer}`.", excerpt(self.text, opener)));
        if inside
            .windows(2)
            .any(|pair| is(&pair[0], "else") && is(&pair[1], self.dialect.word(Command::If, 0)))
        {
            error = error.hint(format!("An `if` after `else` needs its own `{closer}` too."));
        }
        error.insert(after(last), &format!("{gap}{closer}"))
    }
}
