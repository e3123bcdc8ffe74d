//! A curved regularizer, smoothed for Newton's method: its Moreau envelope, shifted by a multiplier. The method of
//! multipliers then removes the smoothing.

use nalgebra::DMatrix;

use super::elimination::Elimination;
use crate::feasibility::is_cut_off;
use crate::linalg::distance;
use crate::prox::ProxCopy;
use crate::qp::{DualActiveSet, Factors, Progress, Row};

pub struct Smoothing {
    pub term: ProxCopy,
    /// Zero until it is first set.
    pub stiffness: f64,
    pub multiplier: Vec<f64>,
}

impl Smoothing {
    pub fn new(term: ProxCopy, length: usize) -> Self {
        Self { term, stiffness: 0.0, multiplier: vec![0.0; length] }
    }

    pub fn shifted(&self, y: &[f64]) -> Vec<f64> {
        y.iter().zip(&self.multiplier).map(|(y, multiplier)| y + multiplier / self.stiffness).collect()
    }

    /// The point at which its gradient is a subgradient of the term itself. At the optimum that is y.
    pub fn anchor(&self, y: &[f64]) -> Vec<f64> {
        let mut anchor = self.shifted(y);
        self.term.apply(1.0 / self.stiffness, &mut anchor);
        anchor
    }

    pub fn gradient(&self, y: &[f64]) -> Vec<f64> {
        self.shifted(y)
            .iter()
            .zip(self.anchor(y))
            .map(|(shifted, anchor)| self.stiffness * (shifted - anchor))
            .collect()
    }

    pub fn value(&self, y: &[f64]) -> f64 {
        let anchor = self.anchor(y);
        self.term.penalty(&anchor) + 0.5 * self.stiffness * distance(&self.shifted(y), &anchor).powi(2)
    }

    pub fn hessian(&self, y: &[f64]) -> DMatrix<f64> {
        self.term.residual_jacobian(1.0 / self.stiffness, &self.shifted(y)) * self.stiffness
    }

    /// Whether it is a set that is proved to hold no y which the equations allow.
    pub fn is_out_of_reach(&self, elimination: &mut Elimination, n: usize) -> bool {
        let zeros = vec![0.0; n];
        let allowed = |cuts: &[Row]| {
            let mut nearest = DualActiveSet::new(elimination.rows(cuts.to_vec()), Factors::identity(n));
            (!matches!(nearest.solve(&zeros, &zeros), Progress::Infeasible(_))).then(|| elimination.y(&nearest.x))
        };
        self.term.is_set() && is_cut_off(&*self.term, allowed)
    }
}
