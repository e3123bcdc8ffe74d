//! Least squares whose D moves: `½‖(D + Δ)x − d‖² + (ridge/2)‖x‖² + softplus·log(1 + exp(Σx))`. A sample is d, and then
//! Δ row by row.

use nalgebra::DMatrix;

use super::least_squares::{logistic, logistic_slope, softplus};
use super::traits::{Cost, Curvature};
use crate::linalg::{Linear, add_scaled, dot, sum};
use crate::random::Random;

pub struct Drifting {
    /// The rows of D.
    pub design: Vec<Vec<f64>>,
    pub ridge: f64,
    pub softplus: f64,
}

/// One row of `D + Δ`, and its d.
struct Measurement<'a> {
    fixed: &'a [f64],
    drift: &'a [f64],
    d: f64,
}

impl Measurement<'_> {
    fn at(&self, x: &[f64]) -> f64 {
        dot(self.fixed, x) + dot(self.drift, x)
    }

    fn add_to(&self, out: &mut [f64], scale: f64) {
        add_scaled(out, scale, self.fixed);
        add_scaled(out, scale, self.drift);
    }
}

impl Drifting {
    fn measurements<'a>(&'a self, sample: &'a [f64]) -> impl Iterator<Item = Measurement<'a>> {
        let (d, drift) = sample.split_at(self.design.len());
        let rows = self.design.iter().zip(drift.chunks_exact(self.dimension()));
        rows.zip(d).map(|((fixed, drift), &d)| Measurement { fixed, drift, d })
    }

    /// Multiply-adds in one gradient.
    pub fn work(&self) -> f64 {
        4.0 * self.sample_length() as f64
    }
}

impl Cost for Drifting {
    fn dimension(&self) -> usize {
        self.design[0].len()
    }

    fn sample_length(&self) -> usize {
        self.design.len() * (1 + self.dimension())
    }

    /// They depend on the samples of a run.
    fn curvature(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }

    fn curvature_at(&self, sample: &[f64]) -> Option<Curvature> {
        let (m, n) = (self.design.len(), self.dimension());
        let moved = DMatrix::from_fn(m, n, |i, j| self.design[i][j] + sample[m + i * n + j]);
        let (mu, l) = Linear::Blocks(vec![moved]).gram().extremes();
        Some(Curvature { mu: mu + self.ridge, l: l + self.ridge + self.softplus * n as f64 / 4.0 })
    }

    fn value(&self, x: &[f64], sample: &[f64]) -> f64 {
        let squares: f64 = self.measurements(sample).map(|row| (row.at(x) - row.d).powi(2)).sum();
        0.5 * (squares + self.ridge * dot(x, x)) + self.softplus * softplus(sum(x))
    }

    fn gradient(&self, x: &[f64], sample: &[f64], out: &mut [f64]) {
        out.fill(self.softplus * logistic(sum(x)));
        add_scaled(out, self.ridge, x);
        self.measurements(sample).for_each(|row| row.add_to(out, row.at(x) - row.d));
    }

    fn hessian_times(&self, x: &[f64], sample: &[f64], v: &[f64], out: &mut [f64]) -> bool {
        out.fill(self.softplus * logistic_slope(sum(x)) * sum(v));
        add_scaled(out, self.ridge, v);
        self.measurements(sample).for_each(|row| row.add_to(out, row.at(v)));
        true
    }

    fn time_derivative(&self, x: &[f64], sample: &[f64], rate: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        for (row, rate) in self.measurements(sample).zip(self.measurements(rate)) {
            add_scaled(out, row.at(x) - row.d, rate.drift);
            row.add_to(out, dot(rate.drift, x) - rate.d);
        }
    }

    fn rounding(&self, x: &[f64], sample: &[f64], mut signs: Option<&mut Random>, out: &mut [f64]) {
        let mut error =
            |size: f64| 3.0 * f64::EPSILON * size * signs.as_mut().map_or(1.0, |signs| signs.normal().signum());
        out.iter_mut().zip(x).for_each(|(out, x)| *out = error(self.ridge * x.abs() + self.softplus));
        for Measurement { fixed, drift, d } in self.measurements(sample) {
            let sizes = || fixed.iter().zip(drift).map(|(fixed, drift)| fixed.abs() + drift.abs());
            let terms = d.abs() + sizes().zip(x).map(|(size, x)| size * x.abs()).sum::<f64>();
            out.iter_mut().zip(sizes()).for_each(|(out, size)| *out += error(size * terms));
        }
    }
}
