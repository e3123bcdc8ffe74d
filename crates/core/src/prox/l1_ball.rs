//! `‖x − center‖₁ ≤ radius`

use std::sync::Arc;

use nalgebra::DMatrix;

use super::l1::soft_threshold;
use super::regularizer::Regularizer;
use super::traits::{Constants, Prox};
use crate::check;
use crate::linalg::{Pair, combine};

impl Regularizer {
    /// `‖x‖₁ ≤ radius`
    pub fn l1_ball(radius: f64) -> Self {
        Self::from_fn(move |n| Self::l1_ball_at(vec![0.0; n], radius).build(n))
    }

    /// `‖x − center‖₁ ≤ radius`
    #[doc(hidden)]
    pub fn l1_ball_at(center: Vec<f64>, radius: f64) -> Self {
        Self::from_fn(move |n| {
            check::vector("center", &center, n, "variable")?;
            check::nonnegative("radius", radius)?;
            Ok(Arc::new(L1Ball { center: center.clone(), radius }))
        })
    }
}

struct L1Ball {
    center: Vec<f64>,
    radius: f64,
}

impl Prox for L1Ball {
    /// Soft thresholding, at the level found by Michelot's iteration: it rises until the set of
    /// components above it stops shrinking.
    fn apply(&self, _: f64, x: &mut [f64]) {
        let sizes = || x.iter().zip(&self.center).map(|(x, c)| (x - c).abs());
        let mut threshold = 0.0;
        loop {
            let (total, count) = sizes().filter(|s| *s > threshold).fold((0.0, 0.0), |(t, n), s| (t + s, n + 1.0));
            let next = (total - self.radius) / count;
            if !(next > threshold && next.is_finite()) {
                break;
            }
            threshold = next;
        }
        if threshold > 0.0 {
            combine(x, [&self.center[..]; 3], |x, c, _, _| c + soft_threshold(x - c, Pair::splat(threshold)));
        }
    }

    /// Outside the ball, the projection moves only along the face that it lands on.
    fn residual_jacobian(&self, step: f64, x: &[f64]) -> DMatrix<f64> {
        let mut nearest = x.to_vec();
        self.apply(step, &mut nearest);
        if nearest == x {
            return DMatrix::zeros(x.len(), x.len());
        }
        let signs: Vec<f64> =
            nearest.iter().zip(&self.center).map(|(x, c)| f64::from(x > c) - f64::from(x < c)).collect();
        let count = signs.iter().map(|sign| sign.abs()).sum::<f64>().max(1.0);
        DMatrix::from_fn(x.len(), x.len(), |i, j| f64::from(i == j && signs[i] == 0.0) + signs[i] * signs[j] / count)
    }

    fn is_set(&self) -> bool {
        true
    }

    fn constants(&self) -> Constants {
        Constants { work: 12.0, ..Constants::USUAL }
    }
}
