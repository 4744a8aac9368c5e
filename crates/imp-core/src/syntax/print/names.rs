//! Short names for the parts of a program that are too long to repeat in every judgment.

use std::collections::HashMap;

use super::{Line, Printer, Role, abridged_name};
use crate::lang::spelling::Segment;
use crate::lang::{Expr, Language, Node, NodeId, Notation, Sort, Term, Tree};

/// Columns that a name is taken to need.
const NAME_COLUMNS: usize = 5;
/// For a command, a condition and a number. Words, since `c1`, `b` and `a` are the rules' metavariables.
const INCIDENTAL: [&str; 3] = ["cmd", "test", "expr"];

#[derive(Debug, Default)]
pub(crate) struct Names {
    /// A stem, as its place in `stems`, and a number among the parts that share it.
    named: HashMap<NodeId, (usize, u32)>,
    stems: Vec<Stem>,
}

#[derive(Debug)]
struct Stem {
    text: String,
    /// How many parts it numbers. The name of an entry numbers none, however often it is used.
    count: u32,
}

impl Stem {
    fn is_incidental(&self) -> bool {
        self.count > 0 && INCIDENTAL.contains(&self.text.trim_end_matches('\''))
    }
}

impl Names {
    /// Names parts of `root` until no part's text passes about `columns`. Entries keep their own names.
    pub fn new(tree: &Tree, root: NodeId, notation: Notation, columns: usize) -> Self {
        let printer = Printer::for_view(tree, notation);
        let variable_columns: Vec<usize> = (0..tree.variable_count() as u32)
            .map(|slot| printer.variable(crate::lang::Var(slot)).chars().count())
            .collect();
        // A name costs the reader a look elsewhere, so it must save more than a few columns.
        let shortest_named = (columns * 2 / 3).clamp(2 * NAME_COLUMNS, 3 * NAME_COLUMNS);
        let mut widths = vec![0; tree.len()];
        let mut stems: Vec<Option<&str>> = vec![None; tree.len()];
        for id in tree.ids() {
            let node = &tree[id];
            let is_spelled_out = match node {
                Node::Expr(_) => printer.edition().spells_out_expressions,
                Node::Com(_) => printer.edition().spells_out_commands,
            };
            let own = own_columns(node, tree.language)
                + node.variable().map_or(0, |x| variable_columns[x.index()])
                + if is_spelled_out { 6 } else { 0 };
            let parts = tree.written_children(id);
            let total = |widths: &[usize]| own + parts.iter().map(|part| widths[part.index()]).sum::<usize>();
            let loop_name = node.command().and_then(|command| command.row().loop_name);
            let body = parts.iter().copied().rfind(|&part| loop_name.is_some() && tree.com(part).is_some());
            // A loop and its body are written again at each iteration, so they are named sooner.
            if let Some(body) =
                body.filter(|&body| widths[body.index()] > columns / 2 && tree[body].variable().is_none())
            {
                (stems[body.index()], widths[body.index()]) =
                    (stems[body.index()].or(Some("body")), NAME_COLUMNS);
            }
            while total(&widths) > columns {
                let longest = parts.iter().copied().max_by_key(|part| widths[part.index()]);
                let Some(part) = longest.filter(|part| widths[part.index()] > shortest_named) else {
                    break;
                };
                if stems[part.index()].is_some() || tree[part].children().next().is_none() {
                    break;
                }
                (stems[part.index()], widths[part.index()]) = (Some(stem_for(tree, part)), NAME_COLUMNS);
            }
            widths[id.index()] = total(&widths);
            if let Some(name) = tree.entry_name(id) {
                (stems[id.index()], widths[id.index()]) =
                    (Some(name), name.chars().count().min(2 * NAME_COLUMNS));
            } else if loop_name.is_some() && widths[id.index()] > (columns * 2 / 3).min(24) {
                (stems[id.index()], widths[id.index()]) = (loop_name, NAME_COLUMNS);
            }
        }
        Self::number(tree, root, &stems)
    }

    /// Only the names of entries, whole, for source text.
    pub fn of_entries(tree: &Tree) -> Self {
        let mut names = Self::default();
        for (id, name) in tree.ids().filter_map(|id| Some((id, tree.entry_name(id)?))) {
            let text = if name.contains(char::is_whitespace) { format!("({name})") } else { name.to_owned() };
            names.named.insert(id, (names.stems.len(), 0));
            names.stems.push(Stem { text, count: 0 });
        }
        names
    }

    /// Numbers the parts of each stem in the order of the text.
    fn number(tree: &Tree, root: NodeId, stems: &[Option<&str>]) -> Self {
        let taken: std::collections::HashSet<&str> =
            tree.ids().filter_map(|id| tree.entry_name(id)).collect();
        let mut names = Self::default();
        let mut places: HashMap<(&str, bool), usize> = HashMap::new();
        for id in tree.descendants(root) {
            let Some(stem) = stems[id.index()] else { continue };
            let is_entry = tree.entry_name(id).is_some();
            let place = *places.entry((stem, is_entry)).or_insert_with(|| {
                let mut text = abridged_name(stem);
                while !is_entry && (taken.contains(text.as_str()) || tree.find_variable(&text).is_some()) {
                    text.push('\'');
                }
                names.stems.push(Stem { text, count: 0 });
                names.stems.len() - 1
            });
            names.stems[place].count += u32::from(!is_entry);
            names.named.insert(id, (place, names.stems[place].count));
        }
        names
    }

    /// Whether a part is named only to keep the text around it short.
    fn is_incidental(&self, id: NodeId) -> bool {
        self.named.get(&id).map(|&(place, _)| &self.stems[place]).is_some_and(Stem::is_incidental)
    }

    /// A part's name and subscript. A word that names one part alone has no subscript.
    pub fn get(&self, id: NodeId) -> Option<(&str, String)> {
        let &(place, number) = self.named.get(&id)?;
        let stem = &self.stems[place];
        let numbered = stem.count > 1 || stem.is_incidental();
        Some((&stem.text, if numbered { number.to_string() } else { String::new() }))
    }
}

impl Printer<'_> {
    /// What a judgment is about. There a part needs no incidental name: its own text is short enough.
    pub(super) fn subject(&self, term: &Term) -> Term {
        match (term, self.names) {
            (Term::Node(id), Some(names)) if names.is_incidental(*id) => term.open(self.tree),
            _ => term.clone(),
        }
    }

    /// What a named part stands for: `loop = while X <> 0 do body end`.
    pub fn definition(&self, id: NodeId) -> Line {
        let mut line = self.line(&Term::Node(id));
        line.push(" = ", "", Role::Frame, false);
        line.pieces.extend(self.line(&Term::Node(id).open(self.tree)).pieces);
        line
    }
}

/// About the columns that a node takes, without its children and its variable.
fn own_columns(node: &Node, language: Language) -> usize {
    match node {
        Node::Expr(Expr::Num(n)) => (n.bits() * 3 / 10 + 1).min(24),
        Node::Expr(Expr::Id(_)) => 0,
        Node::Expr(Expr::Any | Expr::Not(_)) => 2,
        Node::Expr(Expr::Binary(..) | Expr::Bool(_)) => 4,
        Node::Com(c) => {
            let segments = language.notation().edition(language).spelling(c.command()).segments();
            segments.map(|segment| if let Segment::Text(text) = segment { text.len() } else { 0 }).sum()
        }
    }
}

fn stem_for(tree: &Tree, id: NodeId) -> &'static str {
    match tree[id].sort() {
        Sort::Com => tree[id].command().and_then(|command| command.row().loop_name).unwrap_or(INCIDENTAL[0]),
        Sort::Bexp => INCIDENTAL[1],
        Sort::Aexp => INCIDENTAL[2],
    }
}
