//! A table as plain data, which crosses from the reader's module to the main one.

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct TableData {
    pub columns: Vec<String>,
    /// Oldest first.
    pub rows: Vec<Vec<f64>>,
    /// Longitude and latitude for each column.
    pub coordinates: Option<Vec<[f64; 2]>>,
    pub time: Option<Timestamps>,
}

/// How times are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum TimeUnit {
    /// In the file's own unit.
    #[default]
    Number,
    /// Seconds, shown as hours and minutes.
    Clock,
    /// Seconds from the start of 1970.
    Date,
}

/// The times of a table's rows.
#[derive(Clone, Serialize, Deserialize)]
pub struct Timestamps {
    pub name: String,
    pub unit: TimeUnit,
    /// Pairs of a row and its time, between which time runs evenly.
    pub marks: Vec<Vec<f64>>,
}

impl Timestamps {
    /// With few marks, that place each row to within about `tolerance`. The times must not fall.
    pub fn new(name: String, unit: TimeUnit, times: &[f64], tolerance: f64) -> Self {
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
        Self { name, unit, marks: rows.into_iter().map(|row| vec![row as f64, times[row]]).collect() }
    }
}
