//! The programs in `examples/`, as `web/examples.json` lists them: in the order of the chapter.

use std::sync::LazyLock;

use imp_core::Input;
use imp_core::link::{Document, View};
use include_dir::{Dir, File, include_dir};
use serde::Deserialize;

use super::{Guide, document_of, visit};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/../examples");
pub static GROUPS: LazyLock<Vec<Group>> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../examples.json")).expect("a list of examples"));

/// What a first visit shows.
const FIRST: &str = "factorial";

#[derive(Deserialize)]
pub struct Group {
    pub title: String,
    pub examples: Vec<Example>,
}

#[derive(Deserialize)]
pub struct Example {
    pub title: String,
    file: String,
    /// What to look for, in a sentence.
    pub look: String,
    /// Short enough for Practice to offer.
    #[serde(default)]
    exercise: bool,
    /// What the file cannot say, in the fields of a link.
    #[serde(default)]
    document: serde_json::Value,
}

fn text(file: &str) -> &'static str {
    FILES.get_file(format!("{file}.imp")).and_then(File::contents_utf8).unwrap_or_default()
}

impl Example {
    pub fn open(&'static self) {
        let mut document = document_of(text(&self.file));
        let own = Document::from_json(&self.document.to_string()).unwrap_or_default();
        let Input { source, state, .. } = std::mem::replace(&mut document.input, own.input);
        (document.input.source, document.input.state) = (source, state);
        document.settings.extend(own.settings);
        if own.view != View::default() {
            document.view = own.view;
        }
        visit(document);
        Guide::Example { look: &self.look, view: own.view }.show();
    }
}

pub(super) fn first() -> Document {
    document_of(text(FIRST))
}

/// The exercise after the one with this source, or else the first.
pub fn next_exercise(source: &str) -> Option<Document> {
    let exercises = GROUPS.iter().flat_map(|group| &group.examples).filter(|example| example.exercise);
    let exercises: Vec<_> = exercises.map(|example| document_of(text(&example.file))).collect();
    let next = exercises.iter().position(|own| own.input.source == source).map_or(0, |at| at + 1);
    exercises.into_iter().cycle().nth(next)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_is_listed_once() {
        let examples = GROUPS.iter().flat_map(|group| &group.examples);
        let mut listed: Vec<_> = examples.map(|example| format!("{}.imp", example.file)).collect();
        let mut files: Vec<_> = FILES.files().map(|file| file.path().display().to_string()).collect();
        listed.sort();
        files.sort();
        assert_eq!(listed, files);
    }
}
