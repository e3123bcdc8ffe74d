//! What a solver's file declares: the problems that it fits, and what the theory says of it.

use super::{Formulation, Solver, SolverSpec};
use crate::tracking::cost::Curvature;
use crate::tracking::problem::Problem;

pub struct SolverEntry {
    /// Its `kind` in a scenario.
    pub key: &'static str,
    pub name: &'static str,
    pub splitting: &'static Splitting,
    pub dual: bool,
    /// Whether it handles a second, non-smooth term.
    pub takes_g: bool,
    /// Whether its steps stay in the domain of a cost with a barrier.
    pub keeps_domain: bool,
    /// Any other reason why it does not fit a problem.
    pub objection: fn(&Problem) -> Option<&'static str>,
    pub help: &'static str,
    /// One step in TeX, with `\cost` for the cost in force and `\step` for ρ.
    pub rule: &'static str,
}

/// An iteration on any pair (f, g). A primal solver and a dual one share it.
pub struct Splitting {
    /// Whether it uses the prox of f, whose matrix is factorised for one step size.
    pub proximal: bool,
    /// Whether it takes a relaxation α.
    pub relaxes: bool,
    /// Whether it takes a step size ρ.
    pub stepped: bool,
    pub optimal_step: fn(Curvature) -> Option<f64>,
    pub limiting_step: fn(Curvature) -> Option<f64>,
    /// The default step of a solver that passes messages between agents. None for any other.
    pub network_step: Option<fn(Curvature) -> f64>,
    /// At a step and a relaxation. None if it is not known to contract.
    pub rates: fn(Curvature, f64, f64) -> Option<Rates>,
    /// Starts it on a pair of this problem. None if a matrix of its own cannot be factorised.
    pub start: fn(Formulation, &SolverSpec, &Problem) -> Option<Box<dyn Solver>>,
}

impl Splitting {
    /// Of a solver that has no step size and no rate, but for its `start`.
    pub const UNSTEPPED: Self = Self {
        proximal: false,
        relaxes: false,
        stepped: false,
        optimal_step: |_| None,
        limiting_step: |_| None,
        network_step: None,
        rates: |_, _, _| None,
        start: |_, _, _| None,
    };
}

/// The constants of the paper's Lemma 1.
#[derive(Clone, Copy)]
pub struct Rates {
    pub lambda: f64,
    pub chi: f64,
    pub beta: f64,
}

impl Rates {
    /// ζ: the factor by which `steps` steps shrink the distance to a fixed optimum, at worst.
    pub fn zeta(&self, steps: usize) -> f64 {
        if steps == 0 { 1.0 } else { (self.chi / self.beta * self.lambda.powi(steps as i32)).min(f64::MAX) }
    }

    /// ξ: the factor on the error of the prediction.
    pub fn xi(&self, steps: usize) -> f64 {
        if steps == 0 { 0.0 } else { 1.0 + self.zeta(steps) }
    }
}
