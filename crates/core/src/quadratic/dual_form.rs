//! A quadratic program for the dual solvers: `Ax = y`, with y between the sides. The bounds on x are rows of that A
//! too, and each row has unit length.

use std::sync::Arc;

use super::StandardForm;
use crate::constraint::Constraint;
use crate::moving::{Misplaced, Placement};
use crate::problem::Problem;
use crate::prox::{Prox, ProxCopy, SharedProx};
use crate::qp::Row;

impl StandardForm {
    pub(crate) fn for_dual_solver(&self, problem: &Problem) -> Problem {
        let n = problem.cost.dimension();
        let sides = RowSides::new(problem.regularizer.clone(), n);
        let normals = || sides.rows.iter().map(|row| row.normal(n)).collect::<Vec<_>>();
        Problem {
            constraint: Some(self.constraint.get_or_init(|| Arc::new(Constraint::image_of(&normals()))).clone()),
            regularizer: Some(Arc::new(sides)),
            standard_form: None,
            ..problem.clone()
        }
    }
}

/// The box in which the values of a set's rows must lie.
struct RowSides {
    given: Option<SharedProx>,
    /// A copy of that, once it has moved.
    moved: Option<ProxCopy>,
    rows: Vec<Row>,
    n: usize,
}

impl RowSides {
    /// Without a set, there is a row for each variable, which bounds nothing.
    fn new(given: Option<SharedProx>, n: usize) -> Self {
        let free = || (0..n).map(|i| Row::on_axis(i, f64::NEG_INFINITY, f64::INFINITY, f64::INFINITY)).collect();
        let rows = given.as_deref().and_then(|set| (set as &dyn Prox).rows(n)).unwrap_or_else(free);
        Self { given, moved: None, rows, n }
    }
}

impl Prox for RowSides {
    fn apply(&self, _: f64, y: &mut [f64]) {
        y.iter_mut().zip(&self.rows).for_each(|(y, row)| {
            *y = if *y < row.lower {
                row.lower
            } else if *y > row.upper {
                row.upper
            } else {
                *y
            }
        });
    }

    fn is_set(&self) -> bool {
        true
    }

    fn fork(&self) -> Option<SharedProx> {
        Some(Arc::new(Self::new(self.given.clone(), self.n)))
    }

    fn place(&mut self, placement: Placement) -> Option<Misplaced> {
        let set = self.moved.get_or_insert_with(|| ProxCopy::new(self.given.as_ref()));
        let fault = set.place(placement);
        self.rows.clear();
        set.linear_rows(self.n, &mut self.rows);
        fault
    }
}
