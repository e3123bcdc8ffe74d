//! Solvers. Each splitting is written once, for any pair (f, g); a dual solver is the same
//! splitting on another pair.

mod accelerated;
mod active_set;
mod constraint;
mod dgd;
mod dual;
mod edge_admm;
mod entry;
mod forward_backward;
mod gradient_tracking;
mod kinds;
mod newton;
mod peaceman_rachford;
mod primal;
mod proximal_point;

pub use constraint::{Constraint, ConstraintSpec};
pub use dual::Dual;
pub use entry::Rates;
use entry::{SolverEntry, Splitting};
pub use kinds::{SolverKind, SolverSpec};
pub use primal::Primal;

use super::cost::Model;
use super::moving::Placement;

/// Evaluations that a method has made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Gradients of the smooth cost, or of the dual one.
    pub gradients: u64,
    /// Proximal operators, of either term, and the linear solves of `Newton` and `ActiveSet`.
    pub proxes: u64,
}

/// `min f(v) + g(v)`, where v is x for a primal problem and w for a dual one.
///
/// Factorisations are made once, so `step` must be the one that the pair was built for, except on
/// a [`Primal`] pair whose `prox_smooth` is not used.
pub trait Composite {
    fn model(&mut self) -> &mut Model;
    /// Moves the constraints.
    fn place(&mut self, placement: &Placement);
    /// `out = v − step·∇f(v)`
    fn descend(&mut self, v: &[f64], step: f64, out: &mut [f64]);
    /// `v ← prox_{step·f}(z)`
    fn prox_smooth(&mut self, z: &[f64], step: f64, v: &mut [f64]);
    /// `v ← prox_{step·g}(v)`
    fn prox_rough(&mut self, step: f64, v: &mut [f64]);
    /// Shortens a move that would leave the domain of f.
    fn guard(&self, _from: &[f64], _to: &mut [f64]) {}
    /// The size of the terms that cancel in `descend`, which sets its rounding error.
    fn magnitude(&self, step: f64) -> f64;
    /// The x that goes with v.
    fn report(&mut self, v: &[f64], x: &mut [f64]);
    /// The y of the last step, for a constraint with B.
    fn y(&self) -> &[f64] {
        &[]
    }
}

/// A splitting at work on one pair.
pub trait Solver {
    fn pair(&mut self) -> &mut dyn Composite;
    /// See [`Composite::place`].
    fn place(&mut self, placement: &Placement);
    /// See [`Composite::y`].
    fn y(&self) -> &[f64];
    /// Takes `steps` steps from `v`. With a trace, adds the x after each step to it.
    fn run(&mut self, steps: usize, v: &mut [f64], counts: &mut Counts, trace: Option<&mut Vec<Vec<f64>>>);
}

/// A solver's steps, with whatever state it keeps between phases.
pub trait Iteration: 'static {
    /// Takes `steps` steps from `v`, at least one, or fewer if that ends at the optimum. Shows `record` the v after each. The counts take
    /// a gradient of a blend of costs as one.
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        v: &mut [f64],
        record: impl FnMut(&mut C, &[f64]),
    ) -> Counts;

    /// For one that keeps anything of the constraints itself.
    fn place(&mut self, _placement: &Placement) {}
}

/// The pair that a solver works on, with the length of its v.
pub enum Formulation {
    Primal(Box<Primal>, usize),
    Dual(Box<Dual>, usize),
}

impl Formulation {
    /// A buffer for v.
    pub fn zeros(&self) -> Vec<f64> {
        let (Self::Primal(_, length) | Self::Dual(_, length)) = self;
        vec![0.0; *length]
    }

    /// Makes a dual pair report the x of its last step, and not that which answers to w under the present cost.
    fn reporting_last_step(mut self) -> Self {
        if let Self::Dual(pair, _) = &mut self {
            pair.responds = false;
        }
        self
    }

    fn primal(&mut self) -> Option<&mut Primal> {
        if let Self::Primal(pair, _) = self { Some(pair) } else { None }
    }

    /// The iteration is compiled for each kind of pair, so that its inner loop calls the pair directly.
    pub fn solver(self, iteration: impl Iteration) -> Box<dyn Solver> {
        match self {
            Self::Primal(pair, _) => Box::new(Stepper { pair: *pair, iteration }),
            Self::Dual(pair, _) => Box::new(Stepper { pair: *pair, iteration }),
        }
    }
}

struct Stepper<C, I> {
    pair: C,
    iteration: I,
}

impl<C: Composite, I: Iteration> Solver for Stepper<C, I> {
    fn pair(&mut self) -> &mut dyn Composite {
        &mut self.pair
    }

    fn place(&mut self, placement: &Placement) {
        self.pair.place(placement);
        self.iteration.place(placement);
    }

    fn y(&self) -> &[f64] {
        self.pair.y()
    }

    fn run(&mut self, steps: usize, v: &mut [f64], counts: &mut Counts, mut trace: Option<&mut Vec<Vec<f64>>>) {
        if steps == 0 {
            return;
        }
        let record = |pair: &mut C, v: &[f64]| {
            if let Some(trace) = &mut trace {
                let mut x = vec![0.0; pair.model().cost.dimension()];
                pair.report(v, &mut x);
                trace.push(x);
            }
        };
        let taken = self.iteration.run(&mut self.pair, steps, v, record);
        counts.gradients += taken.gradients * self.pair.model().oracles() as u64;
        counts.proxes += taken.proxes;
    }
}
