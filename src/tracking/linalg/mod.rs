//! Linear algebra on slices, without allocation in the inner loops.

pub mod linear;
pub mod row_space;
pub mod spectrum;
pub mod vector;

pub use linear::{Factor, Linear};
pub use row_space::RowSpace;
pub use spectrum::extreme_eigenvalues;
pub use vector::{Pair, add_scaled, combine, distance, dot, norm, sum, transform};
