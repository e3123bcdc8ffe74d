//! Distributed LASSO: `Σ ½‖Aⁱxⁱ − bⁱ(t)‖² + weight·‖y‖₁` subject to `xⁱ = y`.
//!
//! x lists the agents' estimates end to end. The data is synthetic: the rows of A are standard normal
//! and do not depend on how they are shared out, and `b = A·truth + noise`. Every third component of
//! the true signal is zero and the others are sinusoids. With `spectrum`, each agent's rows are reshaped to have
//! it, so that more agents bring more curvature.

mod presets;
mod scene;
mod view;

use std::f64::consts::TAU;
use std::sync::Arc;

use foretrack_core::Problem;
use foretrack_core::constraint::Constraint;
use foretrack_core::cost::{Curvature, LeastSquares};
use foretrack_core::linalg::Linear;
use foretrack_core::optimum::exact_work;
use foretrack_core::prox::Regularizer;
use foretrack_core::reference::Reference;
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::ProblemDefinition;
use super::centralised::centralised;
use super::preset::Preset;
use crate::check;
use crate::error::{Error, Result, refuse};
use crate::random::Random;
use crate::run::instance::{DataSource, Instance, Setting, start};
use crate::run::signal::{Noise, Wave};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum ErrorTarget {
    Optimum,
    Truth,
    /// The true signal, from the coordinator's y and not from the agents' x.
    Coordinator,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Regression"))]
#[serde(deny_unknown_fields)]
pub struct RegressionSpec {
    pub agents: usize,
    pub points: usize,
    pub features: usize,
    pub weight: f64,
    pub omega: f64,
    /// Of the noise on each data point.
    pub variance: f64,
    pub seed: u32,
    pub error: ErrorTarget,
    /// The least and greatest squared singular value of each agent's own random matrix.
    #[cfg_attr(test, ts(optional))]
    pub spectrum: Option<[f64; 2]>,
}

struct Observations {
    design: Linear,
    signal: Vec<Wave>,
    noise: Noise,
    ts: f64,
    /// The problem of one agent with all the data.
    central: Problem,
}

impl DataSource for Observations {
    fn data(&self, k: usize, _: &[f64], out: &mut [f64]) {
        self.noiseless(k as f64, out);
        self.noise.add(k, out);
    }

    fn noiseless(&self, position: f64, out: &mut [f64]) {
        let truth: Vec<f64> = self.signal.iter().map(|wave| wave.at(position * self.ts)).collect();
        self.design.times(&truth, out);
    }

    fn rate(&self, k: usize, out: &mut [f64]) -> bool {
        let rate: Vec<f64> = self.signal.iter().map(|wave| wave.rate(k as f64 * self.ts)).collect();
        self.design.times(&rate, out);
        true
    }

    fn truth(&self, k: usize, out: &mut [f64]) {
        out.iter_mut().zip(self.signal.iter().cycle()).for_each(|(out, wave)| *out = wave.at(k as f64 * self.ts));
    }

    fn reference(&self, problem: &Problem) -> Option<Box<dyn Reference>> {
        centralised(&self.central, problem)
    }
}

/// Gram and Schmidt's method, on columns that are independent.
fn orthonormal(mut matrix: DMatrix<f64>) -> DMatrix<f64> {
    for j in 0..matrix.ncols() {
        for earlier in (0..j).chain(0..j).map(|i| matrix.column(i).into_owned()).collect::<Vec<_>>() {
            let overlap = earlier.dot(&matrix.column(j));
            matrix.column_mut(j).axpy(-overlap, &earlier, 1.0);
        }
        matrix.column_mut(j).normalize_mut();
    }
    matrix
}

/// A random matrix with the same range, whose squared singular values are evenly spaced between these two.
fn with_spectrum(matrix: DMatrix<f64>, [least, most]: [f64; 2], random: &mut Random) -> DMatrix<f64> {
    let (n, mut left) = (matrix.ncols(), orthonormal(matrix));
    for (j, mut column) in left.column_iter_mut().enumerate() {
        column *= (least + (most - least) * j as f64 / (n - 1).max(1) as f64).sqrt();
    }
    left * orthonormal(DMatrix::from_fn(n, n, |_, _| random.normal()))
}

impl RegressionSpec {
    fn check(&self) -> Result<()> {
        check::count("features", self.features, 1, 50)?;
        check::count("points", self.points, self.features, 20_000)?;
        check::count("agents", self.agents, 1, 1_000)?;
        if self.points / self.agents < self.features {
            let most = self.points / self.features;
            refuse!(
                "agents",
                "must be at most {most}: with fewer points than features an agent's cost is not strongly convex"
            );
        }
        check::nonnegative("weight", self.weight)?;
        check::finite("omega", self.omega)?;
        if self.spectrum.is_some_and(|[least, most]| !(1e-6 <= least && least <= most && most <= 1e6)) {
            refuse!("spectrum", "must be the least and the greatest eigenvalue, both from 1e-6 to 1e6");
        }
        check::nonnegative("variance", self.variance)
    }

    /// The true signal, and the generator from which the design is drawn next.
    fn draw_signal(&self) -> (Vec<Wave>, Random) {
        let mut random = Random::for_design(self.seed);
        let wave = |i: usize| {
            let (amplitude, phase) = (if i % 3 == 2 { 0.0 } else { 1.0 }, random.between(0.0, TAU));
            Wave { amplitude, omega: self.omega, phase, offset: 0.0 }
        };
        ((0..self.features).map(wave).collect(), random)
    }
}

impl ProblemDefinition for RegressionSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn lacks_truth(&self) -> Option<&'static str> {
        (self.error != ErrorTarget::Optimum).then_some("this regression's error is to the true signal already")
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        self.check()?;
        let (agents, size) = (self.agents, self.features);
        let (signal, mut random) = self.draw_signal();
        let mut all = DMatrix::from_row_iterator(self.points, size, std::iter::repeat_with(|| random.normal()));
        let first_row = |agent: usize| agent * self.points / agents;
        for (agent, spectrum) in (0..agents).filter_map(|agent| Some((agent, self.spectrum?))) {
            let mut own = all.rows_range_mut(first_row(agent)..first_row(agent + 1));
            own.copy_from(&with_spectrum(own.clone_owned(), spectrum, &mut random));
        }
        let blocks = (0..agents).map(|i| all.rows_range(first_row(i)..first_row(i + 1)).into_owned()).collect();
        let design = Linear::Blocks(vec![all]);

        let l1 = Regularizer::l1(self.weight);
        let singular = |_| Error::new("agents", "leaves an agent whose cost is not strongly convex. Use fewer agents");
        let problem = Problem {
            regularizer: Some(l1.build(size)?),
            constraint: Some(Arc::new(Constraint::consensus(agents, size))),
            ..Problem::fitting(Linear::Blocks(blocks), 0.0, 0.0).map_err(singular)?
        };
        let pooled = LeastSquares::with_hessian(design.gram());
        let curvature = Curvature::of(&pooled);
        let central = Problem::of_least_squares(pooled, curvature).with_terms(Some(&l1), None)?;
        let source = Observations {
            design,
            signal,
            noise: Noise { std: self.variance.sqrt(), seed: self.seed },
            ts: setting.ts,
            central,
        };
        let against_signal = self.error != ErrorTarget::Optimum;
        Ok(Instance {
            reference_work: exact_work(&source.central),
            against_signal,
            error_of_y: self.error == ErrorTarget::Coordinator,
            failed_assumption: against_signal
                .then(|| "The theorem bounds the distance to the optimum, not to the true signal.".into()),

            ..Instance::new(problem, source, setting, start(setting.x0, agents * size)?)
        })
    }
}
