//! Robots in formation, the true leader, and where each method puts them.

use std::f64::consts::FRAC_PI_2;

use super::RobotsSpec;
use crate::draw::axes::TEXT;
use crate::draw::exaggeration::Exaggeration;
use crate::draw::geometry::{Camera, Point, Rect};
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter, text_width};
use crate::draw::plane::{grid, name_axes};
use crate::draw::theme::{Colour, Theme, faded};
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;

pub struct RobotsScene {
    robots: RobotsSpec,
    lap: Vec<Point>,
}

impl RobotsScene {
    pub fn new(robots: &RobotsSpec) -> Self {
        Self {
            lap: (0..=240).map(|i| robots.leader(robots.period * f64::from(i) / 240.0)).collect(),
            robots: robots.clone(),
        }
    }
}

impl Scene for RobotsScene {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        draw(painter, area, moment, self);
        Drawn::default()
    }

    fn key(&self, theme: &Theme, _: &Moment) -> Vec<Entry> {
        vec![(Sign::Dashed(theme.tint), "The leader's path".into())]
    }

    fn words(&self) -> &'static str {
        "Robots in formation round their leader, and each method's estimate of it"
    }

    fn is_planar(&self) -> bool {
        true
    }
}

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

/// The leader's lap.
fn draw_lap(painter: &mut Painter, area: Rect, lap: &[Point], camera: Camera) {
    let theme = painter.theme;
    grid(painter, area, camera);
    let lap: Vec<Point> = lap.iter().map(|point| camera.pixel(point)).collect();
    painter.line(&lap, faded(theme.tint, 0.16), 0.22 * camera.zoom);
    painter.dashed(&lap, faded(theme.tint, 0.7), 1.0);
}

/// The optimal formation, and the true leader.
fn formation(painter: &mut Painter, moment: &Moment, robots: &RobotsSpec, camera: Camera) {
    let theme = painter.theme;
    let optimal: Vec<Point> = moment.optimum().chunks_exact(2).map(|robot| camera.pixel(robot)).collect();
    painter.polygon(&optimal[1..], faded(theme.tint, 0.1));
    optimal[1..].iter().for_each(|follower| painter.line(&[optimal[0], *follower], faded(theme.muted, 0.45), 1.0));
    let t = moment.view.playhead * moment.recording.ts;
    let (leader, ahead) = (robots.leader(t), robots.leader(t + 1e-3 * robots.period));
    let heading = (ahead[1] - leader[1]).atan2(ahead[0] - leader[0]);
    let size = (camera.zoom * (1.4 / robots.followers as f64).min(0.13)).max(2.0);
    optimal.iter().for_each(|robot| rover(painter, *robot, size, heading, theme.paper));
    painter.star(camera.pixel(&leader), 11.0 * (camera.zoom / 90.0).clamp(0.45, 1.0), 5, 0.45, FRAC_PI_2, theme.ink);
}

/// Where each method puts the robots.
fn estimates(painter: &mut Painter, area: Rect, moment: &Moment, camera: Camera) {
    let optimum = moment.optimum();
    // The error is of all the robots together.
    let exaggeration = Exaggeration::of_errors(moment, 0.45 * (optimum.len() as f64 / 2.0).sqrt());
    for (m, x) in moment.methods().filter_map(|m| Some((m, exaggeration.place(moment, m, &optimum)?))) {
        let (robots, style): (Vec<Point>, _) = (x.chunks_exact(2).map(|x| camera.pixel(x)).collect(), moment.style(m));
        painter.outline(&robots[1..], painter.theme.method(style), 0.25 * moment.marker_size(m));
        let size = moment.marker_size(m) * (camera.zoom / 130.0).clamp(0.45, 0.8);
        robots.iter().for_each(|robot| painter.marker(*robot, style, size));
    }
    exaggeration.label(painter, "Errors", [area.right - 6.0, area.top + 12.0]);
}

fn key(painter: &mut Painter, area: Rect, moment: &Moment) {
    let (theme, up) = (painter.theme, area.centre()[1]);
    let names = if area.width() < 460.0 {
        ["true leader", "optimum", "estimate"]
    } else {
        ["true leader", "optimal formation", "a method's estimate"]
    };
    let mut across = area.left + 18.0;
    for (i, name) in names.into_iter().enumerate() {
        match i {
            0 => painter.star([across, up], 7.0, 5, 0.45, FRAC_PI_2, theme.ink),
            1 => rover(painter, [across, up], 7.0, 0.0, theme.paper),
            _ => painter.marker([across, up], moment.style(moment.view.focus), 5.0),
        }
        painter.text(name, [across + 13.0, up], TEXT, theme.muted, Align::Left);
        across += text_width(name, TEXT) + 38.0;
    }
}

/// The whole lap, beside a view that follows the formation.
fn draw(painter: &mut Painter, area: Rect, moment: &Moment, RobotsScene { robots, lap }: &RobotsScene) {
    let (top, views) = area.rows(26.0 / area.height().max(27.0));
    painter.still(&[moment.view.focus as f64], top, |painter| key(painter, top, moment));
    let ((whole, close), leader) = (views.columns(0.42), moment.optimum());
    let around =
        |[x, y]: Point, reach: f64, view: Rect| Camera::fitting([[x - reach, y - reach], [x + reach, y + reach]], view);
    let (fixed, following) =
        (around([0.0; 2], robots.amplitude + 1.3, whole), around([leader[0], leader[1]], 1.6, close));
    painter.clipped(whole, |painter| {
        painter.still(&[], whole, |painter| draw_lap(painter, whole, lap, fixed));
        formation(painter, moment, robots, fixed);
        if painter.export {
            name_axes(painter, whole, ["x₁", "x₂"]);
        }
    });
    painter.clipped(close, |painter| {
        draw_lap(painter, close, lap, following);
        formation(painter, moment, robots, following);
        estimates(painter, close, moment, following);
    });
    painter.line(&[[close.left, close.top], [close.left, close.bottom]], painter.theme.muted, 1.0);
}
