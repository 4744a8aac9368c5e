//! What an export holds, and whether it is too much.

mod trace;

use crate::app::protocol::derivation::NodeRef;
use crate::app::protocol::export::{Content, Export, Format};
use crate::app::protocol::{View, Wait};
use crate::app::session::Session;
use crate::engine::Machine;
use crate::engine::goal::{Goal, Stretch};
use crate::lang::limits::EXPORT_RULES;
use crate::layout::derivation::{Extent, Metrics, Typesetter};
use crate::layout::export::{OVER_LIMIT, Paper, Written, coq, latex, svg, text, typst};
use crate::layout::syntax_tree as ast;
use crate::syntax::print::{Printer, counted, grouped};

/// Rule applications in the page's plain text, which it holds whole in order to copy it.
const PAGE_TEXT_RULES: u64 = 20_000;
/// Nodes of opened expressions that may come with each rule application allowed.
const EXPRESSION_NODES: u64 = 10;
const AST_COLUMNS: u32 = 160;
impl Export {
    pub(crate) fn answer(&self, session: &Session) -> Result<Written, Wait> {
        self.write(session, PAGE_TEXT_RULES)
    }

    /// `text_rules` is plain text's limit. The other formats have their own.
    pub(crate) fn write(&self, session: &Session, text_rules: u64) -> Result<Written, Wait> {
        let limit = if self.format == Format::Text { text_rules } else { EXPORT_RULES };
        if self.content == Content::Proof && self.format == Format::Coq {
            return session.hoare_coq(&self.claim, self.prelude());
        } else if self.content == Content::Proof {
            return Ok(session
                .hoare_paper(&self.claim, self.columns(), self.metrics())?
                .map(|paper| self.spell(&paper)));
        }
        let program = session.program()?;
        let view = if self.content == Content::Stack { View::Stack } else { View::Derivation };
        if let Some(refusal) =
            session.refusal(view).filter(|_| !matches!(self.content, Content::Ast | Content::Steps))
        {
            return Ok(Err(refusal.reason));
        }
        match (self.content, self.format) {
            (Content::Ast, Format::Svg) => {
                return Ok(ast::svg(program, session.notation(), self.columns.unwrap_or(AST_COLUMNS)));
            }
            (Content::Ast, _) => return Ok(Err("The syntax tree exports as a picture only.".into())),
            (Content::Derivation | Content::Subtree, _) => {}
            (_, Format::Coq) => {
                return Ok(Err("A Coq proof is of a whole derivation or a whole subtree.".into()));
            }
            (Content::Steps | Content::Stack, _) => {
                return Ok(self.trace(session)?.map(|paper| self.spell(&paper)));
            }
            _ => {}
        }
        if program.root().is_none() {
            return Ok(Err("A stack program has no derivation. Export its trace instead.".into()));
        }
        let selected = session.selected(self.position, self.inner)?.id;
        let top = if self.content == Content::Subtree { selected } else { NodeRef::default() };
        let is_proof = self.format == Format::Coq;
        let root = session.goal(top, self.folding.expressions && !is_proof)?;
        if let Some(Stretch { deriver, end: None, .. }) = root.stretch().filter(|_| is_proof) {
            let why = session.why_partial(&deriver.run.ending).unwrap_or_default();
            return Ok(Err(format!("This run has no final state, so there is no judgment to prove. {why}")));
        }
        if let Some(why) = self.too_much(&root, limit) {
            return Ok(Err(why));
        }
        if is_proof {
            return Ok(coq::write(self.prelude(), program, root));
        }
        Ok(Ok(self.spell(&self.derivation(session, root, selected)?)))
    }

    fn prelude(&self) -> coq::Prelude {
        match (self.standalone, self.plf) {
            (true, _) => coq::Prelude::Standalone,
            (_, true) => coq::Prelude::Plf,
            _ => coq::Prelude::Lf,
        }
    }

    fn metrics(&self) -> Metrics {
        if self.format == Format::Text { Metrics::PLAIN } else { Metrics::TYPESET }
    }

    fn spell(&self, paper: &Paper) -> String {
        match self.format {
            Format::Latex => latex::write(paper, self.standalone),
            Format::Typst => typst::write(paper, self.standalone),
            Format::Svg => svg::write(paper),
            Format::Text | Format::Coq => text::write(paper),
        }
    }

    /// A fragment is narrower than a file of ours, since its document's margins are not known.
    fn columns(&self) -> usize {
        let is_fragment = matches!(self.format, Format::Latex | Format::Typst) && !self.standalone;
        self.columns.unwrap_or(if is_fragment { 80 } else { 100 }).clamp(40, 400) as usize
    }

    fn too_much(&self, root: &Goal, limit: u64) -> Option<String> {
        let (from, rules) = match self.content {
            Content::Folded => return None,
            Content::Window(from, to) => (from, to.saturating_sub(from)),
            _ => (root.id.index, root.size),
        };
        if rules > limit {
            let (rules, limit) = (counted(rules, "rule application"), grouped(limit));
            return Some(format!("This has {rules}, and an export holds at most {limit}. {OVER_LIMIT}"));
        }
        let deriver =
            &root.stretch().filter(|_| self.folding.expressions && self.format != Format::Coq)?.deriver;
        let (mut cursor, mut nodes) = (deriver.run.timeline.at(from), 0);
        let most = limit.saturating_mul(EXPRESSION_NODES);
        for _ in 0..rules {
            let tree = &cursor.setting.program.tree;
            let evaluated = cursor.command.and_then(|c| tree[c].expression());
            nodes += evaluated.map_or(0, |e| tree.descendants(e).count());
            if nodes as u64 > most {
                let most = grouped(most);
                return Some(format!("With its expressions opened this has over {most} nodes. {OVER_LIMIT}"));
            }
            cursor.advance().ok()?;
        }
        None
    }

    fn derivation(&self, session: &Session, root: Goal, selected: NodeRef) -> Result<Paper, Wait> {
        let columns = self.columns();
        let names = session.names(columns as f32)?;
        let tree = &session.program()?.tree;
        let printer = Printer { names: Some(&names), ..Printer::for_view(tree, session.notation()) };
        let typesetter = Typesetter {
            columns: columns as f32,
            metrics: self.metrics(),
            extent: match self.content {
                Content::Folded => Extent::Folded { selected, folding: &self.folding },
                Content::Window(from, to) => Extent::Window(from..to),
                _ => Extent::Window(0..u64::MAX),
            },
        };
        let is_root = root.id == NodeRef::default();
        let has_ended = root.stretch().is_none_or(|stretch| stretch.end.is_some());
        let title = if is_root { session.root_title() } else { "the selected judgment" };
        // Only a picture can be as wide as the uncut tree.
        let is_uncut = self.content == Content::Folded && self.folding.uncut && self.format == Format::Svg;
        let laid = if is_uncut && root.size <= EXPORT_RULES {
            typesetter.lay_out_uncut(root, title, printer, EXPORT_RULES)
        } else {
            typesetter.lay_out(root, title, printer)
        };

        let mut paper = Paper::new(columns);
        paper.add_derivation(laid, printer);
        if is_root || !has_ended {
            let result = session.result()?;
            paper.add_caption("Outcome");
            paper.add_prose(&(session.verdict(&result.ending, result.count, result.noun) + "."));
            match session.why_partial(&result.ending) {
                Some(why) => paper.add_prose(&format!("This derivation is partial. {why}")),
                None => paper.add_code(&result.text(&printer)),
            }
            if let Some(claim) = session.claim(&result) {
                paper.add_prose(&claim.message);
            }
        }
        paper.add_dagger_note();
        Ok(paper)
    }
}
