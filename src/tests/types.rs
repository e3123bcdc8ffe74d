//! `js/api/types.ts` is written from the Rust types, and must not fall behind them.

use ts_rs::{Config, TS};

use crate::experiment::{heat, inside, reproduce, study, sweep, tuner};
use crate::scenario::{describe, edit, parameters, presets, with_table};
use crate::{bounds, experiment, plot, predictor, problem, prox, scenario, signal, solver, table};

macro_rules! declarations {
    ($($name:ty),* $(,)?) => {
        [$(format!("{}export {}\n", <$name>::docs().unwrap_or_default(), <$name>::decl(&Config::default()))),*].join("\n")
    };
}

#[test]
fn typescript_types_match_the_rust_ones() {
    #[rustfmt::skip]
    let declarations = declarations![
        scenario::Spec, problem::ProblemSpec, problem::LeastSquaresSpec, problem::GraphSpec, problem::FormulaSpec,
        problem::RegressionSpec, problem::ErrorTarget, problem::RobotsSpec, problem::LeaderPath, signal::SignalSpec,
        signal::Noise, signal::Dataset, prox::RegularizerSpec, solver::ConstraintSpec, crate::Method, crate::Predictor,
        predictor::PredictorKind, solver::SolverSpec, solver::SolverKind, experiment::MethodSummary, experiment::Status,
        bounds::Theory, bounds::DualTheory, presets::Preset, describe::Description, describe::Control,
        describe::Choice<()>, describe::SceneKind, parameters::Scale, edit::Edit, scenario::Handle, with_table::Purpose,
        inside::Inside, inside::Stage, inside::Phase, study::Request, study::Report, experiment::Job, sweep::Range,
        sweep::Axis, sweep::Curve, sweep::SweepReport, heat::HeatReport, tuner::TuneReport, tuner::Candidate,
        reproduce::ReproduceReport, reproduce::ComparisonTable, reproduce::Comparison, table::Table, table::Options,
        table::Standardise, table::Delimiter, table::Decimal, table::DateOrder, plot::Sheet, plot::Panel,
        plot::Viewpoint, plot::Drawn, plot::Target, plot::Rect, plot::Camera,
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
