//! The smooth part f of a problem. Time enters only through a *sample*, a short vector.

pub mod custom;
pub mod least_squares;
mod model;
mod newton;
pub mod snapshot;

pub use model::{Form, Model};
use nalgebra::DMatrix;

use super::linalg::{Linear, Pair, combine};
use super::prox::Rough;
use crate::random::Random;

/// Strong convexity μ and smoothness L.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub struct Curvature {
    pub mu: f64,
    pub l: f64,
}

pub trait Smooth {
    fn dimension(&self) -> usize;

    /// Numbers in one measurement d.
    fn data_length(&self) -> usize;

    /// Numbers in one sample.
    fn sample_length(&self) -> usize {
        self.dimension()
    }

    /// Turns a measurement into a sample. For least squares, d into `q = Dᵀd`.
    fn encode(&self, data: &[f64], sample: &mut [f64]) {
        sample.copy_from_slice(data);
    }

    /// Whether the gradient is affine in the sample, so that blending costs is blending samples.
    fn is_affine(&self) -> bool;

    /// Whether it is `½xᵀHx − ⟨sample, x⟩`.
    fn is_quadratic(&self) -> bool {
        false
    }

    /// Whether the Hessian is one constant matrix.
    fn has_fixed_hessian(&self) -> bool {
        self.is_quadratic()
    }

    /// Multiply-adds in one gradient.
    fn work(&self) -> f64;

    /// The cost, up to a term that depends on the sample alone. NaN if it is not known.
    fn value(&self, _x: &[f64], _sample: &[f64]) -> f64 {
        f64::NAN
    }

    fn gradient(&self, x: &[f64], sample: &[f64], out: &mut [f64]);

    /// `out = x − step·∇f(x)`
    fn descend(&self, x: &[f64], sample: &[f64], step: f64, out: &mut [f64]) {
        self.gradient(x, sample, out);
        descend_along(x, step, out);
    }

    fn hessian_times(&self, x: &[f64], sample: &[f64], v: &[f64], out: &mut [f64]);

    fn hessian(&self, x: &[f64], sample: &[f64]) -> DMatrix<f64> {
        let n = x.len();
        let (mut matrix, mut unit) = (DMatrix::zeros(n, n), vec![0.0; n]);
        for (j, column) in matrix.as_mut_slice().chunks_exact_mut(n).enumerate() {
            unit[j] = 1.0;
            self.hessian_times(x, sample, &unit, column);
            unit[j] = 0.0;
        }
        matrix
    }

    /// How far rounding, that of x included, may move each entry of the gradient.
    fn rounding(&self, _x: &[f64], sample: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(sample).for_each(|(out, q)| *out = 4.0 * f64::EPSILON * q.abs());
    }

    /// One way in which that may happen. Unlike the bound, it shows which way a stiff term's rounding pushes.
    fn jitter(&self, x: &[f64], sample: &[f64], signs: &mut Random, out: &mut [f64]) {
        self.rounding(x, sample, out);
        out.iter_mut().for_each(|error| *error = error.copysign(signs.between(-1.0, 1.0)));
    }

    /// How far rounding in [`Self::encode`] may move the gradient, beyond that.
    fn encoding_error(&self, _data: &[f64]) -> f64 {
        0.0
    }

    /// Moves x from outside the domain of f to a point inside it, if it can find one.
    fn enter_domain(&self, _x: &mut [f64], _sample: &[f64]) {}

    /// Whether a pole of f lies between two points.
    fn has_pole(&self, _from: &[f64], _to: &[f64], _sample: &[f64]) -> bool {
        false
    }

    /// `∇_tx f`, when the sample changes at `rate`. The default is that of `φ(x) − ⟨q, x⟩`.
    fn drift(&self, _x: &[f64], _sample: &[f64], rate: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(rate).for_each(|(out, rate)| *out = -rate);
    }

    /// Moves x to near the minimiser of f + g, if this cost has a quick way there. It only starts the
    /// reference solve, which checks it.
    fn approach(&self, _sample: &[f64], _g: &dyn Rough, _x: &mut [f64]) {}

    /// Shortens a move that would leave the domain of f.
    fn guard(&self, _from: &[f64], _to: &mut [f64]) {}

    /// Prepares to minimise this cost plus `½·scale·xᵀPx`. None if that sum is singular.
    fn minimiser(&self, scale: f64, penalty: &Linear) -> Option<Box<dyn Minimiser>> {
        Some(Box::new(newton::ConjugateNewton::new(scale, penalty.clone())))
    }
}

/// Turns a gradient, in place, into `x − step·gradient`.
#[inline]
pub fn descend_along(x: &[f64], step: f64, gradient: &mut [f64]) {
    let step = Pair::splat(step);
    combine(gradient, [x; 3], |gradient, x, _, _| x - step * gradient);
}

pub trait Minimiser {
    /// `x ← argmin model(x) + ½·scale·xᵀPx − ⟨tilt, x⟩`, starting from the x given.
    fn solve(&mut self, model: &mut Model, tilt: &[f64], x: &mut [f64]);
}
