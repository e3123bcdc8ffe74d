//! A user's table as the signals at the nodes.

use foretrack_core::Predictor;
use foretrack_core::linalg::{distance, standardise};

use super::GraphSpec;
use crate::error::{Result, refuse};
use crate::fields::signal::Noise;
use crate::gallery::table::{Adapted, FirstRun, Table, fair_race, two_digits};
use crate::gallery::view::Sizes;
use crate::limits::GRAPH_NODES;
use crate::text::{counted, number};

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

pub fn adapt(problem: &mut GraphSpec, table: &Table, noise: Option<Noise>) -> Result<Adapted> {
    let (width, mut notes) = (table.columns.len(), Vec::new());
    if !(2..=GRAPH_NODES).contains(&width) {
        refuse!(
            "--data",
            "has {}, but a graph needs from 2 to {GRAPH_NODES}. Choose them with --columns",
            counted(width, "column")
        );
    }
    problem.signal = table.signal(noise);
    if problem.window >= table.rows.len() {
        problem.window = (table.rows.len() / 5).max(1);
        notes.push(format!("The window is too long for the table, and is {} instead.", problem.window));
    }
    let mut stiffness = None;
    if !(1e-3..20.0).contains(&(neighbour_gap(table) / (problem.lambda1 * problem.lambda2).sqrt())) {
        let (table, remark) =
            in_one_unit(table).map_or((table.clone(), ""), |scaled| (scaled, "each column is standardised, and "));
        let lambda = two_digits(neighbour_gap(&table));
        (problem.signal, problem.lambda1, problem.lambda2, stiffness) =
            (table.signal(noise), lambda, lambda, Some(lambda));
        notes.push(format!(
            "lambda1 and lambda2 do not suit data of this size, so {remark}both are {} instead.",
            number(lambda)
        ));
    }
    Ok(Adapted { sizes: Sizes::new(width * (width - 1) / 2, None), notes, reshaped: false, stiffness })
}

pub fn first_run(table: &Table) -> (GraphSpec, FirstRun) {
    let scaled = in_one_unit(table);
    let (table, remark) = scaled.as_ref().map_or((table, ""), |scaled| (scaled, ", each column standardised"));
    let (lambda, window) = (two_digits(neighbour_gap(table)), (table.rows.len() / 5).clamp(1, 168));
    let methods = fair_race(vec![Predictor::extrapolation(2), Predictor::extrapolation(3)], 18, 2);
    (
        GraphSpec { signal: table.signal(None), window, lambda1: lambda, lambda2: lambda },
        FirstRun { methods, remark: remark.into(), stiffness: Some(lambda) },
    )
}
