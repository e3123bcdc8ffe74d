//! `½‖Dx − d(t)‖² + (ridge/2)‖x‖² + softplus·log(1 + exp(Σx)) + g(x)`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Feed, Instance, Setting, Variation};
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::{DATA_ROWS, DIMENSION, WORK};
use crate::run::signal::{Signal, SignalSpec};
use crate::tracking::linalg::Linear;
use crate::tracking::problem::Problem;
use crate::tracking::prox::RegularizerSpec;
use crate::tracking::solver::ConstraintSpec;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "LeastSquares", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct LeastSquaresSpec {
    #[serde(rename = "D")]
    pub d: Option<Rc<Vec<Vec<f64>>>>,
    pub signal: SignalSpec,
    pub ridge: Option<f64>,
    pub softplus: Option<f64>,
    pub regularizer: Option<RegularizerSpec>,
    pub constraint: Option<ConstraintSpec>,
}

struct Measurements {
    signal: Signal,
    ts: f64,
}

impl Feed for Measurements {
    fn data(&self, k: usize, _: &[f64], out: &mut [f64]) {
        self.signal.row(k, out);
    }

    fn rate(&self, k: usize, out: &mut [f64]) -> bool {
        let Some(waves) = self.signal.waves() else { return false };
        out.iter_mut().zip(waves).for_each(|(out, wave)| *out = wave.rate(k as f64 * self.ts));
        true
    }
}

impl LeastSquaresSpec {
    fn design(&self, signal: &Signal, steps: usize) -> Result<Linear> {
        let field = if signal.waves().is_some() { "signal.amplitude" } else { "signal.rows" };
        let Some(rows) = &self.d else {
            if signal.width > DIMENSION {
                refuse!(field, "gives a dimension of {}; the limit is {DIMENSION}", signal.width);
            }
            return Ok(Linear::scaled_identity(signal.width, 1.0));
        };
        let n = check::matrix("D", rows, DATA_ROWS, DIMENSION)? as f64;
        if rows.len() != signal.width {
            refuse!(
                field,
                "gives {} values for each sample, but D has {} rows; they must agree",
                signal.width,
                rows.len()
            );
        }
        let design = Linear::from_rows(rows);
        // Checked before the spectrum is computed, so that the refusal is immediate.
        if matches!(design, Linear::Blocks(_)) && n * n * (rows.len() as f64 + n + 5.0 * steps as f64) > WORK {
            refuse!(
                "D",
                "a dense matrix of this size over {steps} steps is beyond the limit on total work. Lower steps or the dimension"
            );
        }
        Ok(design)
    }

    pub(super) fn build(&self, setting: Setting) -> Result<Instance> {
        let signal = Signal::new(&self.signal, setting.ts).map_err(|e| e.within("signal"))?;
        let design = self.design(&signal, setting.steps)?;
        signal.check_length(setting.steps, 1).map_err(|e| e.within("signal"))?;
        let x0 = setting.start(design.columns())?;
        let (ridge, softplus) = (self.ridge.unwrap_or(0.0), self.softplus.unwrap_or(0.0));
        let problem = Problem::fitting(design.clone(), ridge, softplus)?
            .with_terms(RegularizerSpec::given(&self.regularizer), self.constraint.as_ref())?;
        let l = problem.curvature.l;
        let gain = (l - ridge - softplus * design.columns() as f64 / 4.0 + 4.0 * f64::EPSILON * l).sqrt();
        Ok(Instance {
            variation: signal.changes(&design, gain).map_or(Variation::Measured, Variation::Known),
            names: signal.names.clone().filter(|_| self.d.is_none()),
            sample_work: design.work() + 30.0 * signal.width as f64,
            ..Instance::new(problem, Measurements { signal, ts: setting.ts }, x0)
        })
    }
}
