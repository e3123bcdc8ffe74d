//! The data that moves a problem. Row k is a function of k alone, noise included.

use foretrack_core::bounds::Changes;
use foretrack_core::linalg::{Linear, norm};

use super::walk::Walk;
use crate::error::{Result, refuse};
pub use crate::fields::signal::Noise;
use crate::limits::{MAGNITUDE, WORK};
use crate::matrix::Matrix;
use crate::random::Random;
use crate::text::number;

impl Noise {
    pub const SILENT: Self = Self { std: 0.0, seed: 1 };

    pub fn add(&self, k: usize, row: &mut [f64]) {
        if self.std > 0.0 {
            let mut random = Random::for_sample(self.seed, k);
            row.iter_mut().for_each(|value| *value += self.std * random.normal());
        }
    }
}

/// `offset + amplitude·sin(omega·t + phase)`
#[derive(Clone, Copy)]
pub struct Wave {
    pub amplitude: f64,
    pub omega: f64,
    pub phase: f64,
    pub offset: f64,
}

impl Wave {
    pub fn at(&self, t: f64) -> f64 {
        self.offset + self.amplitude * (self.omega * t + self.phase).sin()
    }

    pub fn rate(&self, t: f64) -> f64 {
        self.amplitude * self.omega * (self.omega * t + self.phase).cos()
    }
}

/// Writes the row for a time t.
type Rule = Box<dyn Fn(f64, &mut [f64])>;

pub enum Source {
    Waves(Vec<Wave>),
    Rows(Matrix),
    Function(Rule),
    /// One that a user has typed, and that may not be defined at every time.
    Typed(Rule),
    Walk(Walk),
}

/// Where the columns' sensors are, on a flat map with equal scales.
pub struct Sites {
    pub places: Vec<[f64; 2]>,
    /// If the places are on the Earth: the map's length of a degree of longitude.
    pub meridian_gap: Option<f64>,
}

pub struct Signal {
    pub source: Source,
    pub ts: f64,
    pub noise: Noise,
    pub width: usize,
    /// Multiply-adds in one row.
    pub work: f64,
    pub names: Option<Vec<String>>,
    pub sites: Option<Sites>,
}

impl Signal {
    pub fn constant(values: Vec<f64>, ts: f64) -> Self {
        let (width, still) = (values.len(), |offset| Wave { amplitude: 0.0, omega: 0.0, phase: 0.0, offset });
        let source = Source::Waves(values.into_iter().map(still).collect());
        Self { source, ts, noise: Noise::SILENT, width, work: 30.0 * width as f64, names: None, sites: None }
    }

    /// Checks that there are finite rows for `steps` steps, when each sample takes `window` of them.
    pub fn check_length(&self, steps: usize, window: usize) -> Result<()> {
        match &self.source {
            Source::Rows(rows) if rows.len() < steps + window => {
                let fix = match rows.len().saturating_sub(window) {
                    0 => "Add rows".into(),
                    most => format!("Add rows, or lower steps to {most}"),
                };
                let why = if window == 1 { "steps + 1" } else { "steps + window" };
                refuse!("rows", "too few samples: has {} rows, but needs {} ({why}). {fix}", rows.len(), steps + window)
            }
            Source::Typed(rule) => {
                let mut row = vec![0.0; self.width];
                if (steps + window) as f64 * self.work > 0.01 * WORK {
                    refuse!("components", "are too many or too long to evaluate at {steps} samples. Lower steps");
                }
                for t in (0..steps + window).map(|k| k as f64 * self.ts) {
                    rule(t, &mut row);
                    if let Some(i) = row.iter().position(|value| value.is_nan() || value.abs() > MAGNITUDE) {
                        refuse!(
                            format!("components[{i}]"),
                            "is not defined, or is above {MAGNITUDE:e} in size, at t = {}",
                            number(t)
                        );
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    pub fn row(&self, k: usize, out: &mut [f64]) {
        self.noiseless(k as f64, out);
        self.noise.add(k, out);
    }

    /// At a position in samples, which may lie between two. Recorded rows are joined by straight lines.
    pub fn noiseless(&self, position: f64, out: &mut [f64]) {
        let t = position * self.ts;
        match &self.source {
            Source::Waves(waves) => out.iter_mut().zip(waves).for_each(|(out, wave)| *out = wave.at(t)),
            Source::Function(rule) | Source::Typed(rule) => rule(t, out),
            Source::Walk(walk) => walk.at(position, out),
            Source::Rows(rows) => {
                let (k, share) = (position as usize, position.fract());
                out.copy_from_slice(&rows[k]);
                if let Some(next) = rows.get(k + 1).filter(|_| share > 0.0) {
                    out.iter_mut().zip(next).for_each(|(out, next)| *out += share * (next - *out));
                }
            }
        }
    }

    /// The time derivative of row k, less its noise. False if it is not known.
    pub fn rate(&self, k: usize, out: &mut [f64]) -> bool {
        let Some(waves) = self.waves() else { return false };
        out.iter_mut().zip(waves).for_each(|(out, wave)| *out = wave.rate(k as f64 * self.ts));
        true
    }

    /// The field that sets its width.
    pub fn sized_by(&self) -> &'static str {
        match self.source {
            Source::Waves(_) => "amplitude",
            Source::Typed(_) => "components",
            Source::Walk(_) => "start",
            _ => "rows",
        }
    }

    pub fn waves(&self) -> Option<&[Wave]> {
        if let Source::Waves(waves) = &self.source { Some(waves) } else { None }
    }

    /// The exact bounds for `q = Dᵀd`, when d is a sinusoid without noise.
    ///
    /// With `vᵢ = |aᵢ|(ωᵢTs)^I`, both `‖D‖‖v‖` and `Σ vᵢ‖row i of D‖` are valid; this takes the smaller.
    pub fn changes(&self, design: &Linear, gain: f64) -> Option<Changes> {
        let waves = self.waves().filter(|_| self.noise.std == 0.0)?;
        let lengths = design.row_lengths();
        Some(std::array::from_fn(|i| {
            let sizes: Vec<f64> =
                waves.iter().map(|w| (w.amplitude * (w.omega * self.ts).powi(i as i32 + 1)).abs()).collect();
            let by_row: Vec<f64> = sizes.iter().zip(&lengths).map(|(size, length)| size * length).collect();
            if matches!(design, Linear::Diagonal(_)) {
                norm(&by_row)
            } else {
                (gain * norm(&sizes)).min(by_row.iter().sum())
            }
        }))
    }
}

/// The signal of a part of the constraints. One column stands for every value of the part. Several for one
/// value, which only a demand may have, add up.
pub struct MovingPart {
    pub signal: Signal,
    pub length: usize,
}

impl MovingPart {
    fn fit(&self, out: &mut [f64], write: impl FnOnce(&mut [f64])) {
        if self.signal.width == self.length {
            return write(out);
        }
        let mut row = vec![0.0; self.signal.width];
        write(&mut row);
        out.fill(row.iter().sum());
    }

    pub fn row(&self, k: usize, out: &mut [f64]) {
        self.fit(out, |row| self.signal.row(k, row));
    }

    pub fn noiseless(&self, position: f64, out: &mut [f64]) {
        self.fit(out, |row| self.signal.noiseless(position, row));
    }

    /// For a part of one value.
    pub fn total(&self, k: usize) -> f64 {
        let mut total = [0.0];
        self.row(k, &mut total);
        total[0]
    }

    pub fn rate(&self, k: usize, out: &mut [f64]) {
        self.fit(out, |row| _ = self.signal.rate(k, row));
    }
}

/// Hands each moving part its share of `values`.
pub fn each_moving_part(moving_parts: &[MovingPart], mut values: &mut [f64], write: impl Fn(&MovingPart, &mut [f64])) {
    for moving_part in moving_parts {
        let own;
        (own, values) = values.split_at_mut(moving_part.length);
        write(moving_part, own);
    }
}
