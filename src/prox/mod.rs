//! The non-smooth part g of a problem: penalties and constraint sets.

mod penalties;
mod sets;
mod spec;

pub use sets::Formation;
pub use spec::RegularizerSpec;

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

/// `value` limited to an interval. Unlike `f64::clamp` it cannot panic, and it compiles to two SIMD
/// instructions.
#[inline(always)]
fn limit(value: f64, low: f64, high: f64) -> f64 {
    let raised = if value < low { low } else { value };
    if high < raised { high } else { raised }
}

#[inline(always)]
fn soft_threshold(value: f64, threshold: f64) -> f64 {
    value - limit(value, -threshold, threshold)
}
