//! Matrices as people paste them.

use serde::Deserialize;

use crate::error::{Error, Result, refuse};
use crate::fields::constraint::ConstraintSpec;
use crate::matrix::Matrix;
use crate::text::excerpt;

/// D, A, B and c as pasted text. Empty text means none, and a matrix that is left out stays as it is.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Pasted {
    pub d: Option<String>,
    pub a: Option<String>,
    pub b: Option<String>,
    pub c: Option<String>,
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
            let refusal =
                || Error::new(field, format!("“{}” in row {} is not a number", excerpt(cell, 20), rows.len() + 1));
            cell.parse::<f64>().ok().filter(|v| v.is_finite()).ok_or_else(refusal)
        };
        let row: Vec<f64> = cells.map(number).collect::<Result<_>>()?;
        if !row.is_empty() {
            rows.push(row);
        }
    }
    Ok(Some(rows).filter(|rows| !rows.is_empty()).map(Matrix::from))
}

fn replaced(field: &str, text: &Option<String>, old: Option<&Matrix>) -> Result<Option<Matrix>> {
    text.as_ref().map_or(Ok(old.cloned()), |text| read_matrix(field, text))
}

impl Pasted {
    pub fn design(&self, old: Option<&Matrix>) -> Result<Option<Matrix>> {
        replaced("problem.D", &self.d, old)
    }

    pub fn constraint(&self, old: Option<&ConstraintSpec>) -> Result<Option<ConstraintSpec>> {
        let a = replaced("problem.constraint.A", &self.a, old.map(|old| &old.a))?;
        let b = replaced("problem.constraint.B", &self.b, old.and_then(|old| old.b.as_ref()))?;
        let c = match &self.c {
            Some(text) => read_matrix("problem.constraint.c", text)?.map(|c| c.concat().into()),
            None => old.map(|old| old.c.clone()),
        };
        Ok(match (a, c) {
            (Some(a), Some(c)) => Some(ConstraintSpec { a, b, c }),
            (None, None) if b.is_none() => None,
            (None, _) => refuse!("problem.constraint.A", "is missing. Give A and c, or leave A, B and c empty"),
            (_, None) => refuse!("problem.constraint.c", "is missing. Give one number for each row of A"),
        })
    }
}
