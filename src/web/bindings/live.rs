//! The streaming tracker.

use wasm_bindgen::prelude::*;

use crate::error::Result;
use crate::scenario::json;
use crate::scenario::live::{Live, LiveSetup};

/// A tracker for live data.
#[wasm_bindgen]
pub struct LiveTracker(Live);

#[wasm_bindgen]
impl LiveTracker {
    /// From the JSON of `{problem, method, first, x0}`.
    #[wasm_bindgen(constructor)]
    pub fn new(setup: &str) -> Result<LiveTracker> {
        Live::new(LiveSetup::from_value(json::parse(setup, "setup")?)?).map(Self)
    }

    /// The estimate of the next optimum.
    pub fn predict(&mut self) -> Vec<f64> {
        self.0.tracker.predict().to_vec()
    }

    /// The iterate after a new sample.
    pub fn correct(&mut self, sample: &[f64]) -> Result<Vec<f64>> {
        self.0.correct(sample).map(<[f64]>::to_vec)
    }

    /// Corrects on many samples, given end to end. The benchmark times this, to leave out the calls.
    pub fn feed(&mut self, samples: &[f64]) -> Result<()> {
        samples.chunks(self.0.width).try_for_each(|sample| self.0.correct(sample).map(drop))
    }

    /// The current iterate.
    pub fn x(&self) -> Vec<f64> {
        self.0.tracker.x().to_vec()
    }

    /// Gradients, then proxes.
    pub fn counts(&self) -> Vec<f64> {
        let counts = self.0.tracker.counts();
        vec![counts.gradients as f64, counts.proxes as f64]
    }
}
