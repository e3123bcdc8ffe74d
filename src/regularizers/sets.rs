//! Convex sets, whose prox is the projection.

use crate::tracking::linalg::{Pair, RowSpace, add_scaled, combine, distance, dot};
use crate::tracking::prox::{Prox, soft_threshold};

pub struct Bounds {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Prox for Bounds {
    fn apply(&self, _: f64, x: &mut [f64]) {
        combine(x, [&self.lower, &self.upper, &self.upper], |x, lower, upper, _| x.fast_max(lower).fast_min(upper));
    }
}

pub struct Ball {
    pub center: Vec<f64>,
    pub radius: f64,
}

impl Prox for Ball {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let distance = distance(x, &self.center);
        if distance > self.radius {
            x.iter_mut().zip(&self.center).for_each(|(x, c)| *x = c + (*x - c) * (self.radius / distance));
        }
    }
}

pub struct L1Ball {
    pub center: Vec<f64>,
    pub radius: f64,
}

impl Prox for L1Ball {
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

    fn work(&self) -> f64 {
        12.0
    }
}

/// `⟨normal, x⟩ ≤ level`, with a normal of unit length.
pub struct Halfspace {
    pub normal: Vec<f64>,
    pub level: f64,
}

impl Prox for Halfspace {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let excess = dot(&self.normal, x) - self.level;
        if excess > 0.0 {
            add_scaled(x, -excess, &self.normal);
        }
    }
}

impl Prox for RowSpace {
    fn apply(&self, _: f64, x: &mut [f64]) {
        self.project(x);
    }

    fn work(&self) -> f64 {
        2.0 * self.basis.len() as f64
    }
}

/// Points in the plane that keep fixed offsets from one another: x is `offsets` plus one shift.
pub struct Formation {
    pub offsets: Vec<f64>,
}

impl Prox for Formation {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let mut shift = [0.0; 2];
        x.iter().zip(&self.offsets).enumerate().for_each(|(i, (x, offset))| shift[i % 2] += x - offset);
        let shift = shift.map(|total| total / (x.len() / 2) as f64);
        x.iter_mut().zip(&self.offsets).enumerate().for_each(|(i, (x, offset))| *x = offset + shift[i % 2]);
    }
}
