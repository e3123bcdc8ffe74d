//! What takes a method's steps: the paper's algorithm, or a user's program.

use foretrack_core::algorithm::{Algorithm, Start};
use foretrack_core::linalg::is_finite;
use foretrack_core::solver::Factorisation;
use foretrack_core::{Counts, Status};

use super::instance::Instance;
use crate::error::Result;
use crate::limits::WORK;
use crate::method::Method;
use crate::program::{Inputs, Running};

pub enum Stepper {
    BuiltIn(Box<Algorithm>),
    Program(Box<Running>),
}

impl Stepper {
    /// `ahead` is the method's delay over Ts.
    pub fn new(Instance { problem, x0, ts, .. }: &Instance, method: &Method, ahead: f64) -> Result<Self> {
        let Some(program) = &method.program else {
            let (sample, factorisation) = (&vec![0.0; problem.sample_length()], &Factorisation::default());
            let start = Start { x0, sample, ts: *ts, ahead, factorisation };
            return Ok(Self::BuiltIn(Box::new(Algorithm::new(problem, method, start)?)));
        };
        let running = Running::new(program, problem, Inputs { method, x0, ts: *ts, ahead });
        Ok(Self::Program(Box::new(running.map_err(|e| e.within("program"))?)))
    }

    /// One whole sample. `rate` is its time derivative, which only `taylor` needs.
    pub fn advance(&mut self, sample: &[f64], rate: &[f64]) -> Result<()> {
        match self {
            Self::BuiltIn(algorithm) => algorithm.advance(sample, rate),
            Self::Program(running) => running.advance(sample).map_err(|e| e.within("program")),
        }
    }

    /// Sets the multiply-adds that a program may take for a sample, on average.
    pub fn allow(&mut self, work: f64) {
        if let Self::Program(running) = self {
            running.allowance = work;
        }
    }

    pub fn built_in(&self) -> Option<&Algorithm> {
        if let Self::BuiltIn(algorithm) = self { Some(algorithm) } else { None }
    }

    pub fn built_in_mut(&mut self) -> Option<&mut Algorithm> {
        if let Self::BuiltIn(algorithm) = self { Some(algorithm) } else { None }
    }

    /// The answer to the last sample.
    pub fn x(&self) -> &[f64] {
        match self {
            Self::BuiltIn(algorithm) => algorithm.x(),
            Self::Program(running) => running.x(),
        }
    }

    /// The same, before any lead on it.
    pub fn iterate(&self) -> &[f64] {
        self.built_in().map_or_else(|| self.x(), Algorithm::iterate)
    }

    pub fn w(&self) -> &[f64] {
        self.built_in().map_or(&[], Algorithm::w)
    }

    pub fn y(&self) -> &[f64] {
        self.built_in().map_or(&[], Algorithm::y)
    }

    pub fn is_capped(&self) -> bool {
        self.built_in().is_some_and(|algorithm| algorithm.status() == Status::Capped)
    }

    pub fn counts(&self) -> Counts {
        match self {
            Self::BuiltIn(algorithm) => algorithm.counts(),
            Self::Program(running) => running.counts(),
        }
    }
}

/// Steps a method through the first samples of a run, to see whether it is refused. It stops where x is not finite.
pub fn try_out(instance: &Instance, method: &Method, ahead: f64, samples: usize) -> Result<()> {
    let (problem, mut stepper) = (&instance.problem, Stepper::new(instance, method, ahead)?);
    let (mut data, mut sample) = (vec![0.0; problem.data_length()], vec![0.0; problem.sample_length()]);
    stepper.allow(WORK / (instance.steps + 1) as f64);
    for k in 0..=samples.min(instance.steps) {
        instance.sample(k, &instance.guess, &mut data, &mut sample);
        stepper.advance(&sample, &[])?;
        if !is_finite(stepper.x()) {
            break;
        }
    }
    Ok(())
}
