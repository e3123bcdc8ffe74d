//! The changes that the page makes to a scenario, where they take more than setting a field.

use std::rc::Rc;

use serde::Deserialize;

use super::reshape;
use crate::error::{Error, Result, refuse};
use crate::gallery::formula::expression::Formula;
use crate::gallery::general::handles;
use crate::gallery::general::handles::{Handle, rounded};
use crate::gallery::{LeastSquaresSpec, ProblemSpec};
use crate::limits::FORMULA_DIMENSION;
use crate::run::signal::SignalSpec;
use crate::scenario::Spec;
use crate::study::parameters::Parameter;
use crate::text::excerpt;
use crate::tracking::linalg::dot;
use crate::tracking::solver::ConstraintSpec;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind"))]
#[serde(rename_all = "kebab-case")]
pub enum Edit {
    /// Sets a parameter, for one method or for all.
    Set {
        key: String,
        value: f64,
        method: Option<usize>,
    },
    Regularizer {
        name: String,
    },
    /// A typed cost. The dimension follows the variables in it.
    Cost {
        text: String,
    },
    /// D, A, B and c as pasted text. Empty text means none.
    Matrices {
        d: String,
        a: String,
        b: String,
        c: String,
    },
    Drag {
        handle: Handle,
        to: [f64; 2],
    },
    /// Makes the pointer's positions the data, in place of the signal or after those recorded so far.
    Lead {
        points: Vec<[f64; 2]>,
        restart: bool,
    },
}

impl Edit {
    pub fn apply(self, spec: &mut Spec) -> Result<()> {
        match self {
            Self::Set { key, value, method } => return Parameter::find(&key, spec)?.set(spec, method, value),
            Self::Drag { handle, to } => {
                let dimension = spec.instance()?.dimension();
                handles::drag(spec, handle, to, dimension);
                return Ok(());
            }
            Self::Regularizer { name } => {
                let regularizer = reshape::default_regularizer(&name, reshape::regularized_length(spec)?)?;
                spec.problem.regularizer_mut().into_iter().for_each(|slot| slot.clone_from(&regularizer));
            }
            Self::Cost { text } => {
                let n = Formula::parse(&text, FORMULA_DIMENSION).map_err(|e| e.within("problem"))?.variables().max(1);
                if let ProblemSpec::Formula(formula) = &mut spec.problem {
                    (formula.cost, formula.dimension) = (text, n);
                }
                reshape::fit_sizes(spec, n, n)?;
                // The old starting point may be outside the new cost's domain.
                if spec.instance().is_err_and(|e| e.field() == "x0") {
                    spec.x0 = None;
                }
            }
            Self::Matrices { d, a, b, c } => set_matrices(spec, [&d, &a, &b, &c])?,
            Self::Lead { points, restart } => lead(spec, &points, restart)?,
        }
        reshape::fit_methods(spec)
    }
}

fn least_squares(spec: &mut Spec) -> Result<&mut LeastSquaresSpec> {
    match &mut spec.problem {
        ProblemSpec::LeastSquares(problem) => Ok(problem),
        _ => refuse!("problem.kind", "must be least-squares for this"),
    }
}

/// Rows on lines, or split by `;` or `]`: as spreadsheets, MATLAB, NumPy and JSON write them.
fn read_matrix(field: &str, text: &str) -> Result<Option<Vec<Vec<f64>>>> {
    let text = text.replace('−', "-").replace("np.array", "").replace("array", "");
    let bracketed = text.matches('[').count() > 1;
    let lines = text.split(|c| if bracketed { c == ']' } else { matches!(c, '\n' | ';') });
    let mut rows = Vec::new();
    for line in lines {
        // Between tabs, as a spreadsheet pastes, a comma is a decimal one.
        let line =
            if line.trim().contains('\t') && !bracketed { line.replace(',', ".") } else { line.replace(',', " ") };
        let cells = line.split(|c: char| c.is_whitespace() || "[]()".contains(c)).filter(|cell| !cell.is_empty());
        let number = |cell: &str| {
            let complaint =
                || Error::new(field, format!("“{}” in row {} is not a number", excerpt(cell, 20), rows.len() + 1));
            cell.parse::<f64>().ok().filter(|v| v.is_finite()).ok_or_else(complaint)
        };
        let row: Vec<f64> = cells.map(number).collect::<Result<_>>()?;
        if !row.is_empty() {
            rows.push(row);
        }
    }
    Ok(Some(rows).filter(|rows| !rows.is_empty()))
}

fn set_matrices(spec: &mut Spec, [d, a, b, c]: [&str; 4]) -> Result<()> {
    let d = read_matrix("problem.D", d)?;
    let (a, b) = (read_matrix("problem.constraint.A", a)?, read_matrix("problem.constraint.B", b)?);
    let constraint = match (a, read_matrix("problem.constraint.c", c)?) {
        (Some(a), Some(c)) => Some(ConstraintSpec { a, b, c: c.concat() }),
        (None, None) if b.is_none() => None,
        (None, _) => refuse!("problem.constraint.A", "is missing. Give A and c, or leave A, B and c empty"),
        (_, None) => refuse!("problem.constraint.c", "is missing. Give one number for each row of A"),
    };
    let problem = least_squares(spec)?;
    if let Some(rows) = &d {
        reshape::resize_sinusoid(&mut problem.signal, rows.len());
    }
    let n = match &d {
        Some(rows) => rows[0].len(),
        None => crate::run::signal::Signal::new(&problem.signal, 1.0)?.width,
    };
    let regularized = constraint.as_ref().and_then(|constraint| constraint.b.as_ref()).map_or(n, |b| b[0].len());
    (problem.d, problem.constraint) = (d.map(Rc::new), constraint);
    reshape::fit_sizes(spec, n, regularized)
}

/// The data is `d = Dp`, so that the point p minimises `‖Dx − d‖`.
fn lead(spec: &mut Spec, points: &[[f64; 2]], restart: bool) -> Result<()> {
    let problem = least_squares(spec)?;
    let mut rows = match &problem.signal {
        SignalSpec::Samples { rows, .. } if !restart => rows.to_vec(),
        _ => Vec::new(),
    };
    let identity = vec![vec![1.0, 0.0], vec![0.0, 1.0]];
    let design = problem.d.as_deref().unwrap_or(&identity);
    rows.extend(points.iter().map(|point| design.iter().map(|row| rounded(dot(row, point))).collect()));
    let (noise, steps) = (*problem.signal.noise_mut(), rows.len().saturating_sub(1));
    problem.signal = SignalSpec::samples(rows);
    *problem.signal.noise_mut() = noise;
    spec.steps = steps;
    Ok(())
}
