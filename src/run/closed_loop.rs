//! Problems whose answers act on the world. Each method then has a world, a cost and an optimum of its own.

use std::collections::VecDeque;
use std::rc::Rc;

use foretrack_core::linalg::norm;
use foretrack_core::reference::{Optimum, Reference, accept};

use super::instance::Instance;
use super::plant::Plant;
use crate::error::Result;

/// One plant, whose inputs take effect some time after their sample.
pub struct ClosedLoop {
    plant: Rc<dyn Plant>,
    pub state: Vec<f64>,
    /// In samples.
    lateness: f64,
    held: Vec<f64>,
    /// Each with the time, in samples, at which it takes effect.
    pending: VecDeque<(f64, Vec<f64>)>,
}

impl ClosedLoop {
    pub fn new(instance: &Instance, lateness: f64) -> Option<Self> {
        let plant = instance.plant.clone()?;
        let held = plant.input(&vec![0.0; instance.dimension()]);
        Some(Self { state: plant.start(), lateness, held, pending: VecDeque::new(), plant })
    }

    /// Moves on from the sample before to sample k, and writes that.
    pub fn sample(&mut self, instance: &Instance, k: usize, data: &mut [f64], sample: &mut [f64]) {
        if let Some(last) = k.checked_sub(1) {
            let mut now = last as f64;
            let arrived = self.pending.partition_point(|(due, _)| *due < k as f64);
            for (due, input) in self.pending.drain(..arrived) {
                self.plant.advance(last, &mut self.state, &self.held, (due - now) * instance.ts);
                (now, self.held) = (due, input);
            }
            self.plant.advance(last, &mut self.state, &self.held, (k as f64 - now) * instance.ts);
        }
        instance.source.data(k, &instance.guess, data);
        self.plant.observe(&self.state, data);
        instance.problem.encode(data, sample);
    }

    /// Takes the answer to sample k, and returns its input.
    pub fn act(&mut self, instance: &Instance, k: usize, plan: &[f64]) -> Vec<f64> {
        let (due, input) = (k as f64 + self.lateness, self.plant.input(plan));
        self.pending.extend((due < instance.steps as f64).then(|| (due, input.clone())));
        input
    }
}

/// A method's own loop, with its own optimum.
pub struct ClosedLoopRun {
    pub world: ClosedLoop,
    pub sample: Vec<f64>,
    pub optimum: Optimum,
    /// No optimum so far is further than this from the true one.
    pub accuracy: f64,
    /// The input that the last answer gave, and the distance to the reference when its sample was taken.
    pub input: Vec<f64>,
    pub distance: f64,
    /// The sum of those distances over the second half of the run.
    pub total: f64,
    reference: Box<dyn Reference>,
    data: Vec<f64>,
}

impl ClosedLoopRun {
    pub fn new(instance: &Instance, lateness: f64) -> Result<Option<Box<Self>>> {
        let Some(world) = ClosedLoop::new(instance, lateness) else {
            return Ok(None);
        };
        Ok(Some(Box::new(Self {
            world,
            sample: vec![0.0; instance.problem.cost.sample_length()],
            optimum: instance.first_guess(),
            accuracy: 0.0,
            input: Vec::new(),
            distance: 0.0,
            total: 0.0,
            reference: instance.reference()?,
            data: vec![0.0; instance.problem.data_length()],
        })))
    }

    /// Goes on to sample k. False if the plant is so far astray that its optimum cannot be found.
    pub fn advance(&mut self, instance: &Instance, k: usize, scale: f64) -> bool {
        self.world.sample(instance, k, &mut self.data, &mut self.sample);
        self.distance = self.world.plant.distance(k, &self.world.state);
        self.total += if k >= instance.steps / 2 { self.distance } else { 0.0 };
        let found = self.reference.solve(&self.sample, &mut self.optimum);
        let accuracy = found.and_then(|accuracy| accept(accuracy, norm(&self.optimum.x).max(scale)));
        accuracy.map(|accuracy| self.accuracy = self.accuracy.max(accuracy)).is_ok()
    }
}
