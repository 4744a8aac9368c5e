//! Drawing the core's text.

use imp_core::protocol::{Line, Piece, Role};
use yew::prelude::*;

/// A line of formal text. A subscript's characters are 0.75 columns wide.
pub fn line(line: &Line) -> Html {
    html! { <span class="line">{ for line.pieces.iter().map(piece) }</span> }
}

fn piece(piece: &Piece) -> Html {
    let role = match piece.role {
        Role::Code if !piece.marked && piece.sub.is_empty() => return piece.text.as_str().into(),
        Role::Code | Role::Signal => "t-code",
        Role::Keyword => "t-keyword",
        Role::Frame | Role::Arrow => "t-frame",
        Role::State(_) => "t-state",
        Role::Name(_) => "t-name",
        Role::Meta => "t-meta",
        Role::Unknown => "t-unknown",
        Role::Part => "t-part",
    };
    html! {
        <span class={classes!(role, piece.marked.then_some("marked"))}>
            { &piece.text }
            if !piece.sub.is_empty() { <sub>{ &piece.sub }</sub> }
        </span>
    }
}

/// Code in which no line breaks inside an arrow, as a browser would after its hyphen.
pub fn unbroken(code: &str) -> Html {
    if !code.contains("->") {
        return code.into();
    }
    let word = |word: &str| match word.trim_end() {
        arrow if arrow.contains("->") && arrow.len() <= "<<->>".len() => {
            html! { <><span class="unbroken">{ arrow }</span>{ &word[arrow.len()..] }</> }
        }
        _ => word.into(),
    };
    code.split_inclusive(' ').map(word).collect()
}

/// A sentence whose code stands between backquotes.
pub fn prose(text: &str) -> Html {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.into(),
        _ => html! { <code>{ unbroken(part) }</code> },
    };
    text.split('`').enumerate().map(part).collect()
}
