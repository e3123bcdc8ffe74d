//! `Y ← WY + G(X) − P`, `P ← G(X)`, `X ← W(X − ρY)`. The mean of Y is always that of the agents' last gradients, so
//! it needs no restart when the cost changes.

use super::{Composite, Counts, Iteration, SolverEntry, Splitting, dgd};
use crate::tracking::linalg::add_scaled;
use crate::tracking::network::Rounds;

pub static GRADIENT_TRACKING: SolverEntry = SolverEntry {
    key: "gradient-tracking",
    name: "Gradient tracking",
    splitting: &SPLITTING,
    help: "Each agent also averages an estimate of the mean gradient, and steps along that. It settles on the optimum.",
    rule: r"y_i \leftarrow \textstyle\sum_j W_{ij}y_j + \Delta\term{gradient}{\nabla} \cost(x_i),\ \ x_i \leftarrow \textstyle\sum_j W_{ij}(x_j - \step\,y_j)",
    ..dgd::DGD
};

static SPLITTING: Splitting = Splitting {
    stepped: true,
    network_step: Some(|curvature| 0.25 / curvature.l),
    start: |pair, spec, problem| {
        let (rounds, step) = (Rounds::new(problem.network.as_ref()?), spec.step(problem.solver_curvature()));
        let [tracked, last, spare] = [(); 3].map(|()| pair.zeros());
        Some(pair.solver(Tracking { rounds, step, tracked, last, spare }))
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
