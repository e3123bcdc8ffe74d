//! `Ax = b`

use foretrack_core::Regularizer;
use foretrack_core::linalg::dot;
use foretrack_core::moving::{Part, Placement};
use serde::{Deserialize, Serialize};

use super::term::Term;
use super::view::{Handle, Notation, Point, Region, RegularizerView, foot, rounded, slanted};
use crate::error::Result;
use crate::fields::numbers::Numbers;
use crate::matrix::Matrix;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Affine {
    #[serde(rename = "A")]
    pub a: Matrix,
    pub b: Numbers,
}

impl Term for Affine {
    const SIZED_BY: &[&str] = &["A"];

    fn sized(&self, _: usize) -> Result<Regularizer> {
        Ok(Regularizer::affine(self.a.to_vec(), self.b.levels("b", &self.a)?))
    }
}

/// The first rows of a matrix with two columns, each with its level.
pub fn lines(a: &Matrix, b: &Numbers, most: usize) -> Vec<(Point, f64)> {
    a.iter().enumerate().take(most).filter_map(|(i, a)| Some(([a[0], a[1]], b.at(i)?))).collect()
}

impl RegularizerView for Affine {
    fn usual(n: usize) -> Self {
        Self { a: vec![slanted(n)].into(), b: Numbers::Each(vec![0.5]) }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!("M{v} = b"))
    }

    /// It stands for the constraint `Ax = c` too.
    fn fix(&mut self, placement: Placement) {
        placement.get(Part::C).into_iter().for_each(|c| self.b = Numbers::Each(c.to_vec()));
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
