//! The times of a table's rows, as its file gave them. They label the axes, and change no run.

use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::matrix::Matrix;

/// How times are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Reckoning {
    /// In the file's own unit.
    #[default]
    Number,
    /// Seconds, shown as hours and minutes.
    Clock,
    /// Seconds from the start of 1970.
    Date,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Stamps {
    pub name: String,
    pub unit: Reckoning,
    /// Pairs of a row and its time, between which time runs evenly.
    pub marks: Matrix,
}

impl Stamps {
    pub fn check(&self) -> Result<()> {
        let pairs = check::matrix("marks", &self.marks, usize::MAX, 2)? == 2 && self.marks.len() >= 2;
        if !(pairs && self.marks.is_sorted_by(|a, b| a[0] < b[0] && a[1] <= b[1])) {
            refuse!("marks", "needs two or more pairs of a row and its time, with the rows rising and no time falling");
        }
        Ok(())
    }
}

impl Stamps {
    /// With few marks, that place each row to within about `tolerance`. The times must not fall.
    pub fn new(name: String, unit: Reckoning, times: &[f64], tolerance: f64) -> Self {
        let (mut rows, mut slopes) = (vec![0], (f64::NEG_INFINITY, f64::INFINITY));
        for row in 1..times.len() {
            let slope = |from: usize, shift: f64| (times[row] + shift - times[from]) / (row - from) as f64;
            if !(slopes.0..=slopes.1).contains(&slope(rows[rows.len() - 1], 0.0)) {
                rows.push(row - 1);
                slopes = (f64::NEG_INFINITY, f64::INFINITY);
            }
            let from = rows[rows.len() - 1];
            slopes = (slopes.0.max(slope(from, -tolerance)), slopes.1.min(slope(from, tolerance)));
        }
        rows.push(times.len() - 1);
        Self { name, unit, marks: rows.into_iter().map(|row| vec![row as f64, times[row]]).collect::<Vec<_>>().into() }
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
