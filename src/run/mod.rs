//! Stepping any problem and its methods through a run, and the recording that results. A problem is known
//! here only as an [`instance::Instance`] and its [`instance::Feed`].

pub mod clock;
pub mod closed_loop;
pub mod course;
pub mod csv;
pub mod inside;
pub mod instance;
pub mod memo;
pub mod recording;
pub mod rerun;
pub mod runner;
pub mod signal;
pub mod simulation;
mod watchdog;
