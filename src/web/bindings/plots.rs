//! A run as the page holds and draws it. Nothing here solves or factorises.

use js_sys::Function;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::canvas::{paint, paint_svg, read_sheet};
use super::screen::Screen;
use super::{Result, decode, plain, read, stream};
use crate::draw::painter::Painter;
use crate::draw::plot_data::PlotData;
use crate::draw::time_axis::TimeAxis;
use crate::draw::{Drawn, Moment, Panel, Scene, Viewpoint, draw_run};
use crate::run::clock::Measure;
use crate::run::csv::write_samples;
use crate::run::inside::Closeup;
use crate::run::metrics::Metric;
use crate::run::recording::Recording;
use crate::run::recording::{Track, rounding_floor};
use crate::run::rerun::Kept;
use crate::scenario::json;
use crate::study::settings::settings;

/// The drawing half of a run on screen, made of a `RaceHandle`'s pieces.
#[wasm_bindgen]
pub struct RunPlots {
    plot_data: PlotData,
    scene: Box<dyn Scene>,
    closeup: Option<Closeup>,
    /// For the settings under an exported figure.
    scenario: String,
}

/// What a problem adds to the recording of its run.
fn scene_and_axis(scenario: &str, recording: &Recording) -> Result<(Box<dyn Scene>, Option<TimeAxis>)> {
    let spec = json::read(scenario)?;
    Ok((spec.problem.view().scene(recording)?, spec.problem.view().time_axis()))
}

#[wasm_bindgen]
impl RunPlots {
    /// From a scenario and the first piece of its run.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str, piece: &[u8]) -> Result<RunPlots> {
        let (_, piece): (Kept, Recording) = decode(piece)?;
        let ((scene, time_axis), mut plot_data) = (scene_and_axis(scenario, &piece)?, PlotData::new(piece));
        plot_data.time_axis = time_axis;
        Ok(Self { scene, plot_data, closeup: None, scenario: scenario.into() })
    }

    /// Goes on with the first piece of the same race's next run, leaving the JSON of a `GhostPolicy` behind.
    pub fn follow(&mut self, scenario: &str, piece: &[u8], ghost_policy: &str) -> Result<()> {
        let ((kept, piece), ghost_policy): ((Kept, Recording), _) =
            (decode(piece)?, read(ghost_policy, "ghostPolicy")?);
        if !kept.path {
            (self.scene, self.plot_data.time_axis) = scene_and_axis(scenario, &piece)?;
        }
        scenario.clone_into(&mut self.scenario);
        self.plot_data.follow(piece, &kept, ghost_policy);
        Ok(())
    }

    /// Adds the next piece of the run.
    pub fn extend(&mut self, piece: &[u8]) -> Result<()> {
        decode(piece).map(|(_, piece): (Kept, Recording)| self.plot_data.extend(piece))
    }

    /// Takes a sample to step through, and returns its `Inside`.
    pub fn enter(&mut self, closeup: &[u8]) -> Result<JsValue> {
        Ok(plain(&self.closeup.insert(decode(closeup)?).inside))
    }

    /// The last sample that every method has reached.
    #[wasm_bindgen(getter)]
    pub fn reached(&self) -> usize {
        self.plot_data.done - 1
    }

    /// The last sample that one method has reached.
    #[wasm_bindgen(js_name = reachedBy)]
    pub fn reached_by(&self, method: usize) -> usize {
        self.plot_data.tracks.get(method).map_or(0, |track| track.errors.len().saturating_sub(1))
    }

    /// What the scene shows, in words.
    #[wasm_bindgen(getter)]
    pub fn words(&self) -> String {
        self.scene.words().into()
    }

    /// Whether the scene can show one sample in slow motion.
    #[wasm_bindgen(getter, js_name = stepsInside)]
    pub fn steps_inside(&self) -> bool {
        self.scene.steps_inside()
    }

    /// An error below this may be rounding, in the method or in the optimum.
    #[wasm_bindgen(getter)]
    pub fn floor(&self) -> f64 {
        rounding_floor(self.plot_data.accuracy, self.plot_data.size)
    }

    /// A time of the run in words, in a table's own units if it has them.
    pub fn duration(&self, time: f64) -> String {
        self.plot_data.duration(time).replace(' ', "\u{a0}")
    }

    /// Each method's error at a sample, or when its answer to that is ready. NaN where there is none.
    pub fn errors(&self, k: usize, ready: bool) -> Vec<f64> {
        let measure = if ready { Measure::Ready } else { Measure::Sample };
        let error = |m: usize| self.plot_data.errors(m, measure).values.get(k).copied().unwrap_or(f64::NAN);
        (0..self.plot_data.tracks.len()).map(error).collect()
    }

    /// Each method's value of a `Metric` at a sample. NaN where there is none.
    pub fn metrics(&self, k: usize, metric: &str) -> Result<Vec<f64>> {
        let metric: Metric = read(metric, "metric")?;
        let value = |track: &Track| track.metrics[metric as usize].values.get(k).copied().unwrap_or(f64::NAN);
        Ok(self.plot_data.tracks.iter().map(value).collect())
    }

    /// A sample from which a method predicts a cost that is not convex, where the scene can show one.
    pub fn saddle(&self, method: usize) -> Option<usize> {
        self.scene.saddle(&Moment::new(&self.plot_data, Viewpoint { focus: method, ..Viewpoint::default() }))
    }

    fn picture(&self, painter: &mut Painter, panel: Panel, view: Viewpoint) -> Drawn {
        // A closeup outlives a change until the next one arrives, and may be of another problem.
        let fits = |closeup: &&Closeup| {
            view.stage.is_some()
                && closeup.sample.len() == self.plot_data.samples.width
                && closeup.inside.optimum.len() == 2
        };
        let spec = painter.export.then(|| json::read(&self.scenario).ok()).flatten();
        let settings = spec.map(|spec| settings(&spec, &[])).unwrap_or_default();
        draw_run(
            painter,
            panel,
            &*self.scene,
            &Moment::new(&self.plot_data, view),
            self.closeup.as_ref().filter(fits),
            &settings,
        )
    }

    /// Draws a frame of a panel, and returns its `Drawn` if that has changed. What does not move is kept
    /// until `edition` changes, so it may lack the pieces that have come since.
    pub fn animate(&self, screen: &mut Screen, edition: u32, panel: &str, view: &str) -> Result<JsValue> {
        let (panel, view): (Panel, _) = (read(panel, "panel")?, read(view, "view")?);
        Ok(screen.show([edition.into(), f64::from(panel as u8)], |painter| self.picture(painter, panel, view)))
    }

    /// Draws a panel, and returns a `Drawn`.
    pub fn draw(&self, canvas: HtmlCanvasElement, sheet: &str, panel: &str, view: &str) -> Result<JsValue> {
        let (panel, view) = (read(panel, "panel")?, read(view, "view")?);
        Ok(paint(canvas, read_sheet(sheet)?, |painter| self.picture(painter, panel, view)))
    }

    /// A panel as an SVG document.
    pub fn svg(&self, sheet: &str, panel: &str, view: &str) -> Result<String> {
        let (panel, view) = (read(panel, "panel")?, read(view, "view")?);
        Ok(paint_svg(read_sheet(sheet)?, |painter| self.picture(painter, panel, view)))
    }

    /// Writes some samples as CSV, from `from` onwards and before `end`, and returns the next to write.
    pub fn csv(&self, from: usize, end: usize, sink: &Function) -> Result<usize> {
        let row = (self.plot_data.dimension() + 2) * (self.plot_data.tracks.len() + 1);
        let to = (from + 20_000 / row + 1).min(end);
        stream(sink, |out| write_samples(&self.plot_data, from..to, out)).map(|()| to)
    }
}
