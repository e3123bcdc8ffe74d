//! `½‖Dx − d(t)‖² + (ridge/2)‖x‖² + softplus·log(1 + exp(Σx)) + g(x)`

mod drift;
mod presets;
pub mod programs;
mod table;
mod view;

use std::rc::Rc;

use foretrack_core::Problem;
use foretrack_core::linalg::Linear;
use foretrack_core::prox::Regularizer;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::ProblemDefinition;
use super::preset::Preset;
use super::signal::{SignalSpec, moving};
use crate::check;
use crate::error::{Result, refuse};
use crate::fields::constraint::ConstraintSpec;
use crate::fields::signal::{list_length, written_width};
use crate::limits::{DATA_ROWS, DIMENSION, WORK};
use crate::matrix::Matrix;
use crate::regularizers::{RegularizerSpec, with_terms};
use crate::run::instance::{DataSource, Instance, Setting, Variation, start};
use crate::run::memo::Memo;
use crate::run::signal::Signal;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "LeastSquares", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct LeastSquaresSpec {
    #[serde(rename = "D")]
    pub d: Option<Matrix>,
    #[serde(default)]
    pub signal: SignalSpec,
    /// What is added to D, row by row.
    pub drift: Option<SignalSpec>,
    pub ridge: Option<f64>,
    pub softplus: Option<f64>,
    pub regularizer: Option<RegularizerSpec>,
    pub constraint: Option<ConstraintSpec>,
}

pub struct Measurements(pub Signal);

impl DataSource for Measurements {
    fn data(&self, k: usize, _: &[f64], out: &mut [f64]) {
        self.0.row(k, out);
    }

    fn noiseless(&self, position: f64, out: &mut [f64]) {
        self.0.noiseless(position, out);
    }

    fn rate(&self, k: usize, out: &mut [f64]) -> bool {
        self.0.rate(k, out)
    }
}

impl LeastSquaresSpec {
    /// D, for samples of `width` numbers that come from `field`.
    fn design(&self, width: usize, field: &str, steps: usize, memo: &Memo) -> Result<Rc<Linear>> {
        let Some(rows) = &self.d else {
            if width > DIMENSION {
                refuse!(field, "gives a dimension of {width}; the limit is {DIMENSION}");
            }
            return Ok(Rc::new(Linear::scaled_identity(width, 1.0)));
        };
        let design = memo.recall(rows.clone(), || {
            check::matrix("D", rows, DATA_ROWS, DIMENSION)?;
            Ok(Rc::new(Linear::from_rows(rows)))
        })?;
        if rows.len() != width {
            refuse!(field, "gives {width} values for each sample, but D has {} rows; they must agree", rows.len());
        }
        // Checked before the spectrum is computed, so that the refusal is immediate.
        let n = design.columns() as f64;
        if matches!(*design, Linear::Blocks(_)) && n * n * (rows.len() as f64 + n + 5.0 * steps as f64) > WORK {
            refuse!(
                "D",
                "a dense matrix of this size over {steps} steps is beyond the limit on total work. Lower steps or the dimension"
            );
        }
        Ok(design)
    }

    /// The weights of the ridge and of the softplus.
    fn weights(&self) -> (f64, f64) {
        (self.ridge.unwrap_or(0.0), self.softplus.unwrap_or(0.0))
    }

    /// What does not move. Its spectra and factorisations outlive any change to the signal or the run.
    fn problem(&self, design: &Linear, memo: &Memo) -> Result<Problem> {
        let (ridge, softplus) = self.weights();
        let cost = (self.d.clone(), design.rows(), ridge, softplus);
        memo.recall((cost.clone(), self.regularizer.clone(), self.constraint.clone()), || {
            match (memo.recall(cost, || Problem::fitting(design.clone(), ridge, softplus)), &self.regularizer) {
                // The same problem, with the l2 term in the smooth part, where the solvers need it.
                (Err(flat), Some(RegularizerSpec::ElasticNet(net)))
                    if flat.field() == "D" && net.l2 > 0.0 && self.constraint.is_none() =>
                {
                    Regularizer::elastic_net(net.l1, net.l2)
                        .build(design.columns())
                        .map_err(|e| e.within("regularizer"))?;
                    Problem::fitting(design.clone(), ridge + net.l2, softplus)?
                        .with_regularizer(&Regularizer::elastic_net(net.l1, 0.0))
                }
                (smooth, _) => with_terms(smooth?, &self.regularizer, &self.constraint),
            }
        })
    }
}

impl ProblemDefinition for LeastSquaresSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn signal_width(scenario: &Value, pointer: &str) -> Option<usize> {
        let problem = &scenario["problem"];
        if pointer == "/problem/drift" {
            let rows = list_length(&problem["D"]).or_else(|| written_width(&problem["signal"]))?;
            return Some(rows * list_length(&problem["D"][0]).unwrap_or(rows)).filter(|width| *width <= DATA_ROWS);
        }
        if pointer != "/problem/signal" {
            return Some(1);
        }
        // Without D a sample is as long as x. With B the regularizer is on y, but A has been asked before it.
        list_length(&problem["D"])
            .or_else(|| list_length(&scenario["x0"]))
            .or_else(|| ConstraintSpec::written_dimension(&problem["constraint"]))
            .or_else(|| RegularizerSpec::written_dimension(&problem["regularizer"]))
    }

    fn signal(&self) -> Option<&SignalSpec> {
        Some(&self.signal)
    }

    fn all_signals(&self) -> Vec<&SignalSpec> {
        moving::signals(&self.regularizer, &self.constraint)
            .into_iter()
            .map(|(_, signal)| signal)
            .chain([&self.signal])
            .chain(&self.drift)
            .collect()
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        let signal = self.signal.build(setting.ts)?;
        let design =
            self.design(signal.width, &format!("signal.{}", signal.sized_by()), setting.steps, setting.memo)?;
        signal.check_length(setting.steps, 1).map_err(|e| e.within("signal"))?;
        let x0 = start(setting.x0, design.columns())?;
        if let Some(drift) = &self.drift {
            return drift::build(self, [signal, drift.build_as("drift", setting.ts)?], &design, setting, x0);
        }
        let (problem, (ridge, softplus)) = (self.problem(&design, setting.memo)?, self.weights());
        let (problem, moving_parts) =
            moving::set_moving(problem, &moving::signals(&self.regularizer, &self.constraint), setting)?;
        let l = problem.curvature.l;
        let gain = (l - ridge - softplus * design.columns() as f64 / 4.0 + 4.0 * f64::EPSILON * l).sqrt();
        Ok(Instance {
            moving_parts,
            variation: signal.changes(&design, gain).map_or(Variation::Measured, Variation::Known),
            names: signal.names.clone().filter(|_| self.d.is_none()),
            sample_work: design.work() + signal.work,
            ..Instance::new(problem, Measurements(signal), setting, x0)
        })
    }
}
