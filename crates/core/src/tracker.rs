//! The paper's algorithm on live data.

use std::fmt;

use crate::algorithm::{Algorithm, Start};
use crate::check;
use crate::error::{Result, refuse};
use crate::method::Method;
use crate::predictor::Basis;
use crate::problem::Problem;
use crate::solver::{Counts, Factorisation};

/// Follows the optimum of a [`Problem`] as its samples arrive.
pub struct Tracker {
    problem: Problem,
    algorithm: Algorithm,
    x: Vec<f64>,
    sample: Vec<f64>,
}

impl Tracker {
    /// Starts at `x0`, uncorrected, knowing only the `first` sample. A dual solver starts at `w = 0`.
    pub fn new(problem: &Problem, method: &Method, x0: &[f64], first: &[f64]) -> Result<Self> {
        method.check()?;
        if method.predictor.basis() == Basis::Derivative {
            refuse!("predictor.kind", "taylor needs the exact time derivative, which live data lacks. Use taylor-fd");
        }
        check::vector("x0", x0, problem.cost.dimension(), "variable")?;
        let sample = vec![0.0; problem.sample_length()];
        let start = Start { x0, sample: &sample, ts: 0.0, factorisation: &Factorisation::default() };
        let algorithm = Algorithm::new(problem, method, start)?;
        let mut tracker = Self { problem: problem.clone(), algorithm, x: x0.to_vec(), sample };
        tracker.correct(first)?;
        Ok(tracker)
    }

    /// Takes the prediction steps and returns the estimate of the next optimum.
    pub fn predict(&mut self) -> &[f64] {
        _ = self.algorithm.predict();
        self.algorithm.estimate(&mut self.x);
        &self.x
    }

    /// Takes the correction steps on a new sample, and returns the new iterate.
    pub fn correct(&mut self, sample: &[f64]) -> Result<&[f64]> {
        let (problem, width) = (&self.problem, self.problem.moving.width());
        let each = if width == 0 { "measurement" } else { "measurement and each value that moves" };
        check::vector("sample", sample, problem.data_length() + width, each)?;
        let (data, places) = sample.split_at(problem.data_length());
        if width > 0 {
            problem.prox().check_place(problem.moving.at(places), || "this sample".into())?;
        }
        let (cost, moving) = self.sample.split_at_mut(problem.cost.sample_length());
        problem.encode(data, cost);
        moving.copy_from_slice(places);
        self.algorithm.advance(&self.sample, &[])?;
        self.x.copy_from_slice(self.algorithm.x());
        Ok(&self.x)
    }

    /// The current iterate.
    pub fn x(&self) -> &[f64] {
        &self.x
    }

    /// The evaluations made so far.
    pub fn counts(&self) -> Counts {
        self.algorithm.counts()
    }

    /// The multiplier of the constraint, for which `∇f(x) = Aᵀw`. Empty without a constraint.
    pub fn w(&self) -> &[f64] {
        self.algorithm.w()
    }

    /// The y of `Ax + By = c` from the last step, and zeros before the first. Empty without B.
    pub fn y(&self) -> &[f64] {
        self.algorithm.y()
    }
}

impl fmt::Debug for Tracker {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Tracker").field("problem", &self.problem).field("x", &self.x).finish_non_exhaustive()
    }
}
