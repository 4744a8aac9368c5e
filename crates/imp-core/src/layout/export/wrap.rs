//! Breaking formal text to a width.

use unicode_width::UnicodeWidthChar;

use crate::syntax::print::{Line, Piece};

/// Lines of at most `columns`, broken after spaces where there are any.
pub(super) fn wrap(line: &Line, columns: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    let (mut current, mut used) = (Line::default(), 0);
    for word in words(line, columns) {
        let width = word.width(1.0) as usize;
        let blank = word.pieces.last().is_some_and(|piece| piece.text.ends_with(' '));
        if used > 0 && used + width - usize::from(blank) > columns {
            lines.push(trimmed(std::mem::take(&mut current)));
            used = 0;
        }
        used += width;
        for Piece { text, sub, role, marked } in word.pieces {
            current.push(&text, &sub, role, marked);
        }
    }
    lines.push(trimmed(current));
    lines
}

/// Each word with the space after it. One of more than `columns` is cut.
fn words(line: &Line, columns: usize) -> Vec<Line> {
    let (mut words, mut word, mut used) = (Vec::new(), Line::default(), 0);
    for piece in &line.pieces {
        let mut text = String::new();
        let mut characters = piece.text.chars().peekable();
        while let Some(c) = characters.next() {
            let next = characters.peek().map(|next| next.width().unwrap_or(0));
            text.push(c);
            used += c.width().unwrap_or(0);
            let sub = if next.is_none() { piece.sub.as_str() } else { "" };
            used += sub.len();
            let ends = c == ' ' || used + next.unwrap_or(1) > columns;
            if ends || next.is_none() {
                word.push(&std::mem::take(&mut text), sub, piece.role, piece.marked);
            }
            if ends {
                words.push(std::mem::take(&mut word));
                used = 0;
            }
        }
    }
    words.extend(Some(word).filter(|word| !word.pieces.is_empty()));
    words
}

fn trimmed(mut line: Line) -> Line {
    if let Some(last) = line.pieces.last_mut() {
        last.text.truncate(last.text.trim_end_matches(' ').len());
    }
    line.pieces.retain(|piece| !piece.text.is_empty());
    line
}
