//! The public format: one scenario drives the page, links, the command line and both APIs.

pub mod json;
pub mod live;
mod outcome;
pub mod presets;
mod reader;
mod shorthand;

use std::rc::Rc;

pub use outcome::Run;
use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::gallery::signal::SignalSpec;
use crate::gallery::{ProblemSpec, from_outside};
use crate::limits::{METHODS, STEPS, WORK};
use crate::method::Method;
use crate::run::clock::slowest_step_time;
use crate::run::instance::{Instance, Setting};
use crate::run::memo::Memo;
use crate::run::metrics::Metric;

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
    /// The seconds that one solver step takes.
    #[serde(rename = "stepTime")]
    pub step_time: Option<f64>,
    pub against: Option<Against>,
    /// What is measured of each answer, beside its error.
    pub measures: Option<Vec<Metric>>,
}

/// What errors are measured to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Against {
    /// The optimum of each sample, noise included, and between samples the line through two of those.
    Samples,
    /// The optimum of the problem without noise, solved for at each time.
    Truth,
}

impl Spec {
    /// The checks that need no arithmetic on the problem.
    pub fn check(&self) -> Result<()> {
        if self.problem.definition().signal() == Some(&SignalSpec::Awaited) {
            refuse!("problem.signal", "is missing");
        }
        check::positive("ts", self.ts)?;
        check::count("steps", self.steps, 1, STEPS)?;
        self.step_time.map_or(Ok(()), |time| check::positive("stepTime", time))?;
        if let Some(why) = self.problem.definition().lacks_truth().filter(|_| self.is_against_truth()) {
            refuse!("against", "cannot be truth: {why}. Leave it out");
        }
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

    pub fn is_against_truth(&self) -> bool {
        self.against == Some(Against::Truth)
    }

    /// Its `measures`, each once.
    pub fn metrics(&self) -> Vec<Metric> {
        Metric::ALL.into_iter().filter(|metric| self.measures.iter().flatten().any(|asked| asked == metric)).collect()
    }

    /// τ: as given, or else on the slowest processor on which every method fits in Ts.
    pub fn step_time(&self) -> f64 {
        self.step_time.unwrap_or_else(|| slowest_step_time(self.ts, &self.methods))
    }

    /// All that the problem and its optimal path depend on.
    pub fn path_key(&self) -> (ProblemSpec, f64, usize, Option<Vec<f64>>, bool, Vec<Metric>) {
        (self.problem.clone(), self.ts, self.steps, self.x0.clone(), self.is_against_truth(), self.metrics())
    }

    /// Builds the problem, without regard to the methods.
    pub fn instance(&self, memo: &Memo) -> Result<Rc<Instance>> {
        check::positive("ts", self.ts)?;
        check::count("steps", self.steps, 1, STEPS)?;
        let setting = Setting { ts: self.ts, steps: self.steps, x0: self.x0.as_deref(), memo };
        memo.recall(self.path_key(), || {
            let instance =
                Instance { metrics: self.metrics(), ..self.problem.definition().build(setting).map_err(from_outside)? };
            if let Some((metric, why)) = instance.metrics.first().zip(Metric::lacking_in(&instance.problem)) {
                refuse!("measures", "this problem has no {}: {why}. Measure the error", metric.key());
            }
            Ok(Rc::new(if self.is_against_truth() { instance.with_truth() } else { instance }))
        })
    }

    /// Checks everything, and builds the problem.
    pub fn compile(&self, memo: &Memo) -> Result<Rc<Instance>> {
        self.check()?;
        let instance = self.instance(memo)?;
        self.check_methods(&instance).map(|()| instance)
    }

    /// Checks that the methods fit the problem, and the limit on work.
    pub fn check_methods(&self, instance: &Instance) -> Result<()> {
        for (i, method) in self.methods.iter().enumerate() {
            instance.check_fit(method).map_err(|e| e.within(&format!("methods[{i}]")))?;
        }
        let tracking = instance.tracking_work(&self.methods);
        let work = (tracking + instance.reference_work + instance.sample_work) * (self.steps + 1) as f64;
        if work > WORK {
            let fix = if tracking > instance.reference_work {
                "Lower steps, np or nc, or race fewer methods"
            } else {
                "Most of it is for the optimum, which takes longer the larger L/μ is. Lower steps, or raise ridge"
            };
            refuse!("steps", "the total work is about {work:.0e} operations; the limit is {WORK:e}. {fix}");
        }
        Ok(())
    }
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
