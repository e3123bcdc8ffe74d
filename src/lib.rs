//! Time-varying convex optimisation by prediction and correction.
//!
//! The optimum of a problem moves, and a method gets a few solver steps for each sample to follow it.
//! Before a sample arrives, the method predicts its cost by extrapolating the last few and steps on
//! the prediction. When it arrives, the method corrects.
//!
//! Drive a [`Tracker`] with your own [`Cost`] and live data, or run a [`Scenario`]:
//!
//! ```
//! let run = foretrack::Scenario::preset("lasso")?.summarise()?;
//! let (correction_only, order_three) = (run.asymptotic(0).unwrap(), run.asymptotic(2).unwrap());
//! assert!(order_three < correction_only / 1000.0);
//! # Ok::<(), foretrack::Error>(())
//! ```

// Studies, tables and plots are reached only through the web bindings.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]
#![warn(missing_docs)]

mod check;
mod draw;
mod error;
mod gallery;
mod limits;
mod random;
mod regularizers;
mod run;
mod scenario;
mod study;
mod table;
mod text;
mod tracking;
#[cfg(feature = "web")]
mod web;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use error::Error;
pub use run::Run;
pub use scenario::Scenario;
pub use tracking::cost::custom::Cost;
pub use tracking::method::Method;
pub use tracking::predictor::Predictor;
pub use tracking::problem::{Problem, Regularizer};
pub use tracking::solver::{Counts, SolverKind};
pub use tracking::tracker::Tracker;
