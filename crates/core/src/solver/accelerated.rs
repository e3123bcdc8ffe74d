//! `x⁺ = prox_ρg(y − ρ∇f(y))`, then `y = x⁺ + β(x⁺ − x)`: Nesterov's method for a strongly convex cost, with
//! `β = (1 − √(ρμ))/(1 + √(ρμ))`. Each phase starts with y = x.

use super::entry::{SolverEntry, Splitting};
use super::iteration::{Counts, Iteration};
use crate::cost::Curvature;
use crate::linalg::{Pair, combine};
use crate::pair::Composite;

pub static ACCELERATED: SolverEntry = SolverEntry {
    key: "accelerated",
    splitting: &SPLITTING,
    dual: false,
    takes_g: true,
    keeps_domain: false,
    objection: |_| None,
};

static SPLITTING: Splitting = Splitting {
    proximal: false,
    relaxes: false,
    stepped: true,
    optimal_step: |Curvature { l, .. }| Some(1.0 / l),
    // Where ρL = 2(1 + β)/(1 + 2β), the stiffest direction of a quadratic stops decaying.
    limiting_step: |Curvature { mu, l }| {
        Some((0..40).fold(1.0 / l, |step, _| 4.0 / (l * (3.0 - (step * mu).sqrt().min(1.0)))))
    },
    network_step: None,
    rates: |_, _, _| None,
    start: |pair, setup| {
        let root = (setup.step * setup.problem.solver_curvature().mu).sqrt();
        let beta = (1.0 - root) / (1.0 + root);
        Some(pair.with(Momentum { step: setup.step, beta, ahead: setup.zeros(), next: setup.zeros() }))
    },
};

struct Momentum {
    step: f64,
    beta: f64,
    ahead: Vec<f64>,
    next: Vec<f64>,
}

impl Iteration for Momentum {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        x: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        let beta = Pair::splat(self.beta);
        let step = pair.model().guessed.map_or(self.step, |Curvature { l, .. }| self.step.min(1.0 / l));
        self.ahead.copy_from_slice(x);
        for _ in 0..steps {
            pair.gradient_step(&self.ahead, step, &mut self.next);
            pair.prox_g(step, &mut self.next);
            combine(&mut self.ahead, [&self.next, x, x], |_, next, x, _| next + beta * (next - x));
            x.copy_from_slice(&self.next);
            record(pair, x);
        }
        Counts { gradients: steps as u64, proxes: steps as u64 }
    }
}
