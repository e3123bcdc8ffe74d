//! `z ← z + 2α(prox_ρg(2v − z) − v)`, then `v = prox_ρf(z)`.
//!
//! Each phase starts from `z = v + ρ∇f(v)` under its own cost. The paper's Lemma 1 needs
//! `v = prox_ρf(z)` at the start, and a z carried over from another cost would break that.

use super::{Composite, Rates};
use crate::tracking::cost::Curvature;

pub fn run<C: Composite>(
    pair: &mut C,
    step: f64,
    relaxation: f64,
    steps: usize,
    v: &mut [f64],
    [z, reflected]: [&mut [f64]; 2],
    mut record: impl FnMut(&mut C, &[f64]),
) {
    pair.descend(v, -step, z);
    for _ in 0..steps {
        reflected.iter_mut().zip(v.iter().zip(&*z)).for_each(|(out, (v, z))| *out = 2.0 * v - z);
        pair.prox_rough(step, reflected);
        z.iter_mut().zip(reflected.iter().zip(&*v)).for_each(|(z, (u, v))| *z += 2.0 * relaxation * (u - v));
        pair.prox_smooth(z, step, v);
        record(pair, v);
    }
}

pub fn rates(Curvature { mu, l }: Curvature, step: f64, relaxation: f64) -> Rates {
    let reflection = ((step * l - 1.0) / (step * l + 1.0)).max((1.0 - step * mu) / (1.0 + step * mu));
    Rates {
        lambda: 1.0 - relaxation + relaxation * reflection,
        chi: 1.0 / (1.0 + step * mu),
        beta: 1.0 / (1.0 + step * l),
    }
}
