//! A leader and its followers in rigid formation:
//! `Σ ½(zᵢ − vᵢᵀx⁰)² + (λ/2)‖x − x*ₖ₋₁‖²`, with x in formation.
//!
//! x lists the leader's position, then each follower's. Followers stand on a unit circle round the
//! leader, and measure its first and second coordinate in turn. The paper anchors the cost at the
//! previous iterate; the previous optimum is used here, so that all methods share one optimum.

mod presets;
mod scene;
mod view;

use std::f64::consts::TAU;
use std::sync::Arc;

use foretrack_core::Problem;
use foretrack_core::cost::{Curvature, LeastSquares};
use foretrack_core::linalg::Linear;
use foretrack_core::prox::Prox;
use foretrack_core::qp::Row;
use serde::{Deserialize, Serialize};

use super::ProblemDefinition;
use super::lap::LeaderPath;
use super::preset::Preset;
use crate::check;
use crate::error::{Result, refuse};
use crate::run::instance::{DataSource, Instance, Setting, start};
use crate::run::signal::Noise;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Robots", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct RobotsSpec {
    pub followers: usize,
    pub path: LeaderPath,
    pub amplitude: f64,
    pub period: f64,
    pub lambda: f64,
    pub noise: Option<Noise>,
}

/// Points in the plane that keep fixed offsets from one another: x is `offsets` plus one shift.
pub struct Formation {
    pub offsets: Vec<f64>,
}

impl Prox for Formation {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let mut shift = [0.0; 2];
        x.iter().zip(&self.offsets).enumerate().for_each(|(i, (x, offset))| shift[i % 2] += x - offset);
        let shift = shift.map(|total| total / (x.len() / 2) as f64);
        x.iter_mut().zip(&self.offsets).enumerate().for_each(|(i, (x, offset))| *x = offset + shift[i % 2]);
    }

    fn is_set(&self) -> bool {
        true
    }

    /// Each follower keeps its offset from the leader.
    fn linear_rows(&self, n: usize, rows: &mut Vec<Row>) -> bool {
        let tie = |i: usize| {
            let (mut a, gap) = (vec![0.0; n], self.offsets[i] - self.offsets[i % 2]);
            (a[i], a[i % 2]) = (1.0, -1.0);
            Row::new(&a, gap, gap, f64::INFINITY)
        };
        rows.extend((2..n).map(tie));
        true
    }
}

struct LeaderMeasurements {
    spec: RobotsSpec,
    offsets: Vec<f64>,
    ts: f64,
}

impl DataSource for LeaderMeasurements {
    /// The measurement is q itself: `Σ vᵢzᵢ + λ·previous`.
    fn data(&self, k: usize, previous: &[f64], q: &mut [f64]) {
        let (leader, mut seen) = (self.spec.leader(k as f64 * self.ts), [0.0; 2]);
        let errors = &mut q[..self.spec.followers];
        errors.fill(0.0);
        self.spec.noise.unwrap_or(Noise::SILENT).add(k, errors);
        errors.iter().enumerate().for_each(|(i, error)| seen[i % 2] += leader[i % 2] + error);
        q.iter_mut().zip(previous).for_each(|(q, x)| *q = self.spec.lambda * x);
        q.iter_mut().zip(seen).for_each(|(q, seen)| *q += seen);
    }

    fn truth(&self, k: usize, out: &mut [f64]) {
        let leader = self.spec.leader(k as f64 * self.ts);
        out.iter_mut().zip(&self.offsets).enumerate().for_each(|(i, (out, offset))| *out = leader[i % 2] + offset);
    }
}

impl RobotsSpec {
    /// Where the leader truly is at time t.
    pub fn leader(&self, t: f64) -> [f64; 2] {
        self.path.at(self.amplitude, self.period, t)
    }
}

impl ProblemDefinition for RobotsSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn lacks_truth(&self) -> Option<&'static str> {
        Some("the cost of robots holds the optimum of the sample before, so there is none between samples")
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        check::count("followers", self.followers, 2, 200)?;
        check::nonnegative("amplitude", self.amplitude)?;
        check::positive("period", self.period)?;
        check::nonnegative("noise.std", self.noise.map_or(0.0, |noise| noise.std))?;
        if !(1e-6..=1e6).contains(&self.lambda) {
            refuse!("lambda", "must be from 1e-6 to 1e6, to keep the problem strongly convex");
        }
        let circle =
            (0..self.followers).map(|i| TAU * i as f64 / self.followers as f64).flat_map(|a| [a.cos(), a.sin()]);
        let offsets: Vec<f64> = [0.0, 0.0].into_iter().chain(circle).collect();
        let mut hessian = vec![self.lambda; offsets.len()];
        (0..self.followers).for_each(|i| hessian[i % 2] += 1.0);
        let cost = LeastSquares::with_hessian(Linear::Diagonal(hessian));
        let curvature = Curvature::of(&cost);
        let problem = Problem {
            regularizer: Some(Arc::new(Formation { offsets: offsets.clone() })),
            ..Problem::of_least_squares(cost, curvature)
        };
        let mut guess = offsets.clone();
        let source = LeaderMeasurements { spec: self.clone(), offsets, ts: setting.ts };
        source.truth(0, &mut guess);
        let x0 = start(setting.x0, guess.len())?.unwrap_or_else(|| guess.clone());
        Ok(Instance { guess, ..Instance::new(problem, source, setting, Some(x0)) })
    }
}
