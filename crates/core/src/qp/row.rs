//! The one form that bounds, equations, half-spaces and absolute values all take.

use std::sync::Arc;

use crate::linalg::{add_scaled, dot, dot_each, norm};

#[derive(Clone)]
enum Normal {
    Axis(usize),
    /// Of unit length, or zero.
    Dense(Arc<[f64]>),
}

/// `weight` times the distance from `⟨a, x⟩` to the interval from `lower` to `upper`. With an infinite weight
/// it is a constraint.
#[derive(Clone)]
pub struct Row {
    normal: Normal,
    pub lower: f64,
    pub upper: f64,
    pub weight: f64,
    /// What the given normal was divided by.
    pub scale: f64,
    /// How far rounding may have moved its levels, and turned its normal, before it was made.
    rounding: [f64; 2],
}

impl Row {
    pub fn on_axis(axis: usize, lower: f64, upper: f64, weight: f64) -> Self {
        Self { normal: Normal::Axis(axis), lower, upper, weight, scale: 1.0, rounding: [0.0; 2] }
    }

    /// The normal is brought to unit length, so the scale of a row has no bearing on anything.
    pub fn new(a: &[f64], lower: f64, upper: f64, weight: f64) -> Self {
        let (normal, scale) = match (0..a.len()).filter(|j| a[*j] != 0.0).take(2).collect::<Vec<_>>()[..] {
            [] => (Normal::Dense(a.into()), 1.0),
            [axis] => (Normal::Axis(axis), a[axis]),
            _ => {
                let length = norm(a);
                (Normal::Dense(a.iter().map(|entry| entry / length).collect()), length)
            }
        };
        Self { normal, lower, upper, weight: weight * scale.abs(), scale, rounding: [0.0; 2] }.between(lower, upper)
    }

    /// With other levels, for the normal as it was given.
    pub fn between(mut self, lower: f64, upper: f64) -> Self {
        self.set_levels(lower, upper);
        self
    }

    /// Likewise, in place.
    pub fn set_levels(&mut self, lower: f64, upper: f64) {
        let (lower, upper) = (lower / self.scale, upper / self.scale);
        (self.lower, self.upper) = if lower > upper { (upper, lower) } else { (lower, upper) };
    }

    /// Takes the levels of the same row, which has moved.
    pub fn follow(&mut self, moved: &Self) {
        (self.lower, self.upper, self.rounding) = (moved.lower, moved.upper, moved.rounding);
    }

    /// With errors of these sizes in the levels and in the normal that it was made from.
    pub fn with_rounding(self, level: f64, normal: f64) -> Self {
        Self { rounding: [level, normal].map(|error| error / self.scale.abs()), ..self }
    }

    pub fn axis(&self) -> Option<usize> {
        if let Normal::Axis(axis) = self.normal { Some(axis) } else { None }
    }

    /// Whether it is on one component, and was given as such.
    pub fn is_exact(&self) -> bool {
        self.axis().is_some() && self.scale.abs() == 1.0 && self.rounding == [0.0; 2]
    }

    /// `⟨a, x⟩`
    pub fn at(&self, x: &[f64]) -> f64 {
        match &self.normal {
            Normal::Axis(axis) => x[*axis],
            Normal::Dense(a) => dot(a, x),
        }
    }

    /// The same for each of these points.
    pub fn at_each(&self, points: &[Vec<f64>], out: &mut [f64]) {
        match &self.normal {
            Normal::Axis(axis) => out.iter_mut().zip(points).for_each(|(out, x)| *out = x[*axis]),
            Normal::Dense(a) => dot_each(out, points, a),
        }
    }

    /// `out += scale·a`
    pub fn add_to(&self, out: &mut [f64], scale: f64) {
        match &self.normal {
            Normal::Axis(axis) => out[*axis] += scale,
            Normal::Dense(a) => add_scaled(out, scale, a),
        }
    }

    /// Adds to each entry of `out` how far rounding may move that of `scale·a`.
    pub fn add_rounding(&self, out: &mut [f64], scale: f64) {
        let error = 2.0 * f64::EPSILON * scale.abs();
        match &self.normal {
            Normal::Axis(axis) => out[*axis] += error,
            Normal::Dense(a) => out
                .iter_mut()
                .zip(a.iter())
                .for_each(|(out, a)| *out += error * a.abs() + self.rounding[1] * scale.abs()),
        }
    }

    pub fn normal(&self, n: usize) -> Vec<f64> {
        let mut normal = vec![0.0; n];
        self.add_to(&mut normal, 1.0);
        normal
    }

    /// How far `⟨a, x⟩` may be from a level that it is at, by rounding alone.
    pub fn tolerance(&self, x: &[f64]) -> f64 {
        let terms = match &self.normal {
            Normal::Axis(axis) => x[*axis].abs(),
            Normal::Dense(a) => a.iter().zip(x).map(|(a, x)| (a * x).abs()).sum(),
        };
        2.0 * f64::EPSILON * terms
            + self.rounding[0]
            + if self.rounding[1] > 0.0 { self.rounding[1] * norm(x) } else { 0.0 }
    }

    /// Where `⟨a, x⟩` may be while the row is not held, and so has this slope.
    pub fn piece(&self, slope: f64) -> (f64, f64) {
        match slope {
            _ if slope > 0.0 => (self.upper, f64::INFINITY),
            _ if slope < 0.0 => (f64::NEG_INFINITY, self.lower),
            _ => (self.lower, self.upper),
        }
    }

    /// Whether it is at its upper side, when it is held at this level with this slope.
    pub fn is_upper(&self, level: f64, slope: f64) -> bool {
        level == self.upper && (level != self.lower || slope > 0.0)
    }

    pub fn side(&self, is_upper: bool) -> f64 {
        if is_upper { self.upper } else { self.lower }
    }

    /// The level at which to hold it once it has moved: on the side that it was held at, with this slope. None if that
    /// side has moved away by more than `reach`, the size of x, and so is unlikely to hold x any longer.
    pub fn same_side(&self, level: f64, slope: f64, moved: &Self, reach: f64) -> Option<f64> {
        let is_upper = self.is_upper(level, slope);
        let next = moved.side(is_upper);
        let outwards = if is_upper { next - level } else { level - next };
        (next.is_finite() && (outwards <= reach || moved.lower == moved.upper)).then_some(next)
    }

    /// The slopes that it may have at the kink at `level`.
    pub fn slopes(&self, level: f64) -> (f64, f64) {
        (if level == self.lower { -self.weight } else { 0.0 }, if level == self.upper { self.weight } else { 0.0 })
    }
}
