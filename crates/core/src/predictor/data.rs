//! Ours: extrapolates the data of the costs, and not the costs. Where D moves, the guess is then a least-squares cost
//! too, and so is convex. With a static Hessian it is the paper's guess.

use super::forecast::{Forecast, Iterate};
use super::weights::{Fixed, Weights};
use crate::cost::{Curvature, Model};
use crate::error::Result;
use crate::history::History;

pub struct Data {
    pub weights: Fixed,
    /// The problem's μ, where the solver steps on x and so must heed the guess's own L.
    pub mu: Option<f64>,
}

impl Forecast for Data {
    fn next_cost(&mut self, samples: &History, _: &mut Iterate, next: &mut Model) -> Result<()> {
        next.set_mixed(self.weights.weights(samples.len()), samples.iter());
        next.guessed = self.mu.and_then(|mu| Some(Curvature { mu, l: next.cost.curvature_at(&next.sample)?.l }));
        Ok(())
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        self.weights.weights(available)
    }
}
