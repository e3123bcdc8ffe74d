//! Running scenarios: single runs, and studies made of many.

mod batch;
pub mod heat;
pub mod inside;
pub mod live;
mod output;
mod paper;
pub mod recording;
pub mod reproduce;
mod run;
mod simulation;
pub mod study;
pub mod sweep;
pub mod tuner;

pub use batch::{Batch, Outcome};
pub use run::{Detail, Run};
pub use simulation::Runner;
#[cfg(test)]
pub use {batch::Job, run::MethodSummary, simulation::Status};
