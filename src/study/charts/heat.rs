//! Asymptotic error over two parameters, as coloured cells with a colour bar.

use crate::draw::Target;
use crate::draw::axes::{Scale, TEXT, extent, tick_text};
use crate::draw::geometry::Rect;
use crate::draw::painter::{Align, Painter, fitted, text_width};
use crate::draw::theme::{faded, on_ramp, ramp};
use crate::study::batch::Batch;
use crate::study::heat::HeatReport;
use crate::text::number;

fn colour_bar(painter: &mut Painter, bar: Rect, scale: Scale) {
    for i in 0..64 {
        let top = bar.top + bar.height() * f64::from(i) / 64.0;
        painter.rect(
            Rect { top, bottom: (top + bar.height() / 32.0).min(bar.bottom), ..bar },
            ramp(1.0 - (f64::from(i) + 0.5) / 64.0),
        );
    }
    for (share, tick) in scale.ticks(bar.height(), 28.0) {
        let at = bar.bottom - share * bar.height();
        painter.line(&[[bar.right, at], [bar.right + 3.0, at]], painter.theme.muted, 1.0);
        match tick {
            Ok(exponent) => painter.power(exponent, [bar.right + 37.0, at], TEXT, painter.theme.muted),
            Err(text) => painter.text(&text, [bar.right + 6.0, at], TEXT - 1.0, painter.theme.muted, Align::Left),
        }
    }
}

pub fn draw(painter: &mut Painter, area: Rect, report: &HeatReport, batch: &Batch) -> Vec<Target> {
    let theme = painter.theme;
    let names = [&report.x, &report.y].map(|axis| {
        axis.values
            .iter()
            .map(|value| super::choice(axis, *value).unwrap_or_else(|| tick_text(*value)))
            .collect::<Vec<_>>()
    });
    let widest = [0, 1].map(|i| names[i].iter().map(|name| text_width(name, TEXT)).fold(0.0, f64::max));
    let frame = area.inset(32.0 + widest[1], 32.0, 76.0, 40.0);
    let size = [frame.width() / names[0].len() as f64, frame.height() / names[1].len() as f64];
    let (low, high) =
        extent(report.asymptotic.iter().flatten().flatten().map(|error| error.log10())).unwrap_or((-1.0, 0.0));
    let scale = Scale::exponents(low.min(high - 1.0), high);
    let centre =
        |i: usize, j: usize| [frame.left + (i as f64 + 0.5) * size[0], frame.bottom - (j as f64 + 0.5) * size[1]];
    let mut targets = Vec::new();
    for (j, i) in (0..names[1].len()).flat_map(|j| (0..names[0].len()).map(move |i| (j, i))) {
        let (at, cell) = (centre(i, j), report.cells[j][i]);
        let (whole, tile) = (
            Rect::around(at, 0.5 * size[0], 0.5 * size[1]),
            Rect::around(at, 0.5 * size[0] - 0.4, 0.5 * size[1] - 0.4),
        );
        let Some(outcome) = batch.outcome(cell) else {
            painter.rect(tile, faded(theme.grid, 0.4));
            continue;
        };
        let result = if let Some(error) = outcome.asymptotic {
            painter.rect(tile, ramp(scale.share(error)));
            if size[0] > 50.0 && size[1] > 18.0 {
                painter.text(
                    &format!("{error:.1e}").replace('-', "−"),
                    at,
                    TEXT - 1.0,
                    on_ramp(scale.share(error)),
                    Align::Centre,
                );
            }
            format!("error {}", number(error))
        } else {
            painter.rect(tile, theme.grid);
            let [a, b, c, d] = Rect::around(at, 0.2 * size[0].min(size[1]), 0.2 * size[0].min(size[1])).corners();
            painter.line(&[a, c, [f64::NAN; 2], b, d], theme.muted, 1.6);
            outcome.message.clone().unwrap_or_else(|| outcome.word().into())
        };
        let text = format!(
            "{} = {}\n{} = {}\n{result}",
            super::axis_title(&report.x),
            names[0][i],
            super::axis_title(&report.y),
            names[1][j]
        );
        targets.push(Target { area: whole, cell, text });
    }
    for (i, name) in names[0].iter().enumerate().step_by(((widest[0] + 8.0) / size[0]).ceil().max(1.0) as usize) {
        painter.text(name, [centre(i, 0)[0], frame.bottom + 11.0], TEXT, theme.muted, Align::Centre);
    }
    for (j, name) in names[1].iter().enumerate().step_by((16.0 / size[1]).ceil().max(1.0) as usize) {
        painter.text(name, [frame.left - 6.0, centre(0, j)[1]], TEXT, theme.muted, Align::Right);
    }
    painter.text(super::axis_title(&report.x), [frame.centre()[0], area.bottom - 10.0], TEXT, theme.ink, Align::Centre);
    painter.text(super::axis_title(&report.y), [11.0, frame.centre()[1]], TEXT, theme.ink, Align::Up);
    let found = |word: &&str| report.status.iter().flatten().any(|status| *status == Some(*word));
    let crosses: Vec<&str> = ["diverged", "overruns", "failed", "inapplicable"].into_iter().filter(found).collect();
    let crossed = if crosses.is_empty() { String::new() } else { format!("  (× {})", crosses.join(" or ")) };
    let title = fitted(
        &format!("{}: {}{crossed}", super::error_title(report.measure, report.metric), report.method),
        TEXT + 1.0,
        area.width() - 24.0,
    );
    painter.text(&title, [area.centre()[0], 15.0], TEXT + 1.0, theme.ink, Align::Centre);
    colour_bar(painter, Rect { left: frame.right + 12.0, right: frame.right + 26.0, ..frame }, scale);
    targets
}
