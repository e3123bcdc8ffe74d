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

mod bounds;
mod check;
mod cost;
mod error;
mod experiment;
mod limits;
mod linalg;
mod method;
mod optimum;
mod plot;
mod predictor;
mod problem;
mod program;
mod prox;
mod random;
mod scenario;
mod signal;
mod solver;
mod table;
mod text;
mod tracker;
#[cfg(feature = "web")]
mod wasm;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use cost::custom::Cost;
pub use error::Error;
pub use experiment::Run;
pub use method::Method;
pub use predictor::Predictor;
pub use program::{Problem, Regularizer};
pub use scenario::Scenario;
pub use solver::{Counts, SolverKind};
pub use tracker::Tracker;
