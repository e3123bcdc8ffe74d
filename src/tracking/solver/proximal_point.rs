//! `v ← prox_ρf(v)`

use super::{Composite, Rates};
use crate::tracking::cost::Curvature;

pub fn run<C: Composite>(
    pair: &mut C,
    step: f64,
    steps: usize,
    v: &mut [f64],
    previous: &mut [f64],
    mut record: impl FnMut(&mut C, &[f64]),
) {
    for _ in 0..steps {
        previous.copy_from_slice(v);
        pair.prox_smooth(previous, step, v);
        record(pair, v);
    }
}

pub fn rates(curvature: Curvature, step: f64) -> Rates {
    Rates { lambda: 1.0 / (1.0 + step * curvature.mu), chi: 1.0, beta: 1.0 }
}
