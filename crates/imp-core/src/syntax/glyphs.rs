//! What web pages, PDFs and word processors make of plain characters.

use std::borrow::Cow;

use unicode_normalization::char::compose;

/// The ASCII character that `c` stands for; else `c`.
pub(super) fn plain(c: char) -> char {
    match c {
        '\0'..='\x7f' => c,
        '×' | '∗' | '⋅' | '·' => '*',
        '−' | '–' | '—' | '‐' | '‑' | '‒' => '-',
        '¬' | '∼' | '˜' => '~',
        '÷' | '∕' => '/',
        '‹' => '<',
        '›' => '>',
        '∶' => ':',
        '\u{37e}' => ';',
        '“' | '”' | '„' | '″' => '"',
        '’' | '′' => '\'',
        '！'..='～' => char::from((c as u32 - '！' as u32) as u8 + b'!'),
        _ => c,
    }
}

/// The several ASCII characters that one glyph stands for.
fn spelled_out(c: char) -> Option<&'static str> {
    Some(match c {
        '≤' | '⩽' | '≦' => "<=",
        '≥' | '⩾' | '≧' => ">=",
        '≠' => "<>",
        '∧' => "/\\",
        '∀' => "forall",
        '∃' => "exists",
        '⊢' => "|-",
        '⇿' => "<<->>",
        '∨' => "\\/",
        '≔' => ":=",
        '⩴' => "::=",
        '⇒' => "=>",
        '⟹' => "==>",
        '←' | '⟵' => "<-",
        '→' => "->",
        '↔' => "<->",
        '⟶' => "-->",
        '↦' | '⟼' => "!->",
        '⇾' | '↠' => "->>",
        '⇓' => "\\\\",
        _ if is_invisible(c) => "",
        _ => return None,
    })
}

/// The text in plain characters.
pub(super) fn plain_text(typed: &str) -> Cow<'_, str> {
    if typed.is_ascii() {
        return typed.into();
    }
    let mut text = String::new();
    for c in typed.chars() {
        match spelled_out(c) {
            Some(several) => text.push_str(several),
            None => text.push(plain(c)),
        }
    }
    text.into()
}

/// The name with each accent joined to its letter, so that names which look alike are alike.
pub(super) fn composed(name: Cow<str>) -> Cow<str> {
    if name.is_ascii() {
        return name;
    }
    // Pair by pair, since the full normal form brings large tables into the page.
    let mut joined = String::new();
    for c in name.chars() {
        let accented = joined.chars().next_back().and_then(|letter| compose(letter, c));
        if accented.is_some() {
            joined.pop();
        }
        joined.push(accented.unwrap_or(c));
    }
    joined.into()
}

pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

pub(super) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(super) fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub(super) fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '\u{300}'..='\u{36f}')
}
