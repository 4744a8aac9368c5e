//! The Proof view: the text's claims with their verdicts, and one of them in full.

mod claim;
mod evidence;
mod outline;
mod tree;

use imp_core::protocol::View;
use imp_core::protocol::proof::{Claims, ExplainClaim, ListClaims, Listed, Verdict};
use imp_core::protocol::summary::{Check, SubjectKind};
use yew::prelude::*;

use self::claim::ClaimCard;
pub use self::outline::AssertionsHere;
use crate::state::{self, use_answer, use_page, use_setting};
use crate::widgets::{self, prose};

/// The key of the claim that is shown in full.
pub const CLAIM: &str = "proof.claim";
/// The id of an element that is there while the view follows the run.
pub const STEPPED: &str = "proof-stepped";
/// Claims in the list, around the one shown. No chapter of the book comes near it.
const MOST_LISTED: usize = 400;

#[component]
pub fn ProofView() -> Html {
    let listing = use_answer(ListClaims);
    let (picked, _) = use_setting::<String>(CLAIM);
    let answer = use_answer(ExplainClaim(picked));
    let key = answer.value.as_deref().and_then(|it| Some(it.as_ref()?.key.clone()));
    let open = use_node_ref();
    let shown = open.clone();
    use_effect_with(key.clone(), move |_| widgets::reveal(shown.cast()));

    let card = html! {
        if let Some(Some(explained)) = answer.value.as_deref() {
            <ClaimCard key={explained.key.clone()} explained={explained.clone()} current={answer.current} />
        }
    };
    let content = match listing.value.as_deref() {
        None => html! { <p class="hint">{ "Checking…" }</p> },
        Some(Claims { claims, .. }) if claims.is_empty() => html! { <NoClaim /> },
        Some(Claims { claims, .. }) if claims.len() == 1 => card,
        Some(Claims { claims, tally, .. }) => {
            let at = claims.iter().position(|claim| Some(&claim.key) == key.as_ref());
            let item = |(index, claim): (usize, &Listed)| {
                let is_open = Some(index) == at;
                html! {
                    <li key={claim.key.clone()} ref={if is_open { open.clone() } else { NodeRef::default() }}>
                        { listed(claim, is_open, listing.current) }
                        if is_open { { card.clone() } }
                    </li>
                }
            };
            let first = at.unwrap_or(0).saturating_sub(MOST_LISTED / 2);
            html! {
                <>
                    <h2 class="caption">{ tally }</h2>
                    <p class="hint">{ "A verdict says whether the statement is true. Coq proofs are not read." }</p>
                    <ol class="proof-claims" aria-label="Claims">
                        { for claims.iter().enumerate().skip(first).take(MOST_LISTED).map(item) }
                    </ol>
                    if claims.len() > MOST_LISTED { <p class="hint">{ "The others are marked in the editor's margin." }</p> }
                </>
            }
        }
    };
    html! { <div class="proof" aria-busy={(!listing.current).to_string()}>{ content }</div> }
}

fn listed(claim: &Listed, is_open: bool, current: bool) -> Html {
    let (key, span) = (claim.key.clone(), Some(claim.span).filter(|_| current));
    let onclick = move |_| {
        state::set_setting(CLAIM, &key);
        state::select(span);
    };
    html! {
        <button type="button" class="proof-listed" aria-expanded={is_open.to_string()} {onclick}>
            { badge(claim.verdict) }
            <b>{ claim.name.clone() }</b>
            <code title={claim.text.clone()}>{ &claim.text }</code>
            <span class="hint">{ format!("line {}", claim.line) }</span>
        </button>
    }
}

/// Also a class, which gives it a colour and a sign.
pub fn name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Proved => "proved",
        Verdict::Refuted => "refuted",
        Verdict::Open => "open",
        Verdict::Unread => "unread",
    }
}

fn tone(verdict: Verdict) -> Classes {
    classes!(format!("is-{}", name(verdict)))
}

fn badge(verdict: Verdict) -> Html {
    html! { <span class={classes!("proof-badge", "signed", tone(verdict))}>{ name(verdict) }</span> }
}

#[component]
fn NoClaim() -> Html {
    let is_command = use_answer(Check).value.is_some_and(|checked| {
        checked.entries.is_empty()
            && checked.program.as_ref().is_some_and(|it| it.subject == SubjectKind::Command && !it.is_claim)
    });
    let wrap = || {
        state::edit_input(|input| {
            input.source = format!("{{{{ True }}}}\n{}\n{{{{ True }}}}", input.source.trim())
        })
    };
    let shapes = [
        "A triple: `{{ X = m }} X := X + 1 {{ X > m }}`",
        "An equivalence: `cequiv <{ X := X + X }> <{ X := 2 * X }>`",
        "A decorated program, with an assertion between its commands",
        "A Coq file with theorems about programs",
    ];
    html! {
        <section class="card proof-verdict" aria-label="Verdict">
            <h2>{ "This text makes no claim." }</h2>
            <p>{ "Write one, and it is proved for all states, or refuted with a run." }</p>
            <ul>{ for shapes.map(|shape| html! { <li>{ prose(shape) }</li> }) }</ul>
            if is_command { { widgets::button("", "Make the program a triple", wrap) } }
        </section>
    }
}

/// For the result: the verdicts in short, and the way here.
#[component]
pub fn Tally() -> Html {
    let (view, concealed) = use_page(|page| (page.document.view, page.concealed));
    let listing = state::use_answer_if((!concealed).then_some(ListClaims)).value;
    let Some(Claims { claims, tally, .. }) = listing.as_deref().filter(|it| !it.claims.is_empty()) else {
        return Html::default();
    };
    let has = |verdict: &Verdict| claims.iter().any(|claim| claim.verdict == *verdict);
    let worst =
        [Verdict::Refuted, Verdict::Open, Verdict::Unread].into_iter().find(has).unwrap_or(Verdict::Proved);
    // The result has the verdict on a bare statement already.
    let is_bare = matches!(&claims[..], [only] if only.name.is_none());
    if is_bare && view == View::Proof {
        return Html::default();
    }
    html! {
        <div class="actions">
            if !is_bare {
                <p class={classes!("proof-tally", "signed", tone(worst))} role="status" aria-label="Claims">{ tally }</p>
            }
            if view != View::Proof { { super::open_button("link", View::Proof) } }
        </div>
    }
}
