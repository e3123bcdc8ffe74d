//! Weights written by a user of the Rust API.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::Weights;
use crate::error::{Result, refuse};
use crate::text::{counted, number};

/// Makes a fresh copy of the user's weights for each tracker.
pub struct OwnWeights(AssertUnwindSafe<Arc<dyn Fn() -> Box<dyn Weights> + Send + Sync>>);

impl OwnWeights {
    pub fn new(weights: impl Weights + Clone + Send + Sync + 'static) -> Self {
        Self(AssertUnwindSafe(Arc::new(move || Box::new(weights.clone()))))
    }

    pub fn build(&self) -> Box<dyn Weights> {
        (self.0.0)()
    }
}

impl Clone for OwnWeights {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.clone()))
    }
}

impl PartialEq for OwnWeights {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for OwnWeights {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("OwnWeights")
    }
}

impl Serialize for OwnWeights {
    fn serialize<S: Serializer>(&self, _: S) -> std::result::Result<S::Ok, S::Error> {
        Err(serde::ser::Error::custom("a custom predictor is code, and cannot be saved"))
    }
}

/// Weights that do not sum to one would scale the cost's Hessian, and move its minimiser.
pub fn check_weights(weights: &[f64], available: usize) -> Result<()> {
    if weights.len() > available {
        refuse!("weights", "has {} for {}", counted(weights.len(), "weight"), counted(available, "sample"));
    }
    let (total, size) = weights.iter().fold((0.0, 0.0), |(total, size), weight| (total + weight, size + weight.abs()));
    if !f64::is_finite(size) {
        refuse!("weights", "must be finite numbers");
    }
    if f64::abs(total - 1.0) > (1e-9 * size).min(1e-3) {
        refuse!("weights", "must sum to one, but miss by {}", number(total - 1.0));
    }
    Ok(())
}
