//! The program, to read only, with the part that is at work lit up and in sight.

use imp_core::Span;
use imp_core::protocol::{TokenKind, highlight};
use web_sys::Element;
use yew::prelude::*;

use crate::state::{self, use_page};
use crate::widgets;

/// Of a longer text, about this many bytes are drawn on each side of the place.
const AROUND: usize = 1_200;
/// The lines that one column holds, and the most that are set in columns.
const COLUMN_LINES: usize = 4;
const MOST_LINES: usize = 16;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub span: Option<Span>,
}

#[component]
pub fn Listing(props: &Props) -> Html {
    let node = use_node_ref();
    let (revision, selected) = use_page(|page| (page.revision, page.selection.span()));
    let read = use_memo(revision, |_| {
        let text = state::read(|page| page.document.input.source.clone());
        (highlight(&text), text)
    });
    let (tokens, text) = (&read.0, read.1.trim_end());
    let span = selected.or(props.span).unwrap_or_default();
    let area = node.clone();
    let size = widgets::use_size(&node);
    use_effect_with((span, size), move |_| {
        let find = |selector| area.cast::<Element>()?.query_selector(selector).ok()?;
        // The whole part if it fits, and else its start.
        widgets::reveal(find(".lit"));
        widgets::reveal(find(".lit > *"));
    });

    let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let start = boundary(span.start as usize);
    let (from, to) = (boundary(start.saturating_sub(AROUND)), boundary(start + AROUND));
    let from = text[from..start].find('\n').filter(|_| from > 0).map_or(from, |line_end| from + line_end + 1);
    let end = boundary(span.end as usize).clamp(start, to);
    let coloured = |from: usize, to: usize| {
        let (mut parts, mut done) = (Vec::<Html>::new(), from);
        let first = tokens.partition_point(|(token, _)| token.end as usize <= from);
        for (token, kind) in tokens[first..].iter().take_while(|(token, _)| (token.start as usize) < to) {
            let (start, end) = (done.max(token.start as usize), to.min(token.end as usize));
            parts.push(text[done..start].into());
            parts.push(html! { <span class={class(*kind)}>{ &text[start..end] }</span> });
            done = end;
        }
        parts.push(text[done..to].into());
        Html::from_iter(parts)
    };
    // A strip above the view is wide and low, so a program of middling length is set in columns.
    let lines = text.lines().take(MOST_LINES + 1).count();
    let columns = if lines > MOST_LINES { 1 } else { lines.div_ceil(COLUMN_LINES).max(1) };
    // A column is as wide as the code, since a line that wraps could be split between two.
    let code = text.lines().take(MOST_LINES).filter(|line| !line.trim_start().starts_with("(*"));
    let longest = code.map(|line| line.chars().count()).max().unwrap_or(0);
    html! {
        <div class="present-program" ref={node} role="region" aria-label="Program" tabindex="0">
          <pre style={format!("--columns:{columns};--longest:{longest}ch")}>
            if from > 0 { { "…\n" } }
            { coloured(from, start) }
            <span class="lit"><span />{ coloured(start, end) }</span>
            { coloured(end, to) }
            if to < text.len() { { "…" } }
          </pre>
        </div>
    }
}

fn class(kind: TokenKind) -> &'static str {
    match kind {
        TokenKind::Keyword => "t-keyword",
        TokenKind::Number => "t-number",
        TokenKind::Comment => "t-comment",
        TokenKind::String => "t-string",
        TokenKind::Constructor => "t-constructor",
        TokenKind::Operator => "t-code",
    }
}
