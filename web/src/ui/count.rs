//! A field for a step's or an iteration's number.

use yew::prelude::*;

/// The count may be typed with its thousands apart. Enter or leaving the field submits it, and one with
/// too many digits is the greatest.
pub fn count_field(value: Option<u64>, placeholder: &'static str, submit: Callback<u64>) -> Html {
    let onchange = move |event: Event| {
        let field: web_sys::HtmlInputElement = event.target_unchecked_into();
        let digits = field.value().replace([',', ' ', '_'], "");
        let is_count = digits.bytes().all(|digit| digit.is_ascii_digit());
        field.set_custom_validity(if is_count { "" } else { "Type a whole number, such as 12." });
        if field.report_validity() && !digits.is_empty() {
            submit.emit(digits.parse().unwrap_or(u64::MAX));
        }
    };
    let value = value.map(|value| value.to_string()).unwrap_or_default();
    html! { <input class="count" type="text" inputmode="numeric" autocomplete="off" {value} {placeholder} {onchange} /> }
}
