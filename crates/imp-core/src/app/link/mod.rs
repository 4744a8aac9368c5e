//! Links to the page: packed (`#v1=DATA`), and plain (`?src=…&state=…`).
//!
//! ```
//! use imp_core::link::{self, Document};
//!
//! let mut document = Document::default();
//! document.input.source = "X := 1".into();
//! let address = format!("https://example.org/imp/#{}", link::pack(&document));
//! assert_eq!(link::open(&address), Ok(Some(document)));
//! ```

mod document;
mod packed;
mod plus;
#[cfg(test)]
mod tests;

use std::fmt;

use percent_encoding::percent_decode_str;

pub use self::document::Document;
pub use crate::app::protocol::{Position, View};

/// Why a link cannot be opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    Damaged,
    TooLarge,
    /// It is packed in a format that came after this release.
    Newer,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Damaged => "This link is cut short or damaged. Ask for it again, and copy all of it.",
            Self::TooLarge => "This link holds more text than the limit of 2 MB.",
            Self::Newer => "This link was made by a newer version of the playground.",
        })
    }
}

impl std::error::Error for Error {}

/// The parameter `v1=DATA`, to put after `#` or `?`.
pub fn pack(document: &Document) -> String {
    format!("v1={}", packed::pack(&document.to_json()))
}

/// What an address, or its parameters alone, would show. `None` if it has none of our parameters.
///
/// Plain parameters amend a packed one, and those after `#` win over those after `?`. A `+` is a plus, unless
/// the text fails to read that way and reads with spaces.
pub fn open(address: &str) -> Result<Option<Document>, Error> {
    let opened = decode(address)?;
    let spaced = address.contains('+').then(|| decode(&address.replace('+', " ")).ok().flatten());
    Ok(match (opened, spaced.flatten()) {
        (Some(mut opened), Some(spaced)) => {
            opened.input = plus::choose(opened.input, spaced.input);
            Some(opened)
        }
        (opened, _) => opened,
    })
}

fn decode(address: &str) -> Result<Option<Document>, Error> {
    let parameters = parameters(address.trim());
    let mut opened = match parameters.iter().rfind(|(name, _)| *name == "v1") {
        Some((_, data)) => Some(Document::from_json(&packed::unpack(data)?).ok_or(Error::Damaged)?),
        None => None,
    };
    for (name, value) in parameters.iter().cloned() {
        if matches!(name, "src" | "state" | "view" | "at" | "embed" | "present") {
            amend(opened.get_or_insert_default(), name, value);
        }
    }
    if let Some(document) = &mut opened
        && parameters.iter().any(|(name, _)| *name == "at")
    {
        document.position.view = document.view;
    }
    match opened {
        Some(document) if document.input.source.len() > crate::lang::limits::TEXT_BYTES => {
            Err(Error::TooLarge)
        }
        None if parameters.iter().any(|(name, value)| is_packed(name, value)) => Err(Error::Newer),
        opened => Ok(opened),
    }
}

fn parameters(address: &str) -> Vec<(&str, String)> {
    let (before, fragment) = address.split_once('#').unwrap_or((address, ""));
    let query = before.split_once('?').map_or(before, |(_, query)| query);
    let pairs = query.split('&').chain(fragment.split('&')).filter(|pair| !pair.is_empty());
    pairs
        .map(|pair| pair.split_once('=').unwrap_or((pair, "")))
        .map(|(name, value)| (name, percent_decode_str(value).decode_utf8_lossy().into_owned()))
        .collect()
}

fn amend(document: &mut Document, name: &str, value: String) {
    match name {
        "src" => document.input.source = value,
        "state" => document.input.state = value,
        "view" => document.view = document::view_named(&value),
        "at" => document.position.at = value.parse().unwrap_or(0),
        "embed" => document.embed = value == "1",
        _ => document.present = value == "1",
    }
}

fn is_packed(name: &str, value: &str) -> bool {
    !value.is_empty() && name.strip_prefix('v').is_some_and(|version| version.parse::<u8>().is_ok())
}
