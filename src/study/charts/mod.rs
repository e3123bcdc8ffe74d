//! The plot of each kind of study.

mod heat;
mod seeds;
mod sweep;
mod tuner;

use super::sweep::Axis;
use super::{Report, Study};
use crate::draw::painter::Painter;
use crate::draw::{Drawn, legend};
use crate::run::clock::Measure;
use crate::run::metrics::Metric;

fn error_title(measure: Measure, metric: Option<Metric>) -> String {
    metric.map_or(format!("Asymptotic error {}", measure.words()), |metric| metric.summary_title().into())
}

/// Without the numbers of its choices, since the ticks name them.
fn axis_title(axis: &Axis) -> &str {
    if axis.entry.choices.is_empty() { &axis.title } else { axis.entry.name }
}

/// The word for a value of a parameter that is a choice.
fn choice(axis: &Axis, value: f64) -> Option<String> {
    axis.entry.choices.get(value as usize).map(|name| (*name).into())
}

/// For a reproduction, this is its figure of the robots.
pub fn draw_study(painter: &mut Painter, study: &Study) -> Drawn {
    let area = if painter.export { legend::footer(painter, painter.area(), &study.settings()) } else { painter.area() };
    let targets = match study.report() {
        Report::Sweep(report) => sweep::draw(painter, area, &report),
        Report::Heat(report) => heat::draw(painter, area, &report, &study.batch),
        Report::Tune(report) => tuner::draw(painter, area, &report),
        Report::Seeds(report) => {
            seeds::draw(painter, area, &report);
            Vec::new()
        }
        Report::Rival(_) => Vec::new(),
        Report::Reproduce(report) => sweep::draw(painter, area, &report.robots),
    };
    Drawn { targets, ..Drawn::default() }
}
