//! One classic tree: judgments, bars and rule names.

use imp_core::Span;
use imp_core::protocol::derivation::{Above, Figure, Judgment, NO_RULE, NodeRef, Row, Sheet};
use imp_core::protocol::{Piece, Role};
use yew::prelude::*;

use crate::widgets;

/// Ems of a column and of a row.
pub const COLUMN: f32 = 0.6;
pub const ROW: f32 = 1.7;
/// Not digits or stars, which would read as part of the judgment.
const NOTE_LETTERS: &str = "abcdef";

/// What the figures of one sheet share.
#[derive(Clone, PartialEq)]
pub struct Scene {
    pub sheet: std::rc::Rc<Sheet>,
    pub selected: Option<NodeRef>,
    /// Judgments about this source are lit.
    pub lit: Option<Span>,
    /// The id of the selected judgment's element.
    pub selected_id: AttrValue,
    pub can_fold: bool,
}

impl Scene {
    pub fn is_selected(&self, judgment: &Judgment) -> bool {
        self.selected.is_some_and(|node| super::navigation::derives(judgment, node))
    }

    pub fn state(&self, k: u64) -> Option<&str> {
        let at = self.sheet.states.binary_search_by_key(&k, |state| state.0).ok()?;
        Some(&self.sheet.states[at].1)
    }

    /// What the names in a judgment stand for, a line each.
    fn legend(&self, judgment: &Judgment) -> Vec<String> {
        let definitions = || {
            self.sheet
                .rows
                .iter()
                .flat_map(|row| if let Row::Part(part) = row { &part.definitions[..] } else { &[] })
        };
        let meaning = |piece: &Piece| match piece.role {
            Role::State(k) => Some(format!("{}{k} = {}", piece.text, self.state(k)?)),
            Role::Name(node) => Some(definitions().find(|definition| definition.node == node)?.line.text()),
            _ => None,
        };
        let mut lines: Vec<String> = judgment.line.pieces.iter().filter_map(meaning).collect();
        lines.dedup();
        lines.extend(judgment.remark.clone());
        lines
    }
}

/// A figure that is only to look at. It shrinks if it is wider than its place.
pub fn figure(figure: &Figure) -> Html {
    let drawn = figure.judgments.iter().map(|judgment| {
        html! { <>{ above(judgment) }<div class="inference-judgment" style={place(judgment)}>{ widgets::line(&judgment.line) }</div></> }
    });
    let style = format!("{};{}", size(figure), shrunk(figure));
    html! {
        <div class="inference-still" style={format!("--width:{}em", figure.width * COLUMN + 0.2)}>
            <div class="inference-figure" role="img" aria-label={spoken(figure, 0)} {style}>{ for drawn }</div>
        </div>
    }
}

/// On a phone even one inference can be too wide, and then it is set smaller.
pub fn shrunk(figure: &Figure) -> String {
    format!("font-size:min(1em,{}cqw)", 100.0 / (figure.width * COLUMN + 0.1))
}

pub fn size(figure: &Figure) -> String {
    format!("width:{}em;height:{}em", figure.width * COLUMN, figure.rows as f32 * ROW)
}

/// Judgment `at` of the figure in row `row` of a sheet, with what stands over it.
pub fn item(scene: &Scene, row: usize, figure: &Figure, at: usize) -> Html {
    let judgment = &figure.judgments[at];
    let selected = scene.is_selected(judgment);
    let class = classes!(
        "inference-judgment",
        selected.then_some("selected"),
        (judgment.span.is_some() && judgment.span == scene.lit).then_some("lit"),
        match judgment.above {
            Above::Failure | Above::Bar { rule: None, .. } => Some("failed"),
            Above::Open => Some("open"),
            _ => None,
        },
    );
    let note = judgment
        .remark
        .as_ref()
        .map(|own| note_letter(remarks(figure).iter().position(|remark| *remark == own)));
    let expanded = match judgment.above {
        Above::Bar { .. } if scene.can_fold => Some("true"),
        Above::Folded(_) => Some("false"),
        _ => None,
    };
    html! {
        <div key={at} role="none" data-at={format!("{row} {at}")}>
            { above(judgment) }
            <div {class} role="treeitem" id={selected.then(|| scene.selected_id.clone())} style={place(judgment)}
                aria-level={(judgment.depth + 1).to_string()} aria-selected={selected.to_string()} aria-expanded={expanded}
                aria-label={spoken(figure, at)} data-note={note} title={scene.legend(judgment).join("\n")}>
                { widgets::line(&judgment.line) }
            </div>
        </div>
    }
}

/// The first few remarks of a figure, each once.
pub fn remarks(figure: &Figure) -> Vec<&String> {
    let mut remarks = Vec::new();
    for remark in figure.judgments.iter().filter_map(|judgment| judgment.remark.as_ref()) {
        if remarks.len() < NOTE_LETTERS.len() && !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }
    remarks
}

/// What ties a judgment to its remark under the figure.
pub fn note_letter(remark: Option<usize>) -> &'static str {
    remark.map_or("!", |at| &NOTE_LETTERS[at..=at])
}

fn place(judgment: &Judgment) -> String {
    stretch(judgment.x, judgment.width, judgment.row as f32)
}

fn stretch(x: f32, width: f32, row: f32) -> String {
    format!("left:{}em;width:{}em;top:{}em", x * COLUMN, width * COLUMN, row * ROW)
}

/// A part's name: D with a subscript.
pub fn part_name(name: &str) -> Html {
    html! { <span class="line t-part">{ "D" }<sub>{ name }</sub></span> }
}

fn above(judgment: &Judgment) -> Html {
    let row = judgment.row as f32;
    let over = stretch(judgment.x, judgment.width, row - 1.0);
    let (class, style, content) = match &judgment.above {
        Above::Nothing | Above::Failure => return Html::default(),
        Above::Bar { x, width, rule, .. } => (
            "inference-bar",
            stretch(*x, *width, row),
            html! { <span>{ rule.as_deref().unwrap_or(NO_RULE) }</span> },
        ),
        Above::Part { name, beside: None } => ("inference-label", over, part_name(name)),
        Above::Part { name, beside: Some(x) } => {
            ("inference-label beside", stretch(*x, judgment.x - x, row), part_name(name))
        }
        Above::Folded(label) => {
            ("inference-label", over, html! { <span class="inference-fold">{ label }</span> })
        }
        Above::Open => ("inference-label t-unknown", over, "⋮".into()),
    };
    html! { <div {class} {style} aria-hidden="true">{ content }</div> }
}

/// A judgment as a screen reader should say it, with its rule and its premises.
pub fn spoken(figure: &Figure, at: usize) -> String {
    let judgment = &figure.judgments[at];
    let below = figure.judgments[at + 1..].iter().take_while(|other| other.depth > judgment.depth);
    let support = match &judgment.above {
        Above::Nothing => String::new(),
        Above::Failure => ", which fails".into(),
        Above::Bar { rule, .. } => {
            let premises =
                below.filter(|other| other.depth == judgment.depth + 1).map(|premise| premise.line.text());
            let premises = premises.collect::<Vec<_>>().join(" and ");
            format!(
                ", by {}{}{premises}",
                rule.as_deref().unwrap_or(NO_RULE),
                if premises.is_empty() { "" } else { " from " }
            )
        }
        Above::Part { name, .. } => format!(", by part D{name}"),
        Above::Folded(_) => ", folded".into(),
        Above::Open => ", not derived".into(),
    };
    let remark = judgment.remark.as_ref().map_or(String::new(), |remark| format!(". Note: {remark}"));
    judgment.line.text() + &support + &remark
}
