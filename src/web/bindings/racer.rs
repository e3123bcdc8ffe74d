//! A run as a worker computes it, a slice at a time.

use wasm_bindgen::prelude::*;

use super::{encode, named_text, plain, read_tagged};
use crate::error::Result;
use crate::run::rerun::Kept;
use crate::scenario::json;
use crate::web::describe::describe;
use crate::web::race::Race;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// Says to stop once some milliseconds have passed since it was first asked. The clock is read less
/// often the faster the samples come, since reading it costs as much as a small sample.
fn deadline(milliseconds: f64) -> impl FnMut() -> bool {
    let (mut start, mut last, mut every, mut skipped) = (None, 0.0, 1, 0);
    move || {
        skipped += 1;
        if skipped < every {
            return false;
        }
        let time = now();
        every = if time - last < 0.25 { 2 * every } else { (every / 2).max(1) };
        (last, skipped) = (time, 0);
        time - *start.get_or_insert(time) >= milliseconds
    }
}

/// The computing half of a run on screen. A `Lab` takes its pieces and draws them.
#[wasm_bindgen]
#[derive(Default)]
pub struct Racer {
    race: Race,
    /// Goes with the first piece after a change.
    kept: Kept,
}

#[wasm_bindgen]
impl Racer {
    /// With nothing to run yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Racer {
        Self::default()
    }

    /// Goes on with a scenario after the JSON of an `Edit`, runs it for a while, and returns it.
    pub fn open(&mut self, scenario: &str, edit: Option<String>, milliseconds: f64) -> Result<String> {
        let edit = edit.map(|edit| read_tagged(&edit, "edit")).transpose()?;
        self.kept = self.race.open(json::read(scenario)?, edit, &mut deadline(milliseconds))?;
        Ok(named_text(&self.race.current()?.0))
    }

    /// Runs on for a while.
    pub fn advance(&mut self, milliseconds: f64) -> Result<()> {
        self.race.advance(&mut deadline(milliseconds))
    }

    /// Whether the run has reached its end.
    pub fn finished(&mut self) -> Result<bool> {
        Ok(self.race.current()?.1.is_finished())
    }

    /// What has been recorded since the last piece, for a `Lab`.
    pub fn piece(&mut self) -> Result<Vec<u8>> {
        let kept = std::mem::take(&mut self.kept);
        Ok(self.race.current()?.1.take_piece(|recording| encode(&(kept, recording))).unwrap_or_default())
    }

    /// A `Description`.
    pub fn describe(&mut self) -> Result<JsValue> {
        let (spec, simulation) = self.race.current()?;
        Ok(plain(&describe(spec, &simulation.course.instance)))
    }

    /// A `MethodSummary` for each method.
    pub fn summaries(&mut self) -> Result<JsValue> {
        Ok(plain(&self.race.current()?.1.summaries()))
    }

    /// The way of one method from sample k to the next, for `Lab.enter`.
    pub fn closeup(&mut self, method: usize, k: usize) -> Result<Vec<u8>> {
        self.race.closeup(method, k).map(encode)
    }
}
