//! `q̂ₖ₊₁ = qₖ + Σ aⱼ δₖ₊₁₋ⱼ`, where `δₖ = qₖ − qₖ₋₁`. Ours; the paper's theorem does not cover it.
//!
//! The coefficients are shared by all components, and fitted by regularised least squares with
//! forgetting. Written on the samples, the weights sum to one whatever the coefficients are.
//!
//! Fits of shorter memory stand in until the full one has enough history. A sample far outside the
//! usual residual is taken as a jump in level: it is kept out of the fit, and out of later windows.

use std::collections::VecDeque;

use nalgebra::{Cholesky, DMatrix, DVector};

use super::{Basis, Predictor, PredictorEntry, Tuning, Weights};
use crate::tracking::linalg::{add_scaled, dot};

pub static ADAPTIVE: PredictorEntry = PredictorEntry {
    name: "Adaptive",
    basis: Basis::Costs,
    takes: &[Tuning::Memory, Tuning::Forgetting],
    build,
    help: "Ours, and not covered by the paper's theorem: learns its weights from the samples seen so far.",
};

/// A residual this many times the usual one, in square, is a jump.
const JUMP: f64 = 100.0;

struct Fit {
    memory: usize,
    /// Discounted inner products of (δₖ, δₖ₋₁, …, δₖ₋ₘ); the lower triangle.
    products: DMatrix<f64>,
    samples: usize,
}

struct Adaptive {
    forgetting: f64,
    fits: Vec<Fit>,
    last: Vec<f64>,
    /// Differences since the last jump, newest first, each with its inner products with itself and
    /// the older ones.
    recent: VecDeque<(Vec<f64>, Vec<f64>)>,
    /// The forecast's coefficients; none while no fit is ready.
    coefficients: DVector<f64>,
    /// The usual squared residual, and how many residuals it rests on.
    usual: (f64, usize),
    residual: Vec<f64>,
    /// Forecasts by the full fit since the last jump.
    calm: usize,
    weights: Vec<f64>,
}

fn build(predictor: &Predictor) -> Box<dyn Weights> {
    let memory = predictor.memory();
    let memories = [1, 2, 4, 10].into_iter().filter(|short| *short < memory).chain([memory]);
    Box::new(Adaptive {
        forgetting: predictor.forgetting(),
        fits: memories.map(|m| Fit { memory: m, products: DMatrix::zeros(m + 1, m + 1), samples: 0 }).collect(),
        last: Vec::new(),
        recent: VecDeque::new(),
        coefficients: DVector::zeros(0),
        usual: (0.0, 0),
        residual: Vec::new(),
        calm: 0,
        weights: vec![1.0],
    })
}

impl Adaptive {
    /// Scores the last forecast against the newest difference, and says whether that is a jump.
    fn is_jump(&mut self) -> bool {
        self.residual.clone_from(&self.recent[0].0);
        for (a, (older, _)) in self.coefficients.iter().zip(self.recent.iter().skip(1)) {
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
        self.calm += 1;
        self.usual = (usual + (square - usual) / (count + 1).min(20) as f64, count + 1);
        false
    }

    fn learn(&mut self) {
        let lags: Vec<f64> = self.recent.iter().map(|(older, _)| dot(&self.recent[0].0, older)).collect();
        self.recent[0].1 = lags;
        for fit in self.fits.iter_mut().filter(|fit| fit.memory < self.recent.len()) {
            fit.samples += 1;
            for (j, (_, lags)) in self.recent.iter().take(fit.memory + 1).enumerate() {
                for i in j..=fit.memory {
                    fit.products[(i, j)] = self.forgetting * fit.products[(i, j)] + lags[i - j];
                }
            }
        }
    }

    /// The coefficients of the longest fit that has enough equations and enough history.
    fn solve(&self) -> Option<DVector<f64>> {
        let width = self.last.len();
        let ready = |fit: &&Fit| fit.memory <= self.recent.len() && fit.samples * width.min(4) >= 3 * fit.memory;
        let Fit { memory: m, products, .. } = self.fits.iter().rfind(ready)?;
        let mut normal = products.view((1, 1), (*m, *m)).into_owned();
        let ridge = self.usual.0 / width as f64 + 1e-13 * normal.trace();
        (0..*m).for_each(|i| normal[(i, i)] += ridge);
        if ridge == 0.0 {
            return Some(DVector::zeros(*m));
        }
        let coefficients = Cholesky::new(normal)?.solve(&products.column(0).rows(1, *m));
        coefficients.iter().all(|a| a.is_finite()).then_some(coefficients)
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
        let full = self.recent.len() == self.depth();
        let (mut difference, lags) = full.then(|| self.recent.pop_back()).flatten().unwrap_or_default();
        q.clone_into(&mut difference);
        add_scaled(&mut difference, -1.0, &self.last);
        self.last.copy_from_slice(q);
        self.recent.push_front((difference, lags));
        if self.is_jump() {
            self.recent.clear();
            // A second surprise at once means that the signal's law has changed, not its level.
            if std::mem::take(&mut self.calm) < 3 {
                self.fits.iter_mut().for_each(|fit| (fit.products, fit.samples) = (&fit.products * 0.0, 0));
                self.usual = (0.0, 0);
            }
        } else {
            self.learn();
        }
        self.coefficients = self.solve().unwrap_or_else(|| DVector::zeros(0));
        self.weights.clear();
        self.weights.push(1.0);
        for (j, a) in self.coefficients.iter().enumerate() {
            self.weights[j] += a;
            self.weights.push(-a);
        }
    }
}
