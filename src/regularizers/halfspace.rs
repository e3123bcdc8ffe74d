//! `⟨a, x⟩ ≤ b`

use foretrack_core::Regularizer;
use foretrack_core::linalg::dot;
use foretrack_core::moving::{Part, Placement};
use serde::{Deserialize, Serialize};

use super::term::Term;
use super::view::{
    Controls, Handle, Notation, Parameter, Point, Region, RegularizerView, foot, rounded, slanted, tex_number,
};
use crate::error::{Result, refuse};
use crate::fields::movable::Movable;
use crate::fields::numbers::Numbers;
use crate::fields::signal::SignalSpec;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Halfspace {
    a: Numbers,
    b: Movable,
}

impl Term for Halfspace {
    const SIZED_BY: &[&str] = &["a"];

    fn sized(&self, n: usize) -> Result<Regularizer> {
        let a = self.a.spread("a", n, 0.0)?;
        if matches!(self.b.fixed(), Some(Numbers::Each(levels)) if levels.len() != 1) {
            refuse!("b", "must be one number. For several rows, use polytope");
        }
        Ok(Regularizer::halfspace(a, self.b.spread("b", 1, 0.0)?[0]))
    }

    fn signals(&self) -> Vec<(Part, &SignalSpec)> {
        self.b.signal().map(|signal| (Part::B, signal)).into_iter().collect()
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

impl RegularizerView for Halfspace {
    fn usual(n: usize) -> Self {
        Self { a: Numbers::Each(slanted(n)), b: 1.0.into() }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"a^\top {v} \le {}", self.level().map_or("b(t)".into(), tex_number)))
    }

    fn controls(&mut self, controls: &mut Controls) {
        if let Some(level) = self.level().and_then(|level| controls.slider(&LEVEL, level)) {
            self.b = level.into();
        }
    }

    fn fix(&mut self, placement: Placement) {
        placement.get(Part::B).into_iter().for_each(|b| self.b = b[0].into());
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
