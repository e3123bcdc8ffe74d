//! Penalties that make x sparse.

use crate::tracking::linalg::{Pair, dot, transform};
use crate::tracking::prox::{Prox, soft_threshold};

/// `l1‖x‖₁ + (l2/2)‖x‖²`. The ℓ1 penalty is the case `l2 = 0`.
pub struct ElasticNet {
    pub l1: f64,
    pub l2: f64,
}

impl Prox for ElasticNet {
    fn apply(&self, step: f64, x: &mut [f64]) {
        let threshold = Pair::splat(step * self.l1);
        transform(x, |x| soft_threshold(x, threshold));
        if self.l2 > 0.0 {
            x.iter_mut().for_each(|x| *x /= 1.0 + step * self.l2);
        }
    }

    fn penalty(&self, x: &[f64]) -> f64 {
        self.l1 * x.iter().map(|x| x.abs()).sum::<f64>() + 0.5 * self.l2 * dot(x, x)
    }
}

/// `weight · Σ ‖x_group‖₂`, over disjoint groups. Components in no group are free.
pub struct GroupL1 {
    pub weight: f64,
    pub groups: Vec<Vec<usize>>,
}

fn length(group: &[usize], x: &[f64]) -> f64 {
    group.iter().map(|&i| x[i] * x[i]).sum::<f64>().sqrt()
}

impl Prox for GroupL1 {
    fn apply(&self, step: f64, x: &mut [f64]) {
        for group in &self.groups {
            let (length, threshold) = (length(group, x), step * self.weight);
            let kept = if length <= threshold { 0.0 } else { 1.0 - threshold / length };
            group.iter().for_each(|&i| x[i] *= kept);
        }
    }

    fn penalty(&self, x: &[f64]) -> f64 {
        self.weight * self.groups.iter().map(|group| length(group, x)).sum::<f64>()
    }
}
