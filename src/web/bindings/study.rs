//! A study. The page and each of its workers hold one made from the same plan.

use js_sys::Function;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::canvas::{paint, paint_svg, read_sheet};
use super::{Result, decode, encode, named_text, plain, read_tagged, stream};
use crate::scenario::json;
use crate::study::charts::draw_study;
use crate::study::{Design, Plan, Study};

/// Checks the JSON of a `Request`, and plans its jobs. This sets problems up, so it may take long.
#[wasm_bindgen(js_name = planStudy)]
pub fn plan_study(scenario: &str, request: &str) -> Result<Vec<u8>> {
    Ok(encode(&Plan::new(&json::read(scenario)?, read_tagged(request, "request")?)?))
}

/// A sweep, a heat map, a tuning or the reproduction.
#[wasm_bindgen(js_name = Study)]
pub struct StudyHandle(Study);

#[wasm_bindgen(js_class = Study)]
impl StudyHandle {
    /// From a scenario and its plan.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str, plan: &[u8]) -> Result<StudyHandle> {
        Ok(Self(Study::new(&json::read(scenario)?, &decode(plan)?)?))
    }

    /// The `Job`s, heaviest first.
    pub fn jobs(&self) -> JsValue {
        plain(&self.0.batch.jobs)
    }

    /// The optimal path that a group's jobs share.
    pub fn reference(&self, group: usize) -> Vec<f64> {
        self.0.batch.reference(group)
    }

    /// Runs a job, and returns its outcomes for `accept`. `reference` may be empty.
    pub fn run(&self, job: usize, reference: Vec<f64>) -> Vec<u8> {
        encode(&self.0.batch.run(job, reference))
    }

    /// Takes in a job's outcomes.
    pub fn accept(&mut self, job: usize, outcomes: &[u8]) -> Result<()> {
        self.0.batch.accept(job, decode(outcomes)?);
        Ok(())
    }

    /// Once every job is done, the plan of a further round, if there is one. `jobs` are then that round's.
    pub fn refine(&mut self) -> Option<Vec<u8>> {
        self.0.refine().map(encode)
    }

    /// Leaves the bounds of the runs made so far out of the plot and the report.
    #[wasm_bindgen(js_name = dropBounds)]
    pub fn drop_bounds(&mut self) {
        self.0.batch.outcomes.iter_mut().flatten().for_each(|outcome| outcome.bound = None);
    }

    /// Why the first run that could not be made failed.
    pub fn failure(&self) -> Option<String> {
        self.0.failure()
    }

    /// A `Report` of what is known so far.
    pub fn report(&self) -> JsValue {
        plain(&self.0.report())
    }

    /// The scenario that shows a cell, and which method the cell is.
    pub fn open(&self, cell: usize) -> JsValue {
        plain(&self.0.open(cell).map(|(spec, method)| (named_text(&spec), method)))
    }

    /// For the reproduction, the scenario of its figure of error against time.
    pub fn figure(&self) -> Option<String> {
        if let Design::Reproduce(paper) = &self.0.design { Some(named_text(&paper.lasso)) } else { None }
    }

    /// Draws the plot, and returns a `Drawn`.
    pub fn draw(&self, canvas: HtmlCanvasElement, sheet: &str) -> Result<JsValue> {
        Ok(paint(canvas, read_sheet(sheet)?, |painter| draw_study(painter, &self.0)))
    }

    /// The plot as an SVG document.
    pub fn svg(&self, sheet: &str) -> Result<String> {
        Ok(paint_svg(read_sheet(sheet)?, |painter| draw_study(painter, &self.0)))
    }

    /// Writes a row for each run.
    pub fn csv(&self, sink: &Function) -> Result<()> {
        stream(sink, |out| self.0.write_csv(out))
    }
}
