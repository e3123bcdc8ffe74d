//! Decentralised gradient descent: `X ← WX − ρG(X)`. It settles a distance of order ρ from the optimum.

use super::{Composite, Counts, Iteration, SolverEntry, Splitting};
use crate::tracking::linalg::add_scaled;
use crate::tracking::network::Rounds;

pub static DGD: SolverEntry = SolverEntry {
    key: "dgd",
    name: "Decentralised gradient",
    splitting: &SPLITTING,
    dual: false,
    takes_g: false,
    keeps_domain: false,
    objection: |_| None,
    help: "Each agent averages with its neighbours, and steps down its own cost. It settles beside the optimum, not on it.",
    rule: r"x_i \leftarrow \textstyle\sum_j W_{ij}x_j - \step\,\term{gradient}{\nabla} \cost(x_i)",
};

static SPLITTING: Splitting = Splitting {
    stepped: true,
    network_step: Some(|curvature| 0.5 / curvature.l),
    start: |pair, spec, problem| {
        let (rounds, step) = (Rounds::new(problem.network.as_ref()?), spec.step(problem.solver_curvature()));
        let (gradient, mixed) = (pair.zeros(), pair.zeros());
        Some(pair.solver(Descent { rounds, step, gradient, mixed }))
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
