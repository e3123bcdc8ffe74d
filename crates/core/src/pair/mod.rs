//! A problem as a pair (f, g) for a splitting to work on. A dual solver is a primal one on another pair, as in the
//! paper's Section 5.

mod composite;
mod dual;
mod primal;

pub use composite::Composite;
pub use dual::Dual;
pub use primal::Primal;
