//! `f̂ₖ₊₁ = Σ (−1)^(i−1) C(I, i) fₖ₊₁₋ᵢ` for i from 1 to I, at a lower order while history is short.

use super::{Basis, Predictor, PredictorEntry, Tuning, Weights};

pub static NONE: PredictorEntry = PredictorEntry {
    name: "Correction only",
    basis: Basis::Nothing,
    takes: &[],
    build,
    help: "No prediction: waits for each new cost, then takes its correction steps.",
};

pub static ONE_STEP_BACK: PredictorEntry = PredictorEntry {
    name: "One step back",
    basis: Basis::Costs,
    takes: &[],
    build,
    help: "Predicts that the next cost equals the last one.",
};

pub static EXTRAPOLATION: PredictorEntry = PredictorEntry {
    name: "Extrapolation",
    basis: Basis::Costs,
    takes: &[Tuning::Order],
    build,
    help: "The paper's method: continues the polynomial through the last I costs.",
};

pub static TAYLOR: PredictorEntry = PredictorEntry {
    name: "Taylor",
    basis: Basis::Derivative,
    takes: &[],
    build,
    help: "A quadratic model at the current point, moved on with the exact time derivative.",
};

pub static TAYLOR_FD: PredictorEntry = PredictorEntry {
    name: "Taylor FD",
    basis: Basis::Expansion,
    takes: &[Tuning::Order],
    build,
    help: "A quadratic model at the current point, with its slope extrapolated from the last I costs.",
};

pub static SOLUTION: PredictorEntry = PredictorEntry {
    name: "Solution",
    basis: Basis::Iterates,
    takes: &[Tuning::Order],
    build,
    help: "Extrapolates the last I iterates instead of the costs, and takes no prediction steps.",
};

pub static SHIFT: PredictorEntry = PredictorEntry {
    name: "Shifted plan",
    basis: Basis::Plan,
    takes: &[],
    build,
    help: "The usual warm start in control: the last plan, moved on by one stage. It takes no prediction steps.",
};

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

fn build(predictor: &Predictor) -> Box<dyn Weights> {
    Box::new(Fixed((1..=predictor.order()).map(binomial_weights).collect()))
}
