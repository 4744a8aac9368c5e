//! The tree as a picture that needs nothing of the page.

use std::fmt::Write;

use super::node::{BOX, COLUMN, ROW, Tint};
use super::{Drawing, NO_TREE};
use crate::lang::{Notation, Program};
use crate::layout::export::xml_escaped;
use crate::syntax::print::{Printer, grouped};

/// More nodes than this make a picture that nothing can show.
const MOST_NODES: usize = 2_000;
/// In the drawing's units, which are tenths of the font's size.
const MARGIN: u32 = 10;
const PIXELS_PER_UNIT: f32 = 1.4;

/// The whole tree laid out for `columns`, or why there can be no picture.
pub(crate) fn svg(program: &Program, notation: Notation, columns: u32) -> Result<String, String> {
    let printer = Printer::for_view(&program.tree, notation);
    let drawing = Drawing::new(&printer, program.root().ok_or(NO_TREE)?, columns, &[]);
    if drawing.nodes.len() > MOST_NODES {
        let [count, limit] = [drawing.nodes.len(), MOST_NODES].map(|count| grouped(count as u64));
        return Err(format!("This tree has {count} nodes, and the limit for a picture is {limit}."));
    }
    let lowest = drawing.nodes.iter().map(|node| node.y).max().unwrap_or(0);
    let (width, height) = (drawing.columns * COLUMN + 2 * MARGIN, lowest * ROW + BOX + 2 * MARGIN);
    let [across, down] = [width, height].map(|units| (units as f32 * PIXELS_PER_UNIT) as u32);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{across}\" height=\"{down}\" viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"10\" text-anchor=\"middle\" \
         style=\"font-variant-ligatures:none\" stroke-width=\"0.8\">\n<title>Syntax tree</title>\n\
         <rect x=\"-{MARGIN}\" y=\"-{MARGIN}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
         <path d=\"{}\" fill=\"none\" stroke=\"#7b8190\"/>\n",
        drawing.lines(0..drawing.rows)
    );
    for node in drawing.nodes.iter().map(|placed| drawing.node(&printer, placed)) {
        let (colour, fill, corner) = match node.tint {
            Tint::Command => ("#7b2ca3", "#f6f0f9", 2),
            Tint::Condition => ("#056b50", "#edf5f3", 5),
            Tint::Number => ("#2347ba", "#f0f2fa", BOX / 2),
        };
        let (x, y, width) = (node.x * COLUMN, node.y * ROW, node.width * COLUMN);
        let rest =
            [(node.held, "#1c2130"), (node.note, "#565d6d")].into_iter().filter(|(text, _)| !text.is_empty());
        let rest: String = rest
            .map(|(text, colour)| format!(" <tspan fill=\"{colour}\">{}</tspan>", xml_escaped(&text)))
            .collect();
        let _ = writeln!(
            svg,
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{BOX}\" rx=\"{corner}\" fill=\"{fill}\" stroke=\"{colour}\"/>\
             <text x=\"{}\" y=\"{}\" fill=\"{colour}\">{}{rest}</text>",
            x + width / 2,
            y + BOX - 5,
            node.constructor
        );
    }
    Ok(svg + "</svg>\n")
}
