//! Typst, with a layout of its own: a package would have to be downloaded.

use super::paper::{Block, Paper, heading, label, labelled, premises};
use crate::layout::derivation::NO_RULE;
use crate::layout::derivation::sheet::{Above, Figure};
use crate::syntax::print::{Line, Role};

pub(crate) fn write(paper: &Paper, standalone: bool) -> String {
    let page = if standalone { "#set page(paper: \"a4\", margin: 2cm, numbering: \"1\")\n" } else { "" };
    // The brackets keep the definitions and the settings from the document around them.
    let mut out = [page, "#[\n", include_str!("preludes/functions.typ")].concat();
    for block in &paper.blocks {
        out += &match block {
            Block::Heading { indent, name, title, is_gap } => {
                let line = heading(name, title);
                format!(
                    "\n#title({indent}, {}{})",
                    spell(&line),
                    if *is_gap { ", sticky: false" } else { "" }
                )
            }
            Block::Figure { indent, figure } => format!("#context tree({indent},{})", inference(figure, 0)),
            Block::Line { indent, line } => format!("#fit({indent}, {})", spell(line)),
            Block::Table { table, widths } => {
                let mut out = format!("#rows(columns: {},\n ", widths.len());
                for (heading, width) in table.headings.iter().zip(widths) {
                    out += &format!(" column({width}, {}),", string(heading));
                }
                for row in &table.rows {
                    out += "\n ";
                    out.extend(row.iter().map(|cell| format!(" {},", spell(cell))));
                }
                out + "\n)"
            }
        };
        out.push('\n');
    }
    out + "]\n"
}

/// On a line of its own, with its premises after it.
fn inference(figure: &Figure, at: usize) -> String {
    let judgment = &figure.judgments[at];
    let (start, line) = (format!("\n{}", "  ".repeat(judgment.depth as usize + 1)), spell(&judgment.line));
    let Above::Bar { rule, stacked, .. } = &judgment.above else {
        return match label(judgment) {
            None => start + &line,
            Some(label) => format!("{start}rule(none, {line}, {})", spell(&label)),
        };
    };
    let mut out = format!("{start}rule({}, {line}", string(rule.as_deref().unwrap_or(NO_RULE)));
    let premises = premises(figure, at).into_iter();
    if *stacked {
        let lines =
            premises.map(|premise| format!("{start}  {},", spell(&labelled(&figure.judgments[premise]))));
        out += &format!(", stacked({})", lines.collect::<String>());
    } else {
        out.extend(premises.map(|premise| format!(",{}", inference(figure, premise))));
    }
    out + ")"
}

/// A sum of strings and calls. Nothing in a string is markup.
fn spell(line: &Line) -> String {
    let mut runs = Vec::new();
    for run in line.pieces.chunk_by(|a, b| a.marked == b.marked) {
        let mut terms: Vec<String> = Vec::new();
        for piece in run {
            let (text, sub) = (string(&piece.text), string(&piece.sub));
            let term = match piece.role {
                Role::State(_) => format!("state({text}, {sub})"),
                Role::Name(_) => format!("name({text}, {sub})"),
                Role::Part => format!("part({sub})"),
                Role::Keyword => format!("key({text})"),
                _ => text,
            };
            match terms.last_mut().filter(|last| last.ends_with('"') && term.starts_with('"')) {
                Some(last) => last.replace_range(last.len() - 1.., &term[1..]),
                None => terms.push(term),
            }
        }
        let sum = terms.join(" + ");
        runs.push(if run[0].marked { format!("mark({sum})") } else { sum });
    }
    if runs.is_empty() { string("") } else { runs.join(" + ") }
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
