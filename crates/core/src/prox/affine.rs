//! `Ax = b`

use std::sync::Arc;

use super::regularizer::Regularizer;
use super::traits::{Constants, Prox};
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::DIMENSION;
use crate::linalg::RowSpace;
use crate::qp::Row;

impl Regularizer {
    /// `Ax = b`, with A as a list of rows.
    pub fn affine(a: Vec<Vec<f64>>, b: Vec<f64>) -> Self {
        Self::from_fn(move |n| {
            check_rows(&a, &b, n)?;
            let space = RowSpace::new(&a, &b);
            if let Some(i) = space.contradiction {
                refuse!(
                    format!("b[{i}]"),
                    "Ax = b cannot be met: this row contradicts the others. Change it or remove the row"
                );
            }
            let rows = a.iter().zip(&b).map(|(a, b)| Row::new(a, *b, *b, f64::INFINITY)).collect();
            Ok(Arc::new(Affine { space, rows }))
        })
    }
}

/// Checks A against `n` variables, and b against A.
pub fn check_rows(a: &[Vec<f64>], b: &[f64], n: usize) -> Result<()> {
    check::matrix("A", a, DIMENSION, DIMENSION)?;
    check::vector("A[0]", &a[0], n, "variable")?;
    check::vector("b", b, a.len(), "row of A")
}

struct Affine {
    space: RowSpace,
    rows: Vec<Row>,
}

impl Prox for Affine {
    fn apply(&self, _: f64, x: &mut [f64]) {
        self.space.project(x);
    }

    fn is_set(&self) -> bool {
        true
    }

    fn constants(&self) -> Constants {
        Constants { work: 2.0 * self.space.basis.len() as f64, condition: self.space.condition, ridge: 0.0 }
    }

    fn linear_rows(&self, _: usize, rows: &mut Vec<Row>) -> bool {
        rows.extend_from_slice(&self.rows);
        true
    }
}
