//! Steps the optimum and any number of methods through a run, together and in constant memory.

use serde::{Deserialize, Serialize};

use crate::error::{Result, refuse};
use crate::gallery::{Instance, Variation};
use crate::limits::ORDER;
use crate::scenario::Spec;
use crate::text::number;
use crate::tracking::bounds::{Differences, Evidence, Theory, prediction_order};
use crate::tracking::linalg::{distance, norm};
use crate::tracking::method::Method;
use crate::tracking::optimum::{Optimum, Reference};
use crate::tracking::predictor::Basis;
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

/// The errors of the second half of a run.
#[derive(Clone, Copy)]
pub struct Tail {
    pub count: usize,
    pub min: f64,
    pub max: f64,
    pub sum: f64,
}

pub struct Runner {
    pub tracker: Tracker,
    pub error: f64,
    pub diverged_at: Option<usize>,
    pub tail: Tail,
    initial_error: f64,
    /// Past the limiting step: the log of how much the error has changed by the method's own steps,
    /// and over how many samples. A set can keep such a method bounded while it fails to converge.
    probation: Option<(f64, usize)>,
}

impl Runner {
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

enum Truth {
    Solved(Box<dyn Reference>),
    /// x* for every sample, end to end, from an earlier simulation.
    Recorded(Vec<f64>),
}

pub struct Simulation {
    pub instance: Instance,
    pub optimum: Optimum,
    pub runners: Vec<Runner>,
    /// Samples done so far.
    pub done: usize,
    pub steps: usize,
    ts: f64,
    /// The largest `‖x*‖` so far.
    pub size: f64,
    /// The length of the optimal path so far.
    pub travelled: f64,
    previous: Vec<f64>,
    /// The largest distance that any method started from, or that the data suggests.
    reach: f64,
    truth: Truth,
    differences: Option<Differences>,
    needs_rate: bool,
    data: Vec<f64>,
    sample: Vec<f64>,
    rate: Vec<f64>,
    scratch: Vec<f64>,
}

impl Simulation {
    pub fn new(spec: &Spec, instance: Instance, methods: &[Method], recorded: Option<Vec<f64>>) -> Result<Self> {
        let problem = &instance.problem;
        let curvature = problem.solver_curvature();
        let runner = |(i, method): (usize, &Method)| {
            let tracker = Tracker::waiting(problem, method, &instance.x0, spec.ts)
                .map_err(|e| e.within(&format!("methods[{i}]")))?;
            // The graph's L is a loose local estimate, so only its μ proves a step too large.
            let limit = method
                .solver
                .limiting_step(curvature)
                .map(|limit| if problem.guarded { 2.0 / curvature.mu } else { limit });
            let unstable =
                method.np() + method.nc > 0 && limit.is_some_and(|limit| method.solver.step(curvature) > limit);
            let tail = Tail { count: 0, min: f64::INFINITY, max: 0.0, sum: 0.0 };
            Ok(Runner {
                tracker,
                error: 0.0,
                diverged_at: None,
                tail,
                initial_error: 0.0,
                probation: unstable.then_some((0.0, 0)),
            })
        };
        // One order more than any method's, so that the advice can say whether raising it would help.
        let order = methods.iter().filter_map(|method| prediction_order(method, true).ok()).max().unwrap_or(0) + 1;
        Ok(Self {
            optimum: instance.first_guess(),
            runners: methods.iter().enumerate().map(runner).collect::<Result<_>>()?,
            done: 0,
            steps: spec.steps,
            ts: spec.ts,
            size: 0.0,
            travelled: 0.0,
            previous: instance.guess.clone(),
            reach: norm(&instance.x0),
            truth: match recorded {
                Some(path) => Truth::Recorded(path),
                None => Truth::Solved(instance.reference()?),
            },
            differences: matches!(instance.variation, Variation::Measured)
                .then(|| Differences::new(instance.dimension(), order.min(ORDER))),
            needs_rate: methods.iter().any(|method| method.predictor.entry().basis == Basis::Derivative),
            data: vec![0.0; problem.cost.data_length()],
            sample: vec![0.0; problem.cost.sample_length()],
            rate: vec![0.0; problem.cost.sample_length()],
            scratch: vec![0.0; instance.dimension()],
            instance,
        })
    }

    pub fn is_finished(&self) -> bool {
        self.done > self.steps
    }

    pub fn sample(&self) -> &[f64] {
        &self.sample
    }

    fn reveal(&mut self, k: usize) -> Result<()> {
        let (feed, cost) = (&self.instance.feed, &self.instance.problem.cost);
        feed.data(k, &self.optimum.x, &mut self.data);
        cost.encode(&self.data, &mut self.sample);
        if self.needs_rate {
            feed.rate(k, &mut self.data);
            cost.encode(&self.data, &mut self.rate);
        }
        match &mut self.differences {
            Some(differences) if cost.is_affine() => differences.observe(&self.sample),
            Some(differences) => {
                cost.gradient(&self.instance.guess, &self.sample, &mut self.scratch);
                differences.observe(&self.scratch);
            }
            None => {}
        }
        let n = self.optimum.x.len();
        let converged = match &mut self.truth {
            Truth::Solved(reference) => reference.solve(&self.sample, &mut self.optimum),
            Truth::Recorded(path) => path.get(k * n..(k + 1) * n).map(|x| self.optimum.x.copy_from_slice(x)).is_some(),
        };
        if converged && norm(&self.optimum.x) < 1e120 {
            return Ok(());
        }
        let when = format!("sample {k} (t = {})", number(k as f64 * self.ts));
        if self.instance.problem.solver_curvature().mu <= 0.0 && self.instance.problem.constraint.is_some() {
            refuse!(
                "problem.constraint",
                "the constraints cannot be met, it seems: no optimum was found at {when}. Widen the set on y, change c, or give A full row rank"
            );
        }
        if !cost.is_affine() {
            refuse!(
                "problem.cost",
                "no minimum was found at {when}. There the cost may be undefined, unbounded below, or have a kink"
            );
        }
        refuse!(
            "problem",
            "the reference optimum did not converge at {when}. Scale the data, or make the problem better conditioned"
        );
    }

    /// Takes the next sample.
    pub fn step(&mut self) -> Result<()> {
        let k = self.done;
        self.reveal(k)?;
        self.size = self.size.max(norm(&self.optimum.x));
        self.travelled += distance(&self.previous, &self.optimum.x);
        self.previous.copy_from_slice(&self.optimum.x);
        let problem = &self.instance.problem;
        if problem.cost.is_affine() {
            self.reach = self.reach.max(norm(&self.sample) / problem.curvature.mu);
        }
        if self.instance.against_truth {
            self.instance.feed.truth(k, &mut self.scratch);
        }
        let (scale, optimum) = (self.size.max(self.reach), &self.optimum.x);
        for runner in self.runners.iter_mut().filter(|runner| runner.diverged_at.is_none()) {
            let before = runner.probation.map(|_| distance(runner.tracker.x(), optimum));
            runner.tracker.advance(&self.sample, &self.rate);
            let gap = distance(runner.tracker.x(), optimum);
            runner.error = if self.instance.against_truth { distance(runner.tracker.x(), &self.scratch) } else { gap };
            if k == 0 {
                runner.initial_error = if self.optimum.w.is_empty() { gap } else { norm(&self.optimum.w) };
            }
            let stuck = k > 0
                && before.is_some_and(|before| runner.fails_probation(before, gap, 1e-9 * scale, k == self.steps));
            if stuck || !gap.is_finite() || gap > RUNAWAY * scale.max(1e-3) {
                runner.diverged_at = Some(k);
            } else if k >= self.steps / 2 {
                let Tail { count, min, max, sum } = runner.tail;
                runner.tail = Tail {
                    count: count + 1,
                    min: min.min(runner.error),
                    max: max.max(runner.error),
                    sum: sum + runner.error,
                };
            }
        }
        self.done += 1;
        Ok(())
    }

    /// The theory for runner `i`, which follows `method`, from the samples so far.
    pub fn theory(&self, i: usize, method: &Method) -> Theory {
        let evidence = Evidence {
            ts: self.ts,
            steps: self.done.saturating_sub(1),
            changes: match self.instance.variation {
                Variation::Known(changes) => Some(changes),
                _ => self.differences.as_ref().map(|differences| differences.largest),
            },
            initial_error: self.runners[i].initial_error,
            estimated: self.instance.estimated,
            obstacle: self.instance.obstacle.as_deref(),
        };
        Theory::new(&self.instance.problem, method, &evidence)
    }
}
