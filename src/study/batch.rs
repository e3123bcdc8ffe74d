//! Many runs, split into jobs for workers so that the optimum is computed once for all that share it.
//!
//! A *cell* is one method on one problem, and a *group* is the cells that share a problem. A light
//! group is one job, which solves for the optimum as it goes. A heavy one is split, and its jobs are
//! given the optimum from a job of its own.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::error::{Result, refuse};
use crate::gallery::Instance;
use crate::limits::{STUDY_CELLS, WORK};
use crate::run::simulation::{Simulation, Status};
use crate::scenario::{Spec, check_fit, method_work};
use crate::tracking::method::Method;

/// The jobs that a batch is cut into, roughly.
const JOBS: f64 = 32.0;
/// The most numbers in an optimum that is sent between workers.
const SHARED_NUMBERS: usize = 16_000_000;

/// How one cell did. Errors are over the second half of its run.
#[derive(Clone, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Outcome {
    /// Null if the run could not be made; `message` then says why.
    pub status: Option<Status>,
    pub asymptotic: Option<f64>,
    pub mean: Option<f64>,
    pub least: Option<f64>,
    pub bound: Option<f64>,
    /// Errors below this are rounding.
    pub floor: f64,
    pub message: Option<String>,
}

impl Outcome {
    /// "ok", "diverged" or "failed".
    pub fn word(&self) -> &'static str {
        match self.status {
            Some(Status::Ok) => "ok",
            Some(Status::Diverged) => "diverged",
            None => "failed",
        }
    }
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Job {
    pub group: usize,
    /// Whether it takes the group's optimum from a separate solve.
    pub shared: bool,
    /// Its fraction of the batch's work.
    pub share: f64,
    #[serde(skip)]
    methods: Range<usize>,
}

struct Group {
    /// May hold more methods than a scenario can.
    spec: Spec,
    first_cell: usize,
}

#[derive(Default)]
pub struct Batch {
    groups: Vec<Group>,
    /// Heaviest first, which keeps all workers busy to the end.
    pub jobs: Vec<Job>,
    pub outcomes: Vec<Option<Outcome>>,
}

fn work(spec: &Spec, instance: &Instance) -> f64 {
    let tracking: f64 = spec.methods.iter().map(|method| method_work(instance, method)).sum();
    (tracking + instance.reference_work + instance.sample_work) * spec.steps as f64
}

impl Batch {
    /// Adds a group, and returns its cells.
    pub fn add(&mut self, spec: Spec) -> Result<Range<usize>> {
        let cells = self.outcomes.len()..self.outcomes.len() + spec.methods.len();
        if cells.end > STUDY_CELLS {
            refuse!("count", "the study has more than the limit of {STUDY_CELLS} runs. Use fewer values");
        }
        spec.methods.iter().try_for_each(Method::check)?;
        Spec { methods: spec.methods[..1].to_vec(), ..spec.clone() }.check()?;
        self.outcomes.resize(cells.end, None);
        self.groups.push(Group { spec, first_cell: cells.start });
        Ok(cells)
    }

    /// Checks the total work and cuts it into jobs.
    pub fn plan(&mut self) -> Result<()> {
        // Building every problem of a large study would take long, and neighbours cost about the same.
        let every = self.groups.len().div_ceil(24);
        let (mut instance, mut loads) = (self.groups[0].spec.instance()?, Vec::new());
        for (i, Group { spec, .. }) in self.groups.iter().enumerate() {
            if i > 0 && (i % every == 0 || i + 1 == self.groups.len()) {
                instance = spec.instance()?;
            }
            loads.push((work(spec, &instance), instance.dimension().saturating_mul(spec.steps + 1) <= SHARED_NUMBERS));
        }
        let total: f64 = loads.iter().map(|(load, _)| load).sum();
        if total > WORK {
            refuse!(
                "steps",
                "the study's total work is about {total:.0e} operations; the limit is {WORK:e}. Shorten the run, or use fewer or milder values"
            );
        }
        for (group, (load, sendable)) in loads.into_iter().enumerate() {
            let count = self.groups[group].spec.methods.len();
            // A group is split only if it is a large part of the whole, since splitting repeats its signal.
            let parts = if sendable && load > 0.2 * total { ((JOBS * load / total) as usize).min(count) } else { 1 };
            self.jobs.extend((0..parts).map(|part| Job {
                group,
                shared: parts > 1,
                share: load / total / parts as f64,
                methods: part * count / parts..(part + 1) * count / parts,
            }));
        }
        self.jobs
            .sort_by(|a, b| (b.shared, b.share).partial_cmp(&(a.shared, a.share)).unwrap_or(std::cmp::Ordering::Equal));
        Ok(())
    }

    /// The optimal path of a group, end to end. Empty if it cannot be found: the group's jobs then
    /// meet the same failure, and report it.
    pub fn reference(&self, group: usize) -> Vec<f64> {
        let solve = |spec: &Spec| -> Result<Vec<f64>> {
            let (mut simulation, mut path) = (Simulation::new(spec, spec.instance()?, &[], None)?, Vec::new());
            while !simulation.is_finished() {
                simulation.step()?;
                path.extend_from_slice(&simulation.optimum.x);
            }
            Ok(path)
        };
        self.groups.get(group).and_then(|group| solve(&group.spec).ok()).unwrap_or_default()
    }

    /// Runs a job, on the group's optimal path if that is given.
    pub fn run(&self, job: usize, reference: Vec<f64>) -> Vec<Outcome> {
        let Some(job) = self.jobs.get(job) else { return Vec::new() };
        let spec = &self.groups[job.group].spec;
        let methods = &spec.methods[job.methods.clone()];
        measure(spec, methods, reference).unwrap_or_else(|error| {
            vec![Outcome { message: Some(error.to_string()), ..Outcome::default() }; methods.len()]
        })
    }

    pub fn accept(&mut self, job: usize, outcomes: Vec<Outcome>) {
        let Some(job) = self.jobs.get(job) else { return };
        for (method, outcome) in job.methods.clone().zip(outcomes) {
            self.outcomes[self.groups[job.group].first_cell + method] = Some(outcome);
        }
    }

    pub fn outcome(&self, cell: usize) -> Option<&Outcome> {
        self.outcomes.get(cell)?.as_ref()
    }

    pub fn asymptotic(&self, cell: usize) -> Option<f64> {
        self.outcome(cell)?.asymptotic
    }
}

fn measure(spec: &Spec, methods: &[Method], reference: Vec<f64>) -> Result<Vec<Outcome>> {
    let instance = spec.instance()?;
    methods.iter().try_for_each(|method| check_fit(&instance, method))?;
    if work(spec, &instance) > WORK {
        refuse!("steps", "this run is beyond the limit on total work");
    }
    let mut simulation = Simulation::new(spec, instance, methods, Some(reference).filter(|path| !path.is_empty()))?;
    while !simulation.is_finished() {
        simulation.step()?;
    }
    let curvature = simulation.instance.problem.curvature;
    let condition = if simulation.instance.estimated { 1.0 } else { curvature.l / curvature.mu };
    // In units of machine epsilon. Samples carry the rounding of their time too, which grows along the
    // path, and extrapolation of order I magnifies theirs up to 2^I times.
    let (of_solver, of_samples) =
        (8.0 * condition.max(8.0) * simulation.size, 4.0 * simulation.size + simulation.travelled);
    let outcome = |(i, (runner, method)): (usize, (&crate::run::Runner, &Method))| Outcome {
        status: Some(runner.status()),
        asymptotic: runner.asymptotic(),
        mean: runner.mean(),
        least: runner.asymptotic().map(|_| runner.tail.min),
        bound: simulation.theory(i, method).bound,
        floor: f64::EPSILON * (of_solver + f64::from(1 << method.predictor.order()) * of_samples),
        message: None,
    };
    Ok(simulation.runners.iter().zip(methods).enumerate().map(outcome).collect())
}
