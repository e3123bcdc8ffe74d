//! `v ← prox_ρg(v − ρ∇f(v))`. With g = 0 this is gradient descent.

use super::entry::{SolverEntry, Splitting};
use super::iteration::{Counts, Iteration};
use crate::bounds::Rates;
use crate::cost::Curvature;
use crate::pair::Composite;

pub static GRADIENT: SolverEntry = SolverEntry {
    key: "gradient",
    splitting: &SPLITTING,
    dual: false,
    takes_g: false,
    keeps_domain: false,
    objection: |_| None,
};

pub static FBS: SolverEntry = SolverEntry { key: "fbs", takes_g: true, keeps_domain: true, ..GRADIENT };

pub static DUAL_ASCENT: SolverEntry = SolverEntry { key: "dual-ascent", dual: true, ..GRADIENT };

pub static DUAL_FBS: SolverEntry = SolverEntry { key: "dual-fbs", takes_g: true, ..DUAL_ASCENT };

static SPLITTING: Splitting = Splitting {
    proximal: false,
    relaxes: false,
    stepped: true,
    optimal_step: |Curvature { mu, l }| Some(2.0 / (l + mu)),
    limiting_step: |Curvature { l, .. }| Some(2.0 / l),
    network_step: None,
    rates: |Curvature { mu, l }, step, _| {
        Some(Rates { lambda: (1.0 - step * mu).abs().max((1.0 - step * l).abs()), chi: 1.0, beta: 1.0 })
    },
    start: |pair, setup| {
        Some(pair.with(ForwardBackward { step: setup.step, takes_g: setup.takes_g, spare: setup.zeros() }))
    },
};

struct ForwardBackward {
    step: f64,
    takes_g: bool,
    spare: Vec<f64>,
}

impl Iteration for ForwardBackward {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        v: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        let step = pair.model().guessed.map_or(self.step, |Curvature { mu, l }| self.step.min(2.0 / (mu + l)));
        // The two buffers change roles at each step, which saves a copy.
        let (mut current, mut next) = (&mut *v, &mut self.spare[..]);
        for _ in 0..steps {
            pair.gradient_step(current, step, next);
            pair.prox_g(step, next);
            pair.guard(current, next);
            record(pair, next);
            (current, next) = (next, current);
        }
        if steps % 2 == 1 {
            v.copy_from_slice(&self.spare);
        }
        Counts { gradients: steps as u64, proxes: if self.takes_g { steps as u64 } else { 0 } }
    }
}
