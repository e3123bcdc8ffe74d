//! One run of a scenario.

use serde::Serialize;

use super::{Scenario, Spec};
use crate::error::{Result, refuse};
use crate::gallery::Instance;
use crate::limits::RESULT_NUMBERS;
use crate::run::recording::Recording;
use crate::run::simulation::{Simulation, Status};
use crate::tracking::bounds::Theory;
use crate::tracking::method::labels;

/// Numbers that the page keeps in frames: 128 MB.
const SCREEN_BUDGET: usize = 16_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// No per-sample arrays, so memory does not grow with the run.
    Summary,
    Full,
    /// Every error, and as many iterates as fit the page's memory budget.
    Screen,
}

/// How one method did.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct MethodSummary {
    pub label: String,
    pub status: Status,
    /// The sample at which it was found to have diverged.
    pub diverged_at: Option<usize>,
    /// The largest error over the second half of the run.
    pub asymptotic: Option<f64>,
    /// The mean error over the second half of the run.
    pub mean: Option<f64>,
    pub bound: Option<f64>,
    /// Evaluations over the whole run.
    pub gradients: f64,
    pub proxes: f64,
    pub theory: Theory,
}

/// The result of running a [`Scenario`]. Methods are numbered from 0, in the scenario's order.
pub struct Run {
    pub(crate) spec: Spec,
    pub(crate) simulation: Simulation,
    pub(crate) recording: Option<Recording>,
    pub(crate) labels: Vec<String>,
}

impl Scenario {
    /// Runs to the end, keeping every iterate.
    pub fn run(&self) -> Result<Run> {
        Run::finished(self.0.clone(), Detail::Full)
    }

    /// Runs to the end in constant memory, keeping no per-sample values.
    pub fn summarise(&self) -> Result<Run> {
        Run::finished(self.0.clone(), Detail::Summary)
    }
}

impl Run {
    /// A run that has taken its first sample.
    pub(crate) fn start(spec: Spec, detail: Detail) -> Result<Self> {
        let instance = spec.compile()?;
        let numbers = (spec.steps + 1) as f64 * ((instance.dimension() + 2) * (spec.methods.len() + 1)) as f64;
        if detail == Detail::Full && numbers > RESULT_NUMBERS {
            refuse!(
                "steps",
                "the full result would hold {numbers:.1e} numbers; the limit is {RESULT_NUMBERS:e}. Ask for the summary (--summary), or lower steps"
            );
        }
        let simulation = Simulation::new(&spec, instance, &spec.methods, None)?;
        let budget = (detail == Detail::Screen).then_some(SCREEN_BUDGET);
        let recording = (detail != Detail::Summary).then(|| Recording::new(&simulation, &spec.methods, budget));
        let mut run = Self { labels: labels(&spec.methods, ""), spec, simulation, recording };
        run.advance(1)?;
        Ok(run)
    }

    pub(crate) fn finished(spec: Spec, detail: Detail) -> Result<Self> {
        let mut run = Self::start(spec, detail)?;
        run.advance(usize::MAX)?;
        Ok(run)
    }

    /// Takes up to this many more samples.
    pub(crate) fn advance(&mut self, samples: usize) -> Result<()> {
        for _ in 0..samples.min(self.spec.steps + 1 - self.simulation.done) {
            self.simulation.step()?;
            if let Some(recording) = &mut self.recording {
                recording.push(&mut self.simulation);
            }
        }
        Ok(())
    }

    pub(crate) fn instance(&self) -> &Instance {
        &self.simulation.instance
    }

    pub(crate) fn theory(&self, method: usize) -> Theory {
        self.simulation.theory(method, &self.spec.methods[method])
    }

    pub(crate) fn summaries(&self) -> Vec<MethodSummary> {
        let summary = |(i, runner): (usize, &crate::run::Runner)| {
            let theory = self.theory(i);
            MethodSummary {
                label: self.labels[i].clone(),
                status: runner.status(),
                diverged_at: runner.diverged_at,
                asymptotic: runner.asymptotic(),
                mean: runner.mean(),
                bound: theory.bound,
                gradients: runner.tracker.counts().gradients as f64,
                proxes: runner.tracker.counts().proxes as f64,
                theory,
            }
        };
        self.simulation.runners.iter().enumerate().map(summary).collect()
    }

    /// The optimum of sample `k`. None in a summary, or beyond the run.
    pub fn optimum(&self, k: usize) -> Option<&[f64]> {
        self.recording.as_ref()?.optimum.get(k)
    }

    /// A method's iterate at sample `k`. None in a summary, or once it has diverged.
    pub fn x(&self, method: usize, k: usize) -> Option<&[f64]> {
        self.recording.as_ref()?.tracks.get(method)?.x.get(k)
    }

    /// A method's error at each sample, up to where it diverged. Empty in a summary.
    pub fn errors(&self, method: usize) -> &[f64] {
        self.recording
            .as_ref()
            .and_then(|recording| recording.tracks.get(method))
            .map_or(&[], |track| &track.errors.values)
    }

    /// The largest error over the second half of the run. None if the method diverged.
    pub fn asymptotic(&self, method: usize) -> Option<f64> {
        self.simulation.runners.get(method)?.asymptotic()
    }

    /// The paper's bound on the asymptotic error. None where its assumptions fail.
    pub fn bound(&self, method: usize) -> Option<f64> {
        self.simulation.theory(method, self.spec.methods.get(method)?).bound
    }
}
