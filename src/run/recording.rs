//! What a run keeps for printing and drawing.

use super::simulation::Simulation;
use crate::tracking::linalg::distance;
use crate::tracking::method::Method;
use crate::tracking::predictor::PredictorKind;

/// Vectors of one length, end to end.
pub struct Frames {
    width: usize,
    values: Vec<f64>,
}

impl Frames {
    fn new(width: usize, expected: usize) -> Self {
        Self { width, values: Vec::with_capacity(width * expected) }
    }

    /// Cuts or pads with zeros to the width.
    fn push(&mut self, frame: &[f64]) {
        let end = self.values.len() + self.width;
        self.values.extend_from_slice(&frame[..frame.len().min(self.width)]);
        self.values.resize(end, 0.0);
    }

    pub fn len(&self) -> usize {
        self.values.len().checked_div(self.width).unwrap_or(0)
    }

    pub fn get(&self, frame: usize) -> Option<&[f64]> {
        (frame < self.len()).then(|| &self.values[frame * self.width..][..self.width])
    }

    /// On the straight line between two frames.
    pub fn between(&self, position: f64) -> Option<Vec<f64>> {
        let from = self.get(position as usize)?;
        let to = self.get(position as usize + 1).unwrap_or(from);
        Some(from.iter().zip(to).map(|(a, b)| a + position.fract() * (b - a)).collect())
    }
}

/// The sizes of block, largest first.
const BLOCKS: [usize; 2] = [256, 16];

/// A value for each sample, with the extremes of each block so that a long series draws quickly.
#[derive(Default)]
pub struct Series {
    pub values: Vec<f64>,
    blocks: [Vec<(f64, f64)>; 2],
}

fn widen(range: (f64, f64), other: (f64, f64)) -> (f64, f64) {
    (range.0.min(other.0), range.1.max(other.1))
}

impl Series {
    fn push(&mut self, value: f64) {
        for (blocks, size) in self.blocks.iter_mut().zip(BLOCKS) {
            match blocks.last_mut().filter(|_| !self.values.len().is_multiple_of(size)) {
                Some(block) => *block = widen(*block, (value, value)),
                None => blocks.push((value, value)),
            }
        }
        self.values.push(value);
    }

    /// The least and greatest value from `from` up to `to`. A long span is rounded out to whole blocks.
    pub fn extremes(&self, from: usize, to: usize) -> Option<(f64, f64)> {
        let values = self.values.get(from..to.min(self.values.len()))?;
        match self.blocks.iter().zip(BLOCKS).find(|(_, size)| values.len() >= 8 * size) {
            Some((blocks, size)) => {
                blocks[from / size..(from + values.len()).div_ceil(size)].iter().copied().reduce(widen)
            }
            None => values.iter().map(|value| (*value, *value)).reduce(widen),
        }
    }
}

/// One method's part. It stops where the method diverges.
pub struct Track {
    pub errors: Series,
    pub x: Frames,
    /// The first component of w, and the constraint violation.
    pub dual: Frames,
    pub y: Frames,
    /// The learned weights of an adaptive predictor.
    pub weights: Frames,
}

pub struct Recording {
    /// Frames are kept for every `stride`-th sample. Errors are kept for all.
    pub stride: usize,
    pub optimum: Frames,
    /// The first component of w*.
    pub multiplier: Frames,
    pub tracks: Vec<Track>,
    /// The range of each component of the optimum.
    pub ranges: Vec<(f64, f64)>,
    /// The length of the optimal path through the frames.
    travelled: f64,
}

impl Recording {
    /// With a budget, keeps at most that many numbers in frames, and adds what the page's panels draw.
    pub fn new(simulation: &Simulation, methods: &[Method], budget: Option<usize>) -> Self {
        let (n, problem) = (simulation.instance.dimension(), &simulation.instance.problem);
        let constraint = problem.constraint.as_ref().filter(|_| budget.is_some());
        let dual = usize::from(constraint.is_some());
        let y = constraint.and_then(|constraint| constraint.coupling.as_ref()).map_or(0, |y| y.b.columns());
        let weights = |method: &Method| {
            if budget.is_some() && method.predictor.kind == PredictorKind::Adaptive {
                method.predictor.memory() + 1
            } else {
                0
            }
        };
        let width = n + dual + methods.iter().map(|method| n + 2 * dual + y + weights(method)).sum::<usize>();
        let stride = budget.map_or(1, |budget| (simulation.steps + 1).div_ceil(budget / width));
        let frames = |width: usize| Frames::new(width, simulation.steps / stride + 1);
        let track = |method: &Method| Track {
            errors: Series { values: Vec::with_capacity(simulation.steps + 1), ..Series::default() },
            x: frames(n),
            dual: frames(2 * dual),
            y: frames(y),
            weights: frames(weights(method)),
        };
        Self {
            stride,
            optimum: frames(n),
            multiplier: frames(dual),
            tracks: methods.iter().map(track).collect(),
            ranges: vec![(f64::INFINITY, f64::NEG_INFINITY); n],
            travelled: 0.0,
        }
    }

    /// Records the sample that the simulation has just taken.
    pub fn push(&mut self, simulation: &mut Simulation) {
        let keep = (simulation.done - 1).is_multiple_of(self.stride);
        if keep {
            let x = &simulation.optimum.x;
            self.travelled +=
                self.optimum.get(self.optimum.len().wrapping_sub(1)).map_or(0.0, |last| distance(last, x));
            self.optimum.push(x);
            self.multiplier.push(&simulation.optimum.w);
            self.ranges.iter_mut().zip(x).for_each(|(range, x)| *range = widen(*range, (*x, *x)));
        }
        let live =
            self.tracks.iter_mut().zip(&mut simulation.runners).filter(|(_, runner)| runner.diverged_at.is_none());
        for (track, runner) in live {
            track.errors.push(runner.error);
            if !keep {
                continue;
            }
            track.x.push(runner.tracker.x());
            track.weights.push(runner.tracker.weights());
            if let Some(constraint) = simulation.instance.problem.constraint.as_ref().filter(|_| track.dual.width > 0) {
                let y = runner.tracker.y().to_vec();
                track.dual.push(&[runner.tracker.state()[0], constraint.violation(runner.tracker.x(), &y)]);
                track.y.push(&y);
            }
        }
    }

    /// How many frames a drawn path can skip and still look smooth.
    pub fn smooth_skip(&self) -> usize {
        let extent = self.ranges.iter().map(|(low, high)| (high - low).powi(2)).sum::<f64>().sqrt();
        let per_frame = self.travelled / self.optimum.len() as f64;
        ((extent / per_frame / 150.0) as usize).clamp(1, (self.optimum.len() / 200).max(1))
    }
}
