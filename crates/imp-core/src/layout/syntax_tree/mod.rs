//! The syntax tree as a picture: for the AST view, for `imp ast`, and as a file.

mod extent;
mod layout;
mod svg;
#[cfg(test)]
mod tests;

pub(crate) use layout::Drawing;
pub(crate) use svg::svg;

use crate::lang::{Kind, NodeId, Notation, Term, spelling};
use crate::syntax::print::Printer;

pub(crate) const NO_TREE: &str = "A stack program is a list of instructions, so it has no syntax tree.";

/// A node's constructor, marked † if it is ours, and the number or variable that it holds.
pub(crate) fn label(printer: &Printer, id: NodeId) -> (String, String) {
    let tree = printer.tree;
    let (number, variable) = spelling::leaf_constructors(tree.language);
    let quoted = Printer { notation: Notation::Constructors, ..*printer };
    let (name, held) = match (&tree[id], Term::Node(id).open(tree)) {
        (Kind::Num(n), _) if n.is_negative() => (number, format!("({})", printer.number(n))),
        (Kind::Num(n), _) => (number, printer.number(n)),
        (Kind::Id(x), _) => (variable, quoted.variable(*x)),
        (Kind::Asgn(x, _), _) if printer.notation.is_old() => ("CAss", quoted.variable(*x)),
        (kind, Term::App(head, _)) => {
            let held = if let Kind::Asgn(x, _) = kind { quoted.variable(*x) } else { String::new() };
            (spelling::constructor(head, tree.language).unwrap_or_default(), held)
        }
        (kind, _) => (if *kind == Kind::Bool(true) { "BTrue" } else { "BFalse" }, String::new()),
    };
    let is_ours = matches!(tree[id], Kind::For(_));
    (format!("{name}{}", if is_ours { "†" } else { "" }), held)
}
