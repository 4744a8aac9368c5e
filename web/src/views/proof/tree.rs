//! A proved triple's derivation in the Hoare rules.

use std::rc::Rc;

use imp_core::protocol::derivation::NodeRef;
use imp_core::protocol::proof::DeriveTriple;
use yew::prelude::*;

use crate::state::{use_answer_if, use_setting};
use crate::views::inference::{self, SheetView, use_sheet_columns};
use crate::widgets::prose;

/// The selected rule application, once the user has picked one.
const NODE: &str = "proof.node";

#[derive(PartialEq, Properties)]
pub struct Props {
    pub claim: String,
    pub current: bool,
}

#[component]
pub fn Tree(props: &Props) -> Html {
    let page = use_node_ref();
    let columns = use_sheet_columns(&page);
    let (node, select) = use_setting::<Option<(String, NodeRef)>>(NODE);
    let picked = node.filter(|(claim, _)| *claim == props.claim).map(|(_, node)| node);
    let key = props.claim.clone();
    let answer = use_answer_if(columns.map(|columns| DeriveTriple {
        key: key.clone(),
        columns,
        selected: picked.unwrap_or_default(),
    }));
    let onselect = select.reform(move |node| Some((key.clone(), node)));
    let enter = onselect.clone();
    let onfocusin = move |_| {
        if picked.is_none() {
            enter.emit(NodeRef::default());
        }
    };
    let content = answer.value.as_deref().map(|answer| match answer {
        Err(why) => html! { <p class="hint">{ "There is no tree. " }{ prose(why) }</p> },
        Ok(tree) => html! {
            <>
                <div {onfocusin}>
                    <SheetView sheet={Rc::new(tree.sheet.clone())} label="Hoare derivation" {onselect}
                        selected={picked.map(|_| tree.selected)} current={props.current} />
                </div>
                if let Some(rule) = tree.rule.as_ref().filter(|_| picked.is_some()) {
                    <div class="proof-rule docked" role="group" aria-label="Selected rule">
                        <p>{ prose(&rule.why) }</p>
                        { inference::general_rule(rule, columns.unwrap_or_default(), None) }
                    </div>
                }
            </>
        },
    });
    html! {
        <section ref={page} class="inference-page proof-tree" aria-label="Proof in the Hoare rules">
            <h2 class="caption">{ "In the Hoare rules" }</h2>
            { content }
        </section>
    }
}
