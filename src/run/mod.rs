//! Running scenarios: single runs, and studies made of many.

pub mod inside;
pub mod recording;
pub mod signal;
pub mod simulation;

#[cfg(test)]
pub use crate::scenario::outcome::MethodSummary;
pub use crate::scenario::outcome::{Detail, Run};
#[cfg(test)]
pub use crate::study::batch::Job;
pub use crate::study::batch::{Batch, Outcome};
pub use simulation::Runner;
#[cfg(test)]
pub use simulation::Status;
