//! `f̂ₖ₊₁ = Σ (−1)^(i−1) C(I, i) fₖ₊₁₋ᵢ` for i from 1 to I, at a lower order while history is short.

use super::{Predictor, Weights};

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

/// The weights for one sample of history, for two, and so on.
pub struct Fixed(pub Vec<Vec<f64>>);

impl Weights for Fixed {
    fn depth(&self) -> usize {
        self.0.len()
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        &self.0[available.min(self.0.len()) - 1]
    }
}

pub fn build(predictor: &Predictor) -> Box<dyn Weights> {
    Box::new(Fixed((1..=predictor.order()).map(binomial_weights).collect()))
}
