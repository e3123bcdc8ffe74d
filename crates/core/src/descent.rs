//! What makes a Newton step safe: a positive definite metric, and a length at which the cost has fallen.

use nalgebra::DMatrix;

use crate::linalg::Cholesky;

/// A pivot below this share of its diagonal entry is rounding.
pub const LEAST_PIVOT: f64 = 1e-14;

/// Gives a Hessian a stand-in for each curvature that is infinite or as good as zero: that with which the step along its
/// axis is about as long as x. `slopes` are the sizes of the gradient's entries.
pub fn fill_in(hessian: &mut DMatrix<f64>, x: &[f64], slopes: impl Fn(usize) -> f64) {
    hessian.iter_mut().filter(|entry| entry.is_nan() || entry.abs() > 1e250).for_each(|entry| *entry = 0.0);
    let largest = hessian.amax();
    for (i, x) in x.iter().enumerate() {
        let own = slopes(i) / (1.0 + x.abs());
        let choices = [Some(hessian[(i, i)]).filter(|given| given.abs() >= 1e-30 * own).unwrap_or(0.0), own, largest];
        hessian[(i, i)] = choices.into_iter().find(|curvature| curvature.abs() > 1e-305).unwrap_or(1.0);
    }
}

/// Factorises the Hessian with its diagonal raised by as small a share as makes it positive definite, and returns
/// that share.
pub fn factor_shifted(hessian: &DMatrix<f64>, factor: &mut Cholesky) -> Option<f64> {
    let mut shares = [0.0, 1e-13, 1e-9, 1e-6].into_iter().chain((0..200).map(|i| 1e-3 * 3.0_f64.powi(i)));
    shares.find(|share| factor.refactor(hessian, *share, LEAST_PIVOT))
}

/// How much of a step to take. `slope` is the cost's at a share of the step, scaled to be −1 at the start, and NaN
/// where the step may not go. Slopes are used since, near a minimum, rounding hides any change in the cost itself.
pub fn step_length(mut slope: impl FnMut(f64) -> f64, may_grow: bool) -> f64 {
    let (full, mut length) = (slope(1.0), 1.0);
    if full <= 1e-3 {
        while may_grow && full < -0.2 && length < 1e18 && slope(2.0 * length) < 0.0 {
            length *= 2.0;
        }
        return length;
    }
    // On a convex cost, the mean of the slopes half way and at the end bounds the change.
    let mut last = slope(0.5);
    if full + last <= 0.0 {
        return 1.0;
    }
    for halvings in 1..1100 {
        length = 0.5_f64.powi(halvings);
        if last <= 0.0 {
            return length;
        }
        last = slope(0.5 * length);
    }
    length
}
