//! Solvers. Each splitting is written once, for any pair (f, g); a dual solver is the same
//! splitting on another pair.

pub mod accelerated;
pub mod constraint;
pub mod dual;
pub mod forward_backward;
pub mod kinds;
pub mod peaceman_rachford;
pub mod primal;
pub mod proximal_point;

pub use constraint::{Constraint, ConstraintSpec};
pub use dual::Dual;
pub use kinds::{Rates, SOLVERS, SolverKind, SolverSpec, Splitting};
pub use primal::Primal;

use super::cost::Model;

/// Evaluations that a method has made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Gradients of the smooth cost, or of the dual one.
    pub gradients: u64,
    /// Proximal operators, of either term.
    pub proxes: u64,
}

/// `min f(v) + g(v)`, where v is x for a primal problem and w for a dual one.
///
/// Factorisations are made once, so `step` must be the one that the pair was built for, except on
/// a [`Primal`] pair whose `prox_smooth` is not used.
pub trait Composite {
    fn model(&mut self) -> &mut Model;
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
    /// Takes `steps` steps from `v`. With a trace, adds the x after each step to it.
    fn run(&mut self, steps: usize, v: &mut [f64], counts: &mut Counts, trace: Option<&mut Vec<Vec<f64>>>);
}

struct Stepper<C> {
    pair: C,
    kind: SolverKind,
    step: f64,
    relaxation: f64,
    buffers: [Vec<f64>; 2],
}

pub fn boxed(pair: impl Composite + 'static, spec: &SolverSpec, step: f64, length: usize) -> Box<dyn Solver> {
    let buffers = [vec![0.0; length], vec![0.0; length]];
    Box::new(Stepper { pair, kind: spec.kind, step, relaxation: spec.relaxation.unwrap_or(1.0), buffers })
}

impl<C: Composite> Solver for Stepper<C> {
    fn pair(&mut self) -> &mut dyn Composite {
        &mut self.pair
    }

    fn run(&mut self, steps: usize, v: &mut [f64], counts: &mut Counts, mut trace: Option<&mut Vec<Vec<f64>>>) {
        if steps == 0 {
            return;
        }
        let (pair, [first, second]) = (&mut self.pair, &mut self.buffers);
        let record = |pair: &mut C, v: &[f64]| {
            if let Some(trace) = &mut trace {
                let mut x = vec![0.0; pair.model().cost.dimension()];
                pair.report(v, &mut x);
                trace.push(x);
            }
        };
        let (oracles, taken) = (pair.model().oracles() as u64, steps as u64);
        let entry = self.kind.entry();
        match entry.splitting {
            Splitting::ForwardBackward => {
                forward_backward::run(pair, self.step, steps, v, first, record);
                counts.gradients += taken * oracles;
                counts.proxes += if entry.takes_g { taken } else { 0 };
            }
            Splitting::ProximalPoint => {
                proximal_point::run(pair, self.step, steps, v, first, record);
                counts.proxes += taken;
            }
            Splitting::PeacemanRachford => {
                peaceman_rachford::run(pair, self.step, self.relaxation, steps, v, [first, second], record);
                counts.gradients += oracles;
                counts.proxes += 2 * taken;
            }
        }
    }
}
