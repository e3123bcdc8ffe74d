//! Many runs, split into jobs for workers so that the optimum is computed once for all that share it.
//!
//! A *cell* is one method on one problem, and a *group* is the cells that share a problem. A light
//! group is one job, which solves for the optimum as it goes. A heavy one is split, and its jobs are
//! given the optimum from a job of its own.

use std::ops::Range;

use foretrack_core::moving::Placement;
use foretrack_core::reference::{Failure, Optimum, Reference};
use serde::{Deserialize, Serialize};

use super::seeds::{Spread, combined, raised};
use crate::error::{Result, refuse};
use crate::limits::{STUDY_CELLS, WORK};
use crate::method::Method;
use crate::run::clock::Measure;
use crate::run::instance::Instance;
use crate::run::memo::Memo;
use crate::run::metrics::Metric;
use crate::run::runner::{Runner, Status};
use crate::run::simulation::Simulation;
use crate::scenario::Spec;

/// The jobs that a batch is cut into, roughly.
const JOBS: f64 = 32.0;
/// The most numbers in an optimum that is sent between workers.
const SHARED_NUMBERS: usize = 16_000_000;

/// How one cell did. Errors are over the second half of its run.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Outcome {
    /// Null if the run could not be made; `message` then says why.
    pub status: Option<Status>,
    /// Under the batch's measure, as is `bound`, or else of its metric. Over seeds, the mean.
    pub asymptotic: Option<f64>,
    /// The paper's measure, whatever the batch's is.
    pub at_sample: Option<f64>,
    /// Whether it has no error under the measure because its steps take longer than Ts.
    pub overruns: bool,
    /// Whether the bound's drift term is above its prediction term, if it has them.
    pub drifts: Option<bool>,
    pub mean: Option<f64>,
    pub least: Option<f64>,
    pub bound: Option<f64>,
    /// Errors below this are rounding.
    pub floor: f64,
    pub message: Option<String>,
    /// Whether its method cannot take the value that the study gives it.
    #[serde(skip)]
    pub inapplicable: bool,
    /// Its value at each sample, if the batch keeps those.
    pub series: Vec<f64>,
    /// Over seeds: of `asymptotic`, and of the series.
    pub spread: Option<Spread>,
    pub spreads: Vec<Option<Spread>>,
}

impl Outcome {
    /// "ok", "diverged", "overruns", "failed" or "inapplicable".
    pub fn word(&self) -> &'static str {
        match self.status {
            Some(Status::Ok) if self.overruns => "overruns",
            Some(Status::Ok) => "ok",
            Some(Status::Diverged) => "diverged",
            None if self.inapplicable => "inapplicable",
            None => "failed",
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Job {
    pub group: usize,
    /// Whether it takes the group's optimum from a separate solve.
    pub shared: bool,
    /// Its fraction of the batch's work.
    pub share: f64,
    #[cfg_attr(test, ts(skip))]
    methods: Range<usize>,
}

pub(super) struct Group {
    /// May hold more methods than a scenario can.
    spec: Spec,
    first_cell: usize,
    /// What its seeds are raised by.
    seed: usize,
}

#[derive(Default)]
pub struct Batch {
    pub(super) groups: Vec<Group>,
    /// Heaviest first, which keeps all workers busy to the end.
    pub jobs: Vec<Job>,
    pub outcomes: Vec<Option<Outcome>>,
    pub memo: Memo,
    pub measure: Measure,
    /// Whether the study chooses its own runs, and so may have twice as many as a user may ask for.
    pub is_search: bool,
    /// Whether each cell has the processor that its scenario would have alone.
    pub own_processor: bool,
    /// What it measures in place of the error.
    pub metric: Option<Metric>,
    /// How many times each cell is run, with its seeds raised by 0, 1, …
    pub seeds: Option<usize>,
    /// Those runs of each cell, until all are done.
    pub(super) repeats: Vec<Vec<Option<Outcome>>>,
    pub keeps_series: bool,
    /// The cells whose method cannot take the value that the study gives it.
    pub(super) inapplicable: Vec<usize>,
}

fn work(spec: &Spec, instance: &Instance) -> f64 {
    (instance.tracking_work(&spec.methods) + instance.reference_work + instance.sample_work) * spec.steps as f64
}

impl Batch {
    /// Adds a group, and returns its cells.
    pub fn add(&mut self, spec: Spec) -> Result<Range<usize>> {
        let (spec, seeds) =
            (Spec { measures: self.metric.map(|metric| vec![metric]), ..spec }, self.seeds.unwrap_or(1));
        let cells = self.outcomes.len()..self.outcomes.len() + spec.methods.len();
        if cells.end * seeds > STUDY_CELLS * if self.is_search { 2 } else { 1 } {
            let (field, what) = if seeds > 1 { ("seeds", "seeds, or values") } else { ("count", "values") };
            refuse!(field, "the study has more than the limit of {STUDY_CELLS} runs. Use fewer {what}");
        }
        spec.methods.iter().try_for_each(Method::check)?;
        Spec { methods: spec.methods[..1].to_vec(), ..spec.clone() }.check()?;
        self.outcomes.resize(cells.end, None);
        self.repeats.resize(cells.end, vec![None; self.seeds.unwrap_or(0)]);
        for seed in 0..seeds {
            let spec = if seed == 0 { spec.clone() } else { raised(&spec, seed as u32)? };
            self.groups.push(Group { spec, first_cell: cells.start, seed });
        }
        Ok(cells)
    }

    /// The τ to give a cell whose whole scenario is `spec`. Without one, it takes that of the batch.
    pub fn step_time_for(&self, spec: &Spec) -> Option<f64> {
        let matters = self.measure == Measure::Ready || spec.methods.iter().any(Method::aims_ahead);
        spec.step_time.or((self.own_processor && matters).then(|| spec.step_time()))
    }

    /// Checks the total work and cuts it into jobs.
    pub fn plan(&mut self) -> Result<()> {
        // Building every problem of a large study would take long, and neighbours cost about the same.
        let every = self.groups.len().div_ceil(24);
        let (mut instance, mut loads) = (self.groups[0].spec.instance(&self.memo)?, Vec::new());
        for (i, Group { spec, .. }) in self.groups.iter().enumerate() {
            if i > 0 && (i % every == 0 || i + 1 == self.groups.len()) {
                instance = spec.instance(&self.memo)?;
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

    /// Replaces the jobs by those of the groups from `first` on, which were added once they were done.
    pub fn plan_from(&mut self, first: usize) {
        let splits = first + 1 == self.groups.len() && self.jobs.iter().any(|job| job.shared);
        self.jobs.clear();
        for (group, Group { spec, .. }) in self.groups.iter().enumerate().skip(first) {
            let count = spec.methods.len();
            let parts = if splits { count.min(8) } else { 1 };
            let methods = |part: usize| part * count / parts..(part + 1) * count / parts;
            self.jobs.extend((0..parts).map(|part| Job {
                group,
                shared: parts > 1,
                share: 0.0,
                methods: methods(part),
            }));
        }
    }

    /// τ, which is the same for every cell so that more steps cost time: as given, or else that at which the
    /// heaviest cell fits.
    pub fn step_time(&self) -> f64 {
        self.groups.iter().map(|group| group.spec.step_time()).fold(f64::INFINITY, f64::min)
    }

    /// Whether a cell aims ahead. Its error then depends on τ under either measure.
    pub fn has_lead(&self) -> bool {
        self.groups.iter().flat_map(|group| &group.spec.methods).any(Method::aims_ahead)
    }

    /// The optimal path of a group, end to end. Empty if it cannot be found: the group's jobs then
    /// meet the same failure, and report it.
    pub fn reference(&self, group: usize) -> Vec<f64> {
        let solve = |spec: &Spec| -> Result<Vec<f64>> {
            let (mut simulation, mut path) = (Simulation::new(spec.instance(&self.memo)?, &[], 0.0)?, Vec::new());
            while !simulation.is_finished() {
                simulation.step()?;
                path.extend(simulation.path.now.optimum.iter().chain([&simulation.path.accuracy]));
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
        self.evaluate(spec, methods, reference, job.share).unwrap_or_else(|error| {
            vec![Outcome { message: Some(error.to_string()), ..Outcome::default() }; methods.len()]
        })
    }

    pub fn accept(&mut self, job: usize, outcomes: Vec<Outcome>) {
        let Some(job) = self.jobs.get(job) else { return };
        for (method, outcome) in job.methods.clone().zip(outcomes) {
            let Group { first_cell, seed, .. } = self.groups[job.group];
            let (cell, inapplicable) = (first_cell + method, self.inapplicable.contains(&(first_cell + method)));
            let outcome = if inapplicable { Outcome { inapplicable, ..Outcome::default() } } else { outcome };
            let Some(repeat) = self.repeats[cell].get_mut(seed) else {
                self.outcomes[cell] = Some(outcome);
                continue;
            };
            *repeat = Some(outcome);
            if self.repeats[cell].iter().all(Option::is_some) {
                let runs: Vec<Outcome> = self.repeats[cell].iter_mut().filter_map(Option::take).collect();
                self.outcomes[cell] = Some(combined(&runs));
            }
        }
    }

    pub fn outcome(&self, cell: usize) -> Option<&Outcome> {
        self.outcomes.get(cell)?.as_ref()
    }

    pub fn asymptotic(&self, cell: usize) -> Option<f64> {
        self.outcome(cell)?.asymptotic
    }
}

/// An optimal path that another worker has solved for: each optimum, and then its accuracy.
struct Solved(std::vec::IntoIter<f64>);

impl Reference for Solved {
    fn place(&mut self, _: Placement) {}

    fn solve(&mut self, _: &[f64], optimum: &mut Optimum) -> std::result::Result<f64, Failure> {
        optimum.x.iter_mut().zip(&mut self.0).for_each(|(x, value)| *x = value);
        self.0.next().ok_or(Failure::Stalled)
    }
}

impl Batch {
    fn evaluate(&self, spec: &Spec, methods: &[Method], path: Vec<f64>, share: f64) -> Result<Vec<Outcome>> {
        let instance = spec.instance(&self.memo)?;
        methods.iter().try_for_each(|method| instance.check_fit(method))?;
        if work(spec, &instance) > WORK {
            refuse!("steps", "this run is beyond the limit on total work");
        }
        let reference = if path.is_empty() { instance.reference()? } else { Box::new(Solved(path.into_iter())) };
        let step_time = spec.step_time.unwrap_or_else(|| self.step_time());
        let mut simulation = Simulation::with_reference(instance.clone(), methods, step_time, reference)?;
        simulation.outlives_failures = true;
        simulation.limit_programs(if share > 0.0 { share } else { 1.0 / JOBS } * WORK);
        let (ready, mut series) = (self.measure == Measure::Ready, vec![Vec::new(); methods.len()]);
        while self.keeps_series && !simulation.is_finished() {
            simulation.step()?;
            for (runner, series) in
                simulation.runners.iter().zip(&mut series).filter(|(runner, _)| !runner.has_stopped())
            {
                let metric = self.metric.zip(runner.metrics.as_ref()).map(|(metric, all)| all.now[metric as usize]);
                series.extend(metric.or(if ready { runner.delivered } else { Some(runner.error) }));
            }
        }
        simulation.finish()?;
        let (path, curvature) = (&simulation.path, instance.problem.curvature);
        let condition = if instance.estimated { 1.0 } else { curvature.l / curvature.mu };
        let outcome = |(runner, series): (&Runner, Vec<f64>)| {
            if let Some(failure) = &runner.failure {
                return Outcome { message: Some(failure.to_string()), ..Outcome::default() };
            }
            let theory = runner.theory(path);
            let outcome = Outcome {
                series,
                status: Some(runner.status()),
                asymptotic: if ready { runner.delivered_asymptotic() } else { runner.asymptotic() },
                at_sample: runner.asymptotic(),
                overruns: ready && !runner.timing.fits,
                drifts: theory.drift_term.zip(theory.prediction_term).map(|(drift, prediction)| drift > prediction),
                mean: runner.mean(),
                least: runner.asymptotic().map(|_| runner.tail.min),
                bound: if ready { runner.delivered_bound(path, &theory) } else { theory.bound },
                floor: path.rounding(runner.method.rounding_order(), condition).max(path.accuracy),
                ..Outcome::default()
            };
            let Some((metric, metrics)) = self.metric.zip(runner.metrics.as_ref()) else { return outcome };
            let floor = metrics.floor(metric, &instance.problem, outcome.floor);
            Outcome { asymptotic: outcome.asymptotic.and(metrics.settled(metric)), bound: None, floor, ..outcome }
        };
        Ok(simulation.runners.iter().zip(series).map(outcome).collect())
    }
}
