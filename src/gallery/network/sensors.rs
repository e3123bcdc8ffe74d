//! The short form of a network: sensors in the plane that locate a moving target. Each measures it along one
//! direction, so none could do so alone. The data is synthetic.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use foretrack_core::linalg::{distance, dot};
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::Agents;
use crate::check;
use crate::error::{Result, refuse};
use crate::gallery::lap::LeaderPath;
use crate::limits::{AGENTS, LINKS};
use crate::random::Random;
use crate::run::signal::{Noise, Signal, Source};

/// Of the target's lap. The sensors are within a radius of 1.
const AMPLITUDE: f64 = 0.55;
/// The turn from one seed of a sunflower to the next, which spreads any number of them evenly.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Topology {
    Ring,
    /// Round agent 0.
    Star,
    Complete,
    /// Spread over a disc, each linked to those within range.
    Geometric,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Sensors", optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct SensorsSpec {
    pub count: usize,
    pub topology: Topology,
    pub path: Option<LeaderPath>,
    pub period: Option<f64>,
    /// The standard deviation of each measurement's error.
    pub noise: Option<f64>,
    /// That of each sensor's fixed error, by which they disagree.
    pub bias: Option<f64>,
}

/// Evenly round a unit circle, clockwise from the top.
pub fn round(count: usize) -> impl Iterator<Item = [f64; 2]> {
    (0..count).map(move |i| FRAC_PI_2 - TAU * i as f64 / count as f64).map(|angle| [angle.cos(), angle.sin()])
}

impl SensorsSpec {
    pub fn path(&self) -> LeaderPath {
        self.path.unwrap_or(LeaderPath::Lissajous)
    }

    pub fn period(&self) -> f64 {
        self.period.unwrap_or(60.0)
    }

    pub fn bias(&self) -> f64 {
        self.bias.unwrap_or(0.05)
    }

    pub fn target(&self, t: f64) -> [f64; 2] {
        self.path().at(AMPLITUDE, self.period(), t)
    }

    /// The direction along which a sensor measures. Neighbours in the list differ widely.
    fn direction(i: usize) -> [f64; 2] {
        let angle = PI * (0.1 + 0.414_213_562 * i as f64);
        [angle.cos(), angle.sin()]
    }

    pub fn places(&self) -> Vec<[f64; 2]> {
        let seed = |i: usize| {
            let (radius, angle) = (((i as f64 + 0.7) / self.count as f64).sqrt(), GOLDEN_ANGLE * i as f64);
            [radius * angle.cos(), radius * angle.sin()]
        };
        match self.topology {
            Topology::Ring | Topology::Complete => round(self.count).collect(),
            Topology::Star => [[0.0; 2]].into_iter().chain(round(self.count - 1)).collect(),
            Topology::Geometric => (0..self.count).map(seed).collect(),
        }
    }

    pub fn edges(&self) -> Vec<[usize; 2]> {
        let count = self.count;
        match self.topology {
            Topology::Ring => {
                (0..count).map(|i| [i, (i + 1) % count]).take(if count == 2 { 1 } else { count }).collect()
            }
            Topology::Star => (1..count).map(|i| [0, i]).collect(),
            Topology::Complete => (0..count).flat_map(|i| (i + 1..count).map(move |j| [i, j])).collect(),
            Topology::Geometric => {
                // The places are in order of their radius, so the search for neighbours can stop early.
                let (places, range) = (&self.places(), 2.3 / (count as f64).sqrt());
                let radius = |i: usize| distance(&places[i], &[0.0; 2]);
                let neighbours = |i: usize| {
                    let near = (i + 1..count).take_while(move |j| radius(*j) - radius(i) <= range);
                    near.filter(move |j| distance(&places[i], &places[*j]) <= range).map(move |j| [i, j])
                };
                (0..count).flat_map(neighbours).collect()
            }
        }
    }

    pub fn build(&self, ts: f64, seed: u32) -> Result<Agents> {
        check::count("count", self.count, 2, AGENTS)?;
        check::positive("period", self.period())?;
        check::nonnegative("noise", self.noise.unwrap_or(0.0))?;
        check::nonnegative("bias", self.bias())?;
        if self.topology == Topology::Complete && self.count * (self.count - 1) / 2 > LINKS {
            refuse!("count", "gives a complete network more than the limit of {LINKS} links");
        }
        let (spec, directions) = (self.clone(), (0..self.count).map(Self::direction).collect::<Vec<_>>());
        let designs = directions.iter().map(|direction| DMatrix::from_row_slice(1, 2, direction)).collect();
        let mut random = Random::for_design(seed);
        let offsets: Vec<f64> = (0..self.count).map(|_| self.bias() * random.normal()).collect();
        let measure = move |t: f64, out: &mut [f64]| {
            let target = spec.target(t);
            out.iter_mut()
                .zip(&directions)
                .zip(&offsets)
                .for_each(|((out, direction), offset)| *out = dot(direction, &target) + offset);
        };
        let noise = Noise { std: self.noise.unwrap_or(0.0), seed };
        Ok((
            designs,
            vec![Signal {
                source: Source::Function(Box::new(measure)),
                ts,
                noise,
                width: self.count,
                work: 30.0 * self.count as f64,
                names: None,
                sites: None,
            }],
        ))
    }
}
