//! `⟨a, x⟩ ≤ b`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::shown::{Controls, Handle, Notation, Parameter, Point, Region, Shown, foot, rounded, slanted, tex_number};

use crate::error::{Result, refuse};
use crate::fields::movable::Movable;
use crate::fields::numbers::Numbers;
use crate::fields::signal::SignalSpec;
use crate::tracking::linalg::{add_scaled, dot, norm};
use crate::tracking::moving::{Moved, Part};
use crate::tracking::prox::{Regularizer, Rough, Term};
use crate::tracking::qp::Row;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Halfspace {
    a: Numbers,
    b: Movable,
}

impl Regularizer {
    /// `⟨a, x⟩ ≤ b`
    pub fn halfspace(a: Vec<f64>, b: f64) -> Self {
        Self::of(Halfspace { a: Numbers::Each(a), b: b.into() })
    }
}

impl Term for Halfspace {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        let a = self.a.spread("a", n, 0.0)?;
        if matches!(self.b.fixed(), Some(Numbers::Each(levels)) if levels.len() != 1) {
            refuse!("b", "must be one number. For several rows, use polytope");
        }
        let b = self.b.spread("b", 1, 0.0)?[0];
        let length = norm(&a);
        if length < 1e-30 {
            refuse!("a", "must not be zero: it is the normal of the halfspace ⟨a, x⟩ ≤ b");
        }
        Ok(Rc::new(Side { normal: a.iter().map(|a| a / length).collect(), level: b / length, length }))
    }

    fn signals(&self) -> Vec<(Part, &SignalSpec)> {
        self.b.signal().map(|signal| (Part::B, signal)).into_iter().collect()
    }
}

/// With a normal of unit length.
struct Side {
    normal: Vec<f64>,
    level: f64,
    /// Of the normal as it was given.
    length: f64,
}

impl Rough for Side {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let excess = dot(&self.normal, x) - self.level;
        if excess > 0.0 {
            add_scaled(x, -excess, &self.normal);
        }
    }

    fn part(&self, part: Part) -> Option<Vec<f64>> {
        (part == Part::B).then(|| vec![self.level * self.length])
    }

    fn moved(&self, parts: &[(Part, &[f64])]) -> Option<Moved> {
        let (_, b) = parts.iter().find(|(part, _)| *part == Part::B)?;
        Some(Moved {
            set: Rc::new(Self { normal: self.normal.clone(), level: b[0] / self.length, ..*self }),
            crossed: None,
        })
    }

    fn facets(&self, _: usize) -> Option<Vec<Row>> {
        Some(vec![Row::new(&self.normal, f64::NEG_INFINITY, self.level, f64::INFINITY)])
    }
}

static LEVEL: Parameter = Parameter {
    key: "level",
    name: "Halfspace level",
    symbol: "b",
    range: (-3.0, 3.0),
    help: "The right side of ⟨a, x⟩ ≤ b.",
    ..Parameter::USUAL
};

impl Halfspace {
    fn level(&self) -> Option<f64> {
        self.b.fixed()?.at(0)
    }
}

impl Shown for Halfspace {
    fn usual(n: usize) -> Self {
        Self { a: Numbers::Each(slanted(n)), b: 1.0.into() }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"a^\top {v} \le {}", self.level().map_or("b(t)".into(), tex_number)))
    }

    fn controls(&mut self, controls: &mut Controls) {
        if let Some(level) = self.level().and_then(|level| controls.turn(&LEVEL, level)) {
            self.b = level.into();
        }
    }

    fn fix(&mut self, parts: &[(Part, &[f64])]) {
        parts.iter().filter(|(part, _)| *part == Part::B).for_each(|(_, b)| self.b = b[0].into());
    }

    fn region(&self) -> Option<Region> {
        Some(Region::Halfplanes(vec![(self.a.point(), self.level()?)]))
    }

    fn handles(&self, middle: Point) -> Vec<(Handle, Point)> {
        self.level().map(|level| (Handle::Place, foot(&self.a.point(), level, middle))).into_iter().collect()
    }

    fn drag(&mut self, _: Handle, to: Point) {
        self.b = rounded(dot(&self.a.point(), &to)).into();
    }
}
