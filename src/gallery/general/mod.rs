//! The main picture: each kind of problem has its own.

pub mod curve;
pub mod handles;
pub mod inside;
pub mod plane;
pub mod sets;
pub mod traces;

use super::Application;
use crate::draw::axes::Scale;
use crate::draw::geometry::Rect;
use crate::draw::painter::Painter;
use crate::draw::{Drawn, Moment};
use crate::run::inside::Inside;

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment, inside: Option<&Inside>) -> Drawn {
    painter.clipped(area, |painter| {
        match (&moment.run.instance().application, moment.run.instance().dimension(), inside) {
            (Application::General, 1, _) => return curve::draw(painter, area, moment),
            (Application::General, 2, None) => return plane::draw(painter, area, moment),
            (Application::General, 2, Some(inside)) => inside::draw(painter, area, moment, inside),
            (Application::General, ..) => traces::draw(painter, area, moment),
            (Application::Agents { agents, size }, ..) => {
                super::regression::scene::draw(painter, area, moment, *agents, *size)
            }
            (Application::Robots, ..) => super::robots::scene::draw(painter, area, moment),
            (Application::Graph { cost, signal }, ..) => super::graph::scene::draw(painter, area, moment, cost, signal),
        }
        Drawn::default()
    })
}

/// A stretch of the run around the playhead, which scrolls with it.
pub struct Window {
    from: f64,
    to: f64,
    skip: usize,
    stride: usize,
}

impl Window {
    /// About `points` points of a smooth curve, or the whole run if that is shorter.
    pub fn new(moment: &Moment, points: usize) -> Self {
        Self::skipping(moment, points, moment.recording.smooth_skip())
    }

    /// For small plots, which can do with fewer points where the run is long.
    pub fn coarse(moment: &Moment, points: usize) -> Self {
        let long = moment.run.spec.steps > 4 * points;
        Self::skipping(moment, points, moment.recording.smooth_skip() * if long { 3 } else { 1 })
    }

    fn skipping(moment: &Moment, points: usize, skip: usize) -> Self {
        let stride = moment.recording.stride;
        let last = (moment.run.spec.steps / stride) as f64;
        let span = ((points * skip) as f64).min(last);
        let from = (moment.position - 0.65 * span).clamp(0.0, last - span);
        Self { from, to: from + span, skip, stride }
    }

    /// Always multiples of the skip, so that the curve does not shimmer as it scrolls.
    pub fn frames(&self) -> impl Iterator<Item = usize> + use<> {
        (self.from as usize / self.skip * self.skip..=self.to as usize + self.skip).step_by(self.skip)
    }

    pub fn samples(&self) -> Scale {
        Scale::linear(self.from * self.stride as f64, self.to * self.stride as f64).whole()
    }
}
