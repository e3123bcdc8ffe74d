//! The gallery. Each kind turns its part of a scenario into an [`Instance`] that can be run.

pub mod formula;
pub mod general;
pub mod graph;
pub mod least_squares;
pub mod regression;
pub mod robots;
pub mod tex;

use std::rc::Rc;

pub use formula::FormulaSpec;
pub use graph::GraphSpec;
pub use least_squares::LeastSquaresSpec;
pub use regression::{ErrorTarget, RegressionSpec};
#[cfg(test)]
pub use robots::LeaderPath;
pub use robots::RobotsSpec;
use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Error, Result};
use crate::run::signal::{Signal, SignalSpec};
use crate::tracking::bounds::Changes;
use crate::tracking::optimum;
use crate::tracking::optimum::{Optimum, Reference};
use crate::tracking::problem::Problem;
use crate::tracking::prox::RegularizerSpec;
use graph::cost::GraphCost;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind", rename = "Problem"))]
#[serde(rename_all = "kebab-case")]
pub enum ProblemSpec {
    LeastSquares(LeastSquaresSpec),
    Graph(GraphSpec),
    Formula(FormulaSpec),
    Regression(RegressionSpec),
    Robots(RobotsSpec),
}

/// The parts of a scenario that a problem needs beside its own.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub ts: f64,
    pub steps: usize,
    pub x0: Option<&'a [f64]>,
}

impl Setting<'_> {
    fn start(&self, n: usize) -> Result<Option<Vec<f64>>> {
        self.x0.map(|x0| check::vector("x0", x0, n, "variable").map(|()| x0.to_vec())).transpose()
    }
}

impl ProblemSpec {
    pub fn build(&self, setting: Setting) -> Result<Instance> {
        let built = match self {
            Self::LeastSquares(spec) => spec.build(setting),
            Self::Graph(spec) => spec.build(setting),
            Self::Formula(spec) => spec.build(setting),
            Self::Regression(spec) => spec.build(setting),
            Self::Robots(spec) => spec.build(setting),
        };
        built.map_err(|e| if e.field().starts_with("x0") { e } else { e.within("problem") })
    }

    pub fn signal(&self) -> Option<&SignalSpec> {
        match self {
            Self::LeastSquares(LeastSquaresSpec { signal, .. }) | Self::Graph(GraphSpec { signal, .. }) => Some(signal),
            _ => None,
        }
    }

    pub fn signal_mut(&mut self) -> Option<&mut SignalSpec> {
        match self {
            Self::LeastSquares(LeastSquaresSpec { signal, .. }) | Self::Graph(GraphSpec { signal, .. }) => Some(signal),
            _ => None,
        }
    }

    pub fn regularizer(&self) -> Option<&RegularizerSpec> {
        match self {
            Self::LeastSquares(LeastSquaresSpec { regularizer, .. })
            | Self::Formula(FormulaSpec { regularizer, .. }) => RegularizerSpec::given(regularizer),
            _ => None,
        }
    }

    /// The `regularizer` field, in the kinds that have one.
    pub fn regularizer_mut(&mut self) -> Option<&mut Option<RegularizerSpec>> {
        match self {
            Self::LeastSquares(LeastSquaresSpec { regularizer, .. })
            | Self::Formula(FormulaSpec { regularizer, .. }) => Some(regularizer),
            _ => None,
        }
    }

    /// The most steps that recorded data allows.
    pub fn most_steps(&self) -> Option<usize> {
        let window = if let Self::Graph(graph) = self { graph.window } else { 1 };
        Some(self.signal()?.length()?.saturating_sub(window))
    }
}

/// The measurements of a run.
pub trait Feed {
    /// The measurement of sample k. `previous` is the optimum of the sample before.
    fn data(&self, k: usize, previous: &[f64], out: &mut [f64]);

    /// The time derivative of the measurement, less its noise. False if it is not known.
    fn rate(&self, _k: usize, _out: &mut [f64]) -> bool {
        false
    }

    /// What x is an estimate of, in the problems that have such a thing.
    fn truth(&self, _k: usize, _out: &mut [f64]) {}
}

/// Where the constants C₀ and C(I) come from.
pub enum Variation {
    Known(Changes),
    /// From the differences of the samples over the run.
    Measured,
    /// The Hessian moves, so there are none.
    Undefined,
}

/// What a problem's own scene needs.
pub enum Application {
    General,
    Agents { agents: usize, size: usize },
    Robots,
    Graph { cost: Rc<GraphCost>, signal: Rc<Signal> },
}

type ReferenceMaker = Box<dyn Fn(&Problem) -> Option<Box<dyn Reference>>>;

pub struct Instance {
    pub problem: Problem,
    pub feed: Box<dyn Feed>,
    pub x0: Vec<f64>,
    /// Where the first reference solve starts.
    pub guess: Vec<f64>,
    make_reference: ReferenceMaker,
    /// Multiply-adds in one reference solve, and in making one sample.
    pub reference_work: f64,
    pub sample_work: f64,
    pub variation: Variation,
    /// Whether μ and L are estimates.
    pub estimated: bool,
    /// An assumption of the theorems that fails.
    pub obstacle: Option<String>,
    /// Whether error is the distance to [`Feed::truth`] and not to the optimum.
    pub against_truth: bool,
    pub application: Application,
    /// The names of the components of x, when they are columns of a user's table.
    pub names: Option<Vec<String>>,
}

impl Instance {
    /// An instance with exact constants and the general scene.
    fn new(problem: Problem, feed: impl Feed + 'static, x0: Option<Vec<f64>>) -> Self {
        let zeros = vec![0.0; problem.cost.dimension()];
        Self {
            feed: Box::new(feed),
            x0: x0.unwrap_or_else(|| zeros.clone()),
            guess: zeros,
            make_reference: Box::new(optimum::exact),
            reference_work: optimum::exact_work(&problem),
            sample_work: 30.0 * problem.cost.data_length() as f64 + problem.cost.work(),
            variation: Variation::Measured,
            estimated: false,
            obstacle: None,
            against_truth: false,
            application: Application::General,
            names: None,
            problem,
        }
    }

    pub fn dimension(&self) -> usize {
        self.x0.len()
    }

    pub fn has_rate(&self) -> bool {
        self.feed.rate(0, &mut vec![0.0; self.problem.cost.data_length()])
    }

    pub fn reference(&self) -> Result<Box<dyn Reference>> {
        (self.make_reference)(&self.problem)
            .ok_or_else(|| Error::new("problem", "is not strongly convex in floating point"))
    }

    pub fn first_guess(&self) -> Optimum {
        Optimum { x: self.guess.clone(), w: vec![0.0; self.problem.multipliers()] }
    }

    /// Sample k, for drawing.
    pub fn sample(&self, k: usize) -> Vec<f64> {
        let cost = &self.problem.cost;
        let (mut data, mut sample) = (vec![0.0; cost.data_length()], vec![0.0; cost.sample_length()]);
        self.feed.data(k, &self.guess, &mut data);
        cost.encode(&data, &mut sample);
        sample
    }
}
