//! Constraint sets in the plane.

use std::f64::consts::TAU;

use crate::draw::geometry::{Camera, Point, Rect, cut_polygon};
use crate::draw::painter::Painter;
use crate::draw::theme::faded;
use crate::gallery::{LeastSquaresSpec, ProblemSpec};
use crate::scenario::Spec;
use crate::tracking::linalg::dot;
use crate::tracking::prox::RegularizerSpec as G;
use crate::tracking::solver::ConstraintSpec;

fn constraint(spec: &Spec) -> Option<&ConstraintSpec> {
    if let ProblemSpec::LeastSquares(LeastSquaresSpec { constraint, .. }) = &spec.problem {
        constraint.as_ref()
    } else {
        None
    }
}

/// The regularizer, where it acts on x.
fn on_x(spec: &Spec) -> Option<&G> {
    spec.problem.regularizer().filter(|_| constraint(spec).is_none())
}

/// The boundary of a bounded set. Empty for any other.
pub fn outline(spec: &Spec) -> Vec<Point> {
    let regular = |centre: &[f64], radius: f64, sides: u32| {
        let angles = (0..sides).map(|i| TAU * f64::from(i) / f64::from(sides));
        angles.map(|angle| [centre[0] + radius * angle.cos(), centre[1] + radius * angle.sin()]).collect()
    };
    match on_x(spec) {
        Some(G::Box { lower, upper }) => {
            Rect { left: lower[0], top: lower[1], right: upper[0], bottom: upper[1] }.corners().into()
        }
        Some(G::Ball { center, radius }) => regular(center, *radius, 180),
        Some(G::L1Ball { center, radius }) => regular(center.as_deref().unwrap_or(&[0.0; 2]), *radius, 4),
        _ => Vec::new(),
    }
}

/// Draws the set's edge, and hatches what is outside it.
pub fn draw(painter: &mut Painter, area: Rect, camera: Camera, spec: &Spec) {
    let theme = painter.theme;
    let beyond = area.inset(-20.0, -20.0, -20.0, -20.0);
    let view = beyond.corners().map(|corner| camera.point(corner));
    let below = |points: &[Point], a: &[f64], b: f64| cut_polygon(points, |point| b - dot(a, &point));
    let pixels = |points: Vec<Point>| -> Vec<Point> { points.iter().map(|point| camera.pixel(point)).collect() };
    let lines = match (on_x(spec), constraint(spec)) {
        (Some(G::Affine { a, b }), _) | (_, Some(ConstraintSpec { a, b: None, c: b })) => {
            a.iter().zip(b).take(8).collect()
        }
        _ => Vec::new(),
    };
    lines.into_iter().for_each(|(a, b)| painter.outline(&pixels(below(&view, a, *b)), faded(theme.ink, 0.8), 2.2));
    let region = pixels(match on_x(spec) {
        Some(G::Halfspace { a, b }) => below(&view, a, *b),
        Some(G::Nonnegative {}) => below(&below(&view, &[-1.0, 0.0], 0.0), &[0.0, -1.0], 0.0),
        _ => outline(spec),
    });
    if region.is_empty() {
        return;
    }
    let visible = beyond.clip_polygon(&region);
    for offset in (0..((area.width() + area.height()) / 12.0) as usize).map(|i| area.left + area.top + 12.0 * i as f64)
    {
        // The hatch line x + y = offset crosses the edge of a convex region twice, or not at all.
        let side = |point: Point| point[0] + point[1] - offset;
        let crossings =
            cut_polygon(&visible, side).into_iter().filter(|point| side(*point).abs() < 1e-6).map(|point| point[0]);
        let (enter, leave) = crate::draw::axes::extent(crossings).unwrap_or((area.left, area.left));
        let points = [beyond.left, enter, f64::NAN, leave, beyond.right].map(|x| [x, offset - x]);
        painter.line(&points, faded(theme.muted, 0.22), 1.0);
    }
    painter.outline(&region, faded(theme.ink, 0.8), 2.0);
}
