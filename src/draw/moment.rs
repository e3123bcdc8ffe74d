//! A recorded run, seen from a viewpoint.

use super::Viewpoint;
use super::plot_data::{PlotData, Series};
use crate::run::clock::Measure;

pub struct Moment<'a> {
    pub recording: &'a PlotData,
    pub view: Viewpoint,
    /// The playhead in frames, within what every method has reached.
    pub position: f64,
}

impl<'a> Moment<'a> {
    pub fn new(recording: &'a PlotData, mut view: Viewpoint) -> Self {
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

    pub fn errors(&self, method: usize) -> Series<'a> {
        self.recording.errors(method, self.view.measure)
    }

    /// How many samples late a method's answers are shown.
    pub fn lateness(&self, method: usize) -> f64 {
        if self.view.measure == Measure::Ready { self.recording.tracks[method].timing.lateness } else { 0.0 }
    }

    /// The playhead in a method's frames, so that it reaches each answer when that is ready.
    pub fn position_of(&self, method: usize) -> f64 {
        (self.position - self.lateness(method) / self.recording.stride as f64).max(0.0)
    }

    /// None once the method has diverged.
    pub fn x(&self, method: usize) -> Option<Vec<f64>> {
        self.recording.tracks[method].x.between(self.position_of(method))
    }

    /// Whether a method's bound is drawn. One method may well cross another's.
    pub fn shows_bound(&self, method: usize) -> bool {
        let track = &self.recording.tracks[method];
        !self.view.no_bounds
            && (self.view.all_bounds || method == self.view.focus)
            && track.envelope.is_some()
            && (self.view.measure == Measure::Sample || track.margin.is_some())
    }

    /// The envelope over a method's error at sample k, widened to suit the measure.
    pub fn bound(&self, method: usize, k: usize) -> Option<f64> {
        let track = &self.recording.tracks[method];
        Some(track.envelope.as_ref()?.at(k) + if self.view.measure == Measure::Ready { track.margin? } else { 0.0 })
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
