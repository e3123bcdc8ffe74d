//! Weights on the past: the trait, fixed ones, and those of a user.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use crate::error::{Result, refuse};
use crate::text::{counted, number};

/// Weights on the past costs, newest first, that sum to one. Their weighted sum predicts the next cost.
///
/// Give yours to [`Predictor::custom`](crate::Predictor::custom).
pub trait Weights {
    /// The most samples that it ever weighs, from 1 to 10,000.
    fn depth(&self) -> usize;

    /// At most `available` weights. That is the number of samples held, from 1 to the depth.
    fn weights(&mut self, available: usize) -> &[f64];

    /// Whether it wants [`Weights::observe`] called.
    fn learns(&self) -> bool {
        false
    }

    /// Shows it the vector that stands for the newest cost: the sample where the Hessian is static
    /// (`Dᵀd` for least squares), and otherwise the gradient at the starting point.
    fn observe(&mut self, _feature: &[f64]) {}
}

pub type BoxedWeights = Box<dyn Weights + Send>;

/// The weights for one sample of history, for two, and so on.
pub struct Fixed(pub Vec<Vec<f64>>);

impl Fixed {
    /// These weights once there is enough history for them, and until then the last cost.
    pub fn given(weights: Vec<f64>) -> Self {
        Self((1..weights.len()).map(|_| vec![1.0]).chain([weights]).collect())
    }
}

impl Weights for Fixed {
    fn depth(&self) -> usize {
        self.0.len()
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        &self.0[available.min(self.0.len()) - 1]
    }
}

/// Makes a fresh copy of the user's weights for each tracker.
pub struct OwnWeights(AssertUnwindSafe<Arc<dyn Fn() -> BoxedWeights + Send + Sync>>);

impl OwnWeights {
    pub fn new(weights: impl Weights + Clone + Send + Sync + 'static) -> Self {
        Self(AssertUnwindSafe(Arc::new(move || Box::new(weights.clone()))))
    }

    pub fn build(&self) -> BoxedWeights {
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
