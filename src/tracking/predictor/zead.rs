//! `f̂ₖ₊₁ = (ζ + 3/2)fₖ − 2ζfₖ₋₁ + (ζ − 1/2)fₖ₋₂`, and plain extrapolation while history is short.

use super::extrapolation::{Fixed, binomial_weights};
use super::{Basis, Predictor, PredictorEntry, Tuning, Weights};

pub static ZEAD: PredictorEntry = PredictorEntry {
    name: "ZeaD",
    basis: Basis::Costs,
    takes: &[Tuning::Zeta],
    build,
    help: "A family of weights on three costs. Second order, except at ζ = 3/2, where it is I = 3.",
};

fn build(predictor: &Predictor) -> Box<dyn Weights> {
    let zeta = predictor.zeta();
    Box::new(Fixed(vec![binomial_weights(1), binomial_weights(2), vec![zeta + 1.5, -2.0 * zeta, zeta - 0.5]]))
}
