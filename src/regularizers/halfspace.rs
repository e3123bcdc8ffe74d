//! `⟨a, x⟩ ≤ b`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

#[cfg(feature = "web")]
use super::shown::{Controls, Handle, Notation, Parameter, Point, Region, Shown, foot, rounded, slanted, tex_number};
use crate::check;
use crate::error::{Result, refuse};
use crate::fields::numbers::Numbers;
use crate::tracking::linalg::{add_scaled, dot, norm};
use crate::tracking::prox::{Regularizer, Rough, Term};
use crate::tracking::qp::Row;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Halfspace {
    a: Numbers,
    b: f64,
}

impl Regularizer {
    /// `⟨a, x⟩ ≤ b`
    pub fn halfspace(a: Vec<f64>, b: f64) -> Self {
        Self::of(Halfspace { a: Numbers::Each(a), b })
    }
}

impl Term for Halfspace {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        let a = self.a.spread("a", n, 0.0)?;
        check::finite("b", self.b)?;
        let length = norm(&a);
        if length < 1e-30 {
            refuse!("a", "must not be zero: it is the normal of the halfspace ⟨a, x⟩ ≤ b");
        }
        Ok(Rc::new(Side { normal: a.iter().map(|a| a / length).collect(), level: self.b / length }))
    }
}

/// With a normal of unit length.
struct Side {
    normal: Vec<f64>,
    level: f64,
}

impl Rough for Side {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let excess = dot(&self.normal, x) - self.level;
        if excess > 0.0 {
            add_scaled(x, -excess, &self.normal);
        }
    }

    fn facets(&self, _: usize) -> Option<Vec<Row>> {
        Some(vec![Row::new(&self.normal, f64::NEG_INFINITY, self.level, f64::INFINITY)])
    }
}

#[cfg(feature = "web")]
static LEVEL: Parameter = Parameter {
    key: "level",
    name: "Halfspace level",
    symbol: "b",
    range: (-3.0, 3.0),
    help: "The right side of ⟨a, x⟩ ≤ b.",
    ..Parameter::USUAL
};

#[cfg(feature = "web")]
impl Shown for Halfspace {
    fn usual(n: usize) -> Self {
        Self { a: Numbers::Each(slanted(n)), b: 1.0 }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"a^\top {v} \le {}", tex_number(self.b)))
    }

    fn controls(&mut self, controls: &mut Controls) {
        controls.real(&LEVEL, &mut self.b);
    }

    fn region(&self) -> Option<Region> {
        Some(Region::Halfplanes(vec![(self.a.point(), self.b)]))
    }

    fn handles(&self, middle: Point) -> Vec<(Handle, Point)> {
        vec![(Handle::Place, foot(&self.a.point(), self.b, middle))]
    }

    fn drag(&mut self, _: Handle, to: Point) {
        self.b = rounded(dot(&self.a.point(), &to));
    }
}
