//! Solvers. Each file has one splitting, written once for any pair (f, g), and `kinds.rs` lists them.

mod accelerated;
mod active_set;
mod balancing;
mod dgd;
mod edge_admm;
mod entry;
mod forward_backward;
mod gradient_tracking;
mod iteration;
mod kinds;
mod newton;
mod peaceman_rachford;
mod proximal_point;
mod running;

pub use entry::Factorisation;
pub use iteration::{Counts, Status};
pub use kinds::{SolverKind, SolverSpec};
pub use running::Solver;
