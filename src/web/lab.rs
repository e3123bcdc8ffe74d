//! A run that the page computes a slice at a time, and draws.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::Function;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::describe;
use super::{paint, paint_svg, plain, read, read_sheet, write_run};
use crate::draw::{Drawn, Moment, Painter, Panel, Viewpoint, draw_run};
use crate::error::Result;
use crate::run::inside::Replay;
use crate::run::{Detail, Run};
use crate::scenario::json;

/// A run on screen.
#[wasm_bindgen]
pub struct Lab {
    run: Rc<RefCell<Run>>,
    ghost: Option<Rc<RefCell<Run>>>,
    replay: Option<Replay>,
}

#[wasm_bindgen]
impl Lab {
    /// Checks the scenario and takes its first sample.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str) -> Result<Lab> {
        let run = Run::start(json::read(scenario)?, Detail::Screen)?;
        Ok(Self { run: Rc::new(RefCell::new(run)), ghost: None, replay: None })
    }

    /// Shows an earlier run faintly behind this one: `earlier` itself, or with `inherit` its own ghost.
    pub fn haunt(&mut self, earlier: &Lab, inherit: bool) {
        self.ghost = if inherit { earlier.ghost.clone() } else { Some(earlier.run.clone()) };
    }

    /// Takes up to this many more samples.
    pub fn advance(&mut self, samples: usize) -> Result<()> {
        self.run.borrow_mut().advance(samples)
    }

    /// The last sample computed so far.
    #[wasm_bindgen(getter)]
    pub fn reached(&self) -> usize {
        self.run.borrow().simulation.done - 1
    }

    /// A `Description`.
    pub fn describe(&self) -> JsValue {
        let run = self.run.borrow();
        plain(&describe::describe(&run.spec, run.instance()))
    }

    /// A `MethodSummary` for each method.
    pub fn summaries(&self) -> JsValue {
        plain(&self.run.borrow().summaries())
    }

    /// Each method's error at a sample; NaN once it has diverged.
    pub fn errors(&self, k: usize) -> Vec<f64> {
        let run = self.run.borrow();
        (0..run.labels.len()).map(|m| run.errors(m).get(k).copied().unwrap_or(f64::NAN)).collect()
    }

    /// An `Inside`: the way from sample k to the next.
    pub fn inside(&mut self, method: usize, k: usize) -> Result<JsValue> {
        Replay::inside(&mut self.replay, &self.run.borrow().spec, method, k).map(plain)
    }

    fn picture(&mut self, painter: &mut Painter, panel: Panel, view: Viewpoint) -> Drawn {
        let (run, ghost) = (self.run.borrow(), self.ghost.as_ref().map(|ghost| ghost.borrow()));
        let stepping = view.stage.filter(|_| panel == Panel::Scene);
        let inside =
            stepping.and_then(|_| Replay::inside(&mut self.replay, &run.spec, view.focus, view.playhead as usize).ok());
        let ghost = ghost.as_deref().filter(|_| !painter.export);
        Moment::new(&run, view).map(|moment| draw_run(painter, panel, &moment, ghost, inside)).unwrap_or_default()
    }

    /// Draws a panel, and returns a `Drawn`.
    pub fn draw(&mut self, canvas: HtmlCanvasElement, sheet: &str, panel: &str, view: &str) -> Result<JsValue> {
        let (panel, view) = (read(panel, "panel")?, read(view, "view")?);
        Ok(paint(canvas, read_sheet(sheet)?, |painter| self.picture(painter, panel, view)))
    }

    /// A panel as an SVG document.
    pub fn svg(&mut self, sheet: &str, panel: &str, view: &str) -> Result<String> {
        let (panel, view) = (read(panel, "panel")?, read(view, "view")?);
        Ok(paint_svg(read_sheet(sheet)?, |painter| self.picture(painter, panel, view)))
    }

    /// Writes the samples computed so far as CSV.
    pub fn csv(&self, sink: &Function) -> Result<()> {
        write_run(&self.run.borrow(), true, sink)
    }
}
