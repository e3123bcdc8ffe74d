//! The streaming tracker. JavaScript writes each sample into the module's memory and reads the iterate there.

use wasm_bindgen::prelude::*;

use super::Result;
use super::plain;
use crate::check;
use crate::scenario::json;
use crate::scenario::live::{Live, LiveSetup};

/// A tracker for live data.
#[wasm_bindgen]
pub struct LiveTracker {
    live: Live,
    inbox: Vec<f64>,
}

#[wasm_bindgen]
impl LiveTracker {
    /// From the JSON of `{problem, method, first, x0}`.
    #[wasm_bindgen(constructor)]
    pub fn new(setup: &str) -> Result<LiveTracker> {
        let live = Live::new(LiveSetup::from_value(json::parse(setup, "setup")?)?)?;
        Ok(Self { inbox: vec![0.0; live.width + live.moving.width()], live })
    }

    /// The address and the length of the next sample, and then of the iterate. Only a reset moves them.
    pub fn places(&mut self) -> Vec<usize> {
        let x = self.live.tracker.x();
        vec![self.inbox.as_mut_ptr() as usize, self.inbox.len(), x.as_ptr() as usize, x.len()]
    }

    /// Each part that moves, with its length. Their values follow the sample in this order.
    pub fn moving(&self) -> JsValue {
        plain(&self.live.moving.0)
    }

    /// Makes the iterate the estimate of the next optimum.
    pub fn predict(&mut self) {
        self.live.tracker.predict();
    }

    /// Predicts on the forecast that has been written in place of a sample, which had this length.
    #[wasm_bindgen(js_name = predictWith)]
    pub fn predict_with(&mut self, length: usize) -> Result<()> {
        check::length("sample", length, self.live.width, "measurement")?;
        Ok(self.live.predict_with(&self.inbox)?)
    }

    /// Corrects on the sample that has been written, which had this length.
    pub fn correct(&mut self, length: usize) -> Result<()> {
        check::length("sample", length, self.live.width, "measurement")?;
        Ok(self.live.correct(&self.inbox).map(drop)?)
    }

    /// Corrects on many samples, given end to end, and returns the last iterate. The benchmark times this, to leave
    /// out the calls.
    pub fn feed(&mut self, samples: &[f64]) -> Result<Vec<f64>> {
        samples.chunks(self.inbox.len()).try_for_each(|sample| self.live.correct(sample).map(drop))?;
        Ok(self.live.tracker.x().to_vec())
    }

    /// Starts again, from the JSON of `{first, x0}`.
    pub fn reset(&mut self, start: &str) -> Result<()> {
        Ok(self.live.reset(json::parse(start, "first")?)?)
    }

    /// How the last correction ended.
    pub fn status(&self) -> JsValue {
        plain(&self.live.tracker.status())
    }

    /// The multiplier.
    pub fn w(&self) -> Vec<f64> {
        self.live.tracker.w().to_vec()
    }

    /// The second variable.
    pub fn y(&self) -> Vec<f64> {
        self.live.tracker.y().to_vec()
    }

    /// Gradients, then proxes.
    pub fn counts(&self) -> Vec<f64> {
        let counts = self.live.tracker.counts();
        vec![counts.gradients as f64, counts.proxes as f64]
    }
}
