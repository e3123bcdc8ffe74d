//! A quadratic program in its standard form: `min ½xᵀHx + qᵀx` subject to `l ≤ Ax ≤ u` and `lower ≤ x ≤ upper`.

mod dual_form;
mod multipliers;
mod statement;

use std::sync::{Arc, OnceLock};

pub use multipliers::Multipliers;
pub use statement::Quadratic;

use crate::constraint::Constraint;
use crate::qp::Row;

/// What a problem keeps of that form, beside its cost and its set.
pub struct StandardForm {
    /// The rows of A, and the bounds on x if it has any.
    pub multipliers: usize,
    /// Where H is singular, the cost has `stiffness/2·⟨a, x⟩²` added for each equality, with its place among the
    /// multipliers. That is constant where the equality holds.
    equalities: Vec<(usize, Row)>,
    stiffness: f64,
    /// For the dual solvers, once one has asked.
    constraint: OnceLock<Arc<Constraint>>,
}
