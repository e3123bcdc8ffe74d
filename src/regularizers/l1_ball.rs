//! `‖x − center‖₁ ≤ radius`

use foretrack_core::Regularizer;
use serde::{Deserialize, Serialize};

use super::term::Term;
use super::view::{
    Controls, Handle, Notation, Point, RADIUS, Region, RegularizerView, centre_and_rim, regular_polygon, rounded,
    tex_number,
};
use crate::error::Result;
use crate::fields::numbers::Numbers;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct L1Ball {
    #[cfg_attr(test, ts(optional))]
    center: Option<Numbers>,
    radius: f64,
}

impl Term for L1Ball {
    const SIZED_BY: &[&str] = &["center"];

    fn sized(&self, n: usize) -> Result<Regularizer> {
        Ok(Regularizer::l1_ball_at(self.center().spread("center", n, 0.0)?, self.radius))
    }
}

impl L1Ball {
    fn center(&self) -> &Numbers {
        self.center.as_ref().unwrap_or(&Numbers::All(0.0))
    }
}

impl RegularizerView for L1Ball {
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
