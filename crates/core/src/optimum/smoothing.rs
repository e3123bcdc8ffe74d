//! A curved regularizer, smoothed for Newton's method: its Moreau envelope, shifted by a multiplier. The method of
//! multipliers then removes the smoothing.

use nalgebra::DMatrix;

use super::elimination::Elimination;
use crate::linalg::{add_scaled, distance, dot, norm};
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

    /// Whether half-spaces that each hold the whole set are found to leave no x. That proves the problem infeasible.
    pub fn is_out_of_reach(&self, elimination: &mut Elimination, n: usize) -> bool {
        let (mut cuts, zeros) = (Vec::new(), vec![0.0; n]);
        if !self.term.is_set() {
            return false;
        }
        for _ in 0..100 {
            let mut nearest = DualActiveSet::new(elimination.rows(cuts.clone()), Factors::identity(n));
            if matches!(nearest.solve(&zeros, &zeros), Progress::Infeasible(_)) {
                return true;
            }
            let mut outward = elimination.y(&nearest.x);
            let mut foot = outward.clone();
            self.term.apply(1.0, &mut foot);
            add_scaled(&mut outward, -1.0, &foot);
            if norm(&outward) <= 1e-6 * norm(&foot) {
                break;
            }
            cuts.push(Row::new(&outward, f64::NEG_INFINITY, dot(&outward, &foot), f64::INFINITY));
        }
        false
    }
}
