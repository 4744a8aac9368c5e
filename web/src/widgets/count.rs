//! A field for a step's or an iteration's number.

use web_sys::HtmlInputElement;
use yew::prelude::*;

/// The count may be typed with its thousands apart. Enter or leaving the field submits it, and one with
/// too many digits is the greatest.
pub fn count_field(value: Option<u64>, placeholder: &'static str, submit: Callback<u64>) -> Html {
    html! { <CountField {value} {placeholder} {submit} /> }
}

#[derive(PartialEq, Properties)]
struct Props {
    value: Option<u64>,
    placeholder: &'static str,
    submit: Callback<u64>,
}

#[component]
fn CountField(props: &Props) -> Html {
    // Yew resets a field at every drawing, so what is being typed must be what it draws.
    let typed = use_state_eq(|| None);
    let hold = typed.setter();
    let hold = Callback::from(move |event: Event| {
        let field: HtmlInputElement = event.target_unchecked_into();
        let text = field.value();
        let is_count = digits(&text).bytes().all(|digit| digit.is_ascii_digit());
        field.set_custom_validity(if is_count { "" } else { "Type a whole number, such as 12." });
        hold.set(Some(text));
    });
    let (release, submit) = (typed.setter(), props.submit.clone());
    let onchange = move |event: Event| {
        let field: HtmlInputElement = event.target_unchecked_into();
        if field.report_validity() {
            let digits = digits(&field.value());
            release.set(None);
            if !digits.is_empty() {
                submit.emit(digits.parse().unwrap_or(u64::MAX));
            }
        }
    };
    let release = typed.setter();
    let onblur = move |event: FocusEvent| {
        if event.target_unchecked_into::<HtmlInputElement>().check_validity() {
            release.set(None);
        }
    };
    let value = (*typed).clone().or(props.value.map(|value| value.to_string())).unwrap_or_default();
    html! {
        <input class="count" type="text" inputmode="numeric" autocomplete="off" {value} placeholder={props.placeholder}
            onfocus={hold.reform(Event::from)} oninput={hold.reform(Event::from)} {onchange} {onblur} />
    }
}

fn digits(text: &str) -> String {
    text.replace([',', ' ', '_'], "")
}
