//! The true optimum: a separate solve of each sampled problem, which ends with a bound on its own error.

mod accuracy;
mod active_set;
mod direct;
mod elimination;
mod first_order;
mod newton;
mod objective;
mod route;
mod smoothing;
mod y_update;

pub use newton::Newton;
pub(crate) use route::dual_pair;
pub use route::{by_newton, exact, exact_work};
