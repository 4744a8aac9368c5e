//! Which names may stand bare.

/// A variable's name as Imp reads it back: bare where it can be, else quoted.
pub(crate) fn spell_variable(name: &str) -> String {
    let bare = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
    if bare { name.to_owned() } else { quote(name) }
}

pub(crate) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
