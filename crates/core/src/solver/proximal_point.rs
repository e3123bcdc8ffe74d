//! `v ← prox_ρf(v)`

use super::entry::{SolverEntry, Splitting};
use super::iteration::{Counts, Iteration};
use crate::bounds::Rates;
use crate::pair::Composite;

pub static PPA: SolverEntry = SolverEntry {
    key: "ppa",
    splitting: &SPLITTING,
    dual: false,
    takes_g: false,
    keeps_domain: false,
    objection: |_| None,
};

pub static MULTIPLIERS: SolverEntry = SolverEntry { key: "multipliers", dual: true, ..PPA };

static SPLITTING: Splitting = Splitting {
    proximal: true,
    relaxes: false,
    stepped: true,
    // A larger step is always faster.
    optimal_step: |_| None,
    limiting_step: |_| None,
    network_step: None,
    rates: |curvature, step, _| Some(Rates { lambda: 1.0 / (1.0 + step * curvature.mu), chi: 1.0, beta: 1.0 }),
    start: |pair, setup| Some(pair.with(ProximalPoint { step: setup.step, previous: setup.zeros() })),
};

struct ProximalPoint {
    step: f64,
    previous: Vec<f64>,
}

impl Iteration for ProximalPoint {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        v: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        for _ in 0..steps {
            self.previous.copy_from_slice(v);
            pair.prox_f(&self.previous, self.step, v);
            record(pair, v);
        }
        Counts { gradients: 0, proxes: steps as u64 }
    }
}
