//! Convex sets in the plane.

use foretrack_core::linalg::{dot, norm};

use super::axes::extent;
use super::geometry::{Camera, Point, Rect, cut_polygon};
use super::painter::Painter;
use super::theme::{Colour, faded};

#[derive(Clone)]
pub enum Region {
    /// A bounded set, by its boundary.
    Polygon(Vec<Point>),
    /// Where `⟨a, x⟩ ≤ b` for each pair (a, b).
    Halfplanes(Vec<(Point, f64)>),
    /// Where `⟨a, x⟩ = b`.
    Lines(Vec<(Point, f64)>),
}

impl Region {
    /// Where `⟨a, x⟩ ≤ b` for each pair (a, b): a polygon, if that is bounded.
    pub fn within(sides: Vec<(Point, f64)>) -> Self {
        let furthest = sides.iter().map(|(a, b)| b.abs() / norm(a)).filter(|far| far.is_finite()).fold(0.0, f64::max);
        let far = 1e3 * furthest;
        let square = Rect::around([0.0; 2], far, far).corners().to_vec();
        let corners = sides.iter().fold(square, |kept, (a, b)| cut_polygon(&kept, |point| b - dot(a, &point)));
        let is_bounded = corners.len() > 2 && corners.iter().all(|corner| norm(corner) < 0.5 * far);
        if is_bounded { Self::Polygon(corners) } else { Self::Halfplanes(sides) }
    }

    /// The boundary of a bounded set. Empty for any other.
    pub fn outline(&self) -> &[Point] {
        if let Self::Polygon(points) = self { points } else { &[] }
    }

    /// The pixels of its edge, as far as a rectangle: one outline, or one for each of its lines.
    fn edges(&self, within: Rect, camera: Camera) -> Vec<Vec<Point>> {
        let view = within.corners().map(|corner| camera.point(corner));
        let below = |points: &[Point], (a, b): &(Point, f64)| cut_polygon(points, |point| b - dot(a, &point));
        let pixels = |points: &[Point]| -> Vec<Point> { points.iter().map(|point| camera.pixel(point)).collect() };
        match self {
            Self::Polygon(points) => vec![pixels(points)],
            Self::Halfplanes(sides) => vec![pixels(&sides.iter().fold(view.to_vec(), |kept, side| below(&kept, side)))],
            Self::Lines(lines) => lines.iter().map(|line| pixels(&below(&view, line))).collect(),
        }
    }

    pub fn draw_dashed(&self, painter: &mut Painter, area: Rect, camera: Camera, colour: Colour) {
        for edge in self.edges(area.inset(-20.0, -20.0, -20.0, -20.0), camera) {
            painter.dashed(&[&edge[..], &edge[..edge.len().min(1)]].concat(), colour, 1.8);
        }
    }

    /// Draws the set's edge, and hatches what is outside it.
    pub fn draw(&self, painter: &mut Painter, area: Rect, camera: Camera) {
        let (theme, beyond) = (painter.theme, area.inset(-20.0, -20.0, -20.0, -20.0));
        let mut edges = self.edges(beyond, camera);
        if matches!(self, Self::Lines(_)) {
            return edges.iter().for_each(|line| painter.outline(line, faded(theme.ink, 0.8), 2.2));
        }
        let Some(region) = edges.pop().filter(|region| !region.is_empty()) else { return };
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
