//! Makes a user's table the signal of a scenario, and adapts what does not fit it.

use foretrack_core::predictor::{Predictor, PredictorKind};
use serde_json::Value;

use super::refit;
use super::table::Table;
use crate::error::{Result, refuse};
use crate::gallery::ProblemSpec;
use crate::gallery::least_squares::LeastSquaresSpec;
use crate::gallery::pasted::regularized_length;
use crate::gallery::signal::SignalSpec;
use crate::limits::{DIMENSION, GRAPH_NODES};
use crate::run::memo::Memo;
use crate::run::signal::Noise;
use crate::scenario::{Spec, json};
use crate::text::counted;

pub fn signal(table: &Table, noise: Option<Noise>) -> SignalSpec {
    SignalSpec::Samples {
        columns: Some(table.columns.clone()),
        coordinates: table.coordinates.as_ref().map(|places| places.iter().map(|place| place.to_vec()).collect()),
        time: table.time.clone(),
        noise,
        rows: table.rows.clone(),
    }
}

/// The table with one column: the largest that is named as a demand, or else the first of all.
pub fn as_demand(table: &Table) -> Table {
    let named = |name: &String| ["demand", "load"].iter().any(|word| name.to_lowercase().contains(word));
    let total = |j: &usize| table.rows.iter().map(|row| row[*j]).sum::<f64>();
    let j = (0..table.columns.len())
        .filter(|j| named(&table.columns[*j]))
        .max_by(|a, b| total(a).total_cmp(&total(b)))
        .unwrap_or(0);
    let rows: Vec<Vec<f64>> = table.rows.iter().map(|row| vec![row[j]]).collect();
    Table { columns: vec![table.columns[j].clone()], rows: rows.into(), coordinates: None, ..table.clone() }
}

/// Drops a D or a constraint of another size than the table's, and returns the length of x.
fn fit_matrices(problem: &mut LeastSquaresSpec, width: usize, notes: &mut Vec<String>) -> usize {
    if let Some(d) = problem.d.take_if(|d| d.len() != width) {
        notes.push(format!(
            "D has {} but the table has {}, so D is the identity instead.",
            counted(d.len(), "row"),
            counted(width, "column")
        ));
    }
    let n = problem.d.as_ref().and_then(|d| d.first()).map_or(width, Vec::len);
    if problem.constraint.take_if(|constraint| constraint.a.first().is_some_and(|row| row.len() != n)).is_some() {
        notes.push(format!("The constraint is not for {}, and was left out.", counted(n, "variable")));
    }
    n
}

/// Adapts the sizes of a scenario to its new signal, and then its methods to the problem.
fn adapt(spec: &mut Spec, table: &Table, notes: &mut Vec<String>) -> Result<()> {
    let (width, before) = (table.columns.len(), spec.clone());
    let (n, regularized) = match &mut spec.problem {
        ProblemSpec::LeastSquares(problem) if width <= DIMENSION || problem.d.is_some() => {
            let n = fit_matrices(problem, width, notes);
            (n, regularized_length(problem.constraint.as_ref(), n))
        }
        ProblemSpec::Graph(graph) if (2..=GRAPH_NODES).contains(&width) => {
            if graph.window >= table.rows.len() {
                graph.window = (table.rows.len() / 5).max(1);
                notes.push(format!("The window is too long for the table, and is {} instead.", graph.window));
            }
            (width * (width - 1) / 2, 0)
        }
        ProblemSpec::Dispatch(dispatch) => {
            let demand = as_demand(table);
            dispatch.demand = signal(&demand, dispatch.demand.noise());
            notes.extend(
                (width > 1).then(|| format!("The demand is “{}”. Choose another with --columns.", demand.columns[0])),
            );
            (dispatch.generators.len(), 0)
        }
        ProblemSpec::Graph(_) => refuse!(
            "--data",
            "has {}, but a graph needs from 2 to {GRAPH_NODES}. Choose them with --columns",
            counted(width, "column")
        ),
        _ => refuse!("--data", "has {width} columns; the limit is {DIMENSION}. Choose fewer with --columns"),
    };
    let reshaped = !notes.is_empty() && matches!(spec.problem, ProblemSpec::LeastSquares(_));
    let fitted = spec.problem.clone();
    refit::sizes(spec, n, regularized);
    notes.extend(
        (spec.x0 != before.x0)
            .then(|| format!("x0 is not for {}, so the run has the default start.", counted(n, "variable"))),
    );
    notes.extend((spec.problem != fitted).then(|| {
        format!(
            "The regularizer is not for {}, so the usual one of its kind and that size is used.",
            counted(regularized, "variable")
        )
    }));
    for method in spec.methods.iter_mut().filter(|method| method.predictor.kind == PredictorKind::Taylor) {
        method.predictor = Predictor::of(PredictorKind::TaylorFd);
    }
    if spec.methods != before.methods {
        notes.push("A table has no exact time derivative, so the predictor taylor is taylor-fd instead.".into());
    }
    if reshaped {
        let (methods, steps) = (spec.methods.clone(), std::mem::replace(&mut spec.steps, 1));
        spec.methods.iter_mut().for_each(|method| method.solver.step = None);
        refit::methods(spec, &Memo::default())?;
        spec.steps = steps;
        notes.extend(
            (spec.methods != methods)
                .then(|| "The solvers and their steps are the defaults for the changed problem.".into()),
        );
    }
    Ok(())
}

/// For `run --data`: the scenario, and a note on each change to it. It may leave out its signal. Without `steps`,
/// or with `all_rows`, the run is as long as the table allows.
pub fn replace_signal(scenario: Value, table: &Table, all_rows: bool) -> Result<(Spec, Vec<String>)> {
    let (json::Unfed { mut spec, noise, has_steps }, mut notes) = (json::unfed(scenario, all_rows)?, Vec::new());
    let Some(field) = spec.problem.exhibit_mut().signal_mut() else {
        refuse!("problem.kind", "a table can be the signal of least-squares, graph or dispatch only. Leave out --data");
    };
    *field = signal(table, noise);
    adapt(&mut spec, table, &mut notes)?;
    let (most, rows) = (spec.problem.exhibit().most_steps().unwrap_or(1).max(1), table.rows.len());
    if has_steps && spec.steps > most {
        refuse!(
            "problem.signal.rows",
            "too few samples: the table has {}, which is enough for {}, but the scenario has {}. Use --steps all",
            counted(rows, "row"),
            counted(most, "step"),
            spec.steps
        );
    }
    spec.steps = if has_steps { spec.steps } else { most };
    Ok((spec, notes))
}
