//! A quadratic program as it is given, and its checks.

use std::sync::{Arc, OnceLock};

use nalgebra::{DMatrix, DVector};

use super::StandardForm;
use crate::check;
use crate::cost::{Curvature, LeastSquares};
use crate::error::{Result, refuse};
use crate::limits::{CONDITION, DIMENSION, FACTORISED, NO_BOUND};
use crate::linalg::Linear;
use crate::moving::Part;
use crate::problem::{Problem, Stage};
use crate::prox::{Bounds, Polytope, SharedProx, Sides};
use crate::qp::Row;
use crate::text::{counted, number};

/// The share of H's size within which it counts as symmetric and as convex. Files often hold ten digits.
const ROUNDED: f64 = 1e-9;

type BothSides = [Vec<f64>; 2];

/// `min ½xᵀHx + qᵀx` subject to `l ≤ Ax ≤ u` and `lower ≤ x ≤ upper`. A sample is the vector q.
///
/// A side whose size is 10²⁰ or more, infinity included, is no bound. Equal sides make an equality, and H may be
/// singular where those make the optimum unique.
///
/// ```
/// # use foretrack_core::{Method, Part, Predictor, Problem, Quadratic, SolverKind, Tracker};
/// let program = Quadratic::new(vec![vec![1.0, 0.0], vec![0.0, 1.0]])
///     .with_rows(vec![vec![1.0, 1.0]], vec![f64::NEG_INFINITY], vec![2.0]);
/// let problem = Problem::quadratic(&program)?.with_moving(Part::U)?;
/// let method = Method::new(Predictor::auto_order(4), 50, 50, SolverKind::ActiveSet);
/// // q, and then u.
/// let mut tracker = Tracker::new(&problem, &method, &[0.0, 0.0], &[-3.0, -3.0, 2.0])?;
/// let x = tracker.correct(&[-3.0, -3.0, 4.0])?;
/// assert!((x[0] - 2.0).abs() < 1e-12 && (tracker.w()[0] + 1.0).abs() < 1e-12);
/// # Ok::<(), foretrack_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Quadratic {
    h: Vec<Vec<f64>>,
    rows: Option<(Vec<Vec<f64>>, BothSides)>,
    bounds: Option<BothSides>,
    stage: Option<[usize; 2]>,
}

impl Quadratic {
    /// Without constraints. H is a list of rows.
    pub fn new(h: Vec<Vec<f64>>) -> Self {
        Self { h, rows: None, bounds: None, stage: None }
    }

    /// Sets `l ≤ Ax ≤ u`.
    #[must_use]
    pub fn with_rows(self, a: Vec<Vec<f64>>, l: Vec<f64>, u: Vec<f64>) -> Self {
        Self { rows: Some((a, [l, u])), ..self }
    }

    /// Sets `lower ≤ x ≤ upper`.
    #[must_use]
    pub fn with_bounds(self, lower: Vec<f64>, upper: Vec<f64>) -> Self {
        Self { bounds: Some([lower, upper]), ..self }
    }

    /// Says that x is a plan, with so many variables and rows of A in each stage, for
    /// [`Predictor::shift`](crate::Predictor::shift).
    #[must_use]
    pub fn with_stage(self, variables: usize, rows: usize) -> Self {
        Self { stage: Some([variables, rows]), ..self }
    }
}

/// `each` is what has one of them.
fn sides(parts: [Part; 2], given: &BothSides, length: usize, each: &str) -> Result<Sides> {
    let side = |i: usize, none: f64| {
        let is_none = |value: &f64| value.abs() >= NO_BOUND;
        let finite: Vec<f64> = given[i].iter().map(|value| if is_none(value) { 0.0 } else { *value }).collect();
        check::vector(parts[i].key(), &finite, length, each)?;
        Ok(given[i].iter().map(|value| if is_none(value) { none } else { *value }).collect())
    };
    let sides = Sides::new(parts, side(0, f64::NEG_INFINITY)?, side(1, f64::INFINITY)?);
    if let Some(i) = sides.pairs().position(|(lower, upper)| lower > upper) {
        refuse!(format!("{}[{i}]", parts[0].key()), "is above {}[{i}], so no x can meet them", parts[1].key());
    }
    Ok(sides)
}

fn symmetric(h: &[Vec<f64>]) -> Result<DMatrix<f64>> {
    let n = check::matrix("H", h, FACTORISED, FACTORISED)?;
    if h.len() != n {
        refuse!("H", "must be square, but has {} and {}", counted(h.len(), "row"), counted(n, "column"));
    }
    let floor = f64::EPSILON * (0..n).fold(0.0, |most, i| h[i][i].max(most));
    for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
        if (h[i][j] - h[j][i]).abs() > floor + ROUNDED * (h[i][i] * h[j][j]).abs().sqrt().max(h[i][j].abs()) {
            let [own, other] = [h[i][j], h[j][i]];
            refuse!(
                format!("H[{i}][{j}]"),
                "is {own}, but H[{j}][{i}] is {other}. H must be symmetric: give both triangles"
            );
        }
    }
    Ok(DMatrix::from_fn(n, n, |i, j| h[i][j].midpoint(h[j][i])))
}

fn cost_of(h: &DMatrix<f64>) -> (LeastSquares, Curvature) {
    let rows: Vec<Vec<f64>> = h.as_slice().chunks(h.nrows()).map(<[f64]>::to_vec).collect();
    let cost = LeastSquares::with_linear_term(Linear::from_rows(&rows));
    let curvature = Curvature::of(&cost);
    (cost, curvature)
}

fn is_singular(Curvature { mu, l }: Curvature) -> bool {
    mu * CONDITION <= l || mu < 1e-60
}

fn set(a: &[Vec<f64>], [levels, bounds]: [Sides; 2]) -> Result<Option<SharedProx>> {
    if a.is_empty() {
        return Ok((!bounds.lower.is_empty()).then(|| Arc::new(Bounds(bounds)) as SharedProx));
    }
    let polytope = Polytope::new(a, levels, bounds);
    match polytope.contradiction() {
        Some(i) if i < a.len() => {
            refuse!(format!("A[{i}]"), "the constraints cannot be met: this row contradicts the others. Widen l and u")
        }
        Some(i) => refuse!(
            "A",
            "the constraints cannot be met: its rows contradict the bounds on x[{}]. Widen l and u",
            i - a.len()
        ),
        None => Ok(Some(Arc::new(polytope))),
    }
}

impl Problem {
    /// A quadratic program. Its `l`, `u`, `lower` and `upper` can then be let [move](Self::with_moving).
    pub fn quadratic(Quadratic { h, rows, bounds, stage }: &Quadratic) -> Result<Self> {
        let mut h = symmetric(h)?;
        let (n, mut all) = (h.nrows(), [Sides::none(), Sides::none()]);
        if let Some((a, levels)) = rows {
            check::matrix("A", a, DIMENSION, DIMENSION)?;
            check::length("A[0]", a[0].len(), n, "variable")?;
            all[0] = sides([Part::L, Part::U], levels, a.len(), "row of A")?;
        }
        if let Some(bounds) = bounds {
            all[1] = sides([Part::Lower, Part::Upper], bounds, n, "variable")?;
        }
        let a = rows.as_ref().map_or(&[][..], |(a, _)| a);
        if let Some([variables, rows]) = *stage {
            check::count("stage.variables", variables, 1, n)?;
            check::count("stage.rows", rows, 0, a.len())?;
        }
        let (mut cost, mut curvature) = cost_of(&h);
        if curvature.mu < -ROUNDED * curvature.l.abs() {
            refuse!("H", "is not convex: it has the eigenvalue {}", number(curvature.mu));
        }
        let (mut equalities, stiffness) = (Vec::new(), if curvature.l > 0.0 { curvature.l } else { 1.0 });
        if is_singular(curvature) {
            for sides in &mut all {
                sides.equalities = (0..sides.lower.len()).filter(|i| sides.lower[*i] == sides.upper[*i]).collect();
            }
            equalities.extend(all[0].equalities.iter().map(|&i| (i, Row::new(&a[i], 0.0, 0.0, 1.0))));
            equalities.extend(all[1].equalities.iter().map(|&i| (a.len() + i, Row::on_axis(i, 0.0, 0.0, 1.0))));
            for normal in equalities.iter().map(|(_, row)| DVector::from_vec(row.normal(n))) {
                h.ger(stiffness, &normal, &normal, 1.0);
            }
            (cost, curvature) = cost_of(&h);
        }
        if is_singular(curvature) {
            refuse!(
                "H",
                "is singular, or nearly so, in a direction that the equalities leave free. Add a small number to its diagonal"
            );
        }
        let multipliers = all.iter().map(|sides| sides.lower.len()).sum();
        let form = StandardForm { multipliers, equalities, stiffness, constraint: OnceLock::new() };
        Ok(Self {
            regularizer: set(a, all)?,
            stage: stage.map(|[variables, rows]| Stage { variables, rows, all_rows: a.len() }),
            standard_form: Some(Arc::new(form)),
            ..Self::of_least_squares(cost, curvature)
        })
    }
}
