//! A recorded run, seen from a viewpoint.

use foretrack_core::linalg::add_scaled;

use super::Viewpoint;
use super::plot_data::{PlotData, Plotted, Series};
use crate::run::clock::Measure;
use crate::run::metrics::Metric;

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

    /// The true one, where there are two.
    pub fn optimum(&self) -> Vec<f64> {
        self.recording.optimum_at(self.position).unwrap_or_default()
    }

    /// None unless it differs from [`Self::optimum`].
    pub fn noisy_optimum(&self) -> Option<Vec<f64>> {
        self.recording.has_two_optima().then(|| self.recording.optimum.between(self.position))?
    }

    /// The point of the optimal path that the selected method's answer is for, in a race with a lead.
    pub fn aim(&self) -> Option<Vec<f64>> {
        let (track, position) = (&self.recording.tracks[self.view.focus], self.position_of(self.view.focus));
        track.x.get(position as usize).filter(|_| self.recording.has_lead())?;
        self.recording.optimum_at(position + track.ahead / self.recording.stride as f64)
    }

    /// Writes the first `count` components of a method's answer at a frame, less what the error plot measures it to.
    pub fn offset(&self, method: usize, frame: usize, count: usize, offset: &mut Vec<f64>) -> Option<()> {
        let (track, optimum) = (&self.recording.tracks[method], self.recording.measured_to(method));
        let late = self.lateness(method).min(1.0) / self.recording.stride as f64;
        track.x.get(frame).filter(|_| !self.overruns(method))?[..count].clone_into(offset);
        let mut subtract =
            |share: f64, x: &[f64]| offset.iter_mut().zip(x).for_each(|(offset, x)| *offset -= share * x);
        if let Some(truth) = track.truth_when_ready.get(frame).filter(|_| late > 0.0) {
            subtract(1.0, truth);
        } else {
            subtract(1.0 - late, optimum.get(frame)?);
            subtract(late, optimum.get(frame + 1).or(optimum.get(frame))?);
        }
        Some(())
    }

    pub fn errors(&self, method: usize) -> Series<'a> {
        self.recording.errors(method, self.view.measure)
    }

    /// What the error plot shows in place of the error.
    pub fn metric(&self) -> Option<Metric> {
        self.view.metric.filter(|metric| self.recording.tracks[0].metrics[*metric as usize].width > 0)
    }

    pub fn plotted(&self) -> Plotted {
        self.metric().map_or(Plotted::Error(self.view.measure), Plotted::Metric)
    }

    /// A method's curve in the error plot.
    pub fn curve(&self, method: usize) -> Series<'a> {
        self.recording.series(method, self.plotted())
    }

    /// The largest over the second half of the run, or of what has been computed. None if there is none, or it diverged.
    pub fn worst_error(&self, method: usize) -> Option<f64> {
        let errors = self.errors(method);
        let from = (self.recording.steps / 2).min(errors.values.len() / 2);
        errors.largest_from(from).filter(|_| !self.recording.tracks[method].diverged)
    }

    /// How many samples late a method's answers are shown.
    pub fn lateness(&self, method: usize) -> f64 {
        if self.view.measure == Measure::Ready { self.recording.tracks[method].timing.lateness } else { 0.0 }
    }

    /// The playhead in a method's frames, so that it reaches each answer when that is ready.
    pub fn position_of(&self, method: usize) -> f64 {
        (self.position - self.lateness(method) / self.recording.stride as f64).max(0.0)
    }

    /// Whether a method has no answers under the measure, because its steps take longer than Ts.
    pub fn overruns(&self, method: usize) -> bool {
        self.view.measure == Measure::Ready && !self.recording.tracks[method].timing.fits
    }

    /// None once the method has diverged, or if it overruns.
    pub fn x(&self, method: usize) -> Option<Vec<f64>> {
        self.x_at(method, self.position_of(method))
    }

    /// Between two answers a method moves as the optimum that it aims at does, and its offset from that changes evenly.
    /// A straight line would show the bend of the path as an error.
    pub fn x_at(&self, method: usize, position: f64) -> Option<Vec<f64>> {
        let (track, share) = (&self.recording.tracks[method], position.fract());
        let mut x = track.x.between(position).filter(|_| !self.overruns(method))?;
        if self.recording.fine_parts > 1
            && let [Some(now), Some(from), Some(to)] = [position, position.floor(), position.ceil()]
                .map(|position| self.recording.optimum_at(position + track.ahead))
        {
            for (weight, optimum) in [(1.0, now), (share - 1.0, from), (-share, to)] {
                add_scaled(&mut x, weight, &optimum);
            }
        }
        Some(x)
    }

    /// Whether a method's bound is drawn. One method may well cross another's.
    pub fn shows_bound(&self, method: usize) -> bool {
        let track = &self.recording.tracks[method];
        !self.view.no_bounds
            && self.metric().is_none()
            && (self.view.all_bounds || method == self.view.focus)
            && track.envelope.is_some()
            && (self.view.measure == Measure::Sample || track.margin.is_some())
    }

    /// The envelope over a method's error at sample k, moved to suit the measure. A lead's is lower when ready.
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
