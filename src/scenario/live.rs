//! A tracker for a problem in the scenario format, fed with live data in place of its signal.

use foretrack_core::Tracker;
use foretrack_core::moving::{Moving, Part};
use serde::Deserialize;
use serde_json::Value;

use super::json;
use crate::check;
use crate::error::{Error, Result, refuse};
use crate::gallery::{ProblemSpec, from_outside};
use crate::matrix::Matrix;
use crate::method::Method;
use crate::text::{counted, excerpt};

#[derive(Deserialize)]
pub struct LiveSetup {
    problem: ProblemSpec,
    method: Method,
    /// The rows of the first sample: one, or a graph's window.
    #[serde(skip)]
    first: Matrix,
    x0: Option<Vec<f64>>,
    /// Parts that move from the values in the problem. Those that are signals there move in any case.
    #[serde(default)]
    moving: Vec<Part>,
}

impl LiveSetup {
    pub fn from_value(mut setup: Value) -> Result<Self> {
        let Some(fields) = setup.as_object_mut() else { refuse!("setup", "must be an object") };
        if let Some(unknown) =
            fields.keys().find(|key| !["problem", "method", "first", "x0", "moving"].contains(&key.as_str()))
        {
            refuse!(excerpt(unknown, 40), "is an unknown field; expected problem, method, first, x0 or moving");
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
    pub moving: Moving,
    /// The latest rows end to end, and then the values that move.
    rows: Vec<f64>,
    pub width: usize,
}

impl Live {
    pub fn new(LiveSetup { problem, method, first, x0, moving }: LiveSetup) -> Result<Self> {
        let (width, problem) = (check::matrix("first", &first, usize::MAX, usize::MAX)?, problem.exhibit());
        if first.len() != problem.window() {
            refuse!("first", "needs {}, but has {}", counted(problem.window(), "row"), first.len());
        }
        let named = |e: Error| if e.field() == "signal" { Error::new("first", e.message()) } else { from_outside(e) };
        let ((mut problem, x0), mut rows) = (problem.live(&first, x0.as_deref()).map_err(named)?, first.concat());
        check::vector("first", &rows, problem.data_length(), "measurement")?;
        for part in moving {
            if !problem.moving.has(part) {
                problem = problem.with_moving(part).map_err(|e| e.within("problem"))?;
            }
        }
        for (part, _) in &problem.moving.0 {
            let values = problem.values_of(*part).unwrap_or_default();
            check::vector(part.field(), &values, values.len(), "variable").map_err(|e| e.within("problem"))?;
            rows.extend(values);
        }
        let tracker = Tracker::new(&problem, &method, &x0, &rows).map_err(|e| e.within("method"))?;
        Ok(Self { tracker, moving: problem.moving, rows, width })
    }

    /// Takes a row, followed by the values that move.
    pub fn correct(&mut self, sample: &[f64]) -> Result<&[f64]> {
        let (row, places) = sample.split_at(sample.len().saturating_sub(self.moving.width()));
        check::vector("sample", row, self.width, "measurement")?;
        self.moving
            .at(places)
            .parts()
            .try_for_each(|(part, values)| check::vector(part.key(), values, values.len(), "value"))?;
        // Only a graph has more than one row, and its constraints do not move.
        self.rows.drain(..self.width + places.len());
        self.rows.extend_from_slice(sample);
        self.tracker.correct(&self.rows)
    }
}
