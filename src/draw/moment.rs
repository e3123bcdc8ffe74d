//! A recorded run, seen from a viewpoint.

use super::Viewpoint;
use super::footage::Footage;

pub struct Moment<'a> {
    pub recording: &'a Footage,
    pub view: Viewpoint,
    /// The playhead in frames, within what every method has reached.
    pub position: f64,
}

impl<'a> Moment<'a> {
    pub fn new(recording: &'a Footage, mut view: Viewpoint) -> Self {
        view.focus = view.focus.min(recording.tracks.len() - 1);
        view.playhead = view.playhead.max(0.0).min(recording.steps as f64);
        let position = (view.playhead / recording.stride as f64).min(((recording.done - 1) / recording.stride) as f64);
        Self { recording, view, position }
    }

    pub fn methods(&self) -> std::ops::Range<usize> {
        0..self.recording.tracks.len()
    }

    pub fn style(&self, method: usize) -> usize {
        self.recording.tracks[method].style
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
}
