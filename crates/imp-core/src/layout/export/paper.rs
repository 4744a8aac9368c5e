//! What every format draws: a column of blocks, each already fitted to the width.

use std::collections::{HashSet, VecDeque};

use super::wrap::wrap;
use crate::lang::NodeId;
use crate::layout::derivation::sheet::{Above, Figure, Gap, Judgment, Part, Row};
use crate::layout::derivation::{INDENT, Laid};
use crate::layout::table::Table;
use crate::syntax::print::{Line, Printer, Role};

/// Definitions given at the end, for names that only other definitions use.
const LAST_DEFINITIONS: usize = 200;
const TITLE_CHARACTERS: usize = 64;

pub(crate) struct Paper {
    pub columns: usize,
    pub blocks: Vec<Block>,
}

pub(crate) enum Block {
    /// A part's name, if any, and its title. It stays on the page of what follows, unless it is a gap's.
    Heading {
        indent: u32,
        name: Line,
        title: String,
        is_gap: bool,
    },
    /// It is wider than the paper only where one judgment alone is.
    Figure {
        indent: u32,
        figure: Figure,
    },
    Line {
        indent: u32,
        line: Line,
    },
    /// Short enough for a slide. The pieces of one long table have the same widths.
    Table {
        table: Table,
        widths: Vec<usize>,
    },
}

impl Paper {
    pub fn new(columns: usize) -> Self {
        Self { columns, blocks: Vec::new() }
    }

    /// The parts, what their names stand for, and the table of states.
    pub fn add_derivation(&mut self, laid: Laid, printer: Printer) {
        let parts =
            laid.rows.iter().filter_map(|row| if let Row::Part(part) = row { Some(part) } else { None });
        let definitions: Vec<_> = parts.flat_map(|part| &part.definitions).collect();
        let defined: HashSet<u32> = definitions.iter().map(|definition| definition.node).collect();
        let mut wanted: VecDeque<u32> = definitions.iter().flat_map(|known| names_in(&known.line)).collect();
        wanted.retain(|node| !defined.contains(node));

        for row in laid.rows {
            match row {
                Row::Part(part) => self.add_part(part),
                Row::Gap(gap) => self.add_gap(gap),
            }
        }
        if !wanted.is_empty() {
            self.add_caption("Other parts of the program");
        }
        self.add_definitions(wanted, defined, printer);
        self.add_states(&laid.states, printer);
    }

    /// What these names stand for, and the names in those definitions too.
    pub fn add_definitions(
        &mut self,
        mut wanted: VecDeque<u32>,
        mut defined: HashSet<u32>,
        printer: Printer,
    ) {
        wanted.retain(|&node| defined.insert(node));
        for _ in 0..LAST_DEFINITIONS {
            let Some(node) = wanted.pop_front() else { break };
            let line = printer.definition(NodeId(node));
            wanted.extend(names_in(&line).filter(|&node| defined.insert(node)));
            self.add_line(0, &line);
        }
        if !wanted.is_empty() {
            self.add_prose("The rest of the program is left out.");
        }
    }

    fn add_part(&mut self, Part { indent, name, mut title, figure, definitions }: Part) {
        if let Some((cut, _)) = title.char_indices().nth(TITLE_CHARACTERS) {
            title.replace_range(cut.., "…");
        }
        let mut remarks = Vec::new();
        for judgment in &figure.judgments {
            let failure = (judgment.above == Above::Failure).then_some("this premise fails");
            if let Some(remark) = judgment.remark.as_deref().or(failure) {
                let mut line = Line::of("At ", "", Role::Frame);
                line.pieces.extend(judgment.line.pieces.iter().cloned());
                line.pieces.extend(prose(&format!(": {}.", remark.trim_end_matches('.'))).pieces);
                remarks.push(line);
            }
        }
        self.blocks.push(Block::Heading { indent, name: part_name(&name), title, is_gap: false });
        self.blocks.push(Block::Figure { indent, figure });
        for line in definitions.iter().map(|definition| &definition.line).chain(&remarks) {
            self.add_line(indent + 1, line);
        }
    }

    fn add_gap(&mut self, gap: Gap) {
        let mut name = gap.name.as_deref().map(part_name).unwrap_or_default();
        if gap.is_several {
            name.push(" …", "", Role::Frame, false);
        }
        let title = format!("{} · not shown", gap.title);
        self.blocks.push(Block::Heading { indent: gap.indent, name, title, is_gap: true });
    }

    /// Explains the mark on a rule's name, if any name so far has it.
    pub fn add_dagger_note(&mut self) {
        let is_ours = |judgment: &Judgment| matches!(&judgment.above, Above::Bar { rule: Some(rule), .. } if rule.ends_with('†'));
        let has_mark = |block: &Block| match block {
            Block::Figure { figure, .. } => figure.judgments.iter().any(is_ours),
            Block::Table { table, .. } => table.rows.iter().flatten().any(|cell| cell.text().contains('†')),
            _ => false,
        };
        if self.blocks.iter().any(has_mark) {
            self.add_prose("† The book leaves this out; its name is ours.");
        }
    }

    pub fn add_caption(&mut self, title: &str) {
        self.blocks.push(Block::Heading {
            indent: 0,
            name: Line::default(),
            title: title.into(),
            is_gap: false,
        });
    }

    pub fn add_prose(&mut self, text: &str) {
        self.add_line(0, &prose(text));
    }

    pub fn add_code(&mut self, text: &str) {
        self.add_line(0, &Line::of(text, "", Role::Code));
    }

    /// A line that is too long goes on below, further in.
    pub fn add_line(&mut self, indent: u32, line: &Line) {
        let room = self.columns - (indent + 1) as usize * INDENT as usize;
        for (at, line) in wrap(line, room).into_iter().enumerate() {
            self.blocks.push(Block::Line { indent: indent + u32::from(at > 0), line });
        }
    }
}

pub(super) fn part_name(subscript: &str) -> Line {
    Line::of("D", subscript, Role::Part)
}

pub(super) fn heading(name: &Line, title: &str) -> Line {
    let mut line = name.clone();
    line.push(if name.pieces.is_empty() { "" } else { " " }, "", Role::Frame, false);
    line.push(title, "", Role::Frame, false);
    line
}

/// The premises of judgment `at`, by their places in the figure.
pub(super) fn premises(figure: &Figure, at: usize) -> Vec<usize> {
    let depth = |at: usize| figure.judgments[at].depth;
    let above = (at + 1..figure.judgments.len()).take_while(|&other| depth(other) > depth(at));
    above.filter(|&other| depth(other) == depth(at) + 1).collect()
}

/// What stands for a judgment's derivation, where that is not in the figure.
pub(super) fn label(judgment: &Judgment) -> Option<Line> {
    match &judgment.above {
        Above::Part { name, .. } => Some(part_name(name)),
        Above::Folded(text) => Some(Line::of(text, "", Role::Unknown)),
        Above::Open => Some(Line::of("⋮", "", Role::Unknown)),
        Above::Nothing | Above::Failure | Above::Bar { .. } => None,
    }
}

/// One of several premises that stand one above the other, with its label to the left.
pub(super) fn labelled(judgment: &Judgment) -> Line {
    let mut line = label(judgment).unwrap_or_default();
    if !line.pieces.is_empty() {
        line.push(": ", "", Role::Frame, false);
    }
    line.pieces.extend(judgment.line.pieces.iter().cloned());
    line
}

/// A message, whose code stands between backquotes. A quoted variable may have backquotes of its own.
fn prose(text: &str) -> Line {
    let (mut line, mut in_code, mut in_name) = (Line::default(), false, false);
    for c in text.chars() {
        in_name ^= c == '"';
        if c == '`' && !in_name {
            in_code = !in_code;
        } else {
            line.push(c.encode_utf8(&mut [0; 4]), "", if in_code { Role::Code } else { Role::Frame }, false);
        }
    }
    line
}

pub(crate) fn names_in(line: &Line) -> impl Iterator<Item = u32> {
    line.pieces.iter().filter_map(|piece| if let Role::Name(node) = piece.role { Some(node) } else { None })
}
