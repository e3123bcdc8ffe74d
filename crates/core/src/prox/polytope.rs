//! `Ax ≤ b`, and more generally `l ≤ Ax ≤ u` with bounds on x.

use std::sync::{Arc, Mutex};

use super::affine::check_rows;
use super::regularizer::Regularizer;
use super::sides::Sides;
use super::traits::{Constants, Prox, SharedProx};
use crate::error::refuse;
use crate::limits::{FACTORISED, MAGNITUDE};
use crate::linalg::{add_scaled, norm};
use crate::moving::{Misplaced, Part, Placement};
use crate::qp::{DualActiveSet, Factors, Progress, Row};
use crate::sync::lock;

impl Regularizer {
    /// `Ax ≤ b`, with A as a list of rows.
    pub fn polytope(a: Vec<Vec<f64>>, b: Vec<f64>) -> Self {
        Self::from_fn(move |n| {
            check_rows(&a, &b, n)?;
            if n > FACTORISED {
                refuse!("A", "has {n} columns; the limit for a polytope is {FACTORISED}");
            }
            let levels = Sides::new([Part::L, Part::U], vec![f64::NEG_INFINITY; a.len()], b.clone());
            let polytope = Polytope { can_move: false, ..Polytope::new(&a, levels, Sides::none()) };
            if let Some(i) = polytope.contradiction() {
                refuse!(
                    format!("b[{i}]"),
                    "Ax ≤ b cannot be met: this row contradicts the others. Raise it or remove the row"
                );
            }
            Ok(Arc::new(polytope))
        })
    }
}

pub struct Polytope {
    /// Those of A, and then any bounds on x.
    rows: Vec<Row>,
    /// Of the same two.
    sides: [Sides; 2],
    can_move: bool,
    n: usize,
    /// A solver's copy has this from the start, so that its steps do not allocate.
    last: Mutex<Option<Projection>>,
}

/// The last projection, from whose working set the next starts.
struct Projection {
    nearest: DualActiveSet,
    /// The length of the point that was projected.
    size: f64,
    gradient: Vec<f64>,
    /// Whether the rows have moved since.
    is_stale: bool,
}

impl Projection {
    fn new(rows: &[Row], n: usize) -> Self {
        let nearest = DualActiveSet::new(rows.to_vec(), Factors::identity(n)).reserved();
        Self { nearest, size: 0.0, gradient: vec![0.0; n], is_stale: false }
    }

    /// Leaves the projection of x in `nearest`.
    fn solve(&mut self, rows: &[Row], x: &[f64]) -> Progress {
        if std::mem::take(&mut self.is_stale) {
            self.nearest.relevel(rows);
        }
        self.gradient.fill(0.0);
        self.nearest.solve(x, &self.gradient)
    }
}

impl Polytope {
    pub fn new(a: &[Vec<f64>], levels: Sides, bounds: Sides) -> Self {
        let of_a = a.iter().zip(levels.pairs()).map(|(a, (l, u))| Row::new(a, l, u, f64::INFINITY));
        let of_x = bounds.pairs().enumerate().map(|(i, (lower, upper))| Row::on_axis(i, lower, upper, f64::INFINITY));
        Self {
            rows: of_a.chain(of_x).collect(),
            sides: [levels, bounds],
            can_move: true,
            n: a[0].len(),
            last: Mutex::default(),
        }
    }

    /// A row that no x can meet along with the others.
    pub fn contradiction(&self) -> Option<usize> {
        let progress = Projection::new(&self.rows, self.n).solve(&self.rows, &vec![0.0; self.n]);
        if let Progress::Infeasible(i) = progress { Some(i) } else { None }
    }

    fn contains(&self, x: &[f64]) -> bool {
        self.rows.iter().all(|row| (row.lower..=row.upper).contains(&row.at(x)))
    }

    fn with_projection<T>(&self, use_it: impl FnOnce(&mut Projection) -> T) -> T {
        use_it(lock(&self.last).get_or_insert_with(|| Projection::new(&self.rows, self.n)))
    }
}

impl Prox for Polytope {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let size = norm(x);
        if !size.is_finite() || self.contains(x) {
            return;
        }
        self.with_projection(|projection| {
            projection.solve(&self.rows, x);
            let Projection { nearest, size: before, gradient, .. } = projection;
            // A far point leaves its rounding in the answer and in the multipliers, which a second solve removes.
            if size.max(*before) > 1e3 * norm(&nearest.x) {
                gradient.copy_from_slice(&nearest.x);
                add_scaled(gradient, -1.0, x);
                x.copy_from_slice(&nearest.x);
                nearest.solve(x, gradient);
            }
            *before = size;
            x.copy_from_slice(&nearest.x);
        });
    }

    fn is_set(&self) -> bool {
        true
    }

    /// A sharp corner magnifies rounding without limit.
    fn constants(&self) -> Constants {
        Constants { work: 4.0 * (self.rows.len() + self.n) as f64, condition: f64::INFINITY, ridge: 0.0 }
    }

    fn linear_rows(&self, _: usize, rows: &mut Vec<Row>) -> bool {
        rows.extend_from_slice(&self.rows);
        true
    }

    fn fork(&self) -> Option<SharedProx> {
        let last = Mutex::new(Some(Projection::new(&self.rows, self.n)));
        Some(Arc::new(Self { rows: self.rows.clone(), sides: self.sides.clone(), last, ..*self }))
    }

    fn part(&self, part: Part) -> Option<Vec<f64>> {
        self.sides.iter().filter(|_| self.can_move).find_map(|sides| sides.part(part))
    }

    fn place(&mut self, placement: Placement) -> Option<Misplaced> {
        if !self.can_move {
            return None;
        }
        let [of_a, of_x] = self.sides.each_mut().map(|sides| sides.place(placement));
        let mut rows = self.rows.iter_mut();
        for sides in &self.sides {
            sides.pairs().zip(&mut rows).for_each(|((lower, upper), row)| row.set_levels(lower, upper));
        }
        lock(&self.last).iter_mut().for_each(|projection| projection.is_stale = true);
        of_a.or(of_x)
    }

    fn has_no_point(&self, near: &[f64]) -> bool {
        let solve = |projection: &mut Projection| projection.solve(&self.rows, near);
        norm(near) <= MAGNITUDE
            && !self.contains(near)
            && matches!(self.with_projection(solve), Progress::Infeasible(_))
    }

    fn projection_multipliers(&self, x: &[f64], out: &mut [f64]) {
        if !norm(x).is_finite() {
            return out.fill(f64::NAN);
        }
        self.with_projection(|projection| {
            projection.solve(&self.rows, x);
            let multipliers = self.rows.iter().zip(&projection.nearest.multipliers);
            out.iter_mut().zip(multipliers).for_each(|(out, (row, multiplier))| *out = multiplier / row.scale);
        });
    }
}
