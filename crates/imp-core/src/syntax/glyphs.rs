//! What web pages, PDFs and word processors make of plain characters.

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
pub(super) fn spelled_out(c: char) -> Option<&'static str> {
    Some(match c {
        '≤' | '⩽' | '≦' => "<=",
        '≥' | '⩾' | '≧' => ">=",
        '≠' => "<>",
        '∧' => "&&",
        '∨' => "||",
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
