//! Time-varying convex optimisation by prediction and correction.
//!
//! The optimum of a problem moves, and a method gets a few solver steps for each sample to follow it.
//! Before a sample arrives, the method predicts its cost by extrapolating the last few and steps on
//! the prediction. When it arrives, the method corrects.
//!
//! Drive a [`Tracker`] with live data, and with your own [`Cost`], [`Prox`] or [`Weights`] if you like,
//! or run a [`Scenario`]:
//!
//! ```
//! let run = foretrack::Scenario::preset("lasso")?.summarise()?;
//! let (correction_only, order_three) = (run.asymptotic(0).unwrap(), run.asymptotic(2).unwrap());
//! assert!(order_three < correction_only / 1000.0);
//! # Ok::<(), foretrack::Error>(())
//! ```

#![warn(missing_docs)]
// Only the bindings call what draws a problem and edits it.
#![cfg_attr(not(feature = "web"), allow(dead_code))]

mod controls;
mod draw;
mod fields;
mod gallery;
mod limits;
mod matrix;
mod method;
mod program;
mod regularizers;
mod run;
mod scenario;

#[cfg(feature = "web")]
mod study;
mod text;
#[cfg(feature = "web")]
mod web;

#[cfg(all(test, feature = "web", not(target_arch = "wasm32")))]
mod tests;

pub use foretrack_core::{
    Cost, Counts, Error, Lead, Part, Predictor, Problem, Prox, Quadratic, Regularizer, SolverKind, Status, Tracker,
    Weights,
};
use foretrack_core::{check, error, random};
pub use method::Method;
pub use scenario::{Run, Scenario};
