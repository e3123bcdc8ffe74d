//! Decentralised gradient descent: `X ← WX − ρG(X)`. It settles a distance of order ρ from the optimum.

use super::entry::{SolverEntry, Splitting};
use super::iteration::{Counts, Iteration};
use crate::linalg::add_scaled;
use crate::network::Rounds;
use crate::pair::Composite;

pub static DGD: SolverEntry = SolverEntry {
    key: "dgd",
    splitting: &SPLITTING,
    dual: false,
    takes_g: false,
    keeps_domain: false,
    objection: |_| None,
};

static SPLITTING: Splitting = Splitting {
    stepped: true,
    network_step: Some(|curvature| 0.5 / curvature.l),
    start: |pair, setup| {
        let rounds = Rounds::new(setup.problem.network.as_ref()?);
        Some(pair.with(Descent { rounds, step: setup.step, gradient: setup.zeros(), mixed: setup.zeros() }))
    },
    ..Splitting::UNSTEPPED
};

struct Descent {
    rounds: Rounds,
    step: f64,
    gradient: Vec<f64>,
    mixed: Vec<f64>,
}

impl Iteration for Descent {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        x: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        for _ in 0..steps {
            self.rounds.begin();
            pair.model().gradient(x, &mut self.gradient);
            self.rounds.mix(x, &mut self.mixed);
            x.copy_from_slice(&self.mixed);
            add_scaled(x, -self.step, &self.gradient);
            record(pair, x);
        }
        Counts { gradients: steps as u64, proxes: 0 }
    }
}
