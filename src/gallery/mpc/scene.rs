//! Each method's vehicle with its plan ahead of it, beside its thrust and its distance to the reference.

use std::f64::consts::FRAC_PI_2;

use foretrack_core::linalg::distance;

use super::vehicle::{ReferencePath, integrate, lap};
use crate::draw::axes::{Scale, TEXT};
use crate::draw::exaggeration::Exaggeration;
use crate::draw::geometry::{Camera, Point, Rect, polar, towards};
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter};
use crate::draw::plane::{CallOuts, grid, name_axes, path};
use crate::draw::strip::{Strip, range};
use crate::draw::theme::{Theme, faded};
use crate::draw::window::Window;
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;

pub struct MpcScene {
    route: ReferencePath,
    limit: f64,
    /// Enough of the reference to frame it.
    outline: Vec<Point>,
}

impl Scene for MpcScene {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        // Where the scene is narrow the two small plots go under the map, and where it is low, side by side.
        let (narrow, low) = (area.width() < 1.5 * area.height(), area.width() > 2.8 * area.height());
        let (map, side) = if narrow { area.rows(0.56) } else { area.columns(if low { 0.56 } else { 0.64 }) };
        let margin = 0.07 * map.width().min(map.height()) + 14.0;
        let camera = moment.view.camera.unwrap_or_else(|| {
            Camera::fitting(
                self.outline.iter().copied().chain(positions(moment)),
                map.inset(margin, margin, margin, margin),
            )
        });
        painter.clipped(map, |painter| self.map(painter, map, moment, camera));
        let edge = if narrow { [side.right, side.top] } else { [side.left, side.bottom] };
        painter.line(&[[side.left, side.top], edge], painter.theme.grid, 1.0);
        let (upper, lower) = if narrow || low { side.columns(0.42) } else { side.rows(0.5) };
        self.thrust(painter, upper, moment);
        let tracks = &moment.recording.tracks;
        let (_, high) = range(tracks.iter().filter(|track| !track.diverged).map(|track| &track.distance), 0);
        let title = if lower.width() < 190.0 { "Distance to ★" } else { "Distance to the reference ★" };
        let strip = Strip::draw(painter, lower, moment, title, Scale::linear(0.0, 1.1 * high));
        strip.methods(painter, moment, |m, frame| Some(tracks[m].distance.get(frame)?[0]));
        Drawn { camera: Some(camera), ..Drawn::default() }
    }

    fn key(&self, theme: &Theme, _: &Moment) -> Vec<Entry> {
        vec![(Sign::Dashed(theme.tint), "The reference".into())]
    }

    fn words(&self) -> &'static str {
        "Each method's vehicle with its plan drawn ahead of it, its thrust against the limit, and its distance to the reference"
    }
}

/// Some of the places that the vehicles go to.
fn positions<'a>(moment: &'a Moment) -> impl Iterator<Item = Point> + 'a {
    let states = moment.recording.tracks.iter().filter(|track| !track.diverged).map(|track| &track.state);
    states
        .flat_map(|states| states.values.chunks_exact(states.width).step_by(states.len() / 100 + 1))
        .map(|state| [state[0], state[1]])
}

/// A quadcopter, seen from above.
fn drone(painter: &mut Painter, at: Point, size: f64, style: usize) {
    let (theme, colour) = (painter.theme, painter.theme.method(style));
    for rotor in (0..4).map(|i| polar(at, size, (f64::from(i) + 0.5) * FRAC_PI_2)) {
        painter.line(&[at, rotor], colour, 0.2 * size);
        painter.disc(rotor, 0.5 * size, faded(theme.paper, 0.85));
        painter.ring(rotor, 0.5 * size, colour, 1.6);
    }
    painter.marker(at, style, 0.42 * size);
}

impl MpcScene {
    pub fn new(route: ReferencePath, limit: f64, steps: usize) -> Self {
        let outline = match &route {
            ReferencePath::Lap { path, period, .. } => {
                (0..=240).map(|i| lap(*path, *period, period * f64::from(i) / 240.0)).collect()
            }
            ReferencePath::Recorded(_) => {
                (0..=steps).step_by(steps / 3_000 + 1).map(|k| route.ahead(k, 0)[0]).collect()
            }
        };
        Self { route, limit, outline }
    }

    /// Where a method's plan would take its vehicle, from where it is.
    fn plan(moment: &Moment, method: usize, camera: Camera) -> Option<Vec<Point>> {
        let track = &moment.recording.tracks[method];
        let (mut state, thrusts) = (track.state.between(moment.position)?, track.x.between(moment.position)?);
        let mut points = vec![camera.pixel(&state)];
        for thrust in thrusts.chunks_exact(2) {
            integrate(&mut state, thrust, moment.recording.ts);
            points.push(camera.pixel(&state));
        }
        Some(points)
    }

    fn map(&self, painter: &mut Painter, area: Rect, moment: &Moment, camera: Camera) {
        let (theme, focus, steps) = (painter.theme, moment.view.focus, moment.recording.steps);
        painter.still(&camera.key(), area, |painter| {
            grid(painter, area, camera);
            let route: Vec<Point> = self.outline.iter().map(|point| camera.pixel(point)).collect();
            painter.line(&route, faded(theme.tint, 0.1), 12.0);
            painter.dashed(&route, faded(theme.tint, 0.7), 1.0);
            if painter.export {
                name_axes(painter, area, ["p₁", "p₂"]);
            }
        });
        let target = camera.pixel(&moment.at_playhead(|k| self.route.ahead(k.min(steps), 0)[0].to_vec()));
        let mut plans: Vec<(usize, Vec<Point>)> =
            moment.methods().filter_map(|m| Some((m, Self::plan(moment, m, camera)?))).collect();
        let of = |m: usize| range([&moment.recording.tracks[m].distance].into_iter(), 0).1 * camera.zoom;
        let settled: Vec<f64> = moment.methods().map(of).collect();
        // While the pointer is the reference, the vehicles are drawn where they are.
        let room = if moment.view.camera.is_some() { 0.0 } else { 0.16 * area.width().min(area.height()) };
        // So is one that is plainly off the reference already.
        let is_close = |m: usize| settled[m] < 0.5 * room && !moment.recording.tracks[m].diverged;
        let close = || plans.iter().filter(|(m, _)| is_close(*m));
        let now = close().map(|(_, plan)| distance(&plan[0], &target)).fold(0.0, f64::max);
        let exaggeration = Exaggeration::new(close().map(|(m, _)| settled[*m]).fold(0.0, f64::max), now, room);
        let factor = |m: usize| if is_close(m) { exaggeration.factor } else { 1.0 };
        for (m, plan) in &mut plans {
            let (from, to) = (plan[0], towards(target, plan[0], factor(*m)));
            plan.iter_mut().for_each(|point| *point = [0, 1].map(|i| point[i] + to[i] - from[i]));
        }
        exaggeration.label(painter, "Distances to ★", [area.right - 6.0, area.top + 12.0]);
        let size = (0.04 * area.width().min(area.height())).clamp(7.0, 13.0);
        for (m, plan) in &plans {
            let (colour, frame) = (theme.method(moment.style(*m)), moment.position as usize);
            let behind = (frame.saturating_sub(30)..=frame).rev().filter_map(|frame| {
                let reference = self.route.ahead((frame * moment.recording.stride).min(steps), 0)[0];
                let vehicle = camera.pixel(moment.recording.tracks[*m].state.get(frame)?);
                Some(towards(camera.pixel(&reference), vehicle, factor(*m)))
            });
            painter.line(&[plan[0]].into_iter().chain(behind).collect::<Vec<_>>(), faded(colour, 0.5), 1.2);
            if *m == focus {
                painter.line(plan, colour, 2.0);
            }
        }
        for (m, plan) in plans.iter().filter(|(m, _)| *m != focus) {
            drone(painter, plan[0], 0.85 * size, moment.style(*m));
        }
        let taken = plans.iter().map(|(_, plan)| Rect::around(plan[0], 1.5 * size, 1.5 * size)).collect();
        let mut names = CallOuts { area, taken };
        if let Some((_, plan)) = plans.iter().find(|(m, _)| *m == focus) {
            let colour = theme.method(moment.style(focus));
            plan[1..].iter().for_each(|stage| painter.star(*stage, 3.2, 12, 1.0, 0.0, colour));
            drone(painter, plan[0], 1.15 * size, moment.style(focus));
            names.taken.extend(plan.iter().map(|stage| Rect::around(*stage, 3.0, 3.0)));
            names.add(painter, "its plan", plan[plan.len() - 1], [12.0, -22.0], colour);
        }
        for (m, plan) in plans.iter().filter(|(m, _)| factor(*m) < exaggeration.factor) {
            names.add(painter, "not enlarged", plan[0], [12.0, -2.6 * size], theme.word(moment.style(*m)));
        }
        painter.star(target, 0.8 * size, 5, 0.45, FRAC_PI_2, theme.ink);
        names.add(painter, "the reference", target, [-14.0, 2.6 * size], theme.ink);
    }

    /// The limit is a square, in which each method's thrust is an arrow from the middle.
    fn thrust(&self, painter: &mut Painter, area: Rect, moment: &Moment) {
        let (theme, room) = (painter.theme, area.inset(12.0, 32.0, 34.0, 12.0));
        let (centre, half) = (room.centre(), 0.5 * room.width().min(room.height()));
        let (square, camera) = (Rect::around(centre, half, half), Camera { origin: centre, zoom: half / self.limit });
        let track = &moment.recording.tracks[moment.view.focus];
        let saturated = track
            .input
            .get(moment.position as usize)
            .is_some_and(|input| input.iter().any(|thrust| thrust.abs() >= self.limit));
        painter.text(
            if saturated { "Thrust: at its limit" } else { "Thrust and its limit" },
            [area.left + 10.0, area.top + 14.0],
            TEXT,
            theme.ink,
            Align::Left,
        );
        painter.rect(square, faded(theme.tint, 0.06));
        painter.line(
            &[
                [square.left, centre[1]],
                [square.right, centre[1]],
                [f64::NAN; 2],
                [centre[0], square.top],
                [centre[0], square.bottom],
            ],
            theme.grid,
            1.0,
        );
        painter.outline(&square.corners(), faded(theme.ink, 0.8), if saturated { 2.6 } else { 1.4 });
        if area.right - square.right > 30.0 {
            let limit = crate::text::number(self.limit);
            painter.text(&limit, [square.right + 6.0, square.top], TEXT - 1.0, theme.muted, Align::Left);
            painter.text(
                &format!("−{limit}"),
                [square.right + 6.0, square.bottom],
                TEXT - 1.0,
                theme.muted,
                Align::Left,
            );
        }
        let recent = Window::new(moment, 40).frames().filter(|frame| *frame as f64 <= moment.position);
        painter.line(&path(&track.input, camera, recent), faded(theme.method(track.style), 0.35), 1.2);
        for (m, input) in
            moment.methods().filter_map(|m| Some((m, moment.recording.tracks[m].input.between(moment.position)?)))
        {
            painter.line(&[centre, camera.pixel(&input)], theme.method(moment.style(m)), 1.6);
            painter.marker(camera.pixel(&input), moment.style(m), 0.8 * moment.marker_size(m));
        }
    }
}
