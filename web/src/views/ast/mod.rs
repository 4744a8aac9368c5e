//! The AST view: the syntax tree, drawn, with the constructor term of the node that the cursor is at.

mod figure;

use std::cell::RefCell;
use std::rc::Rc;

use imp_core::protocol::View;
use imp_core::protocol::ast::{AstNode, AstShown, AstWindow, ConstructorTerm, Reveal};
use imp_core::protocol::summary::Locate;
use yew::prelude::*;

use crate::state::{self, use_answer_if, use_page, use_position, use_selection};
use crate::widgets::{self, Scroller, SidePanel, Toolbar, use_columns, use_size};

/// Changes the question that the view asks.
#[derive(Clone)]
struct Controls {
    window: Rc<RefCell<AstWindow>>,
    redraw: UseForceUpdateHandle,
}

impl Controls {
    fn change(&self, change: impl FnOnce(&mut AstWindow)) {
        change(&mut self.window.borrow_mut());
        self.redraw.force_update();
    }

    fn go(&self, index: u32) {
        self.change(|window| (window.cursor, window.reveal) = (index, Reveal::Cursor));
    }

    fn fold_or_open(&self, node: &AstNode) {
        self.change(|window| match node.open {
            Some(true) => window.folded.push(node.id),
            _ => window.folded.retain(|&id| id != node.id),
        });
        self.go(node.index);
    }

    fn press(&self, event: &KeyboardEvent, shown: &AstShown) {
        // Keys may come faster than answers.
        let (at, page) = match &*self.window.borrow() {
            window if window.reveal == Reveal::Cursor => {
                (window.cursor.min(shown.count - 1), window.rows / 3)
            }
            window => (shown.cursor.index, window.rows / 3),
        };
        let node = shown.nodes.iter().find(|node| node.index == at).unwrap_or(&shown.cursor);
        match (event.key().as_str(), node.open) {
            _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return,
            ("ArrowLeft", Some(true)) | ("ArrowRight", Some(false)) | ("Enter" | " ", _) => {
                self.fold_or_open(node)
            }
            ("ArrowDown", _) | ("ArrowRight", Some(true)) => self.go(at + 1),
            ("ArrowRight", None) => {}
            ("ArrowLeft", _) => self.go(node.parent.unwrap_or(0)),
            ("ArrowUp", _) => self.go(at.saturating_sub(1)),
            ("PageDown", _) => self.go(at + page),
            ("PageUp", _) => self.go(at.saturating_sub(page)),
            ("Home", _) => self.go(0),
            ("End", _) => self.go(shown.count - 1),
            _ => return,
        }
        event.prevent_default();
        state::hover(None);
    }
}

#[component]
pub fn AstView() -> Html {
    let (sight, probe) = (use_node_ref(), use_node_ref());
    let columns = use_columns(&probe);
    let row_pixels = use_size(&probe).map_or(1, |(_, height)| height.max(1));
    let rows = use_size(&sight).map(|(_, height)| height / row_pixels);
    let controls = Controls { window: use_mut_ref(AstWindow::default), redraw: use_force_update() };

    let (position, selection) = (use_position(), use_selection());
    let placed = use_answer_if((position.at > 0).then_some(Locate { position, view: View::Ast }));
    let at_work = placed.value.filter(|_| placed.current).and_then(|placed| placed.span);
    let question = {
        let window = &mut *controls.window.borrow_mut();
        let revision = use_page(|page| page.revision);
        use_memo(revision, |_| {
            (window.folded, window.cursor, window.reveal) = (Vec::new(), 0, Reveal::Nothing)
        });
        use_memo(selection.selected.or(at_work), |followed| {
            window.reveal = followed.map_or(window.reveal, Reveal::Source);
        });
        (window.columns, window.rows) = (columns.unwrap_or(0), rows.unwrap_or(0));
        window.lit = selection.span().or(at_work);
        window.clone()
    };
    let answer = use_answer_if(columns.and(rows).map(|_| question.clone()));
    let shown = answer.value.as_deref().and_then(|value| value.as_ref().ok());
    if let Some(shown) = shown.filter(|_| answer.fresh) {
        let window = &mut *controls.window.borrow_mut();
        (window.top, window.cursor) = (shown.top, shown.cursor.index);
    }
    // Moving the cursor here selects its source everywhere.
    let walked =
        shown.filter(|_| answer.fresh && question.reveal == Reveal::Cursor).map(|shown| shown.cursor.span);
    use_effect_with(walked, |walked| walked.iter().for_each(|&span| state::select(Some(span))));

    let (scrolled, pressed, opened, value) =
        (controls.clone(), controls.clone(), controls.clone(), answer.value.clone());
    let onscroll =
        move |top: u64| scrolled.change(|window| (window.top, window.reveal) = (top as u32, Reveal::Nothing));
    let onkeydown =
        move |event| value.iter().flat_map(|value| &**value).for_each(|shown| pressed.press(&event, shown));
    let copy = |node| move || state::ask(ConstructorTerm { node }, |term| widgets::copy(&term));
    html! {
        <div class="ast">
            if let Some(shown) = shown {
                <Toolbar>
                    if !question.folded.is_empty() {
                        { widgets::button("small", "Unfold all", move || opened.change(|window| window.folded.clear())) }
                    }
                    { widgets::button("small", "Copy constructor term", copy(None)) }
                </Toolbar>
                <SidePanel title={if shown.cursor.index == 0 { "Constructor term" } else { "Term of the selected node" }}>
                    { figure::term(&shown.term) }
                    if shown.cursor.index > 0 { <div>{ widgets::button("link", "Copy this term", copy(Some(shown.cursor.id))) }</div> }
                </SidePanel>
            }
            <div class="card ast-card">
                <div class="ast-sight" ref={sight}>
                    <div class="ast-probe" ref={probe} />
                    if let Some(shown) = shown {
                        <Scroller label="Drawing" top={u64::from(shown.top)} last_top={u64::from(shown.last_top)} {row_pixels}
                            is_led={question.reveal != Reveal::Nothing} {onscroll} {onkeydown}>
                            { figure::tree(shown, question.rows, &controls, answer.current) }
                        </Scroller>
                    } else if let Some(Err(reason)) = answer.value.as_deref() {
                        <p class="ast-none">{ reason }</p>
                    }
                </div>
                { figure::legend(shown.map_or(&[], |shown| &shown.nodes)) }
            </div>
        </div>
    }
}
