//! Makes a user's table the signal of a scenario.

use std::rc::Rc;

use serde::Deserialize;
use serde_json::{Value, json};

use super::reshape;
use crate::error::{Result, refuse};
use crate::gallery::ProblemSpec;
use crate::run::signal::SignalSpec;
use crate::scenario::{Spec, presets};
use crate::table::Table;

fn signal(table: &Table) -> SignalSpec {
    SignalSpec::Samples {
        columns: Some(table.columns.clone()),
        coordinates: table.coordinates.as_ref().map(|places| places.iter().map(|place| place.to_vec()).collect()),
        noise: None,
        rows: Rc::new(table.rows.clone()),
    }
}

/// For `run --data`. The scenario may leave out its signal. Without `steps`, or with `all_rows`, the
/// run is as long as the table allows.
pub fn replace_signal(mut scenario: Value, table: &Table, all_rows: bool) -> Result<Spec> {
    let all_rows = all_rows || scenario.get("steps").is_none();
    if let Some(kind) = scenario.pointer("/problem/kind").and_then(Value::as_str) {
        if matches!(kind, "formula" | "regression" | "robots") {
            refuse!("problem.kind", "a table can be the signal of least-squares or graph only");
        }
        let noise = scenario.pointer("/problem/signal/noise").cloned();
        scenario["problem"]["signal"] = json!({ "kind": "samples", "rows": [], "noise": noise });
        if all_rows {
            scenario["steps"] = 1.into();
        }
    }
    let mut spec = crate::scenario::json::from_value(scenario)?;
    if let Some(slot) = spec.problem.signal_mut() {
        let noise = *slot.noise_mut();
        *slot = signal(table);
        *slot.noise_mut() = noise;
    }
    if all_rows {
        spec.steps = spec.problem.most_steps().unwrap_or(1).max(1);
    }
    Ok(spec)
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Purpose {
    LeastSquares,
    Graph,
}

/// For the page: a scenario that runs on the whole table. It keeps the current problem and methods if
/// they are of the kind asked for and fit the table.
pub fn adopt(current: &Spec, table: &Table, purpose: Purpose, title: &str) -> Result<Spec> {
    let width = table.columns.len();
    let mut spec = match (purpose, &current.problem) {
        (Purpose::LeastSquares, ProblemSpec::LeastSquares(problem))
            if crate::run::signal::Signal::new(&problem.signal, 1.0).is_ok_and(|signal| signal.width == width) =>
        {
            current.clone()
        }
        (Purpose::LeastSquares, _) => {
            let mut spec = presets::find("lasso")?;
            spec.methods.truncate(3);
            spec.methods.push(crate::Method { predictor: crate::Predictor::adaptive(), ..spec.methods[2].clone() });
            spec.methods.iter_mut().for_each(|method| method.nc = 1);
            spec
        }
        (Purpose::Graph, ProblemSpec::Graph(_)) => Spec { x0: None, ..current.clone() },
        (Purpose::Graph, _) => presets::find("graph")?,
    };
    if let ProblemSpec::Graph(graph) = &mut spec.problem {
        graph.window = (table.rows.len() / 5).clamp(1, 168);
        // The scale of the data is not known, so neither is a step that suits it.
        spec.methods.iter_mut().for_each(|method| method.solver.step = None);
    }
    spec.problem.signal_mut().into_iter().for_each(|slot| *slot = signal(table));
    spec.steps = spec.problem.most_steps().unwrap_or(1).clamp(1, crate::limits::STEPS);
    (spec.ts, spec.title) = (1.0, Some(crate::text::excerpt(title, 60)));
    reshape::fit_methods(&mut spec)?;
    Ok(spec)
}
