//! Relaxed ADMM with a variable at each end of each link: `xᵢ = argmin fᵢ(x) + (ρdᵢ/2)‖x‖² − ⟨Σⱼ zᵢⱼ, x⟩`, and then on
//! each link that works, all at once, `zᵢⱼ ← (1 − α)zᵢⱼ + α(2ρxⱼ − zⱼᵢ)`.

use super::dgd;
use super::entry::{SolverEntry, Splitting};
use super::iteration::{Counts, Iteration};
use crate::cost::Minimiser;
use crate::linalg::Linear;
use crate::network::Rounds;
use crate::pair::Composite;

pub static EDGE_ADMM: SolverEntry = SolverEntry { key: "edge-admm", splitting: &SPLITTING, ..dgd::DGD };

static SPLITTING: Splitting = Splitting {
    stepped: true,
    relaxes: true,
    // The μ that a network shows its solvers has been divided by the square of the mean degree.
    network_step: Some(|curvature| 1.5 * (curvature.mu * curvature.l).sqrt()),
    start: |pair, setup| {
        let (network, step) = (setup.problem.network.as_ref()?, setup.step);
        let degrees = network.degrees.iter().flat_map(|degree| std::iter::repeat_n(*degree as f64, network.size));
        let admm = EdgeAdmm {
            own: Minimiser::new(&*setup.problem.cost, step, &Linear::Diagonal(degrees.collect()))?,
            z: vec![0.0; 2 * network.size * network.edges.len()],
            pull: setup.zeros(),
            rounds: Rounds::new(network),
            relaxation: setup.relaxation,
            step,
        };
        Some(pair.with(admm))
    },
    ..Splitting::UNSTEPPED
};

struct EdgeAdmm {
    rounds: Rounds,
    step: f64,
    relaxation: f64,
    own: Minimiser,
    /// For each link from i to j: zᵢⱼ, and then zⱼᵢ.
    z: Vec<f64>,
    pull: Vec<f64>,
}

impl Iteration for EdgeAdmm {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        x: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        let Self { rounds, step, relaxation, own, z, pull } = self;
        let size = rounds.network.size;
        for _ in 0..steps {
            rounds.begin();
            pull.fill(0.0);
            for (agent, z) in rounds.network.edges.iter().flatten().zip(z.chunks_exact(size)) {
                // An agent has so few variables that calling `add_scaled` costs more than the sum.
                pull[agent * size..].iter_mut().zip(z).for_each(|(pull, z)| *pull += z);
            }
            own.solve(pair.model(), pull, x);
            let links = rounds.network.edges.iter().zip(z.chunks_exact_mut(2 * size)).zip(&rounds.working);
            for ((&[i, j], z), _) in links.filter(|(_, works)| **works) {
                for c in 0..size {
                    let (ours, theirs) = (z[c], z[size + c]);
                    z[c] += *relaxation * (2.0 * *step * x[j * size + c] - theirs - ours);
                    z[size + c] += *relaxation * (2.0 * *step * x[i * size + c] - ours - theirs);
                }
            }
            record(pair, x);
        }
        Counts { gradients: 0, proxes: steps as u64 }
    }
}
