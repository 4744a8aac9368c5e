//! One picture, which needs nothing of the page. Each text is given its length, so that any monospace
//! font keeps to the layout.

use super::paper::{Block, Paper, heading, label};
use super::tables::GUTTER;
use crate::layout::derivation::sheet::{Above, Figure};
use crate::layout::derivation::{INDENT, Metrics, NO_RULE};
use crate::syntax::print::{Line, Role};

/// In the picture's units, where the font's size is 10.
const COLUMN: f32 = 6.0;
const ROW: f32 = 17.0;
const BASELINE: f32 = 12.0;
const MARGIN: f32 = 12.0;
const PIXELS_PER_UNIT: f32 = 1.4;
const SUBSCRIPT: f32 = Metrics::TYPESET.subscript;

/// Takes places in columns and rows.
struct Canvas {
    out: String,
    /// The row where the next block starts.
    row: f32,
}

pub(crate) fn write(paper: &Paper) -> String {
    let columns = paper.blocks.iter().map(right_edge).fold(0.0, f32::max);
    let mut canvas = Canvas { out: String::new(), row: 0.0 };
    for block in &paper.blocks {
        match block {
            Block::Heading { indent, name, title, .. } => {
                canvas.row += if canvas.row > 0.0 { 0.8 } else { 0.0 };
                canvas.text(*indent as f32 * INDENT, 0.0, &heading(name, title), 1.0);
                canvas.row += 1.0;
            }
            Block::Figure { indent, figure } => {
                canvas.figure((columns + *indent as f32 * INDENT - figure.width) / 2.0, figure);
                canvas.row += figure.rows as f32 + 0.2;
            }
            Block::Line { indent, line } => {
                canvas.text(*indent as f32 * INDENT, 0.0, line, 1.0);
                canvas.row += 0.9;
            }
            Block::Table { table, widths } => {
                let headings: Vec<_> =
                    table.headings.iter().map(|text| Line::of(text, "", Role::Frame)).collect();
                canvas.bar(0.0, 0.95, right_edge(block));
                for cells in std::iter::once(&headings).chain(&table.rows) {
                    let mut x = 0.0;
                    for (cell, width) in cells.iter().zip(widths) {
                        canvas.text(x, 0.0, cell, 1.0);
                        x += (width + GUTTER) as f32;
                    }
                    canvas.row += 0.9;
                }
                canvas.row += 0.5;
            }
        }
    }
    let [width, height] = [columns * COLUMN, canvas.row * ROW].map(|length| length + 2.0 * MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {} {}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"10\" fill=\"#1c2130\" \
         style=\"font-variant-ligatures:none;text-rendering:geometricPrecision\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
        (width * PIXELS_PER_UNIT) as u32,
        (height * PIXELS_PER_UNIT) as u32,
        width as u32,
        height as u32,
        canvas.out
    )
}

fn right_edge(block: &Block) -> f32 {
    let (indent, width) = match block {
        Block::Heading { indent, name, title, .. } => (*indent, heading(name, title).width(SUBSCRIPT)),
        Block::Figure { indent, figure } => (*indent, figure.width),
        Block::Line { indent, line } => (*indent, line.width(SUBSCRIPT)),
        Block::Table { widths, .. } => (0, super::tables::total(widths) as f32),
    };
    indent as f32 * INDENT + width
}

fn number(value: f32) -> String {
    format!("{value:.1}")
}

impl Canvas {
    fn place(&self, x: f32, row: f32, down: f32) -> [String; 2] {
        [x * COLUMN, (self.row + row) * ROW + down].map(|length| number(length + MARGIN))
    }

    fn figure(&mut self, left: f32, figure: &Figure) {
        for judgment in &figure.judgments {
            let (x, row) = (left + judgment.x, judgment.row as f32);
            self.text(x, row, &judgment.line, 1.0);
            match (&judgment.above, label(judgment)) {
                (Above::Bar { x, width, rule, .. }, _) => {
                    self.bar(left + x, row, *width);
                    let name = Line::of(rule.as_deref().unwrap_or(NO_RULE), "", Role::Keyword);
                    self.text(left + x + width + 1.0, row - 0.55, &name, Metrics::TYPESET.rule_name);
                }
                (Above::Part { beside: Some(x), .. }, Some(mut label)) => {
                    label.push(":", "", Role::Frame, false);
                    self.text(left + x, row, &label, 1.0);
                }
                (above, Some(label)) => {
                    let size = if let Above::Folded(_) = above { Metrics::TYPESET.rule_name } else { 1.0 };
                    self.text(
                        x + (judgment.width - label.width(SUBSCRIPT) * size) / 2.0,
                        row - 0.85,
                        &label,
                        size,
                    );
                }
                _ => {}
            }
        }
    }

    fn bar(&mut self, x: f32, row: f32, columns: f32) {
        let ([x, y], length) = (self.place(x, row, 0.0), number(columns * COLUMN));
        self.out += &format!("<path d=\"M{x} {y}h{length}\" stroke=\"#1c2130\" stroke-width=\"0.7\"/>\n");
    }

    fn text(&mut self, x: f32, row: f32, line: &Line, size: f32) {
        let (mut spans, mut used, mut is_low) = (String::new(), 0.0, false);
        for piece in &line.pieces {
            let width = piece.width(SUBSCRIPT) * size;
            if piece.marked {
                // Wider by a hair, so that no seam shows between two pieces.
                let ([x, y], width) = (self.place(x + used, row, 2.0), number(width * COLUMN + 0.5));
                self.out += &format!(
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"13\" fill=\"#ffedb3\"/>\n"
                );
            }
            used += width;
            let style = match piece.role {
                Role::Code | Role::Signal | Role::Meta => "",
                Role::Name(_) => " font-style=\"italic\"",
                Role::Keyword => " fill=\"#7b2ca3\"",
                Role::State(_) => " fill=\"#056b50\"",
                Role::Part => " fill=\"#2347ba\" font-weight=\"bold\"",
                Role::Frame | Role::Arrow | Role::Unknown => " fill=\"#565d6d\"",
            };
            spans +=
                &format!("<tspan{style}{}>{}", if is_low { " dy=\"-2\"" } else { "" }, escaped(&piece.text));
            is_low = !piece.sub.is_empty();
            if is_low {
                spans += &format!("<tspan dy=\"2\" font-size=\"7.5\">{}</tspan>", piece.sub);
            }
            spans += "</tspan>";
        }
        if used > 0.0 {
            let ([x, y], length) = (self.place(x, row, BASELINE), number(used * COLUMN));
            let size = if size < 1.0 { " font-size=\"8\"" } else { "" };
            self.out += &format!(
                "<text x=\"{x}\" y=\"{y}\" textLength=\"{length}\"{size} xml:space=\"preserve\">{spans}</text>\n"
            );
        }
    }
}

pub(crate) fn escaped(text: &str) -> String {
    let marked_up = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    marked_up.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
