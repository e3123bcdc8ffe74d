//! What one method does inside one sample, from a replay of the real algorithm.

use std::collections::VecDeque;
use std::rc::Rc;

use foretrack_core::algorithm::Algorithm;
use foretrack_core::cost::Model;
use foretrack_core::linalg::{distance, norm};
use foretrack_core::optimum::Newton;
use foretrack_core::predictor::Basis;
use foretrack_core::reference::accept;
use foretrack_core::{Lead, Problem, Weights};
use serde::{Deserialize, Serialize};

use super::clock::Timing;
use super::instance::Instance;
use super::runner::Runner;
use super::simulation::Simulation;
use super::stepper::Stepper;
use crate::error::{Error, Result, refuse};
use crate::method::Method;
use crate::run::snapshot::Snapshot;

/// Samples kept behind the latest, so that stepping backwards seldom replays the run.
const KEPT: usize = 32;

/// The past costs or iterates that a picture shows.
const SHOWN: usize = 8;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Phase {
    /// The last costs, and their weights.
    Past,
    /// The predicted cost, and its minimiser.
    Predicted,
    Predicting,
    /// The true cost arrives.
    Arrival,
    /// The costs are extrapolated by the delay, before the correction; or the iterates are, after it.
    Lead,
    Correcting,
}

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stage {
    pub phase: Phase,
    /// The solver step within the phase, from 1.
    pub step: usize,
    pub x: Vec<f64>,
    /// From x to the minimiser of the cost in force: the last, the predicted, the new or the extrapolated one.
    pub distance: Option<f64>,
}

/// The way from x_k to x_{k+1}.
#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Inside {
    pub k: usize,
    pub weights: Vec<f64>,
    /// The minimiser of the predicted cost. Null if there is no such cost, or it has no minimum.
    pub predicted: Option<Vec<f64>>,
    /// x*_{k+1}
    pub optimum: Vec<f64>,
    /// From the predicted minimiser to that of the cost which the correction steps are on.
    pub miss: Option<f64>,
    /// The delay in samples, for a method with a lead, and the weights of its `lead` stage.
    pub ahead: f64,
    pub lead_weights: Vec<f64>,
    /// With a lead on the cost, the minimiser of the extrapolated one. Null if it has no minimum.
    pub extrapolated: Option<Vec<f64>>,
    /// Whether extrapolated iterates are projected on a set.
    pub projects: bool,
    /// Whether errors are to a true optimum that differs from the noisy one.
    pub noisy: bool,
    /// What the answer is for, if that is not `optimum`: the true optimum or, with a lead, the optimum when ready.
    /// Null too if that moment is beyond the run, or the method overruns.
    pub goal: Option<Vec<f64>>,
    /// From the answer to that.
    pub error: Option<f64>,
    pub stages: Vec<Stage>,
}

impl Inside {
    fn set_goal(&mut self, goal: Vec<f64>) {
        self.error = self.stages.last().map(|stage| distance(&stage.x, &goal));
        self.goal = Some(goal);
    }
}

/// An [`Inside`], with the costs that its picture shows.
#[derive(Clone, Serialize, Deserialize)]
pub struct Closeup {
    pub inside: Inside,
    /// The newest of the samples that the weights were applied to.
    pub past: Vec<Vec<f64>>,
    /// x_{k+1}, x_k, …, before any lead on them.
    pub iterates: Vec<Vec<f64>>,
    pub predicted_cost: Option<Snapshot>,
    pub extrapolated_cost: Option<Snapshot>,
    pub sample: Vec<f64>,
}

fn minimise(problem: &Problem, model: &Model, start: &[f64]) -> Option<Vec<f64>> {
    let (mut x, mut newton) = (start.to_vec(), Newton::new(problem));
    *newton.model() = model.clone();
    newton.minimise(&mut x).and_then(|accuracy| accept(accuracy, norm(&x))).ok().map(|_| x)
}

fn built_in(stepper: &mut Stepper) -> Result<&mut Algorithm> {
    stepper
        .built_in_mut()
        .ok_or_else(|| Error::new("method", "is a program, whose steps are its own. Choose another method"))
}

/// What happened before the sample arrived.
struct Trace {
    start: Vec<f64>,
    weights: Vec<f64>,
    past: Vec<Vec<f64>>,
    predicted_cost: Option<Model>,
    predictions: Vec<Vec<f64>>,
}

impl Trace {
    /// Takes the prediction steps, and leaves the algorithm tracing its correction steps.
    fn of_prediction(Runner { stepper, method, .. }: &mut Runner) -> Result<Self> {
        let algorithm = built_in(stepper)?;
        let start = algorithm.iterate().to_vec();
        *algorithm.trace() = Some(Vec::new());
        algorithm.predict()?;
        let weights = algorithm.weights().to_vec();
        let past = algorithm.past().take(weights.len().min(SHOWN)).map(<[f64]>::to_vec).collect();
        let predicted_cost = (method.np() > 0).then(|| algorithm.cost().clone());
        let mut predictions = algorithm.trace().replace(Vec::new()).unwrap_or_default();
        if method.predictor.basis() == Basis::Iterates {
            let mut x = start.clone();
            algorithm.estimate(&mut x);
            predictions.push(x);
        }
        Ok(Self { start, weights, past, predicted_cost, predictions })
    }
}

pub struct Replay {
    simulation: Simulation,
    kept: VecDeque<Closeup>,
    /// Newest first.
    iterates: VecDeque<Vec<f64>>,
}

impl Replay {
    /// Sample `k` of a method, reusing the replay in `slot` when it can.
    pub fn closeup<'a>(
        slot: &'a mut Option<Self>,
        instance: &Rc<Instance>,
        method: &Method,
        step_time: f64,
        k: usize,
    ) -> Result<&'a Closeup> {
        if k >= instance.steps {
            refuse!("k", "is beyond the run");
        }
        let usable = |Self { simulation, kept, .. }: &Self| {
            Rc::ptr_eq(&simulation.path.instance, instance)
                && simulation.runners[0].method == *method
                && (method.lead.is_none()
                    || simulation.runners[0].timing == Timing::new(method, instance.ts, step_time))
                && kept.front().is_some_and(|first| first.inside.k <= k)
        };
        let replay = match slot.take().filter(usable) {
            Some(replay) => slot.insert(replay),
            None => slot.insert(Self {
                simulation: Simulation::new(instance.clone(), std::slice::from_ref(method), step_time)?,
                kept: VecDeque::new(),
                iterates: VecDeque::new(),
            }),
        };
        // The answer of a lead is for a moment on the way to the sample after.
        let end = (k + 2 + usize::from(method.lead.is_some())).min(instance.steps + 1);
        while replay.simulation.done < end && replay.simulation.runners[0].diverged_at.is_none() {
            replay.step(k)?;
        }
        match replay.kept.iter().find(|closeup| closeup.inside.k == k) {
            Some(closeup) => Ok(closeup),
            None => refuse!("method", "has diverged by this sample. Go back, or choose another method"),
        }
    }

    /// Takes a sample, and gives the closeup before it its goal if that is the optimum when ready.
    fn advance(&mut self) -> Result<()> {
        let last = self.simulation.path.now.optimum.clone();
        self.simulation.step()?;
        let (path, runner) = (&self.simulation.path, &self.simulation.runners[0]);
        self.iterates.truncate(SHOWN);
        self.iterates.push_front(runner.stepper.iterate().to_vec());
        let waits = |closeup: &&mut Closeup| closeup.inside.ahead > 0.0 && runner.timing.fits;
        if let Some(Closeup { inside, .. }) = self.kept.back_mut().filter(waits) {
            let next = if inside.noisy { &path.now.truth } else { &path.now.optimum };
            let between = || last.iter().zip(next).map(|(last, next)| last + inside.ahead * (next - last)).collect();
            inside.set_goal(path.when_ready(inside.ahead).map_or_else(between, <[f64]>::to_vec));
        }
        Ok(())
    }

    fn step(&mut self, wanted: usize) -> Result<()> {
        if self.simulation.done == 0 || self.simulation.done + KEPT <= wanted + 1 {
            self.kept.clear();
            return self.advance();
        }
        let last_optimum = self.simulation.path.now.optimum.clone();
        let trace = Trace::of_prediction(&mut self.simulation.runners[0])?;
        self.advance()?;
        let Simulation { path, runners, done, .. } = &mut self.simulation;
        let Runner { stepper, method, timing, diverged_at, .. } = &mut runners[0];
        let algorithm = built_in(stepper)?;
        let Some(corrections) = algorithm.trace().take().filter(|_| diverged_at.is_none()) else { return Ok(()) };
        let (problem, optimum) = (&path.instance.problem, path.now.optimum.clone());
        // Without correction steps, no cost is extrapolated by the delay.
        let lead = method.lead.filter(|lead| *lead == Lead::Answer || method.nc > 0);
        let extrapolated_cost = (lead == Some(Lead::Cost)).then(|| algorithm.cost().clone());
        let predicted = trace.predicted_cost.as_ref().and_then(|model| minimise(problem, model, &last_optimum));
        let extrapolated = extrapolated_cost.as_ref().and_then(|model| minimise(problem, model, &optimum));
        let target = if extrapolated_cost.is_some() { extrapolated.as_ref() } else { Some(&optimum) };
        let stage = |phase, step, x: &[f64], target: Option<&Vec<f64>>| Stage {
            phase,
            step,
            x: x.to_vec(),
            distance: target.map(|target| distance(x, target)),
        };
        let waiting = trace.predictions.last().unwrap_or(&trace.start);
        let mut stages = vec![stage(Phase::Past, 0, &trace.start, Some(&last_optimum))];
        stages.extend(
            trace.predicted_cost.as_ref().map(|_| stage(Phase::Predicted, 0, &trace.start, predicted.as_ref())),
        );
        stages.extend((1..).zip(&trace.predictions).map(|(i, x)| stage(Phase::Predicting, i, x, predicted.as_ref())));
        stages.push(stage(Phase::Arrival, 0, waiting, Some(&optimum)));
        stages.extend((lead == Some(Lead::Cost)).then(|| stage(Phase::Lead, 0, waiting, target)));
        stages.extend((1..).zip(&corrections).map(|(i, x)| stage(Phase::Correcting, i, x, target)));
        stages.extend((lead == Some(Lead::Answer)).then(|| stage(Phase::Lead, 0, algorithm.x(), target)));
        let ahead = lead.map_or(0.0, |_| timing.lateness);
        let mut inside = Inside {
            k: *done - 2,
            weights: trace.weights,
            miss: predicted.as_ref().zip(target).map(|(predicted, target)| distance(predicted, target)),
            ahead,
            lead_weights: lead.map_or(Vec::new(), |_| method.predictor.fit(ahead).weights(*done).to_vec()),
            projects: problem.constraint.is_none() && problem.regularizer.as_ref().is_some_and(|g| g.is_set()),
            noisy: path.instance.truth_differs,
            goal: None,
            error: None,
            predicted,
            extrapolated,
            optimum,
            stages,
        };
        if inside.noisy && ahead == 0.0 {
            inside.set_goal(path.now.truth.clone());
        }
        if self.kept.len() == KEPT {
            self.kept.pop_front();
        }
        self.kept.push_back(Closeup {
            inside,
            past: trace.past,
            iterates: self.iterates.iter().cloned().collect(),
            predicted_cost: trace.predicted_cost.map(Snapshot::of),
            extrapolated_cost: extrapolated_cost.map(Snapshot::of),
            sample: path.now.sample.clone(),
        });
        Ok(())
    }
}
