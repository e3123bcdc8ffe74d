//! What a penalty or a set is.

use std::sync::Arc;

use nalgebra::DMatrix;

use crate::moving::{Misplaced, Part, Placement};
use crate::qp::Row;

/// A closed convex function g, known by its proximal operator. For a set, that is the projection.
///
/// Give yours to [`Regularizer::custom`](crate::Regularizer::custom).
pub trait Prox {
    /// `x ← argmin g(u) + ‖u − x‖² / (2·step)`, in place.
    fn apply(&self, step: f64, x: &mut [f64]);

    /// The length of x, if only one will do. A problem of another size is then refused.
    fn dimension(&self) -> Option<usize> {
        None
    }

    /// Return true for a set. A tracker can then tell when its constraints cannot be met.
    fn is_set(&self) -> bool {
        false
    }

    /// g(x) for a penalty, and 0 for a set or where it is not known.
    fn penalty(&self, _x: &[f64]) -> f64 {
        0.0
    }

    #[doc(hidden)]
    fn constants(&self) -> Constants {
        Constants::USUAL
    }

    /// If it is linear in pieces apart from its ridge, adds itself to `rows`, on `n` variables, and returns true.
    #[doc(hidden)]
    fn linear_rows(&self, _n: usize, _rows: &mut Vec<Row>) -> bool {
        false
    }

    /// For one that is not: the identity less the Jacobian of its prox at x. The optimum is found with it.
    #[doc(hidden)]
    fn residual_jacobian(&self, _step: f64, x: &[f64]) -> DMatrix<f64> {
        DMatrix::identity(x.len(), x.len())
    }

    /// A copy for one solver, if it can move or remembers anything from one prox to the next.
    #[doc(hidden)]
    fn fork(&self) -> Option<SharedProx> {
        None
    }

    /// The values of a part that can move, if it has that part.
    #[doc(hidden)]
    fn part(&self, _part: Part) -> Option<Vec<f64>> {
        None
    }

    /// Moves its own parts.
    #[doc(hidden)]
    fn place(&mut self, _placement: Placement) -> Option<Misplaced> {
        None
    }

    /// Whether its rows have been moved to where they contradict one another. A point near the set makes that quick.
    #[doc(hidden)]
    fn has_no_point(&self, _near: &[f64]) -> bool {
        false
    }

    /// For the set of a quadratic program: the weights on its rows that make up x less its projection.
    #[doc(hidden)]
    fn projection_multipliers(&self, _x: &[f64], _out: &mut [f64]) {}
}

impl dyn Prox {
    /// Itself as rows on `n` variables, if it is linear in pieces apart from its ridge.
    #[doc(hidden)]
    pub fn rows(&self, n: usize) -> Option<Vec<Row>> {
        let mut rows = Vec::new();
        self.linear_rows(n, &mut rows).then_some(rows)
    }
}

pub type SharedProx = Arc<dyn Prox + Send + Sync>;

#[derive(Clone, Copy)]
pub struct Constants {
    /// The weight of `½‖x‖²` in it.
    pub ridge: f64,
    /// Multiply-adds in one prox, for each component of x.
    pub work: f64,
    /// The factor by which its prox magnifies rounding.
    pub condition: f64,
}

impl Constants {
    pub const USUAL: Self = Self { ridge: 0.0, work: 2.0, condition: 1.0 };
}
