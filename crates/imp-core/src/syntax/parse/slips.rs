//! What the user is told about a slip that shows in the text's form.

use super::{Dialect, Infix, Sequence};
use crate::lang::claim::Function;
use crate::lang::limits::{NESTING, NUMBER_BITS};
use crate::lang::{Command, Op, PartSort};
use crate::syntax::glyphs::{is_line_end, plain_text};
use crate::syntax::keywords::is_keyword;
use crate::syntax::lexer::{Lexeme, Token};
use crate::syntax::log::{after, before, excerpt, spaced};
use crate::{Diagnostic, Severity, Span};

pub(in crate::syntax) fn too_nested(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("Brackets and blocks are nested more than {NESTING} deep here, which is the limit."),
    )
}

pub(in crate::syntax) fn too_long_a_number(span: Span) -> Diagnostic {
    let limit = NUMBER_BITS.ilog2();
    Diagnostic::error(
        span,
        format!("This number passes the limit of 2^{limit} bits (about 1.26 million digits)."),
    )
}

pub(in crate::syntax) fn integers(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        "This text counts with integers, and Imp with natural numbers, so it is not read.",
    )
    .hint("The answers would be wrong: here `2 - 5` is 0. Only the language of CSE 505 has integers.")
}

pub(super) fn fraction(text: &str, span: Span, dialect: Dialect) -> Diagnostic {
    let numbers = if dialect.is_imp() { "natural numbers" } else { "integers" };
    Diagnostic::error(span, format!("`{}` is not whole: there are only {numbers} here.", excerpt(text, span)))
}

pub(in crate::syntax) fn unclosed_comment(text: &str, comment: Span) -> Diagnostic {
    let start = comment.range().start;
    let opener = text[start..].chars().take(2).map(char::len_utf8).sum::<usize>();
    Diagnostic::error(Span::new(start, start + opener), "This comment is never closed.")
        .hint("End it with `*)`. Comments nest, so each `(*` inside needs its own `*)` too.")
}

pub(super) fn unclosed_quote(span: Span) -> Diagnostic {
    Diagnostic::error(span, "This quote is never closed.")
        .hint("A quoted variable has a quote on each side, as in `\"x\"`.")
}

pub(super) fn foreign_comment(text: &str, span: Span) -> Diagnostic {
    let words = text[span.range()].trim_start_matches(['/', '*', '#']).trim_end_matches("*/").trim();
    let comment = format!("(* {} *)", words.replace("(*", "( *").replace("*)", "* )"));
    Diagnostic::error(span, "A comment is written between `(*` and `*)`.")
        .fix("Write `(* … *)`", vec![(span, comment)])
}

pub(in crate::syntax) fn unexpected(text: &str, span: Span) -> Diagnostic {
    let first = text[span.range()].chars().next().unwrap_or(' ');
    let error = |message: &str| Diagnostic::error(span, message);
    let plain = || error(&format!("`{}` has no meaning here.", excerpt(text, span)));
    match first {
        '\0' => error("This is not plain text: it has a zero byte.")
            .hint("The file may be UTF-16 without a byte-order mark, or not text at all. Save it as UTF-8."),
        '\u{1b}' => error("A terminal's colour code was copied with the text here.")
            .hint("Copy it again as plain text, or print it without colours."),
        '\u{fffd}' => error("A character was lost here when the text was saved or copied.")
            .hint("Type it again, and save the file as UTF-8."),
        'â' | 'Ã' | '€' | 'ˆ' | '‰' => {
            plain().hint("The text may have been opened in the wrong encoding. Save it as UTF-8.")
        }
        '%' => {
            error("Imp has no remainder operator `%`.").hint("Subtract in a loop instead. CSE 505 has `[%]`.")
        }
        '.' => plain().hint("Commands are separated by `;`. A `.` may only end the whole text."),
        '\'' | '‘' | '’' => plain().hint("A quoted variable has double quotes, as in `\"x\"`."),
        '`' => error("Backquotes mark code in a message or a web page, and are no part of it.").remove(),
        _ if plain_text(&text[span.range()]) == "*)" => {
            error("This `*)` closes no comment.").hint("A comment opens with `(*`.")
        }
        _ if first.is_control() || matches!(first, '\u{202a}'..='\u{202e}' | '\u{2061}'..='\u{206f}') => {
            error(&format!("There is an invisible character here (U+{:04X}).", first as u32)).remove()
        }
        _ => plain(),
    }
}

/// A token that nothing before it has a place for.
pub(super) fn stray(text: &str, span: Span, dialect: Dialect) -> Diagnostic {
    let error = |what: &str| Diagnostic::error(span, format!("This `{}` {what}.", excerpt(text, span)));
    match &*plain_text(&text[span.range()]).to_ascii_lowercase() {
        "else" if !dialect.is_imp() => error("is not in CSE 505, whose `if` has one branch")
            .hint("Write a second `if` for the other case."),
        "then" | "else" => error("belongs to no `if`").hint("The form is `if … then … else … end`."),
        "do" => error("belongs to no `while`").hint("The form is `while … do … end`."),
        "end" | "fi" | "od" | "done" | "endif" | "endwhile" => {
            error("has no `if` or `while` to close").remove()
        }
        word @ ("elif" | "elsif" | "elseif") => {
            let [opener, otherwise, closer] = [0, 2, 3].map(|at| dialect.word(Command::If, at));
            let meant = format!("{otherwise} {opener}");
            Diagnostic::error(span, format!("Imp writes `{meant}`, not `{word}`."))
                .hint(format!("That `{opener}` needs its own `{closer}`."))
                .replace_with(&meant)
        }
        ")" | "]" | "}" | "}>" => error("closes no bracket").remove(),
        _ => unexpected(text, span),
    }
}

fn closer(text: &str, opener: Span) -> &'static str {
    match &*plain_text(&text[opener.range()]) {
        "(" => ")",
        "[" => "]",
        "=[" => "]=>",
        "<{" => "}>",
        "{{" => "}}",
        _ => "}",
    }
}

pub(super) fn never_closed(text: &str, opener: Span) -> Diagnostic {
    let error = Diagnostic::error(opener, format!("This `{}` is never closed.", excerpt(text, opener)));
    match closer(text, opener) {
        "]=>" => error.hint("A judgment is written `st =[ c ]=> st'`."),
        closer => error.hint(format!("It needs a `{closer}`.")),
    }
}

pub(super) fn wrong_closer(text: &str, opener: Span, found: Span) -> Diagnostic {
    let wanted = closer(text, opener);
    let message =
        format!("`{}` is closed by `{wanted}`, not by `{}`.", excerpt(text, opener), excerpt(text, found));
    Diagnostic::error(found, message).replace_with(wanted)
}

pub(super) fn unfinished(text: &str, opener: Span) -> Diagnostic {
    Diagnostic::error(opener, format!("This `{}` cannot be read.", excerpt(text, opener)))
        .hint("The forms are `match n with | 0 => … | S k => … end` and `if … then … else …`.")
}

/// What stands at `span` is meant to be the keyword `meant` of the command that `opener` starts.
pub(super) fn wrong_keyword(text: &str, span: Span, meant: &str, opener: &str) -> Diagnostic {
    let typed = excerpt(text, span);
    let error = |message: String| Diagnostic::error(span, message);
    match &*plain_text(&typed).to_ascii_lowercase() {
        ":" => error(format!("Imp writes `{meant}` after the condition, not `:`."))
            .fix(format!("Write `{meant}`"), vec![(span, spaced(text, span, meant))]),
        word if word.eq_ignore_ascii_case(meant) => error(format!("Imp writes `{meant}`, not `{typed}`."))
            .hint("Upper and lower case are different letters in Imp.")
            .replace_with(meant),
        "do" | "then" => error(format!("`{opener}` goes with `{meant}`, not `{typed}`.")).replace_with(meant),
        _ => error(format!("Imp writes `{meant}`, not `{typed}`.")).replace_with(meant),
    }
}

const HEADER: &str = "As in `for (I := 0; I <= 9; I := I + 1) do … end`.";

/// The command has no part at all where its first belongs.
pub(super) fn form_of(command: Command, opener: Span) -> Diagnostic {
    let word = command.keyword();
    match command.row().parts {
        [PartSort::Com, _, _, ..] => {
            Diagnostic::error(opener, format!("The three parts of `{word}` stand in brackets.")).hint(HEADER)
        }
        _ => {
            let form = command.row().spellings[0].replace(['@', '$', '#', '%'], "");
            Diagnostic::error(opener, format!("This `{word}` is not finished."))
                .hint(format!("The form is `{form}`."))
        }
    }
}

pub(super) fn wrong_header(command: Command, span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("`{}` takes three parts: a command, a condition and a command.", command.keyword()),
    )
    .hint(format!("{HEADER} A sequence there needs its own brackets."))
}

pub(super) fn misplaced_assertion(span: Span, keyword: &str) -> Diagnostic {
    Diagnostic::new(Severity::Warning, span, format!("An assertion before `{keyword}` is not read."))
        .hint("A loop's invariant is the last assertion of its body.")
}

pub(super) fn unbracketed(text: &str, keyword: Span, condition: Span) -> Diagnostic {
    Diagnostic::error(condition, format!("The condition of `{}` needs brackets.", excerpt(text, keyword)))
        .fix("Add the brackets", vec![(before(condition), "(".into()), (after(condition), ")".into())])
}

/// `{ P } c { Q }`. It is found before parsing, since the grammar takes such braces for a state or a block.
pub(super) fn single_braced_triple(text: &str, tokens: &[Token]) -> Option<Diagnostic> {
    let is = |at: usize, words: &[&str]| tokens.get(at).is_some_and(|it| words.contains(&&*it.text(text)));
    let braces: Vec<usize> = (0..tokens.len())
        .filter(|&at| matches!(tokens[at].lexeme, Lexeme::Open | Lexeme::Close) && is(at, &["{", "}"]))
        .collect();
    let shows_other =
        |at: usize| is(at, &["-->", ":=", "::=", "<-", ";", "|"]) || is_keyword(&tokens[at].text(text));
    let is_assertion = |&(open, close): &(usize, usize)| {
        let is_doubled = is(open.wrapping_sub(1), &["{"]) || is(close + 1, &["}"]);
        is(open, &["{"]) && is(close, &["}"]) && !is_doubled && !(open..close).any(shows_other)
    };
    let found: Vec<_> = braces.windows(2).map(|pair| (pair[0], pair[1])).filter(is_assertion).collect();
    let (&(open, close), last, start) = (found.first()?, found.last()?, braces[0]);
    let is_precondition =
        open == start && (is(close + 1, &["->>"]) || tokens.get(close + 1)?.starts_operand());
    // After a `)` it may be the block of a `for`.
    let is_postcondition =
        is(start + 1, &["{"]) && braces.last() == Some(&last.1) && !is(last.0.wrapping_sub(1), &[")"]);
    let starts_claim = start == 0 || is(start - 1, &[",", "(", "<{", "~", "->"]);
    (starts_claim && (is_precondition || is_postcondition)).then(|| {
        let doubled = |&(open, close): &(usize, usize)| {
            [(tokens[open].span, "{{".to_owned()), (tokens[close].span, "}}".to_owned())]
        };
        Diagnostic::error(
            tokens[open].span.to(tokens[close].span),
            "An assertion is written in `{{ }}`, not in single braces.",
        )
        .fix("Double the braces", found.iter().flat_map(doubled).collect())
    })
}

pub(super) fn declaration(text: &str, span: Span) -> Diagnostic {
    let rest = &text[span.range().end..];
    let edits = vec![(Span::new(span.range().start, text.len() - rest.trim_start().len()), String::new())];
    Diagnostic::error(span, "Imp has no declarations: a variable is 0 until it is assigned.")
        .hint("This may be another language.")
        .fix(format!("Remove `{}`", excerpt(text, span)), edits)
}

/// A symbol that is no operator, with the one that it is meant to be.
pub(super) fn wrong_operator(
    text: &str,
    symbol: &str,
    span: Span,
    dialect: Dialect,
) -> (Diagnostic, Option<Op>) {
    let (message, op) = match symbol {
        "==" => ("Imp tests equality with one `=`, not `==`.".into(), Op::Eq),
        "!=" | "#" => (format!("Imp writes “not equal” as `<>`, not `{symbol}`."), Op::Neq),
        "=<" => ("Imp writes “at most” as `<=`, not `=<`.".into(), Op::Le),
        "--" => return (shorthand(text, span, dialect), None),
        ":=" | "::=" | "<-" => {
            let error = Diagnostic::error(
                span,
                format!("Only a variable can stand before `{}`.", excerpt(text, span)),
            );
            return (
                error.hint("A variable is a name such as `X`. A keyword can be one only in double quotes."),
                None,
            );
        }
        _ => return (unexpected(text, span), None),
    };
    (Diagnostic::error(span, message).replace_with(op.row().symbol), Some(op))
}

/// `++`, `+=` and their like.
pub(super) fn shorthand(text: &str, sign: Span, dialect: Dialect) -> Diagnostic {
    let message = format!(
        "Imp has no `{}`: it changes a variable only with `{}`.",
        plain_text(&text[sign.range()]),
        dialect.assign()
    );
    Diagnostic::error(sign, message)
}

/// The same as a command. A value of more than one word may need brackets, and gets no fix.
pub(super) fn shorthand_assignment(
    text: &str,
    name: Span,
    sign: Span,
    is_one_word: bool,
    dialect: Dialect,
) -> Diagnostic {
    let (error, symbol, assign) =
        (shorthand(text, sign, dialect), plain_text(&text[sign.range()]), dialect.assign());
    let operator = if dialect.is_imp() { symbol[..1].to_owned() } else { format!("[{}]", &symbol[..1]) };
    let (typed, shown) = (&text[name.range()], excerpt(text, name));
    if !symbol.ends_with('=') {
        return Diagnostic { span: name.to(sign), ..error }
            .replace_with(&format!("{typed} {assign} {typed} {operator} 1"));
    }
    let error = error.hint(format!("Write `{shown} {assign} {shown} {operator} …`."));
    if is_one_word {
        error.fix("Write it out", vec![(sign, format!("{assign} {typed} {operator}"))])
    } else {
        error
    }
}

pub(super) fn missing_operand(text: &str, infix: Option<Infix>, sign: Span, side: &str) -> Diagnostic {
    let what = match infix {
        Some(Infix::Op(Op::And) | Infix::Coq(Function::Orb | Function::And | Function::Or)) => "A condition",
        Some(Infix::Coq(Function::Entails | Function::Equivalent)) => "An assertion",
        Some(Infix::Coq(Function::Implies | Function::Iff)) => "A statement",
        Some(Infix::MapsTo) if side == "before" => "A variable",
        Some(Infix::MapsTo | Infix::LongArrow) => "A number",
        _ => "A number or a variable",
    };
    Diagnostic::error(sign, format!("{what} is missing {side} `{}`.", excerpt(text, sign)))
}

pub(super) fn missing_operator_before(text: &str, negation: Span) -> Diagnostic {
    Diagnostic::error(negation, format!("An operator is missing before `{}`.", excerpt(text, negation)))
        .hint("Two conditions are joined by `&&`. “Not equal” is `<>`.")
}

/// `left` is the command that lacks it.
pub(in crate::syntax) fn missing_semicolon(text: &str, left: Span, dialect: Dialect) -> Diagnostic {
    let typed = &text[left.range()];
    let last_line = typed.rsplit(is_line_end).next().unwrap_or(typed).trim_start();
    let (span, seq) = (Span::new(left.range().end - last_line.len(), left.range().end), dialect.seq());
    Diagnostic::error(span, format!("A `{seq}` is missing after `{}`.", excerpt(text, span)))
        .hint(format!("Commands are separated by `{seq}`, also when each has its own line."))
        .insert(after(left), seq)
}

/// What is wrong with the separators of a sequence, if its items are commands.
pub(in crate::syntax) fn of_separators(
    text: &str,
    sequence: &Sequence,
    dialect: Dialect,
) -> impl Iterator<Item = Diagnostic> + use<> {
    let comma = sequence.comma.map(|span| {
        Diagnostic::error(span, format!("Commands are separated by `{}`, not `,`.", dialect.seq()))
            .replace_with(dialect.seq())
    });
    let trailing = sequence.trailing.map(|span| {
        let message =
            format!("Coq would refuse this `{}`, since no command follows it.", excerpt(text, span));
        Diagnostic::new(Severity::Warning, span, message)
            .hint("It goes between commands, not after each.")
            .remove()
    });
    comma.into_iter().chain(trailing)
}

pub(super) fn reach_of_negation(text: &str, sign: Span, negated: Span) -> Diagnostic {
    let message = format!(
        "This is read as `{} ({})`, as the editions before 2020 read it.",
        excerpt(text, sign),
        excerpt(text, negated)
    );
    Diagnostic::new(Severity::Warning, sign.to(negated), message)
        .hint("In today's notation a negation stops at `&&`. Brackets say which you mean.")
        .fix("Add the brackets", vec![(before(negated), "(".into()), (after(negated), ")".into())])
}
