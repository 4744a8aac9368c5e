//! What can be known of a command's control flow without running it.

use crate::lang::{Kind, NodeId, Op, Tree};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub parent: Option<NodeId>,
    /// The command that starts when this one ends without a `break`. After a body, its loop.
    pub next: Option<NodeId>,
    /// The innermost loop around this node, and how many there are.
    pub enclosing_loop: Option<NodeId>,
    pub loops_around: u32,
    /// Ancestors in the tree.
    pub depth: u32,
    /// A loop that never ends once its guard is true: the guard reads neither `ANY` nor a variable that
    /// the body assigns, and the body has no `/` and no `break` of its own.
    pub frozen: bool,
    /// The node's number in preorder, and the size of its subtree.
    order: u32,
    size: u32,
}

#[derive(Debug)]
pub(crate) struct Flow {
    places: Vec<Place>,
    pub has_loop: bool,
    pub has_break: bool,
    /// Whether evaluating a part can matter beyond its value: `ANY` takes a choice, `/` gets stuck.
    pub has_effects: bool,
}

impl Flow {
    pub fn new(tree: &Tree, root: NodeId) -> Self {
        let mut places = vec![Place::default(); tree.len()];
        let (mut divides, mut breaks) = (vec![false; tree.len()], vec![false; tree.len()]);
        for id in tree.ids() {
            let (kind, at) = (&tree[id], id.index());
            places[at].size = 1 + kind.children().map(|child| places[child.index()].size).sum::<u32>();
            divides[at] = matches!(kind, Kind::Binary(Op::Div, ..))
                || kind.children().any(|child| divides[child.index()]);
            breaks[at] = match kind {
                Kind::While(..) => false,
                _ => *kind == Kind::Break || kind.children().any(|child| breaks[child.index()]),
            };
        }

        let mut flow = Self { places, has_loop: false, has_break: false, has_effects: divides[root.index()] };
        let mut assignments = vec![Vec::new(); tree.variable_count()];
        let mut loops = Vec::new();
        for (order, id) in tree.descendants(root).enumerate() {
            flow.places[id.index()].order = order as u32;
            flow.place_children(tree, id);
            match tree[id] {
                Kind::Asgn(x, _) => assignments[x.index()].push(order as u32),
                Kind::While(guard, body) => loops.push((id, guard, body)),
                Kind::Break => flow.has_break = true,
                Kind::Any => flow.has_effects = true,
                _ => {}
            }
        }
        flow.has_loop = !loops.is_empty();
        for (id, guard, body) in loops {
            let Place { order, size, .. } = flow[body];
            let can_change = |part| match tree[part] {
                Kind::Id(x) => {
                    let orders = &assignments[x.index()];
                    orders.get(orders.partition_point(|&at| at < order)).is_some_and(|&at| at < order + size)
                }
                ref other => *other == Kind::Any,
            };
            flow.places[id.index()].frozen =
                !divides[body.index()] && !breaks[body.index()] && !tree.descendants(guard).any(can_change);
        }
        flow
    }

    fn place_children(&mut self, tree: &Tree, id: NodeId) {
        let own = self[id];
        let is_loop = matches!(tree[id], Kind::While(..));
        for child in tree[id].children() {
            let place = &mut self.places[child.index()];
            place.parent = Some(id);
            place.depth = own.depth + 1;
            place.enclosing_loop = if is_loop { Some(id) } else { own.enclosing_loop };
            place.loops_around = own.loops_around + u32::from(is_loop);
            place.next = match tree[id] {
                Kind::Seq(first, second) if child == first => Some(second),
                Kind::While(..) => Some(id),
                _ => own.next,
            };
        }
    }

    /// Whether `inner` is `outer` or lies below it.
    pub fn contains(&self, outer: NodeId, inner: NodeId) -> bool {
        self[inner].order.wrapping_sub(self[outer].order) < self[outer].size
    }

    /// Whether `first` starts before `second` in the program.
    pub fn precedes(&self, first: NodeId, second: NodeId) -> bool {
        self[first].order < self[second].order
    }
}

impl std::ops::Index<NodeId> for Flow {
    type Output = Place;

    fn index(&self, id: NodeId) -> &Place {
        &self.places[id.index()]
    }
}
