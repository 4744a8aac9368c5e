//! The syntax tree as a picture: for the AST view, for `imp ast`, and as a file.

mod extent;
mod layout;
pub(crate) mod node;
mod svg;
#[cfg(test)]
mod tests;

pub(crate) use layout::Drawing;
pub(crate) use svg::svg;

use crate::lang::{NodeId, Notation, Origin, Term, spelling};
use crate::syntax::print::Printer;

pub(crate) const NO_TREE: &str = "A stack program is a list of instructions, so it has no syntax tree.";

/// A node's constructor, marked † if it is ours, and the number or variable that it holds.
pub(crate) fn label(printer: &Printer, id: NodeId) -> (String, String) {
    let tree = printer.tree;
    let (number, variable) = spelling::leaf_constructors(tree.language);
    let quoted = Printer { notation: Notation::Constructors, ..*printer };
    let held = tree[id].variable().map(|x| quoted.variable(x)).unwrap_or_default();
    let (name, held) = match Term::Node(id).open(tree) {
        Term::Num(n) if n.is_negative() => (number, format!("({})", printer.number(&n))),
        Term::Num(n) => (number, printer.number(&n)),
        Term::App(head, _) => (spelling::constructor(head, tree.language).unwrap_or_default(), held),
        Term::Bool(v) => (if v { "BTrue" } else { "BFalse" }, held),
        _ => (variable, held),
    };
    let is_ours = tree[id].command().is_some_and(|command| command.row().origin == Origin::Ours);
    (format!("{}{}", printer.edition().rename(name), if is_ours { "†" } else { "" }), held)
}
