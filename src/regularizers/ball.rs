//! `‖x − center‖₂ ≤ radius`

use std::rc::Rc;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::shown::{
    Controls, Handle, Notation, Point, RADIUS, Region, Shown, centre_and_rim, of_time, regular_polygon, rounded,
    tex_number,
};
use crate::check;
use crate::error::Result;
use crate::fields::movable::Movable;
use crate::fields::signal::SignalSpec;
use crate::tracking::linalg::distance;
use crate::tracking::moving::{Moved, Part};
use crate::tracking::prox::{Regularizer, Rough, Term};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Ball {
    center: Movable,
    radius: f64,
}

impl Regularizer {
    /// `‖x − center‖₂ ≤ radius`
    pub fn ball(center: Vec<f64>, radius: f64) -> Self {
        Self::of(Ball { center: center.into(), radius })
    }
}

impl Term for Ball {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        let center = self.center.spread("center", n, 0.0)?;
        check::nonnegative("radius", self.radius)?;
        Ok(Rc::new(Round { center, radius: self.radius }))
    }

    fn signals(&self) -> Vec<(Part, &SignalSpec)> {
        self.center.signal().map(|signal| (Part::Center, signal)).into_iter().collect()
    }
}

struct Round {
    center: Vec<f64>,
    radius: f64,
}

impl Rough for Round {
    fn is_curved(&self) -> bool {
        true
    }

    fn apply(&self, _: f64, x: &mut [f64]) {
        let distance = distance(x, &self.center);
        if distance > self.radius {
            x.iter_mut().zip(&self.center).for_each(|(x, c)| *x = c + (*x - c) * (self.radius / distance));
        }
    }

    fn resistance(&self, _: f64, x: &[f64]) -> DMatrix<f64> {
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

    fn moved(&self, parts: &[(Part, &[f64])]) -> Option<Moved> {
        let (_, center) = parts.iter().find(|(part, _)| *part == Part::Center)?;
        Some(Moved { set: Rc::new(Self { center: center.to_vec(), radius: self.radius }), crossed: None })
    }
}

impl Shown for Ball {
    fn usual(n: usize) -> Self {
        Self { center: vec![0.0; n].into(), radius: 1.3 }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"\|{v} - c{}\| \le {}", of_time(&self.center), tex_number(self.radius)))
    }

    fn controls(&mut self, controls: &mut Controls) {
        controls.real(&RADIUS, &mut self.radius);
    }

    fn fix(&mut self, parts: &[(Part, &[f64])]) {
        parts
            .iter()
            .filter(|(part, _)| *part == Part::Center)
            .for_each(|(_, center)| self.center = center.to_vec().into());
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
