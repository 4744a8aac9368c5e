//! The Derivation view.

mod inspector;

use std::rc::Rc;

use imp_core::protocol::derivation::{Above, Derive, Derived, Folding, NextAt, NodeRef};
use imp_core::protocol::{Position, View};
use yew::prelude::*;

use self::inspector::Inspector;
use crate::state::{self, ask, use_answer_if, use_page, use_position, use_setting};
use crate::views::inference::{self, SheetView, use_sheet_columns};
use crate::widgets;

pub const FOLDING: &str = "derivation";
/// The selected node if it is inside an expression, where the position alone does not reach.
pub const INNER: &str = "derivation.inner";
/// Folds and opened iterations that are remembered.
const REMEMBERED: usize = 40;

#[component]
pub fn DerivationView() -> Html {
    let page = use_node_ref();
    let (columns, position) = (use_sheet_columns(&page), use_position());
    let (folding, _) = use_setting::<Folding>(FOLDING);
    let (inner, _) = use_setting::<NodeRef>(INNER);
    let inner =
        if position == (Position { view: View::Derivation, at: inner.index }) { inner.inner } else { 0 };
    let derived = use_answer_if(columns.map(|columns| Derive {
        position,
        inner,
        columns,
        folding: trimmed(folding.clone()),
    }));
    use_fresh_folds(&folding);
    use_following_source();

    let answer = derived.value.as_ref();
    let content = widgets::use_memo_html(answer, derived.current, || {
        answer.map(|answer| sheet(answer, derived.current)).unwrap_or_default()
    });
    html! {
        <div ref={page} class={classes!("inference-page", "derivation", folding.uncut.then_some("uncut"))}>
            <widgets::Toolbar>
                if !folding.folded.is_empty() || !folding.opened.is_empty() {
                    { widgets::button("link", "Reset folding", || refold(forget_folds)) }
                }
                { widgets::toggle("Expressions", folding.expressions, Callback::from(|on| refold(|folding| folding.expressions = on))) }
                { widgets::toggle("Fit to width", !folding.uncut, Callback::from(|on: bool| refold(|folding| folding.uncut = !on))) }
            </widgets::Toolbar>
            { content }
            if let Some(answer) = answer.filter(|answer| !answer.sheet.rows.is_empty()) {
                <Inspector {position} {inner} columns={columns.unwrap_or_default()} fold={fold_of(answer)} />
            }
        </div>
    }
}

fn sheet(derived: &Derived, current: bool) -> Html {
    if derived.sheet.rows.is_empty() {
        return no_derivation();
    }
    let onopen = |node: NodeRef| refold(|folding| folding.opened.push(node.index));
    let oniteration =
        Callback::from(|question| ask(question, |to: Position| state::set_position(to.view, to.at)));
    html! {
        <>
            { notices(derived) }
            <p class="hint derivation-cut" hidden={derived.sheet.rows.len() == 1}>
                { "One tree, cut into named parts. " }
                { widgets::button("link", "Show it uncut", || refold(|folding| folding.uncut = true)) }
            </p>
            <SheetView sheet={Rc::new(derived.sheet.clone())} label="Derivation" selected={derived.selected} {current}
                uncut={derived.uncut} onselect={select} {onopen} onfold={Callback::from(toggle_fold)} {oniteration} />
        </>
    }
}

/// The selected node and whether it is folded, if it has a subtree to fold.
fn fold_of(derived: &Derived) -> Option<(NodeRef, bool)> {
    let (part, judgment) = inference::find(&derived.sheet, derived.selected)?;
    let is_folded = matches!(judgment.above, Above::Folded(_));
    let later = part.figure.judgments.iter().skip_while(|own| !std::ptr::eq(*own, judgment)).skip(1);
    let mut above = later.take_while(|other| other.depth > judgment.depth);
    (is_folded || above.any(|premise| premise.size > 0)).then_some((judgment.node, is_folded))
}

fn no_derivation() -> Html {
    html! {
        <p class="derivation-notice">
            <span>{ "A stack program has a trace, and no derivation." }</span>
            { widgets::button("small", "Open the stack machine", || state::open_view(View::Stack)) }
        </p>
    }
}

fn notices(derived: &Derived) -> Html {
    let notice = |(at, text): (usize, &String)| {
        let follow = derived.follow.filter(|_| at == 0);
        html! {
            <p class="derivation-notice">
                <span>{ widgets::prose(text) }</span>
                { follow.map(|follow| widgets::button("small", "Follow it further", move || state::edit_input(|input| input.follow = follow))) }
            </p>
        }
    };
    derived.notices.iter().enumerate().map(notice).collect()
}

fn select(node: NodeRef) {
    state::set_setting(INNER, &if node.inner > 0 { node } else { NodeRef::default() });
    state::set_position(View::Derivation, node.index);
}

fn refold(change: impl FnOnce(&mut Folding)) {
    let mut folding = state::setting(FOLDING);
    change(&mut folding);
    state::set_setting(FOLDING, &trimmed(folding));
}

fn trimmed(mut folding: Folding) -> Folding {
    folding.folded.drain(..folding.folded.len().saturating_sub(REMEMBERED));
    folding.opened.drain(..folding.opened.len().saturating_sub(REMEMBERED));
    folding
}

fn toggle_fold(node: NodeRef) {
    refold(|folding| match folding.folded.iter().position(|folded| *folded == node) {
        Some(at) => drop(folding.folded.remove(at)),
        None => folding.folded.push(node),
    });
}

fn forget_folds(folding: &mut Folding) {
    folding.folded.clear();
    folding.opened.clear();
}

/// Folds name nodes by index, so an edit makes them meaningless. A link brings its own with its text.
#[hook]
fn use_fresh_folds(folding: &Folding) {
    let revision = use_page(|page| page.revision);
    let last = use_mut_ref(|| None);
    use_effect_with((revision, folding.clone()), move |(_, folding)| {
        let has_folds = !folding.folded.is_empty() || !folding.opened.is_empty();
        let texts =
            || state::read(|page| (page.document.input.source.clone(), page.document.input.state.clone()));
        let now = has_folds.then(|| (texts(), folding.clone()));
        if last
            .replace(now.clone())
            .zip(now)
            .is_some_and(|(before, now)| before.0 != now.0 && before.1 == now.1)
        {
            refold(forget_folds);
        }
    });
}

/// Selecting source moves to the nearest rule application for it.
#[hook]
fn use_following_source() {
    let selected =
        use_page(|page| page.selection.selected.filter(|_| page.document.view == View::Derivation));
    let is_first = use_mut_ref(|| true);
    use_effect_with(selected, move |&selected| {
        // A selection that was there before the view opened must not move the position.
        let (false, Some(span)) = (is_first.replace(false), selected) else { return };
        let position = state::read(|page| page.document.position);
        ask(NextAt { position, span }, |found| {
            if let Some(found) = found {
                state::update(|page| page.document.position = found);
            }
        });
    });
}
