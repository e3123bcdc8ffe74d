//! `f̂ₖ₊₁ = (ζ + 3/2)fₖ − 2ζfₖ₋₁ + (ζ − 1/2)fₖ₋₂`, and plain extrapolation while history is short.

use super::extrapolation::{Fixed, binomial_weights};
use super::{Predictor, Weights};

pub fn build(predictor: &Predictor) -> Box<dyn Weights> {
    let zeta = predictor.zeta();
    Box::new(Fixed(vec![binomial_weights(1), binomial_weights(2), vec![zeta + 1.5, -2.0 * zeta, zeta - 0.5]]))
}
