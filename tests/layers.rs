//! The layout of `src/`, as docs/development.md draws it.

use std::path::{Path, PathBuf};

/// Lowest first. A module may use its own layer, and those below.
const LAYERS: &[&[&str]] = &[
    &["check", "error", "fields", "limits", "matrix", "random", "text"],
    &["method"],
    &["run"],
    &["controls", "draw"],
    &["regularizers"],
    &["gallery"],
    &["scenario"],
    &["study"],
    &["web"],
];

fn rank(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

/// Each file's path from `src/`, and its code without comments. The crate's root and its tests may use anything.
fn sources() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut waiting, mut found) = (vec![root.clone()], Vec::new());
    while let Some(path) = waiting.pop() {
        let short = path.strip_prefix(&root).unwrap().to_owned();
        if path.is_dir() && short != Path::new("tests") {
            waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|ending| ending == "rs") && short != Path::new("lib.rs") {
            let text = std::fs::read_to_string(path).unwrap();
            found.push((
                short,
                text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"),
            ));
        }
    }
    assert!(found.len() > 100);
    found
}

fn word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

/// What a file takes from the crate's root that is not in its layer or below. A name that the root
/// re-exports hides its layer, so it counts too.
fn upward(path: &Path, code: &str) -> Vec<String> {
    let modules: Vec<&str> =
        path.iter().map(|part| part.to_str().unwrap().trim_end_matches(".rs")).filter(|name| *name != "mod").collect();
    let own = rank(modules[0]).unwrap_or_else(|| panic!("{} is in no layer", path.display()));
    let roots = ["crate::".to_owned(), "super::".repeat(modules.len())];
    let named = roots.iter().flat_map(|root| code.split(root.as_str()).skip(1)).map(word);
    named
        .filter(|name| rank(name).is_none_or(|other| other > own))
        .map(|name| format!("{}: crate::{name}", path.display()))
        .collect()
}

#[test]
fn no_import_points_up_the_layers() {
    assert_eq!(sources().iter().flat_map(|(path, code)| upward(path, code)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    for code in [
        "use crate::scenario::Spec;",
        "let _ = super::super::web::edit();",
        "use crate::Run;",
        "use crate::{error, web};",
    ] {
        assert_eq!(upward(Path::new("run/course.rs"), code).len(), 1, "{code}");
    }
    assert!(upward(Path::new("run/course.rs"), "use crate::method; use super::memo;").is_empty());
}
