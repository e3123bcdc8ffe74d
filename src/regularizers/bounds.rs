//! `lower ≤ x ≤ upper`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

#[cfg(feature = "web")]
use super::shown::{Controls, Handle, Notation, Point, RADIUS, Region, Shown, rounded};
use crate::check;
use crate::error::{Result, refuse};
use crate::tracking::linalg::combine;
use crate::tracking::prox::{Regularizer, Rough, Term};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Bounds {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Regularizer {
    /// `lower ≤ x ≤ upper`
    pub fn bounds(lower: Vec<f64>, upper: Vec<f64>) -> Self {
        Self::of(Bounds { lower, upper })
    }
}

impl Term for Bounds {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        check::vector("lower", &self.lower, n, "variable")?;
        check::vector("upper", &self.upper, n, "variable")?;
        if let Some(i) = (0..n).find(|&i| self.lower[i] > self.upper[i]) {
            refuse!(format!("lower[{i}]"), "is above upper[{i}], so the box is empty");
        }
        Ok(Rc::new(self.clone()))
    }
}

impl Rough for Bounds {
    fn apply(&self, _: f64, x: &mut [f64]) {
        combine(x, [&self.lower, &self.upper, &self.upper], |x, lower, upper, _| x.fast_max(lower).fast_min(upper));
    }
}

#[cfg(feature = "web")]
impl Shown for Bounds {
    fn usual(n: usize) -> Self {
        let upper: Vec<f64> = (0..n).map(|i| if i == 0 && n == 2 { 1.5 } else { 0.7 }).collect();
        Self { lower: upper.iter().map(|side| -side).collect(), upper }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"l \le {v} \le u"))
    }

    /// The box keeps its centre and its shape.
    fn controls(&mut self, controls: &mut Controls) {
        let half = self.lower.iter().zip(&self.upper).fold(0.0, |half, (low, high)| (0.5 * (high - low)).max(half));
        let Some(value) = controls.turn(&RADIUS, half) else { return };
        for (low, high) in self.lower.iter_mut().zip(&mut self.upper) {
            let (middle, share) = (0.5 * (*low + *high), if half > 0.0 { 0.5 * (*high - *low) / half } else { 1.0 });
            (*low, *high) = (middle - share * value, middle + share * value);
        }
    }

    fn region(&self) -> Option<Region> {
        let Self { lower, upper } = self;
        Some(Region::Polygon(vec![
            [lower[0], lower[1]],
            [upper[0], lower[1]],
            [upper[0], upper[1]],
            [lower[0], upper[1]],
        ]))
    }

    fn handles(&self, _: Point) -> Vec<(Handle, Point)> {
        let Self { lower, upper } = self;
        vec![(Handle::Place, [0, 1].map(|i| 0.5 * (lower[i] + upper[i]))), (Handle::Size, [upper[0], upper[1]])]
    }

    fn drag(&mut self, handle: Handle, to: Point) {
        for ((lower, upper), to) in self.lower.iter_mut().zip(&mut self.upper).zip(to) {
            let (middle, half) = (0.5 * (*lower + *upper), 0.5 * (*upper - *lower));
            let (middle, half) = if handle == Handle::Place { (to, half) } else { (middle, (to - middle).abs()) };
            (*lower, *upper) = (rounded(middle - half), rounded(middle + half));
        }
    }
}
