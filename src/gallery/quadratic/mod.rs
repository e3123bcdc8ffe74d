//! `½xᵀHx + qᵀx` subject to `l ≤ Ax ≤ u` and `lower ≤ x ≤ upper`, where any of the vectors may move.

mod presets;
mod scene;
mod view;

use foretrack_core::linalg::Linear;
use foretrack_core::{Part, Problem, Quadratic};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::ProblemDefinition;
use super::least_squares::Measurements;
use super::preset::Preset;
use super::signal::{SignalSpec, moving};
use crate::check;
use crate::error::{Result, refuse};
use crate::fields::movable::Movable;
use crate::fields::numbers::Numbers;
use crate::fields::signal::list_length;
use crate::limits::{DIMENSION, FACTORISED};
use crate::matrix::Matrix;
use crate::run::instance::{Instance, Setting, Variation, start};
use crate::run::signal::{MovingPart, Signal};

type Side = Option<Movable<Option<f64>>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Quadratic", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct QuadraticSpec {
    #[serde(rename = "H")]
    pub h: Matrix,
    pub q: Option<Movable>,
    #[serde(rename = "A")]
    pub a: Option<Matrix>,
    #[cfg_attr(test, ts(optional = nullable))]
    pub l: Option<Movable<Option<f64>>>,
    #[cfg_attr(test, ts(optional = nullable))]
    pub u: Option<Movable<Option<f64>>>,
    #[cfg_attr(test, ts(optional = nullable))]
    pub lower: Option<Movable<Option<f64>>>,
    #[cfg_attr(test, ts(optional = nullable))]
    pub upper: Option<Movable<Option<f64>>>,
    pub stage: Option<StageSpec>,
}

/// The size of one stage of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "PlanStage", optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct StageSpec {
    pub variables: usize,
    /// Of A. None by default.
    pub rows: Option<usize>,
}

/// A signal that gives `length` values for each sample of a run, or one for all of them.
fn spread(signal: &SignalSpec, field: &str, length: usize, setting: Setting) -> Result<Signal> {
    let signal = signal.build_as(field, setting.ts)?;
    signal.check_length(setting.steps, 1).map_err(|e| e.within(field))?;
    if ![1, length].contains(&signal.width) {
        refuse!(field, "gives {} values for each sample, but needs {length}", signal.width);
    }
    Ok(signal)
}

impl QuadraticSpec {
    fn sides(&self) -> [(Part, &Side); 4] {
        [(Part::L, &self.l), (Part::U, &self.u), (Part::Lower, &self.lower), (Part::Upper, &self.upper)]
    }

    fn side_signals(&self) -> moving::Signals<'_> {
        self.sides().into_iter().filter_map(|(part, side)| Some((part, side.as_ref()?.signal()?))).collect()
    }

    /// The rows of A.
    fn rows(&self) -> usize {
        self.a.as_ref().map_or(0, |a| a.len())
    }

    fn has_bounds(&self) -> bool {
        self.lower.is_some() || self.upper.is_some()
    }

    /// l, u, lower and upper at the first sample.
    fn first_sides(&self, setting: Setting) -> Result<Vec<Vec<f64>>> {
        let first = |(part, side): (Part, &Side)| {
            let is_of_a = [Part::L, Part::U].contains(&part);
            let (length, each) = if is_of_a { (self.rows(), "row of A") } else { (self.h.len(), "variable") };
            let (field, none) = (part.key(), part.no_bound().unwrap_or_default());
            match side {
                None => Ok(vec![none; length]),
                Some(_) if length == 0 => {
                    refuse!(field, "bounds the rows of A, which is missing. Bounds on x are lower and upper")
                }
                Some(Movable::Fixed(numbers)) => {
                    check::length(field, numbers.length().unwrap_or(length), length, each)?;
                    numbers.spread(field, length, none)
                }
                Some(Movable::Moving(signal)) => {
                    let mut values = vec![0.0; length];
                    MovingPart { signal: spread(signal, field, length, setting)?, length }.row(0, &mut values);
                    Ok(values)
                }
            }
        };
        self.sides().into_iter().map(first).collect()
    }

    /// With its sides where they are at the first sample.
    fn problem(&self, setting: Setting) -> Result<(Problem, Vec<MovingPart>)> {
        check::matrix("H", &self.h, FACTORISED, FACTORISED)?;
        self.a.iter().try_for_each(|a| check::matrix("A", a, DIMENSION, DIMENSION).map(drop))?;
        let sides = self.first_sides(setting)?;
        let key = (self.h.clone(), self.a.clone(), sides.clone(), self.has_bounds(), self.stage);
        let problem = setting.memo.recall(key, || {
            let mut program = Quadratic::new(self.h.to_vec());
            if let Some(a) = &self.a {
                program = program.with_rows(a.to_vec(), sides[0].clone(), sides[1].clone());
            }
            if self.has_bounds() {
                program = program.with_bounds(sides[2].clone(), sides[3].clone());
            }
            if let Some(StageSpec { variables, rows }) = self.stage {
                program = program.with_stage(variables, rows.unwrap_or(0));
            }
            Problem::quadratic(&program)
        })?;
        moving::set_moving(problem, &self.side_signals(), setting)
    }

    /// q
    fn linear_term(&self, setting: Setting) -> Result<Signal> {
        let n = self.h.len();
        let signal = match self.q.as_ref().unwrap_or(&Movable::Fixed(Numbers::All(0.0))) {
            Movable::Moving(signal) => spread(signal, "q", n, setting)?,
            Movable::Fixed(numbers) => Signal::constant(numbers.spread("q", n, 0.0)?, setting.ts),
        };
        if signal.width != n {
            refuse!("q", "gives 1 value for each sample, but needs {n}");
        }
        Ok(signal)
    }
}

impl ProblemDefinition for QuadraticSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn signal_width(scenario: &Value, pointer: &str) -> Option<usize> {
        if pointer == "/problem/q" { list_length(&scenario["problem"]["H"]).or(Some(1)) } else { Some(1) }
    }

    fn all_signals(&self) -> Vec<&SignalSpec> {
        let sides = self.side_signals().into_iter().map(|(_, signal)| signal);
        self.q.iter().filter_map(Movable::signal).chain(sides).collect()
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        let (problem, moving_parts) = self.problem(setting)?;
        let (n, q) = (self.h.len(), self.linear_term(setting)?);
        Ok(Instance {
            variation: q.changes(&Linear::scaled_identity(n, 1.0), 1.0).map_or(Variation::Measured, Variation::Known),
            sample_work: q.work + moving_parts.iter().map(|part| part.signal.work).sum::<f64>(),
            moving_parts,
            ..Instance::new(problem, Measurements(q), setting, start(setting.x0, n)?)
        })
    }
}
