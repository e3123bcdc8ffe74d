//! Keys to colours and markers.

use super::Sheet;
use super::axes::TEXT;
use super::geometry::Rect;
use super::painter::{Align, Painter, fitted, svg, text_width};

pub enum Entry {
    Method(usize, String),
    Dashed(&'static str),
    Optimum,
}

/// Flows the entries across the top of `area`, and returns what is left below them.
pub fn draw(painter: &mut Painter, area: Rect, entries: &[Entry]) -> Rect {
    let (theme, left) = (painter.theme, area.left + 12.0);
    let [mut x, mut y] = [left, area.top + 14.0];
    for entry in entries {
        let text = match entry {
            Entry::Method(_, label) => fitted(label, TEXT, area.width() - 56.0),
            Entry::Dashed(label) => (*label).into(),
            Entry::Optimum => "Optimum".into(),
        };
        let width = 28.0 + text_width(&text, TEXT);
        if x > left && x + width > area.right {
            (x, y) = (left, y + 19.0);
        }
        match entry {
            Entry::Method(style, _) => {
                painter.line(&[[x, y], [x + 22.0, y]], theme.method(*style), 2.0);
                painter.marker([x + 11.0, y], *style, 4.5);
            }
            Entry::Dashed(_) => painter.dashed(&[[x, y], [x + 22.0, y]], theme.muted, 1.4),
            Entry::Optimum => painter.target([x + 11.0, y], 5.5, theme.ink),
        }
        painter.text(&text, [x + 28.0, y], TEXT, theme.ink, Align::Left);
        x += width + 16.0;
    }
    Rect { top: y + 12.0, ..area }.inset(0.0, 0.0, 0.0, 0.0)
}

/// A method's marker as a small SVG, for the page's lists.
pub fn swatch(style: usize, dark: bool) -> String {
    svg(Sheet { width: 18.0, height: 18.0, dark, export: true }, |painter| painter.marker([9.0, 9.0], style, 5.5))
}
