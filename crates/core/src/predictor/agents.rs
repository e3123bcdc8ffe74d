//! Weights that learn, in a network: each agent learns its own from its own part of the samples.

use super::forecast::{Forecast, Iterate, Observation};
use super::weights::BoxedWeights;
use crate::cost::Model;
use crate::error::Result;
use crate::history::History;
use crate::linalg::weighted_sum;

pub struct Agents {
    pub weights: Vec<BoxedWeights>,
    /// Whether any steps are taken on the prediction.
    pub is_used: bool,
}

impl Forecast for Agents {
    fn next_cost(&mut self, samples: &History, _: &mut Iterate, next: &mut Model) -> Result<()> {
        let size = next.sample.len() / self.weights.len();
        let agents = self.weights.iter_mut().zip(next.sample.chunks_exact_mut(size)).enumerate();
        for (i, (agent, own)) in agents.filter(|_| self.is_used) {
            weighted_sum(own, agent.weights(samples.len()), samples.iter().map(|past| &past[i * size..]));
        }
        Ok(())
    }

    fn observe(&mut self, Observation { sample, .. }: Observation) -> u64 {
        let size = sample.len() / self.weights.len();
        self.weights.iter_mut().zip(sample.chunks_exact(size)).for_each(|(agent, own)| agent.observe(own));
        0
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        self.weights[0].weights(available)
    }
}
