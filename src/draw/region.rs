//! Convex sets in the plane.

use super::axes::extent;
use super::geometry::{Camera, Point, Rect, cut_polygon};
use super::painter::Painter;
use super::theme::faded;
use crate::tracking::linalg::dot;

pub enum Region {
    /// A bounded set, by its boundary.
    Polygon(Vec<Point>),
    /// Where `⟨a, x⟩ ≤ b` for each pair (a, b).
    Halfplanes(Vec<(Point, f64)>),
    /// Where `⟨a, x⟩ = b`.
    Lines(Vec<(Point, f64)>),
}

impl Region {
    /// The boundary of a bounded set. Empty for any other.
    pub fn outline(&self) -> &[Point] {
        if let Self::Polygon(points) = self { points } else { &[] }
    }

    /// Draws the set's edge, and hatches what is outside it.
    pub fn draw(&self, painter: &mut Painter, area: Rect, camera: Camera) {
        let theme = painter.theme;
        let beyond = area.inset(-20.0, -20.0, -20.0, -20.0);
        let view = beyond.corners().map(|corner| camera.point(corner));
        let below = |points: &[Point], (a, b): &(Point, f64)| cut_polygon(points, |point| b - dot(a, &point));
        let pixels = |points: &[Point]| -> Vec<Point> { points.iter().map(|point| camera.pixel(point)).collect() };
        let region = match self {
            Self::Polygon(points) => pixels(points),
            Self::Halfplanes(sides) => pixels(&sides.iter().fold(view.to_vec(), |kept, side| below(&kept, side))),
            Self::Lines(lines) => {
                lines.iter().for_each(|line| painter.outline(&pixels(&below(&view, line)), faded(theme.ink, 0.8), 2.2));
                return;
            }
        };
        if region.is_empty() {
            return;
        }
        let visible = beyond.clip_polygon(&region);
        for offset in
            (0..((area.width() + area.height()) / 12.0) as usize).map(|i| area.left + area.top + 12.0 * i as f64)
        {
            // The hatch line x + y = offset crosses the edge of a convex region twice, or not at all.
            let side = |point: Point| point[0] + point[1] - offset;
            let crossings =
                cut_polygon(&visible, side).into_iter().filter(|point| side(*point).abs() < 1e-6).map(|point| point[0]);
            let (enter, leave) = extent(crossings).unwrap_or((area.left, area.left));
            let points = [beyond.left, enter, f64::NAN, leave, beyond.right].map(|x| [x, offset - x]);
            painter.line(&points, faded(theme.muted, 0.22), 1.0);
        }
        painter.outline(&region, faded(theme.ink, 0.8), 2.0);
    }
}
