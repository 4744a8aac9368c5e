//! What can be known of a command's control flow without running it. It follows from the rules' plans.

use crate::lang::{ComId, Command, Expr, Node, NodeId, Op, Signals, Tree};
use crate::semantics::ceval::{Plan, Premise, Rules};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Target {
    Command(ComId),
    /// The guard of a command that tests it after running a part.
    Test(ComId),
    #[default]
    End,
    NoRule,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Exit {
    pub to: Target,
    /// The command itself ends abruptly this way.
    pub is_abrupt: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Control {
    pub parent: Option<NodeId>,
    /// The part that a command runs before it does anything else.
    pub first: Option<ComId>,
    /// Where it goes on if its expression is false, and if it is true.
    pub exits: [Exit; 2],
    /// The command that an abrupt end of this one gets as far as.
    pub catcher: Option<ComId>,
    /// The innermost loop around this node, and how many there are.
    pub enclosing_loop: Option<ComId>,
    pub loops_around: u32,
    /// Ancestors in the tree.
    pub depth: u32,
    /// A loop that never ends once its guard is true: the guard reads neither `ANY` nor a variable that
    /// the body assigns, and the body can neither get stuck nor leave the loop.
    pub frozen: bool,
    /// The node's number in preorder, and the size of its subtree.
    order: u32,
    size: u32,
}

#[derive(Debug)]
pub(crate) struct Flow {
    controls: Vec<Control>,
    pub has_loop: bool,
    pub signals: Signals,
    /// A command of the program that has only small steps.
    pub without_rule: Option<Command>,
    /// Whether evaluating a part can matter beyond its value: `ANY` takes a choice, `/` gets stuck.
    pub has_effects: bool,
}

impl Flow {
    pub fn new(tree: &Tree, root: impl Into<NodeId>) -> Self {
        let (root, rules) = (root.into(), Rules::of_tree(tree));
        let mut controls = vec![Control::default(); tree.len()];
        for id in tree.ids() {
            controls[id.index()].size =
                1 + tree[id].children().map(|child| controls[child.index()].size).sum::<u32>();
        }
        let mut flow = Self {
            controls,
            has_loop: false,
            signals: rules.signals,
            without_rule: rules.without_rule(tree, root),
            has_effects: false,
        };
        // Where each command goes on after a normal end, and after an abrupt one.
        let mut after = vec![[Target::End; 2]; tree.len()];
        for (order, id) in tree.descendants(root).enumerate() {
            flow.controls[id.index()].order = order as u32;
            flow.has_loop |= tree[id].is_loop();
            flow.has_effects |= matches!(tree[id], Node::Expr(Expr::Any | Expr::Binary(Op::Div, ..)));
            flow.place_children(tree, id);
            let Some(c) = tree.com(id) else { continue };
            let plan = rules.plan(tree[c].command());
            match (flow.follow(tree, c, plan, None, &mut after), plan) {
                (Exit { to: Target::Command(first), .. }, Plan::Run(..)) => {
                    flow.controls[c.index()].first = Some(first)
                }
                (exit, _) if exit.to != Target::Test(c) => flow.controls[c.index()].exits = [exit; 2],
                _ => {}
            }
        }
        if flow.has_loop {
            flow.find_frozen_loops(tree, root);
        }
        flow
    }

    fn place_children(&mut self, tree: &Tree, id: NodeId) {
        let (own, is_loop) = (self[id], tree[id].is_loop());
        for child in tree[id].children() {
            let control = &mut self.controls[child.index()];
            control.parent = Some(id);
            control.depth = own.depth + 1;
            control.enclosing_loop = if is_loop { tree.com(id) } else { own.enclosing_loop };
            control.loops_around = own.loops_around + u32::from(is_loop);
        }
    }

    /// Where control goes when this much of a command's plan is left, and its last premise has `ended` so.
    fn follow(
        &mut self,
        tree: &Tree,
        c: ComId,
        plan: &Plan,
        ended: Option<bool>,
        after: &mut [[Target; 2]],
    ) -> Exit {
        let to = match plan {
            Plan::Evaluate(rest) => return self.follow(tree, c, rest, ended, after),
            Plan::Test(rests) => {
                self.controls[c.index()].exits =
                    rests.each_ref().map(|rest| self.follow(tree, c, rest, ended, after));
                Target::Test(c)
            }
            Plan::Run(Premise::Itself, _) => Target::Command(c),
            Plan::Run(held, rests) => {
                let part = held.of(c, tree[c]);
                after[part.index()] =
                    [0, 1].map(|way| self.follow(tree, c, &rests[way], Some(way == 1), after).to);
                let catches = matches!(&rests[1], Plan::Apply(rule) if rule.ends_abruptly() == Some(false));
                self.controls[part.index()].catcher = if catches { Some(c) } else { self[c].catcher };
                Target::Command(part)
            }
            Plan::Apply(rule) => {
                let is_abrupt = rule.ends_abruptly().or(ended) == Some(true);
                return Exit { to: after[c.index()][usize::from(is_abrupt)], is_abrupt };
            }
            Plan::NoRule => Target::NoRule,
        };
        Exit { to, is_abrupt: false }
    }

    fn find_frozen_loops(&mut self, tree: &Tree, root: NodeId) {
        let preorder: Vec<NodeId> = tree.descendants(root).collect();
        let mut assignments = vec![Vec::new(); tree.variable_count()];
        // For each node, the least depth that something in it can escape to. Getting stuck escapes all.
        let mut escapes = vec![u32::MAX; tree.len()];
        for &id in preorder.iter().rev() {
            let Control { exits, catcher, order, .. } = self[id];
            let own = match &tree[id] {
                Node::Expr(e) => matches!(e, Expr::Binary(Op::Div, ..)).then_some(0),
                Node::Com(_) if exits.iter().any(|exit| exit.to == Target::NoRule) => Some(0),
                Node::Com(c) => {
                    c.assigned().into_iter().for_each(|x| assignments[x.index()].push(order));
                    exits
                        .iter()
                        .any(|exit| exit.is_abrupt)
                        .then(|| catcher.map_or(0, |catcher| self[catcher].depth))
                }
            };
            escapes[id.index()] =
                tree[id].children().map(|part| escapes[part.index()]).chain(own).min().unwrap_or(u32::MAX);
        }
        for &id in preorder.iter().filter(|&&id| tree[id].is_loop()) {
            let Control { order, size, depth, first, .. } = self[id];
            let (Some(c), None) = (tree[id].as_com(), first) else { continue };
            let can_change = |part: NodeId| {
                let is_assigned = |orders: &Vec<u32>| {
                    orders.get(orders.partition_point(|&at| at >= order + size)).is_some_and(|&at| at > order)
                };
                tree[part].chooses()
                    || tree[part].variable().is_some_and(|x| is_assigned(&assignments[x.index()]))
            };
            self.controls[id.index()].frozen = c.commands().all(|body| escapes[body.index()] > depth)
                && c.expression().is_some_and(|guard| !tree.descendants(guard).any(can_change));
        }
    }

    /// Whether `inner` is `outer` or lies below it.
    pub fn contains(&self, outer: impl Into<NodeId>, inner: impl Into<NodeId>) -> bool {
        let (outer, inner) = (outer.into(), inner.into());
        self[inner].order.wrapping_sub(self[outer].order) < self[outer].size
    }

    /// Whether `first` starts before `second` in the program.
    pub fn precedes(&self, first: ComId, second: ComId) -> bool {
        self[first].order < self[second].order
    }

    /// A node and all that it lies in, from the inside out.
    pub fn outwards(&self, id: impl Into<NodeId>) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id.into()), |&id| self[id].parent)
    }
}

impl<T: Into<NodeId>> std::ops::Index<T> for Flow {
    type Output = Control;

    fn index(&self, id: T) -> &Control {
        &self.controls[id.into().index()]
    }
}
