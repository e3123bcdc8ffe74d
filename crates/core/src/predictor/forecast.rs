//! What the algorithm asks of a predictor.

use crate::cost::Model;
use crate::error::Result;
use crate::history::History;

pub struct Iterate {
    /// What the solver moves, and what passes from phase to phase: x, or w for a dual solver.
    pub v: Vec<f64>,
    /// The x that went with it after the last correction.
    pub x: Vec<f64>,
}

/// A sample, once it has been corrected on.
pub struct Observation<'a> {
    pub sample: &'a [f64],
    /// Its time derivative, if that is known.
    pub rate: &'a [f64],
    pub iterate: &'a Iterate,
    pub cost: &'a mut Model,
}

pub trait Forecast: Send {
    /// Writes to `next` the cost that the prediction steps are to be taken on. One that takes no steps leaves that
    /// alone, and may move the iterate instead.
    fn next_cost(&mut self, samples: &History, iterate: &mut Iterate, next: &mut Model) -> Result<()>;

    /// For one that keeps more than the samples. Returns how many gradients it took.
    fn observe(&mut self, _seen: Observation) -> u64 {
        0
    }

    /// The weights of the next prediction, with so many samples held.
    fn weights(&mut self, _available: usize) -> &[f64] {
        &[1.0]
    }

    /// For one that weighs iterates.
    fn iterates(&self) -> Option<&History> {
        None
    }
}

/// Correction only.
pub struct NoPrediction;

impl Forecast for NoPrediction {
    fn next_cost(&mut self, _: &History, _: &mut Iterate, _: &mut Model) -> Result<()> {
        Ok(())
    }
}
