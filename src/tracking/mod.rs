//! The paper's mathematics: costs, solvers, predictors, the tracker, the optimum and the bounds. It
//! knows nothing of files, tables or plots.

pub mod bounds;
pub mod cost;
pub mod descent;
pub mod method;
pub mod moving;
pub mod network;
pub mod optimum;
pub mod predictor;
pub mod problem;
pub mod prox;
pub mod solver;
pub mod tracker;

pub use foretrack_core::{linalg, qp};
