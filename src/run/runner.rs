//! One method's side of a run: its tracker, and how it has done.

use serde::{Deserialize, Serialize};

use super::clock::Pace;
use super::course::{Course, Instant};
use super::instance::Instance;
use crate::error::Result;
use crate::tracking::bounds::{Evidence, Theory};
use crate::tracking::linalg::{Pair, combine, distance};
use crate::tracking::method::Method;
use crate::tracking::tracker::Tracker;

/// An error this many times the size of the problem counts as divergence.
const RUNAWAY: f64 = 1e12;
/// Samples over which a method past its limiting step must shrink the error.
const PROBATION: usize = 20;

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
    /// `bound`, widened by how far the optimum can move during the delay.
    pub delivered_bound: Option<f64>,
}

/// The errors of the second half of a run.
#[derive(Clone, Copy)]
pub struct Tail {
    pub count: usize,
    pub min: f64,
    pub max: f64,
    pub sum: f64,
}

pub struct Runner {
    pub method: Method,
    /// Samples taken so far, or passed over since it diverged.
    pub done: usize,
    pub tracker: Tracker,
    pub pace: Pace,
    pub error: f64,
    /// The error of the answer to the sample before, when it was ready.
    pub delivered: Option<f64>,
    /// The largest of those in the second half.
    worst_delivered: Option<f64>,
    /// What the last error was measured against.
    aim: Vec<f64>,
    pub diverged_at: Option<usize>,
    pub tail: Tail,
    initial_error: f64,
    /// Past the limiting step: the log of how much the error has changed by the method's own steps,
    /// and over how many samples. A set can keep such a method bounded while it fails to converge.
    probation: Option<(f64, usize)>,
}

impl Runner {
    pub fn new(instance: &Instance, method: &Method, step_time: f64) -> Result<Self> {
        let (problem, curvature) = (&instance.problem, instance.problem.solver_curvature());
        // The L of a cost with a barrier is a loose local estimate, so only its μ proves a step too large.
        let limit = method
            .solver
            .limiting_step(curvature)
            .map(|limit| if problem.guarded { 2.0 / curvature.mu } else { limit });
        let unstable = method.np() + method.nc > 0 && limit.is_some_and(|limit| method.solver.step(curvature) > limit);
        Ok(Self {
            method: method.clone(),
            done: 0,
            tracker: Tracker::waiting(problem, method, &instance.x0, instance.ts)?,
            pace: Pace::new(method, instance.ts, step_time),
            error: 0.0,
            delivered: None,
            worst_delivered: None,
            aim: instance.guess.clone(),
            diverged_at: None,
            tail: Tail { count: 0, min: f64::INFINITY, max: 0.0, sum: 0.0 },
            initial_error: 0.0,
            probation: unstable.then_some((0.0, 0)),
        })
    }

    /// Takes the course's present sample.
    pub fn step(&mut self, course: &Course) {
        self.done += 1;
        if self.diverged_at.is_some() {
            return;
        }
        let (Instant { k, sample, rate, optimum, truth, scale, .. }, steps) = (&course.now, course.instance.steps);
        let aim = if truth.is_empty() { optimum } else { truth };
        if *k > 0 && self.pace.fits {
            self.deliver(aim, *k > steps / 2);
        }
        self.aim.copy_from_slice(aim);
        let before = self.probation.map(|_| distance(self.tracker.x(), optimum));
        self.tracker.advance(sample, rate);
        let gap = distance(self.tracker.x(), optimum);
        self.error = if truth.is_empty() { gap } else { distance(self.tracker.x(), aim) };
        if *k == 0 {
            self.initial_error = course.first_multiplier.unwrap_or(gap);
        }
        let stuck = *k > 0 && before.is_some_and(|before| self.fails_probation(before, gap, 1e-9 * scale, *k == steps));
        if stuck || !gap.is_finite() || gap > RUNAWAY * scale.max(1e-3) {
            self.diverged_at = Some(*k);
        } else if *k >= steps / 2 {
            let Tail { count, min, max, sum } = self.tail;
            self.tail =
                Tail { count: count + 1, min: min.min(self.error), max: max.max(self.error), sum: sum + self.error };
        }
    }

    /// Measures the last answer against where the optimum had got to when it was ready, on the way to `next`.
    fn deliver(&mut self, next: &[f64], in_tail: bool) {
        let (late, early) = (Pair::splat(self.pace.lateness), Pair::splat(1.0 - self.pace.lateness));
        combine(&mut self.aim, [next; 3], |last, next, _, _| early * last + late * next);
        let error = distance(self.tracker.x(), &self.aim);
        self.delivered = Some(error);
        if in_tail {
            self.worst_delivered = Some(self.worst_delivered.map_or(error, |worst| worst.max(error)));
        }
    }

    pub fn delivered_asymptotic(&self) -> Option<f64> {
        self.worst_delivered.filter(|_| self.diverged_at.is_none())
    }

    /// What the delay adds to a bound: by Lemma 2, the optimum moves at most C₀·Ts/μ in a sample. None if the
    /// method does not fit in Ts.
    pub fn margin(&self, course: &Course) -> Option<f64> {
        let movement = course.changes()?[0] / course.instance.problem.curvature.mu;
        Some(self.pace.lateness * movement).filter(|margin| self.pace.fits && margin.is_finite())
    }

    pub fn delivered_bound(&self, course: &Course, theory: &Theory) -> Option<f64> {
        Some(theory.bound? + self.margin(course)?)
    }

    /// The theory, from the samples so far.
    pub fn theory(&self, course: &Course) -> Theory {
        let instance = &course.instance;
        let evidence = Evidence {
            ts: instance.ts,
            steps: course.solved.saturating_sub(1),
            changes: course.changes(),
            initial_error: self.initial_error,
            estimated: instance.estimated,
            obstacle: instance.obstacle.as_deref(),
        };
        Theory::new(&instance.problem, &self.method, &evidence)
    }

    pub fn summary(&self, course: &Course, label: String) -> MethodSummary {
        let (theory, counts) = (self.theory(course), self.tracker.counts());
        MethodSummary {
            label,
            status: self.status(),
            diverged_at: self.diverged_at,
            asymptotic: self.asymptotic(),
            mean: self.mean(),
            bound: theory.bound,
            gradients: counts.gradients as f64,
            proxes: counts.proxes as f64,
            delay: self.pace.delay,
            delivered_asymptotic: self.delivered_asymptotic(),
            delivered_bound: self.delivered_bound(course, &theory),
            theory,
        }
    }

    pub fn status(&self) -> Status {
        if self.diverged_at.is_some() { Status::Diverged } else { Status::Ok }
    }

    fn settled(&self) -> Option<Tail> {
        Some(self.tail).filter(|tail| tail.count > 0 && self.diverged_at.is_none())
    }

    pub fn asymptotic(&self) -> Option<f64> {
        self.settled().map(|tail| tail.max)
    }

    pub fn mean(&self) -> Option<f64> {
        self.settled().map(|tail| tail.sum / tail.count as f64)
    }

    /// `before` and `after` are distances to the new optimum.
    fn fails_probation(&mut self, before: f64, after: f64, floor: f64, last: bool) -> bool {
        let Some((growth, samples)) = &mut self.probation else { return false };
        *growth += if after > floor { (after / before.max(floor)).ln() } else { -1.0 };
        *samples += 1;
        let due = *samples == PROBATION || (last && *samples >= PROBATION / 4);
        let failed = due && *growth > 0.9_f64.ln() * *samples as f64;
        if due {
            (*growth, *samples) = (0.0, 0);
        }
        failed
    }
}
