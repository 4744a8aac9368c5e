//! Copying and comparing trees, without recursion.

use crate::lang::{Node, NodeId, Tree, Var};

/// A tree with no nodes yet, and the same variables in the same slots.
pub(crate) fn with_variables_of(tree: &Tree) -> Tree {
    let mut fresh = Tree::new(tree.language);
    for slot in 0..tree.variable_count() as u32 {
        fresh.variable(tree.variable_name(Var(slot)));
    }
    fresh
}

/// `root` alone, with no node shared, in a tree whose first variables are those of `like`.
pub(crate) fn copy(tree: &Tree, root: NodeId, like: &Tree) -> (Tree, NodeId) {
    let mut fresh = with_variables_of(like);
    (0..tree.variable_count() as u32).for_each(|slot| _ = fresh.variable(tree.variable_name(Var(slot))));
    let root = graft(&mut fresh, tree, root, |_| None);
    (fresh, root)
}

/// Adds a copy of `root` to another tree, with what `replace` gives for a leaf.
pub(crate) fn graft(
    onto: &mut Tree,
    tree: &Tree,
    root: NodeId,
    replace: impl Fn(&Node) -> Option<Node>,
) -> NodeId {
    let preorder: Vec<NodeId> = tree.descendants(root).collect();
    // In reverse, each node finds its children on top of this stack, the first one uppermost.
    let mut made = Vec::new();
    for &id in preorder.iter().rev() {
        let node = tree[id].map(|child| made.pop().unwrap_or(child));
        let slot = node.variable().map(|x| onto.variable(tree.variable_name(x)));
        let node = node.rename(|x| slot.unwrap_or(x));
        made.push(onto.add(replace(&node).unwrap_or(node), tree.span(id)));
    }
    made[0]
}

/// Whether two programs have the same constructors, numbers and variable names throughout.
pub(crate) fn same_tree(first: &Tree, first_root: NodeId, second: &Tree, second_root: NodeId) -> bool {
    let bare = |node: &Node| node.map(|_| NodeId(0)).rename(|_| Var(0));
    let name = |tree: &Tree, id: NodeId| tree[id].variable().map(|x| tree.variable_name(x).to_owned());
    // A constructor fixes how many children follow it, so equal preorders end together.
    let mut pairs = first.descendants(first_root).zip(second.descendants(second_root));
    pairs.all(|(a, b)| bare(&first[a]) == bare(&second[b]) && name(first, a) == name(second, b))
}
