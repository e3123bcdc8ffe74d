//! Rectangles, clipping, and the view of a plane.
//!
//! Plotters moves a point that is out of range to the edge, which would falsify slopes. Everything is
//! therefore clipped here before it is drawn.

use serde::{Deserialize, Serialize};

pub type Point = [f64; 2];

#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

pub fn towards(from: Point, to: Point, share: f64) -> Point {
    [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]
}

/// At an angle measured anticlockwise on the screen.
pub fn polar(centre: Point, radius: f64, angle: f64) -> Point {
    [centre[0] + radius * angle.cos(), centre[1] - radius * angle.sin()]
}

impl Rect {
    pub fn around(centre: Point, half_width: f64, half_height: f64) -> Self {
        Self {
            left: centre[0] - half_width,
            top: centre[1] - half_height,
            right: centre[0] + half_width,
            bottom: centre[1] + half_height,
        }
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Point {
        [0.5 * (self.left + self.right), 0.5 * (self.top + self.bottom)]
    }

    /// Moves each side inwards, keeping at least a pixel between them.
    pub fn inset(&self, left: f64, top: f64, right: f64, bottom: f64) -> Self {
        let (left, top) = (self.left + left, self.top + top);
        Self { left, top, right: (self.right - right).max(left + 1.0), bottom: (self.bottom - bottom).max(top + 1.0) }
    }

    pub fn columns(&self, share: f64) -> (Self, Self) {
        let cut = self.left + share * self.width();
        (Self { right: cut, ..*self }, Self { left: cut, ..*self })
    }

    pub fn rows(&self, share: f64) -> (Self, Self) {
        let cut = self.top + share * self.height();
        (Self { bottom: cut, ..*self }, Self { top: cut, ..*self })
    }

    pub fn corners(&self) -> [Point; 4] {
        [[self.left, self.top], [self.right, self.top], [self.right, self.bottom], [self.left, self.bottom]]
    }

    pub fn contains(&self, point: Point) -> bool {
        point[0] >= self.left && point[0] <= self.right && point[1] >= self.top && point[1] <= self.bottom
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right && other.left < self.right && self.top < other.bottom && other.top < self.bottom
    }

    /// How far inside each side a point is.
    fn margins(&self, [x, y]: Point) -> [f64; 4] {
        [x - self.left, self.right - x, y - self.top, self.bottom - y]
    }

    /// The part of a segment that is inside.
    pub fn clip_segment(&self, mut from: Point, mut to: Point) -> Option<(Point, Point)> {
        if !(from[0] + from[1] + to[0] + to[1]).is_finite() {
            return None;
        }
        if self.contains(from) && self.contains(to) {
            return Some((from, to));
        }
        for side in 0..4 {
            match (self.margins(from)[side], self.margins(to)[side]) {
                (a, b) if a < 0.0 && b < 0.0 => return None,
                (a, b) if a < 0.0 => from = towards(to, from, b / (b - a)),
                (a, b) if b < 0.0 => to = towards(from, to, a / (a - b)),
                _ => {}
            }
        }
        Some((from, to))
    }

    /// The part of a polygon that is inside, by Sutherland and Hodgman's method.
    pub fn clip_polygon(&self, points: &[Point]) -> Vec<Point> {
        if points.iter().all(|point| self.contains(*point)) {
            return points.to_vec();
        }
        let finite = points.iter().copied().filter(|[x, y]| (x + y).is_finite()).collect();
        (0..4).fold(finite, |kept: Vec<Point>, side| cut_polygon(&kept, |point| self.margins(point)[side]))
    }
}

/// The part of a polygon where an affine function is not negative.
pub fn cut_polygon(points: &[Point], margin: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
        let (a, b) = (margin(from), margin(to));
        kept.extend((a >= 0.0).then_some(from));
        kept.extend(
            ((a >= 0.0) != (b >= 0.0))
                .then(|| if a >= 0.0 { towards(from, to, a / (a - b)) } else { towards(to, from, b / (b - a)) }),
        );
    }
    kept
}

/// A view of the plane with equal scales: the pixel of the origin, and pixels to a unit.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Camera {
    pub origin: Point,
    pub zoom: f64,
}

impl Camera {
    /// Shows all the points in `area`, as large as they fit.
    pub fn fitting(points: impl IntoIterator<Item = Point>, area: Rect) -> Self {
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for point in points.into_iter().filter(|[x, y]| (x + y).is_finite()) {
            (low, high) = ([0, 1].map(|i| low[i].min(point[i])), [0, 1].map(|i| high[i].max(point[i])));
        }
        let middle = if low[0] <= high[0] { towards(low, high, 0.5) } else { [0.0; 2] };
        let size = middle[0].abs().max(middle[1].abs());
        let units = ((high[0] - low[0]) / area.width()).max((high[1] - low[1]) / area.height());
        let zoom = if units > (1e-13 * size).max(1e-200) { 1.0 / units } else { area.height() / size.max(2.0) };
        Self { origin: [area.centre()[0] - zoom * middle[0], area.centre()[1] + zoom * middle[1]], zoom }
    }

    /// For the key of a still picture.
    pub fn key(&self) -> [f64; 3] {
        [self.origin[0], self.origin[1], self.zoom]
    }

    pub fn pixel(&self, point: &[f64]) -> Point {
        [self.origin[0] + self.zoom * point[0], self.origin[1] - self.zoom * point[1]]
    }

    pub fn point(&self, pixel: Point) -> Point {
        [(pixel[0] - self.origin[0]) / self.zoom, (self.origin[1] - pixel[1]) / self.zoom]
    }
}
