//! The page's first run on a user's table, with its settings chosen from the data.

use foretrack_core::linalg::{distance, standardise};
use foretrack_core::predictor::Predictor;
use foretrack_core::solver::SolverKind;
use serde::Deserialize;

use super::table::Table;
use super::with_table::{as_demand, signal};
use crate::error::Result;
use crate::gallery::ProblemSpec;
use crate::gallery::graph::GraphSpec;
use crate::gallery::least_squares::LeastSquaresSpec;
use crate::limits::STEPS;
use crate::method::Method;
use crate::run::memo::Memo;
use crate::run::simulation::Simulation;
use crate::scenario::{Spec, VERSION, presets};
use crate::text::excerpt;

/// Multiply-adds in the first run, which is some seconds, and in the trial of steps before it.
const WORK: f64 = 2e10;
const TRIAL_WORK: f64 = 4e8;

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Purpose {
    LeastSquares,
    Graph,
    Dispatch,
}

/// Each of these predictors, and correction alone with as many steps.
fn fair_race(predictors: Vec<Predictor>, np: usize, nc: usize) -> Vec<Method> {
    let rival = Method { equal_work: Some(true), ..Method::new(Predictor::none(), 0, np + nc, SolverKind::Fbs) };
    [rival]
        .into_iter()
        .chain(predictors.into_iter().map(|predictor| Method::new(predictor, np, nc, SolverKind::Fbs)))
        .collect()
}

fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

/// The table with each column standardised, if they differ so much in size that they must be in different units.
fn in_one_unit(table: &Table) -> Option<Table> {
    let mut rows = table.rows.to_vec();
    let moments: Vec<(f64, f64)> = (0..table.columns.len())
        .map(|j| standardise(&mut rows.iter_mut().map(|row| &mut row[j]).collect::<Vec<_>>()))
        .collect();
    let range = |values: &mut dyn Iterator<Item = f64>| {
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
    };
    let (least, most) =
        range(&mut moments.iter().map(|(_, deviation)| *deviation).filter(|deviation| *deviation > 0.0));
    let (low, high) = range(&mut moments.iter().map(|(mean, _)| *mean));
    (most > 4.0 * least || high - low > 6.0 * most).then(|| Table { rows: rows.into(), ..table.clone() })
}

/// The mean square difference from a column to the one most like it, for the column where that is largest. With λ
/// of this size every node has a degree near 1, so that none makes the cost stiff.
fn neighbour_gap(table: &Table) -> f64 {
    let rows = || table.rows.iter().step_by(table.rows.len() / 2000 + 1);
    let columns: Vec<Vec<f64>> = (0..table.columns.len()).map(|j| rows().map(|row| row[j]).collect()).collect();
    let nearest = |(i, own): (usize, &Vec<f64>)| {
        (0..columns.len()).filter(|j| *j != i).map(|j| distance(own, &columns[j])).fold(f64::INFINITY, f64::min)
    };
    let gap = columns.iter().enumerate().map(nearest).fold(0.0, f64::max).powi(2) / rows().count() as f64;
    if (1e-20..1e20).contains(&gap) { gap } else { 1.0 }
}

/// Of a ladder of steps, one rung below that with which correction alone does best on the first samples.
fn tried_step(spec: &Spec, lambda: f64) -> Result<f64> {
    let rung = |i: i32| two_digits(0.5_f64.powi(i) / lambda);
    let methods: Vec<Method> = (0..10).map(|i| spec.methods[0].clone().with_step(rung(i))).collect();
    let instance = Spec { steps: 1, ..spec.clone() }.instance(&Memo::default())?;
    let steps = ((TRIAL_WORK / (instance.tracking_work(&methods) + instance.reference_work + instance.sample_work))
        as usize)
        .clamp(8, 400);
    let mut trial = Simulation::new(
        Spec { steps: steps.min(spec.steps), ..spec.clone() }.instance(&Memo::default())?,
        &methods,
        0.0,
    )?;
    trial.finish()?;
    let best = (0..)
        .zip(&trial.runners)
        .filter_map(|(i, runner)| Some((i, runner.asymptotic()?)))
        .min_by(|a, b| a.1.total_cmp(&b.1));
    Ok(rung(best.map_or(9, |(i, _)| i + 1)))
}

pub fn first_run(table: &Table, purpose: Purpose, title: &str) -> Result<Spec> {
    let (rows, mut title) = (table.rows.len(), excerpt(title, 60));
    let (problem, methods) = match purpose {
        // One step solves it, so the race is between answering at once from a prediction and answering late.
        Purpose::LeastSquares => {
            let problem = LeastSquaresSpec {
                d: None,
                signal: signal(table, None),
                ridge: None,
                softplus: None,
                regularizer: None,
                constraint: None,
            };
            let predictors = vec![Predictor::extrapolation(2), Predictor::extrapolation(3), Predictor::adaptive()];
            (ProblemSpec::LeastSquares(problem), fair_race(predictors, 1, 0))
        }
        // The generators are those of the preset, resized so that the peak is four fifths of their capacity.
        Purpose::Dispatch => {
            let (demand, Spec { mut problem, methods, .. }) = (as_demand(table), presets::find("dispatch")?);
            title = format!("{title}: {}", excerpt(&demand.columns[0], 40));
            if let ProblemSpec::Dispatch(dispatch) = &mut problem {
                let peak = demand.rows.iter().fold(1e-9, |peak, row| row[0].max(peak));
                let scale = two_digits(peak / (0.8 * dispatch.reach().1));
                for generator in &mut dispatch.generators {
                    (generator.max, generator.quadratic) =
                        (two_digits(generator.max * scale), two_digits(generator.quadratic / scale));
                }
                dispatch.demand = signal(&demand, None);
            }
            (problem, methods)
        }
        Purpose::Graph => {
            let scaled = in_one_unit(table).inspect(|_| title += ", each column standardised");
            let table = scaled.as_ref().unwrap_or(table);
            let lambda = two_digits(neighbour_gap(table));
            let problem = GraphSpec {
                signal: signal(table, None),
                window: (rows / 5).clamp(1, 168),
                lambda1: lambda,
                lambda2: lambda,
            };
            (
                ProblemSpec::Graph(problem),
                fair_race(vec![Predictor::extrapolation(2), Predictor::extrapolation(3)], 18, 2),
            )
        }
    };
    let mut spec =
        Spec { version: VERSION, title: Some(title), problem, ts: 1.0, steps: 1, x0: None, methods, step_time: None };
    let instance = spec.instance(&Memo::default())?;
    let affordable = WORK / (instance.tracking_work(&spec.methods) + instance.reference_work + instance.sample_work);
    spec.steps = spec.problem.exhibit().most_steps().unwrap_or(1).min(affordable as usize).clamp(1, STEPS);
    if let ProblemSpec::Graph(graph) = &spec.problem {
        let step = tried_step(&spec, graph.lambda1)?;
        spec.methods.iter_mut().for_each(|method| method.solver.step = Some(step));
    }
    Ok(spec)
}
