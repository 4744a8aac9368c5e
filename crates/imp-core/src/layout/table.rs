//! A table of formal text, for the terminal and for the exports.

use unicode_width::UnicodeWidthStr;

use crate::syntax::print::Line;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Table {
    pub headings: Vec<String>,
    /// Each has a cell for each heading.
    pub rows: Vec<Vec<Line>>,
}

impl Table {
    /// Plain text, in columns two spaces apart.
    pub fn text(&self) -> String {
        let rows = self.rows.iter().map(|row| row.iter().map(Line::text).collect::<Vec<_>>());
        let rows: Vec<Vec<String>> = std::iter::once(self.headings.clone()).chain(rows).collect();
        let widest =
            |column| rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.width()).max();
        let widths: Vec<usize> = (0..self.headings.len()).filter_map(widest).collect();
        let mut text = String::new();
        for row in &rows {
            for (cell, width) in row.iter().zip(&widths) {
                text.push_str(cell);
                text.push_str(&" ".repeat(width + 2 - cell.width()));
            }
            text.truncate(text.trim_end_matches(' ').len());
            text.push('\n');
        }
        text
    }
}
