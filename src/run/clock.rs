//! When a method's answer is ready. Every solver step takes the same time, prediction steps are taken while
//! waiting for the sample, and correction steps after it. The clock changes no iterate.

use crate::method::Method;

/// One method on one processor.
#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Timing {
    /// Seconds from the sample to the answer: Nc·τ.
    pub delay: f64,
    /// The delay in sampling times.
    pub lateness: f64,
    /// Whether its steps take no longer than Ts.
    pub fits: bool,
}

impl Timing {
    pub fn new(method: &Method, ts: f64, step_time: f64) -> Self {
        let delay = method.nc as f64 * step_time;
        Self { delay, lateness: delay / ts, fits: method.steps() as f64 * step_time <= ts * (1.0 + 1e-9) }
    }
}

/// The time of a step on the slowest processor on which all these methods fit in Ts.
pub fn slowest_step_time(ts: f64, methods: &[Method]) -> f64 {
    ts / methods.iter().map(|method| method.steps()).fold(1, usize::max) as f64
}

/// The moment at which an error is taken.
#[derive(Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    /// Against the optimum of the sample, as if the answer took no time. The paper's measure.
    #[default]
    Sample,
    /// Against the optimum when the answer is ready.
    Ready,
}

impl Measure {
    pub fn words(self) -> &'static str {
        if self == Self::Ready { "when ready" } else { "at the sample" }
    }
}
