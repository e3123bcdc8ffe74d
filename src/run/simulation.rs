//! Steps an optimal path and any number of methods through a run. Without a recording, memory is constant.

use std::rc::Rc;

use foretrack_core::predictor::Basis;
use foretrack_core::reference::Reference;

use super::instance::Instance;
use super::optimal_path::OptimalPath;
use super::recording::Recording;
use super::runner::{MethodSummary, Runner};
use crate::error::Result;
use crate::limits::{ORDER, WORK};
use crate::method::{Method, labels};
use crate::run::theory::prediction_order;

pub struct Simulation {
    pub path: OptimalPath,
    pub runners: Vec<Runner>,
    pub recording: Option<Recording>,
    /// Samples that every method has taken. One that is kept from an earlier race may be ahead.
    pub done: usize,
    /// Samples of the optimal path that have been recorded.
    pub(super) charted: usize,
    /// Whether the others go on when a method's program is refused, as in a study.
    pub outlives_failures: bool,
}

impl Simulation {
    pub fn new(instance: Rc<Instance>, methods: &[Method], step_time: f64) -> Result<Self> {
        let reference = instance.reference()?;
        Self::with_reference(instance, methods, step_time, reference)
    }

    pub fn with_reference(
        instance: Rc<Instance>,
        methods: &[Method],
        step_time: f64,
        reference: Box<dyn Reference>,
    ) -> Result<Self> {
        // One order more than any method's, so that the advice can say whether raising it would help.
        let order = methods.iter().filter_map(|method| prediction_order(method, true).ok()).max().unwrap_or(0) + 1;
        Self::on(OptimalPath::new(instance, reference, order.min(ORDER)), methods, step_time)
    }

    pub(super) fn on(path: OptimalPath, methods: &[Method], step_time: f64) -> Result<Self> {
        let runners =
            (0..methods.len()).map(|i| runner(&path.instance, methods, i, step_time)).collect::<Result<_>>()?;
        let mut simulation = Self { path, runners, recording: None, done: 0, charted: 0, outlives_failures: false };
        simulation.limit_programs(WORK);
        Ok(simulation)
    }

    /// Shares some work for the whole run among its programs.
    pub fn limit_programs(&mut self, work: f64) {
        let count = self.runners.iter().filter(|runner| runner.method.program.is_some()).count();
        let each = work / count as f64 / (self.path.instance.steps + 1) as f64;
        self.runners.iter_mut().for_each(|runner| runner.stepper.allow(each));
    }

    pub fn is_finished(&self) -> bool {
        self.done > self.path.instance.steps
    }

    /// Takes the next sample.
    pub fn step(&mut self) -> Result<()> {
        let k = self.done;
        let needs_rate = |runner: &Runner| runner.done == k && runner.method.predictor.basis() == Basis::Derivative;
        self.path.visit(k, self.runners.iter().any(needs_rate))?;
        if self.charted == k {
            self.charted += 1;
            self.recording.iter_mut().for_each(|recording| recording.push_path(&mut self.path));
        }
        for (i, runner) in self.runners.iter_mut().enumerate().filter(|(_, runner)| runner.done == k) {
            self.recording
                .iter_mut()
                .for_each(|recording| recording.push_forecast(i, runner, &self.path.instance.problem));
            if !runner.has_stopped() {
                self.path.solve_when_ready(runner.timing.lateness)?;
            }
            runner.step(&self.path);
            runner
                .closed_loop
                .iter()
                .for_each(|closed_loop| self.path.accuracy = self.path.accuracy.max(closed_loop.accuracy));
            self.recording.iter_mut().for_each(|recording| recording.push_track(i, runner, &self.path));
        }
        let failed = self.runners.iter().enumerate().find_map(|(i, runner)| Some((i, runner.failure.as_ref()?)));
        if let Some((i, failure)) = failed.filter(|(i, _)| !self.outlives_failures && self.runners[*i].done <= k + 1) {
            return Err(failure.clone().within(&format!("methods[{i}]")));
        }
        self.done += 1;
        Ok(())
    }

    pub fn finish(&mut self) -> Result<()> {
        while !self.is_finished() {
            self.step()?;
        }
        self.annotate();
        Ok(())
    }

    /// Brings what the recording says of the run as a whole up to date.
    pub fn annotate(&mut self) {
        let Some(recording) = &mut self.recording else { return };
        (recording.done, recording.size, recording.accuracy) = (self.done, self.path.size, self.path.accuracy);
        for (track, runner) in recording.tracks.iter_mut().zip(&self.runners) {
            (track.diverged, track.envelope) = (runner.diverged_at.is_some(), runner.theory(&self.path).envelope);
            track.margin = runner.margin(&self.path);
        }
    }

    pub fn summaries(&self) -> Vec<MethodSummary> {
        let methods: Vec<Method> = self.runners.iter().map(|runner| runner.method.clone()).collect();
        self.runners
            .iter()
            .zip(labels(&methods, &[]))
            .map(|(runner, label)| runner.summary(&self.path, label))
            .collect()
    }
}

pub(super) fn runner(instance: &Instance, methods: &[Method], i: usize, step_time: f64) -> Result<Runner> {
    Runner::new(instance, &methods[i], step_time).map_err(|e| e.within(&format!("methods[{i}]")))
}
