//! What is worth saying of a text that reads: names that may not be what they seem.

use std::collections::{HashMap, HashSet};

use super::document::{Document, Item};
use crate::lang::Var;
use crate::lang::claim::Type;
use crate::syntax::elaborate::{Constant, Elaborator, slips};
use crate::syntax::log::quoted;
use crate::{Diagnostic, Severity, Span};

fn warning(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Severity::Warning, span, message)
}

/// The bare names that are read and never set, in the order of the text.
fn unset(elaborator: &Elaborator) -> Vec<(Var, Span)> {
    let slots: HashSet<Var> = elaborator.binders.iter().filter_map(|binder| binder.slot).collect();
    let all = elaborator.unbound.iter().map(|(x, span)| (*x, *span));
    let mut unset: Vec<_> = all.filter(|(x, _)| !elaborator.set.contains(x) && !slots.contains(x)).collect();
    unset.sort_by_key(|(_, span)| span.start);
    unset
}

/// The names of a Coq sentence that Coq would not know, and that nothing shows to be variables.
pub(super) fn unbound(
    document: &Document,
    elaborator: &Elaborator,
    at: u32,
    is_claim: bool,
) -> Vec<Diagnostic> {
    let (context, tree) = (&document.context, &elaborator.tree);
    let mut unset = unset(elaborator);
    unset.retain(|(x, _)| !matches!(tree.variable_name(*x), "W" | "X" | "Y" | "Z"));
    if unset.is_empty() {
        return Vec::new();
    }
    let given = document.start(tree.language).0.iter().map(|given| context.variable(given, at));
    let defined = context
        .definitions
        .iter()
        .filter_map(|it| if let Constant::Variable(x) = it.constant.as_ref()? { Some(&**x) } else { None });
    let known: HashSet<&str> = given.chain(defined).collect();
    let told = |(x, span): (Var, Span)| {
        let name = Some(tree.variable_name(x)).filter(|name| !known.contains(name))?;
        let error =
            slips::undefined(name, span).hint(format!("If it is a variable, write `\"{}\"`.", quoted(name)));
        let message = format!(
            "`{}` is not defined in this text, so it is read as a variable, which is 0.",
            quoted(name)
        );
        Some(if is_claim { error } else { Diagnostic { severity: Severity::Warning, message, ..error } })
    };
    unset.into_iter().filter_map(told).collect()
}

/// Says once that the text's own definitions of the book's names are not what is used.
pub(super) fn book_meanings(elaborator: &Elaborator, span: Span) -> Option<Diagnostic> {
    const LISTED: usize = 4;
    let list = |names: &[String]| {
        let shown: Vec<String> =
            names.iter().take(LISTED).map(|name| format!("`{}`", quoted(name))).collect();
        shown.join(", ") + if names.len() > LISTED { " and more" } else { "" }
    };
    let [functions, notations] = &elaborator.borrowed;
    let own = match (functions.is_empty(), notations.is_empty()) {
        (true, true) => return None,
        (false, true) => format!("its own {}", list(functions)),
        (true, false) => format!("its own `Notation` for {}", list(notations)),
        (false, false) => format!("its own {}, and a `Notation` for {}", list(functions), list(notations)),
    };
    Some(Diagnostic::new(
        Severity::Note,
        span,
        format!("The text has {own}. The answer is for the book's meaning."),
    ))
}

pub(super) fn of_variables(document: &Document, item: &Item, elaborator: &Elaborator) -> Vec<Diagnostic> {
    let tree = &elaborator.tree;
    let mut found = look_alikes(elaborator);
    // A claim about all states sets every variable.
    if elaborator.binders.iter().any(|binder| binder.ranges_over == Type::State)
        || item.body.is_some_and(|body| document.phrases[body].has_assertion)
    {
        return found;
    }
    let unset = unset(elaborator);
    if let Some(&(_, span)) =
        unset.iter().find(|(x, _)| tree.variable_name(*x) == "any").filter(|_| item.dialect.is_imp())
    {
        let warning = warning(span, "`any` is a variable that is never assigned, so it is 0.".into());
        found.push(warning.hint("For a number of your choice, write `ANY`.").replace_with("ANY"));
    }
    let mut set: Vec<Var> = elaborator.set.iter().copied().collect();
    set.sort();
    let by_lower_case: HashMap<String, Var> =
        set.into_iter().map(|x| (tree.variable_name(x).to_ascii_lowercase(), x)).collect();
    found.extend(unset.into_iter().find_map(|(x, span)| {
        let other = *by_lower_case.get(&tree.variable_name(x).to_ascii_lowercase())?;
        let [name, other] = [x, other].map(|x| quoted(tree.variable_name(x)));
        Some(
            warning(span, format!("`{name}` is never assigned, so it is 0."))
                .hint(format!("Case matters: `{other}` is another variable.")),
        )
    }));
    found
}

/// Letters of Cyrillic and Greek, each with the Latin one that it looks like.
const LOOK_ALIKES: [(&str, &str); 2] =
    [("АВЕКМНОРСТХУІЈЅԜаеорсхуіјѕ", "ABEKMHOPCTXYIJSWaeopcxyijs"), ("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧνο", "ABEZHIKMNOPTYXvo")];

fn latin(c: char) -> char {
    let mut pairs = LOOK_ALIKES.iter().flat_map(|(others, latin)| others.chars().zip(latin.chars()));
    pairs.find(|(other, _)| *other == c).map_or(c, |(_, latin)| latin)
}

fn look_alikes(elaborator: &Elaborator) -> Vec<Diagnostic> {
    let tree = &elaborator.tree;
    let told = |(&x, &span): (&Var, &Span)| {
        let name = Some(tree.variable_name(x)).filter(|name| !name.is_ascii())?;
        let shown = quoted(name);
        if name.contains(['²', '³', '¹', '⁰', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', 'ⁿ']) {
            return Some(
                warning(span, format!("`{shown}` is a variable of its own, and no power."))
                    .hint("For a square, write `X * X`."),
            );
        }
        let meant: String = name.chars().map(latin).collect();
        let odd = name.chars().find(|&c| latin(c) != c)?;
        let is_mixed = name.contains(|c: char| c.is_ascii_alphabetic());
        let is_known = tree.find_variable(&meant).is_some() || matches!(&*meant, "W" | "X" | "Y" | "Z");
        let message = format!("`{shown}` only looks like `{}`, and is another variable.", quoted(&meant));
        (meant.is_ascii() && (is_mixed || is_known)).then(|| {
            warning(span, message)
                .hint(format!("Its `{odd}` is U+{:04X}, which is no Latin letter.", odd as u32))
                .replace_with(&meant)
        })
    };
    let mut found: Vec<Diagnostic> = elaborator.unbound.iter().filter_map(told).collect();
    found.sort_by_key(|warning| warning.span.start);
    found
}
