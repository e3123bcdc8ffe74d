//! Each method's error against the sample, on a logarithmic scale, under its envelope.

use std::cell::LazyCell;

use super::axes::{Axes, Scale, TEXT};
use super::geometry::{Point, Rect};
use super::legend::{Entry, Sign};
use super::painter::{Align, Painter, fitted, text_width, wrapped};
use super::plot_data::Series;
use super::theme::{Colour, Theme, faded};
use super::{Drawn, Moment};

/// Room on the right for the names of the curves, in full and cut short.
const MARGINS: [f64; 2] = [176.0, 92.0];

/// The opacity of the band in which errors mean nothing.
const SHADE: f64 = 0.16;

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
fn error_scale(moment: &Moment) -> Scale {
    let recording = moment.recording;
    let mut shown = Vec::new();
    for (m, track) in recording.tracks.iter().enumerate() {
        let (errors, count) = (moment.curve(m), moment.curve(m).values.len());
        shown.extend(errors.values.first());
        if let Some((least, most)) = errors.extremes(count / 2, count).filter(|_| !track.diverged) {
            // The typical level matters, and not a dip where the error happens to cross zero.
            let mut probes: Vec<f64> =
                (0..31).map(|i| errors.values[count / 2 + (count - 1 - count / 2) * i / 30]).collect();
            probes.sort_by(f64::total_cmp);
            shown.extend([least.max(probes[8] / 4.0).max(1e-17 * recording.size), most]);
            shown.extend(errors.extremes(0, count).map(|(_, peak)| peak));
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

/// On the page lines get thinner down the list, like the markers, so that those which coincide are all seen.
fn line_width(painter: &Painter, moment: &Moment, method: usize) -> f64 {
    if painter.export { 1.8 } else { 0.4 * moment.marker_size(method) - 0.2 }
}

/// What an exported plot draws beside the methods' errors.
pub fn key(theme: &Theme, moment: &Moment) -> Vec<Entry> {
    let bounded: Vec<usize> = moment.methods().filter(|m| moment.shows_bound(*m)).collect();
    let bound = match bounded[..] {
        [] => None,
        [m] => Some((
            Sign::Dashed(theme.method(moment.style(m))),
            format!("Bound on {}", moment.recording.tracks[m].label),
        )),
        _ => Some((Sign::Dashed(theme.muted), "Bound on the method of that colour".into())),
    };
    let shaded = moment.metric().is_none() && moment.recording.accuracy.log10() > error_scale(moment).ends().0;
    bound
        .into_iter()
        .chain(shaded.then(|| (Sign::Patch(faded(theme.muted, SHADE)), "Below the accuracy of the optimum".into())))
        .collect()
}

/// Where errors are smaller than the optimum is known, if any of that is in view.
fn accuracy_band(axes: &Axes, moment: &Moment) -> Option<Rect> {
    let top = axes.floored(0.0, moment.recording.accuracy)[1].max(axes.frame.top);
    (top < axes.frame.bottom - 1.0 && moment.metric().is_none()).then_some(Rect { top, ..axes.frame })
}

/// What lies under the curves: that band, the ghosts and the envelopes.
fn backdrop(painter: &mut Painter, axes: &Axes, moment: &Moment) {
    let (theme, steps, strength) = (painter.theme, moment.recording.steps, moment.view.ghosts);
    accuracy_band(axes, moment).into_iter().for_each(|band| painter.rect(band, faded(theme.muted, SHADE)));
    for (style, errors) in
        moment.recording.ghosts(moment.plotted()).filter(|_| strength > 0.0 && !painter.export).collect::<Vec<_>>()
    {
        painter.line(&reduce(errors, axes, steps), faded(theme.method(style), 0.18 * strength), 3.0);
    }
    if strength > 0.0 && !painter.export && moment.recording.ghosts(moment.plotted()).next().is_some() {
        let at = [axes.frame.right - 6.0, axes.frame.top + 8.0];
        painter.text("pale and wide: before the change", at, TEXT - 1.0, faded(theme.muted, strength), Align::Right);
    }
    for m in moment.methods().filter(|m| moment.shows_bound(*m)) {
        // Closer together at the start, where the envelope bends.
        let samples = (0..=100).map(|i| (steps as f64 * (f64::from(i) / 100.0).powi(3)).round());
        let points: Vec<Point> = samples.filter_map(|k| Some(axes.pixel(k, moment.bound(m, k as usize)?))).collect();
        painter.dashed(&points, faded(theme.method(moment.style(m)), 0.9), 1.3);
    }
}

/// Moves heights apart until they are `gap` from one another, within a range.
fn spread(heights: &mut [(f64, usize)], gap: f64, (top, bottom): (f64, f64)) {
    heights.sort_by(|a, b| a.0.total_cmp(&b.0));
    heights.iter_mut().fold(top, |free, (up, _)| {
        *up = up.max(free);
        *up + gap
    });
    heights.iter_mut().rfold(bottom, |free, (up, _)| {
        *up = up.min(free);
        *up - gap
    });
}

/// Names each curve at its end, in the margin.
fn name_curves(painter: &mut Painter, area: Rect, frame: Rect, moment: &Moment, trails: &[Trail]) {
    let (theme, tight) = (painter.theme, area.right - frame.right < MARGINS[0]);
    let level = |(m, trail): (usize, &Trail)| {
        let tail = &trail.line()[trail.line().len() * 3 / 4..];
        let mut heights: Vec<f64> = tail.iter().map(|point| point[1]).collect();
        heights.sort_by(f64::total_cmp);
        (
            heights
                .get(heights.len() / 4)
                .copied()
                .filter(|_| !moment.recording.tracks[m].diverged)
                .unwrap_or(frame.top),
            m,
        )
    };
    let mut heights: Vec<(f64, usize)> = trails.iter().enumerate().map(level).collect();
    let (room, most) = (area.right - frame.right - 19.0, (frame.height() + 8.0) / trails.len() as f64);
    let size = (most - 2.0).clamp(8.0, if tight { TEXT - 1.0 } else { TEXT });
    let name = |m: usize| {
        let track = &moment.recording.tracks[m];
        match (moment.overruns(m) && moment.metric().is_none(), tight) {
            (true, true) => ("overruns".into(), theme.alarm),
            (true, false) => (format!("{}: overruns", track.short_label(true)), theme.alarm),
            _ => (track.short_label(tight || text_width(&track.label, size) > room), theme.ink),
        }
    };
    let wraps = most >= 25.0 && moment.methods().any(|m| text_width(&name(m).0, size) > room);
    let (gap, edge) = if wraps { (most.min(27.0), 4.0) } else { (most.min(14.0), 0.0) };
    spread(&mut heights, gap, (frame.top + 2.0 + edge, frame.bottom - 6.0 - edge));
    for (up, m) in heights {
        let (text, colour) = name(m);
        let lines = if wraps { wrapped(&text, size, room) } else { vec![&text[..]] };
        painter.marker([frame.right + 11.0, up], moment.style(m), 4.0);
        for (i, line) in lines.iter().enumerate() {
            let at = [frame.right + 19.0, up + size * (i as f64 - 0.5 * (lines.len() - 1) as f64)];
            painter.text(&fitted(line, size, room), at, size, colour, Align::Left);
        }
    }
}

/// Says what the dashed lines are, above the frame, where no curve passes.
fn name_bounds(painter: &mut Painter, axes: &Axes, moment: &Moment) {
    let (theme, frame) = (painter.theme, axes.frame);
    let bounded: Vec<usize> = moment.methods().filter(|m| moment.shows_bound(*m)).collect();
    let is_above =
        |m: usize| moment.bound(m, moment.recording.steps).is_some_and(|b| axes.pixel(0.0, b)[1] < frame.top);
    let (whose, colour) = match bounded[..] {
        [] => return,
        [m] => (moment.recording.tracks[m].short_label(true), theme.word(moment.style(m))),
        _ => ("each method".into(), theme.muted),
    };
    let place = if bounded.iter().all(|m| is_above(*m)) { "off the top" } else { "dashed" };
    let (whole, room) = (format!("{place}: bound on the error of {whose}"), painter.area().right - frame.left - 4.0);
    let text = if text_width(&whole, TEXT - 1.0) <= room {
        whole
    } else {
        fitted(&format!("{place}: bound for {whose}"), TEXT - 1.0, room)
    };
    painter.text(&text, [frame.left, frame.top - 9.0], TEXT - 1.0, colour, Align::Left);
}

/// Bold where they have been played, and pale where they are still to come.
fn curves(painter: &mut Painter, frame: Rect, moment: &Moment, trails: &[Trail], played: bool) {
    for (m, trail) in trails.iter().enumerate() {
        let (style, width, line) = (moment.style(m), line_width(painter, moment, m), trail.line());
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
    let is_negative = |m: usize| moment.curve(m).extremes(0, usize::MAX).is_some_and(|(least, _)| least < -1e-9);
    if moment.methods().any(is_negative) {
        let at = [frame.left + 6.0, frame.bottom - 9.0];
        painter.label(
            "on the floor: below zero, from outside the set",
            at,
            TEXT - 1.0,
            painter.theme.muted,
            Align::Left,
        );
    } else if trails.iter().any(|trail| trail.peaks.is_some()) {
        let at = [frame.right - 6.0, frame.bottom - 9.0];
        painter.label("bold: running peak", at, TEXT - 1.0, painter.theme.muted, Align::Right);
    }
}

fn cursor(painter: &mut Painter, axes: &Axes, moment: &Moment, k: f64, colour: Colour) {
    let across = axes.pixel(k, 1.0)[0];
    painter.line(&[[across, axes.frame.top], [across, axes.frame.bottom]], colour, 1.0);
    for (m, error) in moment.methods().filter_map(|m| Some((m, moment.curve(m).values.get(k as usize)?))) {
        painter.marker([across, axes.floored(0.0, *error)[1]], moment.style(m), 5.0);
    }
}

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment) -> Drawn {
    let (recording, theme, steps) = (moment.recording, painter.theme, moment.recording.steps);
    let (low, high) = error_scale(moment).ends();
    let bounds = moment.methods().filter(|m| moment.shows_bound(*m)).filter_map(|m| moment.bound(m, steps));
    let highest_bound = bounds.map(|bound| bound.log10() + 0.1).fold(high, f64::max);
    let top = highest_bound.min(high + 2.0).ceil() + f64::from(recording.tracks.iter().any(|track| track.diverged));
    let plotted = moment.plotted().place() as f64;
    let [short, long] = if recording.against_signal() {
        ["To true signal", "Distance to the true signal"]
    } else if recording.has_two_optima() {
        ["To true optimum", "Distance to the true optimum"]
    } else {
        ["Error", "Error ‖x − x*‖"]
    };
    let title = match moment.metric() {
        Some(metric) if painter.export => metric.title().into(),
        Some(metric) => ["Gap", "Regret", "Residual"][metric as usize].into(),
        None if painter.export => format!("{long} {}", moment.view.measure.words()),
        None => short.to_owned(),
    };
    let across = moment.sample_title();
    let titles = [if area.height() < 170.0 { "" } else { &across }, &title];
    // An exported figure has a legend instead, as has a page too small for the names.
    let named = !painter.export && area.width() > 310.0;
    let above = if !painter.export && moment.methods().any(|m| moment.shows_bound(m)) { 9.0 } else { 0.0 };
    let plot = area.inset(0.0, above, if named { MARGINS[usize::from(area.width() < 600.0)] } else { 0.0 }, 0.0);
    let axes = Axes::within(
        plot,
        (Scale::linear(0.0, steps as f64).whole(), titles[0]),
        (Scale::exponents(low, top), titles[1]),
        0.0,
    );
    let frame = axes.frame;
    let trails = LazyCell::new(|| {
        let points = moment.methods().map(|m| reduce(moment.curve(m), &axes, steps));
        points.map(|points| Trail { peaks: running_peak(&points), points }).collect::<Vec<_>>()
    });

    let view = &moment.view;
    let key = [low, top, plotted, view.all_bounds.into(), view.focus as f64];
    painter.still(&[&key[..], &[view.ghosts]].concat(), area, |painter| {
        axes.paint(painter, plot, titles, moment.sample_ticks(axes.x, frame.width(), 62.0));
        painter.clipped(frame, |painter| backdrop(painter, &axes, moment));
    });
    let has_playhead = !painter.export || view.animation.is_some();
    let now = if has_playhead { axes.pixel(moment.view.playhead, 1.0)[0] } else { area.right };
    for (part, played) in [(Rect { right: now, ..area }, true), (Rect { left: now, ..area }, false)] {
        painter.still(&[low, top, plotted, above], part, |painter| {
            let clip =
                Rect { left: painter.clip.left.max(frame.left), right: painter.clip.right.min(frame.right), ..frame };
            painter.clipped(clip, |painter| curves(painter, frame, moment, &trails, played));
        });
    }
    painter.still(&key, area, |painter| {
        remarks(painter, frame, moment, &trails);
        if named {
            name_curves(painter, area, frame, moment, &trails);
        }
        if !painter.export {
            name_bounds(painter, &axes, moment);
            if accuracy_band(&axes, moment).is_some() {
                // Beside the axis's title, where there is one.
                let (text, up) = (
                    format!("shaded: x* is known to {:.0e}", moment.recording.accuracy),
                    if titles[0].is_empty() { frame.bottom - 10.0 } else { area.bottom - 9.0 },
                );
                painter.label(
                    &text,
                    [if titles[0].is_empty() { frame.right } else { area.right } - 6.0, up],
                    TEXT - 1.0,
                    theme.muted,
                    Align::Right,
                );
            }
        }
    });
    if has_playhead {
        painter.clipped(frame, |painter| {
            cursor(painter, &axes, moment, moment.view.playhead, theme.ink);
            moment.view.hover.into_iter().for_each(|k| cursor(painter, &axes, moment, k as f64, theme.muted));
        });
    }
    Drawn { frame: Some(frame), ..Drawn::default() }
}
