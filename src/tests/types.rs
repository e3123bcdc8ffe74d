//! `js/api/types.ts` is written from the Rust types, and must not fall behind them.

use std::collections::BTreeMap;

use foretrack_table::reader;
use ts_rs::{Config, TS, TypeVisitor};

use crate::draw::plot_data::GhostPolicy;
use crate::web::{describe, edit};
use crate::{draw, gallery, run, scenario, study};

/// The declaration of each type that is visited, and of all that those use.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::default();
        if T::output_path().is_some() && !self.0.contains_key(&T::ident(&config)) {
            self.0.insert(T::ident(&config), format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&config)));
            T::visit_dependencies(self);
        }
    }
}

#[test]
fn typescript_types_match_the_rust_ones() {
    let mut all = Declarations::default();
    <(scenario::Spec, run::runner::MethodSummary, gallery::preset::Preset, run::inside::Inside)>::visit_generics(
        &mut all,
    );
    <(describe::Description, edit::Edit, gallery::ProblemKind, reader::Table, reader::Interpretation, reader::Options)>::visit_generics(&mut all);
    <(study::Request, study::Report, study::batch::Job, crate::Part, crate::method::examples::Example)>::visit_generics(
        &mut all,
    );
    <(draw::Sheet, draw::Panel, draw::Viewpoint, draw::Drawn, GhostPolicy)>::visit_generics(&mut all);
    let declarations = all.0.into_values().collect::<Vec<_>>().join("\n");
    let lines: Vec<&str> = declarations.lines().map(str::trim_end).collect();
    let text = format!(
        "// Generated from the Rust types. To update: UPDATE_TYPES=1 cargo test --features web --lib types\n\n{}\n",
        lines.join("\n")
    );
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/js/api/types.ts");
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().replace("\r\n", "\n") == text,
        "run: UPDATE_TYPES=1 cargo test --features web --lib types"
    );
}
