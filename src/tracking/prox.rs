//! The non-smooth part g of a problem: penalties and constraint sets.

pub use crate::regularizers::RegularizerSpec;
pub use crate::regularizers::sets::Formation;

use super::linalg::Pair;

pub trait Prox {
    /// `x ← argmin g(u) + ‖u − x‖² / (2·step)`
    fn apply(&self, step: f64, x: &mut [f64]);

    /// g(x) for a penalty, and 0 for a set.
    fn penalty(&self, _x: &[f64]) -> f64 {
        0.0
    }

    /// Multiply-adds in one prox, for each component of x.
    fn work(&self) -> f64 {
        2.0
    }
}

/// g = 0.
pub struct Zero;

impl Prox for Zero {
    fn apply(&self, _: f64, _: &mut [f64]) {}
}

#[inline(always)]
pub fn soft_threshold(value: Pair, threshold: Pair) -> Pair {
    value - value.fast_max(-threshold).fast_min(threshold)
}
