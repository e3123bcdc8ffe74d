//! A problem in the plane: the cost's moving contours, the set, the optimal path and each method's trail.

use super::handles;
use super::{Window, sets};
use crate::draw::axes::{TEXT, multiples, round_step, tick_text};
use crate::draw::contours::Relief;
use crate::draw::geometry::{Camera, Point, Rect};
use crate::draw::painter::{Align, Painter};
use crate::draw::theme::faded;
use crate::draw::{Drawn, Moment};
use crate::run::recording::Frames;
use crate::scenario::Handle;
use crate::tracking::linalg::distance;

/// A faint grid, numbered along the bottom and the left.
pub fn grid(painter: &mut Painter, area: Rect, camera: Camera) {
    let (theme, step) = (painter.theme, round_step(70.0 / camera.zoom));
    let ([left, top], [right, bottom]) = (camera.point([area.left, area.top]), camera.point([area.right, area.bottom]));
    for value in multiples(left, right, step) {
        let across = camera.pixel(&[value, 0.0])[0];
        painter.line(&[[across, area.top], [across, area.bottom]], faded(theme.grid, 0.7), 1.0);
        if across > area.left + 34.0 && across < area.right - 20.0 {
            painter.text(&tick_text(value), [across, area.bottom - 9.0], TEXT - 1.0, theme.muted, Align::Centre);
        }
    }
    for value in multiples(bottom, top, step) {
        let up = camera.pixel(&[0.0, value])[1];
        painter.line(&[[area.left, up], [area.right, up]], faded(theme.grid, 0.7), 1.0);
        if up > area.top + 10.0 && up < area.bottom - 22.0 {
            painter.text(&tick_text(value), [area.left + 6.0, up], TEXT - 1.0, theme.muted, Align::Left);
        }
    }
}

/// The value of `√(f − min f)` about this many pixels from the minimiser.
pub fn height_at(moment: &Moment, camera: Camera, pixels: f64) -> f64 {
    let curvature = moment.run.instance().problem.curvature;
    let typical = (curvature.mu.max(0.02 * curvature.l) * curvature.l).sqrt();
    (0.5 * typical).sqrt() * pixels / camera.zoom
}

/// The regularizer's value, where it acts on x.
pub fn penalty(moment: &Moment, x: &[f64]) -> f64 {
    let problem = &moment.run.instance().problem;
    problem.regularizer.as_ref().filter(|_| problem.constraint.is_none()).map_or(0.0, |g| g.penalty(x))
}

/// The pixels of the first two components of some frames.
pub fn path(frames: &Frames, camera: Camera, which: impl Iterator<Item = usize>) -> Vec<Point> {
    which.filter_map(|frame| frames.get(frame)).map(|x| camera.pixel(x)).collect()
}

/// The last stretch of a method's path, fading with age, with a dot at each iterate if they are apart.
pub fn trail(painter: &mut Painter, moment: &Moment, camera: Camera, method: usize, here: Point) {
    let (frame, skip) = (moment.position as usize, moment.recording.smooth_skip());
    let colour = painter.theme.method(moment.style(method));
    let older = (0..18).filter_map(|age| frame.checked_sub(age * skip));
    let points = [vec![here], path(&moment.recording.tracks[method].x, camera, older)].concat();
    let size = moment.marker_size(method);
    for (age, piece) in points.windows(2).enumerate() {
        let colour = faded(colour, 1.0 - age as f64 / 19.0);
        painter.line(piece, colour, 0.28 * size);
        if skip == 1 && distance(&piece[0], &piece[1]) > 6.0 {
            painter.disc(piece[1], 0.42 * size, colour);
        }
    }
}

fn camera(moment: &Moment, area: Rect) -> Camera {
    let (run, ranges) = (moment.run, &moment.recording.ranges);
    let corners = [[ranges[0].0, ranges[1].0], [ranges[0].1, ranges[1].1]];
    let starts = moment.methods().filter_map(|m| run.x(m, 0)).map(|x| [x[0], x[1]]);
    let size = distance(&corners[0], &corners[1]);
    let nearby =
        sets::outline(&run.spec).into_iter().filter(|point| size == 0.0 || distance(point, &corners[0]) < 2.0 * size);
    let margin = 0.09 * area.height().min(area.width()) + 8.0;
    Camera::fitting(corners.into_iter().chain(starts).chain(nearby), area.inset(margin, margin, margin, margin))
}

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment) -> Drawn {
    let (theme, instance) = (painter.theme, moment.run.instance());
    let camera = moment.view.camera.unwrap_or_else(|| camera(moment, area));
    grid(painter, area, camera);
    let sample = moment.at_playhead(|k| instance.sample(k));
    let relief = Relief::new(area, camera, |x| instance.problem.cost.value(x, &sample) + penalty(moment, x));
    let unit = height_at(moment, camera, area.width().max(area.height()) / 20.0);
    relief.shade(painter, &[1.0, 2.0, 3.2, 4.6, 6.2, 8.0, 10.0, 12.5].map(|level| level * unit), theme.tint);
    sets::draw(painter, area, camera, &moment.run.spec);
    painter.line(
        &path(&moment.recording.optimum, camera, Window::new(moment, 600).frames()),
        faded(theme.ink, 0.55),
        1.2,
    );

    let mut drawn = Drawn { camera: Some(camera), ..Drawn::default() };
    if !painter.export {
        for (handle, point) in handles::handles(&moment.run.spec, instance, camera.point(area.centre())) {
            drawn.handles.push((handle, camera.pixel(&point)));
            grip(painter, handle, camera.pixel(&point));
        }
    }
    let here: Vec<(usize, Point)> = moment.methods().filter_map(|m| Some((m, camera.pixel(&moment.x(m)?)))).collect();
    here.iter().for_each(|(m, at)| trail(painter, moment, camera, *m, *at));
    let optimum = camera.pixel(&moment.optimum());
    painter.target(optimum, 12.0, theme.ink);
    here.iter().for_each(|(m, at)| painter.marker(*at, moment.style(*m), moment.marker_size(*m)));
    painter.text("x*", [optimum[0] + 14.0, optimum[1] - 17.0], TEXT + 2.0, theme.ink, Align::Left);
    drawn
}

/// Something to drag.
pub fn grip(painter: &mut Painter, handle: Handle, at: Point) {
    let theme = painter.theme;
    painter.disc(at, 7.0, theme.paper);
    painter.ring(at, 7.0, theme.muted, 1.5);
    painter.disc(at, 2.5, theme.muted);
    let name = match handle {
        Handle::Start => "start",
        Handle::Place => "move",
        Handle::Size => "size",
    };
    painter.text(name, [at[0], at[1] - 16.0], TEXT - 1.0, theme.muted, Align::Centre);
}
