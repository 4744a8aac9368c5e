//! A program laid out on several lines. Each line's own text comes from the one-line printer.

use super::glyphs::is_line_end;
use super::print::{Names, Printer};
use crate::Span;
use crate::lang::{Kind, Language, NodeId, Notation, Sort, Term, Tree, spelling};

/// What a text has that its tree has not.
#[derive(Clone, Copy, Default)]
pub(super) struct Remarks<'a> {
    pub text: &'a str,
    /// Comments and Hoare decorations, in order.
    pub comments: &'a [Span],
    /// Where each `else` starts, in order.
    pub elses: &'a [u32],
}

/// The text of a node, one command a line, which reads back as the same tree.
pub(crate) fn format(tree: &Tree, root: NodeId, notation: Notation) -> String {
    lay_out(tree, root, notation, None, Remarks::default())
}

pub(super) fn lay_out(
    tree: &Tree,
    root: NodeId,
    notation: Notation,
    names: Option<&Names>,
    remarks: Remarks,
) -> String {
    // Alone, `-4` or `"x"` would be read as Imp.
    let is_lone = tree.language == Language::Cse505 && matches!(tree[root], Kind::Num(_) | Kind::Id(_));
    let printer = Printer {
        names,
        ..Printer::for_source(tree, if is_lone { Notation::Constructors } else { notation })
    };
    let mut writer = Writer { printer, remarks, out: String::new(), depth: 0, due: 0, opened: 0 };
    let mut pending = vec![Step::Phrase(root), Step::Line(tree.span(root).start)];
    while let Some(step) = pending.pop() {
        match step {
            Step::Phrase(id) => pending.extend(writer.steps(id).into_iter().rev()),
            Step::Text(text) => writer.write(&text),
            Step::Open => writer.opened += 1,
            Step::Line(at) => writer.line(at),
            Step::Indent => writer.depth += 1,
            Step::Outdent(at) => {
                writer.comments_before(at);
                writer.depth -= 1;
            }
            Step::Break => writer.due = 1,
        }
    }
    writer.comments_before(u32::MAX);
    writer.out
}

/// What is still to be written. An explicit stack, since sequences are too deep to recurse along.
enum Step {
    Phrase(NodeId),
    Text(String),
    /// A `(`, which stays with the text after it.
    Open,
    /// A new line, for what starts at this place in the source.
    Line(u32),
    Break,
    Indent,
    /// Ends a block at this place in the source.
    Outdent(u32),
}

struct Writer<'a> {
    printer: Printer<'a>,
    remarks: Remarks<'a>,
    out: String,
    depth: usize,
    /// The line ends and the brackets to write before the next text.
    due: usize,
    opened: usize,
}

impl Writer<'_> {
    fn write(&mut self, text: &str) {
        let due = std::mem::take(&mut self.due);
        if due > 0 && !self.out.is_empty() {
            self.out += &"\n".repeat(due);
            self.out += &"  ".repeat(self.depth);
        }
        self.out += &"(".repeat(std::mem::take(&mut self.opened));
        self.out += text;
    }

    /// The line ends between `at` and the text before it, up to two.
    fn line_ends_before(&self, at: u32) -> usize {
        let earlier = self.remarks.text.get(..at as usize).unwrap_or_default().trim_end_matches('(');
        let gap = &earlier[earlier.trim_end().len()..];
        (gap.matches(is_line_end).count() - gap.matches("\r\n").count()).min(2)
    }

    fn line(&mut self, at: u32) {
        self.comments_before(at);
        self.due = self.line_ends_before(at).max(1);
    }

    /// A comment that had its own line keeps it, and any other ends the current line.
    fn comments_before(&mut self, at: u32) {
        let opened = std::mem::take(&mut self.opened);
        while let Some((comment, later)) =
            self.remarks.comments.split_first().filter(|(next, _)| next.start < at)
        {
            self.remarks.comments = later;
            self.due = self.line_ends_before(comment.start);
            if self.due == 0 && !self.out.is_empty() {
                self.out.push(' ');
            }
            self.write(&self.remarks.text[comment.range()]);
        }
        self.opened = opened;
    }

    fn is_one_line(&self, id: NodeId) -> bool {
        let kind = &self.printer.tree[id];
        kind.sort() != Sort::Com || matches!(kind, Kind::Skip | Kind::Break | Kind::Asgn(..))
    }

    fn text(&self, id: NodeId) -> String {
        self.printer.line(&Term::Node(id)).text()
    }

    fn argument(&self, id: NodeId) -> String {
        self.printer.argument(&Term::Node(id)).text()
    }

    fn steps(&self, id: NodeId) -> Vec<Step> {
        match self.printer.notation {
            _ if self.is_one_line(id) => vec![Step::Text(self.text(id))],
            Notation::Constructors => self.constructor(id),
            _ => self.concrete(id),
        }
    }

    fn concrete(&self, id: NodeId) -> Vec<Step> {
        let (tree, words) = (self.printer.tree, spelling::keywords(self.printer.notation));
        let is_imp = tree.language == Language::Imp;
        let is_sequence = |id| matches!(tree[id], Kind::Seq(..));
        let guard = |id| if is_imp { self.text(id) } else { self.argument(id) };
        let block = |header: String, body: NodeId, end: u32| {
            let (line, body) = (Step::Line(tree.span(body).start), Step::Phrase(body));
            vec![Step::Text(header), Step::Indent, line, body, Step::Outdent(end), Step::Break]
        };
        let end = tree.span(id).end;
        let (mut steps, last) = match (&tree[id], &tree.written_children(id)[..]) {
            (Kind::Seq(..), &[first, second]) => {
                let part = |id, against_the_grain| match against_the_grain && is_sequence(id) {
                    true => vec![Step::Open, Step::Phrase(id), Step::Text(")".into())],
                    false => vec![Step::Phrase(id)],
                };
                let between = vec![Step::Text(words.seq.into()), Step::Line(tree.span(second).start)];
                return [part(first, is_imp), between, part(second, !is_imp)].into_iter().flatten().collect();
            }
            (Kind::While(..), &[test, body]) => {
                (block(format!("{} {} {}", words.while_, guard(test), words.do_), body, end), words.end)
            }
            (_, &[test, then, ref other @ ..]) if other.len() < 2 => {
                let elses = self.remarks.elses;
                let middle =
                    elses.get(elses.partition_point(|&at| at < tree.span(then).end)).filter(|&&at| at < end);
                let middle =
                    other.first().map_or(end, |&other| middle.copied().unwrap_or(tree.span(other).start));
                let mut steps = block(format!("{} {} {}", words.if_, guard(test), words.then), then, middle);
                steps.extend(other.iter().flat_map(|&other| block(words.else_.into(), other, end)));
                (steps, words.fi)
            }
            (_, &[first, test, step, body]) => {
                let part = |id| if is_sequence(id) { self.argument(id) } else { self.text(id) };
                let header = format!(
                    "{} ({}; {}; {}) {}",
                    words.for_,
                    part(first),
                    guard(test),
                    part(step),
                    words.do_
                );
                (block(header, body, end), words.end)
            }
            _ => return vec![Step::Text(self.text(id))],
        };
        steps.push(Step::Text(last.into()));
        steps
    }

    /// The first argument stays on the constructor's line. A chain of sequences is indented once.
    fn constructor(&self, id: NodeId) -> Vec<Step> {
        let tree = self.printer.tree;
        let name = match Term::Node(id).open(tree) {
            Term::App(head, _) => spelling::constructor(head, tree.language),
            _ => None,
        };
        let mut steps = vec![Step::Text(format!("{} ", name.unwrap_or_default()))];
        for (at, part) in tree.written_children(id).into_iter().enumerate() {
            let is_chain = matches!((&tree[id], &tree[part]), (Kind::Seq(..), Kind::Seq(..)));
            let span = tree.span(part);
            steps.push(Step::Indent);
            steps.extend((at > 0).then_some(Step::Line(span.start)));
            if self.is_one_line(part) {
                steps.extend([Step::Text(self.argument(part)), Step::Outdent(0)]);
            } else if is_chain {
                steps.extend([
                    Step::Text("(".into()),
                    Step::Outdent(0),
                    Step::Phrase(part),
                    Step::Text(")".into()),
                ]);
            } else {
                steps.extend([Step::Open, Step::Phrase(part), Step::Text(")".into()), Step::Outdent(0)]);
            }
        }
        steps
    }
}
