//! A whole sheet, as one tree for the keyboard and for screen readers.

use std::cell::Cell;
use std::rc::Rc;

use imp_core::protocol::derivation::{GoToIteration, Judgment, NodeRef, Row, Sheet};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::figure::Scene;
use super::uncut::Uncut;
use super::{navigation, rows};
use crate::state::{self, use_selection};
use crate::widgets;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub sheet: Rc<Sheet>,
    /// What a screen reader calls it.
    pub label: AttrValue,
    /// It is scrolled into sight when it changes or moves.
    #[prop_or_default]
    pub selected: Option<NodeRef>,
    /// Whether the sheet's spans fit the text in the editor, so that it can join the one selection.
    #[prop_or(true)]
    pub current: bool,
    /// Draws the first row alone, with pan and zoom.
    #[prop_or_default]
    pub uncut: bool,
    /// A node was clicked or reached by key, or a gap that starts with it is to be shown.
    #[prop_or_default]
    pub onselect: Callback<NodeRef>,
    /// Called before `onselect` for a gap.
    #[prop_or_default]
    pub onopen: Callback<NodeRef>,
    /// A node is to be folded or unfolded: by key, or by a click on the label of folded premises.
    #[prop_or_default]
    pub onfold: Option<Callback<NodeRef>>,
    #[prop_or_default]
    pub oniteration: Option<Callback<GoToIteration>>,
}

thread_local! {
    static SHEETS: Cell<u32> = const { Cell::new(0) };
}

#[component]
pub fn SheetView(props: &Props) -> Html {
    let id = use_memo((), |()| {
        AttrValue::from(format!("inference-selected-{}", SHEETS.replace(SHEETS.get() + 1)))
    });
    let pointed = use_selection().span().filter(|_| props.current);
    let scene = Scene {
        sheet: Rc::clone(&props.sheet),
        selected: props.selected,
        lit: pointed.and_then(|span| navigation::covering(&props.sheet, span)),
        selected_id: (*id).clone(),
        can_fold: props.onfold.is_some(),
    };
    // Another width or folding moves the selection, which must then be found again.
    let place = navigation::judgments(&props.sheet)
        .enumerate()
        .find_map(|(at, judgment)| scene.is_selected(judgment).then_some((at, judgment.row)));
    use_effect_with((props.selected, props.uncut, place), move |&(_, uncut, _)| {
        if let Some(element) = widgets::element_by_id(&id).filter(|_| !uncut) {
            widgets::reveal(element.closest(".inference-card").ok().flatten());
            widgets::reveal(Some(element));
        }
    });

    let tree = use_node_ref();
    let (sheet, select, fold) = (Rc::clone(&props.sheet), props.onselect.clone(), props.onfold.clone());
    let onclick = move |event: MouseEvent| {
        let Some(judgment) = judgment_at(&sheet, &event) else { return };
        select.emit(judgment.node);
        if let Some(fold) = fold.as_ref().filter(|_| closest(&event, ".inference-fold").is_some()) {
            fold.emit(judgment.node);
        }
    };
    let (sheet, current) = (Rc::clone(&props.sheet), props.current);
    let onpointerover = move |event: PointerEvent| {
        let is_pointing = current && event.pointer_type() != "touch";
        state::hover(judgment_at(&sheet, &event).and_then(|judgment| judgment.span).filter(|_| is_pointing));
    };
    let (sheet, selected) = (Rc::clone(&props.sheet), props.selected);
    let (select, fold) = (props.onselect.clone(), props.onfold.clone());
    let onkeydown = move |event: KeyboardEvent| {
        let is_ours = closest(&event, "input, button").is_none()
            && !(event.alt_key() || event.ctrl_key() || event.meta_key());
        let Some(selected) = selected.filter(|_| is_ours) else { return };
        match (event.key().as_str(), &fold) {
            ("Enter" | " ", Some(fold)) => fold.emit(selected),
            (key, _) => match navigation::destination(&sheet, selected, key, event.shift_key()) {
                Some(node) => select.emit(node),
                None => return,
            },
        }
        event.prevent_default();
    };

    // A gap's controls go away with the gap, so the tree takes the focus from them.
    let keep_focus = {
        let tree = tree.clone();
        move || widgets::focus(tree.cast())
    };
    let go = props.oniteration.clone().map(|go| {
        let keep_focus = keep_focus.clone();
        Callback::from(move |question| {
            keep_focus();
            go.emit(question);
        })
    });
    let row = |(at, row): (usize, &Row)| match row {
        Row::Part(_) if props.uncut => html! { <Uncut key="uncut" scene={scene.clone()} /> },
        Row::Part(part) => rows::card(&scene, at, part),
        Row::Gap(gap) => {
            let (first, open, select, keep_focus) =
                (gap.first, props.onopen.clone(), props.onselect.clone(), keep_focus.clone());
            let show = move || {
                keep_focus();
                open.emit(first);
                select.emit(first);
            };
            rows::strip(at, gap, show, go.as_ref())
        }
    };
    html! {
        <div ref={&tree} class={classes!("inference-sheet", props.uncut.then_some("uncut"))}
            role="tree" aria-label={&props.label} tabindex="0"
            aria-activedescendant={place.map(|_| scene.selected_id.clone())}
            {onclick} {onkeydown} {onpointerover} onpointerleave={|_| state::hover(None)}>
            { for props.sheet.rows.iter().enumerate().map(row) }
        </div>
    }
}

fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

fn judgment_at<'a>(sheet: &'a Sheet, event: &Event) -> Option<&'a Judgment> {
    let place = closest(event, "[data-at]")?.get_attribute("data-at")?;
    let (row, at) = place.split_once(' ')?;
    let Row::Part(part) = sheet.rows.get(row.parse::<usize>().ok()?)? else { return None };
    part.figure.judgments.get(at.parse::<usize>().ok()?)
}
