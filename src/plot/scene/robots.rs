//! Robots in formation, the true leader, and where each method puts them.

use std::f64::consts::FRAC_PI_2;

use super::plane::{grid, trail};
use crate::plot::Moment;
use crate::plot::axes::TEXT;
use crate::plot::geometry::{Camera, Point, Rect};
use crate::plot::painter::{Align, Painter};
use crate::plot::theme::{Colour, faded};
use crate::problem::ProblemSpec;

/// A two-wheeled rover, seen from above.
fn rover(painter: &mut Painter, at: Point, size: f64, heading: f64, body: Colour) {
    let (sin, cos) = heading.sin_cos();
    let place = |[ahead, aside]: Point| {
        [at[0] + size * (ahead * cos + aside * sin), at[1] + size * (aside * cos - ahead * sin)]
    };
    for side in [-0.85, 0.85] {
        painter.line(&[[-0.55, side], [0.25, side]].map(place), painter.theme.ink, 0.45 * size);
    }
    let hull = [[-0.85, -0.62], [0.5, -0.62], [1.05, -0.25], [1.05, 0.25], [0.5, 0.62], [-0.85, 0.62]].map(place);
    painter.polygon(&hull, body);
    painter.outline(&hull, painter.theme.ink, 1.0);
    painter.disc(place([0.5, 0.0]), 0.22 * size, painter.theme.ink);
}

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment) {
    let ProblemSpec::Robots(robots) = &moment.run.spec.problem else { return };
    let (theme, reach) = (painter.theme, robots.amplitude + 1.25);
    let camera = Camera::fitting([[-reach; 2], [reach; 2]], area.inset(4.0, 4.0, 4.0, 4.0));
    grid(painter, area, camera);
    let lap: Vec<Point> =
        (0..=200).map(|i| camera.pixel(&robots.leader(robots.period * f64::from(i) / 200.0))).collect();
    painter.line(&lap, faded(theme.tint, 0.16), 9.0);
    painter.dashed(&lap, faded(theme.tint, 0.7), 1.0);

    let pixels = |x: &[f64]| -> Vec<Point> { x.chunks_exact(2).map(|robot| camera.pixel(robot)).collect() };
    let optimal = pixels(&moment.optimum());
    painter.polygon(&optimal[1..], faded(theme.tint, 0.1));
    optimal[1..].iter().for_each(|follower| painter.line(&[optimal[0], *follower], faded(theme.muted, 0.45), 1.0));
    let estimates: Vec<(usize, Vec<Point>)> =
        moment.methods().filter_map(|m| Some((m, pixels(&moment.x(m)?)))).collect();
    for (m, robots) in &estimates {
        painter.outline(&robots[1..], theme.method(moment.style(*m)), 0.9 * moment.marker_size(*m) - 2.6);
        trail(painter, moment, camera, *m, robots[0]);
    }
    let t = moment.view.playhead * moment.run.spec.ts;
    let (leader, ahead) = (robots.leader(t), robots.leader(t + 1e-3 * robots.period));
    let heading = (ahead[1] - leader[1]).atan2(ahead[0] - leader[0]);
    let size = (camera.zoom * (2.2 / robots.followers as f64).min(0.2)).clamp(2.5, 14.0);
    optimal[1..].iter().for_each(|follower| rover(painter, *follower, size, heading, theme.paper));
    rover(painter, optimal[0], 1.3 * size, heading, theme.grid);
    painter.star(camera.pixel(&leader), 8.0, 5, 0.45, FRAC_PI_2, theme.ink);
    estimates.iter().for_each(|(m, robots)| painter.marker(robots[0], moment.style(*m), 0.8 * moment.marker_size(*m)));

    let (left, top) = (area.right - 132.0, area.top + 16.0);
    painter.rect(
        Rect { left: left - 14.0, top: top - 12.0, right: area.right - 4.0, bottom: top + 52.0 },
        faded(theme.paper, 0.8),
    );
    painter.star([left, top], 7.0, 5, 0.45, FRAC_PI_2, theme.ink);
    rover(painter, [left, top + 20.0], 7.0, 0.0, theme.paper);
    painter.marker([left, top + 40.0], moment.style(moment.view.focus), 5.0);
    for (row, text) in ["true leader", "optimal formation", "a method's leader"].into_iter().enumerate() {
        painter.text(text, [left + 14.0, top + 20.0 * row as f64], TEXT, theme.muted, Align::Left);
    }
}
