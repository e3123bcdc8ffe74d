//! The data that moves a problem. Row k is a function of k alone, noise included.

use std::rc::Rc;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::gallery::graph::field;
use crate::limits::{DATA_ROWS, GRAPH_NODES};
use crate::random::Random;
use crate::table;
use crate::table::Standardise;
use crate::tracking::bounds::Changes;
use crate::tracking::linalg::{Linear, norm};

pub const UNEMPLOYMENT_CREDIT: &str = "Monthly unemployment rates in 14 US industries, 2000 to 2010, each standardised. \
    Source: US Bureau of Labor Statistics, through vega-datasets. BLS.gov cannot vouch for the data or analyses derived \
    from these data after the data have been retrieved from BLS.gov.";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Noise {
    pub std: f64,
    #[serde(default = "first_seed")]
    #[cfg_attr(test, ts(as = "Option<u32>", optional))]
    pub seed: u32,
}

pub fn first_seed() -> u32 {
    1
}

impl Noise {
    pub const SILENT: Self = Self { std: 0.0, seed: 1 };

    pub fn add(&self, k: usize, row: &mut [f64]) {
        if self.std > 0.0 {
            let mut random = Random::for_sample(self.seed, k);
            row.iter_mut().for_each(|value| *value += self.std * random.normal());
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Dataset {
    Unemployment,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind", rename = "Signal"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum SignalSpec {
    Sinusoid {
        amplitude: Vec<f64>,
        omega: Vec<f64>,
        phase: Vec<f64>,
        #[cfg_attr(test, ts(optional))]
        offset: Option<Vec<f64>>,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
    },
    Samples {
        #[cfg_attr(test, ts(optional))]
        columns: Option<Vec<String>>,
        /// Longitude and latitude, for each column.
        #[cfg_attr(test, ts(optional))]
        coordinates: Option<Vec<Vec<f64>>>,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
        rows: Rc<Vec<Vec<f64>>>,
    },
    /// Synthetic: sensors under a wave whose direction turns.
    Field {
        nodes: usize,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
    },
    Dataset {
        name: Dataset,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
    },
}

impl SignalSpec {
    pub fn samples(rows: Vec<Vec<f64>>) -> Self {
        Self::Samples { columns: None, coordinates: None, noise: None, rows: Rc::new(rows) }
    }

    pub fn noise_mut(&mut self) -> &mut Option<Noise> {
        let (Self::Sinusoid { noise, .. }
        | Self::Samples { noise, .. }
        | Self::Field { noise, .. }
        | Self::Dataset { noise, .. }) = self;
        noise
    }

    /// The number of rows, for recorded data.
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Samples { rows, .. } => Some(rows.len()),
            Self::Dataset { name, .. } => name.read().ok().map(|table| table.rows.len()),
            _ => None,
        }
    }
}

impl Dataset {
    fn read(self) -> Result<&'static table::Table> {
        static UNEMPLOYMENT: LazyLock<Result<table::Table>> = LazyLock::new(|| {
            let file = table::File {
                name: "unemployment".into(),
                bytes: include_bytes!("../gallery/graph/unemployment.csv").into(),
            };
            table::read(
                &[file],
                &table::Options { standardise: Some(Standardise::Columns), ..table::Options::default() },
            )
        });
        match self {
            Self::Unemployment => UNEMPLOYMENT.as_ref().map_err(Clone::clone),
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

enum Source {
    Waves(Vec<Wave>),
    Rows(Rc<Vec<Vec<f64>>>),
    Field(Vec<[f64; 2]>),
}

pub struct Signal {
    source: Source,
    ts: f64,
    noise: Noise,
    pub width: usize,
    pub names: Option<Vec<String>>,
    /// Where each column's sensor is, on a flat map with equal scales.
    pub places: Option<Vec<[f64; 2]>>,
    /// If the places are on the Earth: the map's length of a degree of longitude.
    pub meridian_gap: Option<f64>,
}

impl Signal {
    pub fn new(spec: &SignalSpec, ts: f64) -> Result<Self> {
        let (mut names, mut places, mut meridian_gap) = (None, None, None);
        let (source, width, noise) = match spec {
            SignalSpec::Sinusoid { amplitude, omega, phase, offset, noise } => {
                let width = amplitude.len();
                if !(1..=DATA_ROWS).contains(&width) {
                    refuse!("amplitude", "needs from 1 to {DATA_ROWS} numbers, but has {width}");
                }
                let offset = offset.clone().unwrap_or_else(|| vec![0.0; width]);
                for (field, values) in
                    [("amplitude", amplitude), ("omega", omega), ("phase", phase), ("offset", &offset)]
                {
                    check::vector(field, values, width, "amplitude")?;
                }
                let wave =
                    |i: usize| Wave { amplitude: amplitude[i], omega: omega[i], phase: phase[i], offset: offset[i] };
                (Source::Waves((0..width).map(wave).collect()), width, noise)
            }
            SignalSpec::Samples { rows, columns, coordinates, noise } => {
                let width = check::matrix("rows", rows, usize::MAX, DATA_ROWS)?;
                if let Some(columns) = columns.as_ref().filter(|columns| columns.len() != width) {
                    refuse!("columns", "needs {width} names, one for each column, but has {}", columns.len());
                }
                names.clone_from(columns);
                (places, meridian_gap) = coordinates.as_deref().map(|pairs| flatten(pairs, width)).transpose()?.unzip();
                (Source::Rows(rows.clone()), width, noise)
            }
            SignalSpec::Field { nodes, noise } => {
                check::count("nodes", *nodes, 2, GRAPH_NODES)?;
                places = Some(field::sensors(*nodes));
                (Source::Field(field::sensors(*nodes)), *nodes, noise)
            }
            SignalSpec::Dataset { name, noise } => {
                let table = name.read()?;
                let width = table.columns.len();
                names = Some(table.columns.clone());
                (Source::Rows(Rc::new(table.rows.clone())), width, noise)
            }
        };
        let noise = noise.unwrap_or(Noise::SILENT);
        check::nonnegative("noise.std", noise.std)?;
        Ok(Self { source, ts, noise, width, names, places, meridian_gap })
    }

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
            Source::Field(sensors) => field::measure(sensors, t, out),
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

/// An equirectangular projection about the mean latitude.
fn flatten(coordinates: &[Vec<f64>], width: usize) -> Result<(Vec<[f64; 2]>, f64)> {
    if coordinates.len() != width {
        refuse!("coordinates", "needs {width} pairs, one for each column, but has {}", coordinates.len());
    }
    for (i, pair) in coordinates.iter().enumerate() {
        if pair.len() != 2 || !(pair[0].abs() <= 360.0 && pair[1].abs() <= 90.0) {
            refuse!(format!("coordinates[{i}]"), "must be [longitude, latitude] in degrees");
        }
    }
    let squeeze = (coordinates.iter().map(|pair| pair[1]).sum::<f64>() / width as f64).to_radians().cos();
    Ok((coordinates.iter().map(|pair| [pair[0] * squeeze, pair[1]]).collect(), squeeze))
}
