//! Asymptotic error against one parameter, with the bounds and, against Ts, the fitted slopes.

use crate::draw::Target;
use crate::draw::axes::{Axes, Scale, TEXT, extent};
use crate::draw::geometry::{Point, Rect};
use crate::draw::legend::{self, Entry, Sign};
use crate::draw::painter::{Align, Painter, patch, text_width};
use crate::draw::theme::faded;
use crate::study::regimes::Regime;
use crate::study::sweep::{Curve, SweepReport};
use crate::text::number;

fn slope_text(regime: &Regime) -> String {
    // Adding zero keeps a slope that rounds to nothing from being printed with a sign.
    format!("{:.1}", (10.0 * regime.slope).round() / 10.0 + 0.0).replace('-', "−")
}

/// Says beside each regime that has a cause what it is, where that covers no other.
fn name_causes(painter: &mut Painter, axes: &Axes, curves: &[Curve]) {
    let mut taken: Vec<Rect> = Vec::new();
    for (curve, regime) in curves.iter().flat_map(|curve| curve.regimes.iter().map(move |regime| (curve, regime))) {
        let Some(cause) = regime.cause else { continue };
        let text = format!("slope {}: {}", slope_text(regime), cause.words());
        let [across, up] = axes.pixel((regime.from * regime.to).sqrt(), regime.at((regime.from * regime.to).sqrt()));
        let across = across.max(axes.frame.left + 0.5 * text_width(&text, TEXT) + 6.0);
        let room = |at: &Point| patch(&text, *at, TEXT, Align::Centre);
        let free = |at: &Point| {
            room(at).corners().iter().all(|corner| axes.frame.contains(*corner))
                && !taken.iter().any(|other| other.overlaps(&room(at)))
        };
        if let Some(at) = [22.0, -22.0, 40.0].map(|shift| [across, up + shift]).into_iter().find(free) {
            taken.push(painter.label(&text, at, TEXT, painter.theme.method(curve.style), Align::Centre));
        }
    }
}

pub fn draw(painter: &mut Painter, area: Rect, report: &SweepReport) -> Vec<Target> {
    let (theme, values) = (painter.theme, &report.axis.values);
    let label = |curve: &Curve| match curve.regimes.iter().map(slope_text).collect::<Vec<_>>() {
        slopes if slopes.is_empty() => curve.label.clone(),
        slopes => format!("{}: slope {}", curve.label, slopes.join(", then ")),
    };
    let mut entries: Vec<Entry> =
        report.methods.iter().map(|curve| (Sign::Method(curve.style), label(curve))).collect();
    entries.extend(
        report
            .methods
            .iter()
            .any(|curve| curve.bound.iter().any(Option::is_some))
            .then_some((Sign::Dashed(theme.muted), "Bound".into())),
    );
    entries.extend(
        report
            .methods
            .iter()
            .any(|curve| !curve.regimes.is_empty())
            .then_some((Sign::Line(faded(theme.muted, 0.25), 7.0), "Fitted line".into())),
    );
    entries.extend(report.seeds.map(|seeds| super::seeds::key(&theme, seeds)));
    let area = legend::draw(painter, area, &entries);
    let errors = || report.methods.iter().flat_map(|curve| curve.asymptotic.iter().flatten().copied());
    let ceiling = 100.0 * extent(errors()).map_or(1.0, |(_, most)| most);
    let bounds = report.methods.iter().flat_map(|curve| curve.bound.iter().zip(&curve.asymptotic));
    let bounds = bounds
        .filter_map(|(bound, error)| bound.filter(|bound| Some(*bound) >= *error).map(|bound| bound.min(ceiling)));
    let (first, last) = (values[0], values[values.len() - 1]);
    let across =
        if report.axis.log { Scale::exponents(first.log10(), last.log10()) } else { Scale::linear(first, last) };
    let across = if values.iter().all(|value| value.fract() == 0.0) { across.whole() } else { across };
    let (across, titles) =
        (across.padded(0.04), [super::axis_title(&report.axis), &super::error_title(report.measure, report.metric)]);
    let axes = Axes::within(area, (across, titles[0]), (Scale::decades(errors().chain(bounds), 22.0), titles[1]), 0.0);
    let named = values.iter().map(|value| Some((across.share(*value), Err(super::choice(&report.axis, *value)?))));
    let ticks = named.collect::<Option<_>>().unwrap_or_else(|| across.ticks(axes.frame.width(), 62.0));
    axes.paint(painter, area, titles, ticks);
    let (mut targets, what) = (Vec::new(), report.metric.map_or("error", |metric| metric.key()));
    painter.clipped(axes.frame, |painter| {
        let pixels = |series: &[Option<f64>]| -> Vec<Point> {
            values.iter().zip(series).map(|(x, y)| axes.floored(*x, y.unwrap_or(f64::NAN))).collect()
        };
        for curve in &report.methods {
            if let (Some(low), Some(high)) = (&curve.low, &curve.high) {
                super::seeds::shade(painter, &axes, values, [low, high], curve.style);
            }
            painter.dashed(&pixels(&curve.bound), faded(theme.method(curve.style), 0.8), 1.3);
            for regime in &curve.regimes {
                let fit = [regime.from, regime.to].map(|ts| axes.pixel(ts, regime.at(ts)));
                painter.line(&fit, faded(theme.method(curve.style), 0.18), 7.0);
            }
        }
        for (m, curve) in report.methods.iter().enumerate() {
            let (points, colour) = (pixels(&curve.asymptotic), theme.method(curve.style));
            painter.line(&points, colour, 2.0);
            let statuses = curve.status.iter().enumerate().filter_map(|(i, status)| Some((i, (*status)?)));
            for (i, status) in statuses.filter(|(_, status)| *status != "inapplicable") {
                let (at, outcome) = match curve.asymptotic[i] {
                    Some(error) if curve.fitted[i] => (points[i], format!("{what} {}", number(error))),
                    Some(error) => (points[i], format!("{what} {}, on the rounding floor", number(error))),
                    None => ([points[i][0], axes.frame.top + 8.0 + 11.0 * m as f64], status.into()),
                };
                match curve.asymptotic[i] {
                    Some(_) if curve.fitted[i] => painter.marker(at, curve.style, (5.5 - 0.35 * m as f64).max(3.0)),
                    Some(_) => {
                        painter.disc(at, 4.0, theme.paper);
                        painter.ring(at, 4.0, colour, 1.5);
                    }
                    None => painter.text(
                        if status == "overruns" { "»" } else { "×" },
                        at,
                        1.5 * TEXT,
                        colour,
                        Align::Centre,
                    ),
                }
                let bound = curve.bound[i].map_or(String::new(), |bound| format!(", bound {}", number(bound)));
                let value = super::choice(&report.axis, values[i]).unwrap_or_else(|| number(values[i]));
                let text = format!("{}\n{} = {value}\n{outcome}{bound}", curve.label, super::axis_title(&report.axis));
                targets.push(Target { area: Rect::around(at, 10.0, 10.0), cell: curve.cells[i], text });
            }
        }
    });
    name_causes(painter, &axes, &report.methods);
    let any =
        |test: &dyn Fn(&Curve, usize) -> bool| report.methods.iter().any(|c| (0..values.len()).any(|i| test(c, i)));
    let remarks = [
        ("○ on the rounding floor", any(&|c, i| c.asymptotic[i].is_some() && !c.fitted[i])),
        ("× diverged or failed", any(&|c, i| matches!(c.status[i], Some("diverged" | "failed")))),
        ("» overruns Ts", any(&|c, i| c.status[i] == Some("overruns"))),
    ];
    for (row, (remark, _)) in remarks.iter().filter(|(_, shown)| *shown).enumerate() {
        painter.label(
            remark,
            [axes.frame.right - 8.0, axes.frame.bottom - 12.0 - 17.0 * row as f64],
            TEXT,
            theme.muted,
            Align::Right,
        );
    }
    targets
}
