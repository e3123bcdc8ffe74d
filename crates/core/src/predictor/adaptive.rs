//! `q̂ₖ₊₁ = qₖ + Σ aⱼ δₖ₊₁₋ⱼ`, where `δₖ = qₖ − qₖ₋₁`. Ours; the paper's theorem does not cover it.
//!
//! The coefficients are shared by all components, and fitted by regularised least squares with
//! forgetting. Written on the samples, the weights sum to one whatever the coefficients are.
//!
//! Fits of shorter memory stand in until the full one has enough history. A sample far outside the
//! usual residual is taken as a jump in level: it is kept out of the fit, and out of later windows.

use nalgebra::{Cholesky, DMatrix, DVectorViewMut};

use super::weights::Weights;
use crate::history::History;
use crate::linalg::{add_scaled, dot};

/// A residual this many times the usual one, in square, is a jump.
const JUMP: f64 = 100.0;

struct Fit {
    memory: usize,
    /// Discounted inner products of (δₖ, δₖ₋₁, …, δₖ₋ₘ); the lower triangle.
    products: DMatrix<f64>,
    samples: usize,
    /// Room for the normal equations.
    normal: DMatrix<f64>,
}

pub struct Adaptive {
    forgetting: f64,
    fits: Vec<Fit>,
    last: Vec<f64>,
    /// Differences since the last jump, and for each its inner products with itself and the older ones.
    recent: History,
    lags: History,
    /// The forecast's coefficients; none while no fit is ready.
    coefficients: Vec<f64>,
    /// The usual squared residual, and how many residuals it rests on.
    usual: (f64, usize),
    residual: Vec<f64>,
    products: Vec<f64>,
    /// Forecasts by the full fit since the last jump.
    since_jump: usize,
    weights: Vec<f64>,
}

impl Adaptive {
    pub fn new(memory: usize, forgetting: f64) -> Self {
        let memories = [1, 2, 4, 10].into_iter().filter(|short| *short < memory).chain([memory]);
        let fit =
            |m| Fit { memory: m, products: DMatrix::zeros(m + 1, m + 1), samples: 0, normal: DMatrix::zeros(m, m) };
        let mut weights = Vec::with_capacity(memory + 1);
        weights.push(1.0);
        Self {
            forgetting,
            fits: memories.map(fit).collect(),
            last: Vec::new(),
            recent: History::new(memory + 1),
            lags: History::new(memory + 1),
            coefficients: Vec::with_capacity(memory),
            usual: (0.0, 0),
            residual: Vec::new(),
            products: vec![0.0; memory + 1],
            since_jump: 0,
            weights,
        }
    }

    /// Scores the last forecast against the newest difference, and says whether that is a jump.
    fn is_jump(&mut self) -> bool {
        self.residual.copy_from_slice(self.recent.newest());
        for (a, older) in self.coefficients.iter().zip(self.recent.iter().skip(1)) {
            add_scaled(&mut self.residual, -a, older);
        }
        let square = dot(&self.residual, &self.residual);
        let (usual, count) = self.usual;
        if self.coefficients.len() + 1 < self.depth() {
            // A stand-in's residuals say little about the full fit's, once that has been scored.
            if count == 0 {
                self.usual.0 = square;
            }
            return false;
        }
        if count >= 8 && square > JUMP * usual + 1e-20 * dot(&self.last, &self.last) {
            return true;
        }
        self.since_jump += 1;
        self.usual = (usual + (square - usual) / (count + 1).min(20) as f64, count + 1);
        false
    }

    fn learn(&mut self) {
        let newest = self.recent.newest();
        self.products.iter_mut().zip(self.recent.iter()).for_each(|(product, older)| *product = dot(newest, older));
        self.lags.push(&self.products);
        for fit in self.fits.iter_mut().filter(|fit| fit.memory < self.recent.len()) {
            fit.samples += 1;
            for (j, lags) in self.lags.iter().take(fit.memory + 1).enumerate() {
                for i in j..=fit.memory {
                    fit.products[(i, j)] = self.forgetting * fit.products[(i, j)] + lags[i - j];
                }
            }
        }
    }

    /// Finds the coefficients of the longest fit that has enough equations and enough history. None if that fails.
    fn solve(&mut self) -> Option<()> {
        let width = self.last.len();
        let ready = |fit: &&mut Fit| fit.memory <= self.recent.len() && fit.samples * width.min(4) >= 3 * fit.memory;
        let Fit { memory: m, products, normal, .. } = self.fits.iter_mut().rfind(ready)?;
        normal.copy_from(&products.view((1, 1), (*m, *m)));
        let ridge = self.usual.0 / width as f64 + 1e-13 * normal.trace();
        (0..*m).for_each(|i| normal[(i, i)] += ridge);
        self.coefficients.clear();
        if ridge == 0.0 {
            self.coefficients.resize(*m, 0.0);
            return Some(());
        }
        self.coefficients.extend(products.column(0).iter().skip(1));
        // A matrix that is not positive definite gives coefficients that are not finite.
        let factor = Cholesky::new_unchecked(std::mem::take(normal));
        factor.solve_mut(&mut DVectorViewMut::from_slice(&mut self.coefficients, *m));
        *normal = factor.unpack_dirty();
        self.coefficients.iter().all(|a| a.is_finite()).then_some(())
    }
}

impl Weights for Adaptive {
    fn depth(&self) -> usize {
        self.fits.last().map_or(1, |fit| fit.memory + 1)
    }

    fn weights(&mut self, _: usize) -> &[f64] {
        &self.weights
    }

    fn learns(&self) -> bool {
        true
    }

    fn observe(&mut self, q: &[f64]) {
        if self.last.is_empty() {
            return self.last.extend_from_slice(q);
        }
        q.clone_into(&mut self.residual);
        add_scaled(&mut self.residual, -1.0, &self.last);
        self.last.copy_from_slice(q);
        self.recent.push(&self.residual);
        if self.is_jump() {
            self.recent.clear();
            self.lags.clear();
            // A second surprise at once means that the signal's law has changed, not its level.
            if std::mem::take(&mut self.since_jump) < 3 {
                for fit in &mut self.fits {
                    fit.products.fill(0.0);
                    fit.samples = 0;
                }
                self.usual = (0.0, 0);
            }
        } else {
            self.learn();
        }
        if self.solve().is_none() {
            self.coefficients.clear();
        }
        self.weights.clear();
        self.weights.push(1.0);
        for (j, a) in self.coefficients.iter().enumerate() {
            self.weights[j] += a;
            self.weights.push(-a);
        }
    }
}
