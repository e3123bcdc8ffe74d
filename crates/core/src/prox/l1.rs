//! `weight·‖x‖₁`, its weighted form, and the elastic net.

use std::sync::Arc;

use super::regularizer::Regularizer;
use super::traits::{Constants, Prox};
use crate::check;
use crate::linalg::{Pair, combine, dot, transform};
use crate::qp::Row;

impl Regularizer {
    /// `weight·‖x‖₁`
    pub fn l1(weight: f64) -> Self {
        Self::from_fn(move |_| {
            check::nonnegative("weight", weight)?;
            Ok(Arc::new(ElasticNet { l1: weight, l2: 0.0 }))
        })
    }

    /// `Σ weightsᵢ·|xᵢ|`
    pub fn weighted_l1(weights: Vec<f64>) -> Self {
        Self::from_fn(move |n| {
            check::vector("weight", &weights, n, "variable")?;
            (0..n).try_for_each(|i| check::nonnegative(&format!("weight[{i}]"), weights[i]))?;
            Ok(Arc::new(WeightedL1(weights.clone())))
        })
    }

    /// `l1·‖x‖₁ + (l2/2)·‖x‖²`
    pub fn elastic_net(l1: f64, l2: f64) -> Self {
        Self::from_fn(move |_| {
            check::nonnegative("l1", l1)?;
            check::nonnegative("l2", l2)?;
            Ok(Arc::new(ElasticNet { l1, l2 }))
        })
    }
}

#[inline(always)]
pub fn soft_threshold(value: Pair, threshold: Pair) -> Pair {
    value - value.fast_max(-threshold).fast_min(threshold)
}

struct ElasticNet {
    l1: f64,
    l2: f64,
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

    fn constants(&self) -> Constants {
        Constants { ridge: self.l2, ..Constants::USUAL }
    }

    fn linear_rows(&self, n: usize, rows: &mut Vec<Row>) -> bool {
        rows.extend((0..n).filter(|_| self.l1 > 0.0).map(|i| Row::on_axis(i, 0.0, 0.0, self.l1)));
        true
    }
}

struct WeightedL1(Vec<f64>);

impl Prox for WeightedL1 {
    fn apply(&self, step: f64, x: &mut [f64]) {
        combine(x, [&self.0[..]; 3], |x, weight, _, _| soft_threshold(x, Pair::splat(step) * weight));
    }

    fn penalty(&self, x: &[f64]) -> f64 {
        self.0.iter().zip(x).map(|(weight, x)| weight * x.abs()).sum()
    }

    fn linear_rows(&self, n: usize, rows: &mut Vec<Row>) -> bool {
        rows.extend((0..n).filter(|i| self.0[*i] > 0.0).map(|i| Row::on_axis(i, 0.0, 0.0, self.0[i])));
        true
    }
}
