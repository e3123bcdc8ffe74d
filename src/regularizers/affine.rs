//! `Ax = b`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

#[cfg(feature = "web")]
use super::shown::{Handle, Notation, Point, Region, Shown, foot, rounded, slanted};
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::DIMENSION;
use crate::matrix::Matrix;
use crate::tracking::linalg::RowSpace;
#[cfg(feature = "web")]
use crate::tracking::linalg::dot;
use crate::tracking::prox::{Regularizer, Rough, Term};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Affine {
    #[serde(rename = "A")]
    pub a: Matrix,
    pub b: Vec<f64>,
}

impl Regularizer {
    /// `Ax = b`, with A as a list of rows.
    pub fn affine(a: Vec<Vec<f64>>, b: Vec<f64>) -> Self {
        Self::of(Affine { a: a.into(), b })
    }
}

impl Term for Affine {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        check::matrix("A", &self.a, DIMENSION, DIMENSION)?;
        check::vector("A[0]", &self.a[0], n, "variable")?;
        check::vector("b", &self.b, self.a.len(), "row of A")?;
        let space = RowSpace::new(&self.a, &self.b);
        if let Some(i) = space.contradiction {
            refuse!(
                format!("b[{i}]"),
                "Ax = b cannot be met: this row contradicts the others. Change it or remove the row"
            );
        }
        Ok(Rc::new(space))
    }
}

impl Rough for RowSpace {
    fn apply(&self, _: f64, x: &mut [f64]) {
        self.project(x);
    }

    fn work(&self) -> f64 {
        2.0 * self.basis.len() as f64
    }
}

#[cfg(feature = "web")]
impl Shown for Affine {
    fn usual(n: usize) -> Self {
        Self { a: vec![slanted(n)].into(), b: vec![0.5] }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!("M{v} = b"))
    }

    fn region(&self) -> Option<Region> {
        Some(Region::Lines(self.a.iter().zip(&self.b).take(8).map(|(a, b)| ([a[0], a[1]], *b)).collect()))
    }

    fn handles(&self, middle: Point) -> Vec<(Handle, Point)> {
        match (&self.a[..], &self.b[..]) {
            ([a], [b]) if dot(a, a) > 0.0 => vec![(Handle::Place, foot(a, *b, middle))],
            _ => Vec::new(),
        }
    }

    fn drag(&mut self, _: Handle, to: Point) {
        self.b[0] = rounded(dot(&self.a[0], &to));
    }
}
