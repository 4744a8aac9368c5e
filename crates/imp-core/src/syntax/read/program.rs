//! One item, with the user's other texts, as the program that runs.

use std::rc::Rc;

use super::document::{Document, Item};
use super::{fields, warnings};
use crate::lang::claim::{Focus, Formula, Statement, Type};
use crate::lang::{Com, Instruction, Language, Num, Program, Subject};
use crate::syntax::elaborate::{Elaborator, Goal};
use crate::syntax::log::{Failed, Log};
use crate::syntax::parse::Shape;
use crate::{Diagnostic, Field, Severity, Span};

/// What an item claims, or why that cannot be read.
type Claimed = Option<Result<Rc<Statement>, String>>;

pub(super) fn read(
    document: &Document,
    item: &Item,
    arguments: &[Num],
    log: &mut Log,
) -> (Result<Program, Failed>, Claimed) {
    let (elaborator, read) = document.elaborate(item, item.goal, arguments);
    let is_claim = matches!(item.goal, Goal::Claim(_));
    if let Ok((formula, ty)) = read {
        let says_something = ty == Type::Prop && !elaborator.is_open_ended();
        let (program, statement) = assemble(document, item, elaborator, formula, is_claim, log);
        return (program, statement.filter(|_| says_something).map(Ok));
    }
    let error = elaborator.log.first_error().cloned();
    let unread = is_claim.then(|| Err(error.as_ref().map(|error| error.message.clone()).unwrap_or_default()));

    // A program runs whatever its assertions say.
    let is_decorated =
        |body| matches!(document.phrases[document.phrases.unwrapped(body)].shape, Shape::Decorated(_));
    if let Some(error) = error.filter(|_| {
        is_claim
            && (item.ty == Type::Decorated || (item.name.is_empty() && item.body.is_some_and(is_decorated)))
    }) && let (erased, Ok((command, _))) = document.elaborate(item, Goal::Program(Type::Com), arguments)
    {
        let message = format!("The assertions are not checked. {}", error.message);
        log.add(Diagnostic { severity: Severity::Warning, message, ..error });
        return (assemble(document, item, erased, command, false, log).0, unread);
    }
    log.extend(elaborator.log.list);
    log.extend(document.start(item.dialect.language()).1.list.iter().cloned());
    (Err(Failed), unread)
}

pub(super) fn computed(span: Span) -> Diagnostic {
    Diagnostic::error(span, "This is computed by a function, so it does not run by itself.")
        .hint("A claim may use it, and so may `Compute`.")
}

fn assemble(
    document: &Document,
    item: &Item,
    mut elaborator: Elaborator,
    formula: Formula,
    is_claim: bool,
    log: &mut Log,
) -> (Result<Program, Failed>, Option<Rc<Statement>>) {
    let (input, language) = (document.input, item.dialect.language());
    let (given_stack, stack_log) = fields::numbers(input, Field::Stack, language);
    let (choices, choices_log) = fields::numbers(input, Field::Choices, Language::Imp);
    for own in [&elaborator.log, &document.start(language).1, &stack_log, &choices_log] {
        log.extend(own.list.iter().cloned());
    }
    log.extend(warnings::book_meanings(&elaborator, item.body_span));

    let (binders, body) = formula.under_foralls();
    let has_free_state = matches!(binders[..], [only] if { let it = &elaborator.binders[only.0 as usize]; it.is_implicit && it.ranges_over == Type::State });
    // Before the start state adds its variables, which are nothing to the claim.
    let statement = is_claim.then(|| Rc::new(elaborator.statement(formula.clone())));
    // A claim with a state of its own leaves the user's variables out of the tree.
    let own = Focus::of(&elaborator.tree, &formula, item.body_span);
    let has_start = own.as_ref().is_some_and(|focus| focus.start.is_some());
    let given = if has_start { Vec::new() } else { elaborator.given_state(item.span.start) };
    let is_general = has_free_state && !given.is_empty();
    let focus = match has_free_state {
        true => Focus::of(
            &elaborator.tree,
            &body.replaced(&|part| (*part == Formula::Bound(binders[0])).then(|| Formula::state(&given))),
            item.body_span,
        )
        .map(|focus| Focus { expected: focus.expected.filter(|_| is_general), ..focus }),
        false => own,
    };
    let focus = match (focus, &formula) {
        (Some(focus), _) if is_claim => focus,
        (Some(focus), Formula::Syntax(_)) => focus,
        _ => {
            let subject = match formula.code() {
                _ if is_claim => Subject::Command(elaborator.tree.add_com(Com::Skip, item.body_span)),
                Some(code) => {
                    Subject::Code(code.into_iter().map(|instruction| (instruction, item.body_span)).collect())
                }
                None => return (Err(log.add(computed(item.body_span))), None),
            };
            Focus { subject, start: None, stack: None, expected: None }
        }
    };
    let mut program = Program {
        subject: with_places(focus.subject, &elaborator.instructions),
        notation: elaborator.notation(),
        start: focus.start.unwrap_or(given),
        stack: focus.stack.unwrap_or(given_stack),
        choices,
        is_general: is_general && focus.expected.is_some(),
        claim: focus.expected,
        statement: statement.clone(),
        tree: Default::default(),
    };
    log.extend(warnings::of_variables(document, item, &elaborator));
    program.tree = elaborator.tree;
    (Ok(program), statement)
}

/// Gives each instruction the place where it was written.
fn with_places(subject: Subject, written: &[(Instruction, Span)]) -> Subject {
    match subject {
        Subject::Code(code)
            if code.len() <= written.len() && code.iter().zip(written).all(|(a, b)| a.0 == b.0) =>
        {
            Subject::Code(written[..code.len()].into())
        }
        subject => subject,
    }
}
