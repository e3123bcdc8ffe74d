//! The mathematics of Foretrack.

pub mod check;
pub mod error;
pub mod limits;
pub mod linalg;
pub mod qp;
pub mod random;
pub mod text;
