//! Each method's mean over the seeds, against time, within its band.

use crate::draw::axes::{Axes, Scale};
use crate::draw::geometry::{Point, Rect};
use crate::draw::legend::{self, Entry, Sign};
use crate::draw::painter::Painter;
use crate::draw::theme::{Theme, faded};
use crate::study::seeds::SeedsReport;

pub fn key(theme: &Theme, seeds: usize) -> Entry {
    (Sign::Patch(faded(theme.muted, 0.25)), format!("Mean of {seeds} seeds, and 10% to 90% of them"))
}

/// Fills a band whose points are at `places`, wherever it has values. Of many, a few pixels' worth go as one.
pub fn shade(painter: &mut Painter, axes: &Axes, places: &[f64], [low, high]: [&[Option<f64>]; 2], style: usize) {
    let together = (places.len() as f64 / axes.frame.width()).ceil() as usize;
    let column = |from: usize| -> Option<[Point; 2]> {
        let part = from..(from + together).min(places.len());
        let low = low[part.clone()].iter().try_fold(f64::INFINITY, |least, low| Some(least.min((*low)?)))?;
        let high = high[part].iter().flatten().copied().fold(f64::NEG_INFINITY, f64::max);
        Some([low, high].map(|value| axes.floored(places[from], value)))
    };
    let columns: Vec<_> = (0..places.len()).step_by(together.max(1)).map(column).collect();
    for stretch in columns.split(Option::is_none) {
        let ends = || stretch.iter().flatten();
        let outline: Vec<Point> = ends().map(|[low, _]| *low).chain(ends().rev().map(|[_, high]| *high)).collect();
        painter.polygon(&outline, faded(painter.theme.method(style), 0.2));
    }
}

pub fn draw(painter: &mut Painter, area: Rect, report: &SeedsReport) {
    let entry = |(style, label, status): (usize, &str, Option<&str>)| match status.filter(|word| *word != "ok") {
        Some(word) => (Sign::Method(style), format!("{label}: {word}")),
        None => (Sign::Method(style), label.into()),
    };
    let methods = report.methods.iter().map(|curve| (curve.style, curve.label.as_str(), curve.status)).map(entry);
    let area = legend::draw(painter, area, &methods.chain([key(&painter.theme, report.seeds)]).collect::<Vec<_>>());
    // Means alone set the scale: a single run's error dips wherever it crosses zero.
    let sound = report.methods.iter().filter(|curve| curve.status == Some("ok"));
    let values = sound.flat_map(|curve| curve.mean.iter().flatten().flat_map(|mean| [0.7 * mean, 1.3 * mean]));
    let title = report.metric.map_or(format!("Error {}", report.measure.words()), |metric| metric.title().into());
    let (across, titles) = (Scale::linear(0.0, report.t[report.t.len() - 1]), ["Time t", &title]);
    let axes = Axes::within(area, (across, titles[0]), (Scale::decades(values, 22.0), titles[1]), 0.0);
    axes.paint(painter, area, titles, across.ticks(axes.frame.width(), 62.0));
    painter.clipped(axes.frame, |painter| {
        report
            .methods
            .iter()
            .for_each(|curve| shade(painter, &axes, &report.t, [&curve.low, &curve.high], curve.style));
        let together = (report.t.len() as f64 / axes.frame.width()).ceil() as usize;
        for (m, curve) in report.methods.iter().enumerate() {
            let pieces = report.t.chunks(together).zip(curve.mean.chunks(together));
            let peak = |means: &[Option<f64>]| means.iter().flatten().copied().reduce(f64::max).unwrap_or(f64::NAN);
            let points: Vec<Point> = pieces.map(|(t, means)| axes.floored(t[0], peak(means))).collect();
            painter.line(&points, painter.theme.method(curve.style), 1.8);
            for i in 0..4 {
                let share = (f64::from(i) + (m + 1) as f64 / (report.methods.len() + 1) as f64) / 4.0;
                painter.marker(points[(share * points.len() as f64) as usize], curve.style, 4.5);
            }
        }
    });
}
