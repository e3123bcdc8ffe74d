//! `z ← z + 2α(prox_ρg(2v − z) − v)`, then `v = prox_ρf(z)`.
//!
//! Each phase starts from `z = v + ρ∇f(v)` under its own cost. The paper's Lemma 1 needs
//! `v = prox_ρf(z)` at the start, and a z carried over from another cost would break that. With `carry` it is
//! carried over all the same, as in the textbooks, and each step begins with the prox of f.

use super::{Composite, Counts, Iteration, Rates, SolverEntry, Splitting};
use crate::tracking::cost::Curvature;

pub static PRS: SolverEntry = SolverEntry {
    key: "prs",
    name: "Peaceman-Rachford",
    splitting: &SPLITTING,
    dual: false,
    takes_g: true,
    keeps_domain: false,
    objection: |_| None,
    help: "Reflects through the prox of the cost and of the regularizer in turn. Stable at any step.",
    rule: r"z \leftarrow z + 2\alpha(\term{prox}{\mathrm{prox}}_{\step\,g}(2x - z) - x),\ \ x = \term{prox}{\mathrm{prox}}_{\step\,\cost}(z)",
};

pub static ADMM: SolverEntry = SolverEntry {
    key: "admm",
    name: "ADMM",
    dual: true,
    help: "Peaceman-Rachford on the dual problem: updates x and y in turn. Stable at any step.",
    rule: r"z \leftarrow z - 2\alpha\,\step(Ax + By - c),\ \ x = \arg\min \cost(x) - \term{w}{w}^\top \term{constraint}{A}x",
    ..PRS
};

static SPLITTING: Splitting = Splitting {
    proximal: true,
    relaxes: true,
    stepped: true,
    optimal_step: |Curvature { mu, l }| Some(1.0 / (l.sqrt() * mu.sqrt())),
    limiting_step: |_| None,
    network_step: None,
    rates: |curvature, step, relaxation| Some(rates(curvature, step, relaxation)),
    start: |pair, spec, problem| {
        let curvature = problem.solver_curvature();
        let (z, reflected) = (pair.zeros(), pair.zeros());
        let steps = PeacemanRachford { step: spec.step(curvature), relaxation: spec.relaxation(), z, reflected };
        Some(if spec.carries() {
            pair.reporting_last_step().solver(Carried { steps, begun: false })
        } else {
            pair.solver(steps)
        })
    },
};

fn rates(Curvature { mu, l }: Curvature, step: f64, relaxation: f64) -> Rates {
    let reflection = ((step * l - 1.0) / (step * l + 1.0)).max((1.0 - step * mu) / (1.0 + step * mu));
    Rates {
        lambda: 1.0 - relaxation + relaxation * reflection,
        chi: 1.0 / (1.0 + step * mu),
        beta: 1.0 / (1.0 + step * l),
    }
}

struct PeacemanRachford {
    step: f64,
    relaxation: f64,
    z: Vec<f64>,
    reflected: Vec<f64>,
}

impl PeacemanRachford {
    fn reflect<C: Composite>(&mut self, pair: &mut C, v: &[f64]) {
        let Self { step, relaxation, z, reflected } = self;
        reflected.iter_mut().zip(v.iter().zip(&*z)).for_each(|(out, (v, z))| *out = 2.0 * v - z);
        pair.prox_rough(*step, reflected);
        z.iter_mut().zip(reflected.iter().zip(v)).for_each(|(z, (u, v))| *z += 2.0 * *relaxation * (u - v));
    }
}

impl Iteration for PeacemanRachford {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        v: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        pair.descend(v, -self.step, &mut self.z);
        for _ in 0..steps {
            self.reflect(pair, v);
            pair.prox_smooth(&self.z, self.step, v);
            record(pair, v);
        }
        Counts { gradients: 1, proxes: 2 * steps as u64 }
    }
}

struct Carried {
    steps: PeacemanRachford,
    /// Before the first step, z is the starting point.
    begun: bool,
}

impl Iteration for Carried {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        v: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        if !std::mem::replace(&mut self.begun, true) {
            self.steps.z.copy_from_slice(v);
        }
        for _ in 0..steps {
            pair.prox_smooth(&self.steps.z, self.steps.step, v);
            self.steps.reflect(pair, v);
            record(pair, v);
        }
        Counts { gradients: 0, proxes: 2 * steps as u64 }
    }
}
