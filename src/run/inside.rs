//! What one method does inside one sample, from a replay of the real algorithm.

use std::collections::VecDeque;
use std::rc::Rc;

use foretrack_core::Problem;
use foretrack_core::cost::Model;
use foretrack_core::linalg::{distance, norm};
use foretrack_core::optimum::Newton;
use foretrack_core::predictor::Basis;
use foretrack_core::reference::accept;
use serde::{Deserialize, Serialize};

use super::instance::Instance;
use super::runner::Runner;
use super::simulation::Simulation;
use crate::error::{Result, refuse};
use crate::method::Method;
use crate::run::snapshot::Snapshot;

/// Samples kept behind the latest, so that stepping backwards seldom replays the run.
const KEPT: usize = 32;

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
    Correcting,
}

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stage {
    pub phase: Phase,
    /// The solver step within the phase, from 1.
    pub step: usize,
    pub x: Vec<f64>,
    /// From x to the minimiser of the cost in force: the last, the predicted or the true one.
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
    /// Between those two.
    pub miss: Option<f64>,
    pub stages: Vec<Stage>,
}

/// An [`Inside`], with the costs that its picture shows.
#[derive(Clone, Serialize, Deserialize)]
pub struct Closeup {
    pub inside: Inside,
    /// The samples, or for `solution` the iterates, that the weights were applied to.
    pub past: Vec<Vec<f64>>,
    pub predicted_cost: Option<Snapshot>,
    pub sample: Vec<f64>,
}

fn minimise(problem: &Problem, model: &Model, start: &[f64]) -> Option<Vec<f64>> {
    let (mut x, mut newton) = (start.to_vec(), Newton::new(problem));
    *newton.model() = model.clone();
    newton.minimise(&mut x).and_then(|accuracy| accept(accuracy, norm(&x))).ok().map(|_| x)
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
    fn of_prediction(Runner { algorithm, method, .. }: &mut Runner) -> Result<Self> {
        let (start, weights) = (algorithm.x().to_vec(), algorithm.weights().to_vec());
        let past = algorithm.past().take(weights.len()).map(<[f64]>::to_vec).collect();
        *algorithm.trace() = Some(Vec::new());
        algorithm.predict()?;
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
}

impl Replay {
    /// Sample `k` of a method, reusing the replay in `slot` when it can.
    pub fn closeup<'a>(
        slot: &'a mut Option<Self>,
        instance: &Rc<Instance>,
        method: &Method,
        k: usize,
    ) -> Result<&'a Closeup> {
        if k >= instance.steps {
            refuse!("k", "is beyond the run");
        }
        let usable = |Self { simulation, kept }: &Self| {
            Rc::ptr_eq(&simulation.path.instance, instance)
                && simulation.runners[0].method == *method
                && kept.front().is_some_and(|first| first.inside.k <= k)
        };
        let replay = match slot.take().filter(usable) {
            Some(replay) => slot.insert(replay),
            None => slot.insert(Self {
                simulation: Simulation::new(instance.clone(), std::slice::from_ref(method), 0.0)?,
                kept: VecDeque::new(),
            }),
        };
        while replay.simulation.done < k + 2 && replay.simulation.runners[0].diverged_at.is_none() {
            replay.step(k)?;
        }
        match replay.kept.iter().find(|closeup| closeup.inside.k == k) {
            Some(closeup) => Ok(closeup),
            None => refuse!("method", "has diverged by this sample. Go back, or choose another method"),
        }
    }

    fn step(&mut self, wanted: usize) -> Result<()> {
        let simulation = &mut self.simulation;
        if simulation.done == 0 || simulation.done + KEPT <= wanted + 1 {
            self.kept.clear();
            return simulation.step();
        }
        let last_optimum = simulation.path.now.optimum.clone();
        let trace = Trace::of_prediction(&mut simulation.runners[0])?;
        simulation.step()?;
        let runner = &mut simulation.runners[0];
        let corrections = runner.algorithm.trace().take().filter(|_| runner.diverged_at.is_none());
        let Some(corrections) = corrections else { return Ok(()) };
        let optimum = simulation.path.now.optimum.clone();
        let predicted = trace
            .predicted_cost
            .as_ref()
            .and_then(|model| minimise(&simulation.path.instance.problem, model, &last_optimum));
        let stage = |phase, step, x: &Vec<f64>, target: Option<&Vec<f64>>| Stage {
            phase,
            step,
            x: x.clone(),
            distance: target.map(|target| distance(x, target)),
        };
        let mut stages = vec![stage(Phase::Past, 0, &trace.start, Some(&last_optimum))];
        stages.extend(
            trace.predicted_cost.as_ref().map(|_| stage(Phase::Predicted, 0, &trace.start, predicted.as_ref())),
        );
        stages.extend((1..).zip(&trace.predictions).map(|(i, x)| stage(Phase::Predicting, i, x, predicted.as_ref())));
        stages.push(stage(Phase::Arrival, 0, trace.predictions.last().unwrap_or(&trace.start), Some(&optimum)));
        stages.extend((1..).zip(&corrections).map(|(i, x)| stage(Phase::Correcting, i, x, Some(&optimum))));
        if self.kept.len() == KEPT {
            self.kept.pop_front();
        }
        let miss = predicted.as_ref().map(|predicted| distance(predicted, &optimum));
        self.kept.push_back(Closeup {
            inside: Inside { k: simulation.done - 2, weights: trace.weights, predicted, optimum, miss, stages },
            past: trace.past,
            predicted_cost: trace.predicted_cost.map(Snapshot::of),
            sample: simulation.path.now.sample.clone(),
        });
        Ok(())
    }
}
