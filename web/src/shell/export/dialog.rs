//! What to export and in which format, with a preview.

use imp_core::protocol::derivation::NodeRef;
use imp_core::protocol::export::{Content, Export, Format};
use imp_core::protocol::summary::Check;
use imp_core::protocol::{Position, View, counted};
use yew::prelude::*;

use crate::bridge;
use crate::state::{self, use_answer, use_position};
use crate::views::derivation::{FOLDING, INNER};
use crate::widgets::{self, Dialog, button};

/// Lines of a text that the preview shows.
const PREVIEW_LINES: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub struct Choice {
    pub content: Content,
    pub kind: Kind,
    pub standalone: bool,
    pub plf: bool,
}

/// The core's formats, and PNG, which the browser draws from the SVG.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Svg,
    Png,
    Latex,
    Typst,
    Text,
    Coq,
}

const CONTENTS: [(Content, &str); 7] = [
    (Content::Derivation, "Whole derivation"),
    (Content::Subtree, "Selected subtree"),
    (Content::Folded, "Derivation as folded"),
    (Content::Proof, "Hoare proof"),
    (Content::Ast, "Syntax tree"),
    (Content::Steps, "Small steps"),
    (Content::Stack, "Stack trace"),
];

/// In the order of [`Kind`], each with its name, the core's format and its file's extension.
const KINDS: [(Kind, &str, Format, &str); 6] = [
    (Kind::Svg, "SVG", Format::Svg, "svg"),
    (Kind::Png, "PNG", Format::Svg, "png"),
    (Kind::Latex, "LaTeX", Format::Latex, "tex"),
    (Kind::Typst, "Typst", Format::Typst, "typ"),
    (Kind::Text, "Plain text", Format::Text, "txt"),
    (Kind::Coq, "Coq", Format::Coq, "v"),
];

impl Kind {
    fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Png)
    }

    fn suits(self, content: Content) -> bool {
        match content {
            Content::Derivation | Content::Subtree | Content::Proof => true,
            Content::Ast => self.is_picture(),
            _ => self != Self::Coq,
        }
    }
}

impl Choice {
    /// Coq takes a file's name for a module's, so it is one word.
    fn file_name(self) -> String {
        let stem = match self.content {
            Content::Ast => "ast",
            Content::Steps => "steps",
            Content::Stack => "stack",
            _ => "derivation",
        };
        format!("{stem}.{}", KINDS[self.kind as usize].3)
    }

    fn hint(self) -> &'static str {
        match (self.kind, self.standalone) {
            (Kind::Latex, false) => {
                "To paste into a document. Its first line names the packages that it needs."
            }
            (Kind::Latex, true) => "Compile it with `pdflatex`.",
            (Kind::Typst, false) => "To paste into a document. It needs no package.",
            (Kind::Typst, true) => "Compile it with `typst compile`.",
            (Kind::Coq, true) => "It brings its own definitions of Imp: check it with `coqc derivation.v`.",
            (Kind::Coq, false) if self.content == Content::Proof => {
                "Put it beside the book's compiled `Hoare.v`, and check it as you would a chapter."
            }
            (Kind::Coq, false) => {
                "Put it beside the book's compiled `Imp.v`, and check it as you would a chapter."
            }
            (Kind::Text, _) => "For a forum or a Coq comment, in a monospace font.",
            _ => "",
        }
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub choice: Choice,
    /// `None` closes the dialog.
    pub onchange: Callback<Option<Choice>>,
}

#[component]
pub fn ExportDialog(&Props { choice, ref onchange }: &Props) -> Html {
    let (position, inner) = (use_position(), state::setting::<NodeRef>(INNER));
    let answer = use_answer(Export {
        content: choice.content,
        format: KINDS[choice.kind as usize].2,
        standalone: choice.standalone,
        plf: choice.plf,
        position,
        inner: if position == (Position { view: View::Derivation, at: inner.index }) {
            inner.inner
        } else {
            0
        },
        folding: state::setting(FOLDING),
        claim: state::setting(crate::views::proof::CLAIM),
        ..Export::default()
    });
    let is_invalid = use_answer(Check).value.is_some_and(|checked| checked.program.is_none());
    let result = match answer.value.as_deref().filter(|_| answer.fresh) {
        _ if is_invalid => refusal("The program has an error. Mend it first."),
        None => html! { <p class="export-preview hint" role="status">{ "Working…" }</p> },
        Some(Err(why)) => refusal(why),
        Some(Ok(text)) if choice.kind == Kind::Png && !bridge::fits_png(text) => {
            refusal("This is too large for a PNG. Export it as SVG, or export a part of it.")
        }
        Some(Ok(text)) => {
            html! { <>{ preview(choice.kind, text) }{ actions(choice, text.clone().into()) }</> }
        }
    };
    html! {
        <Dialog title="Export" class="wide export" onclose={onchange.reform(|()| None)}>
            { options(choice, onchange) }
            { result }
        </Dialog>
    }
}

fn options(choice: Choice, onchange: &Callback<Option<Choice>>) -> Html {
    let radio = |name: &'static str, label: &'static str, picked: Choice, checked: bool, disabled: bool| {
        let onchange = onchange.reform(move |_| Some(picked));
        html! { <label><input type="radio" {name} {checked} {disabled} {onchange} />{ label }</label> }
    };
    let contents = CONTENTS.iter().map(|&(content, label)| {
        let kind = if choice.kind.suits(content) { choice.kind } else { Kind::Svg };
        radio("content", label, Choice { content, kind, ..choice }, content == choice.content, false)
    });
    let kinds = KINDS.iter().map(|&(kind, label, ..)| {
        radio("format", label, Choice { kind, ..choice }, kind == choice.kind, !kind.suits(choice.content))
    });
    html! {
        <div class="export-options">
            <fieldset><legend class="caption">{ "What" }</legend>{ contents.collect::<Html>() }</fieldset>
            <fieldset><legend class="caption">{ "Format" }</legend>{ kinds.collect::<Html>() }</fieldset>
            <div>
                if matches!(choice.kind, Kind::Latex | Kind::Typst | Kind::Coq) {
                    { widgets::toggle("A file that compiles alone", choice.standalone, onchange.reform(move |standalone| Some(Choice { standalone, ..choice }))) }
                }
                if choice.kind == Kind::Coq && !choice.standalone && choice.content != Content::Proof {
                    { widgets::toggle("Import PLF instead of LF", choice.plf, onchange.reform(move |plf| Some(Choice { plf, ..choice }))) }
                }
            </div>
        </div>
    }
}

fn refusal(why: &str) -> Html {
    html! { <p class="export-preview refused" role="alert"><span>{ widgets::prose(why) }</span></p> }
}

fn preview(kind: Kind, text: &str) -> Html {
    let shown = if kind.is_picture() {
        html! { <img alt="The exported picture" src={bridge::svg_address(text)} /> }
    } else {
        let end = text.match_indices('\n').nth(PREVIEW_LINES - 1).map_or(text.len(), |(at, _)| at + 1);
        let more = text[end..].lines().count() as u64;
        html! {
            <>
                <pre>{ &text[..end] }</pre>
                if more > 0 { <p class="hint">{ format!("The file has {}.", counted(more, "more line")) }</p> }
            </>
        }
    };
    html! { <div class="export-preview" role="region" aria-label="Preview" tabindex="0">{ shown }</div> }
}

fn actions(choice: Choice, text: AttrValue) -> Html {
    let copied = text.clone();
    let copy = move || match choice.kind {
        Kind::Png => widgets::report_copy(bridge::copy_png(&copied)),
        _ => widgets::copy(&copied),
    };
    let download = move || match choice.kind {
        Kind::Png => bridge::save_png(&choice.file_name(), &text),
        Kind::Svg => bridge::save_file(&choice.file_name(), "image/svg+xml", text.as_bytes()),
        _ => widgets::download_text(&choice.file_name(), &text),
    };
    html! {
        <div class="export-actions">
            <p class="hint">{ widgets::prose(choice.hint()) }</p>
            { button("", "Copy", copy) }
            { button("primary", "Download", download) }
        </div>
    }
}
