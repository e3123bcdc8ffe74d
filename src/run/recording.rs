//! What a run keeps for printing and drawing. It is plain data, which a worker sends to the page in pieces.

use foretrack_core::bounds::Envelope;
use foretrack_core::cost::Curvature;
use foretrack_core::moving::{Moving, Part};
use foretrack_core::predictor::{Basis, PredictorKind};
use foretrack_core::{Lead, Problem};

use super::clock::Timing;
use super::frames::Frames;
use super::instance::Instance;
use super::metrics::Metric;
use super::optimal_path::OptimalPath;
use super::runner::Runner;
use super::snapshot::Snapshot;
use super::truth::Truth;
use crate::limits::{MEMORY, RESULT_NUMBERS};
use crate::method::{Method, labels};

/// A longer run plays too fast for its predictions to be seen. Up to this length no frame is skipped.
const FORECAST_STEPS: usize = 20_000;

/// The most points of a [`Recording::fine_path`], in all and in one sample.
const FINE_POINTS: usize = 4_000;
const FINE_PARTS: usize = 8;

/// One method's part. It stops where the method diverges.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Track {
    pub label: String,
    /// Its colour and marker.
    pub style: usize,
    pub basis: Basis,
    /// The order, for plain extrapolation.
    pub order: Option<usize>,
    /// The prediction and the correction steps that it takes.
    pub steps: [usize; 2],
    pub lead: Option<Lead>,
    /// Its answer is for the moment so many samples after the sample.
    pub ahead: f64,
    pub timing: Timing,
    pub diverged: bool,
    pub envelope: Option<Envelope>,
    /// What the envelope is widened by for `delivered`.
    pub margin: Option<f64>,
    /// Of width one, and for every sample.
    pub errors: Frames,
    /// Likewise, the error when each answer is ready. Empty if the method does not fit in Ts.
    pub delivered: Frames,
    /// Likewise each metric, in the order of `Metric::ALL`. One that was not asked for has no width.
    pub metrics: [Frames; 3],
    pub x: Frames,
    /// The true optimum when each answer is ready, where that is solved for.
    pub truth_when_ready: Frames,
    /// `‖Ax + By − c‖`
    pub violation: Frames,
    pub w: Frames,
    pub y: Frames,
    /// The learned weights of an adaptive method.predictor.
    pub weights: Frames,
    /// What was predicted for each sample, where a scene can draw it: the parts that move, and then the cost as
    /// [`Snapshot::flatten`] writes it.
    pub forecasts: Frames,
    /// Of a quadratic program that is drawn by its constraints: the side at which it expected each, while it waited.
    pub expected: Frames,
    /// In a closed loop: its own optimum, its plant's state, the input of each answer, and the distance to the reference.
    pub optimum: Frames,
    pub state: Frames,
    pub input: Frames,
    pub distance: Frames,
}

impl Track {
    /// What a closed loop adds to its result, by name.
    pub fn closed_loop(&self) -> [(&'static str, &Frames); 4] {
        [("distance", &self.distance), ("state", &self.state), ("input", &self.input), ("optimum", &self.optimum)]
    }

    /// The metrics that were asked for, by name.
    pub fn named_metrics(&self) -> impl Iterator<Item = (&'static str, &Frames)> {
        Metric::ALL.map(Metric::key).into_iter().zip(&self.metrics).filter(|(_, frames)| frames.width > 0)
    }

    /// The five series that have a value for every sample come first.
    pub fn frames_mut(&mut self) -> [&mut Frames; 17] {
        let [gap, regret, residual] = &mut self.metrics;
        [
            &mut self.errors,
            &mut self.delivered,
            gap,
            regret,
            residual,
            &mut self.forecasts,
            &mut self.expected,
            &mut self.x,
            &mut self.truth_when_ready,
            &mut self.violation,
            &mut self.w,
            &mut self.y,
            &mut self.weights,
            &mut self.optimum,
            &mut self.state,
            &mut self.input,
            &mut self.distance,
        ]
    }
}

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Recording {
    pub ts: f64,
    pub steps: usize,
    /// The seconds that one solver step takes.
    pub step_time: f64,
    pub x0: Vec<f64>,
    /// Of the components of x, when they are columns of a user's table.
    pub names: Option<Vec<String>>,
    /// Points off the optimal path that a scene keeps in view.
    pub other_minima: Vec<Vec<f64>>,
    pub curvature: Curvature,
    pub moving: Moving,

    /// Frames are kept for every `stride`-th sample. Errors are kept for all.
    pub stride: usize,
    /// Samples that every track has reached.
    pub done: usize,
    /// The largest `‖x*‖`.
    pub size: f64,
    /// No optimum is further than this from the true one.
    pub accuracy: f64,
    pub optimum: Frames,
    /// w* and y*.
    pub w: Frames,
    pub y: Frames,
    /// What errors are measured to, where that is not the optimum: the true signal, or the optimum without noise.
    pub truth: Frames,
    pub against_truth: bool,
    /// Against the truth, on a line or in the plane: the true optimum `fine_parts` times in each sample.
    pub fine_path: Frames,
    /// 1 where there is no such path.
    pub fine_parts: usize,
    /// For a cost on a line or in the plane, which a scene can draw from its sample.
    pub samples: Frames,
    pub tracks: Vec<Track>,
}

/// An error below this may be rounding: in the method, or in an optimum of this accuracy and size.
pub fn rounding_floor(accuracy: f64, size: f64) -> f64 {
    accuracy.max(1e-13 * size)
}

impl Recording {
    /// With a budget, keeps about that many numbers in frames at most, and adds what the page's panels draw.
    pub fn new(instance: &Instance, methods: &[Method], step_time: f64, budget: Option<usize>) -> Self {
        let (n, problem) = (instance.dimension(), &instance.problem);
        let drawn = |wanted: bool, width: usize| Frames::new(if wanted && budget.is_some() { width } else { 0 });
        let constraint = problem.constraint.as_ref();
        // A result that only fits without w and y goes without them.
        let every = (instance.steps + 1) as f64
            * ((n + problem.reported_multipliers() + problem.coupled_length() + 2) * (methods.len() + 1)) as f64;
        let [w, y] = [problem.reported_multipliers(), problem.coupled_length()]
            .map(|width| if budget.is_some() || every <= RESULT_NUMBERS { width } else { 0 });
        let loop_widths = instance
            .plant
            .as_ref()
            .map_or([0; 4], |plant| [n, plant.start().len(), plant.input(&instance.guess).len(), 1]);
        let forecast = |method: &Method| {
            let depth = method.predictor.depth();
            drawn(
                n <= 2
                    && method.np() > 0
                    && method.program.is_none()
                    && instance.steps <= FORECAST_STEPS
                    && (depth <= MEMORY + 1 || problem.cost.has_static_hessian()),
                problem.moving.width() + Snapshot::flat_length(&*problem.cost, depth),
            )
        };
        let fine_parts = if instance.against_truth && n <= 2 && budget.is_some() {
            (FINE_POINTS / instance.steps.max(1)).clamp(1, FINE_PARTS)
        } else {
            1
        };
        let track = |(i, (method, label)): (usize, (&Method, String))| {
            let timing = Timing::new(method, instance.ts, step_time);
            Track {
                label,
                style: method.style.unwrap_or(i),
                basis: if method.program.is_some() { Basis::Nothing } else { method.predictor.basis() },
                order: (method.predictor.kind == PredictorKind::Extrapolation
                    && method.lead.is_none()
                    && method.program.is_none()
                    && method.predictor.span.is_none())
                .then(|| method.predictor.order()),
                lead: method.lead,
                // At order 1 the polynomial is a constant, and a lead moves nothing.
                ahead: if method.lead.is_some() && method.predictor.order() > 1 { timing.lateness } else { 0.0 },
                steps: [method.np(), method.nc],
                timing,
                diverged: false,
                envelope: None,
                margin: None,
                errors: Frames::new(1),
                delivered: Frames::new(1),
                metrics: Metric::ALL.map(|metric| Frames::new(instance.metrics.contains(&metric).into())),
                forecasts: forecast(method),
                expected: drawn(problem.standard_form.is_some() && n != 2 && method.program.is_none(), w),
                optimum: Frames::new(loop_widths[0]),
                state: Frames::new(loop_widths[1]),
                input: Frames::new(loop_widths[2]),
                distance: Frames::new(loop_widths[3]),
                x: Frames::new(n),
                truth_when_ready: drawn(instance.against_truth && method.nc > 0 && timing.lateness < 1.0, n),
                violation: drawn(constraint.is_some(), 1),
                w: Frames::new(w),
                y: Frames::new(y),
                weights: drawn(
                    method.predictor.kind == PredictorKind::Adaptive && method.program.is_none(),
                    method.predictor.memory() + 1,
                ),
            }
        };
        let mut recording = Self {
            ts: instance.ts,
            steps: instance.steps,
            step_time,
            x0: instance.x0.clone(),
            names: instance.names.clone(),
            other_minima: instance.other_minima.clone(),
            curvature: problem.curvature,
            moving: problem.moving.clone(),
            stride: 1,
            done: 0,
            size: 0.0,
            accuracy: 0.0,
            optimum: Frames::new(n),
            w: Frames::new(w),
            y: Frames::new(y),
            truth: if instance.truth_differs { Frames::new(n) } else { drawn(instance.against_signal, n) },
            against_truth: instance.against_truth,
            fine_path: drawn(fine_parts > 1, n),
            fine_parts,
            samples: drawn(n <= 2, problem.sample_length()),
            tracks: methods.iter().zip(labels(methods, &[])).enumerate().map(track).collect(),
        };
        // The truth, the samples and the forecasts are left out of the count, as the errors are.
        let of_tracks = recording.tracks.iter().flat_map(|track| {
            [&track.x, &track.violation, &track.w, &track.y, &track.weights, &track.optimum, &track.state]
                .into_iter()
                .chain([&track.truth_when_ready, &track.expected])
        });
        let width: usize =
            of_tracks.chain([&recording.optimum, &recording.w, &recording.y]).map(|frames| frames.width).sum();
        recording.stride = budget.map_or(1, |budget| (instance.steps + 1).div_ceil(budget / width));
        recording
    }

    pub fn path_mut(&mut self) -> [&mut Frames; 6] {
        [&mut self.optimum, &mut self.w, &mut self.y, &mut self.truth, &mut self.samples, &mut self.fine_path]
    }

    /// Makes room for the whole run.
    pub fn reserve(&mut self) {
        let (samples, frames) = (self.steps + 1, self.steps / self.stride + 1);
        self.path_mut().into_iter().for_each(|part| part.reserve(frames));
        for track in &mut self.tracks {
            track.errors.reserve(samples);
            track.delivered.reserve(samples);
            track.frames_mut().into_iter().for_each(|part| part.reserve(frames));
        }
    }

    pub(super) fn push_path(&mut self, path: &mut OptimalPath) {
        if self.fine_path.width > 0 {
            self.push_fine_path(path);
        }
        let OptimalPath { now, instance, constraints, .. } = path;
        if now.k.is_multiple_of(self.stride) {
            self.optimum.push(&now.optimum);
            let found =
                (self.w.width > 0).then(|| constraints.multipliers(&instance.problem, &now.optimum, &now.sample));
            self.w.push(found.flatten().unwrap_or(&now.dual));
            self.y.push(now.dual.get(self.w.width..).unwrap_or_default());
            self.truth.push(&now.truth);
            self.samples.push(&now.sample);
        }
    }

    /// From the sample before to the present one. A point that cannot be solved for is drawn at the present one.
    fn push_fine_path(&mut self, OptimalPath { now, instance, .. }: &OptimalPath) {
        let end = if now.truth.is_empty() { &now.optimum } else { &now.truth };
        let mut truth = Truth::new(instance).ok();
        for part in (1..self.fine_parts).filter(|_| now.k > 0) {
            let position = (now.k - 1) as f64 + part as f64 / self.fine_parts as f64;
            let solved = truth.as_mut().and_then(|truth| truth.solve(instance, position, end, now.scale).ok());
            self.fine_path.push(solved.map_or(end, |(x, _)| x));
        }
        self.fine_path.push(end);
    }

    /// Before the runner takes its next sample.
    pub(super) fn push_forecast(&mut self, method: usize, runner: &mut Runner, problem: &Problem) {
        let expected = &mut self.tracks[method].expected;
        if expected.width > 0 && runner.diverged_at.is_none() && runner.done.is_multiple_of(self.stride) {
            let algorithm = runner.forecast().is_some().then(|| runner.stepper.built_in_mut()).flatten();
            expected.push(&algorithm.map_or(Vec::new(), |algorithm| runner.constraints.expected(problem, algorithm)));
        }
        let frames = &mut self.tracks[method].forecasts;
        if frames.width > 0 && runner.diverged_at.is_none() {
            frames.push(
                &runner
                    .forecast()
                    .map(|cost| [&cost.places[..], &Snapshot::flatten(cost)].concat())
                    .unwrap_or_default(),
            );
        }
    }

    pub(super) fn push_track(&mut self, method: usize, runner: &mut Runner, path: &OptimalPath) {
        let (track, has_stopped) = (&mut self.tracks[method], runner.has_stopped());
        if has_stopped {
            return;
        }
        track.errors.values.push(runner.error);
        track.delivered.values.extend(runner.delivered);
        if let Some(metrics) = &runner.metrics {
            track.metrics.iter_mut().zip(metrics.now).for_each(|(frames, value)| frames.push(&[value]));
        }
        if let Some(truth) = path.when_ready(runner.timing.lateness)
            && (path.now.k - 1).is_multiple_of(self.stride)
        {
            track.truth_when_ready.push(truth);
        }
        if !path.now.k.is_multiple_of(self.stride) {
            return;
        }
        runner.stepper.built_in_mut().into_iter().for_each(|algorithm| track.weights.push(algorithm.weights()));
        let algorithm = &runner.stepper;
        track.x.push(algorithm.x());
        let problem = &path.instance.problem;
        let found =
            (track.w.width > 0).then(|| runner.constraints.multipliers(problem, algorithm.x(), &path.now.sample));
        track.w.push(found.flatten().unwrap_or(algorithm.w()));
        track.y.push(algorithm.y());
        if let Some(closed_loop) = &runner.closed_loop {
            track.optimum.push(&closed_loop.optimum.x);
            track.state.push(&closed_loop.world.state);
            track.input.push(&closed_loop.input);
            track.distance.push(&[closed_loop.distance]);
        }
        if let Some(constraint) = problem.constraint.as_ref().filter(|_| track.violation.width > 0) {
            let c = problem.moving.at(&path.now.sample[problem.cost.sample_length()..]).get(Part::C);
            track.violation.push(&[constraint.violation(algorithm.x(), algorithm.y(), c.unwrap_or(&constraint.c))]);
        }
    }
}
