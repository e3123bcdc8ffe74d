//! `Ax ≤ b`

use foretrack_core::Regularizer;
use serde::{Deserialize, Serialize};

use super::affine::lines;
use super::term::Term;
use super::view::{Controls, Notation, Parameter, Region, RegularizerView, rounded};
use crate::error::Result;
use crate::fields::numbers::Numbers;
use crate::matrix::Matrix;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Polytope {
    #[serde(rename = "A")]
    a: Matrix,
    b: Numbers,
}

impl Term for Polytope {
    const SIZED_BY: &[&str] = &["A"];

    fn sized(&self, _: usize) -> Result<Regularizer> {
        Ok(Regularizer::polytope(self.a.to_vec(), self.b.levels("b", &self.a)?))
    }
}

static SIZE: Parameter = Parameter {
    key: "radius",
    name: "Size of the set",
    range: (0.1, 3.0),
    help: "The largest level in Ax ≤ b. The others keep their ratio to it.",
    ..Parameter::USUAL
};

impl RegularizerView for Polytope {
    /// A pentagon in the first two variables.
    fn usual(n: usize) -> Self {
        let angles = (0..5).map(|side| std::f64::consts::TAU * f64::from(side) / 5.0);
        let row = |angle: f64| {
            [angle.cos(), angle.sin()].map(rounded).into_iter().chain(std::iter::repeat(0.0)).take(n).collect()
        };
        Self { a: angles.map(row).collect::<Vec<Vec<f64>>>().into(), b: Numbers::All(1.0) }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"M{v} \le b"))
    }

    fn controls(&mut self, controls: &mut Controls) {
        match &mut self.b {
            Numbers::All(level) => controls.largest(&SIZE, std::slice::from_mut(level)),
            Numbers::Each(levels) => controls.largest(&SIZE, levels),
        }
    }

    fn region(&self) -> Option<Region> {
        Some(Region::Halfplanes(lines(&self.a, &self.b, usize::MAX)))
    }
}
