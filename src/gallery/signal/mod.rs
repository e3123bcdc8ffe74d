//! The `signal` field, which several problems have.

pub mod controls;
pub mod moving;
mod typed;

use foretrack_core::Cost;

use super::formula::expression::Formula;
use super::graph::{field, unemployment};
use crate::check;
use crate::error::{Result, refuse};
pub use crate::fields::signal::{Dataset, SignalSpec};
use crate::fields::timestamps::Timestamps;
use crate::limits::{DATA_ROWS, GRAPH_NODES};
use crate::run::signal::{Noise, Signal, Sites, Source, Wave};
use crate::run::walk::Walk;

impl SignalSpec {
    pub fn build(&self, ts: f64) -> Result<Signal> {
        self.build_as("signal", ts)
    }

    /// For one in a field of another name.
    pub fn build_as(&self, field: &str, ts: f64) -> Result<Signal> {
        self.checked(ts).map_err(|e| e.within(field))
    }

    fn checked(&self, ts: f64) -> Result<Signal> {
        let (mut names, mut sites, mut work) = (None, None, 0.0_f64);
        let (source, width, noise) = match self {
            Self::Sinusoid { amplitude, omega, phase, offset, noise } => {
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
            Self::Samples { rows, columns, coordinates, time, noise } => {
                time.as_ref().map_or(Ok(()), Timestamps::check).map_err(|e| e.within("time"))?;
                let width = check::matrix("rows", rows, usize::MAX, DATA_ROWS)?;
                if let Some(columns) = columns.as_ref().filter(|columns| columns.len() != width) {
                    refuse!("columns", "needs {width} names, one for each column, but has {}", columns.len());
                }
                names.clone_from(columns);
                sites = coordinates.as_deref().map(|pairs| flatten(pairs, width)).transpose()?;
                (Source::Rows(rows.clone()), width, noise)
            }
            Self::Field { nodes, noise } => {
                check::count("nodes", *nodes, 2, GRAPH_NODES)?;
                let sensors = field::sensors(*nodes);
                sites = Some(Sites { places: sensors.clone(), meridian_gap: None });
                (Source::Function(Box::new(move |t, out| field::measure(&sensors, t, out))), *nodes, noise)
            }
            Self::Dataset { name: Dataset::Unemployment, noise } => {
                let (columns, rows) = &*unemployment::TABLE;
                names = Some(columns.clone());
                (Source::Rows(rows.clone()), columns.len(), noise)
            }
            Self::Formula { components, noise } => {
                let formulas = typed::parse(components)?;
                work = formulas.iter().map(Formula::work).sum();
                let rule = move |t: f64, out: &mut [f64]| {
                    out.iter_mut().zip(&formulas).for_each(|(out, formula)| *out = formula.value(&[0.0], &[t]));
                };
                (Source::Typed(Box::new(rule)), components.len(), noise)
            }
            Self::Walk { start, std, seed, noise } => {
                if !(1..=DATA_ROWS).contains(&start.len()) {
                    refuse!("start", "needs from 1 to {DATA_ROWS} numbers, but has {}", start.len());
                }
                check::vector("start", start, start.len(), "component")?;
                check::nonnegative("std", *std)?;
                (Source::Walk(Walk::new(start.clone(), *std, *seed)), start.len(), noise)
            }
            Self::Awaited => refuse!("", "is missing"),
        };
        let noise = noise.unwrap_or(Noise::SILENT);
        check::nonnegative("noise.std", noise.std)?;
        Ok(Signal { source, ts, noise, width, work: work.max(30.0 * width as f64), names, sites })
    }
}

/// An equirectangular projection about the mean latitude.
fn flatten(coordinates: &[Vec<f64>], width: usize) -> Result<Sites> {
    if coordinates.len() != width {
        refuse!("coordinates", "needs {width} pairs, one for each column, but has {}", coordinates.len());
    }
    for (i, pair) in coordinates.iter().enumerate() {
        if pair.len() != 2 || !(pair[0].abs() <= 360.0 && pair[1].abs() <= 90.0) {
            refuse!(format!("coordinates[{i}]"), "must be [longitude, latitude] in degrees");
        }
    }
    let squeeze = (coordinates.iter().map(|pair| pair[1]).sum::<f64>() / width as f64).to_radians().cos();
    Ok(Sites {
        places: coordinates.iter().map(|pair| [pair[0] * squeeze, pair[1]]).collect(),
        meridian_gap: Some(squeeze),
    })
}
