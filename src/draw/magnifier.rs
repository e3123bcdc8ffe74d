//! The neighbourhood of the optimum, magnified so that the methods can be ranked: each has a circle at its worst
//! error, and a marker at its error now.
//!
//! In the plane a method's direction is its real one. In more dimensions it is the angle between its
//! error and the optimum's motion, so that lagging shows as "behind".

use std::f64::consts::PI;

use foretrack_core::linalg::{add_scaled, dot, norm, sum};

use super::Moment;
use super::axes::{TEXT, extent};
use super::geometry::{Point, Rect, polar, towards};
use super::painter::{Align, Painter, fitted, patch};
use super::theme::faded;
use crate::text::two_digits;

/// Where the best and the worst method are drawn, as shares of the whole radius.
const BEST: f64 = 0.36;
const WORST: f64 = 0.92;

/// The height of the magnifier as a ruler.
const RULER: f64 = 40.0;

/// Linear up to the best method's worst error, and logarithmic from there to the worst method's.
struct Magnification {
    /// Each method that has a worst error, with that error.
    worst: Vec<(usize, f64)>,
    /// The error that is drawn at [`BEST`].
    least: f64,
    /// The logarithm of the ratio that is drawn from [`BEST`] to [`WORST`].
    span: f64,
}

impl Magnification {
    fn new(moment: &Moment) -> Self {
        let recording = moment.recording;
        let worst: Vec<_> = moment.methods().filter_map(|m| Some((m, moment.worst_error(m)?))).collect();
        // Differences within rounding are not magnified.
        let floor = recording.accuracy.max(1e-15 * recording.size).max(f64::MIN_POSITIVE);
        let (least, most) = extent(worst.iter().map(|(_, error)| error.max(floor))).unwrap_or((1.0, 1.0));
        // Close errors keep about their true proportion, with the largest still at `WORST`.
        let least = least.min(most * BEST / WORST);
        Self { worst, least, span: most.ln() - least.ln() }
    }

    /// From 0 at the optimum to 1 at the rim, where larger errors stop.
    fn share(&self, error: f64) -> f64 {
        let beyond = BEST + (WORST - BEST) * (error.ln() - self.least.ln()) / self.span;
        if error <= self.least { BEST * error / self.least } else { beyond.min(1.0) }
    }

    /// For the key of a still picture.
    fn key(&self) -> Vec<f64> {
        self.worst.iter().map(|(_, error)| *error).chain([self.least]).collect()
    }
}

/// The optimum's last move before a frame.
fn motion(moment: &Moment, frame: usize) -> Option<Vec<f64>> {
    let optimum = moment.recording.true_optimum();
    let mut motion = optimum.get(frame.max(1))?.to_vec();
    add_scaled(&mut motion, -1.0, optimum.get(frame.max(1) - 1)?);
    Some(motion).filter(|motion| norm(motion) > 0.0)
}

/// The direction of a method's error. `offset` is a buffer.
fn angle(
    moment: &Moment,
    method: usize,
    frame: usize,
    motion: Option<&[f64]>,
    planar: bool,
    offset: &mut Vec<f64>,
) -> Option<f64> {
    moment.offset(method, frame, moment.recording.dimension(), offset)?;
    if planar {
        return Some(offset[1].atan2(offset[0]));
    }
    let Some(motion) = motion else { return Some(PI) };
    let (product, length) = (dot(offset, motion), norm(motion));
    add_scaled(offset, -product / (length * length), motion);
    Some(norm(offset).copysign(sum(offset)).atan2(product / length))
}

/// A circle for each method.
fn circles(painter: &mut Painter, centre: Point, radius: f64, moment: &Moment, scale: &Magnification) {
    let theme = painter.theme;
    painter.disc(centre, radius, faded(theme.tint, 0.07));
    for (m, error) in &scale.worst {
        let (reach, colour) = (radius * scale.share(*error), theme.method(moment.style(*m)));
        painter.ring(centre, reach, colour, 0.4 * moment.marker_size(*m));
    }
    painter.target(centre, 5.5, theme.ink);
}

/// Each circle's error, written on it where there is room.
fn values(painter: &mut Painter, centre: Point, radius: f64, moment: &Moment, scale: &Magnification) {
    let (theme, mut taken) = (painter.theme, vec![Rect::around(centre, 8.0, 8.0)]);
    for (m, error) in &scale.worst {
        let (text, reach) = (two_digits(*error), radius * scale.share(*error));
        let places = [0.5, 1.5, 0.3, 0.7, 1.3, 1.7].map(|turn| polar(centre, reach, turn * PI));
        let free = |at: &Point| !taken.iter().any(|other| other.overlaps(&patch(&text, *at, TEXT, Align::Centre)));
        if let Some(at) = places.into_iter().find(free) {
            taken.push(painter.label(&text, at, TEXT, theme.word(moment.style(*m)), Align::Centre));
        }
    }
}

/// Each method now, after a dot for each of its last answers.
fn markers(painter: &mut Painter, centre: Point, radius: f64, moment: &Moment, scale: &Magnification, planar: bool) {
    let (theme, frame) = (painter.theme, moment.position as usize);
    let heading = motion(moment, frame).map(|motion| if planar { motion[1].atan2(motion[0]) } else { 0.0 });
    if let Some(heading) = heading {
        let tip = polar(centre, 0.7 * BEST * radius, heading);
        painter.line(&[polar(centre, 9.0, heading), tip], faded(theme.ink, 0.45), 1.2);
        painter.star(tip, 4.5, 3, 1.0, heading, theme.muted);
    }
    // From the oldest dot to the next frame.
    let first = frame + 1 - frame.clamp(1, 6);
    let (motions, mut offset) =
        ((first..=frame + 1).map(|frame| motion(moment, frame)).collect::<Vec<_>>(), Vec::new());
    for m in moment.methods() {
        let mut place = |frame: usize| -> Option<Point> {
            let error = moment.errors(m).values.get(frame * moment.recording.stride)?;
            let angle = angle(moment, m, frame, motions[frame - first].as_deref(), planar, &mut offset)?;
            Some(polar(centre, radius * scale.share(*error), angle))
        };
        let colour = theme.method(moment.style(m));
        for (age, at) in (0..frame.min(6)).filter_map(|age| Some((age, place(frame - age)?))) {
            painter.disc(at, 2.2, faded(colour, 0.5 - 0.07 * age as f64));
        }
        if let Some(here) = place(frame) {
            // A flip to the other side would pass through the centre, where the method never was.
            let next = place(frame + 1).filter(|next| (next[0] - here[0]).hypot(next[1] - here[1]) < 0.35 * radius);
            painter.marker(towards(here, next.unwrap_or(here), moment.position.fract()), moment.style(m), 7.0);
        }
    }
}

/// Lists the methods that have no circle, from `at` rightwards.
fn absent(painter: &mut Painter, at: Point, moment: &Moment) {
    let lost: Vec<usize> =
        moment.methods().filter(|m| moment.overruns(*m) || moment.recording.tracks[*m].diverged).collect();
    let words = match lost.iter().filter(|m| moment.overruns(**m)).count() {
        _ if lost.is_empty() => return,
        0 => "Diverged:",
        count if count == lost.len() => "Too slow for Ts:",
        _ => "Diverged or too slow:",
    };
    let end = painter.label(words, at, TEXT, painter.theme.alarm, Align::Left).right;
    for (i, m) in lost.into_iter().enumerate() {
        painter.marker([end + 8.0 + 15.0 * i as f64, at[1]], moment.style(m), 5.0);
    }
}

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment, planar: bool) {
    let (theme, scale) = (painter.theme, Magnification::new(moment));
    let (centre, radius) = (area.centre(), (0.5 * area.width().min(area.height() - 48.0) - 8.0).max(10.0));
    painter.still(&scale.key(), area, |painter| {
        circles(painter, centre, radius, moment, &scale);
        let title = if moment.recording.against_signal() {
            "Round the true signal, log scale"
        } else if moment.recording.tracks[0].distance.width > 0 {
            "Round the best plan, log scale"
        } else if moment.recording.has_two_optima() {
            "Round the true optimum, log scale"
        } else {
            "Round the optimum, log scale"
        };
        let lines = [(title, -1.0, theme.ink), ("Circle: worst error. Marker: now", 1.0, theme.muted)];
        for (text, side, colour) in lines {
            let at = [centre[0], centre[1] + side * (radius + 16.0)];
            painter.text(&fitted(text, TEXT, area.width()), at, TEXT, colour, Align::Centre);
        }
    });
    markers(painter, centre, radius, moment, &scale, planar);
    absent(painter, [area.left + 4.0, (centre[1] + radius + 36.0).min(area.bottom - 40.0)], moment);
    values(painter, centre, radius, moment, &scale);
}

/// The same distances along one line, without their directions.
fn ruler(painter: &mut Painter, area: Rect, moment: &Moment) {
    let (theme, scale, line) = (painter.theme, Magnification::new(moment), area.inset(16.0, 0.0, 12.0, 0.0));
    let at = |error: f64| [line.left + scale.share(error) * line.width(), area.top + 13.0];
    painter.still(&scale.key(), area, |painter| {
        painter.rect(area, faded(theme.tint, 0.07));
        painter.line(&[at(0.0), at(f64::INFINITY)], theme.muted, 1.0);
        painter.target(at(0.0), 5.5, theme.ink);
        let up = area.bottom - 9.0;
        let words = fitted("Bars: worst error", TEXT - 1.0, BEST * line.width() - 16.0);
        painter.text(&words, [area.left + 8.0, up], TEXT - 1.0, theme.muted, Align::Left);
        let mut taken = vec![patch(&words, [area.left + 8.0, up], TEXT - 1.0, Align::Left)];
        // Where two numbers would overlap, the better method keeps its own.
        let mut ranked = scale.worst.clone();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (m, error) in &ranked {
            let ([across, middle], text, style) = (at(*error), two_digits(*error), moment.style(*m));
            let bar = [[across, middle - 10.0], [across, middle + 10.0]];
            painter.line(&bar, theme.method(style), 0.5 * moment.marker_size(*m));
            let room = patch(&text, [across, up], TEXT - 1.0, Align::Centre);
            if !taken.iter().any(|other| other.overlaps(&room)) {
                painter.text(&text, [across, up], TEXT - 1.0, theme.word(style), Align::Centre);
                taken.push(room);
            }
        }
    });
    for m in moment.methods() {
        if let Some(error) = moment.errors(m).values.get(moment.view.playhead as usize) {
            painter.marker(at(*error), moment.style(m), 5.5);
        }
    }
}

/// Splits a scene's area into its own part and the magnifier's: beside it, or in a narrow area below it. With
/// `as_ruler` it is always below.
pub fn split(area: Rect, as_ruler: bool) -> (Rect, Rect) {
    if !as_ruler && area.width() >= 640.0 && area.height() >= 200.0 {
        area.columns(1.0 - (area.height() - 40.0).clamp(216.0, (0.3 * area.width()).max(216.0)) / area.width())
    } else {
        area.rows(1.0 - (RULER / area.height()).min(0.5))
    }
}

/// In the part that [`split`] gives it.
pub fn draw_beside(painter: &mut Painter, area: Rect, moment: &Moment, planar: bool) {
    if area.height() <= RULER + 1.0 {
        return ruler(painter, area, moment);
    }
    painter.line(&[[area.left, area.top], [area.left, area.bottom]], painter.theme.grid, 1.0);
    draw(painter, area.inset(4.0, 0.0, 4.0, 0.0), moment, planar);
}
