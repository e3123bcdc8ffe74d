//! One method's side of a run: its algorithm, and how it has done.

use foretrack_core::bounds::Differences;
use foretrack_core::cost::Model;
use foretrack_core::lead::Answer;
use foretrack_core::linalg::{Pair, combine, distance};
use foretrack_core::predictor::Basis;
use foretrack_core::{Lead, SolverKind};
use serde::{Deserialize, Serialize};

use super::clock::{Measure, Timing};
use super::closed_loop::ClosedLoopRun;
use super::constraints::ConstraintWatch;
use super::divergence::{Distances, DivergenceTest};
use super::instance::Instance;
use super::metrics::{MetricSummary, Metrics};
use super::optimal_path::{OptimalPath, SolvedSample};
use super::stepper::Stepper;
use crate::error::{Error, Result};
use crate::method::Method;
use crate::run::theory::{Evidence, Theory};
use crate::text::counted;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Ok,
    Diverged,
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
    /// Seconds from a sample's arrival until the answer to it is ready.
    pub delay: f64,
    /// The largest error when the answer is ready, over the second half of the run. Null if the method
    /// diverged, or its steps take longer than Ts.
    pub delivered_asymptotic: Option<f64>,
    /// The bound when ready: `bound`, widened by how far the optimum can move during the delay, or ours for a lead.
    pub delivered_bound: Option<f64>,
    /// A step that is risky whatever happened in this run, or a correction that ran out of steps.
    pub warning: Option<String>,
    /// In `mpc`: the vehicle's mean distance to the reference, over the second half of the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub mean_distance: Option<f64>,
    /// Of the scenario's `measures`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub measures: Option<MetricSummary>,
}

/// The errors of the second half of a run.
#[derive(Clone, Copy)]
pub struct Tail {
    pub count: usize,
    pub min: f64,
    pub max: f64,
    pub sum: f64,
}

impl Tail {
    const EMPTY: Self = Self { count: 0, min: f64::INFINITY, max: 0.0, sum: 0.0 };

    fn add(&mut self, error: f64) {
        let Self { count, min, max, sum } = *self;
        *self = Self { count: count + 1, min: min.min(error), max: max.max(error), sum: sum + error };
    }

    pub fn mean(self) -> f64 {
        self.sum / self.count as f64
    }
}

pub struct Runner {
    pub method: Method,
    /// Samples taken so far, or passed over since it diverged.
    pub done: usize,
    pub stepper: Stepper,
    /// Why its program cannot go on.
    pub failure: Option<Error>,
    pub metrics: Option<Box<Metrics>>,
    pub constraints: ConstraintWatch,
    pub timing: Timing,
    /// Its own plant, where the loop is closed.
    pub closed_loop: Option<Box<ClosedLoopRun>>,
    pub error: f64,
    /// The error of the answer to the sample before, when it was ready.
    pub delivered: Option<f64>,
    /// Those of the second half.
    delivered_tail: Tail,
    /// What the last error was measured against.
    aim: Vec<f64>,
    of_y: bool,
    /// Where the error is of y, a lead on the answer extrapolates that.
    y_lead: Option<Answer>,
    pub diverged_at: Option<usize>,
    pub tail: Tail,
    initial_error: f64,
    /// Samples whose correction ran out of steps before the optimum.
    capped: usize,
    divergence: DivergenceTest,
    /// Of the optimum, for a method that extrapolates its iterates.
    optimum_differences: Option<Differences>,
    /// Whether the constants are estimates, or the prox may magnify rounding, so that the run must bear the bound out.
    doubts_bound: bool,
    /// If so, the largest error and its sample, in spans that lengthen with the run.
    peaks: Vec<(usize, f64)>,
}

impl Runner {
    pub fn new(instance: &Instance, method: &Method, step_time: f64) -> Result<Self> {
        let (problem, predictor, timing) =
            (&instance.problem, &method.predictor, Timing::new(method, instance.ts, step_time));
        Ok(Self {
            method: method.clone(),
            done: 0,
            stepper: Stepper::new(instance, method, timing.lateness)?,
            failure: None,
            constraints: ConstraintWatch::default(),
            metrics: (!instance.metrics.is_empty()).then(|| Box::new(Metrics::new(problem, &instance.metrics))),
            closed_loop: ClosedLoopRun::new(instance, timing.lateness)?,
            timing,
            error: 0.0,
            delivered: None,
            delivered_tail: Tail::EMPTY,
            aim: if instance.error_of_y { vec![0.0; problem.coupled_length()] } else { instance.guess.clone() },
            of_y: instance.error_of_y,
            y_lead: (instance.error_of_y && method.lead == Some(Lead::Answer))
                .then(|| Answer::new(problem, predictor.fit(timing.lateness), &vec![0.0; problem.coupled_length()])),
            diverged_at: None,
            tail: Tail::EMPTY,
            initial_error: 0.0,
            capped: 0,
            divergence: DivergenceTest::new(instance, method),
            optimum_differences: (predictor.basis() == Basis::Iterates && method.program.is_none())
                .then(|| Differences::new(instance.dimension(), predictor.order())),
            doubts_bound: instance.estimated || problem.prox_constants().condition > 1e3,
            peaks: Vec::new(),
        })
    }

    /// Takes the prediction steps for the next sample, and returns their cost. None before the first sample.
    pub fn forecast(&mut self) -> Option<&Model> {
        let algorithm = self.stepper.built_in_mut()?;
        (self.done > 0 && algorithm.predict().is_ok()).then(|| &*algorithm.cost())
    }

    pub fn has_stopped(&self) -> bool {
        self.diverged_at.is_some() || self.failure.is_some()
    }

    /// Takes the path's present sample.
    pub fn step(&mut self, path: &OptimalPath) {
        self.done += 1;
        if self.has_stopped() {
            return;
        }
        let (now, instance) = (&path.now, &*path.instance);
        let Some(mut closed_loop) = self.closed_loop.take() else {
            return self.answer_to(path, &now.sample, &now.optimum);
        };
        if closed_loop.advance(instance, now.k, now.scale) {
            self.answer_to(path, &closed_loop.sample, &closed_loop.optimum.x);
            closed_loop.input = closed_loop.world.act(instance, now.k, self.stepper.x());
        } else {
            self.diverged_at = Some(now.k);
        }
        self.closed_loop = Some(closed_loop);
    }

    fn answer_to(&mut self, path: &OptimalPath, sample: &[f64], optimum: &[f64]) {
        let (SolvedSample { k, rate, truth, size, scale, .. }, steps) = (&path.now, path.instance.steps);
        let aim = &if truth.is_empty() { optimum } else { truth }[..self.aim.len()];
        if *k > 0 && self.timing.fits {
            self.deliver(aim, path.when_ready(self.timing.lateness), *k > steps / 2);
        }
        self.aim.copy_from_slice(aim);
        let before = if self.divergence.measures_growth() { distance(self.stepper.iterate(), optimum) } else { 0.0 };
        self.optimum_differences.iter_mut().for_each(|differences| differences.observe(optimum));
        if let Err(failure) = self.stepper.advance(sample, rate) {
            self.failure = Some(failure);
            return;
        }
        if let (Some(answer), Some(algorithm)) = (&mut self.y_lead, self.stepper.built_in()) {
            answer.update(algorithm.y(), algorithm.samples());
        }
        self.capped += usize::from(self.stepper.is_capped());
        let gap = distance(self.stepper.iterate(), optimum);
        self.error = if truth.is_empty() && self.method.lead.is_none() { gap } else { distance(self.answer(), aim) };
        if *k == 0 {
            self.initial_error = path.first_multiplier.unwrap_or(gap);
        }
        if self.doubts_bound {
            self.note_peak(*k, gap);
        }
        if !self.error.is_finite()
            || self.divergence.has_diverged(&Distances { k: *k, before, after: gap, size: *size, scale: *scale })
        {
            self.diverged_at = Some(*k);
            return;
        }
        if let Some(metrics) = &mut self.metrics {
            metrics.observe(&path.instance.problem, sample, self.stepper.x(), optimum, *k >= steps / 2);
        }
        if *k >= steps / 2 {
            self.tail.add(self.error);
        }
    }

    /// What its error is taken of.
    fn answer(&self) -> &[f64] {
        match &self.y_lead {
            Some(answer) => &answer.x,
            None if self.of_y => self.stepper.y(),
            None => self.stepper.x(),
        }
    }

    fn note_peak(&mut self, k: usize, error: f64) {
        match self.peaks.last_mut() {
            Some(peak) if !k.is_multiple_of((k / 64).next_power_of_two()) => {
                *peak = if error > peak.1 { (k, error) } else { *peak }
            }
            _ => self.peaks.push((k, error)),
        }
    }

    /// Measures the last answer against where the optimum had got to when it was ready: the `truth` if that has been
    /// solved for, and otherwise a point on the line to `next`.
    fn deliver(&mut self, next: &[f64], truth: Option<&[f64]>, in_tail: bool) {
        let (late, early) = (Pair::splat(self.timing.lateness), Pair::splat(1.0 - self.timing.lateness));
        combine(&mut self.aim, [next; 3], |last, next, _, _| early * last + late * next);
        let error = distance(self.answer(), truth.unwrap_or(&self.aim));
        self.delivered = Some(error);
        if in_tail {
            self.delivered_tail.add(error);
        }
    }

    pub fn delivered_asymptotic(&self) -> Option<f64> {
        self.settled(Measure::Ready).map(|tail| tail.max)
    }

    /// What turns a bound at the sample into one when ready. None if the method does not fit in Ts.
    pub fn margin(&self, path: &OptimalPath) -> Option<f64> {
        let (s, instance) = (self.timing.lateness, &path.instance);
        let share = match (self.method.lead, instance.against_truth) {
            (None, false) => s,
            // Differences between samples do not bound the moves within one.
            (None, true) => (s == 0.0 || instance.is_smooth()).then_some(s)?,
            // A lead's bound at the sample is that when ready plus this move.
            (Some(_), true) => -s,
            // The line between two optima strays from the path by at most 2s(1 − s) of the move in a sample.
            (Some(_), false) => 2.0 * s * (1.0 - s).max(0.0) - s,
        };
        Some(share * path.movement()?).filter(|margin| self.timing.fits && margin.is_finite())
    }

    pub fn delivered_bound(&self, path: &OptimalPath, theory: &Theory) -> Option<f64> {
        Some(theory.bound? + self.margin(path)?)
    }

    /// The theory, from the samples so far.
    pub fn theory(&self, path: &OptimalPath) -> Theory {
        let instance = &path.instance;
        let problem = &*self.method.solver.form_of(&instance.problem);
        let (primal, seen) = (problem.curvature, problem.solver_curvature());
        let is_restated = problem.constraint.is_some() && instance.problem.constraint.is_none();
        let restated =
            is_restated.then_some("The solver works on the dual of inequalities, for which no bound is computed.");
        // Rounding builds up over as many steps as the solver needs to forget it.
        let memory = self
            .method
            .solver
            .rates(seen)
            .map_or(1.0, |rates| rates.chi / rates.beta / (1.0 - rates.lambda).max(f64::EPSILON));
        let of_primal = if problem.constraint.is_some() { primal.l / primal.mu } else { 1.0 };
        let evidence = Evidence {
            path: self.optimum_differences.as_ref().map(|differences| differences.largest),
            ahead: self.timing.lateness,
            is_smooth: instance.is_smooth(),
            rounding: path.rounding(self.method.rounding_order(), of_primal * memory.max(seen.l / seen.mu))
                + path.accuracy,
            condition: instance.condition,
            ts: instance.ts,
            steps: path.solved.saturating_sub(1),
            changes: path.changes(),
            initial_error: self.initial_error,
            estimated: instance.estimated,
            failed_assumption: instance.failed_assumption.as_deref().or(restated),
        };
        let mut theory = Theory::new(problem, &self.method, &evidence);
        if let Some((bound, envelope)) = theory.bound.zip(theory.envelope.as_ref()).filter(|_| !self.peaks.is_empty())
            && (self.diverged_at.is_some()
                || self.tail.max > bound
                || self.peaks.iter().any(|(k, error)| *error > envelope.at(*k)))
        {
            theory.withdraw(if instance.estimated {
                "The run exceeds the bound that the estimates of μ and L give, so it is withdrawn."
            } else {
                "A sharp corner of the set magnifies rounding beyond what the bound allows for, so it is withdrawn."
            });
        }
        theory
    }

    pub fn summary(&self, path: &OptimalPath, label: String) -> MethodSummary {
        let (theory, counts) = (self.theory(path), self.stepper.counts());
        MethodSummary {
            label,
            status: self.status(),
            diverged_at: self.diverged_at,
            asymptotic: self.asymptotic(),
            mean: self.mean(),
            bound: theory.bound,
            gradients: counts.gradients as f64,
            proxes: counts.proxes as f64,
            delay: self.timing.delay,
            delivered_asymptotic: self.delivered_asymptotic(),
            delivered_bound: self.delivered_bound(path, &theory),
            warning: self.divergence.warning().or_else(|| self.cap_warning()),
            mean_distance: self
                .closed_loop
                .as_ref()
                .zip(self.settled(Measure::Sample))
                .map(|(closed_loop, tail)| closed_loop.total / tail.count as f64),
            measures: self.metrics.as_ref().map(|metrics| metrics.summary(self.diverged_at.is_some())),
            theory,
        }
    }

    fn cap_warning(&self) -> Option<String> {
        let outside =
            if self.method.solver.kind == SolverKind::ActiveSet { ", so x may be outside the set" } else { "" };
        let (samples, steps) = (counted(self.capped, "sample"), self.method.nc);
        (self.capped > 0)
            .then(|| format!("In {samples}, Nc = {steps} was too few steps to reach the optimum{outside}."))
    }

    pub fn status(&self) -> Status {
        if self.diverged_at.is_some() { Status::Diverged } else { Status::Ok }
    }

    /// None if it has stopped, or has no such errors.
    pub fn settled(&self, measure: Measure) -> Option<Tail> {
        Some(if measure == Measure::Ready { self.delivered_tail } else { self.tail })
            .filter(|tail| tail.count > 0 && !self.has_stopped())
    }

    pub fn asymptotic(&self) -> Option<f64> {
        self.settled(Measure::Sample).map(|tail| tail.max)
    }

    pub fn mean(&self) -> Option<f64> {
        self.settled(Measure::Sample).map(Tail::mean)
    }
}
