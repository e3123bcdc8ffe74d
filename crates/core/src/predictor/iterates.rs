//! Predictions that move the iterate itself, and take no solver steps.

use super::forecast::{Forecast, Iterate, Observation};
use super::weights::{Fixed, Weights};
use crate::cost::Model;
use crate::error::Result;
use crate::history::History;
use crate::linalg::weighted_sum;
use crate::problem::Stage;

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
    pub stage: Option<Stage>,
    /// Whether the solver moves multipliers: those of the rows of A, and then those of the bounds on x.
    pub is_dual: bool,
}

impl Forecast for Shift {
    fn next_cost(&mut self, _: &History, iterate: &mut Iterate, _: &mut Model) -> Result<()> {
        let Some(Stage { variables, rows, all_rows }) = self.stage else { return Ok(()) };
        let (of_rows, of_x) = iterate.v.split_at_mut(if self.is_dual { all_rows } else { 0 });
        for (values, by) in [(of_rows, rows), (of_x, variables)] {
            values.copy_within(by.min(values.len()).., 0);
        }
        Ok(())
    }
}
