//! A program laid out on several lines. Each line's own text comes from the one-line printer.

use std::collections::{HashMap, VecDeque};

use super::glyphs::is_line_end;
use super::keywords::{Keyword, keyword};
use super::lexer::{Lexeme, Token, Tokens, is_doubled, outermost};
use super::log::before;
use super::print::{Names, Printer};
use crate::Span;
use crate::lang::spelling::{Level, Segment};
use crate::lang::{Command, Expr, Language, Node, NodeId, Notation, Term, Tree};

/// What a text has that its tree has not.
#[derive(Default)]
pub(super) struct Remarks<'a> {
    text: &'a str,
    /// Comments and Hoare decorations, in order.
    comments: Vec<Span>,
    /// Where each `else` starts, in order.
    elses: Vec<u32>,
}

impl<'a> Remarks<'a> {
    pub fn of(text: &'a str, part: Span, with_assertions: bool) -> Self {
        let Tokens { code, comments } = Tokens::of(text, part);
        let is_kept = |comment: &&Token| with_assertions || comment.lexeme == Lexeme::Comment;
        let mut comments: Vec<Span> = comments.iter().filter(is_kept).map(|comment| comment.span).collect();
        let (mut elses, mut rest) = (Vec::new(), &code[..]);
        while let [first, ..] = rest {
            let length = with_assertions.then(|| decoration_length(text, rest)).flatten();
            comments.extend(length.map(|length| first.span.to(rest[length - 1].span)));
            elses.extend((keyword(&first.text(text)) == Some(Keyword::Divides)).then_some(first.span.start));
            rest = &rest[length.unwrap_or(1)..];
        }
        comments.sort_by_key(|comment| comment.start);
        comments.dedup_by(|inner, outer| inner.end <= outer.end);
        Self { text, comments, elses }
    }
}

/// The tokens of a `->>`, or of an assertion with its substitutions, if they start with one.
fn decoration_length(text: &str, tokens: &[Token]) -> Option<usize> {
    if !is_doubled(text, tokens, "{") {
        return (tokens[0].text(text) == "->>").then_some(1);
    }
    let ends = outermost(tokens).map(|(at, _)| at + 1);
    ends.into_iter().find(|&end| tokens.get(end).is_none_or(|next| next.text(text) != "["))
}

/// The text of a node, one command a line, which reads back as the same tree.
pub(crate) fn format(tree: &Tree, root: NodeId, notation: Notation) -> String {
    lay_out(tree, root, notation, None, &Remarks::default())
}

/// The same for a program that was rewritten from `original`, with the comments that `source` has there.
///
/// A rewrite drops commands and regroups them, and keeps their order. So each takes the place of the
/// next one of its kind in the original.
pub(crate) fn format_rewritten(
    (tree, root): (&Tree, NodeId),
    (original, original_root): (&Tree, NodeId),
    notation: Notation,
    source: &str,
    part: Span,
) -> String {
    let kind = |tree: &Tree, id: NodeId| {
        (tree[id].command(), tree[id].variable().map(|x| tree.variable_name(x).to_owned()))
    };
    let mut places: HashMap<_, VecDeque<Span>> = HashMap::new();
    for id in written_commands(original, original_root) {
        places.entry(kind(original, id)).or_default().push_back(original.span(id));
    }
    let (mut spans, mut at) = (vec![None; tree.len()], original.span(original_root).start.max(part.start));
    for id in written_commands(tree, root) {
        let later = places.entry(kind(tree, id)).or_default();
        let place =
            std::iter::from_fn(|| later.pop_front()).find(|place| place.start >= at && place.end <= part.end);
        at = place.map_or(at, |place| place.start);
        spans[id.index()] = Some(place.unwrap_or(Span { start: at, end: at }));
    }
    let mut placed = Tree::new(tree.language);
    for id in tree.ids() {
        let inside = tree[id].children().filter_map(|child| spans[child.index()]).reduce(Span::to);
        spans[id.index()] = spans[id.index()].or(inside);
        let slot = tree[id].variable().map(|x| placed.variable(tree.variable_name(x)));
        placed.add(
            tree[id].rename(|x| slot.unwrap_or(x)),
            spans[id.index()].unwrap_or(before(original.span(original_root))),
        );
    }
    lay_out(&placed, root, notation, None, &Remarks::of(source, part, false))
}

/// Every command but `;`, in the order written.
fn written_commands(tree: &Tree, root: NodeId) -> impl Iterator<Item = NodeId> {
    let mut pending = vec![root];
    let preorder = std::iter::from_fn(move || {
        let id = pending.pop()?;
        pending.extend(tree.written_children(id).into_iter().rev());
        Some(id)
    });
    preorder.filter(|&id| tree[id].command().is_some_and(|command| command != Command::Seq))
}

pub(super) fn lay_out(
    tree: &Tree,
    root: NodeId,
    notation: Notation,
    names: Option<&Names>,
    remarks: &Remarks,
) -> String {
    // Alone, `-4` or `"x"` would be read as Imp.
    let is_lone = tree.language == Language::Cse505
        && matches!(tree[root], Node::Expr(Expr::Num(_)) | Node::Expr(Expr::Id(_)));
    let printer = Printer {
        names,
        ..Printer::for_source(tree, if is_lone { Notation::Constructors } else { notation })
    };
    let mut writer = Writer {
        printer,
        remarks,
        comments: &remarks.comments,
        out: String::new(),
        depth: 0,
        due: 0,
        opened: 0,
    };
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
    remarks: &'a Remarks<'a>,
    /// Those still to be written.
    comments: &'a [Span],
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
        while let Some((comment, later)) = self.comments.split_first().filter(|(next, _)| next.start < at) {
            self.comments = later;
            self.due = self.line_ends_before(comment.start);
            if self.due == 0 && !self.out.is_empty() {
                self.out.push(' ');
            }
            self.write(&self.remarks.text[comment.range()]);
        }
        self.opened = opened;
    }

    fn is_one_line(&self, id: NodeId) -> bool {
        let tree = self.printer.tree;
        tree[id].children().all(|child| tree.expr(child).is_some())
    }

    fn text(&self, id: NodeId) -> String {
        self.printer.line(&Term::Node(id)).text()
    }

    fn argument(&self, id: NodeId) -> String {
        self.printer.argument(&Term::Node(id)).text()
    }

    fn steps(&self, id: NodeId) -> Vec<Step> {
        let tree = self.printer.tree;
        match tree.com(id).filter(|_| !self.is_one_line(id)).map(|c| tree[c]) {
            None => vec![Step::Text(self.text(id))],
            Some(c) if self.printer.edition().spells_out_commands => self.constructor(id, c.command()),
            Some(c) => self.concrete(id, c.command()),
        }
    }

    /// By the command's template: a part between two keywords is an indented block, and a part after
    /// an operator starts a line.
    fn concrete(&self, id: NodeId, command: Command) -> Vec<Step> {
        let (tree, template) = (self.printer.tree, self.printer.edition().spelling(command));
        let (is_infix, parts) = (template.first_word().is_empty(), tree.written_children(id));
        let (mut steps, mut line, mut at) = (Vec::new(), String::new(), 0);
        for segment in template.segments() {
            let (part, level) = match segment {
                Segment::Text(text) => {
                    line += text;
                    continue;
                }
                Segment::Hole(_, level) => (parts[at], level),
            };
            at += 1;
            if !is_infix && level > Level::Sequence {
                line += &self.printer.within(&Term::Node(part), level).text();
                continue;
            }
            let bracketed = tree[part].command().is_some_and(|inner| inner.level() < level);
            let phrase = match bracketed {
                true => vec![Step::Open, Step::Phrase(part), Step::Text(")".into())],
                false => vec![Step::Phrase(part)],
            };
            let (header, starts) = (std::mem::take(&mut line), Step::Line(tree.span(part).start));
            if is_infix {
                steps.extend(
                    (at > 1).then_some([Step::Text(header.trim_end().into()), starts]).into_iter().flatten(),
                );
                steps.extend(phrase);
            } else {
                steps.extend([Step::Text(header.trim().into()), Step::Indent, starts]);
                steps.extend(phrase);
                steps.extend([Step::Outdent(self.end_of_block(id, part, parts.get(at))), Step::Break]);
            }
        }
        steps.extend((!is_infix).then(|| Step::Text(line.trim().into())));
        steps
    }

    /// Where in the source a block's comments end.
    fn end_of_block(&self, owner: NodeId, block: NodeId, next: Option<&NodeId>) -> u32 {
        let (tree, elses) = (self.printer.tree, &self.remarks.elses);
        let Some(&next) = next else { return tree.span(owner).end };
        let keyword = elses.get(elses.partition_point(|&at| at < tree.span(block).end));
        keyword.map_or(u32::MAX, |&at| at).min(tree.span(next).start)
    }

    /// The first argument stays on the constructor's line. A chain of sequences is indented once.
    fn constructor(&self, id: NodeId, command: Command) -> Vec<Step> {
        let tree = self.printer.tree;
        let mut steps = vec![Step::Text(format!("{} ", command.constructor(tree.language)))];
        for (at, part) in tree.written_children(id).into_iter().enumerate() {
            let is_chain = command == Command::Seq && tree[part].command() == Some(command);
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
