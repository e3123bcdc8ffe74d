//! A cost written by a user of the Rust API.

use std::cell::RefCell;

use super::Smooth;
use crate::tracking::linalg::{add_scaled, norm};

/// A smooth, strongly convex cost `f(x; sample)`, where the sample is the data of one instant.
///
/// Prediction sums the gradients of past samples, so the Hessian may depend on the sample.
pub trait Cost {
    /// The length of x.
    fn dimension(&self) -> usize;

    /// The length of a sample.
    fn sample_length(&self) -> usize;

    /// The constants `(μ, L)` of strong convexity and smoothness, which set the default step.
    fn curvature(&self) -> (f64, f64);

    /// Writes `∇f(x; sample)` to `out`.
    fn gradient(&self, x: &[f64], sample: &[f64], out: &mut [f64]);

    /// Return true if the gradient is `∇φ(x)` plus an affine function of the sample. The samples
    /// themselves are then extrapolated, and a prediction step costs one gradient at any order.
    fn has_static_hessian(&self) -> bool {
        false
    }
}

pub(crate) struct Custom<C> {
    cost: C,
    buffers: RefCell<[Vec<f64>; 2]>,
}

impl<C: Cost> Custom<C> {
    pub fn new(cost: C) -> Self {
        Self { buffers: RefCell::new(std::array::from_fn(|_| vec![0.0; cost.dimension()])), cost }
    }
}

impl<C: Cost> Smooth for Custom<C> {
    fn dimension(&self) -> usize {
        self.cost.dimension()
    }

    fn data_length(&self) -> usize {
        self.cost.sample_length()
    }

    fn sample_length(&self) -> usize {
        self.cost.sample_length()
    }

    fn is_affine(&self) -> bool {
        self.cost.has_static_hessian()
    }

    fn work(&self) -> f64 {
        self.dimension() as f64
    }

    fn gradient(&self, x: &[f64], sample: &[f64], out: &mut [f64]) {
        self.cost.gradient(x, sample, out);
    }

    /// By a central difference of gradients.
    fn hessian_times(&self, x: &[f64], sample: &[f64], v: &[f64], out: &mut [f64]) {
        let h = 1e-5 * (1.0 + norm(x)) / norm(v);
        if !h.is_finite() {
            return out.fill(0.0);
        }
        let [point, behind] = &mut *self.buffers.borrow_mut();
        for (offset, gradient) in [(h, &mut *out), (-h, &mut behind[..])] {
            point.copy_from_slice(x);
            add_scaled(point, offset, v);
            self.cost.gradient(point, sample, gradient);
        }
        out.iter_mut().zip(&*behind).for_each(|(ahead, behind)| *ahead = (*ahead - behind) / (2.0 * h));
    }
}
