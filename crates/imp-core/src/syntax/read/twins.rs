//! Names that differ only in case, such as `x` typed for `X`.

use std::collections::HashMap;

use super::log::quoted;
use crate::lang::{Com, Expr, Node, Program};
use crate::{Diagnostic, Severity};

/// Warns of the first variable that is read but never set, while its twin is set.
pub(super) fn unset_twin(program: &Program) -> Option<Diagnostic> {
    let (tree, root) = (&program.tree, program.root().filter(|_| !program.is_general)?);
    let mut is_set = vec![false; tree.variable_count()];
    let assigned = tree
        .descendants(root)
        .filter_map(|id| if let Node::Com(Com::Asgn(x, _)) = tree[id] { Some(x) } else { None });
    let mut twins = HashMap::new();
    for x in assigned.chain(program.start.iter().map(|(x, _)| *x)) {
        if !std::mem::replace(&mut is_set[x.index()], true) {
            twins.insert(tree.variable_name(x).to_ascii_lowercase(), x);
        }
    }
    tree.descendants(root).find_map(|id| {
        let Node::Expr(Expr::Id(x)) = tree[id] else { return None };
        // Each name is looked up once.
        if std::mem::replace(&mut is_set[x.index()], true) {
            return None;
        }
        let twin = *twins.get(&tree.variable_name(x).to_ascii_lowercase())?;
        let [name, twin] = [x, twin].map(|x| quoted(tree.variable_name(x)));
        let message = format!("`{name}` is never assigned, so it is 0.");
        let hint = format!("Case matters: `{twin}` is another variable.");
        Some(Diagnostic::new(Severity::Warning, tree.span(id), message).hint(hint))
    })
}
