//! What solves one sampled problem to rounding level, and says how accurate its answer is.

use crate::moving::Placement;

/// An optimum that is not known to within this share of the problem's size is refused.
const LOOSEST: f64 = 1e-2;

/// x*, and with a constraint w* and y*.
#[derive(Clone)]
pub struct Optimum {
    pub x: Vec<f64>,
    pub w: Vec<f64>,
    pub y: Vec<f64>,
}

impl Optimum {
    /// Of a problem without a constraint.
    pub fn at(x: Vec<f64>) -> Self {
        Self { x, w: Vec::new(), y: Vec::new() }
    }
}

/// Why there is no optimum to show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// It has been proved that no point meets the constraints.
    Infeasible,
    /// No point was found at which the cost is defined.
    Undefined,
    Unbounded,
    /// The residual stopped falling above rounding level.
    Stalled,
    /// The gradient is zero, but the cost bends down.
    Saddle,
    /// The cost is not seen to rise in some direction.
    Flat,
    /// It is known only to within this distance.
    Loose(f64),
}

/// Passes on an accuracy that is good enough for a problem of this size.
pub fn accept(accuracy: f64, size: f64) -> Result<f64, Failure> {
    if accuracy <= LOOSEST * size.max(1e-3) { Ok(accuracy) } else { Err(Failure::Loose(accuracy)) }
}

pub trait Reference: Send {
    /// Moves `optimum`, which holds the previous one, to that of `sample`. Returns a bound on its distance from
    /// the true one.
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> Result<f64, Failure>;

    /// Moves the constraints, for the solves that follow. Only problems in which they can move need it.
    fn place(&mut self, _placement: Placement) {
        debug_assert!(false, "this reference would ignore a constraint that moves");
    }
}
