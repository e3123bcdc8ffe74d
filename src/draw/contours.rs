//! Level sets of a cost in the plane.
//!
//! They move in every frame. Walking round each one visits only the cells that it crosses, which is several
//! times as fast as a library's marching squares over the whole grid.

use super::geometry::{Camera, Point, Rect, towards};
use super::painter::Painter;
use super::theme::{Colour, faded};

/// A column and a row, or a step between two neighbours.
type Cell = (isize, isize);

/// A cost sampled on a grid that overhangs the view, so that no contour closes along a visible edge.
pub struct CostGrid {
    columns: isize,
    rows: isize,
    /// The pixel of the first node, and the pixels between two.
    corner: Point,
    pitch: f64,
    /// `√(f − min f)`. The root makes a bowl a cone, whose levels interpolate well.
    heights: Vec<f64>,
    least: f64,
}

impl CostGrid {
    pub fn new(area: Rect, camera: Camera, cost: impl Fn(&[f64]) -> f64) -> Self {
        Self::with_nodes(1300.0, area, camera, cost)
    }

    /// With about this many nodes in the area.
    pub fn with_nodes(nodes: f64, area: Rect, camera: Camera, cost: impl Fn(&[f64]) -> f64) -> Self {
        let pitch = (area.width() * area.height() / nodes).sqrt().max(4.0);
        let [columns, rows] = [area.width(), area.height()].map(|length| (length / pitch) as isize + 4);
        let (corner, mut heights) =
            ([area.left - pitch, area.top - pitch], Vec::with_capacity((columns * rows) as usize));
        for row in 0..rows {
            for column in 0..columns {
                heights.push(cost(&camera.point([corner[0] + column as f64 * pitch, corner[1] + row as f64 * pitch])));
            }
        }
        let least = heights.iter().copied().filter(|value| value.is_finite()).fold(f64::INFINITY, f64::min);
        heights
            .iter_mut()
            .for_each(|value| *value = if value.is_finite() { (*value - least).sqrt().min(1e150) } else { 1e150 });
        Self { columns, rows, corner, pitch, heights, least }
    }

    /// The height of the contour on which the cost has this value.
    pub fn height_of(&self, value: f64) -> f64 {
        (value - self.least).max(0.0).sqrt()
    }

    /// Beyond the grid is a wall, along which every contour closes.
    fn height(&self, (column, row): Cell) -> f64 {
        let within = (0..self.columns).contains(&column) && (0..self.rows).contains(&row);
        if within { self.heights[(row * self.columns + column) as usize] } else { f64::INFINITY }
    }

    /// The closed contour that passes just left of `first`. Marks each node that it passes so.
    fn walk(&self, first: Cell, level: f64, passed: &mut [bool]) -> Vec<Point> {
        const LEFT: Cell = (-1, 0);
        let step = |from: Cell, by: Cell| (from.0 + by.0, from.1 + by.1);
        // A node below the level, and the way from it to one that is not.
        let (mut node, mut out, mut ring) = (first, LEFT, Vec::new());
        loop {
            let (here, there) = (self.height(node), self.height(step(node, out)));
            let share = (level - here) / (there - here);
            ring.push(
                [(node.0, out.0, 0), (node.1, out.1, 1)]
                    .map(|(at, by, i)| self.corner[i] + (at as f64 + share * by as f64) * self.pitch),
            );
            if out == LEFT && std::mem::replace(&mut passed[(node.1 * self.columns + node.0) as usize], true) {
                return ring;
            }
            let along = (-out.1, out.0);
            let (beside, across) = (step(node, along), step(step(node, along), out));
            (node, out) = match (self.height(beside) < level, self.height(across) < level) {
                (false, _) => (node, along),
                (true, false) => (beside, out),
                (true, true) => (across, (-along.0, -along.1)),
            };
        }
    }

    /// The closed contours at a height `√(f − min f)`. Those round holes run the other way.
    fn contours(&self, level: f64) -> Vec<Vec<Point>> {
        let (mut passed, mut rings) = (vec![false; self.heights.len()], Vec::new());
        for (row, heights) in self.heights.chunks_exact(self.columns as usize).enumerate() {
            let mut was_below = false;
            for (column, height) in heights.iter().enumerate() {
                let below = *height < level;
                if below && !was_below && !passed[row * heights.len() + column] {
                    rings.push(rounded(self.walk((column as isize, row as isize), level, &mut passed)));
                }
                was_below = below;
            }
        }
        rings
    }

    /// Shaded, darker towards the minimum.
    pub fn shade(&self, painter: &mut Painter, heights: &[f64], colour: Colour) {
        for rings in heights.iter().map(|height| self.contours(*height)) {
            // The rings are joined by cuts of no width.
            let joined: Vec<Point> =
                rings.iter().flat_map(|ring| ring.iter().chain(rings[0].first())).copied().collect();
            painter.polygon(&joined, faded(colour, 0.035));
            rings.iter().for_each(|ring| painter.line(ring, faded(colour, 0.3), 0.8));
        }
    }

    pub fn rings(&self, heights: &[f64]) -> Vec<Vec<Point>> {
        heights.iter().flat_map(|height| self.contours(*height)).collect()
    }
}

/// Cuts the corners of a small closed ring, where the grid would show.
fn rounded(ring: Vec<Point>) -> Vec<Point> {
    if ring.len() > 60 {
        return ring;
    }
    let mut cut: Vec<Point> =
        ring.windows(2).flat_map(|pair| [0.25, 0.75].map(|share| towards(pair[0], pair[1], share))).collect();
    cut.extend(cut.first().copied());
    cut
}
