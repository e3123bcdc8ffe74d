//! Each method's error against the sample, on a logarithmic scale, under its envelope.

use std::cell::LazyCell;

use super::axes::{Axes, Scale, TEXT};
use super::footage::{Footage, Series};
use super::geometry::{Point, Rect};
use super::painter::{Align, Painter};
use super::theme::{Colour, faded};
use super::{Drawn, Moment};

/// The series as pixels: every value, or the least and greatest for each column of pixels.
fn reduce(series: Series, axes: &Axes, steps: usize) -> Vec<Point> {
    let (count, span) =
        (series.values.len().min(steps + 1), (1.5 * (steps + 1) as f64 / axes.frame.width()).ceil() as usize);
    if span <= 2 {
        return series.values[..count].iter().enumerate().map(|(k, error)| axes.floored(k as f64, *error)).collect();
    }
    let column = |from: usize| {
        let (least, most) = series.extremes(from, from + span)?;
        let falling = series.values[from] > series.values[(from + span).min(count) - 1];
        Some(if falling { [most, least] } else { [least, most] }.map(|error| axes.floored(from as f64, error)))
    };
    (0..count).step_by(span).filter_map(column).flatten().collect()
}

/// For a curve so rough that it would hide the others, its peak in every dozen pixels. Peaks are what
/// the asymptotic error and the bound are about.
fn running_peak(points: &[Point]) -> Option<Vec<Point>> {
    let span = points.last()?[0] - points[0][0];
    let turns = points.windows(3).filter(|p| (p[1][1] - p[0][1]) * (p[2][1] - p[1][1]) < -9.0).count();
    if (turns as f64) < 0.2 * span || span < 60.0 {
        return None;
    }
    let stretches = points.chunks((12.0 * points.len() as f64 / span).ceil() as usize);
    Some(stretches.filter_map(|stretch| stretch.iter().copied().min_by(|a, b| a[1].total_cmp(&b[1]))).collect())
}

/// Decades that show where each method starts and where it settles. A diverging one leaves at the top.
pub fn error_scale(recording: &Footage, with_start: bool) -> Scale {
    let mut shown = Vec::new();
    for (m, track) in recording.tracks.iter().enumerate() {
        let (errors, count) = (recording.errors(m), track.errors.len());
        shown.extend(errors.values.first().filter(|_| with_start));
        if let Some((least, most)) = errors.extremes(count / 2, count).filter(|_| !track.diverged) {
            // The typical level matters, and not a dip where the error happens to cross zero.
            let mut probes: Vec<f64> =
                (0..31).map(|i| errors.values[count / 2 + (count - 1 - count / 2) * i / 30]).collect();
            probes.sort_by(f64::total_cmp);
            shown.extend([least.max(probes[8] / 4.0).max(1e-17 * recording.size), most]);
            shown.extend(errors.extremes(0, count).filter(|_| with_start).map(|(_, peak)| peak));
        }
    }
    let (low, high) = Scale::decades(shown, 20.0).ends();
    Scale::exponents(low.min(high - 2.0), high)
}

/// A method's errors as pixels.
struct Trail {
    points: Vec<Point>,
    /// Stands for a rough curve.
    peaks: Option<Vec<Point>>,
}

impl Trail {
    fn line(&self) -> &[Point] {
        self.peaks.as_ref().unwrap_or(&self.points)
    }
}

/// Like the markers, lines get thinner down the list.
fn line_width(moment: &Moment, method: usize) -> f64 {
    0.4 * moment.marker_size(method) - 0.2
}

/// What lies under the curves: the ghosts and the envelopes.
fn backdrop(painter: &mut Painter, axes: &Axes, recording: &Footage) {
    let (theme, steps) = (painter.theme, recording.steps);
    for (style, errors) in recording.ghosts() {
        painter.line(&reduce(errors, axes, steps), faded(theme.method(style), 0.16), 4.0);
    }
    for (style, envelope) in recording.tracks.iter().filter_map(|track| Some((track.style, track.envelope.as_ref()?))) {
        // Closer together at the start, where the envelope bends.
        let samples = (0..=100).map(|i| (steps as f64 * (f64::from(i) / 100.0).powi(3)).round());
        let points: Vec<Point> = samples.map(|k| axes.pixel(k, envelope.at(k as usize))).collect();
        painter.dashed(&points, faded(theme.method(style), 0.9), 1.3);
    }
}

/// Bold where they have been played, and pale where they are still to come.
fn curves(painter: &mut Painter, frame: Rect, moment: &Moment, trails: &[Trail], played: bool) {
    for (m, trail) in trails.iter().enumerate() {
        let (style, width, line) = (moment.style(m), line_width(moment, m), trail.line());
        let colour = painter.theme.method(style);
        if trail.peaks.is_some() {
            painter.line(&trail.points, faded(colour, 0.2), 1.0);
        }
        painter.line(line, faded(colour, if played { 1.0 } else { 0.55 }), if played { width } else { 0.7 * width });
        let count = (frame.width() / 160.0).ceil().max(2.0);
        for i in 0..count as usize {
            let share = (i as f64 + (m + 1) as f64 / (trails.len() + 1) as f64) / count;
            let place = line.partition_point(|point| point[0] < frame.left + share * frame.width());
            line.get(place).into_iter().for_each(|at| painter.marker(*at, style, 3.8));
        }
    }
}

fn remarks(painter: &mut Painter, frame: Rect, moment: &Moment, trails: &[Trail]) {
    for (m, Trail { points, .. }) in trails.iter().enumerate().filter(|(m, _)| moment.recording.tracks[*m].diverged) {
        if let Some(exit) = points.iter().find(|point| point[1] < frame.top).or(points.last()) {
            let at = [exit[0].min(frame.right - 62.0) + 6.0, exit[1].max(frame.top + 10.0 + 15.0 * (m % 3) as f64)];
            painter.label("diverged", at, TEXT, painter.theme.method(moment.style(m)), Align::Left);
        }
    }
    if trails.iter().any(|trail| trail.peaks.is_some()) {
        let at = [frame.right - 6.0, frame.top + 9.0];
        painter.label("bold: running peak", at, TEXT - 1.0, painter.theme.muted, Align::Right);
    }
}

fn cursor(painter: &mut Painter, axes: &Axes, moment: &Moment, k: f64, colour: Colour) {
    let across = axes.pixel(k, 1.0)[0];
    painter.line(&[[across, axes.frame.top], [across, axes.frame.bottom]], colour, 1.0);
    for (m, error) in moment.methods().filter_map(|m| Some((m, moment.recording.errors(m).values.get(k as usize)?))) {
        painter.marker([across, axes.floored(0.0, *error)[1]], moment.style(m), 5.0);
    }
}

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment) -> Drawn {
    let (recording, theme, steps) = (moment.recording, painter.theme, moment.recording.steps);
    let (low, high) = error_scale(recording, true).ends();
    let envelopes = recording.tracks.iter().filter_map(|track| track.envelope.as_ref());
    let highest_bound = envelopes.map(|envelope| envelope.at(steps).log10() + 0.1).fold(high, f64::max);
    let top = highest_bound.min(high + 2.0).ceil() + f64::from(recording.tracks.iter().any(|track| track.diverged));
    let titles = ["Sample k", if recording.against_truth() { "Distance to true signal" } else { "Error ‖x − x*‖" }];
    let axes = Axes::within(
        area,
        (Scale::linear(0.0, steps as f64).whole(), titles[0]),
        (Scale::exponents(low, top), titles[1]),
        0.0,
    );
    let frame = axes.frame;
    let trails = LazyCell::new(|| {
        let points = moment.methods().map(|m| reduce(recording.errors(m), &axes, steps));
        points.map(|points| Trail { peaks: running_peak(&points), points }).collect::<Vec<_>>()
    });

    painter.still(&[low, top], area, |painter| {
        axes.paint(painter, area, titles);
        painter.clipped(frame, |painter| backdrop(painter, &axes, recording));
    });
    let now = if painter.export { area.right } else { axes.pixel(moment.view.playhead, 1.0)[0] };
    for (part, played) in [(Rect { right: now, ..area }, true), (Rect { left: now, ..area }, false)] {
        painter.still(&[low, top], part, |painter| {
            let clip =
                Rect { left: painter.clip.left.max(frame.left), right: painter.clip.right.min(frame.right), ..frame };
            painter.clipped(clip, |painter| curves(painter, frame, moment, &trails, played));
        });
    }
    painter.still(&[low, top], area, |painter| remarks(painter, frame, moment, &trails));
    if !painter.export {
        painter.clipped(frame, |painter| {
            cursor(painter, &axes, moment, moment.view.playhead, theme.ink);
            moment.view.hover.into_iter().for_each(|k| cursor(painter, &axes, moment, k as f64, theme.muted));
        });
    }
    Drawn { frame: Some(frame), ..Drawn::default() }
}
