//! The core's folders are layers, and each imports only from those below it.

#![expect(clippy::disallowed_methods, reason = "this test reads the source")]

use std::fs;
use std::path::{Path, PathBuf};

/// Lowest first.
const LAYERS: [&str; 8] = ["lang", "solver", "syntax", "semantics", "engine", "logic", "layout", "app"];
/// What `lib.rs` gives out from above the lowest layer.
const EXPORTED: [(&str, &str); 4] =
    [("protocol", "app"), ("link", "app"), ("report", "app"), ("decode", "syntax")];

/// Each source file under a path, with its text. Tests may use any layer to make their inputs.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        Vec::new()
    } else if path.is_dir() {
        fs::read_dir(path).unwrap().flat_map(|entry| sources(&entry.unwrap().path())).collect()
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        vec![(path.into(), fs::read_to_string(path).unwrap())]
    } else {
        Vec::new()
    }
}

/// The layers that a text names after `crate::`, alone or in a group.
fn imported(text: &str) -> Vec<usize> {
    let names = text.split("crate::").skip(1).flat_map(|path| {
        let group = path.strip_prefix('{').and_then(|group| group.split(';').next());
        let heads = group.map_or(vec![path], |group| group.split(',').collect());
        heads.into_iter().filter_map(|head| head.trim_start().split(|c: char| !c.is_alphanumeric()).next())
    });
    let layers = names
        .map(|name| EXPORTED.iter().find(|(export, _)| *export == name).map_or(name, |(_, layer)| *layer));
    layers.filter_map(|layer| LAYERS.iter().position(|known| *known == layer)).collect()
}

#[test]
fn no_layer_imports_from_a_higher_one() {
    assert_eq!(imported("use crate::{Input, syntax}; crate::protocol::Wait"), [2, 7]);
    let mut upward = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap().map(Result::unwrap)
    {
        let Some(own) = LAYERS.iter().position(|layer| entry.file_name() == *layer) else {
            assert_eq!(entry.file_name(), "lib.rs");
            continue;
        };
        for (file, text) in sources(&entry.path()) {
            let higher = imported(&text).into_iter().filter(|&layer| layer > own);
            upward.extend(higher.map(|layer| format!("{} imports {}", file.display(), LAYERS[layer])));
        }
    }
    assert_eq!(upward, [""; 0]);
}
