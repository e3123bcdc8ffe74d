//! The data that moves a problem. Row k is a function of k alone, noise included.

use crate::error::{Result, refuse};
pub use crate::fields::signal::Noise;
use crate::matrix::Matrix;
use crate::random::Random;
use crate::tracking::bounds::Changes;
use crate::tracking::linalg::{Linear, norm};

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
}

/// Where the columns' sensors are, on a flat map with equal scales.
#[cfg_attr(not(feature = "web"), expect(dead_code))]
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
    pub names: Option<Vec<String>>,
    #[cfg_attr(not(feature = "web"), expect(dead_code))]
    pub sites: Option<Sites>,
}

impl Signal {
    /// Checks that there are rows for `steps` steps, when each sample takes `window` of them.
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
            _ => Ok(()),
        }
    }

    pub fn row(&self, k: usize, out: &mut [f64]) {
        let t = k as f64 * self.ts;
        match &self.source {
            Source::Waves(waves) => out.iter_mut().zip(waves).for_each(|(out, wave)| *out = wave.at(t)),
            Source::Rows(rows) => out.copy_from_slice(&rows[k]),
            Source::Function(rule) => rule(t, out),
        }
        self.noise.add(k, out);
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
