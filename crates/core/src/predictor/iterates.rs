//! Predictions that move the iterate itself, and take no solver steps.

use super::forecast::{Forecast, Iterate, Observation};
use super::weights::{Fixed, Weights};
use crate::cost::Model;
use crate::error::Result;
use crate::history::History;
use crate::linalg::weighted_sum;

/// The paper's weights, applied to the past iterates.
pub struct Solution {
    pub weights: Fixed,
    pub past: History,
}

impl Forecast for Solution {
    fn next_cost(&mut self, _: &History, iterate: &mut Iterate, next: &mut Model) -> Result<()> {
        weighted_sum(&mut iterate.v, self.weights.weights(self.past.len()), self.past.iter());
        next.cost.domain().into_iter().for_each(|domain| domain.guard(self.past.newest(), &mut iterate.v));
        Ok(())
    }

    fn observe(&mut self, seen: Observation) -> u64 {
        self.past.push(&seen.iterate.v);
        0
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        self.weights.weights(available)
    }

    fn iterates(&self) -> Option<&History> {
        Some(&self.past)
    }
}

/// The usual warm start in control: the last plan, moved on by one stage. Its last stage stays as it is.
pub struct Shift {
    /// The variables in a stage.
    pub stage: usize,
}

impl Forecast for Shift {
    fn next_cost(&mut self, _: &History, iterate: &mut Iterate, _: &mut Model) -> Result<()> {
        iterate.v.copy_within(self.stage.., 0);
        Ok(())
    }
}
