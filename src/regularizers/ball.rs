//! `‖x − center‖₂ ≤ radius`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

#[cfg(feature = "web")]
use super::shown::{
    Controls, Handle, Notation, Point, RADIUS, Region, Shown, centre_and_rim, regular_polygon, rounded, tex_number,
};
use crate::check;
use crate::error::Result;
use crate::tracking::linalg::distance;
use crate::tracking::prox::{Regularizer, Rough, Term};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Ball {
    center: Vec<f64>,
    radius: f64,
}

impl Regularizer {
    /// `‖x − center‖₂ ≤ radius`
    pub fn ball(center: Vec<f64>, radius: f64) -> Self {
        Self::of(Ball { center, radius })
    }
}

impl Term for Ball {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        check::vector("center", &self.center, n, "variable")?;
        check::nonnegative("radius", self.radius)?;
        Ok(Rc::new(self.clone()))
    }
}

impl Rough for Ball {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let distance = distance(x, &self.center);
        if distance > self.radius {
            x.iter_mut().zip(&self.center).for_each(|(x, c)| *x = c + (*x - c) * (self.radius / distance));
        }
    }
}

#[cfg(feature = "web")]
impl Shown for Ball {
    fn usual(n: usize) -> Self {
        Self { center: vec![0.0; n], radius: 1.3 }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"\|{v} - c\| \le {}", tex_number(self.radius)))
    }

    fn controls(&mut self, controls: &mut Controls) {
        controls.real(&RADIUS, &mut self.radius);
    }

    fn region(&self) -> Option<Region> {
        Some(regular_polygon(&self.center, self.radius, 180))
    }

    fn handles(&self, _: Point) -> Vec<(Handle, Point)> {
        centre_and_rim(&self.center, self.radius)
    }

    fn drag(&mut self, handle: Handle, to: Point) {
        if handle == Handle::Place {
            self.center = to.into();
        } else {
            self.radius = rounded(distance(&self.center, &to));
        }
    }
}
