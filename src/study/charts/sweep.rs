//! Asymptotic error against one parameter, with the bounds and, against Ts, the fitted slopes.

use crate::draw::Target;
use crate::draw::axes::{Axes, Scale, TEXT, extent};
use crate::draw::geometry::{Point, Rect};
use crate::draw::legend::{self, Entry};
use crate::draw::painter::{Align, Painter};
use crate::draw::theme::faded;
use crate::study::sweep::SweepReport;
use crate::text::number;

pub fn draw(painter: &mut Painter, report: &SweepReport) -> Vec<Target> {
    let (theme, values) = (painter.theme, &report.axis.values);
    let label = |curve: &crate::study::sweep::Curve| match curve.slope {
        Some(slope) => format!("{}: slope {slope:.2}", curve.label).replace(" -", " −"),
        None => curve.label.clone(),
    };
    let mut entries: Vec<Entry> = report.methods.iter().map(|curve| Entry::Method(curve.style, label(curve))).collect();
    entries.extend(
        report.methods.iter().any(|curve| curve.bound.iter().any(Option::is_some)).then_some(Entry::Dashed("Bound")),
    );
    let area = legend::draw(painter, painter.area(), &entries);
    let errors = || report.methods.iter().flat_map(|curve| curve.asymptotic.iter().flatten().copied());
    let ceiling = 100.0 * extent(errors()).map_or(1.0, |(_, most)| most);
    let bounds = report.methods.iter().flat_map(|curve| curve.bound.iter().zip(&curve.asymptotic));
    let bounds = bounds
        .filter_map(|(bound, error)| bound.filter(|bound| Some(*bound) >= *error).map(|bound| bound.min(ceiling)));
    let (first, last) = (values[0], values[values.len() - 1]);
    let across =
        if report.axis.log { Scale::exponents(first.log10(), last.log10()) } else { Scale::linear(first, last) };
    let across = if values.iter().all(|value| value.fract() == 0.0) { across.whole() } else { across };
    let axes = Axes::draw(
        painter,
        area,
        (across.padded(0.04), &report.axis.title),
        (Scale::decades(errors().chain(bounds), 22.0), "Asymptotic error"),
    );
    let mut targets = Vec::new();
    painter.clipped(axes.frame, |painter| {
        let pixels = |series: &[Option<f64>]| -> Vec<Point> {
            values.iter().zip(series).map(|(x, y)| axes.floored(*x, y.unwrap_or(f64::NAN))).collect()
        };
        for curve in &report.methods {
            painter.dashed(&pixels(&curve.bound), faded(theme.method(curve.style), 0.8), 1.3);
            if let Some(slope) = curve.slope {
                let fit = [first, last].map(|x| axes.pixel(x, 10.0_f64.powf(curve.intercept + slope * x.log10())));
                painter.line(&fit, faded(theme.method(curve.style), 0.18), 7.0);
            }
        }
        for (m, curve) in report.methods.iter().enumerate() {
            let (points, colour) = (pixels(&curve.asymptotic), theme.method(curve.style));
            painter.line(&points, colour, 2.0);
            for (i, status) in curve.status.iter().enumerate().filter_map(|(i, status)| Some((i, (*status)?))) {
                let (at, outcome) = match curve.asymptotic[i] {
                    Some(error) if curve.fitted[i] => (points[i], format!("error {}", number(error))),
                    Some(error) => (points[i], format!("error {}, on the rounding floor", number(error))),
                    None => ([points[i][0], axes.frame.top + 8.0 + 11.0 * m as f64], status.into()),
                };
                match curve.asymptotic[i] {
                    Some(_) if curve.fitted[i] => painter.marker(at, curve.style, 5.5 - 0.35 * m as f64),
                    Some(_) => {
                        painter.disc(at, 4.0, theme.paper);
                        painter.ring(at, 4.0, colour, 1.5);
                    }
                    None => painter.text("×", at, 1.5 * TEXT, colour, Align::Centre),
                }
                let bound = curve.bound[i].map_or(String::new(), |bound| format!(", bound {}", number(bound)));
                let text = format!("{}\n{} = {}\n{outcome}{bound}", curve.label, report.axis.title, number(values[i]));
                targets.push(Target { area: Rect::around(at, 10.0, 10.0), cell: curve.cells[i], text });
            }
        }
    });
    let any = |test: &dyn Fn(&crate::study::sweep::Curve, usize) -> bool| {
        report.methods.iter().any(|c| (0..values.len()).any(|i| test(c, i)))
    };
    let remarks = [
        ("○ on the rounding floor", any(&|c, i| c.asymptotic[i].is_some() && !c.fitted[i])),
        ("× diverged or failed", any(&|c, i| c.status[i].is_some() && c.asymptotic[i].is_none())),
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
