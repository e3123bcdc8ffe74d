//! The part of a run that a scrolling plot shows.

use super::Moment;
use super::axes::Scale;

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
        let long = moment.recording.steps > 4 * points;
        Self::skipping(moment, points, moment.recording.smooth_skip() * if long { 3 } else { 1 })
    }

    /// So many frames in a row, with none left out.
    pub fn every_frame(moment: &Moment, frames: usize) -> Self {
        Self::skipping(moment, frames.max(1), 1)
    }

    fn skipping(moment: &Moment, points: usize, skip: usize) -> Self {
        let stride = moment.recording.stride;
        let last = (moment.recording.steps / stride) as f64;
        let span = ((points * skip) as f64).min(last);
        let from = (moment.position - 0.65 * span).clamp(0.0, last - span);
        Self { from, to: from + span, skip, stride }
    }

    /// Always multiples of the skip, so that the curve does not shimmer as it scrolls.
    pub fn frames(&self) -> impl Iterator<Item = usize> + use<> {
        (self.from as usize / self.skip * self.skip..=self.to as usize + self.skip).step_by(self.skip)
    }

    /// Whether it holds the whole run, and so does not scroll.
    pub fn is_whole(&self, moment: &Moment) -> bool {
        self.to - self.from >= (moment.recording.steps / self.stride) as f64
    }

    pub fn samples(&self) -> Scale {
        Scale::linear(self.from * self.stride as f64, self.to * self.stride as f64).whole()
    }
}
