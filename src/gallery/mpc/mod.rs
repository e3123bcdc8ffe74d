//! Model-predictive control of a vehicle in the plane. x is its plan: the thrusts u₁ … u_H, each within ±limit
//! on each axis, that minimise `½ Σ ‖pⱼ − rⱼ‖² + VELOCITY·‖vⱼ − ṙⱼ‖² + weight·‖uⱼ − r̈ⱼ‖²` over the next
//! H samples. A vehicle that is on the reference, with thrust enough, then stays on it.

mod presets;
mod scene;
mod vehicle;
mod view;

use std::rc::Rc;

use foretrack_core::Problem;
use foretrack_core::Stage;
use foretrack_core::linalg::Linear;
use foretrack_core::optimum::{by_newton, exact};
use foretrack_core::prox::Regularizer;
use foretrack_core::reference::Reference;
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use vehicle::{ReferencePath, VELOCITY, Vehicle};

use super::ProblemDefinition;
use super::lap::LeaderPath;
use super::preset::Preset;
use super::signal::SignalSpec;
use crate::check;
use crate::error::{Error, Result};
use crate::limits::STAGES;
use crate::run::instance::{DataSource, Instance, Setting, Variation, start};
use crate::run::signal::Noise;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Mpc", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct MpcSpec {
    pub horizon: usize,
    /// Of the input.
    pub weight: f64,
    /// Of the thrust on each axis.
    pub limit: f64,
    pub path: Option<LeaderPath>,
    pub period: Option<f64>,
    /// In place of the path: a point for each sample, which is not known ahead.
    pub reference: Option<SignalSpec>,
    /// An acceleration that no plan knows of.
    pub gusts: Option<Noise>,
}

/// Numbers in the data of one stage: a position, a weighted velocity and a weighted thrust.
const STAGE: usize = 6;

/// The reference over the horizon.
struct Preview {
    route: Rc<ReferencePath>,
    /// What carries a change of its velocity to a weighted thrust.
    gain: f64,
}

impl DataSource for Preview {
    fn data(&self, k: usize, _: &[f64], out: &mut [f64]) {
        let [_, mut before] = self.route.ahead(k, 0);
        for (j, stage) in (1..).zip(out.chunks_exact_mut(STAGE)) {
            let [place, velocity] = self.route.ahead(k, j);
            let thrust = [0, 1].map(|axis| self.gain * (velocity[axis] - before[axis]));
            stage.copy_from_slice([place, velocity.map(|v| VELOCITY.sqrt() * v), thrust].as_flattened());
            before = velocity;
        }
    }

    /// Active sets are quickest on a short plan. On a long one, too many thrusts may reach or leave their limit at once.
    fn reference(&self, problem: &Problem) -> Option<Box<dyn Reference>> {
        if problem.cost.dimension() <= 32 { Some(by_newton(problem)) } else { exact(problem) }
    }
}

impl MpcSpec {
    fn path(&self) -> LeaderPath {
        self.path.unwrap_or(LeaderPath::Lissajous)
    }

    fn period(&self) -> f64 {
        self.period.unwrap_or(12.0)
    }

    /// What each thrust adds to the data of its own stage and of each later one.
    fn response(&self, ts: f64) -> Linear {
        let entry = |row: usize, column: usize| match ((row / STAGE).checked_sub(column / 2), row % STAGE / 2) {
            _ if row % 2 != column % 2 => 0.0,
            (Some(age), 0) => ts * ts * (age as f64 + 0.5),
            (Some(_), 1) => ts * VELOCITY.sqrt(),
            (Some(0), _) => self.weight.sqrt(),
            _ => 0.0,
        };
        Linear::Blocks(vec![DMatrix::from_fn(STAGE * self.horizon, 2 * self.horizon, entry)])
    }
}

impl ProblemDefinition for MpcSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn signal_width(_: &Value, _: &str) -> Option<usize> {
        // The reference is a point in the plane.
        Some(2)
    }

    fn all_signals(&self) -> Vec<&SignalSpec> {
        self.reference.iter().collect()
    }

    fn lacks_truth(&self) -> Option<&'static str> {
        Some("in mpc each method's answers make its own next cost, so no one problem is the true one")
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        check::count("horizon", self.horizon, 1, STAGES)?;
        check::nonnegative("weight", self.weight)?;
        check::positive("limit", self.limit)?;
        check::nonnegative("gusts.std", self.gusts.map_or(0.0, |gusts| gusts.std))?;
        let (route, n) = (Rc::new(ReferencePath::new(self, setting.ts, setting.steps)?), 2 * self.horizon);
        let smooth = setting.memo.recall((self.horizon, self.weight, setting.ts), || {
            let flat = |_| {
                Error::new(
                    "weight",
                    "is too small for this horizon and Ts: the cost is not strongly convex in floating point",
                )
            };
            Problem::fitting(self.response(setting.ts), 0.0, 0.0).map_err(flat)
        })?;
        let limits = Regularizer::bounds(vec![-self.limit; n], vec![self.limit; n]);
        let problem =
            Problem { stage: Some(Stage { variables: 2, rows: 0, all_rows: 0 }), ..smooth.with_regularizer(&limits)? };
        Ok(Instance {
            plant: Some(Rc::new(Vehicle::new(self, route.clone(), setting.ts))),
            variation: Variation::Undefined,
            failed_assumption: Some("The loop is closed: each method's answers change its own later costs, which the theorem does not allow for.".into()),
            ..Instance::new(problem, Preview { route, gain: self.weight.sqrt() / setting.ts }, setting, start(setting.x0, n)?)
        })
    }
}
