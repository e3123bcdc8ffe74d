//! Keys to colours and markers, and the settings under an exported figure.

use std::f64::consts::FRAC_PI_2;

use super::axes::TEXT;
use super::geometry::Rect;
use super::painter::{Align, Painter, fitted, text_width};
use super::theme::Colour;

/// What a key shows beside its words.
#[derive(Clone, Copy)]
pub enum Sign {
    /// The line and the marker of a style.
    Method(usize),
    /// With its width.
    Line(Colour, f64),
    Dashed(Colour),
    Patch(Colour),
    Dot(Colour),
    Optimum,
    NoisyOptimum,
    /// Where the method of a style aims.
    Aim(usize),
    /// A marker in ink, with its tips and its inner radius.
    Star(usize, f64),
}

pub type Entry = (Sign, String);

const ROW: f64 = 19.0;

/// The room that [`list`] takes.
pub fn list_size(entries: &[Entry]) -> [f64; 2] {
    let widest = entries.iter().map(|(_, label)| text_width(label, TEXT)).fold(0.0, f64::max);
    [widest + 44.0, ROW * entries.len() as f64 + 8.0]
}

/// One entry to a line, from the top left of `area`.
pub fn list(painter: &mut Painter, area: Rect, entries: &[Entry]) {
    for (row, entry) in entries.chunks(1).enumerate() {
        draw(painter, Rect { top: area.top + ROW * row as f64, right: area.right + 16.0, ..area }, entry);
    }
}

/// Flows the entries across the top of `area`, and returns what is left below them.
pub fn draw(painter: &mut Painter, area: Rect, entries: &[Entry]) -> Rect {
    let (theme, left) = (painter.theme, area.left + 12.0);
    let [mut x, mut y] = [left, area.top + 14.0];
    for (sign, label) in entries {
        let text = fitted(label, TEXT, area.width() - 56.0);
        let width = 28.0 + text_width(&text, TEXT);
        if x > left && x + width > area.right {
            (x, y) = (left, y + ROW);
        }
        let ends = [[x, y], [x + 22.0, y]];
        match *sign {
            Sign::Method(style) => {
                painter.line(&ends, theme.method(style), 2.0);
                painter.marker([x + 11.0, y], style, 4.5);
            }
            Sign::Line(colour, width) => painter.line(&ends, colour, width),
            Sign::Dashed(colour) => painter.dashed(&ends, colour, 1.4),
            Sign::Patch(colour) => painter.rect(Rect::around([x + 11.0, y], 11.0, 6.0), colour),
            Sign::Dot(colour) => painter.disc([x + 11.0, y], 4.0, colour),
            Sign::Optimum => painter.target([x + 11.0, y], 5.5, theme.ink),
            Sign::NoisyOptimum => painter.cross([x + 11.0, y], 6.0, theme.ink),
            Sign::Aim(style) => painter.flag([x + 8.0, y + 7.0], 14.0, theme.method(style)),
            Sign::Star(tips, inner) => painter.star([x + 11.0, y], 6.5, tips, inner, FRAC_PI_2, theme.ink),
        }
        painter.text(&text, [x + 28.0, y], TEXT, theme.ink, Align::Left);
        x += width + 16.0;
    }
    Rect { top: y + 12.0, ..area }.inset(0.0, 0.0, 0.0, 0.0)
}

/// Flows some clauses in small type across the bottom of `area`, and returns what is left above them.
pub fn footer(painter: &mut Painter, area: Rect, clauses: &[String]) -> Rect {
    const SIZE: f64 = TEXT - 2.5;
    let mut lines: Vec<String> = Vec::new();
    let fits = |text: &str| text_width(text, SIZE) + 24.0 < area.width();
    // A clause is broken only if it is too long for a line of its own.
    for clause in
        clauses.iter().flat_map(|clause| if fits(clause) { vec![clause.as_str()] } else { clause.split(' ').collect() })
    {
        match lines.last_mut().filter(|line| text_width(line, SIZE) + text_width(clause, SIZE) + 32.0 < area.width()) {
            Some(line) => *line += &format!(" {clause}"),
            None => lines.push(clause.into()),
        }
    }
    let top = area.bottom - 3.0 - 12.0 * lines.len() as f64;
    for (i, line) in lines.iter().enumerate() {
        painter.text(line, [area.left + 12.0, top + 12.0 * (i as f64 + 0.5)], SIZE, painter.theme.muted, Align::Left);
    }
    area.inset(0.0, 0.0, 0.0, area.bottom - top + 3.0)
}
