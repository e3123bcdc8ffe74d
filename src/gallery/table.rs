//! A user's table as the signal of a problem.

use foretrack_core::{Predictor, SolverKind};
use foretrack_table::TableData;

use super::view::Sizes;
use crate::fields::signal::{Noise, SignalSpec};
use crate::fields::timestamps::Timestamps;
use crate::matrix::Matrix;
use crate::method::Method;

#[derive(Clone)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Matrix,
    pub coordinates: Option<Vec<[f64; 2]>>,
    pub time: Option<Timestamps>,
}

impl From<TableData> for Table {
    fn from(TableData { columns, rows, coordinates, time }: TableData) -> Self {
        let time = time.map(|time| Timestamps { name: time.name, unit: time.unit, marks: time.marks.into() });
        Self { columns, rows: rows.into(), coordinates, time }
    }
}

impl Table {
    pub fn signal(&self, noise: Option<Noise>) -> SignalSpec {
        SignalSpec::Samples {
            columns: Some(self.columns.clone()),
            coordinates: self.coordinates.as_ref().map(|places| places.iter().map(|place| place.to_vec()).collect()),
            time: self.time.clone(),
            noise,
            rows: self.rows.clone(),
        }
    }
}

/// What a problem changed in itself to take a table.
pub struct Adapted {
    pub sizes: Sizes,
    pub notes: Vec<String>,
    /// Whether it changed so much that the solvers and their steps must be chosen again.
    pub reshaped: bool,
    /// As in [`FirstRun`].
    pub stiffness: Option<f64>,
}

/// How the page first runs a problem that is made from a table.
pub struct FirstRun {
    pub methods: Vec<Method>,
    /// Ends the title.
    pub remark: String,
    /// If the default step does not suit, steps are tried from the reciprocal of this downwards.
    pub stiffness: Option<f64>,
}

/// Each of these predictors, and correction alone with as many steps.
pub fn fair_race(predictors: Vec<Predictor>, np: usize, nc: usize) -> Vec<Method> {
    let rival = Method { equal_work: Some(true), ..Method::new(Predictor::none(), 0, np + nc, SolverKind::Fbs) };
    [rival]
        .into_iter()
        .chain(predictors.into_iter().map(|predictor| Method::new(predictor, np, nc, SolverKind::Fbs)))
        .collect()
}

pub fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
