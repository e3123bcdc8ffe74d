//! `‖x − center‖₁ ≤ radius`

use std::rc::Rc;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::shown::{
    Controls, Handle, Notation, Point, RADIUS, Region, Shown, centre_and_rim, regular_polygon, rounded, tex_number,
};
use crate::check;
use crate::error::Result;
use crate::fields::numbers::Numbers;
use crate::tracking::linalg::{Pair, combine};
use crate::tracking::prox::{Regularizer, Rough, Term, soft_threshold};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct L1Ball {
    #[cfg_attr(test, ts(optional))]
    center: Option<Numbers>,
    radius: f64,
}

impl Regularizer {
    /// `‖x‖₁ ≤ radius`
    pub fn l1_ball(radius: f64) -> Self {
        Self::of(L1Ball { center: None, radius })
    }
}

impl Term for L1Ball {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        let center = self.center().spread("center", n, 0.0)?;
        check::nonnegative("radius", self.radius)?;
        Ok(Rc::new(Diamond { center, radius: self.radius }))
    }
}

impl L1Ball {
    fn center(&self) -> &Numbers {
        self.center.as_ref().unwrap_or(&Numbers::All(0.0))
    }
}

struct Diamond {
    center: Vec<f64>,
    radius: f64,
}

impl Rough for Diamond {
    fn is_curved(&self) -> bool {
        true
    }

    /// Soft thresholding, at the level found by Michelot's iteration: it rises until the set of
    /// components above it stops shrinking.
    fn apply(&self, _: f64, x: &mut [f64]) {
        let sizes = || x.iter().zip(&self.center).map(|(x, c)| (x - c).abs());
        let mut threshold = 0.0;
        loop {
            let (total, count) = sizes().filter(|s| *s > threshold).fold((0.0, 0.0), |(t, n), s| (t + s, n + 1.0));
            let next = (total - self.radius) / count;
            if !(next > threshold && next.is_finite()) {
                break;
            }
            threshold = next;
        }
        if threshold > 0.0 {
            combine(x, [&self.center[..]; 3], |x, c, _, _| c + soft_threshold(x - c, Pair::splat(threshold)));
        }
    }

    /// Outside the ball, the projection moves only along the face that it lands on.
    fn resistance(&self, step: f64, x: &[f64]) -> DMatrix<f64> {
        let mut nearest = x.to_vec();
        self.apply(step, &mut nearest);
        if nearest == x {
            return DMatrix::zeros(x.len(), x.len());
        }
        let signs: Vec<f64> =
            nearest.iter().zip(&self.center).map(|(x, c)| f64::from(x > c) - f64::from(x < c)).collect();
        let count = signs.iter().map(|sign| sign.abs()).sum::<f64>().max(1.0);
        DMatrix::from_fn(x.len(), x.len(), |i, j| f64::from(i == j && signs[i] == 0.0) + signs[i] * signs[j] / count)
    }

    fn is_set(&self) -> bool {
        true
    }

    fn work(&self) -> f64 {
        12.0
    }
}

impl Shown for L1Ball {
    fn usual(_: usize) -> Self {
        Self { center: None, radius: 1.6 }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"\|{v} - c\|_1 \le {}", tex_number(self.radius)))
    }

    fn controls(&mut self, controls: &mut Controls) {
        controls.real(&RADIUS, &mut self.radius);
    }

    fn region(&self) -> Option<Region> {
        Some(regular_polygon(&self.center().point(), self.radius, 4))
    }

    fn handles(&self, _: Point) -> Vec<(Handle, Point)> {
        centre_and_rim(&self.center().point(), self.radius)
    }

    fn drag(&mut self, handle: Handle, to: Point) {
        if handle == Handle::Place {
            self.center = Some(Numbers::Each(to.into()));
        } else {
            self.radius = rounded(self.center().point().iter().zip(to).map(|(c, to)| (to - c).abs()).sum());
        }
    }
}
