//! `‖x − center‖₂ ≤ radius`

use foretrack_core::Regularizer;
use foretrack_core::linalg::distance;
use foretrack_core::moving::{Part, Placement};
use serde::{Deserialize, Serialize};

use super::term::Term;
use super::view::{
    Controls, Handle, Notation, Point, RADIUS, Region, RegularizerView, centre_and_rim, of_time, regular_polygon,
    rounded, tex_number,
};
use crate::error::Result;
use crate::fields::movable::Movable;
use crate::fields::signal::SignalSpec;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Ball {
    center: Movable,
    radius: f64,
}

impl Term for Ball {
    const SIZED_BY: &[&str] = &["center"];

    fn sized(&self, n: usize) -> Result<Regularizer> {
        Ok(Regularizer::ball(self.center.spread("center", n, 0.0)?, self.radius))
    }

    fn signals(&self) -> Vec<(Part, &SignalSpec)> {
        self.center.signal().map(|signal| (Part::Center, signal)).into_iter().collect()
    }
}

impl RegularizerView for Ball {
    fn usual(n: usize) -> Self {
        Self { center: vec![0.0; n].into(), radius: 1.3 }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"\|{v} - c{}\| \le {}", of_time(&self.center), tex_number(self.radius)))
    }

    fn controls(&mut self, controls: &mut Controls) {
        controls.real(&RADIUS, &mut self.radius);
    }

    fn fix(&mut self, placement: Placement) {
        placement.get(Part::Center).into_iter().for_each(|center| self.center = center.to_vec().into());
    }

    fn region(&self) -> Option<Region> {
        Some(regular_polygon(&self.center.point(), self.radius, 180))
    }

    fn handles(&self, _: Point) -> Vec<(Handle, Point)> {
        centre_and_rim(&self.center.point(), self.radius)
    }

    fn drag(&mut self, handle: Handle, to: Point) {
        if handle == Handle::Place {
            self.center = to.to_vec().into();
        } else {
            self.radius = rounded(distance(&self.center.point(), &to));
        }
    }
}
