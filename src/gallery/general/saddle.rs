//! Where a cost in the plane bends down, found by differences.

use crate::draw::geometry::Point;

/// A cost's gradient and Hessian at a point.
pub struct Expansion {
    gradient: Point,
    /// The diagonal, and then the other entry.
    hessian: [f64; 3],
}

impl Expansion {
    /// With differences of `h`.
    pub fn new(cost: &impl Fn(&[f64]) -> f64, x: &[f64], h: f64) -> Self {
        let at = |u: f64, v: f64| cost(&[x[0] + u * h, x[1] + v * h]);
        let along = |u: f64, v: f64| (at(u, v) + at(-u, -v) - 2.0 * at(0.0, 0.0)) / (h * h);
        Self {
            gradient: [at(1.0, 0.0) - at(-1.0, 0.0), at(0.0, 1.0) - at(0.0, -1.0)].map(|rise| rise / (2.0 * h)),
            hessian: [along(1.0, 0.0), along(0.0, 1.0), 0.25 * (along(1.0, 1.0) - along(1.0, -1.0))],
        }
    }

    pub fn least_eigenvalue(&self) -> f64 {
        let [a, b, c] = self.hessian;
        0.5 * (a + b - (a - b).hypot(2.0 * c))
    }
}

/// The saddle point that Newton's method reaches from `start`, if it reaches one.
pub fn saddle_point(cost: &impl Fn(&[f64]) -> f64, start: &[f64], h: f64) -> Option<Point> {
    let mut x = [start[0], start[1]];
    for _ in 0..20 {
        let Expansion { gradient: [p, q], hessian: [a, b, c] } = Expansion::new(cost, &x, h);
        let determinant = Some(a * b - c * c).filter(|determinant| *determinant < 0.0)?;
        let step = [(b * p - c * q) / determinant, (a * q - c * p) / determinant];
        x = [x[0] - step[0], x[1] - step[1]];
        if step[0].hypot(step[1]) < h {
            return Some(x);
        }
    }
    None
}
