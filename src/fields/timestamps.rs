//! The times of a table's rows, as its file gave them. They label the axes, and change no run.

use foretrack_table::TimeUnit;
use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::matrix::Matrix;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Timestamps {
    pub name: String,
    pub unit: TimeUnit,
    /// Pairs of a row and its time, between which time runs evenly.
    pub marks: Matrix,
}

impl Timestamps {
    pub fn check(&self) -> Result<()> {
        let pairs = check::matrix("marks", &self.marks, usize::MAX, 2)? == 2 && self.marks.len() >= 2;
        if !(pairs && self.marks.is_sorted_by(|a, b| a[0] < b[0] && a[1] <= b[1])) {
            refuse!("marks", "needs two or more pairs of a row and its time, with the rows rising and no time falling");
        }
        Ok(())
    }

    fn between(&self, from: usize, value: f64) -> f64 {
        let next = self.marks.partition_point(|mark| mark[from] < value).clamp(1, self.marks.len() - 1);
        let (a, b, to) = (&self.marks[next - 1], &self.marks[next], 1 - from);
        if a[from] == b[from] { a[to] } else { a[to] + (value - a[from]) / (b[from] - a[from]) * (b[to] - a[to]) }
    }

    pub fn time_of(&self, row: f64) -> f64 {
        self.between(0, row)
    }

    pub fn row_of(&self, time: f64) -> f64 {
        self.between(1, time)
    }
}
