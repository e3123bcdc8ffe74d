//! The layout of `src/` and of the core, as docs/development.md draws it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

/// Lowest first. A module may use its own layer, and those below.
const LAYERS: &[&[&str]] = &[
    &["check", "error", "fields", "limits", "matrix", "random", "text"],
    &["program"],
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

/// Each file's path from a folder, and its code without comments. Tests are left out.
fn files(folder: &str) -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let (mut waiting, mut found) = (vec![root.clone()], Vec::new());
    while let Some(path) = waiting.pop() {
        let short = path.strip_prefix(&root).unwrap().to_owned();
        if path.is_dir() && short != Path::new("tests") {
            waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let text = std::fs::read_to_string(path).unwrap();
            found.push((
                short,
                text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"),
            ));
        }
    }
    assert!(found.len() > 50);
    found
}

/// Those of `src/` but the crate's root, which may use anything.
fn sources() -> Vec<(PathBuf, String)> {
    let found: Vec<_> = files("src").into_iter().filter(|(path, _)| path != Path::new("lib.rs")).collect();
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
        assert_eq!(upward(Path::new("run/optimal_path.rs"), code).len(), 1, "{code}");
    }
    assert!(upward(Path::new("run/optimal_path.rs"), "use crate::method; use super::memo;").is_empty());
}

/// The files of a crate by the path of their module, such as `["run", "clock"]`.
type Modules = BTreeMap<Vec<String>, String>;

fn modules(files: Vec<(PathBuf, String)>) -> Modules {
    let module = |path: PathBuf| {
        let parts = path.iter().map(|part| part.to_str().unwrap().trim_end_matches(".rs").to_owned());
        parts.filter(|part| part != "mod" && part != "lib").collect()
    };
    files.into_iter().map(|(path, code)| (module(path), code)).collect()
}

/// Every path that some code spells, with `a::{b, c::d}` written out as `a::b` and `a::c::d`.
fn paths(code: &str) -> Vec<Vec<String>> {
    let (mut found, mut prefixes, mut path) = (Vec::new(), Vec::<Vec<String>>::new(), Vec::new());
    let spaced = code.replace("::{", " <group> ").replace("::", " <then> ");
    let mut joined = false;
    for piece in spaced.split_inclusive(|c: char| !c.is_alphanumeric() && !"_<>".contains(c)) {
        match piece.trim_end() {
            "<then>" => joined = true,
            "<group>" => prefixes.push(std::mem::take(&mut path)),
            token => {
                for name in token.split(['<', '>']).map(word).filter(|name| !name.is_empty()) {
                    if !std::mem::take(&mut joined) {
                        found.push(std::mem::replace(&mut path, prefixes.last().cloned().unwrap_or_default()));
                    }
                    path.push(name.to_owned());
                }
                if token.ends_with('}') {
                    prefixes.pop();
                }
            }
        }
    }
    found.into_iter().chain([path]).filter(|path| path.len() > 1).collect()
}

/// The module that defines what a path names, as seen from the module `from`. None for another crate's.
fn resolve(all: &Modules, from: &[String], path: &[String]) -> Option<Vec<String>> {
    let mut at = from.to_vec();
    for (i, name) in path.iter().enumerate() {
        let child = [&at[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => at.clear(),
            "super" => _ = at.pop(),
            "self" => {}
            _ if all.contains_key(&child) => at = child,
            _ if i == 0 => return None,
            _ => {
                let uses = all.get(&at)?.split(';').filter_map(|statement| statement.split_once("use "));
                let again = uses.flat_map(|(_, used)| paths(used)).find(|used| used.last() == Some(name));
                return again.map_or(Some(at.clone()), |used| resolve(all, &at, &used));
            }
        }
    }
    Some(at)
}

/// For each file under `folder` that its own imports lead back to, the shortest way round.
fn cycles(all: &Modules, folder: &[&str]) -> Vec<String> {
    let imports = |(module, code): (&Vec<String>, &String)| {
        // What a file only passes on is charged to those that use it.
        let own: String = code.split_inclusive(';').filter_map(|part| part.split("pub use ").next()).collect();
        let used = paths(&own).into_iter().filter_map(|path| resolve(all, module, &path));
        (module.join("::"), used.filter(|other| other != module).map(|other| other.join("::")).collect())
    };
    let inside = all.iter().filter(|(module, _)| module.iter().take(folder.len()).eq(folder));
    let graph: BTreeMap<String, BTreeSet<String>> = inside.map(imports).collect();
    assert!(graph.values().any(|used| used.iter().any(|other| graph.contains_key(other))));
    let round = |start: &String| {
        let (mut ways, mut seen) = (VecDeque::from([(start, start.clone())]), BTreeSet::new());
        while let Some((last, way)) = ways.pop_front() {
            for next in graph.get(last).into_iter().flatten().filter(|next| seen.insert(*next)) {
                ways.push_back((next, format!("{way} → {next}")));
                if next == start {
                    return ways.pop_back().map(|(_, way)| way);
                }
            }
        }
        None
    };
    graph.keys().filter_map(round).collect()
}

#[test]
fn no_files_of_the_core_import_one_another_in_a_cycle() {
    assert_eq!(cycles(&modules(files("crates/core/src")), &[]), [""; 0]);
}

#[test]
fn no_files_of_a_run_import_one_another_in_a_cycle() {
    assert_eq!(cycles(&modules(files("src")), &["run"]), [""; 0]);
}

#[test]
fn a_cycle_is_found_through_groups_and_re_exports() {
    let with = |code: &str| {
        let files = [
            ("lib.rs", "pub use a::{One, Other};"),
            ("a/mod.rs", "mod one; mod other; pub use one::One; pub use other::Other;"),
            ("a/one.rs", "use super::super::b::Two;"),
            ("a/other.rs", ""),
            ("b.rs", code),
        ];
        cycles(&modules(files.map(|(path, code)| (path.into(), code.into())).into()), &[])
    };
    for code in ["use crate::One;", "use crate::{a::{Other, One}};", "fn f(_: Vec<super::a::one::One>) {}"] {
        assert_eq!(with(code), ["a::one → b → a::one", "b → a::one → b"], "{code}");
    }
    assert_eq!(with("use crate::a::Other; use std::a::One;"), [""; 0]);
}

#[test]
fn the_core_names_no_problem_and_holds_no_tex_or_json() {
    // Least squares, quadratic programs and networks are mathematics of its own.
    let gallery = files("src/gallery");
    let folders = gallery.iter().filter(|(path, _)| path.ends_with("presets.rs")).filter_map(|(path, _)| path.parent());
    let problems: Vec<&str> = folders
        .filter_map(Path::to_str)
        .filter(|name| !["least_squares", "network", "quadratic"].contains(name))
        .collect();
    assert!(problems.contains(&"mpc"));
    let mut found = Vec::new();
    for (path, code) in files("crates/core/src") {
        let lower = code.to_lowercase();
        let named = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| problems.contains(word));
        let marks = ["serde_json", r"\\", r#"r"\"#, r"\frac", r"\tfrac", r"\term", r"\text", r"\|"];
        let held = marks.into_iter().filter(|mark| code.contains(mark));
        found.extend(named.chain(held).map(|what| format!("{}: {what}", path.display())));
    }
    assert_eq!(found, [""; 0]);
}
