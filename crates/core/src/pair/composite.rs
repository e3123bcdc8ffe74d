//! What a splitting needs of a problem.

use crate::cost::Model;
use crate::moving::Placement;
use crate::prox::ProxCopy;

/// `min f(v) + g(v)`, where v is x for a primal problem and w for a dual one.
///
/// Factorisations are kept, so `step` must be the one that the pair was built for or last given, except on
/// a primal pair whose `prox_f` is not used.
pub trait Composite: Send + 'static {
    fn model(&mut self) -> &mut Model;
    /// The g of the problem as it was given.
    fn regularizer(&self) -> &ProxCopy;
    /// Moves the constraints.
    fn place(&mut self, placement: Placement);
    /// `out = v − step·∇f(v)`
    fn gradient_step(&mut self, v: &[f64], step: f64, out: &mut [f64]);
    /// `v ← prox_{step·f}(z)`
    fn prox_f(&mut self, z: &[f64], step: f64, v: &mut [f64]);
    /// `v ← prox_{step·g}(v)`
    fn prox_g(&mut self, step: f64, v: &mut [f64]);
    /// Factorises for another step. False if it cannot, and it is then as it was.
    fn set_step(&mut self, _step: f64) -> bool {
        false
    }
    /// Shortens a move that would leave the domain of f.
    fn guard(&self, _from: &[f64], _to: &mut [f64]) {}
    /// The size of the terms that cancel in `gradient_step`, which sets its rounding error.
    fn magnitude(&self, step: f64) -> f64;
    /// The x that goes with v.
    fn primal(&mut self, v: &[f64], x: &mut [f64]);
    /// The points from which its inner solves start.
    fn warm_starts(&mut self) -> [&mut [f64]; 2] {
        [&mut [], &mut []]
    }
    /// The y of the last step, for a constraint with B.
    fn y(&self) -> &[f64] {
        &[]
    }
}
