//! What a solver's file declares: the problems that it fits, and what the theory says of it.

use std::sync::{Arc, OnceLock};

use nalgebra::DMatrix;

use super::iteration::{Formulation, Steps};
use crate::bounds::Rates;
use crate::cost::Curvature;
use crate::problem::Problem;
use crate::qp::Factors;

pub struct SolverEntry {
    /// Its name in settings and in errors.
    pub key: &'static str,
    pub splitting: &'static Splitting,
    pub dual: bool,
    /// Whether it handles a second, non-smooth term.
    pub takes_g: bool,
    /// Whether its steps stay in the domain of a cost with a barrier.
    pub keeps_domain: bool,
    /// Any other reason why it does not fit a problem.
    pub objection: fn(&Problem) -> Option<&'static str>,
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
    pub start: fn(Formulation, Setup) -> Option<Box<dyn Steps>>,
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
        start: |_, _| None,
    };
}

/// What a splitting starts from.
pub struct Setup<'a> {
    pub problem: &'a Problem,
    /// ρ and α.
    pub step: f64,
    pub relaxation: f64,
    /// If ρ adapts, it stays between 1/L and 1/μ of this.
    pub adapts_within: Option<Curvature>,
    pub carries: bool,
    pub takes_g: bool,
    /// The starting point.
    pub v: &'a [f64],
    /// Any sample of the problem.
    pub sample: &'a [f64],
    pub factorisation: &'a Factorisation,
}

impl Setup<'_> {
    /// A buffer for v.
    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.v.len()]
    }
}

/// What the active-set solver makes of a problem's Hessian. Solvers that start with the same one share that work.
pub type Factorisation = OnceLock<Option<Metric>>;

pub enum Metric {
    /// For the primal method, which factorises only the part of it that is free.
    Hessian(Arc<DMatrix<f64>>),
    /// For the dual method, with no row held.
    Inverse(Factors),
}
