//! Aiming ahead, which is ours and not the paper's. An answer is ready some time after its sample, s sampling times
//! say, and the optimum moves on meanwhile. A method with a lead answers for that later moment.

use serde::{Deserialize, Serialize};

use crate::history::History;
use crate::linalg::weighted_sum;
use crate::moving::{self, Moving};
use crate::predictor::{Fit, Weights};
use crate::problem::Problem;
use crate::prox::ProxCopy;

/// What a method extrapolates, to aim at the moment when its answer is ready.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Lead {
    /// Its iterates, after they have been found. That does well on a smooth path, and misses where the path has a kink.
    Answer,
    /// The costs, before it steps on them. They stay smooth where the optimum meets or leaves a constraint.
    Cost,
}

/// A method's iterates, extrapolated by s and projected on the set.
pub struct Answer {
    fit: Fit,
    iterates: History,
    /// The set, which if it moves is extrapolated likewise.
    set: Option<ProxCopy>,
    moving: Moving,
    places: Vec<f64>,
    pub x: Vec<f64>,
}

impl Answer {
    pub fn new(problem: &Problem, fit: Fit, x0: &[f64]) -> Self {
        // With a linear constraint the set is on y.
        let set = problem.regularizer.as_ref().filter(|g| g.is_set() && problem.constraint.is_none());
        Self {
            iterates: History::new(fit.depth()),
            fit,
            set: set.map(|_| problem.prox()),
            moving: problem.moving.clone(),
            places: vec![0.0; problem.moving.width()],
            x: x0.to_vec(),
        }
    }

    /// Takes the newest iterate. `samples` end with the one that it answers. The first iterate is its own answer.
    pub fn update(&mut self, iterate: &[f64], samples: &History) {
        let is_first = self.iterates.is_empty();
        self.iterates.push(iterate);
        let weights = self.fit.weights(self.iterates.len());
        weighted_sum(&mut self.x, weights, self.iterates.iter());
        let Some(set) = self.set.as_mut().filter(|_| !is_first) else { return };
        if !self.places.is_empty() {
            let start = samples.newest().len() - self.places.len();
            moving::blend(&mut self.places, weights, samples.iter().map(|sample| &sample[start..]));
            set.place(self.moving.at(&self.places));
        }
        set.apply(1.0, &mut self.x);
    }
}
