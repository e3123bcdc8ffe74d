//! Linear algebra on slices, without allocation in the inner loops.

mod cholesky;
mod gram;
mod linear;
mod row_space;
mod spectrum;
mod vector;

pub use cholesky::Cholesky;

#[cfg(feature = "test-support")]
pub use linear::DECOMPOSITIONS;
pub use linear::{Factor, Linear};
pub use row_space::RowSpace;
pub use spectrum::extreme_eigenvalues;
pub use vector::{
    Pair, add_scaled, combine, descend_along, distance, dot, dot_each, is_finite, norm, standardise, sum, transform,
    weighted_sum,
};

/// Keeps a kernel from being inlined into a caller that runs once. An engine optimises a WebAssembly function only
/// between calls, so the kernel would otherwise run unoptimised to the end.
fn apart<F>(kernel: F) -> F {
    std::hint::black_box(kernel)
}
