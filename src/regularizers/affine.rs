//! `Ax = b`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::shown::{Handle, Notation, Point, Region, Shown, foot, rounded, slanted};
use crate::check;
use crate::error::{Result, refuse};
use crate::fields::numbers::Numbers;
use crate::limits::DIMENSION;
use crate::matrix::Matrix;
use crate::tracking::linalg::RowSpace;
use crate::tracking::linalg::dot;
use crate::tracking::moving::Part;
use crate::tracking::prox::{Regularizer, Rough, Term};
use crate::tracking::qp::Row;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Affine {
    #[serde(rename = "A")]
    pub a: Matrix,
    pub b: Numbers,
}

impl Regularizer {
    /// `Ax = b`, with A as a list of rows.
    pub fn affine(a: Vec<Vec<f64>>, b: Vec<f64>) -> Self {
        Self::of(Affine { a: a.into(), b: Numbers::Each(b) })
    }
}

/// Checks A against `n` variables, and returns a level for each of its rows.
pub fn levels(a: &Matrix, b: &Numbers, n: usize) -> Result<Vec<f64>> {
    check::matrix("A", a, DIMENSION, DIMENSION)?;
    check::vector("A[0]", &a[0], n, "variable")?;
    if let Numbers::Each(b) = b {
        check::length("b", b.len(), a.len(), "row of A")?;
    }
    b.spread("b", a.len(), 0.0)
}

/// The first rows of a matrix with two columns, each with its level.
pub fn lines(a: &Matrix, b: &Numbers, most: usize) -> Vec<(Point, f64)> {
    a.iter().enumerate().take(most).filter_map(|(i, a)| Some(([a[0], a[1]], b.at(i)?))).collect()
}

impl Term for Affine {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        let b = levels(&self.a, &self.b, n)?;
        let space = RowSpace::new(&self.a, &b);
        if let Some(i) = space.contradiction {
            refuse!(
                format!("b[{i}]"),
                "Ax = b cannot be met: this row contradicts the others. Change it or remove the row"
            );
        }
        Ok(Rc::new(Flat { space, a: self.a.clone(), b }))
    }
}

struct Flat {
    space: RowSpace,
    a: Matrix,
    b: Vec<f64>,
}

impl Rough for Flat {
    fn apply(&self, _: f64, x: &mut [f64]) {
        self.space.project(x);
    }

    fn work(&self) -> f64 {
        2.0 * self.space.basis.len() as f64
    }

    fn facets(&self, _: usize) -> Option<Vec<Row>> {
        Some(self.a.iter().zip(&self.b).map(|(a, b)| Row::new(a, *b, *b, f64::INFINITY)).collect())
    }

    fn condition(&self) -> f64 {
        self.space.condition
    }
}

impl Shown for Affine {
    fn usual(n: usize) -> Self {
        Self { a: vec![slanted(n)].into(), b: Numbers::Each(vec![0.5]) }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!("M{v} = b"))
    }

    /// It stands for the constraint `Ax = c` too.
    fn fix(&mut self, parts: &[(Part, &[f64])]) {
        parts.iter().filter(|(part, _)| *part == Part::C).for_each(|(_, c)| self.b = Numbers::Each(c.to_vec()));
    }

    fn region(&self) -> Option<Region> {
        Some(Region::Lines(lines(&self.a, &self.b, 8)))
    }

    fn handles(&self, middle: Point) -> Vec<(Handle, Point)> {
        match &lines(&self.a, &self.b, 2)[..] {
            [(a, b)] if dot(a, a) > 0.0 => vec![(Handle::Place, foot(a, *b, middle))],
            _ => Vec::new(),
        }
    }

    fn drag(&mut self, _: Handle, to: Point) {
        self.b = Numbers::Each(vec![rounded(dot(&self.a[0], &to))]);
    }
}
