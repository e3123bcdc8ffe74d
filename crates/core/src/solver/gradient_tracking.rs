//! `Y ← WY + G(X) − P`, `P ← G(X)`, `X ← W(X − ρY)`. The mean of Y is always that of the agents' last gradients, so
//! it needs no restart when the cost changes.

use super::dgd;
use super::entry::{SolverEntry, Splitting};
use super::iteration::{Counts, Iteration};
use crate::linalg::add_scaled;
use crate::network::Rounds;
use crate::pair::Composite;

pub static GRADIENT_TRACKING: SolverEntry = SolverEntry { key: "gradient-tracking", splitting: &SPLITTING, ..dgd::DGD };

static SPLITTING: Splitting = Splitting {
    stepped: true,
    network_step: Some(|curvature| 0.25 / curvature.l),
    start: |pair, setup| {
        let rounds = Rounds::new(setup.problem.network.as_ref()?);
        let [tracked, last, spare] = [(); 3].map(|()| setup.zeros());
        Some(pair.with(Tracking { rounds, step: setup.step, tracked, last, spare }))
    },
    ..Splitting::UNSTEPPED
};

struct Tracking {
    rounds: Rounds,
    step: f64,
    /// Y and P.
    tracked: Vec<f64>,
    last: Vec<f64>,
    spare: Vec<f64>,
}

impl Iteration for Tracking {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        x: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        let Self { rounds, step, tracked, last, spare } = self;
        for _ in 0..steps {
            rounds.begin();
            rounds.mix(tracked, spare);
            std::mem::swap(tracked, spare);
            add_scaled(tracked, -1.0, last);
            pair.model().gradient(x, last);
            add_scaled(tracked, 1.0, last);
            spare.copy_from_slice(x);
            add_scaled(spare, -*step, tracked);
            rounds.mix(spare, x);
            record(pair, x);
        }
        Counts { gradients: steps as u64, proxes: 0 }
    }
}
