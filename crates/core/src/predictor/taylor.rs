//! The predictions that the paper compares its own with: a quadratic model of the next cost, at the iterate.

use super::forecast::{Forecast, Iterate, Observation};
use super::weights::{Fixed, Weights};
use crate::cost::Model;
use crate::error::Result;
use crate::history::History;

/// The newest cost's Taylor expansion, in x and in time.
pub struct Taylor {
    pub ts: f64,
    /// The time derivative of the newest sample.
    pub rate: Vec<f64>,
}

impl Forecast for Taylor {
    fn next_cost(&mut self, samples: &History, iterate: &mut Iterate, next: &mut Model) -> Result<()> {
        next.set_taylor(&iterate.x, samples.newest(), &self.rate, self.ts);
        Ok(())
    }

    fn observe(&mut self, seen: Observation) -> u64 {
        seen.rate.clone_into(&mut self.rate);
        0
    }
}

/// The same with finite differences in time: the extrapolated cost, expanded in x.
pub struct TaylorFd(pub Fixed);

impl Forecast for TaylorFd {
    fn next_cost(&mut self, samples: &History, iterate: &mut Iterate, next: &mut Model) -> Result<()> {
        next.set_blend(self.0.weights(samples.len()), samples.iter());
        next.expand_at(&iterate.x);
        Ok(())
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        self.0.weights(available)
    }
}
