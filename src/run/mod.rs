//! Stepping any problem and its methods through a run, and the recording that results. A problem is known
//! here only as an [`instance::Instance`] and its [`instance::DataSource`].

mod advice;
pub mod clock;
pub mod closed_loop;
pub mod constraints;
pub mod csv;
mod divergence;
pub mod failure;
pub mod frames;
pub mod inside;
pub mod instance;
pub mod memo;
pub mod metrics;
pub mod optimal_path;
pub mod plant;
pub mod recording;
pub mod rerun;
pub mod runner;
pub mod signal;
pub mod simulation;
pub mod snapshot;
pub mod stepper;
pub mod theory;
mod truth;
pub mod walk;
