//! The smooth part of a problem as Newton's method sees it: f, and what of the regularizer is not rows.

use nalgebra::DMatrix;

use super::elimination::Elimination;
use super::smoothing::Smoothing;
use crate::cost::Model;
use crate::linalg::{dot, norm};

pub struct Objective {
    pub model: Model,
    pub elimination: Elimination,
    /// The weight of `½‖y‖²`.
    pub ridge: f64,
    pub smoothing: Option<Smoothing>,
    /// A size for y that is assumed even as it goes to zero, so that the method of multipliers ends.
    pub scale: f64,
}

impl Objective {
    pub fn is_plain(&self) -> bool {
        self.ridge == 0.0 && self.smoothing.is_none()
    }

    pub fn is_quadratic(&self) -> bool {
        self.model.cost.is_standard_quadratic() && self.smoothing.is_none()
    }

    /// The gradient in y of all but f.
    pub fn pull(&self, x: &[f64]) -> Vec<f64> {
        let y = self.elimination.y(x);
        self.smoothing
            .as_ref()
            .map_or_else(|| y.iter().map(|y| self.ridge * y).collect(), |smoothing| smoothing.gradient(&y))
    }

    /// The value of all but f.
    pub fn extra(&self, x: &[f64]) -> f64 {
        if self.is_plain() {
            return 0.0;
        }
        let y = self.elimination.y(x);
        self.smoothing.as_ref().map_or(0.5 * self.ridge * dot(&y, &y), |smoothing| smoothing.value(&y))
    }

    /// False outside the domain.
    pub fn gradient(&mut self, x: &[f64], out: &mut [f64]) -> bool {
        self.model.gradient(x, out);
        if !self.is_plain() {
            self.elimination.add_back(&self.pull(x), false, out);
        }
        out.iter().all(|entry| entry.is_finite())
    }

    pub fn hessian(&mut self, x: &[f64]) -> DMatrix<f64> {
        let own = self.model.hessian(x);
        if self.is_plain() {
            return own;
        }
        let y = self.elimination.y(x);
        let ridge = || DMatrix::identity(y.len(), y.len()) * self.ridge;
        own + self.elimination.carried(self.smoothing.as_ref().map_or_else(ridge, |smoothing| smoothing.hessian(&y)))
    }

    /// How far rounding may move y.
    pub fn y_rounding(&self, x: &[f64]) -> f64 {
        let shift = self.smoothing.as_ref().map_or(0.0, |smoothing| norm(&smoothing.multiplier) / smoothing.stiffness);
        2.0 * f64::EPSILON * (self.elimination.size(x) + shift + self.scale)
    }

    /// How far rounding may move each entry of the gradient.
    pub fn rounding(&mut self, x: &[f64], out: &mut [f64]) {
        self.model.rounding(x, out);
        if !self.is_plain() {
            let stiffness = self.smoothing.as_ref().map_or(self.ridge, |smoothing| smoothing.stiffness);
            self.elimination.add_back(
                &vec![stiffness * self.y_rounding(x); self.elimination.width(x.len())],
                true,
                out,
            );
        }
    }
}
