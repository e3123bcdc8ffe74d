//! A splitting's steps, and their joining to a pair (f, g).

use crate::cost::Model;
use crate::moving::Moving;
use crate::pair::{Composite, Dual, Primal};
use crate::problem::Stage;
use crate::prox::ProxCopy;

/// Evaluations that a method has made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Gradients of the smooth cost, or of the dual one.
    pub gradients: u64,
    /// Proximal operators, of either term, and the linear solves of `Newton` and `ActiveSet`.
    pub proxes: u64,
}

/// How a correction ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// Its steps were taken, and nothing is claimed of where they ended.
    Stepped,
    /// `ActiveSet` or `Newton` reached the optimum.
    Optimal,
    /// One of those ran out of steps first. The x of `ActiveSet` may then be outside the set.
    Capped,
    /// x is not finite. Only [`reset`](crate::Tracker::reset) brings it back.
    Diverged,
}

/// A solver's steps, with whatever state it keeps between phases.
pub trait Iteration: Send + 'static {
    /// Takes `steps` steps from `v`: at least one, and fewer only if that ends at the optimum. Shows `record` the v
    /// after each. The counts take a gradient of a weighted sum of costs as one.
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        v: &mut [f64],
        record: impl FnMut(&mut C, &[f64]),
    ) -> Counts;

    /// For one that keeps anything of the set itself, when that has moved.
    fn place(&mut self, _set: &ProxCopy) {}

    /// For one with a working set: moves that on by one stage of a plan.
    fn shift(&mut self, _stage: Stage) {}

    /// Likewise, returns to the one from which its last steps started.
    fn take_back(&mut self) {}

    /// Likewise, writes 1 for each row that is held at its lower side, −1 at its upper and 0 if free, and returns true.
    fn held_sides(&self, _out: &mut [f64]) -> bool {
        false
    }

    /// Whether its last steps reached the optimum, for one that can tell.
    fn is_optimal(&self) -> Option<bool> {
        None
    }

    /// What it carries from phase to phase that a gradient which is not finite would spoil.
    fn carried(&mut self) -> &mut [f64] {
        &mut []
    }
}

/// The pair that a solver works on.
pub enum Formulation {
    Primal(Box<Primal>),
    Dual(Box<Dual>),
}

impl Formulation {
    /// The iteration is compiled for each kind of pair, so that its inner loop calls the pair directly.
    pub fn with(self, iteration: impl Iteration) -> Box<dyn Steps> {
        match self {
            Self::Primal(pair) => Box::new(Joined { pair: *pair, iteration }),
            Self::Dual(pair) => Box::new(Joined { pair: *pair, iteration }),
        }
    }
}

/// An [`Iteration`] on a pair, whichever their types are. An indirect call is slow in WebAssembly, so what every sample
/// needs of the pair takes one.
pub trait Steps: Send {
    fn pair(&self) -> &dyn Composite;
    fn pair_mut(&mut self) -> &mut dyn Composite;
    fn model(&mut self) -> &mut Model;
    fn primal(&mut self, v: &[f64], x: &mut [f64]);
    /// Moves the constraints to the model's places.
    fn place(&mut self, moving: &Moving);
    fn carried(&mut self) -> &mut [f64];
    fn shift(&mut self, stage: Stage);
    fn take_back(&mut self);
    fn held_sides(&self, out: &mut [f64]) -> bool;
    /// With a trace, adds the x after each step to it.
    fn run(&mut self, steps: usize, v: &mut [f64], trace: Option<&mut Vec<Vec<f64>>>) -> (Counts, Status);
}

struct Joined<C, I> {
    pair: C,
    iteration: I,
}

impl<C: Composite, I: Iteration> Steps for Joined<C, I> {
    fn pair(&self) -> &dyn Composite {
        &self.pair
    }

    fn pair_mut(&mut self) -> &mut dyn Composite {
        &mut self.pair
    }

    fn place(&mut self, moving: &Moving) {
        let places = std::mem::take(&mut self.pair.model().places);
        self.pair.place(moving.at(&places));
        self.pair.model().places = places;
        if moving.moves_set() {
            self.iteration.place(self.pair.regularizer());
        }
    }

    fn model(&mut self) -> &mut Model {
        self.pair.model()
    }

    fn primal(&mut self, v: &[f64], x: &mut [f64]) {
        self.pair.primal(v, x);
    }

    fn carried(&mut self) -> &mut [f64] {
        self.iteration.carried()
    }

    fn shift(&mut self, stage: Stage) {
        self.iteration.shift(stage);
    }

    fn take_back(&mut self) {
        self.iteration.take_back();
    }

    fn held_sides(&self, out: &mut [f64]) -> bool {
        self.iteration.held_sides(out)
    }

    fn run(&mut self, steps: usize, v: &mut [f64], mut trace: Option<&mut Vec<Vec<f64>>>) -> (Counts, Status) {
        let mut counts = self.iteration.run(&mut self.pair, steps, v, |pair: &mut C, v: &[f64]| {
            if let Some(trace) = &mut trace {
                let mut x = vec![0.0; pair.model().cost.dimension()];
                pair.primal(v, &mut x);
                trace.push(x);
            }
        });
        counts.gradients *= self.pair.model().oracles() as u64;
        let ended = |optimal: bool| if optimal { Status::Optimal } else { Status::Capped };
        (counts, self.iteration.is_optimal().map_or(Status::Stepped, ended))
    }
}
