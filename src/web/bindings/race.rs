//! A run as a worker computes it, a slice at a time.

use wasm_bindgen::prelude::*;

use super::{Result, encode, named_text, plain, read_tagged};
use crate::run::clock::Measure;
use crate::run::rerun::Kept;
use crate::scenario::json;
use crate::study::finding::finding;
use crate::web::describe::describe;
use crate::web::race::Race;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// Says to stop once some milliseconds have passed since it was first asked. The clock is read less
/// often the faster the samples come, since reading it costs as much as a small sample.
fn deadline(milliseconds: f64, spent: &mut f64) -> impl FnMut() -> bool {
    let (mut start, mut last, mut every, mut skipped) = (None, 0.0, 1, 0);
    move || {
        skipped += 1;
        if skipped < every {
            return false;
        }
        let time = now();
        every = if time - last < 0.25 { 2 * every } else { (every / 2).max(1) };
        (last, skipped) = (time, 0);
        *spent = time - *start.get_or_insert(time);
        *spent >= milliseconds
    }
}

/// The computing half of a run on screen. A `RunPlots` takes its pieces and draws them.
#[wasm_bindgen]
#[derive(Default)]
pub struct RaceHandle {
    race: Race,
    /// Goes with the first piece after a change.
    kept: Kept,
    spent: f64,
}

#[wasm_bindgen]
impl RaceHandle {
    /// With nothing to run yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> RaceHandle {
        Self::default()
    }

    /// Goes on with a scenario after the JSON of an `Edit`, runs it for a while, and returns it.
    pub fn open(&mut self, scenario: &str, edit: Option<String>, milliseconds: f64) -> Result<String> {
        let edit = edit.map(|edit| read_tagged(&edit, "edit")).transpose()?;
        self.kept = self.race.open(json::read(scenario)?, edit, &mut deadline(milliseconds, &mut self.spent))?;
        Ok(named_text(&self.race.current()?.0))
    }

    /// Runs on for a while.
    pub fn advance(&mut self, milliseconds: f64) -> Result<()> {
        Ok(self.race.advance(&mut deadline(milliseconds, &mut self.spent))?)
    }

    /// The share of the run that has been computed: exactly 1 at its end.
    pub fn share(&mut self) -> Result<f64> {
        let (spec, simulation) = self.race.current()?;
        Ok(simulation.done as f64 / (spec.steps + 1) as f64)
    }

    /// The milliseconds that the last slice took, after any set-up.
    #[wasm_bindgen(getter)]
    pub fn spent(&self) -> f64 {
        self.spent
    }

    /// What has been recorded since the last piece, for a `RunPlots`.
    pub fn piece(&mut self) -> Result<Vec<u8>> {
        let kept = std::mem::take(&mut self.kept);
        Ok(self.race.current()?.1.take_piece(|recording| encode(&(kept, recording))).unwrap_or_default())
    }

    /// A `Description`.
    pub fn describe(&mut self) -> Result<JsValue> {
        let (spec, simulation) = self.race.current()?;
        Ok(plain(&describe(spec, &simulation.path.instance)))
    }

    /// A `MethodSummary` for each method.
    pub fn summaries(&mut self) -> Result<JsValue> {
        Ok(plain(&self.race.current()?.1.summaries()))
    }

    /// Whether prediction helps on a user's data: at the sample, and when ready.
    pub fn findings(&mut self) -> Result<JsValue> {
        let (spec, simulation) = self.race.current()?;
        Ok(plain(&[Measure::Sample, Measure::Ready].map(|measure| finding(spec, simulation, measure))))
    }

    /// The way of one method from sample k to the next, for `RunPlots.enter`.
    pub fn closeup(&mut self, method: usize, k: usize) -> Result<Vec<u8>> {
        Ok(encode(self.race.closeup(method, k)?))
    }
}
