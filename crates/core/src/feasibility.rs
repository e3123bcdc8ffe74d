//! Whether any x and y meet `Ax + By = c`, with y in its set. They always can unless A has dependent rows.

use crate::constraint::Constraint;
use crate::linalg::{RowSpace, add_scaled, distance, dot, norm};
use crate::prox::{Prox, ProxCopy};
use crate::qp::{DualActiveSet, Factors, Progress, Row};

/// Equations count as met to this share of their terms, since live values may have been in single precision.
const TOLERANCE: f64 = 1e-6;

/// The combinations of the equations in which x cancels.
pub struct Feasibility {
    /// The weights of those in which y cancels too, so that c must.
    of_c: Vec<Vec<f64>>,
    /// The weights of the others, each with the equation in y that it leaves.
    of_y: Vec<(Vec<f64>, Row)>,
    rows: Vec<Row>,
    /// Projects on those equations, and on the set too if it has flat faces.
    nearest: Option<DualActiveSet>,
    buffers: [Vec<f64>; 2],
}

impl Feasibility {
    /// None where every c can be met.
    pub fn new(constraint: &Constraint) -> Option<Self> {
        let (a, p) = (constraint.dependent.then(|| constraint.a.dense())?, constraint.c.len());
        let b = constraint.coupling.as_ref().map_or_else(|| a.columns(0, 0).into_owned(), |y| y.b.dense());
        // With the rows at one size, a basis of the range of A is extended by that of B, and then to everything.
        let sizes: Vec<f64> = (0..p)
            .map(|i| a.row(i).norm().hypot(b.row(i).norm()))
            .map(|size| if size > 0.0 { size } else { 1.0 })
            .collect();
        let scaled = |column: &[f64]| column.iter().zip(&sizes).map(|(entry, size)| entry / size).collect::<Vec<_>>();
        let mut basis = Vec::new();
        let mut extend = |columns: Vec<Vec<f64>>| {
            let (before, spanning) = (basis.len(), [std::mem::take(&mut basis), columns].concat());
            basis = RowSpace::new(&spanning, &vec![0.0; spanning.len()]).basis;
            basis[before..].iter().map(|unit| scaled(unit)).collect::<Vec<_>>()
        };
        extend(a.as_slice().chunks_exact(p).map(scaled).collect());
        let with_y = extend(b.as_slice().chunks_exact(p).map(scaled).collect());
        let of_c = extend((0..p).map(|i| (0..p).map(|j| f64::from(i == j)).collect()).collect());
        let equation = |weights: Vec<f64>| {
            let normal: Vec<f64> = b.as_slice().chunks_exact(p).map(|column| dot(column, &weights)).collect();
            (weights, Row::new(&normal, 0.0, 0.0, f64::INFINITY))
        };
        let (of_y, buffers) = (with_y.into_iter().map(equation).collect(), [(); 2].map(|()| vec![0.0; b.ncols()]));
        Some(Self { of_c, of_y, rows: Vec::new(), nearest: None, buffers })
    }

    /// False if it is proved that nothing meets them. `size` is that of x, to whose rounding they need be met.
    pub fn can_be_met(&mut self, c: &[f64], h: &ProxCopy, size: f64) -> bool {
        let terms = |weights: &[f64]| weights.iter().zip(c).map(|(weight, c)| (weight * c).abs()).sum::<f64>();
        if self.of_c.iter().any(|weights| dot(weights, c).abs() > TOLERANCE * terms(weights) + 1e-13 * size) {
            return false;
        }
        if self.of_y.is_empty() || !h.is_set() {
            return true;
        }
        self.rows.clear();
        self.rows.extend(self.of_y.iter().map(|(weights, row)| {
            // A row is called infeasible only when it misses by a million times its rounding.
            let (level, rounding) = (dot(weights, c), 1e-6 * TOLERANCE * terms(weights) + f64::EPSILON * size);
            row.clone().between(level, level).with_rounding(rounding, f64::EPSILON)
        }));
        let [point, zeros] = &mut self.buffers;
        let (m, is_flat) = (zeros.len(), h.linear_rows(zeros.len(), &mut self.rows));
        let nearest =
            self.nearest.get_or_insert_with(|| DualActiveSet::new(self.rows.clone(), Factors::identity(m)).reserved());
        nearest.relevel(&self.rows);
        if is_flat {
            return !matches!(nearest.solve(zeros, zeros), Progress::Infeasible(_));
        }
        // Reflecting in a curved set, and projecting on the equations, soon finds a point in both if there is one.
        point.fill(0.0);
        for _ in 0..100 {
            nearest.solve(point, zeros);
            point.copy_from_slice(&nearest.x);
            h.apply(1.0, point);
            if distance(point, &nearest.x) <= 1e-6 * norm(point) {
                return true;
            }
            point.iter_mut().zip(&nearest.x).for_each(|(foot, y)| *foot += *foot - y);
        }
        !is_cut_off(&**h, |cuts| {
            let mut nearest = DualActiveSet::new([&self.rows, cuts].concat(), Factors::identity(m));
            (!matches!(nearest.solve(zeros, zeros), Progress::Infeasible(_))).then_some(nearest.x)
        })
    }
}

/// Whether half-spaces that each hold the whole set are found to leave no point that is allowed. `allowed` finds one
/// within the half-spaces so far, if there is one.
pub fn is_cut_off(set: &dyn Prox, mut allowed: impl FnMut(&[Row]) -> Option<Vec<f64>>) -> bool {
    let mut cuts = Vec::new();
    for _ in 0..100 {
        let Some(mut outward) = allowed(&cuts) else { return true };
        let mut foot = outward.clone();
        set.apply(1.0, &mut foot);
        add_scaled(&mut outward, -1.0, &foot);
        if norm(&outward) <= 1e-6 * norm(&foot) {
            break;
        }
        cuts.push(Row::new(&outward, f64::NEG_INFINITY, dot(&outward, &foot), f64::INFINITY));
    }
    false
}
