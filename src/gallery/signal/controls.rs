//! The sliders of a signal, and the changes that the page makes to one.

use super::{Dataset, SignalSpec, typed};
use crate::controls::{Controls, Coverage, Parameter, Spacing};
use crate::error::{Result, refuse};
use crate::gallery::graph::unemployment;
use crate::matrix::Matrix;
use crate::random::phases;
use crate::run::signal::Noise;
use crate::text::{counted, rounded};

pub static NOISE: Parameter = Parameter {
    key: "noise",
    name: "Noise",
    symbol: "σ",
    spacing: Spacing::LogFromZero,
    range: (1e-6, 1.0),
    help: "The standard deviation of the random error added to each measurement.",
    ..Parameter::USUAL
};

pub static SEED: Parameter = Parameter {
    key: "seed",
    name: "Seed",
    spacing: Spacing::Whole,
    range: (1.0, 100.0),
    coverage: Coverage::Fixed(1.0, 10.0),
    help: "Picks the random numbers: the noise, and any random phases or data.",
    ..Parameter::USUAL
};

pub static OMEGA: Parameter = Parameter {
    key: "omega",
    name: "Angular speed",
    symbol: "ω",
    spacing: Spacing::Log,
    range: (0.01, 5.0),
    positive: true,
    help: "The fastest sinusoid in the data, in radians a second. The others keep their ratio to it.",
    ..Parameter::USUAL
};

pub static AMPLITUDE: Parameter = Parameter {
    key: "amplitude",
    name: "Amplitude",
    range: (0.1, 5.0),
    positive: true,
    help: "The size of the motion.",
    ..Parameter::USUAL
};

static NODES: Parameter = Parameter {
    key: "nodes",
    name: "Sensors",
    symbol: "N",
    spacing: Spacing::Whole,
    range: (3.0, 30.0),
    help: "The number of sensors in the synthetic field.",
    ..Parameter::USUAL
};

static WALK: Parameter = Parameter {
    key: "walk",
    name: "Step of the walk",
    spacing: Spacing::LogFromZero,
    range: (1e-3, 1.0),
    help: "The standard deviation of each random step. The data takes one with each sample, whatever Ts is.",
    ..Parameter::USUAL
};

#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Sinusoid,
    Formula,
    Walk,
}

pub fn noise_controls(controls: &mut Controls, noise: &mut Option<Noise>) {
    noise_controls_as(&NOISE, controls, noise);
}

pub fn noise_controls_as(parameter: &'static Parameter, controls: &mut Controls, noise: &mut Option<Noise>) {
    let Noise { std, seed } = noise.unwrap_or(Noise::SILENT);
    if let Some(std) = controls.slider(parameter, std) {
        *noise = Some(Noise { std, seed });
    }
    if let Some(seed) = controls.slider(&SEED, seed.into()) {
        *noise = Some(Noise { std, seed: seed as u32 });
    }
}

impl SignalSpec {
    pub fn samples(rows: Matrix, noise: Option<Noise>) -> Self {
        Self::Samples { columns: None, coordinates: None, time: None, noise, rows }
    }

    /// Empty unless it is a table.
    pub fn rows(&self) -> Vec<Vec<f64>> {
        if let Self::Samples { rows, .. } = self { rows.to_vec() } else { Vec::new() }
    }

    pub fn noise(&self) -> Option<Noise> {
        match self {
            Self::Sinusoid { noise, .. }
            | Self::Samples { noise, .. }
            | Self::Field { noise, .. }
            | Self::Formula { noise, .. }
            | Self::Walk { noise, .. }
            | Self::Dataset { noise, .. } => *noise,
            Self::Awaited => None,
        }
    }

    /// The number of rows, for recorded data.
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Samples { rows, .. } => Some(rows.len()),
            Self::Dataset { name: Dataset::Unemployment, .. } => Some(unemployment::TABLE.1.len()),
            _ => None,
        }
    }

    pub fn credit(&self) -> Option<&'static str> {
        matches!(self, Self::Dataset { name: Dataset::Unemployment, .. }).then_some(unemployment::CREDIT)
    }

    pub fn controls(&mut self, controls: &mut Controls) {
        let seed = |noise: &Option<Noise>| noise.unwrap_or(Noise::SILENT).seed;
        match self {
            Self::Sinusoid { amplitude, omega, phase, noise, .. } => {
                let old = seed(noise);
                noise_controls(controls, noise);
                // Phases that were drawn from the old seed are drawn again from the new one.
                if seed(noise) != old && *phase == phases(old, phase.len()) {
                    *phase = phases(seed(noise), phase.len());
                }
                controls.largest(&OMEGA, omega);
                controls.largest(&AMPLITUDE, amplitude);
            }
            Self::Field { nodes, noise } => {
                noise_controls(controls, noise);
                controls.whole(&NODES, nodes);
            }
            Self::Samples { noise, .. } | Self::Dataset { noise, .. } | Self::Formula { noise, .. } => {
                noise_controls(controls, noise)
            }
            Self::Walk { std, seed: own, noise, .. } => {
                // One seed serves the walk and its noise.
                let mut shared = Some(Noise { seed: *own, ..noise.unwrap_or(Noise::SILENT) });
                let before = shared;
                noise_controls(controls, &mut shared);
                if shared != before {
                    (*own, *noise) = (seed(&shared), shared);
                }
                controls.real(&WALK, std);
            }
            Self::Awaited => {}
        }
    }

    /// Offers to make it a sinusoid, formulas or a walk, if it is one of those.
    pub fn kind_menu(&mut self, controls: &mut Controls) {
        let (before, width) = match self {
            Self::Sinusoid { amplitude, .. } => (Motion::Sinusoid, amplitude.len()),
            Self::Formula { components, .. } => (Motion::Formula, components.len()),
            Self::Walk { start, .. } => (Motion::Walk, start.len()),
            _ => return,
        };
        let options = [
            (Motion::Sinusoid, "sinusoid", "Sinusoids"),
            (Motion::Formula, "formula", "Formulas in t"),
            (Motion::Walk, "walk", "A random walk"),
        ];
        let (mut chosen, noise, mut first) = (before, self.noise(), vec![0.0; width]);
        controls.menu(("signal", "The data moves by"), &options, &mut chosen);
        if chosen == before {
            return;
        }
        self.build(1.0).into_iter().for_each(|signal| signal.noiseless(0.0, &mut first));
        let seed = noise.unwrap_or(Noise::SILENT).seed;
        *self = match chosen {
            Motion::Sinusoid => {
                let omega = (0..width).map(|i| [0.2, 0.4][i % 2]).collect();
                Self::Sinusoid { amplitude: vec![2.0; width], omega, phase: phases(seed, width), offset: None, noise }
            }
            Motion::Formula => Self::Formula { components: typed::expressions(self, &first), noise },
            Motion::Walk => Self::Walk { start: first.into_iter().map(rounded).collect(), std: 0.1, seed, noise },
        };
    }

    /// Takes newly typed expressions, as many as it had.
    pub fn retype(&mut self, typed: Vec<String>) -> Result<()> {
        let Self::Formula { components, .. } = self else { refuse!("signal.kind", "must be formula for this") };
        if typed.len() != components.len() {
            refuse!(
                "signal",
                "needs {}, one for each component, but has {}",
                counted(components.len(), "line"),
                typed.len()
            );
        }
        *components = typed;
        Ok(())
    }

    /// Repeats or cuts its components, unless they are recorded. New phases are random.
    pub fn resize(&mut self, n: usize) {
        let (amplitude, omega, phase, offset, noise) = match self {
            Self::Sinusoid { amplitude, omega, phase, offset, noise } => (amplitude, omega, phase, offset, noise),
            Self::Formula { components, .. } => {
                return *components = components.iter().cycle().take(n).cloned().collect();
            }
            Self::Walk { start, .. } => return *start = start.iter().cycle().take(n).copied().collect(),
            _ => return,
        };
        for values in [amplitude, omega].into_iter().chain(offset) {
            *values = values.iter().copied().cycle().take(n).collect();
        }
        phase.truncate(n);
        phase.extend_from_slice(&phases(noise.unwrap_or(Noise::SILENT).seed, n)[phase.len()..]);
    }
}
