//! Ours: extrapolates the data of the costs, and not the costs. Where D moves, the guess is then a least-squares cost
//! too, and so is convex. With a static Hessian it is the paper's guess.

use std::sync::Arc;

use super::forecast::{Forecast, Iterate};
use super::weights::{Fixed, Weights};
use crate::constraint::Constraint;
use crate::cost::{Curvature, Model};
use crate::error::Result;
use crate::history::History;

pub struct Data {
    pub weights: Fixed,
    /// The solver's μ. Its step must heed the guess's own L, which under a constraint is that of the dual.
    pub mu: f64,
    pub constraint: Option<Arc<Constraint>>,
}

impl Forecast for Data {
    fn next_cost(&mut self, samples: &History, _: &mut Iterate, next: &mut Model) -> Result<()> {
        next.set_mixed(self.weights.weights(samples.len()), samples.iter());
        next.guessed = next.cost.curvature_at(&next.sample).map(|Curvature { mu, l }| {
            let own = Curvature { mu: mu.max(f64::EPSILON * l), l };
            Curvature {
                mu: self.mu,
                ..self.constraint.as_ref().map_or(own, |constraint| constraint.dual_curvature(own))
            }
        });
        Ok(())
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        self.weights.weights(available)
    }
}
