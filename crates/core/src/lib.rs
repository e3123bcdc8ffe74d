#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

// The paper: its algorithm, and then what that is made of.
#[doc(hidden)]
pub mod algorithm;
#[doc(hidden)]
pub mod bounds;
#[doc(hidden)]
pub mod predictor;
#[doc(hidden)]
pub mod solver;

// What is minimised.
#[doc(hidden)]
pub mod constraint;
#[doc(hidden)]
pub mod cost;
#[doc(hidden)]
pub mod lead;
#[doc(hidden)]
pub mod moving;
#[doc(hidden)]
pub mod network;
#[doc(hidden)]
pub mod prox;
#[doc(hidden)]
pub mod quadratic;

// The true optimum, against which a method is measured.
#[doc(hidden)]
pub mod optimum;
#[doc(hidden)]
pub mod reference;

// Tools.
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod linalg;
#[doc(hidden)]
pub mod qp;
#[doc(hidden)]
pub mod random;
#[doc(hidden)]
pub mod sync;
#[doc(hidden)]
pub mod text;

mod descent;
mod feasibility;
mod history;
mod method;
mod pair;
mod problem;
mod sample;
mod tracker;
mod work;

pub use cost::Cost;
pub use error::Error;
pub use lead::Lead;
pub use method::Method;
pub use moving::Part;
pub use predictor::{Predictor, Weights};
pub use problem::Problem;
#[doc(hidden)]
pub use problem::Stage;
pub use prox::{Prox, Regularizer};
pub use quadratic::Quadratic;
pub use solver::{Counts, SolverKind, Status};
pub use tracker::Tracker;
