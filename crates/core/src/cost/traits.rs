//! What a cost is, and what more it may offer.

use std::sync::Arc;

use crate::linalg::{Linear, descend_along};
use crate::prox::Prox;
use crate::random::Random;

/// A smooth, strongly convex cost `f(x; sample)`, where the sample is the data of one instant.
///
/// Prediction sums the gradients of past samples, so the Hessian may depend on the sample. The first four methods
/// are enough for every solver but `ActiveSet`.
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

    /// Return true if the Hessian is one constant matrix, whatever x and the sample are. `ActiveSet` needs that.
    fn is_quadratic(&self) -> bool {
        false
    }

    /// Writes the n × n entries of `∇²f(x; sample)` over the zeros in `out`, and returns true. It is asked for up to
    /// 2,000 variables. Without this or [`hessian_times`](Self::hessian_times), gradients are differenced.
    fn hessian(&self, _x: &[f64], _sample: &[f64], _out: &mut [f64]) -> bool {
        false
    }

    /// Writes `∇²f(x; sample)·v` to `out`, and returns true. Give it where it is cheaper than the whole Hessian.
    fn hessian_times(&self, _x: &[f64], _sample: &[f64], _v: &[f64], _out: &mut [f64]) -> bool {
        false
    }

    /// The cost, up to a term that depends on the sample alone. NaN if it is not known.
    fn value(&self, _x: &[f64], _sample: &[f64]) -> f64 {
        f64::NAN
    }

    /// Writes `x − step·∇f(x; sample)` to `out`. Give it where one pass over the vectors can do both.
    fn gradient_step(&self, x: &[f64], sample: &[f64], step: f64, out: &mut [f64]) {
        self.gradient(x, sample, out);
        descend_along(x, step, out);
    }

    #[doc(hidden)]
    fn closed_form(&self) -> Option<&dyn ClosedForm> {
        None
    }

    /// For a cost whose Hessian moves and that is convex at any sample, even an extrapolated one: its μ and L there.
    #[doc(hidden)]
    fn curvature_at(&self, _sample: &[f64]) -> Option<Curvature> {
        None
    }

    /// None for a cost that is defined everywhere.
    #[doc(hidden)]
    fn domain(&self) -> Option<&dyn Domain> {
        None
    }

    /// `∇ₜₓf`, when the sample changes at `rate`. The default is that of `φ(x) − ⟨sample, x⟩`.
    #[doc(hidden)]
    fn time_derivative(&self, _x: &[f64], _sample: &[f64], rate: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(rate).for_each(|(out, rate)| *out = -rate);
    }

    /// How far rounding, that of x included, may move each entry of the gradient. With `signs`, a cost that is judged
    /// by its Hessian writes one way in which that may happen, which shows the direction of a stiff term's rounding.
    #[doc(hidden)]
    fn rounding(&self, _x: &[f64], sample: &[f64], _signs: Option<&mut Random>, out: &mut [f64]) {
        out.iter_mut().zip(sample).for_each(|(out, q)| *out = 4.0 * f64::EPSILON * q.abs());
    }
}

impl dyn Cost {
    /// Whether it is `½xᵀHx − ⟨sample, x⟩`.
    #[doc(hidden)]
    pub fn is_standard_quadratic(&self) -> bool {
        self.closed_form().is_some() && self.is_quadratic()
    }
}

/// Strong convexity μ and smoothness L.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub struct Curvature {
    pub mu: f64,
    pub l: f64,
}

impl Curvature {
    pub fn of(cost: &dyn Cost) -> Self {
        let (mu, l) = cost.curvature();
        Self { mu, l }
    }
}

/// A cost `φ(x) − ⟨sample, x⟩`, defined everywhere, that can be minimised without iterating.
pub trait ClosedForm {
    /// Prepares to minimise the cost plus `½·scale·xᵀPx`. None if that sum is singular.
    fn minimiser(&self, scale: f64, penalty: &Linear) -> Option<Arc<dyn ExactMinimiser>>;

    /// Moves x to near the minimiser of f + g, if there is a quick way there. It only starts the reference solve,
    /// which checks it.
    fn approach(&self, _sample: &[f64], _g: &dyn Prox, _x: &mut [f64]) {}
}

pub trait ExactMinimiser: Send + Sync {
    /// `x ← argmin f(x; sample) + ½·scale·xᵀPx − ⟨tilt, x⟩`. With an anchor, f is its quadratic expansion there.
    fn solve(&self, sample: &[f64], anchor: Option<&[f64]>, tilt: &[f64], x: &mut [f64]);
}

/// Where a cost is defined.
pub trait Domain {
    /// Moves x from outside the domain to a point inside it, if it can find one.
    fn enter(&self, _x: &mut [f64], _sample: &[f64]) {}

    /// Whether a pole of f lies between two points.
    fn has_pole(&self, _from: &[f64], _to: &[f64], _sample: &[f64]) -> bool {
        false
    }

    /// Shortens a move that would leave the domain.
    fn guard(&self, _from: &[f64], _to: &mut [f64]) {}
}

/// Turns what is measured into a cost's sample. For least squares, d into `q = Dᵀd`.
pub trait Encoder: Send + Sync {
    /// Numbers in one measurement.
    fn data_length(&self) -> usize;

    fn encode(&self, data: &[f64], sample: &mut [f64]);

    /// How far rounding in that may move the gradient.
    fn encoding_error(&self, _data: &[f64]) -> f64 {
        0.0
    }
}
