//! The page's folders are layers, and import only downwards.

use std::fs;
use std::path::{Path, PathBuf};

/// Lowest first.
const LAYERS: [&str; 6] = ["bridge", "widgets", "worker", "state", "views", "shell"];

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// The layers that paths from `crate` or `super` lead to.
fn imported(code: &str) -> Vec<usize> {
    let is_apart = |c: char| !c.is_alphanumeric() && c != '_';
    let paths = ["crate::", "super::"].into_iter().flat_map(|root| code.split(root).skip(1));
    let heads = paths.filter_map(|path| match path.starts_with('{') {
        true => path.split(';').next(),
        false => path.split(is_apart).next(),
    });
    let names = heads.flat_map(|head| head.split(is_apart));
    names.filter_map(|name| LAYERS.iter().position(|layer| *layer == name)).collect()
}

#[test]
fn imports_are_found_in_groups_and_in_expressions() {
    assert_eq!(
        imported("use crate::{bridge, shell::App}; crate::state::read(views); super::worker"),
        [0, 5, 3, 2]
    );
}

#[test]
fn no_layer_imports_a_higher_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in files(source.clone()).into_iter().filter(|file| *file != source.join("main.rs")) {
        let top =
            file.strip_prefix(&source).unwrap().iter().next().and_then(|top| Path::new(top).file_stem());
        let own = LAYERS.iter().position(|layer| top.is_some_and(|top| top == *layer));
        let own = own.unwrap_or_else(|| panic!("{} is in no layer", file.display()));
        for used in imported(&fs::read_to_string(&file).unwrap()) {
            assert!(used <= own, "{} imports the higher layer `{}`", file.display(), LAYERS[used]);
        }
    }
}
