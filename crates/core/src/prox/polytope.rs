//! `Ax ≤ b`

use std::sync::{Arc, Mutex};

use super::affine::check_rows;
use super::regularizer::Regularizer;
use super::traits::{Constants, Prox, SharedProx};
use crate::error::refuse;
use crate::limits::FACTORISED;
use crate::linalg::{add_scaled, norm};
use crate::qp::{DualActiveSet, Factors, Progress, Row};
use crate::sync::lock;

impl Regularizer {
    /// `Ax ≤ b`, with A as a list of rows.
    pub fn polytope(a: Vec<Vec<f64>>, b: Vec<f64>) -> Self {
        Self::from_fn(move |n| {
            check_rows(&a, &b, n)?;
            if n > FACTORISED {
                refuse!("A", "has {n} columns; the limit for a polytope is {FACTORISED}");
            }
            let rows: Vec<Row> =
                a.iter().zip(&b).map(|(a, b)| Row::new(a, f64::NEG_INFINITY, *b, f64::INFINITY)).collect();
            let zeros = vec![0.0; n];
            if let Progress::Infeasible(i) = Projection::new(&rows, n).nearest.solve(&zeros, &zeros) {
                refuse!(
                    format!("b[{i}]"),
                    "Ax ≤ b cannot be met: this row contradicts the others. Raise it or remove the row"
                );
            }
            Ok(Arc::new(Polytope { rows, n, last: Mutex::default() }))
        })
    }
}

struct Polytope {
    rows: Vec<Row>,
    n: usize,
    /// A solver's copy has this from the start, so that its steps do not allocate.
    last: Mutex<Option<Projection>>,
}

/// The last projection, from whose working set the next starts.
struct Projection {
    nearest: DualActiveSet,
    /// The length of the point that was projected.
    size: f64,
    gradient: Vec<f64>,
}

impl Projection {
    fn new(rows: &[Row], n: usize) -> Self {
        let nearest = DualActiveSet::new(rows.to_vec(), Factors::identity(n)).reserved();
        Self { nearest, size: 0.0, gradient: vec![0.0; n] }
    }
}

impl Prox for Polytope {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let size = norm(x);
        if !size.is_finite() || self.rows.iter().all(|row| (row.lower..=row.upper).contains(&row.at(x))) {
            return;
        }
        let mut last = lock(&self.last);
        let Projection { nearest, size: before, gradient } =
            last.get_or_insert_with(|| Projection::new(&self.rows, self.n));
        gradient.fill(0.0);
        nearest.solve(x, gradient);
        // A far point leaves its rounding in the answer and in the multipliers, which a second solve removes.
        if size.max(*before) > 1e3 * norm(&nearest.x) {
            gradient.copy_from_slice(&nearest.x);
            add_scaled(gradient, -1.0, x);
            x.copy_from_slice(&nearest.x);
            nearest.solve(x, gradient);
        }
        *before = size;
        x.copy_from_slice(&nearest.x);
    }

    fn is_set(&self) -> bool {
        true
    }

    /// A sharp corner magnifies rounding without limit.
    fn constants(&self) -> Constants {
        Constants { work: 4.0 * (self.rows.len() + self.n) as f64, condition: f64::INFINITY, ridge: 0.0 }
    }

    fn linear_rows(&self, _: usize, rows: &mut Vec<Row>) -> bool {
        rows.extend_from_slice(&self.rows);
        true
    }

    fn fork(&self) -> Option<SharedProx> {
        let last = Mutex::new(Some(Projection::new(&self.rows, self.n)));
        Some(Arc::new(Self { rows: self.rows.clone(), n: self.n, last }))
    }
}
