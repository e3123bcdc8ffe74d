//! One run of a scenario, and its result in the public format.

use std::fmt;
use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Scenario, Spec};
use crate::error::{Result, refuse};
use crate::limits::RESULT_NUMBERS;
use crate::run::csv::{write_samples, write_summaries};
use crate::run::frames::Frames;
use crate::run::memo::Memo;
use crate::run::recording::{Recording, Track};
use crate::run::simulation::Simulation;

/// The result of running a [`Scenario`]. Methods are numbered from 0, in the scenario's order.
pub struct Run(pub(crate) Simulation);

impl fmt::Debug for Run {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let errors: Vec<_> = (0..self.0.runners.len()).map(|method| self.asymptotic(method)).collect();
        out.debug_struct("Run").field("samples", &self.0.done).field("asymptotic", &errors).finish_non_exhaustive()
    }
}

impl Scenario {
    /// Runs to the end, keeping every iterate.
    pub fn run(&self) -> Result<Run> {
        Run::new(&self.0, true, |_| {})
    }

    /// Runs to the end in constant memory, keeping no per-sample values.
    pub fn summarise(&self) -> Result<Run> {
        Run::new(&self.0, false, |_| {})
    }
}

impl Run {
    /// `progress` is told the share that is done, a hundred times or so.
    pub(crate) fn new(spec: &Spec, recorded: bool, progress: impl Fn(f64)) -> Result<Self> {
        let instance = spec.compile(&Memo::default())?;
        let each = if instance.plant.is_some() { 2 * instance.dimension() + 9 } else { instance.dimension() + 2 };
        let each = each + instance.metrics.len();
        let numbers = (spec.steps + 1) as f64 * (each * (spec.methods.len() + 1)) as f64;
        if recorded && numbers > RESULT_NUMBERS {
            refuse!(
                "steps",
                "the full result would hold {numbers:.1e} numbers; the limit is {RESULT_NUMBERS:e}. Ask for the summary (--summary), or lower steps"
            );
        }
        let mut simulation = Simulation::new(instance.clone(), &spec.methods, spec.step_time())?;
        if recorded {
            simulation.recording.insert(Recording::new(&instance, &spec.methods, spec.step_time(), None)).reserve();
        }
        for percent in 0..100 {
            progress(percent as f64 / 100.0);
            while simulation.done < spec.steps * (percent + 1) / 100 {
                simulation.step()?;
            }
        }
        simulation.finish()?;
        Ok(Self(simulation))
    }

    /// The optimum of sample `k`; in `mpc`, that of a vehicle which follows each optimum at once. None in a summary, or beyond the run.
    pub fn optimum(&self, k: usize) -> Option<&[f64]> {
        self.0.recording.as_ref()?.optimum.get(k)
    }

    /// The optimum of sample `k` without its noise, in a noisy run that is measured against the truth.
    pub fn truth(&self, k: usize) -> Option<&[f64]> {
        self.0.recording.as_ref()?.truth.get(k)
    }

    /// A method's answer to sample `k`. None in a summary, or once it has diverged.
    pub fn x(&self, method: usize, k: usize) -> Option<&[f64]> {
        self.0.recording.as_ref()?.tracks.get(method)?.x.get(k)
    }

    /// A bound on the distance from any optimum of the run to the true one. Errors below it mean nothing.
    pub fn accuracy(&self) -> f64 {
        self.0.path.accuracy
    }

    /// A method's multiplier at sample `k`, for which `∇f(x) = Aᵀw`. None as for [`x`](Self::x), and without a constraint.
    pub fn w(&self, method: usize, k: usize) -> Option<&[f64]> {
        self.0.recording.as_ref()?.tracks.get(method)?.w.get(k)
    }

    /// Likewise its y, with `Ax + By = c`.
    pub fn y(&self, method: usize, k: usize) -> Option<&[f64]> {
        self.0.recording.as_ref()?.tracks.get(method)?.y.get(k)
    }

    /// A method's error at each sample, up to where it diverged. Empty in a summary.
    pub fn errors(&self, method: usize) -> &[f64] {
        self.0
            .recording
            .as_ref()
            .and_then(|recording| recording.tracks.get(method))
            .map_or(&[], |track| &track.errors.values)
    }

    /// A method's `gap`, `regret` or `residual` at each sample, up to where it diverged. None in a summary, or if the
    /// scenario's `measures` do not list it.
    pub fn measure(&self, method: usize, name: &str) -> Option<&[f64]> {
        let mut metrics = self.0.recording.as_ref()?.tracks.get(method)?.named_metrics();
        metrics.find(|(key, _)| *key == name).map(|(_, frames)| &frames.values[..])
    }

    /// The largest error over the second half of the run. None if the method diverged.
    pub fn asymptotic(&self, method: usize) -> Option<f64> {
        self.0.runners.get(method)?.asymptotic()
    }

    /// The bound on the asymptotic error: the paper's, or ours for `solution` or a lead. None where its assumptions fail.
    pub fn bound(&self, method: usize) -> Option<f64> {
        self.0.runners.get(method)?.theory(&self.0.path).bound
    }

    /// Seconds from a sample's arrival until a method's answer to it is ready: Nc times the time of a step.
    pub fn delay(&self, method: usize) -> Option<f64> {
        Some(self.0.runners.get(method)?.timing.delay)
    }

    /// A method's error at the moment when each answer but the last is ready. None in a summary, if the
    /// method diverged, or if its steps take longer than the sampling time.
    pub fn delivered(&self, method: usize) -> Option<&[f64]> {
        let track = self.0.recording.as_ref()?.tracks.get(method)?;
        (track.timing.fits && !track.diverged).then_some(&track.delivered.values)
    }

    /// The largest of those over the second half of the run. A summary keeps it.
    pub fn delivered_asymptotic(&self, method: usize) -> Option<f64> {
        self.0.runners.get(method)?.delivered_asymptotic()
    }

    /// Writes the result in the public format.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        Ok(serde_json::to_writer(out, &Json(self))?)
    }

    /// Writes a table with a row for each sample or, for a summary, for each method.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        match &self.0.recording {
            Some(recording) => write_samples(recording, 0..recording.done, out),
            None => write_summaries(&self.0.summaries(), self.accuracy(), out),
        }
    }
}

/// A list with an entry for each sample, computed as it is written so that a long run needs no second copy.
struct PerSample<F>(usize, F);

impl<T: Serialize, F: Fn(usize) -> T> Serialize for PerSample<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.0).map(&self.1))
    }
}

/// None for frames of no width.
fn listed<'a>(frames: &'a Frames, count: usize) -> Option<PerSample<impl Fn(usize) -> Option<&'a [f64]>>> {
    (frames.width > 0).then_some(PerSample(count, |k| frames.get(k)))
}

#[derive(serde::Serialize)]
struct WithArrays<'a, Summary, X, Errors, Bounds, Dual> {
    #[serde(flatten)]
    summary: Summary,
    x: X,
    error: Errors,
    envelope: Option<Bounds>,
    delivered: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    w: Option<Dual>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<Dual>,
    #[serde(flatten)]
    further: FurtherArrays<'a>,
}

/// What a closed loop and the metrics add to a method's result, for so many samples.
struct FurtherArrays<'a>(&'a Track, usize);

impl Serialize for FurtherArrays<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (key, frames) in
            self.0.closed_loop().into_iter().filter(|(_, frames)| frames.width > 0).chain(self.0.named_metrics())
        {
            match frames.width {
                1 => map.serialize_entry(key, &PerSample(self.1, |k| frames.values.get(k)))?,
                _ => map.serialize_entry(key, &listed(frames, self.1))?,
            }
        }
        map.end()
    }
}

struct Json<'a>(&'a Run);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let (run, count) = (self.0, self.0.0.done);
        let mut map = serializer.serialize_map(None)?;
        let Some(recording) = &run.0.recording else {
            map.serialize_entry("methods", &run.0.summaries())?;
            map.serialize_entry("accuracy", &run.accuracy())?;
            return map.end();
        };
        map.serialize_entry("t", &PerSample(count, |k| k as f64 * run.0.path.instance.ts))?;
        map.serialize_entry("optimum", &PerSample(count, |k| run.optimum(k)))?;
        let methods = run.0.summaries().into_iter().enumerate().map(|(i, summary)| WithArrays {
            x: PerSample(count, move |k| run.x(i, k)),
            error: PerSample(count, move |k| run.errors(i).get(k)),
            envelope: summary.theory.envelope.clone().map(|envelope| PerSample(count, move |k| envelope.at(k))),
            delivered: run.delivered(i),
            w: listed(&recording.tracks[i].w, count),
            y: listed(&recording.tracks[i].y, count),
            further: FurtherArrays(&recording.tracks[i], count),
            summary,
        });
        map.serialize_entry("methods", &methods.collect::<Vec<_>>())?;
        map.serialize_entry("accuracy", &run.accuracy())?;
        for (key, frames) in [("w", &recording.w), ("y", &recording.y)] {
            listed(frames, count).map_or(Ok(()), |list| map.serialize_entry(key, &list))?;
        }
        listed(&recording.truth, count).map_or(Ok(()), |list| map.serialize_entry("truth", &list))?;
        map.end()
    }
}
