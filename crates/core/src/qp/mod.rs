//! Quadratic programs, by active sets: `min ½xᵀHx − ⟨q, x⟩` plus terms that are linear in pieces.

mod dual;
mod factors;
mod primal;
mod row;

pub use dual::{Active, DualActiveSet, Progress};
pub use factors::Factors;
pub use primal::PrimalActiveSet;
pub use row::Row;
