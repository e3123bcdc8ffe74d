//! Ours: extrapolates at the order I with the least `2^I·score(I)`. With each sample, a score becomes
//! `0.7·score + ‖H⁻¹(q̂ − q)‖`, for that order's forecast q̂.
//!
//! H⁻¹ turns a miss in q into one in x. A cost that has no H⁻¹ at hand is scored on its gradient. Constraints that
//! move are scored apart, on their values. While the cost moves too, their order is at most the cost's.

use super::extrapolation::polynomial;
use super::forecast::{Forecast, Iterate, Observation};
use super::weights::{Fixed, Weights};
use crate::cost::{Minimiser, Model};
use crate::error::Result;
use crate::history::History;
use crate::linalg::{distance, weighted_sum};
use crate::moving;
use crate::problem::Problem;

const FORGETTING: f64 = 0.7;

pub struct AutoOrder {
    /// Those of every order.
    weights: Fixed,
    /// Of the cost, and of the values that move.
    orders: [usize; 2],
    /// For each order: of the cost, and of the values that move.
    scores: Vec<[f64; 2]>,
    /// `H⁻¹q` for each past sample, and then its values that move.
    past: History,
    /// The same for the newest, and a forecast of that.
    newest: Vec<f64>,
    forecast: Vec<f64>,
    inverse: Option<Minimiser>,
    /// Zeros with an inverse. Otherwise the starting point, at which the gradient is taken.
    point: Vec<f64>,
}

impl AutoOrder {
    pub fn new(problem: &Problem, highest: usize, x0: &[f64]) -> Self {
        let inverse = problem.cost.closed_form().and_then(|_| Minimiser::plain(&*problem.cost));
        let newest = vec![0.0; x0.len() + problem.moving.width()];
        Self {
            weights: polynomial(highest),
            orders: [1; 2],
            scores: vec![[0.0; 2]; highest],
            past: History::new(highest),
            forecast: newest.clone(),
            newest,
            point: if inverse.is_some() { vec![0.0; x0.len()] } else { x0.to_vec() },
            inverse,
        }
    }

    fn choose(&mut self) {
        let n = self.point.len();
        for (order, score) in (1..).zip(&mut self.scores).filter(|_| !self.past.is_empty()) {
            let (weights, (cost, places)) =
                (self.weights.weights(self.past.len().min(order)), self.forecast.split_at_mut(n));
            weighted_sum(cost, weights, self.past.iter());
            moving::blend(places, weights, self.past.iter().map(|past| &past[n..]));
            let misses = [distance(cost, &self.newest[..n]), distance(places, &self.newest[n..])];
            for (score, miss) in score.iter_mut().zip(misses) {
                *score = FORGETTING * *score + if miss.is_finite() { miss } else { 0.0 };
            }
        }
        let stands_still = !self.past.is_empty() && self.past.newest()[..n] == self.newest[..n];
        self.past.push(&self.newest);
        let [cost, places] = [0, 1].map(|i| {
            let weighted = |order: &usize| f64::from(1 << order) * self.scores[order - 1][i];
            (1..=self.scores.len()).min_by(|a, b| weighted(a).total_cmp(&weighted(b))).unwrap_or(1)
        });
        self.orders = [cost, if stands_still { places } else { places.min(cost) }];
    }
}

impl Forecast for AutoOrder {
    /// The scores are brought up to date here, so that their solve does not delay an answer.
    fn next_cost(&mut self, samples: &History, _: &mut Iterate, next: &mut Model) -> Result<()> {
        if let Some(inverse) = &mut self.inverse {
            next.set_exact(samples.newest());
            inverse.solve(next, &self.point, &mut self.newest[..self.point.len()]);
        }
        self.choose();
        next.set_blend(self.weights(samples.len()), samples.iter());
        let (weights, length) = (self.weights.weights(samples.len().min(self.orders[1])), next.sample.len());
        moving::blend(&mut next.places, weights, samples.iter().map(|sample| &sample[length..]));
        Ok(())
    }

    fn observe(&mut self, Observation { sample, cost, .. }: Observation) -> u64 {
        let ((own, places), (gradient, moving)) =
            (sample.split_at(cost.sample.len()), self.newest.split_at_mut(self.point.len()));
        moving.copy_from_slice(places);
        if self.inverse.is_some() {
            return 0;
        }
        cost.cost.gradient(&self.point, own, gradient);
        1
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        self.weights.weights(available.min(self.orders[0]))
    }
}
