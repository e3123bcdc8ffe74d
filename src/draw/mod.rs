//! Every plot and scene. The same code draws to a canvas and to SVG, through plotters' back ends.

pub mod axes;
pub mod contours;
pub mod dual;
pub mod error;
pub mod geometry;
pub mod lanes;
pub mod legend;
pub mod magnifier;
pub mod painter;
pub mod theme;
pub mod weights;

pub use geometry::{Camera, Rect};
pub use legend::swatch;
pub use painter::{FINE, Painter, svg};
use serde::{Deserialize, Serialize};

use crate::run::Run;
use crate::run::inside::Inside;
use crate::run::recording::Recording;
use crate::study::{Report, Study};

/// The size and look of a picture.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sheet {
    pub width: f64,
    pub height: f64,
    pub dark: bool,
    /// For a figure that leaves the page: with a legend, and without handles or a playhead.
    pub export: bool,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Panel {
    Scene,
    Error,
    Magnifier,
    Dual,
    Weights,
}

/// Where the viewer is in a run.
#[derive(Clone, Copy, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Viewpoint {
    /// In samples. Between two, positions are interpolated.
    pub playhead: f64,
    /// The selected method.
    pub focus: usize,
    /// The sample under the pointer in the error plot.
    pub hover: Option<usize>,
    /// Holds the scene's view still, as while dragging.
    pub camera: Option<Camera>,
    /// The stage shown when stepping inside a sample.
    pub stage: Option<usize>,
}

/// What the page needs to make a picture interactive, in its pixels.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Drawn {
    /// The plotting area.
    pub frame: Option<Rect>,
    pub camera: Option<Camera>,
    pub handles: Vec<(crate::scenario::Handle, [f64; 2])>,
    pub targets: Vec<Target>,
}

/// A part of a study's plot that stands for one run.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Target {
    pub area: Rect,
    pub cell: usize,
    pub text: String,
}

/// A recorded run, seen from a viewpoint.
pub struct Moment<'a> {
    pub run: &'a Run,
    pub recording: &'a Recording,
    pub view: Viewpoint,
    /// The playhead in frames.
    pub position: f64,
}

impl<'a> Moment<'a> {
    pub fn new(run: &'a Run, mut view: Viewpoint) -> Option<Self> {
        let recording = run.recording.as_ref()?;
        view.focus = view.focus.min(run.labels.len() - 1);
        view.playhead = view.playhead.max(0.0).min((run.simulation.done - 1) as f64);
        let position = (view.playhead / recording.stride as f64).min((recording.optimum.len() - 1) as f64);
        Some(Self { run, recording, view, position })
    }

    pub fn methods(&self) -> std::ops::Range<usize> {
        0..self.run.labels.len()
    }

    pub fn style(&self, method: usize) -> usize {
        self.run.spec.methods[method].style.unwrap_or(method)
    }

    pub fn optimum(&self) -> Vec<f64> {
        self.recording.optimum.between(self.position).unwrap_or_default()
    }

    /// None once the method has diverged.
    pub fn x(&self, method: usize) -> Option<Vec<f64>> {
        self.recording.tracks[method].x.between(self.position)
    }

    /// Markers shrink down the list, so that methods which coincide are all still seen.
    pub fn marker_size(&self, method: usize) -> f64 {
        8.0 - 4.0 * method as f64 / (self.methods().len().max(3) - 1) as f64
    }

    /// Computes something of the samples on either side of the playhead, and interpolates it.
    pub fn at_playhead(&self, compute: impl Fn(usize) -> Vec<f64>) -> Vec<f64> {
        let (k, share) = (self.view.playhead as usize, self.view.playhead.fract());
        let from = compute(k);
        if share == 0.0 { from } else { from.iter().zip(compute(k + 1)).map(|(a, b)| a + share * (b - a)).collect() }
    }

    pub fn truth(&self, k: usize) -> Vec<f64> {
        let mut truth = vec![0.0; self.run.instance().dimension()];
        self.run.instance().feed.truth(k, &mut truth);
        truth
    }
}

/// `ghost` is the run before the last change, and `inside` the sample being stepped through.
pub fn draw_run(
    painter: &mut Painter,
    panel: Panel,
    moment: &Moment,
    ghost: Option<&Run>,
    inside: Option<&Inside>,
) -> Drawn {
    let mut area = painter.area();
    if painter.export && panel != Panel::Weights {
        let mut entries: Vec<legend::Entry> =
            moment.methods().map(|m| legend::Entry::Method(moment.style(m), moment.run.labels[m].clone())).collect();
        match panel {
            Panel::Error => entries.extend(
                moment
                    .methods()
                    .any(|m| moment.run.bound(m).is_some())
                    .then_some(legend::Entry::Dashed("Proposition 1 envelope")),
            ),
            _ => entries.push(legend::Entry::Optimum),
        }
        area = legend::draw(painter, area, &entries);
    }
    match panel {
        Panel::Scene => return crate::gallery::general::draw(painter, area, moment, inside),
        Panel::Error => return error::draw(painter, area, moment, ghost),
        Panel::Magnifier => magnifier::draw(painter, area, moment),
        Panel::Dual => dual::draw(painter, area, moment),
        Panel::Weights => weights::draw(painter, area, moment),
    }
    Drawn::default()
}

/// For a reproduction, this is its figure of the robots.
pub fn draw_study(painter: &mut Painter, study: &Study) -> Drawn {
    let targets = match study.report() {
        Report::Sweep(report) => crate::study::charts::sweep::draw(painter, &report),
        Report::Heat(report) => crate::study::charts::heat::draw(painter, &report, &study.batch),
        Report::Tune(report) => crate::study::charts::tuner::draw(painter, &report),
        Report::Reproduce(report) => crate::study::charts::sweep::draw(painter, &report.robots),
    };
    Drawn { targets, ..Drawn::default() }
}
