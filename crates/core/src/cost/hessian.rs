//! A cost's Hessian, from whichever of the matrix, its products and the gradient the cost gives.

use nalgebra::DMatrix;

use super::traits::Cost;
use crate::limits::FACTORISED;
use crate::linalg::{add_scaled, dot, norm};

/// Buffers, which are sized when they are first needed.
#[derive(Clone, Default)]
pub struct Hessians {
    matrix: Vec<f64>,
    /// Whether the cost has been found to give no matrix.
    lacks_matrix: bool,
    /// The L of a quadratic.
    l: Option<f64>,
    point: Vec<f64>,
    behind: Vec<f64>,
    unit: Vec<f64>,
}

impl Hessians {
    /// `out = ∇²f(x; sample)·v`
    pub fn times(&mut self, cost: &dyn Cost, x: &[f64], sample: &[f64], v: &[f64], out: &mut [f64]) {
        if cost.hessian_times(x, sample, v, out) {
            return;
        }
        if !self.lacks_matrix && x.len() <= FACTORISED {
            self.matrix.clear();
            self.matrix.resize(x.len() * x.len(), 0.0);
            if cost.hessian(x, sample, &mut self.matrix) {
                return out.iter_mut().zip(self.matrix.chunks_exact(x.len())).for_each(|(out, row)| *out = dot(row, v));
            }
            (self.matrix, self.lacks_matrix) = (Vec::new(), true);
        }
        // A central difference. That of a quadratic is exact at any width, so it is made wide enough for the change
        // in the gradient to stand clear of the gradient's own rounding.
        let mut width = 1e-5 * (1.0 + norm(x));
        if cost.is_quadratic() {
            cost.gradient(x, sample, out);
            width = (1.0 + norm(x)).max(norm(out) / *self.l.get_or_insert_with(|| cost.curvature().1));
        }
        let h = width / norm(v);
        if !h.is_finite() {
            return out.fill(0.0);
        }
        self.behind.resize(x.len(), 0.0);
        for (offset, gradient) in [(h, &mut *out), (-h, &mut self.behind[..])] {
            x.clone_into(&mut self.point);
            add_scaled(&mut self.point, offset, v);
            cost.gradient(&self.point, sample, gradient);
        }
        out.iter_mut().zip(&self.behind).for_each(|(ahead, behind)| *ahead = (*ahead - behind) / (2.0 * h));
    }

    /// `out = ∇²f(x; sample)`
    pub fn write(&mut self, cost: &dyn Cost, x: &[f64], sample: &[f64], out: &mut DMatrix<f64>) {
        out.fill(0.0);
        if cost.hessian(x, sample, out.as_mut_slice()) {
            return;
        }
        self.lacks_matrix = true;
        let mut unit = std::mem::take(&mut self.unit);
        unit.resize(x.len(), 0.0);
        for (j, column) in out.as_mut_slice().chunks_exact_mut(x.len()).enumerate() {
            unit[j] = 1.0;
            self.times(cost, x, sample, &unit, column);
            unit[j] = 0.0;
        }
        self.unit = unit;
    }
}

/// `∇²f(x; sample)`
pub fn hessian(cost: &dyn Cost, x: &[f64], sample: &[f64]) -> DMatrix<f64> {
    let mut matrix = DMatrix::zeros(x.len(), x.len());
    Hessians::default().write(cost, x, sample, &mut matrix);
    matrix
}
