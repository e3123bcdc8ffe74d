//! `v ← prox_ρg(v − ρ∇f(v))`. With g = 0 this is gradient descent.

use super::{Composite, Rates};
use crate::tracking::cost::Curvature;

pub fn run<C: Composite>(
    pair: &mut C,
    step: f64,
    steps: usize,
    v: &mut [f64],
    spare: &mut [f64],
    mut record: impl FnMut(&mut C, &[f64]),
) {
    // The two buffers change roles at each step, which saves a copy.
    let (mut current, mut next) = (&mut *v, &mut *spare);
    for _ in 0..steps {
        pair.descend(current, step, next);
        pair.prox_rough(step, next);
        pair.guard(current, next);
        record(pair, next);
        (current, next) = (next, current);
    }
    if steps % 2 == 1 {
        v.copy_from_slice(spare);
    }
}

pub fn rates(Curvature { mu, l }: Curvature, step: f64) -> Rates {
    Rates { lambda: (1.0 - step * mu).abs().max((1.0 - step * l).abs()), chi: 1.0, beta: 1.0 }
}
