//! What can be proved of a method's error. The paper's Theorems 1 and 2, and its Proposition 1, are in `theorem.rs`.

mod differences;
mod envelope;
mod lead;
mod rates;
mod solution;
mod theorem;

pub use differences::{Changes, Differences};
pub use envelope::Envelope;
pub use lead::LeadBound;
pub use rates::Rates;
pub use solution::SolutionBound;
pub use theorem::Theorem;
