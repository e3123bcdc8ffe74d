//! Distributed LASSO: `Σ ½‖Aⁱxⁱ − bⁱ(t)‖² + weight·‖y‖₁` subject to `xⁱ = y`.
//!
//! x lists the agents' estimates end to end. The data is synthetic: the rows of A are standard normal
//! and do not depend on how they are shared out, and `b = A·truth + noise`. Every third component of
//! the true signal is zero and the others are sinusoids.

pub mod scene;

use std::f64::consts::TAU;
use std::rc::Rc;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::{Application, Feed, Instance, Setting};
use crate::check;
use crate::error::{Error, Result, refuse};
use crate::random::Random;
use crate::run::signal::{Noise, Wave};
use crate::tracking::cost::least_squares::LeastSquares;
use crate::tracking::linalg::Linear;
use crate::tracking::optimum;
use crate::tracking::optimum::{Centralised, Optimum};
use crate::tracking::problem::Problem;
use crate::tracking::prox::RegularizerSpec;
use crate::tracking::solver::Constraint;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum ErrorTarget {
    Optimum,
    Truth,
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
}

struct Observations {
    design: Linear,
    signal: Vec<Wave>,
    noise: Noise,
    ts: f64,
}

impl Feed for Observations {
    fn data(&self, k: usize, _: &[f64], out: &mut [f64]) {
        let truth: Vec<f64> = self.signal.iter().map(|wave| wave.at(k as f64 * self.ts)).collect();
        self.design.times(&truth, out);
        self.noise.add(k, out);
    }

    fn rate(&self, k: usize, out: &mut [f64]) -> bool {
        let rate: Vec<f64> = self.signal.iter().map(|wave| wave.rate(k as f64 * self.ts)).collect();
        self.design.times(&rate, out);
        true
    }

    fn truth(&self, k: usize, out: &mut [f64]) {
        out.iter_mut().zip(self.signal.iter().cycle()).for_each(|(out, wave)| *out = wave.at(k as f64 * self.ts));
    }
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
        check::nonnegative("variance", self.variance)
    }

    pub(super) fn build(&self, setting: Setting) -> Result<Instance> {
        self.check()?;
        let (agents, size) = (self.agents, self.features);
        let mut random = Random::for_design(self.seed);
        let wave = |i: usize| {
            let (amplitude, phase) = (if i % 3 == 2 { 0.0 } else { 1.0 }, random.between(0.0, TAU));
            Wave { amplitude, omega: self.omega, phase, offset: 0.0 }
        };
        let signal: Vec<Wave> = (0..size).map(wave).collect();
        let all = DMatrix::from_row_iterator(self.points, size, std::iter::repeat_with(|| random.normal()));
        let first_row = |agent: usize| agent * self.points / agents;
        let blocks = (0..agents).map(|i| all.rows_range(first_row(i)..first_row(i + 1)).into_owned()).collect();
        let design = Linear::Blocks(vec![all]);

        let l1 = RegularizerSpec::L1 { weight: self.weight };
        let singular = |_| Error::new("agents", "leaves an agent whose cost is not strongly convex. Use fewer agents");
        let problem = Problem {
            regularizer: Some(l1.build(size)?),
            constraint: Some(Rc::new(Constraint::consensus(agents, size))),
            ..Problem::fitting(Linear::Blocks(blocks), 0.0, 0.0).map_err(singular)?
        };
        let pooled = LeastSquares::with_hessian(design.gram());
        let curvature = pooled.curvature();
        let central = Problem::of(Rc::new(pooled), curvature).with_terms(Some(&l1), None)?;
        let feed = Observations {
            design,
            signal,
            noise: Noise { std: self.variance.sqrt(), seed: self.seed },
            ts: setting.ts,
        };
        let against_truth = self.error == ErrorTarget::Truth;
        Ok(Instance {
            reference_work: optimum::exact_work(&central),
            make_reference: Box::new(move |problem| {
                Some(Box::new(Centralised {
                    central: optimum::exact(&central)?,
                    shared: Optimum { x: vec![0.0; size], w: Vec::new() },
                    q: vec![0.0; size],
                    agents: problem.cost.clone(),
                }))
            }),
            against_truth,
            obstacle: against_truth
                .then(|| "The theorem bounds the distance to the optimum, not to the true signal.".into()),
            application: Application::Agents { agents, size },
            ..Instance::new(problem, feed, setting.start(agents * size)?)
        })
    }
}
