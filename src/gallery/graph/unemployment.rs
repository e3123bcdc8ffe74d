//! The bundled data set.

use std::sync::LazyLock;

use foretrack_core::linalg::standardise;

use crate::matrix::Matrix;

pub const CREDIT: &str = "Monthly unemployment rates in 14 US industries, 2000 to 2010, each standardised. \
    Source: US Bureau of Labor Statistics, through vega-datasets. BLS.gov cannot vouch for the data or analyses derived \
    from these data after the data have been retrieved from BLS.gov.";

/// The industries, and a row for each month, with each column standardised.
pub static TABLE: LazyLock<(Vec<String>, Matrix)> = LazyLock::new(|| {
    // The first column is the month.
    let mut lines = include_str!("unemployment.csv").lines().map(|line| line.split(',').skip(1));
    let columns: Vec<String> = lines.next().into_iter().flatten().map(String::from).collect();
    let mut rows: Vec<Vec<f64>> = lines.map(|cells| cells.filter_map(|cell| cell.parse().ok()).collect()).collect();
    for j in 0..columns.len() {
        standardise(&mut rows.iter_mut().map(|row| &mut row[j]).collect::<Vec<_>>());
    }
    (columns, rows.into())
});
