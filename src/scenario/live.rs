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
    /// For a lead: the delay over the sampling time.
    ahead: Option<f64>,
}

impl LiveSetup {
    pub fn from_value(mut setup: Value) -> Result<Self> {
        let Some(fields) = setup.as_object_mut() else { refuse!("setup", "must be an object") };
        if let Some(unknown) =
            fields.keys().find(|key| !["problem", "method", "first", "x0", "moving", "ahead"].contains(&key.as_str()))
        {
            refuse!(excerpt(unknown, 40), "is an unknown field; expected problem, method, first, x0, moving or ahead");
        }
        let Some(first) = fields.shift_remove("first") else { refuse!("first", "is missing") };
        let first = first_rows(first)?;
        let named_a_signal = json::take_signal(&mut setup).is_some();
        let setup = Self { first, ..json::with_problem(setup, "setup")? };
        if named_a_signal && setup.problem.definition().signal().is_none() {
            refuse!("problem.signal", "is not a field of this problem");
        }
        Ok(setup)
    }
}

/// From one row, or a list of them.
fn first_rows(first: Value) -> Result<Matrix> {
    let rows = if first[0].is_array() { first } else { Value::Array(vec![first]) };
    json::typed(&rows, "").map_err(|e| Error::new("first", e.message()))
}

/// A tracker's refusal of its start, with the field named as in the set-up.
fn in_setup(error: Error) -> Error {
    match error.field().split(['.', '[']).next() {
        Some("x0" | "ahead") => error,
        Some("sample") => Error::new("first", error.message()),
        Some("constraint" | "regularizer" | "A" | "l" | "lower") => error.within("problem"),
        _ => error.within("method"),
    }
}

pub struct Live {
    pub tracker: Tracker,
    pub moving: Moving,
    /// The numbers in a row, and the rows in a sample.
    pub width: usize,
    window: usize,
    /// The last sample that was accepted: its rows end to end, and then the values that move.
    last: Vec<f64>,
    next: Vec<f64>,
    /// The x and the values that move, as they were at the start.
    start: (Vec<f64>, Vec<f64>),
}

/// The numbers in each of the rows, which must fill a window.
fn row_width(first: &Matrix, window: usize) -> Result<usize> {
    let width = check::matrix("first", first, usize::MAX, usize::MAX)?;
    if first.len() != window {
        refuse!("first", "needs {}, but has {}", counted(window, "row"), first.len());
    }
    Ok(width)
}

impl Live {
    pub fn new(LiveSetup { problem, mut method, first, x0, moving, ahead }: LiveSetup) -> Result<Self> {
        method.ahead = ahead;
        let (view, rows) = (problem.view(), first.concat());
        let (width, window) = (row_width(&first, view.window())?, view.window());
        let named = |e: Error| if e.field() == "signal" { Error::new("first", e.message()) } else { from_outside(e) };
        let (mut problem, x0) = view.live(&first, x0.as_deref()).map_err(named)?;
        check::vector("first", &rows, problem.data_length(), "measurement")?;
        for part in moving {
            if !problem.moving.has(part) {
                problem = problem.with_moving(part).map_err(|e| e.within("problem"))?;
            }
        }
        let mut places = Vec::new();
        for (part, _) in &problem.moving.0 {
            places.extend(problem.values_of(*part).unwrap_or_default());
        }
        let last = [&rows[..], &places].concat();
        let tracker = Tracker::new(&problem, &method, &x0, &last).map_err(in_setup)?;
        Ok(Self { tracker, moving: problem.moving, width, window, next: last.clone(), last, start: (x0, places) })
    }

    /// The last sample with this row in place of its oldest, and these values for what moves. The tracker checks the
    /// numbers, so they are looked at here only to name one that it has refused.
    fn with_next<T>(&mut self, sample: &[f64], take: impl FnOnce(&mut Tracker, &[f64]) -> Result<T>) -> Result<T> {
        self.next.clear();
        self.next.extend_from_slice(&self.last[self.width..self.window * self.width]);
        self.next.extend_from_slice(sample);
        take(&mut self.tracker, &self.next).or_else(|refusal| {
            let (row, places) = sample.split_at(sample.len().saturating_sub(self.moving.width()));
            check::vector("sample", row, self.width, "measurement")?;
            for (part, values) in self.moving.at(places).parts() {
                let most = part.no_bound().map_or(f64::INFINITY, f64::abs);
                let values: Vec<f64> = values.iter().map(|value| value.clamp(-most, most)).collect();
                check::vector(part.key(), &values, values.len(), "value")?;
            }
            Err(refusal)
        })
    }

    /// Takes a row, followed by the values that move.
    pub fn correct(&mut self, sample: &[f64]) -> Result<&[f64]> {
        self.with_next(sample, |tracker, next| tracker.correct(next).map(drop))?;
        std::mem::swap(&mut self.last, &mut self.next);
        Ok(self.tracker.x())
    }

    /// Takes a forecast of the same.
    pub fn predict_with(&mut self, forecast: &[f64]) -> Result<()> {
        let named = |e: Error| if e.field() == "np" { e.within("method") } else { e };
        self.with_next(forecast, |tracker, next| tracker.predict_with(next).map(drop)).map_err(named)
    }

    /// From `{first, x0}`. Without `x0`, it starts where it first did. So do the parts that move.
    pub fn reset(&mut self, mut given: Value) -> Result<()> {
        if given["first"].is_null() {
            refuse!("first", "is missing");
        }
        let first = first_rows(given["first"].take())?;
        let x0: Option<Vec<f64>> = json::typed(&given["x0"], "").map_err(|e| Error::new("x0", e.message()))?;
        check::length("first", row_width(&first, self.window)?, self.width, "measurement")?;
        let sample = [&first.concat()[..], &self.start.1].concat();
        self.tracker.reset(&sample, x0.as_ref().unwrap_or(&self.start.0)).map_err(in_setup)?;
        self.last = sample;
        Ok(())
    }
}
