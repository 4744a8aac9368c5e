//! The short reference: syntax, rules, instructions and keys.

use imp_core::protocol::derivation::Figure;
use imp_core::protocol::reference::{Reference, Section, Topic};
use yew::prelude::*;

use crate::state::use_answer_if;
use crate::views::inference;
use crate::widgets::{self, Dialog, prose};

/// The keys are the page's own, and the rest is the core's.
const SECTIONS: [(&str, Option<Section>); 6] = [
    ("Syntax", Some(Section::Syntax)),
    ("Big steps", Some(Section::BigSteps)),
    ("Expressions", Some(Section::Expressions)),
    ("Small steps", Some(Section::SmallSteps)),
    ("Instructions", Some(Section::Stack)),
    ("Keys", None),
];

const KEYS: &[(&str, &str)] = &[
    ("`←` `→` `Home` `End`", "Move through the run, when the focus is on the view or the slider."),
    ("`↑` `↓`", "Walk a tree or a list, when the focus is in it."),
    ("`Tab`", "Goes to the next control, also from the editor."),
    ("`Ctrl` `Z`", "Undoes typing, Format, a conversion or a fix."),
    ("`Esc`", "Closes a menu or a dialog, and leaves Present."),
    ("`?`", "Lists the keys of Present, while it is open."),
];

#[component]
pub fn Help() -> Html {
    let open = use_state(|| false);
    let (opener, closer) = (open.setter(), open.setter());
    let leave = open.setter();
    let tour = move || {
        leave.set(false);
        super::guide::start_tour();
    };
    html! {
        <>
            <button type="button" class="icon" aria-label="Help" title="Help" onclick={move |_| opener.set(true)}>
                { "?" }
            </button>
            if *open {
                <Dialog title="Imp in brief" class="wide reference" onclose={move |()| closer.set(false)}>
                    <Sections />
                    <div class="actions">
                        <p class="hint">{ "Imp is the small language of Software Foundations. What is marked † is ours: the book leaves it out." }</p>
                        { widgets::button("link", "Take the tour", tour) }
                    </div>
                </Dialog>
            }
        </>
    }
}

#[component]
fn Sections() -> Html {
    let (node, picked) = (use_node_ref(), use_state(|| 0));
    let (name, section) = SECTIONS[*picked];
    let columns = widgets::use_columns(&node);
    let topics = use_answer_if(section.zip(columns).map(|(section, columns)| Reference { section, columns }));
    let content = match topics.value {
        Some(topics) => topics.iter().map(|each| topic(each, columns.unwrap_or_default())).collect(),
        None if section.is_none() => table(KEYS.iter().map(|(keys, meaning)| row(keys, meaning)).collect()),
        None => Html::default(),
    };
    use_effect_with((name, node.clone()), |(_, node)| {
        node.cast::<web_sys::Element>().inspect(|element| element.set_scroll_top(0));
    });
    let choice = |(index, &(label, _)): (usize, &(&'static str, _))| {
        let pick = picked.setter();
        html! {
            <button type="button" class="small" aria-pressed={(label == name).to_string()}
                onclick={move |_| pick.set(index)}>{ label }</button>
        }
    };
    html! {
        <>
            <div class="help-sections">{ for SECTIONS.iter().enumerate().map(choice) }</div>
            <div class="help" ref={node} role="region" aria-label={name} tabindex="0">{ content }</div>
        </>
    }
}

fn topic(topic: &Topic, columns: u32) -> Html {
    let rule = |rule: &Figure| html! { <div style={format!("--columns:{}", rule.width)}>{ inference::rule(rule, columns) }</div> };
    html! {
        <section>
            <h3>{ &topic.title }</h3>
            <p>{ prose(&topic.introduction) }</p>
            if topic.rows.is_empty() {
                <div class="help-rules">{ for topic.rules.iter().map(rule) }</div>
            } else {
                { table(topic.rows.iter().map(|(form, meaning)| row(form, meaning)).collect()) }
            }
        </section>
    }
}

fn table(rows: Html) -> Html {
    html! { <table>{ rows }</table> }
}

fn row(form: &str, meaning: &str) -> Html {
    html! { <tr><th scope="row">{ prose(form) }</th><td>{ prose(meaning) }</td></tr> }
}
