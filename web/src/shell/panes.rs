//! The tabs and the open view, with a second view beside it on a wide screen.

use imp_core::protocol::View;
use imp_core::protocol::summary::{Check, SubjectKind, Traits};
use web_sys::Element;
use yew::prelude::*;

use crate::state::{self, BESIDE, Origin, use_answer, use_page, use_setting};
use crate::views::{self, TABS};
use crate::widgets::{self, CROSS, Slots, use_host, use_size};

/// The view that was last opened to suit the text.
const SUITED: &str = "suited";
/// The least width for two views, in pixels.
const WIDE: u32 = 880;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// Where the open view's side panels go.
    pub side: Element,
}

#[component]
pub fn Panes(props: &Props) -> Html {
    let node = use_node_ref();
    let wide = use_size(&node).is_some_and(|(width, _)| width >= WIDE);
    let (view, concealed) = use_page(|page| (page.document.view, page.concealed));
    let (beside, _) = use_setting::<Option<View>>(BESIDE);
    let checked = use_answer(Check);
    let traits = checked.value.as_ref().map(|checked| checked.program.as_ref());
    let invalid = traits.is_some_and(|traits| traits.is_none());
    use_effect_with(traits.flatten().filter(|_| checked.current).map(suited_view), |suited| {
        suited.iter().copied().for_each(open_suited);
    });
    let (toolbar, second_toolbar) = (use_host("toolbar"), use_host("toolbar"));

    let can_split = wide && !concealed && view != View::Practice;
    let others = || TABS.into_iter().filter(move |(other, _)| *other != view && *other != View::Practice);
    let partner = if view == View::Steps { View::Derivation } else { View::Steps };
    let beside =
        beside.filter(|_| can_split).map(|picked| match others().any(|(other, _)| other == picked) {
            true => picked,
            false => partner,
        });
    let body = |view, toolbar: &Element| {
        if let Some((_, refusal)) =
            traits.flatten().and_then(|traits| traits.refusals.iter().find(|(own, _)| *own == view))
        {
            return views::refusal("Not in this view", refusal);
        }
        let context = Slots { toolbar: toolbar.clone(), side: props.side.clone() };
        html! { <ContextProvider<Slots> {context}>{ views::show(view) }</ContextProvider<Slots>> }
    };
    let choose = |event: Event| {
        let picked = TABS.into_iter().find(|(_, name)| *name == widgets::value_of(&event));
        state::set_setting(BESIDE, &picked.map(|(view, _)| view));
    };
    let close = Callback::from(|_| state::set_setting(BESIDE, &None::<View>));
    html! {
        <div class={classes!("panes", invalid.then_some("outdated"))} ref={node}>
            <div class="pane">
                <div class="pane-head">
                    { tabs(view) }
                    { Html::VRef(toolbar.clone().into()) }
                    if can_split && beside.is_none() {
                        { widgets::button("small quiet", "Side by side", move || state::set_setting(BESIDE, &Some(partner))) }
                    }
                </div>
                <div id="view" class="view" role="tabpanel" aria-labelledby={tab_id(view)} tabindex="0">
                    { body(view, &toolbar) }
                </div>
            </div>
            if let Some(beside) = beside {
                <div class="pane">
                    <div class="pane-head">
                        <select aria-label="Second view" key={tab_id(view)} onchange={choose}>
                            { for others().map(|(other, name)| html! { <option selected={other == beside}>{ name }</option> }) }
                        </select>
                        { Html::VRef(second_toolbar.clone().into()) }
                        { widgets::icon_button("Close second view", CROSS, close) }
                    </div>
                    <div class="view" role="region" aria-label="Second view" tabindex="0">
                        { body(beside, &second_toolbar) }
                    </div>
                </div>
            }
            if invalid { <p class="waiting">{ "The views are waiting for a program without errors." }</p> }
        </div>
    }
}

/// The view that a claim or a stack program belongs in.
fn suited_view(traits: &Traits) -> Option<View> {
    match traits.subject {
        _ if traits.is_claim || traits.view == View::Proof || !traits.refusals.is_empty() => {
            Some(traits.view)
        }
        SubjectKind::Code => Some(View::Stack),
        _ => None,
    }
}

/// Opens it once, so that the user can leave it, and never in place of a view that a link asked for.
fn open_suited(suited: Option<View>) {
    if state::setting::<Option<View>>(SUITED) != suited {
        state::set_setting(SUITED, &suited);
        let (view, origin) = state::read(|page| (page.document.view, page.origin));
        let free = view == View::Derivation || (origin == Origin::Draft && view != View::Practice);
        // A link to a triple may be older than the Proof view, and mean its derivation.
        let free = free && (suited != Some(View::Proof) || origin == Origin::Draft);
        suited.filter(|_| free).into_iter().for_each(state::open_view);
    }
}

fn tab_id(view: View) -> String {
    format!("tab-{}", view as u8)
}

fn tabs(open: View) -> Html {
    let onkeydown = move |event: KeyboardEvent| {
        let at = TABS.iter().position(|(view, _)| *view == open).unwrap_or(0);
        let next = match event.key().as_str() {
            "ArrowRight" => at + 1,
            "ArrowLeft" => at + TABS.len() - 1,
            "Home" => 0,
            "End" => TABS.len() - 1,
            _ => return,
        };
        event.prevent_default();
        let (view, _) = TABS[next % TABS.len()];
        state::open_view(view);
        widgets::focus(widgets::element_by_id(&tab_id(view)));
    };
    let tab = |(view, name): (View, &'static str)| {
        // Where room is short, the first word stands for the name.
        let (first, rest) = name.split_at(name.find(' ').unwrap_or(name.len()));
        html! {
            <button type="button" role="tab" id={tab_id(view)} aria-controls="view"
                aria-selected={(view == open).to_string()} tabindex={if view == open { "0" } else { "-1" }}
                onclick={move |_| state::open_view(view)}>{ first }<span>{ rest }</span></button>
        }
    };
    html! { <div role="tablist" aria-label="Views" {onkeydown}>{ for TABS.map(tab) }</div> }
}
