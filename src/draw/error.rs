//! Each method's error against the sample, on a logarithmic scale, under its envelope.

use super::axes::{Axes, Scale, TEXT};
use super::footage::{Footage, Series};
use super::geometry::{Point, Rect};
use super::painter::{Align, Painter};
use super::theme::faded;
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

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment) -> Drawn {
    let (recording, theme, steps) = (moment.recording, painter.theme, moment.recording.steps);
    let envelopes: Vec<_> = recording.tracks.iter().map(|track| track.envelope.as_ref()).collect();
    let (low, high) = error_scale(recording, true).ends();
    let highest_bound =
        envelopes.iter().flatten().map(|envelope| envelope.at(steps).log10() + 0.1).fold(high, f64::max);
    let top = highest_bound.min(high + 2.0).ceil() + f64::from(recording.tracks.iter().any(|track| track.diverged));
    let title = if recording.against_truth() { "Distance to true signal" } else { "Error ‖x − x*‖" };
    let axes = Axes::draw(
        painter,
        area,
        (Scale::linear(0.0, steps as f64).whole(), "Sample k"),
        (Scale::exponents(low, top), title),
    );
    let (frame, now) = (axes.frame, axes.pixel(moment.view.playhead, 1.0)[0]);
    painter.clipped(frame, |painter| {
        for (style, errors) in recording.ghosts() {
            painter.line(&reduce(errors, &axes, steps), faded(theme.method(style), 0.16), 4.0);
        }
        for (m, envelope) in envelopes.iter().enumerate().filter_map(|(m, envelope)| Some((m, envelope.as_ref()?))) {
            // Closer together at the start, where the envelope bends.
            let samples = (0..=100).map(|i| (steps as f64 * (f64::from(i) / 100.0).powi(3)).round());
            let points: Vec<Point> = samples.map(|k| axes.pixel(k, envelope.at(k as usize))).collect();
            painter.dashed(&points, faded(theme.method(moment.style(m)), 0.9), 1.3);
        }
        let mut rough = false;
        for m in moment.methods() {
            let (errors, style) = (recording.errors(m), moment.style(m));
            let (points, colour) = (reduce(errors, &axes, steps), theme.method(style));
            let smoothed = running_peak(&points);
            if smoothed.is_some() {
                painter.line(&points, faded(colour, 0.2), 1.0);
                rough = true;
            }
            let line = smoothed.as_ref().unwrap_or(&points);
            let played = if painter.export { line.len() } else { line.partition_point(|point| point[0] <= now) };
            // Like the markers, lines get thinner down the list.
            let width = 0.4 * moment.marker_size(m) - 0.2;
            painter.line(&line[played.saturating_sub(1)..], faded(colour, 0.55), 0.7 * width);
            painter.line(&line[..played], colour, width);
            let count = (frame.width() / 160.0).ceil().max(2.0);
            for i in 0..count as usize {
                let share = (i as f64 + (m + 1) as f64 / (moment.methods().len() + 1) as f64) / count;
                let place = line.partition_point(|point| point[0] < frame.left + share * frame.width());
                line.get(place).into_iter().for_each(|at| painter.marker(*at, style, 3.8));
            }
            if let Some(last) = points.last().filter(|_| recording.tracks[m].diverged) {
                let exit = points.iter().find(|point| point[1] < frame.top).unwrap_or(last);
                let at = [exit[0].min(frame.right - 62.0) + 6.0, exit[1].max(frame.top + 10.0 + 15.0 * (m % 3) as f64)];
                painter.label("diverged", at, TEXT, colour, Align::Left);
            }
        }
        if rough {
            painter.label(
                "bold: running peak",
                [frame.right - 6.0, frame.top + 9.0],
                TEXT - 1.0,
                theme.muted,
                Align::Right,
            );
        }
        if painter.export {
            return;
        }
        let cursors = [(Some(moment.view.playhead as usize), now, theme.ink), (moment.view.hover, 0.0, theme.muted)];
        for (i, (k, across, colour)) in cursors.into_iter().enumerate() {
            let Some(k) = k else { continue };
            let across = if i == 0 { across } else { axes.pixel(k as f64, 1.0)[0] };
            painter.line(&[[across, frame.top], [across, frame.bottom]], colour, 1.0);
            for (m, error) in moment.methods().filter_map(|m| Some((m, recording.errors(m).values.get(k)?))) {
                painter.marker([across, axes.floored(0.0, *error)[1]], moment.style(m), 5.0);
            }
        }
    });
    Drawn { frame: Some(frame), ..Drawn::default() }
}
