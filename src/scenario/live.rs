//! A tracker for a problem in the scenario format, fed with live data in place of its signal.

use serde::Deserialize;
use serde_json::Value;

use super::json;
use crate::check;
use crate::error::{Error, Result, refuse};
use crate::gallery::{ProblemSpec, from_outside};
use crate::matrix::Matrix;
use crate::text::{counted, excerpt};
use crate::tracking::method::Method;
use crate::tracking::tracker::Tracker;

#[derive(Deserialize)]
pub struct LiveSetup {
    problem: ProblemSpec,
    method: Method,
    /// The rows of the first sample: one, or a graph's window.
    #[serde(skip)]
    first: Matrix,
    x0: Option<Vec<f64>>,
}

impl LiveSetup {
    pub fn from_value(mut setup: Value) -> Result<Self> {
        let Some(fields) = setup.as_object_mut() else { refuse!("setup", "must be an object") };
        if let Some(unknown) = fields.keys().find(|key| !["problem", "method", "first", "x0"].contains(&key.as_str())) {
            refuse!(excerpt(unknown, 40), "is an unknown field; expected problem, method, first or x0");
        }
        let Some(first) = fields.shift_remove("first") else { refuse!("first", "is missing") };
        let rows = if first[0].is_array() { first } else { Value::Array(vec![first]) };
        let first = json::typed(&rows, "").map_err(|e| Error::new("first", e.message()))?;
        let named_a_signal = json::take_signal(&mut setup).is_some();
        let setup = Self { first, ..json::with_problem(setup, "setup")? };
        if named_a_signal && setup.problem.statement().signal().is_none() {
            refuse!("problem.signal", "is not a field of this problem");
        }
        Ok(setup)
    }
}

pub struct Live {
    pub tracker: Tracker,
    /// The latest rows, end to end.
    rows: Vec<f64>,
    pub width: usize,
}

impl Live {
    pub fn new(LiveSetup { problem, method, first, x0 }: LiveSetup) -> Result<Self> {
        let (width, problem) = (check::matrix("first", &first, usize::MAX, usize::MAX)?, problem.exhibit());
        if first.len() != problem.window() {
            refuse!("first", "needs {}, but has {}", counted(problem.window(), "row"), first.len());
        }
        let named = |e: Error| if e.field() == "signal" { Error::new("first", e.message()) } else { from_outside(e) };
        let ((problem, x0), rows) = (problem.live(&first, x0.as_deref()).map_err(named)?, first.concat());
        check::vector("first", &rows, problem.cost.data_length(), "measurement")?;
        let tracker = Tracker::new(&problem, &method, &x0, &rows).map_err(|e| e.within("method"))?;
        Ok(Self { tracker, rows, width })
    }

    pub fn correct(&mut self, row: &[f64]) -> Result<&[f64]> {
        check::vector("sample", row, self.width, "measurement")?;
        self.rows.drain(..self.width);
        self.rows.extend_from_slice(row);
        self.tracker.correct(&self.rows)
    }
}
