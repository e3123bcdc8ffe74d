//! `js/api/types.ts` is written from the Rust types, and must not fall behind them.

use ts_rs::{Config, TS};

use crate::run::inside;
use crate::run::signal;
use crate::scenario::presets;
use crate::study;
use crate::study::parameters;
use crate::study::{heat, reproduce, sweep, tuner};
use crate::tracking::{bounds, predictor, prox, solver};
use crate::web::{describe, edit, with_table};
use crate::{draw, gallery, run, scenario, table};

macro_rules! declarations {
    ($($name:ty),* $(,)?) => {
        [$(format!("{}export {}\n", <$name>::docs().unwrap_or_default(), <$name>::decl(&Config::default()))),*].join("\n")
    };
}

#[test]
fn typescript_types_match_the_rust_ones() {
    #[rustfmt::skip]
    let declarations = declarations![
        scenario::Spec, gallery::ProblemSpec, gallery::LeastSquaresSpec, gallery::GraphSpec, gallery::FormulaSpec,
        gallery::RegressionSpec, gallery::ErrorTarget, gallery::RobotsSpec, gallery::LeaderPath, signal::SignalSpec,
        signal::Noise, signal::Dataset, prox::RegularizerSpec, solver::ConstraintSpec, crate::Method, crate::Predictor,
        predictor::PredictorKind, solver::SolverSpec, solver::SolverKind, run::MethodSummary, run::Status,
        bounds::Theory, bounds::DualTheory, presets::Preset, describe::Description, describe::Control,
        describe::Choice<()>, describe::SceneKind, parameters::Spacing, edit::Edit, scenario::Handle, with_table::Purpose,
        inside::Inside, inside::Stage, inside::Phase, study::Request, study::Report, run::Job, sweep::Range,
        sweep::Axis, sweep::Curve, sweep::SweepReport, heat::HeatReport, tuner::TuneReport, tuner::Candidate,
        reproduce::ReproduceReport, reproduce::ComparisonTable, reproduce::Comparison, table::Table, table::Options,
        table::Standardise, table::Delimiter, table::Decimal, table::DateOrder, draw::Sheet, draw::Panel,
        draw::Viewpoint, draw::Drawn, draw::Target, draw::Rect, draw::Camera,
    ];
    let lines: Vec<&str> = declarations.lines().map(str::trim_end).collect();
    let text = format!(
        "// Generated from the Rust types. To update: UPDATE_TYPES=1 cargo test --lib types\n\n{}\n",
        lines.join("\n")
    );
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/js/api/types.ts");
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().replace("\r\n", "\n") == text,
        "run: UPDATE_TYPES=1 cargo test --lib types"
    );
}
