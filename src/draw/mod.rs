//! The painter, axes, and the plots that every run has. They read a recording and nothing else. The same
//! code draws to a canvas and to SVG, through plotters' back ends.

pub mod axes;
pub mod contours;
mod dual;
mod error;
pub mod exaggeration;
pub mod geometry;
pub mod lanes;
pub mod legend;
mod magnifier;
mod moment;
pub mod painter;
pub mod plane;
pub mod plot_data;
pub mod region;
pub mod strip;
pub mod surface;
pub mod theme;
pub mod time_axis;
mod timeline;
mod weights;
pub mod window;

use geometry::{Camera, Rect};
use legend::Sign;
pub use moment::Moment;
use painter::Painter;
use serde::{Deserialize, Serialize};
use theme::Theme;

use crate::run::clock::Measure;
use crate::run::inside::Closeup;
use crate::run::metrics::Metric;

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
    Timeline,
    Error,
    Magnifier,
    Dual,
    Weights,
}

/// Where the viewer is in a run.
#[derive(Clone, Copy, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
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
    pub measure: Measure,
    /// What the error plot shows in place of the error, if the run has it.
    #[cfg_attr(test, ts(optional))]
    pub metric: Option<Metric>,
    /// Whether every method's bound is drawn, and not the selected one's alone.
    pub all_bounds: bool,
    /// Whether none is.
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub no_bounds: bool,
    /// Whether nothing in the scene can be dragged, so that no handle is drawn.
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub inert: bool,
    /// Whether the scene has the magnifier beside it, and leaves naming the methods to the page.
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub magnified: bool,
    /// How strongly the ghosts still show, from 0 to 1.
    pub ghosts: f64,
    /// Whether the timeline follows the playhead. It would only flicker at speed.
    pub clock_runs: bool,
    /// For a frame of an exported animation.
    #[cfg_attr(test, ts(optional))]
    pub animation: Option<Animation>,
}

/// What an animation shows.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Animation {
    Scene,
    /// The scene, above the error plot.
    WithError,
}

/// A point of a scene that can be dragged.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Handle {
    Start,
    /// Moves the set or the constraint's line.
    Place,
    Size,
}

/// What the page needs to make a picture interactive, in its pixels.
#[derive(Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Drawn {
    /// The plotting area.
    pub frame: Option<Rect>,
    pub camera: Option<Camera>,
    pub handles: Vec<(Handle, [f64; 2])>,
    pub targets: Vec<Target>,
    pub links: Vec<Link>,
}

/// A link between two agents, which can be cut and restored.
#[derive(PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Link {
    pub agents: [usize; 2],
    pub ends: [[f64; 2]; 2],
    pub cut: bool,
}

/// A part of a study's plot that stands for one run.
#[derive(PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Target {
    pub area: Rect,
    pub cell: usize,
    pub text: String,
}

/// The main picture. Each problem has its own.
pub trait Scene {
    /// `closeup` is the sample that is being stepped through.
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, closeup: Option<&Closeup>) -> Drawn;

    /// What it shows, for a screen reader.
    fn words(&self) -> &'static str;

    /// For an exported figure: what it draws beside the methods, unless it says so itself.
    fn key(&self, _theme: &Theme, _moment: &Moment) -> Vec<legend::Entry> {
        Vec::new()
    }

    /// A sample from which the selected method predicts a cost that is plainly not convex.
    fn saddle(&self, _moment: &Moment) -> Option<usize> {
        None
    }

    /// Whether it can show one sample in slow motion.
    fn steps_inside(&self) -> bool {
        false
    }

    /// Whether its magnifier is always a ruler, because it has a round picture of the errors of its own.
    fn wants_ruler(&self) -> bool {
        false
    }

    /// Whether the first two components of x are a place in its plane.
    fn is_planar(&self) -> bool {
        false
    }
}

/// `settings` go under an exported figure.
pub fn draw_run(
    painter: &mut Painter,
    panel: Panel,
    scene: &dyn Scene,
    moment: &Moment,
    closeup: Option<&Closeup>,
    settings: &[String],
) -> Drawn {
    let (mut area, tracks) = (painter.area(), &moment.recording.tracks);
    if painter.export {
        let late = |m: usize| if moment.overruns(m) { ": overruns Ts" } else { "" };
        let methods =
            tracks.iter().enumerate().map(|(m, track)| (Sign::Method(track.style), track.label.clone() + late(m)));
        let entries: Vec<legend::Entry> = match panel {
            Panel::Scene => methods.chain(scene.key(&painter.theme, moment)).collect(),
            Panel::Error => methods.chain(error::key(&painter.theme, moment)).collect(),
            Panel::Magnifier => {
                let name = if moment.recording.has_two_optima() { "True optimum" } else { "Optimum" };
                methods.chain([(Sign::Optimum, name.into())]).collect()
            }
            Panel::Dual => {
                methods.chain([(Sign::Line(theme::faded(painter.theme.ink, 0.3), 5.0), "Optimal w".into())]).collect()
            }
            Panel::Timeline | Panel::Weights => Vec::new(),
        };
        area = legend::footer(painter, area, settings);
        area = if entries.is_empty() { area } else { legend::draw(painter, area, &entries) };
    }
    if moment.view.animation == Some(Animation::WithError) {
        let below;
        (area, below) = area.rows(0.64);
        error::draw(painter, below, moment);
    }
    match panel {
        Panel::Timeline => timeline::draw(painter, area, moment),
        Panel::Scene if moment.view.magnified && closeup.is_none() && tracks.len() > 1 => {
            let (own, beside) = magnifier::split(area, scene.wants_ruler());
            let drawn = painter.clipped(own, |painter| scene.draw(painter, own, moment, None));
            magnifier::draw_beside(painter, beside, moment, scene.is_planar());
            return drawn;
        }
        Panel::Scene => return painter.clipped(area, |painter| scene.draw(painter, area, moment, closeup)),
        Panel::Error => return error::draw(painter, area, moment),
        Panel::Magnifier => magnifier::draw(painter, area, moment, scene.is_planar()),
        Panel::Dual => dual::draw(painter, area, moment),
        Panel::Weights => weights::draw(painter, area, moment),
    }
    Drawn::default()
}
