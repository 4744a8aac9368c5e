//! Answers the AST view.

use crate::app::protocol::Wait;
use crate::app::protocol::ast::{AstNode, AstShown, AstWindow, ConstructorTerm, Reveal};
use crate::app::session::Session;
use crate::lang::{NodeId, Notation, Term, Tree};
use crate::layout::syntax_tree::{Drawing, NO_TREE};
use crate::syntax::print::Printer;
use crate::{Span, syntax};

/// Rows of a window, whatever is asked for.
const MOST_ROWS: u32 = 200;
/// Columns of a constructor term that are shown.
const TERM_COLUMNS: usize = 800;

impl AstWindow {
    pub(crate) fn answer(&self, session: &Session) -> Result<Result<AstShown, String>, Wait> {
        let program = session.program()?;
        let Some(root) = program.root() else { return Ok(Err(NO_TREE.into())) };
        let (tree, printer) = (&program.tree, Printer::for_view(&program.tree, session.notation()));
        let key = (self.columns, self.folded.clone());
        let drawing =
            &*session.cache.drawing.get(key, || Drawing::new(&printer, root, self.columns, &self.folded));
        let count = drawing.nodes.len() as u32;
        let cursor = match self.reveal {
            Reveal::Source(span) => holder(drawing, tree, span, self.cursor),
            _ => None,
        };
        let cursor = cursor.unwrap_or(self.cursor.min(count - 1));
        let rows = self.rows.clamp(3, MOST_ROWS);
        let (row, last_top) = (drawing.nodes[cursor as usize].y, drawing.rows.saturating_sub(rows));
        let is_in_sight = self.top <= row && row + 2 <= self.top.saturating_add(rows);
        let top = if self.reveal == Reveal::Nothing || is_in_sight {
            self.top
        } else {
            row.saturating_sub(rows / 3)
        };
        let top = top.min(last_top);

        let lit = self.lit.and_then(|span| holder(drawing, tree, span, cursor));
        let node = |index: u32| AstNode {
            index,
            is_lit: Some(index) == lit,
            ..drawing.node(&printer, &drawing.nodes[index as usize])
        };
        let in_sight = (0..count)
            .filter(|&index| (top..top + rows + 2).contains(&(drawing.nodes[index as usize].y + 1)));
        Ok(Ok(AstShown {
            nodes: in_sight.map(node).collect(),
            lines: drawing.lines(top..top + rows + 1),
            top,
            last_top,
            columns: drawing.columns,
            count,
            cursor: node(cursor),
            term: term(tree, drawing.nodes[cursor as usize].id),
        }))
    }
}

/// A short term is laid out, and a long one abridged.
fn term(tree: &Tree, id: NodeId) -> String {
    let printer = Printer { columns: TERM_COLUMNS, ..Printer::for_view(tree, Notation::Constructors) };
    let line = printer.line(&Term::Node(id)).text();
    if line.contains('…') { line } else { syntax::format(tree, id, Notation::Constructors) }
}

/// The smallest drawn node that holds `span`. Of the copies of a named entry, the one at the cursor.
fn holder(drawing: &Drawing, tree: &Tree, span: Span, cursor: u32) -> Option<u32> {
    let spans = drawing.nodes.iter().map(|node| tree.span(node.id)).zip(0..);
    let holders = spans.filter(|(own, _)| own.start <= span.start && span.end <= own.end);
    holders.min_by_key(|&(own, index)| (own.end - own.start, index != cursor)).map(|(_, index)| index)
}

impl ConstructorTerm {
    pub(crate) fn answer(&self, session: &Session) -> Result<String, Wait> {
        let program = session.program()?;
        let id = self.node.map(NodeId).or(program.root()).filter(|id| id.index() < program.tree.len());
        Ok(syntax::format(&program.tree, id.ok_or(Wait::Invalid)?, Notation::Constructors))
    }
}
