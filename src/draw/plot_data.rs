//! A recording as the page holds it: put together from pieces, and indexed so that it draws quickly.

use std::ops::Deref;

use foretrack_core::linalg::distance;
use serde::Deserialize;

use super::time_axis::TimeAxis;
use crate::run::clock::Measure;
use crate::run::frames::Frames;
use crate::run::metrics::Metric;
use crate::run::recording::{Recording, Track};
use crate::run::rerun::Kept;

impl Frames {
    /// On the straight line between two frames.
    pub fn between(&self, position: f64) -> Option<Vec<f64>> {
        let from = self.get(position as usize)?;
        let to = self.get(position as usize + 1).unwrap_or(from);
        Some(from.iter().zip(to).map(|(a, b)| a + position.fract() * (b - a)).collect())
    }
}

impl Track {
    /// Its name, or where room is `tight` the part that tells it from the others.
    pub fn short_label(&self, tight: bool) -> String {
        let cuts = [
            ("Extrapolation I =", "I ="),
            ("Correction only, ", "Corr., "),
            ("Correction only", "Correction"),
            ("cost aimed ahead", "cost lead"),
            ("answer aimed ahead", "answer lead"),
            (" lead at I =", " lead, I ="),
        ];
        cuts.iter().filter(|_| tight).fold(self.label.clone(), |label, (long, short)| label.replace(long, short))
    }

    /// In the order of [`Plotted::place`].
    fn series(&self) -> [&[f64]; 5] {
        let [gap, regret, residual] = &self.metrics;
        [&self.errors, &self.delivered, gap, regret, residual].map(|frames| &frames.values[..])
    }
}

/// Which of a method's series is meant.
#[derive(Clone, Copy)]
pub enum Plotted {
    Error(Measure),
    Metric(Metric),
}

impl Plotted {
    pub fn place(self) -> usize {
        match self {
            Self::Error(measure) => measure as usize,
            Self::Metric(metric) => 2 + metric as usize,
        }
    }
}

/// The sizes of block, largest first.
const BLOCKS: [usize; 2] = [256, 16];

fn widen(range: (f64, f64), other: (f64, f64)) -> (f64, f64) {
    (range.0.min(other.0), range.1.max(other.1))
}

/// The extremes of each block of a series.
#[derive(Default)]
struct Blocks([Vec<(f64, f64)>; 2]);

impl Blocks {
    /// Takes in the values from `from` onwards.
    fn extend(&mut self, values: &[f64], from: usize) {
        for (blocks, size) in self.0.iter_mut().zip(BLOCKS) {
            blocks.truncate(from / size);
            let extremes = |block: &[f64]| block.iter().map(|value| (*value, *value)).reduce(widen);
            blocks.extend(values[from / size * size..].chunks(size).filter_map(extremes));
        }
    }
}

/// Those of each series of a track.
#[derive(Default)]
struct Index([Blocks; 5]);

impl Index {
    fn series<'a>(&'a self, track: &'a Track, plotted: Plotted) -> Series<'a> {
        Series { values: track.series()[plotted.place()], blocks: &self.0[plotted.place()] }
    }
}

/// A value for each sample.
#[derive(Clone, Copy)]
pub struct Series<'a> {
    pub values: &'a [f64],
    blocks: &'a Blocks,
}

impl Series<'_> {
    /// The greatest value from `from` to the end, exactly.
    pub fn largest_from(&self, from: usize) -> Option<f64> {
        let whole = from.next_multiple_of(BLOCKS[0]).min(self.values.len());
        let rest = self.extremes(whole, self.values.len()).map(|(_, most)| most);
        self.values.get(from..whole)?.iter().copied().chain(rest).reduce(f64::max)
    }

    /// The least and greatest value from `from` up to `to`. A long span is rounded out to whole blocks.
    pub fn extremes(&self, from: usize, to: usize) -> Option<(f64, f64)> {
        let values = self.values.get(from..to.min(self.values.len()))?;
        match self.blocks.0.iter().zip(BLOCKS).find(|(_, size)| values.len() >= 8 * size) {
            Some((blocks, size)) => {
                blocks[from / size..(from + values.len()).div_ceil(size)].iter().copied().reduce(widen)
            }
            None => values.iter().map(|value| (*value, *value)).reduce(widen),
        }
    }
}

/// What a change leaves behind as pale curves.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum GhostPolicy {
    Nothing,
    /// The errors that it replaces.
    Replaced,
    /// The same ghosts as before, as while a slider is dragged.
    Same,
}

pub struct PlotData {
    recording: Recording,
    blocks: Vec<Index>,
    /// With nothing but their errors.
    ghosts: Vec<(Track, Index)>,
    /// The range of each component of the optimum, and of the true one.
    pub ranges: Vec<(f64, f64)>,
    pub time_axis: Option<TimeAxis>,
    /// The length of the optimal path through the frames.
    travelled: f64,

    skip: usize,
}

impl Deref for PlotData {
    type Target = Recording;

    fn deref(&self) -> &Recording {
        &self.recording
    }
}

/// Puts the frames held so far before those of a new piece, and returns how many those were.
fn prepend<const N: usize>(held: [&mut Frames; N], piece: [&mut Frames; N]) -> usize {
    let count = held[0].len();
    for (held, piece) in held.into_iter().zip(piece) {
        held.values.append(&mut piece.values);
        std::mem::swap(held, piece);
    }
    count
}

impl PlotData {
    /// From the first piece of a run.
    pub fn new(piece: Recording) -> Self {
        let mut plot_data = Self {
            recording: piece.clone(),
            blocks: Vec::new(),
            ghosts: Vec::new(),
            ranges: Vec::new(),
            time_axis: None,
            travelled: 0.0,

            skip: 1,
        };
        plot_data.follow(piece, &Kept::default(), GhostPolicy::Nothing);
        plot_data
    }

    /// Adds the next piece of the same run.
    pub fn extend(&mut self, piece: Recording) {
        let all = Kept { path: true, tracks: (0..self.tracks.len()).map(Some).collect() };
        self.follow(piece, &all, GhostPolicy::Same);
    }

    /// Goes on with the first piece of the next run, which continues the parts that are `kept`.
    pub fn follow(&mut self, mut piece: Recording, kept: &Kept, ghost_policy: GhostPolicy) {
        let charted = if kept.path { prepend(self.recording.path_mut(), piece.path_mut()) } else { 0 };
        let mut old: Vec<Option<(Track, Index)>> =
            self.recording.tracks.drain(..).zip(self.blocks.drain(..)).map(Some).collect();
        for (m, track) in piece.tracks.iter_mut().enumerate() {
            let earlier = kept.tracks.get(m).and_then(|place| old.get_mut((*place)?)?.take());
            let (known, mut blocks) = earlier
                .map(|(mut held, blocks)| (prepend(held.frames_mut(), track.frames_mut()), blocks))
                .unwrap_or_default();
            for (blocks, values) in blocks.0.iter_mut().zip(track.series()) {
                // The errors when ready are one behind.
                blocks.extend(values, known.saturating_sub(1).min(values.len()));
            }
            self.blocks.push(blocks);
        }
        if ghost_policy != GhostPolicy::Same {
            let replaced = old.drain(..).flatten().filter(|_| ghost_policy == GhostPolicy::Replaced);
            self.ghosts = replaced.collect();
            for (track, _) in &mut self.ghosts {
                track.frames_mut().into_iter().skip(5).for_each(|frames| frames.values = Vec::new());
            }
        }
        // The old frames go before room is made for the new ones.
        drop(old);
        self.recording = piece;
        self.recording.reserve();
        self.measure_path(charted);
    }

    fn measure_path(&mut self, from: usize) {
        let optimum = &self.recording.optimum;
        if from == 0 {
            (self.ranges, self.travelled) = (vec![(f64::INFINITY, f64::NEG_INFINITY); optimum.width], 0.0);
        }
        for (frame, x) in optimum.values.chunks_exact(optimum.width).enumerate().skip(from) {
            self.travelled += optimum.get(frame.wrapping_sub(1)).map_or(0.0, |last| distance(last, x));
            self.ranges.iter_mut().zip(x).for_each(|(range, x)| *range = widen(*range, (*x, *x)));
        }
        let truths = self.recording.truth.values.chunks_exact(optimum.width).filter(|_| self.recording.against_truth);
        for x in truths.skip(from) {
            self.ranges.iter_mut().zip(x).for_each(|(range, x)| *range = widen(*range, (*x, *x)));
        }
        let extent = self.ranges.iter().map(|(low, high)| (high - low).powi(2)).sum::<f64>().sqrt();
        let per_frame = self.travelled / optimum.len() as f64;
        self.skip = ((extent / per_frame / 150.0) as usize).clamp(1, (optimum.len() / 200).max(1));
    }

    pub fn errors(&self, method: usize, measure: Measure) -> Series<'_> {
        self.series(method, Plotted::Error(measure))
    }

    pub fn series(&self, method: usize, plotted: Plotted) -> Series<'_> {
        self.blocks[method].series(&self.tracks[method], plotted)
    }

    /// The style and the errors of each curve that the last change replaced.
    pub fn ghosts(&self, plotted: Plotted) -> impl Iterator<Item = (usize, Series<'_>)> {
        self.ghosts.iter().map(move |(track, index)| (track.style, index.series(track, plotted)))
    }

    pub fn dimension(&self) -> usize {
        self.optimum.width
    }

    /// What a method's error is measured against.
    pub fn measured_to(&self, method: usize) -> &Frames {
        [&self.truth, &self.tracks[method].optimum].into_iter().find(|frames| frames.width > 0).unwrap_or(&self.optimum)
    }

    /// Whether error is the distance to the true signal and not to the optimum.
    pub fn against_signal(&self) -> bool {
        self.truth.width > 0 && !self.against_truth
    }

    /// Whether errors are to a true optimum that differs from the noisy one.
    pub fn has_two_optima(&self) -> bool {
        self.truth.width > 0 && self.against_truth
    }

    /// The optimum at each frame: the true one, where there are two.
    pub fn true_optimum(&self) -> &Frames {
        if self.has_two_optima() { &self.truth } else { &self.optimum }
    }

    /// That optimum at a position in frames. Against the samples it moves in straight lines, as the measure has it.
    pub fn optimum_at(&self, position: f64) -> Option<Vec<f64>> {
        let fine = self.fine_path.between(position * self.fine_parts as f64);
        fine.or_else(|| self.true_optimum().between(position))
    }

    /// Whether any method aims ahead. Only then is it shown where each aims.
    pub fn has_lead(&self) -> bool {
        self.tracks.iter().any(|track| track.ahead > 0.0)
    }

    /// How many frames a drawn path can skip and still look smooth.
    pub fn smooth_skip(&self) -> usize {
        self.skip
    }
}
