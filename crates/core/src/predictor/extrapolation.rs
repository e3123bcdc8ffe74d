//! The paper's prediction (its Section 3.2.2): the polynomial through the last I costs, continued by one sample.
//!
//! ```text
//! f̂ₖ₊₁ = Σ (−1)^(i−1)·C(I, i)·fₖ₊₁₋ᵢ,   for i from 1 to I
//! ```
//!
//! Any other weights that sum to one are applied in the same way: those of a longer span, say, in `fit.rs`.

use super::forecast::{Forecast, Iterate, Observation};
use super::weights::{BoxedWeights, Fixed, check_weights};
use crate::cost::Model;
use crate::error::Result;
use crate::history::History;

/// (1), (2, −1), (3, −3, 1), …
pub fn binomial_weights(order: usize) -> Vec<f64> {
    let mut weight = -1.0;
    (1..=order)
        .map(|i| {
            weight = -weight * (order + 1 - i) as f64 / i as f64;
            weight
        })
        .collect()
}

/// Of order I, and of a lower one while there are fewer than I costs.
pub fn polynomial(order: usize) -> Fixed {
    Fixed((1..=order).map(binomial_weights).collect())
}

/// The ZeaD family, `(ζ + 3/2, −2ζ, ζ − 1/2)`, and polynomial weights while there are fewer than three costs.
pub fn zead(zeta: f64) -> Fixed {
    Fixed(vec![binomial_weights(1), binomial_weights(2), vec![zeta + 1.5, -2.0 * zeta, zeta - 0.5]])
}

/// A weighted sum of the past costs.
pub struct Extrapolation {
    pub weights: BoxedWeights,
    /// Whether the weights are a user's, and so are checked.
    pub checked: bool,
    /// Whether any steps are taken on the prediction. If not, the last cost stays in force.
    pub is_used: bool,
    /// The starting point. Its gradient stands for a cost whose Hessian moves, for weights that learn.
    pub probe: Vec<f64>,
    pub feature: Vec<f64>,
}

impl Forecast for Extrapolation {
    fn next_cost(&mut self, samples: &History, _: &mut Iterate, next: &mut Model) -> Result<()> {
        let weights = self.weights.weights(samples.len());
        if self.checked {
            check_weights(weights, samples.len()).map_err(|e| e.within("predictor"))?;
        }
        if self.is_used {
            next.set_blend(weights, samples.iter());
        }
        Ok(())
    }

    fn observe(&mut self, Observation { sample, cost, .. }: Observation) -> u64 {
        if !self.weights.learns() {
            return 0;
        }
        if cost.cost.has_static_hessian() {
            self.weights.observe(sample);
            return 0;
        }
        self.feature.resize(self.probe.len(), 0.0);
        cost.gradient(&self.probe, &mut self.feature);
        self.feature.extend_from_slice(&cost.places);
        self.weights.observe(&self.feature);
        1
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        self.weights.weights(available)
    }
}
