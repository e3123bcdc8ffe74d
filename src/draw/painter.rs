//! Lines, shapes, markers and text on any surface.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use super::Sheet;
use super::geometry::{Point, Rect, polar, towards};
pub use super::surface::Align;
use super::surface::{CacheState, FINE, Fine, GAP, Ink, Surface};
use super::theme::{Colour, Theme};
use crate::text::excerpt;

pub struct Painter<'a> {
    surface: &'a mut dyn Surface,
    size: Point,
    /// The SVG back end divides font sizes by this.
    pub font_scale: f64,
    pub theme: Theme,
    pub export: bool,
    /// Lines, polygons and markers are cut to this.
    pub clip: Rect,
    /// For the points of each line in turn.
    buffer: Vec<Fine>,
}

/// A cast would turn NaN into 0 and draw it in the corner, so tests stop at any length that is not finite.
fn scaled(length: f64) -> f64 {
    debug_assert!((length * FINE).abs() < f64::from(i32::MAX), "{length} cannot be drawn");
    length * FINE
}

pub fn fine([x, y]: Point) -> Fine {
    ((scaled(x) + 0.5).floor() as i32, (scaled(y) + 0.5).floor() as i32)
}

fn stroke(colour: Colour, width: f64) -> Ink {
    Ink { colour, filled: false, stroke_width: scaled(width).round().max(1.0) as u32 }
}

fn fill(colour: Colour) -> Ink {
    Ink { colour, filled: true, stroke_width: 0 }
}

/// An estimate, since measuring text on a canvas goes through the DOM.
pub fn text_width(text: &str, size: f64) -> f64 {
    let width = |c: char| match c {
        ' ' | 'i' | 'l' | 'I' | '.' | ',' | ':' | 'j' | 't' | 'f' | 'r' | '(' | ')' => 0.34,
        'A'..='Z' | 'm' | 'w' => 0.74,
        '\u{2e80}'.. => 1.0,
        _ => 0.6,
    };
    size * text.chars().map(width).sum::<f64>()
}

/// A text as it is if it fits a width, and otherwise in two lines, broken at the space nearest its middle.
pub fn wrapped(text: &str, size: f64, width: f64) -> Vec<&str> {
    let spaces = text.match_indices(' ').map(|(at, _)| at).filter(|_| text_width(text, size) > width);
    let middle = spaces
        .filter(|at| !text[..*at].ends_with('=') && !text[*at..].starts_with(" ="))
        .min_by_key(|at| at.abs_diff(text.len() / 2));
    middle.map_or(vec![text], |at| vec![&text[..at], &text[at + 1..]])
}

/// As much of a text as fits a width.
pub fn fitted(text: &str, size: f64, width: f64) -> String {
    (2..=text.chars().count().clamp(2, 60))
        .rev()
        .map(|length| excerpt(text, length))
        .find(|short| text_width(short, size) <= width)
        .unwrap_or_default()
}

impl<'a> Painter<'a> {
    pub fn new(surface: &'a mut dyn Surface, sheet: Sheet) -> Self {
        let clip = Rect { left: 0.0, top: 0.0, right: sheet.width, bottom: sheet.height };
        Self {
            surface,
            size: [sheet.width, sheet.height],
            font_scale: 1.0,
            theme: Theme::new(sheet.dark),
            export: sheet.export,
            clip,
            buffer: Vec::new(),
        }
    }

    pub fn area(&self) -> Rect {
        Rect { left: 0.0, top: 0.0, right: self.size[0], bottom: self.size[1] }
    }

    pub fn clear(&mut self) {
        self.rect(self.area(), self.theme.paper);
    }

    pub fn clipped<T>(&mut self, clip: Rect, draw: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.clip, clip);
        let result = draw(self);
        self.clip = outer;
        result
    }

    /// Draws a part of the picture that does not move, or what of it is `within` a rectangle. A screen keeps
    /// it for as long as the run and `key` are the same, so the key must hold its scales. A picture must have its still parts in one order.
    pub fn still(&mut self, key: &[f64], within: Rect, draw: impl FnOnce(&mut Self)) {
        match self.surface.begin_still(key) {
            CacheState::No => return self.clipped(within, draw),
            CacheState::Begun => draw(self),
            CacheState::Done => {}
        }
        self.surface.show_still(within);
    }

    /// A point that is not finite breaks the line.
    pub fn line(&mut self, points: &[Point], colour: Colour, width: f64) {
        let (clip, line) = (self.clip, &mut self.buffer);
        line.clear();
        // Whether the line so far ends at the point before, which is then inside.
        let mut open = false;
        for pair in points.windows(2) {
            let inside = clip.contains(pair[1]);
            if open && inside {
                line.push(fine(pair[1]));
            } else if let Some((from, to)) = clip.clip_segment(pair[0], pair[1]) {
                line.extend([GAP, fine(from)].iter().skip(if open { 2 } else { usize::from(line.is_empty()) }));
                line.push(fine(to));
                open = inside;
            } else {
                open = false;
            }
        }
        if !line.is_empty() {
            self.surface.path(line, stroke(colour, width));
        }
    }

    pub fn outline(&mut self, points: &[Point], colour: Colour, width: f64) {
        self.line(&[points, &points[..points.len().min(1)]].concat(), colour, width);
    }

    pub fn dashed(&mut self, points: &[Point], colour: Colour, width: f64) {
        const DASH: f64 = 7.0;
        const PERIOD: f64 = 13.0;
        let (mut travelled, mut broken, clip) = (0.0, Vec::new(), self.clip);
        for (from, to) in points.windows(2).filter_map(|pair| clip.clip_segment(pair[0], pair[1])) {
            let length = (to[0] - from[0]).hypot(to[1] - from[1]).max(1e-9);
            let mut start = -(travelled % PERIOD);
            while start < length {
                if start + DASH > 0.0 {
                    let ends =
                        [start.max(0.0), (start + DASH).min(length)].map(|along| towards(from, to, along / length));
                    broken.extend(ends.into_iter().chain([[f64::NAN; 2]]));
                }
                start += PERIOD;
            }
            travelled += length;
        }
        self.line(&broken, colour, width);
    }

    pub fn polygon(&mut self, points: &[Point], colour: Colour) {
        let inside: Vec<Fine> = self.clip.clip_polygon(points).into_iter().map(fine).collect();
        if inside.len() >= 3 {
            self.surface.path(&inside, fill(colour));
        }
    }

    pub fn rect(&mut self, rect: Rect, colour: Colour) {
        self.polygon(&rect.corners(), colour);
    }

    pub fn disc(&mut self, centre: Point, radius: f64, colour: Colour) {
        if self.clip.contains(centre) {
            self.surface.circle(fine(centre), scaled(radius) as u32, fill(colour));
        }
    }

    pub fn ring(&mut self, centre: Point, radius: f64, colour: Colour, width: f64) {
        if self.clip.contains(centre) {
            self.surface.circle(fine(centre), scaled(radius) as u32, stroke(colour, width));
        }
    }

    /// A shape that may overhang the clip, provided that its centre is inside.
    fn shape(&mut self, centre: Point, points: impl Iterator<Item = Point>, colour: Colour, rim: f64) {
        if self.clip.contains(centre) {
            let mut points: Vec<Fine> = points.map(fine).collect();
            points.push(points[0]);
            self.surface.path(&points, stroke(self.theme.paper, rim));
            self.surface.path(&points, fill(colour));
        }
    }

    /// A regular polygon, or with `inner` below 1 a star.
    pub fn star(&mut self, centre: Point, radius: f64, tips: usize, inner: f64, turn: f64, colour: Colour) {
        let count = if inner < 1.0 { 2 * tips } else { tips };
        let vertex = |i: usize| {
            polar(centre, radius * if i % 2 == 1 { inner } else { 1.0 }, turn + TAU * i as f64 / count as f64)
        };
        self.shape(centre, (0..count).map(vertex), colour, (0.35 * radius).min(2.2));
    }

    /// The marker of a method's style, in its colour.
    pub fn marker(&mut self, centre: Point, style: usize, size: f64) {
        // There are eight colours, so a later style takes the shape of another than its colour's first.
        let (radius, tips, inner, turn) = match (style + style / 8 * 3) % 8 {
            0 => (1.0, 20, 1.0, 0.0),
            1 => (1.2, 4, 1.0, FRAC_PI_4),
            2 => (1.35, 3, 1.0, FRAC_PI_2),
            3 => (1.25, 4, 1.0, 0.0),
            4 => (1.35, 3, 1.0, -FRAC_PI_2),
            5 => (1.45, 4, 0.45, FRAC_PI_4),
            6 => (1.15, 5, 1.0, FRAC_PI_2),
            _ => (1.4, 6, 0.55, FRAC_PI_2),
        };
        self.star(centre, radius * size, tips, inner, turn, self.theme.method(style));
    }

    /// The mark of the optimum: a ring with cross-hairs, which leaves what is on top of it in view.
    pub fn target(&mut self, centre: Point, radius: f64, colour: Colour) {
        self.ring(centre, radius, colour, 1.6);
        for angle in (0..4).map(|i| f64::from(i) * FRAC_PI_2) {
            self.line(&[polar(centre, radius, angle), polar(centre, 1.4 * radius, angle)], colour, 1.6);
        }
    }

    /// The mark of the noisy optimum, beside the true one.
    pub fn cross(&mut self, centre: Point, radius: f64, colour: Colour) {
        let arm = |turn: f64| polar(centre, radius, turn * FRAC_PI_4);
        self.line(&[arm(1.0), arm(5.0), [f64::NAN; 2], arm(3.0), arm(7.0)], colour, 2.0);
    }

    /// The mark of where a method aims, which is the foot of the pole.
    pub fn flag(&mut self, foot: Point, height: f64, colour: Colour) {
        let (top, size) = ([foot[0], foot[1] - height], (0.6 * height).min(11.0));
        let cloth = [top, [top[0] + size, top[1] + 0.45 * size], [top[0], top[1] + 0.9 * size]];
        self.shape(foot, cloth.into_iter(), colour, 2.0);
        self.line(&[foot, top], colour, 1.6);
    }

    /// Text whose middle is at the height of `at`.
    pub fn text(&mut self, text: &str, at: Point, size: f64, colour: Colour, align: Align) {
        if text.is_empty() || !self.area().contains(at) {
            return;
        }
        self.surface.text(&excerpt(text, 200), fine(at), size * FINE * self.font_scale, colour, align);
    }

    /// Text on a patch of paper, for places where lines pass. Returns the patch.
    pub fn label(&mut self, text: &str, at: Point, size: f64, colour: Colour, align: Align) -> Rect {
        let patch = patch(text, at, size, align);
        self.rect(patch, super::theme::faded(self.theme.paper, 0.8));
        self.text(text, at, size, colour, align);
        patch
    }

    /// `10` to a power, ending at `at`.
    pub fn power(&mut self, exponent: i32, at: Point, size: f64, colour: Colour) {
        let raised = exponent.to_string().replace('-', "−");
        let joint = at[0] - text_width(&raised, 0.8 * size);
        self.text("10", [joint, at[1]], size, colour, Align::Right);
        self.text(&raised, [joint + 0.5, at[1] - 0.4 * size], 0.8 * size, colour, Align::Left);
    }
}

/// The room that a text takes.
pub fn patch(text: &str, at: Point, size: f64, align: Align) -> Rect {
    let half = 0.5 * text_width(text, size);
    let shift = match align {
        Align::Left => half,
        Align::Right => -half,
        _ => 0.0,
    };
    Rect::around([at[0] + shift, at[1]], half + 3.0, 0.65 * size)
}
