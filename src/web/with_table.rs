//! Makes a user's table the signal of a scenario.

use serde::Deserialize;
use serde_json::Value;

use super::refit;
use crate::error::{Result, refuse};
use crate::gallery::ProblemSpec;
use crate::gallery::signal::SignalSpec;
use crate::run::memo::Memo;
use crate::run::signal::Noise;
use crate::scenario::{Spec, json, presets};
use crate::table::Table;
use crate::tracking::method::Method;
use crate::tracking::predictor::Predictor;

fn signal(table: &Table, noise: Option<Noise>) -> SignalSpec {
    SignalSpec::Samples {
        columns: Some(table.columns.clone()),
        coordinates: table.coordinates.as_ref().map(|places| places.iter().map(|place| place.to_vec()).collect()),
        noise,
        rows: table.rows.clone(),
    }
}

/// For `run --data`. The scenario may leave out its signal. Without `steps`, or with `all_rows`, the
/// run is as long as the table allows.
pub fn replace_signal(scenario: Value, table: &Table, all_rows: bool) -> Result<Spec> {
    let json::Unfed { mut spec, noise, has_steps } = json::unfed(scenario, all_rows)?;
    let problem = spec.problem.exhibit_mut();
    let Some(field) = problem.signal_mut() else {
        refuse!("problem.kind", "a table can be the signal of least-squares or graph only");
    };
    *field = signal(table, noise);
    if !has_steps {
        spec.steps = problem.most_steps().unwrap_or(1).max(1);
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
            if problem.signal.build(1.0).is_ok_and(|signal| signal.width == width) =>
        {
            current.clone()
        }
        (Purpose::LeastSquares, _) => {
            let mut spec = presets::find("lasso")?;
            spec.methods.truncate(3);
            spec.methods.push(Method { predictor: Predictor::adaptive(), ..spec.methods[2].clone() });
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
    spec.problem.exhibit_mut().signal_mut().into_iter().for_each(|field| *field = signal(table, None));
    spec.steps = spec.problem.exhibit().most_steps().unwrap_or(1).clamp(1, crate::limits::STEPS);
    (spec.ts, spec.title) = (1.0, Some(crate::text::excerpt(title, 60)));
    refit::methods(&mut spec, &Memo::default())?;
    Ok(spec)
}
