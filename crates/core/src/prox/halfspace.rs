//! `⟨a, x⟩ ≤ b`

use std::sync::Arc;

use super::regularizer::Regularizer;
use super::traits::{Prox, SharedProx};
use crate::check;
use crate::error::refuse;
use crate::linalg::{add_scaled, dot, norm};
use crate::moving::{Misplaced, Part, Placement};
use crate::qp::Row;

impl Regularizer {
    /// `⟨a, x⟩ ≤ b`
    pub fn halfspace(a: Vec<f64>, b: f64) -> Self {
        Self::from_fn(move |n| {
            check::vector("a", &a, n, "variable")?;
            check::finite("b", b)?;
            let length = norm(&a);
            if length < 1e-30 {
                refuse!("a", "must not be zero: it is the normal of the halfspace ⟨a, x⟩ ≤ b");
            }
            let normal: Vec<f64> = a.iter().map(|a| a / length).collect();
            let row = Row::new(&normal, 0.0, 0.0, f64::INFINITY);
            Ok(Arc::new(Halfspace { normal, level: b / length, length, row }))
        })
    }
}

/// With a normal of unit length.
#[derive(Clone)]
struct Halfspace {
    normal: Vec<f64>,
    level: f64,
    /// Of the normal as it was given.
    length: f64,
    /// Without its level.
    row: Row,
}

impl Prox for Halfspace {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let excess = dot(&self.normal, x) - self.level;
        if excess > 0.0 {
            add_scaled(x, -excess, &self.normal);
        }
    }

    fn is_set(&self) -> bool {
        true
    }

    fn linear_rows(&self, _: usize, rows: &mut Vec<Row>) -> bool {
        rows.push(self.row.clone().between(f64::NEG_INFINITY, self.level));
        true
    }

    fn fork(&self) -> Option<SharedProx> {
        Some(Arc::new(self.clone()))
    }

    fn part(&self, part: Part) -> Option<Vec<f64>> {
        (part == Part::B).then(|| vec![self.level * self.length])
    }

    fn place(&mut self, placement: Placement) -> Option<Misplaced> {
        self.level = placement.get(Part::B)?[0] / self.length;
        None
    }
}
