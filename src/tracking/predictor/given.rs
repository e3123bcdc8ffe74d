//! The user's own weights, newest first. Until there is enough history for them, the last cost.

use super::extrapolation::Fixed;
use super::{Basis, Predictor, PredictorEntry, Tuning, Weights};

pub static WEIGHTS: PredictorEntry = PredictorEntry {
    name: "Your weights",
    basis: Basis::Costs,
    takes: &[Tuning::Weights],
    build,
    help: "Your own weights on the past costs, newest first. They must sum to one.",
};

fn build(predictor: &Predictor) -> Box<dyn Weights> {
    let weights = predictor.weights.clone().unwrap_or_else(|| vec![1.0]);
    Box::new(Fixed((1..weights.len()).map(|_| vec![1.0]).chain([weights]).collect()))
}
