//! Kinds of field that parts of a scenario in every layer have.

pub mod constraint;
pub mod movable;
pub mod numbers;
pub mod signal;
pub mod tagged;
pub mod timestamps;
