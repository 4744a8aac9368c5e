//! What web pages, PDFs and word processors make of plain characters.

use std::borrow::Cow;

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

/// For each combining accent, letters in pairs: without it, and with it. Unicode's whole table would not
/// fit the page's budget, so these are the letters of Europe's alphabets.
const ACCENTS: [(char, &str); 14] = [
    ('\u{300}', "AÀEÈIÌOÒUÙaàeèiìoòuù"),
    ('\u{301}', "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźαάεέηήιίοόυύωώ"),
    ('\u{302}', "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ"),
    ('\u{303}', "AÃNÑOÕaãnñoõIĨiĩUŨuũ"),
    ('\u{304}', "AĀaāEĒeēIĪiīOŌoōUŪuū"),
    ('\u{306}', "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭИЙУЎийуў"),
    ('\u{307}', "CĊcċEĖeėGĠgġIİZŻzż"),
    ('\u{308}', "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸЕЁІЇеёії"),
    ('\u{30a}', "AÅaåUŮuů"),
    ('\u{30b}', "OŐoőUŰuű"),
    ('\u{30c}', "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž"),
    ('\u{326}', "SȘsșTȚtț"),
    ('\u{327}', "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ"),
    ('\u{328}', "AĄaąEĘeęIĮiįUŲuų"),
];

/// The name with each accent joined to its letter, so that names which look alike are alike.
pub(super) fn composed(name: Cow<str>) -> Cow<str> {
    if name.is_ascii() {
        return name;
    }
    let mut joined = String::new();
    for c in name.chars() {
        let accented = ACCENTS.iter().find(|(accent, _)| *accent == c).and_then(|(_, pairs)| {
            let mut pairs = pairs.chars().step_by(2).zip(pairs.chars().skip(1).step_by(2));
            pairs.find(|(bare, _)| joined.ends_with(*bare))
        });
        if accented.is_some() {
            joined.pop();
        }
        joined.push(accented.map_or(c, |(_, letter)| letter));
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
