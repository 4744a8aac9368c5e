//! Plain text with rule bars. It can stand inside a Coq comment: only a quoted name can have `(*` or
//! `*)`, and Coq reads strings in comments too.

use unicode_width::UnicodeWidthStr;

use super::paper::{Block, Paper, part_name};
use crate::layout::derivation::sheet::{Above, Figure};
use crate::layout::derivation::{INDENT, NO_RULE};

pub(crate) fn write(paper: &Paper) -> String {
    let mut out = String::new();
    let mut before = None;
    for block in &paper.blocks {
        let stands_apart = matches!(
            (before, block),
            (Some(_), Block::Heading { .. }) | (Some(&Block::Figure { .. } | &Block::Table { .. }), _)
        );
        if stands_apart {
            out.push('\n');
        }
        let (indent, lines) = match block {
            Block::Heading { indent, name, title, .. } if name.pieces.is_empty() => {
                (*indent, vec![title.clone()])
            }
            Block::Heading { indent, name, title, .. } => {
                (*indent, vec![format!("{}: {title}", name.text())])
            }
            Block::Figure { indent, figure } => {
                out.push('\n');
                (*indent, draw(figure))
            }
            Block::Line { indent, line } => (*indent, vec![line.text()]),
            Block::Table { table, .. } => (0, table.text().lines().map(String::from).collect()),
        };
        for line in lines {
            out += &format!("{}{line}\n", " ".repeat(indent as usize * INDENT as usize));
        }
        before = Some(block);
    }
    out
}

/// Each row of a figure is a line of judgments, with a line over it for bars and labels.
fn draw(figure: &Figure) -> Vec<String> {
    let mut lines = vec![String::new(); 2 * figure.rows as usize];
    // Preorder meets the items of each line from the left.
    let mut put = |line: usize, x: f32, text: &str| {
        let line = &mut lines[line];
        let blanks = (x.max(0.0) as usize).saturating_sub(line.width()).max(usize::from(!line.is_empty()));
        *line += &(" ".repeat(blanks) + text);
    };
    for judgment in &figure.judgments {
        let row = 2 * judgment.row as usize;
        let mut label =
            |text: &str| put(row, judgment.x + (judgment.width - text.width() as f32) / 2.0, text);
        match &judgment.above {
            Above::Nothing | Above::Failure => {}
            Above::Open => label("⋮"),
            Above::Folded(text) => label(text),
            Above::Part { name, beside: None } => label(&part_name(name).text()),
            Above::Part { name, beside: Some(x) } => put(row + 1, *x, &(part_name(name).text() + ":")),
            Above::Bar { x, width, rule, .. } => {
                let name = rule.as_deref().unwrap_or(NO_RULE);
                put(row, *x, &format!("{} {name}", "-".repeat(width.ceil() as usize)));
            }
        }
        put(row + 1, judgment.x, &judgment.line.text());
    }
    lines.retain(|line| !line.is_empty());
    lines
}
