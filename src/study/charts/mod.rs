//! The plot of each kind of study.

mod heat;
mod sweep;
mod tuner;

use super::{Report, Study};
use crate::draw::Drawn;
use crate::draw::painter::Painter;

/// For a reproduction, this is its figure of the robots.
pub fn draw_study(painter: &mut Painter, study: &Study) -> Drawn {
    let targets = match study.report() {
        Report::Sweep(report) => sweep::draw(painter, &report),
        Report::Heat(report) => heat::draw(painter, &report, &study.batch),
        Report::Tune(report) => tuner::draw(painter, &report),
        Report::Reproduce(report) => sweep::draw(painter, &report.robots),
    };
    Drawn { targets, ..Drawn::default() }
}
