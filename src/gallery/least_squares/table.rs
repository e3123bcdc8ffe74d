//! A user's table as the data d.

use foretrack_core::Predictor;

use super::LeastSquaresSpec;
use crate::error::{Result, refuse};
use crate::fields::signal::Noise;
use crate::gallery::table::{Adapted, FirstRun, Table, fair_race};
use crate::gallery::view::Sizes;
use crate::limits::DIMENSION;
use crate::text::counted;

/// Drops a D or a constraint of another size than the table's.
pub fn adapt(problem: &mut LeastSquaresSpec, table: &Table, noise: Option<Noise>) -> Result<Adapted> {
    let (width, mut notes) = (table.columns.len(), Vec::new());
    if width > DIMENSION && problem.d.is_none() {
        refuse!("--data", "has {width} columns; the limit is {DIMENSION}. Choose fewer with --columns");
    }
    problem.signal = table.signal(noise);
    if let Some(d) = problem.d.take_if(|d| d.len() != width) {
        notes.push(format!(
            "D has {} but the table has {}, so D is the identity instead.",
            counted(d.len(), "row"),
            counted(width, "column")
        ));
    }
    let entries = width * problem.d.as_ref().and_then(|d| d.first()).map_or(width, Vec::len);
    if problem.drift.take_if(|drift| drift.build(1.0).is_ok_and(|drift| drift.width != entries)).is_some() {
        notes.push("The drift is for a D of another size, and was left out.".into());
    }
    let n = problem.d.as_ref().and_then(|d| d.first()).map_or(width, Vec::len);
    if problem.constraint.take_if(|constraint| constraint.a.first().is_some_and(|row| row.len() != n)).is_some() {
        notes.push(format!("The constraint is not for {}, and was left out.", counted(n, "variable")));
    }
    Ok(Adapted {
        sizes: Sizes::new(n, problem.constraint.as_ref()),
        reshaped: !notes.is_empty(),
        notes,
        stiffness: None,
    })
}

/// One step solves it, so the race is between answering at once from a prediction and answering late.
pub fn first_run(table: &Table) -> (LeastSquaresSpec, FirstRun) {
    let problem = LeastSquaresSpec {
        d: None,
        signal: table.signal(None),
        drift: None,
        ridge: None,
        softplus: None,
        regularizer: None,
        constraint: None,
    };
    let predictors = vec![Predictor::extrapolation(2), Predictor::extrapolation(3), Predictor::adaptive()];
    (problem, FirstRun { methods: fair_race(predictors, 1, 0), remark: String::new(), stiffness: None })
}
