//! What scenes in the plane have in common.

use foretrack_core::linalg::distance;

use super::axes::{TEXT, multiples, round_step, tick_text};
use super::geometry::{Camera, Point, Rect, towards};
use super::painter::{Align, Painter, patch, text_width};
use super::theme::{Colour, faded};
use super::window::Window;
use super::{Handle, Moment};
use crate::run::frames::Frames;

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

/// Names the two axes, at the ends of their numbers.
pub fn name_axes(painter: &mut Painter, area: Rect, [across, up]: [&str; 2]) {
    painter.label(across, [area.right - 6.0, area.bottom - 24.0], TEXT + 1.0, painter.theme.ink, Align::Right);
    painter.label(up, [area.left + 34.0, area.top + 12.0], TEXT + 1.0, painter.theme.ink, Align::Left);
}

/// Names points within an area, so that no name covers another.
pub struct CallOuts {
    pub area: Rect,
    pub taken: Vec<Rect>,
}

impl CallOuts {
    /// At an offset from the point or, where that is taken, at one of its mirror images.
    pub fn add(&mut self, painter: &mut Painter, text: &str, at: Point, [across, down]: Point, colour: Colour) {
        let (area, half) = (self.area, 0.5 * text_width(text, TEXT) + 3.0);
        let place = |offset: Point| {
            let wanted = at[0] + offset[0] + if offset[0] == 0.0 { 0.0 } else { half.copysign(offset[0]) };
            (
                offset,
                [
                    wanted.min(area.right - half).max(area.left + half),
                    (at[1] + offset[1]).min(area.bottom - 9.0).max(area.top + 9.0),
                ],
            )
        };
        let free = |(_, place): &(Point, Point)| {
            !self.taken.iter().any(|other| other.overlaps(&patch(text, *place, TEXT, Align::Centre)))
        };
        let offsets = [[across, down], [across, -down], [-across, down], [-across, -down], [across, 1.8 * down.abs()]];
        let Some((offset, place)) = offsets.map(place).into_iter().find(free).filter(|_| area.contains(at)) else {
            return;
        };
        let nearest =
            [(at[0] + offset[0]).max(place[0] - half).min(place[0] + half), place[1] - 8.0_f64.copysign(offset[1])];
        painter.line(&[towards(at, nearest, 0.3), nearest], faded(colour, 0.7), 1.0);
        self.taken.push(painter.label(text, place, TEXT, colour, Align::Centre));
    }
}

/// The pixels of the first two components of some frames.
pub fn path(frames: &Frames, camera: Camera, which: impl Iterator<Item = usize>) -> Vec<Point> {
    which.filter_map(|frame| frames.get(frame)).map(|x| camera.pixel(x)).collect()
}

/// The pixels of the optimal path within a window: the true one, where there are two.
pub fn optimal_path(moment: &Moment, camera: Camera, window: &Window) -> Vec<Point> {
    let (recording, parts) = (moment.recording, moment.recording.fine_parts);
    if parts == 1 || recording.smooth_skip() > 1 {
        return path(recording.true_optimum(), camera, window.frames());
    }
    path(&recording.fine_path, camera, window.frames().flat_map(|frame| frame * parts..(frame + 1) * parts))
}

/// The last stretch of a method's path, fading with age, with a dot at each iterate if they are apart. `x_at`
/// gives its place between two frames.
pub fn trail(
    painter: &mut Painter,
    moment: &Moment,
    camera: Camera,
    method: usize,
    here: Point,
    x_at: impl Fn(f64) -> Option<Vec<f64>>,
) {
    let (frame, skip) = (moment.position_of(method) as usize, moment.recording.smooth_skip());
    let colour = painter.theme.method(moment.style(method));
    let older = (0..18).filter_map(|age| frame.checked_sub(age * skip));
    let points = [vec![here], path(&moment.recording.tracks[method].x, camera, older)].concat();
    let (size, parts) = (moment.marker_size(method), if skip == 1 { moment.recording.fine_parts } else { 1 });
    for (age, piece) in points.windows(2).enumerate() {
        let colour = faded(colour, 1.0 - age as f64 / 19.0);
        let bend = (1..parts).rev().map(|part| (frame - age) as f64 + part as f64 / parts as f64);
        let bend = bend.filter(|at| *at < moment.position_of(method)).filter_map(&x_at);
        let line: Vec<Point> = [piece[0]].into_iter().chain(bend.map(|x| camera.pixel(&x))).chain([piece[1]]).collect();
        painter.line(&line, colour, if painter.export { 1.8 } else { 0.28 * size });
        if skip == 1 && distance(&piece[0], &piece[1]) > 6.0 {
            painter.disc(piece[1], 0.42 * size, colour);
        }
    }
}

/// Something to drag. Returns where it is drawn: at the edge of the area if its point is beyond that, so that it can
/// always be reached. Its name is left out while one of the `markers` would cover it.
pub fn grip(painter: &mut Painter, area: Rect, handle: Handle, [across, up]: Point, markers: &[Point]) -> Point {
    let (theme, room) = (painter.theme, area.inset(18.0, 24.0, 18.0, 12.0));
    let at = [across.max(room.left).min(room.right), up.max(room.top).min(room.bottom)];
    painter.disc(at, 7.0, theme.paper);
    painter.ring(at, 7.0, theme.muted, 1.5);
    painter.disc(at, 2.5, theme.muted);
    let name = match handle {
        Handle::Start => "start",
        Handle::Place => "move",
        Handle::Size => "size",
    };
    let above = [at[0], at[1] - 16.0];
    let room = patch(name, above, TEXT - 1.0, Align::Centre);
    if !markers.iter().any(|marker| room.overlaps(&Rect::around(*marker, 12.0, 12.0))) {
        painter.text(name, above, TEXT - 1.0, theme.muted, Align::Centre);
    }
    at
}
