//! The page's own editors for this problem: pasted matrices, and data from the pointer.

use serde::Deserialize;

use super::LeastSquaresSpec;
use crate::draw::geometry::Point;
use crate::error::{Error, Result, refuse};
use crate::gallery::signal::SignalSpec;
use crate::matrix::Matrix;
use crate::text::{excerpt, rounded};
use crate::tracking::linalg::dot;
use crate::tracking::solver::ConstraintSpec;

/// D, A, B and c as pasted text. Empty text means none, and a matrix that is left out stays as it is.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Pasted {
    pub d: Option<String>,
    pub a: Option<String>,
    pub b: Option<String>,
    pub c: String,
}

/// Rows on lines, or split by `;` or `]`: as spreadsheets, MATLAB, NumPy and JSON write them.
fn read_matrix(field: &str, text: &str) -> Result<Option<Matrix>> {
    let text = text.replace('−', "-").replace("np.array", "").replace("array", "");
    let bracketed = text.matches('[').count() > 1;
    let lines = text.split(|c| if bracketed { c == ']' } else { matches!(c, '\n' | ';') });
    let mut rows = Vec::new();
    for line in lines {
        // Between tabs, as a spreadsheet pastes, a comma is a decimal one.
        let line =
            if line.trim().contains('\t') && !bracketed { line.replace(',', ".") } else { line.replace(',', " ") };
        let cells = line.split(|c: char| c.is_whitespace() || "[]()".contains(c)).filter(|cell| !cell.is_empty());
        let number = |cell: &str| {
            let complaint =
                || Error::new(field, format!("“{}” in row {} is not a number", excerpt(cell, 20), rows.len() + 1));
            cell.parse::<f64>().ok().filter(|v| v.is_finite()).ok_or_else(complaint)
        };
        let row: Vec<f64> = cells.map(number).collect::<Result<_>>()?;
        if !row.is_empty() {
            rows.push(row);
        }
    }
    Ok(Some(rows).filter(|rows| !rows.is_empty()).map(Matrix::from))
}

impl LeastSquaresSpec {
    /// Returns the length of x, and of the variable that the regularizer acts on.
    pub fn paste(&mut self, pasted: &Pasted) -> Result<(usize, usize)> {
        let read = |field: &str, text: &Option<String>, old: Option<&Matrix>| {
            text.as_ref().map_or(Ok(old.cloned()), |text| read_matrix(field, text))
        };
        let old = self.constraint.as_ref();
        let d = read("problem.D", &pasted.d, self.d.as_ref())?;
        let a = read("problem.constraint.A", &pasted.a, old.map(|old| &old.a))?;
        let b = read("problem.constraint.B", &pasted.b, old.and_then(|old| old.b.as_ref()))?;
        self.constraint = match (a, read_matrix("problem.constraint.c", &pasted.c)?) {
            (Some(a), Some(c)) => Some(ConstraintSpec { a, b, c: c.concat() }),
            (None, None) if b.is_none() => None,
            (None, _) => refuse!("problem.constraint.A", "is missing. Give A and c, or leave A, B and c empty"),
            (_, None) => refuse!("problem.constraint.c", "is missing. Give one number for each row of A"),
        };
        let n = match &d {
            Some(rows) => {
                self.signal.resize(rows.len());
                rows[0].len()
            }
            None => self.signal.build(1.0)?.width,
        };
        self.d = d;
        Ok((n, self.constraint.as_ref().and_then(|constraint| constraint.b.as_ref()).map_or(n, |b| b[0].len())))
    }

    /// Makes points the data, in place of the signal or after those recorded so far. The data is `d = Dp`,
    /// so that the point p minimises `‖Dx − d‖`.
    pub fn lead(&mut self, points: &[Point], restart: bool) {
        let mut rows = match &self.signal {
            SignalSpec::Samples { rows, .. } if !restart => rows.to_vec(),
            _ => Vec::new(),
        };
        let identity = [vec![1.0, 0.0], vec![0.0, 1.0]];
        let design = self.d.as_deref().unwrap_or(&identity);
        rows.extend(points.iter().map(|point| design.iter().map(|row| rounded(dot(row, point))).collect()));
        self.signal = SignalSpec::samples(rows.into(), self.signal.noise());
    }
}
