//! `‖x − center‖₂ ≤ radius`

use std::sync::Arc;

use nalgebra::DMatrix;

use super::regularizer::Regularizer;
use super::traits::{Prox, SharedProx};
use crate::check;
use crate::linalg::distance;
use crate::moving::{Misplaced, Part, Placement};

impl Regularizer {
    /// `‖x − center‖₂ ≤ radius`
    pub fn ball(center: Vec<f64>, radius: f64) -> Self {
        Self::from_fn(move |n| {
            check::vector("center", &center, n, "variable")?;
            check::nonnegative("radius", radius)?;
            Ok(Arc::new(Ball { center: center.clone(), radius }))
        })
    }
}

#[derive(Clone)]
struct Ball {
    center: Vec<f64>,
    radius: f64,
}

impl Prox for Ball {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let distance = distance(x, &self.center);
        if distance > self.radius {
            x.iter_mut().zip(&self.center).for_each(|(x, c)| *x = c + (*x - c) * (self.radius / distance));
        }
    }

    fn residual_jacobian(&self, _: f64, x: &[f64]) -> DMatrix<f64> {
        let distance = distance(x, &self.center);
        let unit = |i: usize| (x[i] - self.center[i]) / distance;
        let entry =
            |i: usize, j: usize| f64::from(i == j) - self.radius / distance * (f64::from(i == j) - unit(i) * unit(j));
        DMatrix::from_fn(x.len(), x.len(), |i, j| if distance > self.radius { entry(i, j) } else { 0.0 })
    }

    fn is_set(&self) -> bool {
        true
    }

    fn part(&self, part: Part) -> Option<Vec<f64>> {
        (part == Part::Center).then(|| self.center.clone())
    }

    fn fork(&self) -> Option<SharedProx> {
        Some(Arc::new(self.clone()))
    }

    fn place(&mut self, placement: Placement) -> Option<Misplaced> {
        self.center.copy_from_slice(placement.get(Part::Center)?);
        None
    }
}
