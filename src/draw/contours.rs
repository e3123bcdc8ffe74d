//! Level sets of a cost in the plane.

use contour::ContourBuilder;

use super::geometry::{Camera, Point, Rect};
use super::painter::Painter;
use super::theme::{Colour, faded};

/// A cost sampled on a grid that overhangs the view, so that no contour closes along a visible edge.
pub struct Relief {
    builder: ContourBuilder,
    /// `−√(f − min f)`. The root makes a bowl a cone, whose levels interpolate well.
    depths: Vec<f64>,
}

impl Relief {
    pub fn new(area: Rect, camera: Camera, cost: impl Fn(&[f64]) -> f64) -> Self {
        let cell = (area.width() * area.height() / 2200.0).sqrt().max(4.0);
        let [columns, rows] = [area.width(), area.height()].map(|length| (length / cell) as usize + 4);
        let corner = [area.left - 1.5 * cell, area.top - 1.5 * cell];
        let pixel = |i: usize| {
            [corner[0] + ((i % columns) as f64 + 0.5) * cell, corner[1] + ((i / columns) as f64 + 0.5) * cell]
        };
        let mut depths: Vec<f64> = (0..columns * rows).map(|i| cost(&camera.point(pixel(i)))).collect();
        let least = depths.iter().copied().filter(|value| value.is_finite()).fold(f64::INFINITY, f64::min);
        depths.iter_mut().for_each(|value| *value = if value.is_finite() { -(*value - least).sqrt() } else { -1e150 });
        Self {
            builder: ContourBuilder::new(columns, rows, true)
                .x_origin(corner[0])
                .y_origin(corner[1])
                .x_step(cell)
                .y_step(cell),
            depths,
        }
    }

    /// For each height `√(f − min f)`, the regions below it: an outline followed by its holes.
    fn regions(&self, heights: &[f64]) -> Vec<Vec<Vec<Point>>> {
        let thresholds: Vec<f64> = heights.iter().map(|height| -height).collect();
        let contours = self.builder.contours(&self.depths, &thresholds).unwrap_or_default();
        let polygons = contours.iter().flat_map(|contour| &contour.geometry().0);
        polygons
            .map(|polygon| {
                let rings = [polygon.exterior()].into_iter().chain(polygon.interiors());
                rings.map(|ring| rounded(&ring.0.iter().map(|at| [at.x, at.y]).collect::<Vec<_>>())).collect()
            })
            .collect()
    }

    /// Shaded, darker towards the minimum.
    pub fn shade(&self, painter: &mut Painter, heights: &[f64], colour: Colour) {
        for rings in self.regions(heights) {
            // Each hole is joined to the outline by a cut of no width.
            let joined: Vec<Point> =
                rings.iter().flat_map(|ring| ring.iter().chain(rings[0].first())).copied().collect();
            painter.polygon(&joined, faded(colour, 0.035));
            rings.iter().for_each(|ring| painter.line(ring, faded(colour, 0.3), 0.8));
        }
    }

    pub fn rings(&self, heights: &[f64]) -> Vec<Vec<Point>> {
        self.regions(heights).concat()
    }
}

/// Cuts the corners of a small closed ring, where the grid would show.
fn rounded(ring: &[Point]) -> Vec<Point> {
    if ring.len() > 60 {
        return ring.to_vec();
    }
    let mut cut: Vec<Point> = ring
        .windows(2)
        .flat_map(|pair| [0.25, 0.75].map(|share| super::geometry::towards(pair[0], pair[1], share)))
        .collect();
    cut.extend(cut.first().copied());
    cut
}
