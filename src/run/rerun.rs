//! A run for the page: recorded in pieces, and raced again without redoing what a change leaves alone.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::frames::Frames;
use super::instance::Instance;
use super::optimal_path::{OptimalPath, PathCache};
use super::recording::Recording;
use super::runner::Runner;
use super::simulation::{Simulation, runner};
use crate::error::Result;
use crate::limits::{ORDER, PATH_CACHE_NUMBERS, SCREEN_NUMBERS, WORK};
use crate::method::Method;

/// The parts of the recording before that still hold. The pieces that follow continue them.
#[derive(Default, Serialize, Deserialize)]
pub struct Kept {
    pub path: bool,
    /// For each method, its place in the race before.
    pub tracks: Vec<Option<usize>>,
}

/// None if the optimal path is too long to keep.
fn cache(instance: &Instance) -> Option<PathCache> {
    let (n, samples, sample) = (instance.dimension(), instance.steps + 1, instance.problem.sample_length());
    let scalars = 2 + instance.problem.multipliers() + instance.problem.coupled_length();
    let room = (PATH_CACHE_NUMBERS / samples).checked_sub(n + scalars)?;
    let [optimum, scalars, samples] = [n, scalars, if sample <= room { sample } else { 0 }].map(|width| {
        let mut frames = Frames::new(width);
        frames.reserve(samples);
        frames
    });
    Some(PathCache { optimum, scalars, samples })
}

impl Simulation {
    pub fn for_screen(instance: Rc<Instance>, methods: &[Method], step_time: f64) -> Result<Self> {
        let mut path = OptimalPath::new(instance.clone(), instance.reference()?, ORDER);
        path.cache = cache(&instance);
        let recording = Some(Recording::new(&instance, methods, step_time, Some(SCREEN_NUMBERS)));
        Ok(Self { recording, ..Self::on(path, methods, step_time)? })
    }

    /// Races other methods on the same path, keeping each runner whose method and delay are still among them.
    /// None if the path has no cache. A refusal changes nothing.
    pub fn rerun(&mut self, methods: &[Method], step_time: f64) -> Result<Option<Kept>> {
        let (instance, Some(_), Some(old)) = (&self.path.instance, &self.path.cache, &self.recording) else {
            return Ok(None);
        };
        let recording = Recording::new(instance, methods, step_time, Some(SCREEN_NUMBERS));
        // Frames at another stride are of no use, and what is not handed over yet would be lost.
        let mut kept = Kept { path: recording.stride == old.stride && self.pending() == 0, tracks: Vec::new() };
        let mut fresh = Vec::new();
        for (i, method) in methods.iter().enumerate() {
            let free = |j: &usize| {
                kept.path
                    && self.runners[*j].method.steps_like(method)
                    && self.runners[*j].failure.is_none()
                    && self.runners[*j].timing == recording.tracks[i].timing
                    && !kept.tracks.contains(&Some(*j))
            };
            let earlier = (0..self.runners.len()).find(free);
            fresh.push(earlier.is_none().then(|| runner(instance, methods, i, step_time)).transpose()?);
            kept.tracks.push(earlier);
        }
        let mut old: Vec<Option<Runner>> = self.runners.drain(..).map(Some).collect();
        for ((fresh, earlier), method) in fresh.into_iter().zip(&kept.tracks).zip(methods) {
            if let Some(mut runner) = fresh.or_else(|| old[(*earlier)?].take()) {
                runner.method = method.clone();
                self.runners.push(runner);
            }
        }
        self.charted = if kept.path { self.charted } else { 0 };
        self.done = self.runners.iter().map(|runner| runner.done).fold(self.charted, usize::min);
        self.recording = Some(recording);
        self.limit_programs(WORK);
        Ok(Some(kept))
    }

    /// The numbers recorded since the last piece was taken.
    pub fn pending(&self) -> usize {
        let Some(recording) = &self.recording else { return 0 };
        let of_tracks = recording
            .tracks
            .iter()
            .flat_map(|track| [&track.errors, &track.delivered, &track.x, &track.w, &track.forecasts]);
        of_tracks.chain([&recording.optimum]).map(|frames| frames.values.len()).sum()
    }

    /// Hands over what has been recorded since the last piece.
    pub fn take_piece<T>(&mut self, hand: impl FnOnce(&Recording) -> T) -> Option<T> {
        self.annotate();
        let recording = self.recording.as_mut()?;
        let handed = hand(recording);
        recording.path_mut().into_iter().for_each(|frames| frames.values.clear());
        recording.tracks.iter_mut().flat_map(|track| track.frames_mut()).for_each(|frames| frames.values.clear());
        Some(handed)
    }
}
