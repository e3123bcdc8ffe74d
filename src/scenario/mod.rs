//! The public format: one scenario drives the page, links, the command line and both APIs.

pub mod json;
pub mod live;
pub mod outcome;
pub mod output;
pub mod presets;

pub use crate::gallery::general::handles::Handle;
use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::gallery::{Instance, ProblemSpec, Setting};
use crate::limits::{METHODS, STEPS, WORK};
use crate::tracking::method::Method;
use crate::tracking::predictor::{Basis, PredictorKind};
use crate::tracking::solver::Splitting;

pub const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Scenario", optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Spec {
    pub version: u32,
    pub title: Option<String>,
    pub problem: ProblemSpec,
    pub ts: f64,
    pub steps: usize,
    pub x0: Option<Vec<f64>>,
    pub methods: Vec<Method>,
}

impl Spec {
    /// The checks that need no arithmetic on the problem.
    pub fn check(&self) -> Result<()> {
        check::positive("ts", self.ts)?;
        check::count("steps", self.steps, 1, STEPS)?;
        if self.title.as_ref().is_some_and(|title| title.chars().nth(200).is_some()) {
            refuse!("title", "is longer than 200 characters");
        }
        if !(1..=METHODS).contains(&self.methods.len()) {
            refuse!("methods", "needs from 1 to {METHODS} methods, but has {}", self.methods.len());
        }
        self.methods
            .iter()
            .enumerate()
            .try_for_each(|(i, method)| method.check().map_err(|e| e.within(&format!("methods[{i}]"))))
    }

    /// Builds the problem, without regard to the methods.
    pub fn instance(&self) -> Result<Instance> {
        check::positive("ts", self.ts)?;
        check::count("steps", self.steps, 1, STEPS)?;
        self.problem.build(Setting { ts: self.ts, steps: self.steps, x0: self.x0.as_deref() })
    }

    /// Checks everything, and builds the problem.
    pub fn compile(&self) -> Result<Instance> {
        self.check()?;
        let instance = self.instance()?;
        for (i, method) in self.methods.iter().enumerate() {
            check_fit(&instance, method).map_err(|e| e.within(&format!("methods[{i}]")))?;
        }
        let tracking: f64 = self.methods.iter().map(|method| method_work(&instance, method)).sum();
        let work = (tracking + instance.reference_work + instance.sample_work) * (self.steps + 1) as f64;
        if work > WORK {
            let fix = if tracking > instance.reference_work {
                "Lower steps, np or nc, or race fewer methods"
            } else {
                "Most of it is for the optimum, which takes longer the larger L/μ is. Lower steps, or raise ridge"
            };
            refuse!("steps", "the total work is about {work:.0e} operations; the limit is {WORK:e}. {fix}");
        }
        Ok(instance)
    }
}

pub fn check_fit(instance: &Instance, method: &Method) -> Result<()> {
    if method.predictor.entry().basis == Basis::Derivative && !instance.has_rate() {
        refuse!("predictor.kind", "taylor needs the exact time derivative, which sampled data lacks. Use taylor-fd");
    }
    instance.problem.check_solver(method.solver.kind)
}

/// Multiply-adds that a method spends on one sample.
pub fn method_work(instance: &Instance, method: &Method) -> f64 {
    let (problem, n) = (&instance.problem, instance.dimension() as f64);
    let adaptive = method.predictor.kind == PredictorKind::Adaptive;
    let depth = if adaptive { method.predictor.memory() + 1 } else { method.predictor.order().max(3) } as f64;
    let mut steps = (method.np() + method.nc + 1) as f64;
    if !problem.cost.is_affine() {
        steps += (depth - 1.0) * method.np() as f64;
        steps *= if method.solver.splitting() == Splitting::ForwardBackward { 1.0 } else { 10.0 * (n + 1.0) };
    }
    steps * problem.step_work() + 3.0 * depth * n + if adaptive { depth.powi(3) } else { 0.0 }
}

/// A problem, a sampling time and the methods to race. `docs/format.md` describes its JSON.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario(pub(crate) Spec);

impl Scenario {
    /// Reads a scenario. Sizes, and whether the solvers fit the problem, are checked when it is run.
    pub fn from_json(text: &str) -> Result<Self> {
        json::read(text).map(Self)
    }

    /// The scenario as JSON, laid out for reading.
    pub fn to_json(&self) -> String {
        json::pretty(&json::to_value(&self.0))
    }

    /// A ready-made scenario, such as `orbit` or `lasso`.
    pub fn preset(name: &str) -> Result<Self> {
        presets::find(name).map(Self)
    }
}
