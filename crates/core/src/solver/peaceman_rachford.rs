//! `z ← z + 2α(prox_ρg(2v − z) − v)`, then `v = prox_ρf(z)`.
//!
//! Each phase starts from `z = v + ρ∇f(v)` under its own cost. The paper's Lemma 1 needs
//! `v = prox_ρf(z)` at the start, and a z carried over from another cost would break that. With `carry` it is
//! carried over all the same, as in the textbooks, and each step begins with the prox of f.

use super::balancing::Balancing;
use super::entry::{SolverEntry, Splitting};
use super::iteration::{Counts, Formulation, Iteration};
use crate::bounds::Rates;
use crate::cost::Curvature;
use crate::pair::Composite;

pub static PRS: SolverEntry = SolverEntry {
    key: "prs",
    splitting: &SPLITTING,
    dual: false,
    takes_g: true,
    keeps_domain: false,
    objection: |_| None,
};

pub static ADMM: SolverEntry = SolverEntry { key: "admm", dual: true, ..PRS };

static SPLITTING: Splitting = Splitting {
    proximal: true,
    relaxes: true,
    stepped: true,
    optimal_step: |Curvature { mu, l }| Some(1.0 / (l.sqrt() * mu.sqrt())),
    limiting_step: |_| None,
    network_step: None,
    rates: |curvature, step, relaxation| Some(rates(curvature, step, relaxation)),
    start: |mut pair, setup| {
        let (z, reflected) = (setup.v.to_vec(), setup.zeros());
        let balancing = setup.adapts_within.map(|within| Balancing::new(within, z.len()));
        let steps = PeacemanRachford { step: setup.step, relaxation: setup.relaxation, balancing, z, reflected };
        if let Formulation::Dual(pair) = &mut pair {
            pair.responds = !setup.carries;
        }
        Some(if setup.carries { pair.with(Carried(steps)) } else { pair.with(steps) })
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
    balancing: Option<Balancing>,
    z: Vec<f64>,
    reflected: Vec<f64>,
}

impl PeacemanRachford {
    fn reflect<C: Composite>(&mut self, pair: &mut C, v: &[f64]) {
        let Self { step, relaxation, z, reflected, .. } = self;
        reflected.iter_mut().zip(v.iter().zip(&*z)).for_each(|(out, (v, z))| *out = 2.0 * v - z);
        pair.prox_g(*step, reflected);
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
        pair.gradient_step(v, -self.step, &mut self.z);
        for _ in 0..steps {
            self.balancing.iter_mut().for_each(|balancing| balancing.before_step(&self.z, v));
            self.reflect(pair, v);
            pair.prox_f(&self.z, self.step, v);
            record(pair, v);
            let better = self.balancing.as_mut().and_then(|balancing| balancing.after_step(&self.z, v, self.step));
            if let Some(step) = better.filter(|step| pair.set_step(*step)) {
                self.z.iter_mut().zip(&*v).for_each(|(z, v)| *z = v + (*z - v) * step / self.step);
                self.step = step;
            }
        }
        Counts { gradients: 1, proxes: 2 * steps as u64 }
    }
}

/// Its z is at first the starting point.
struct Carried(PeacemanRachford);

impl Iteration for Carried {
    fn carried(&mut self) -> &mut [f64] {
        &mut self.0.z
    }

    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        v: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        for _ in 0..steps {
            pair.prox_f(&self.0.z, self.0.step, v);
            self.0.reflect(pair, v);
            record(pair, v);
        }
        Counts { gradients: 0, proxes: 2 * steps as u64 }
    }
}
