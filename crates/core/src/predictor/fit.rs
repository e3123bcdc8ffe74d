//! Weights that evaluate the least-squares polynomial through the last values of a sequence.

use super::weights::Weights;

/// The polynomial has degree `order − 1` and is fitted to the last `span` values, or to all while there are fewer. It
/// is evaluated `at` samples after the newest. With `span = order` and `at = 1` these are the paper's weights.
pub struct Fit {
    order: usize,
    span: usize,
    at: f64,
    /// Newest first.
    weights: Vec<f64>,
}

impl Fit {
    pub fn new(order: usize, span: usize, at: f64) -> Self {
        Self { order, span, at, weights: Vec::with_capacity(span) }
    }

    /// The weight of the value that is `age` samples old, where the polynomial passes through all `count`: Lagrange's
    /// form. Each product is of whole numbers when `at` is whole, and so is exact.
    fn interpolating(&self, age: usize, count: usize) -> f64 {
        let others = || (0..count).filter(|other| *other != age).map(|other| other as f64);
        others().map(|other| self.at + other).product::<f64>()
            / others().map(|other| other - age as f64).product::<f64>()
    }

    /// Likewise where it does not. The sum is over Gram's polynomials, which are orthogonal on evenly spaced points, so
    /// no ill-conditioned system is solved.
    fn smoothing(&self, age: usize, count: usize) -> f64 {
        let m = count as f64;
        let points = [-(age as f64), self.at].map(|t| t + (m - 1.0) / 2.0);
        let (mut before, mut now, mut beta, mut square, mut weight) = ([0.0; 2], [1.0; 2], 0.0, m, 0.0);
        for degree in (1..=self.order).map(|degree| degree as f64) {
            weight += now[0] * now[1] / square;
            (before, now) = (now, [0, 1].map(|i| points[i] * now[i] - beta * before[i]));
            beta = degree * degree * (m * m - degree * degree) / (4.0 * (4.0 * degree * degree - 1.0));
            square *= beta;
        }
        weight
    }
}

impl Weights for Fit {
    fn depth(&self) -> usize {
        self.span
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        let count = available.min(self.span);
        if self.weights.len() != count {
            self.weights.clear();
            for age in 0..count {
                let weight =
                    if count <= self.order { self.interpolating(age, count) } else { self.smoothing(age, count) };
                self.weights.push(weight);
            }
        }
        &self.weights
    }
}
