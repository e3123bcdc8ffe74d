//! The stated limits of the mathematics.

pub const ORDER: usize = 8;
pub const MEMORY: usize = 64;
/// Past costs that a polynomial is fitted to.
pub const SPAN: usize = 1_000;
pub const DIMENSION: usize = 5_000;
/// Variables of which a solver or a set keeps a dense factorisation that it changes.
pub const FACTORISED: usize = 2_000;
/// Of the predictor `weights`.
pub const WEIGHTS: usize = 1_000;
pub const DATA_ROWS: usize = 100_000;
pub const HORIZON: usize = 10_000;
/// Squares of products of such numbers still fit a double.
pub const MAGNITUDE: f64 = 1e30;
/// Beyond this ratio L/μ, rounding hides whether a problem is strongly convex.
pub const CONDITION: f64 = 1e12;
/// A bound of this size or more is no bound.
pub const NO_BOUND: f64 = 1e20;
