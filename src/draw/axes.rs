//! Axes with ticks and a grid.
//!
//! A logarithmic axis is a linear one over log₁₀. Plotters' own loses ticks below machine epsilon,
//! which is where these errors go.

use super::geometry::{Point, Rect};
use super::painter::{Align, Painter};

pub const TEXT: f64 = 12.0;

/// Its share of the axis, and its power of ten or its text.
pub type Tick = (f64, Result<i32, String>);

#[derive(Clone, Copy)]
pub struct Scale {
    low: f64,
    high: f64,
    log: bool,
    whole: bool,
}

/// The range of the finite values.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    values.into_iter().filter(|v| v.is_finite()).map(|v| (v, v)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// A round step, 1, 2 or 5 times a power of ten, that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10.0_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|m| m * power).find(|step| *step >= least).unwrap_or(10.0 * power)
}

/// The multiples of `step` in a range; at most 200.
pub fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    (0..200)
        .map(move |i| ((low / step - 1e-9).ceil() + f64::from(i)) * step)
        .take_while(move |value| *value <= high + 1e-9 * step)
}

pub fn tick_text(value: f64) -> String {
    // Most ticks are whole, and formatting a float is slow.
    if value.fract() == 0.0 && value.abs() < 1e6 {
        return format!("{}{}", if value < 0.0 { "−" } else { "" }, value.abs() as u32);
    }
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    let text = if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    };
    text.replace('-', "−")
}

impl Scale {
    /// Any range will do: an empty or a non-finite one is replaced.
    pub fn linear(low: f64, high: f64) -> Self {
        let (low, high) = if (high - low).is_finite() { (low, high) } else { (0.0, 1.0) };
        let pad = if high - low > 1e-12 * high.abs().max(1e-280) { 0.0 } else { 0.5 * high.abs().max(1.0) };
        Self { low: low - pad, high: high + pad, log: false, whole: false }
    }

    /// From one power of ten to another.
    pub fn exponents(low: f64, high: f64) -> Self {
        Self { log: true, ..Self::linear(low, high) }
    }

    /// Whole decades that hold the positive values, and at most `most` of them from the top.
    pub fn decades(values: impl IntoIterator<Item = f64>, most: f64) -> Self {
        let (low, high) = extent(values.into_iter().map(f64::log10)).unwrap_or((-16.0, 0.0));
        let high = (high + 0.02).ceil();
        Self::exponents((low - 0.02).floor().max(high - most), high)
    }

    /// With ticks at whole numbers only.
    pub fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    pub fn padded(self, share: f64) -> Self {
        let pad = share * (self.high - self.low);
        Self { low: self.low - pad, high: self.high + pad, ..self }
    }

    /// The ends, as exponents if the scale is logarithmic.
    pub fn ends(&self) -> (f64, f64) {
        (self.low, self.high)
    }

    /// 0 at the low end and 1 at the high one. An exact zero is far below a logarithmic scale.
    pub fn share(&self, value: f64) -> f64 {
        let value = if self.log && value == 0.0 {
            -400.0
        } else if self.log {
            value.log10()
        } else {
            value
        };
        (value - self.low) / (self.high - self.low)
    }

    /// Ticks at least `gap` apart on an axis of `length`.
    pub fn ticks(&self, length: f64, gap: f64) -> Vec<Tick> {
        let (span, least) = (self.high - self.low, (self.high - self.low) * gap / length.max(1.0));
        if self.log && span < 2.5 {
            let factors: &[f64] = if least < 0.3 {
                &[1.0, 2.0, 5.0]
            } else if least < 0.48 {
                &[1.0, 3.0]
            } else {
                &[1.0]
            };
            let values = multiples(self.low - 1.0, self.high, 1.0)
                .flat_map(|e| factors.iter().map(move |m| m * 10.0_f64.powf(e)));
            return values
                .map(|v| (self.share(v), Err(tick_text(v))))
                .filter(|(share, _)| (-1e-9..=1.000_001).contains(share))
                .collect();
        }
        let step = if self.log {
            least.ceil()
        } else if self.whole {
            round_step(least).max(1.0)
        } else {
            round_step(least)
        };
        let tick =
            |value: f64| ((value - self.low) / span, if self.log { Ok(value as i32) } else { Err(tick_text(value)) });
        multiples(self.low, self.high, step).map(tick).collect()
    }
}

#[derive(Clone, Copy)]
pub struct Axes {
    pub frame: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Axes {
    pub fn pixel(&self, x: f64, y: f64) -> Point {
        [
            self.frame.left + self.x.share(x) * self.frame.width(),
            self.frame.bottom - self.y.share(y) * self.frame.height(),
        ]
    }

    /// Like [`Self::pixel`], but an exact zero, which a logarithm cannot show, lies along the bottom.
    pub fn floored(&self, x: f64, y: f64) -> Point {
        let [across, up] = self.pixel(x, y);
        [across, if y == 0.0 { self.frame.bottom - 1.0 } else { up }]
    }

    /// Draws the grid, ticks and titles within `area`, and returns the axes of what is left.
    pub fn draw(painter: &mut Painter, area: Rect, x: (Scale, &str), y: (Scale, &str)) -> Self {
        Self::draw_aligned(painter, area, x, y, 0.0)
    }

    /// Leaves at least `room` for the y ticks, so that stacked plots line up.
    pub fn draw_aligned(painter: &mut Painter, area: Rect, x: (Scale, &str), y: (Scale, &str), room: f64) -> Self {
        let axes = Self::within(area, x, y, room);
        axes.paint(painter, area, [x.1, y.1], x.0.ticks(axes.frame.width(), 62.0));
        axes
    }

    /// The layout of [`Self::draw_aligned`], without drawing.
    pub fn within(area: Rect, (x, x_title): (Scale, &str), (y, y_title): (Scale, &str), room: f64) -> Self {
        let bottom = if x_title.is_empty() { 22.0 } else { 38.0 };
        let widest = (y.ticks(area.height() - bottom - 10.0, 24.0).iter())
            .map(|(_, tick)| tick.as_ref().map_or_else(|text| super::painter::text_width(text, TEXT), |_| 32.0))
            .fold(room, f64::max);
        Self { frame: area.inset(widest + if y_title.is_empty() { 12.0 } else { 30.0 }, 10.0, 18.0, bottom), x, y }
    }

    pub fn paint(&self, painter: &mut Painter, area: Rect, [x_title, y_title]: [&str; 2], x_ticks: Vec<Tick>) {
        let (theme, Self { frame, y, .. }) = (painter.theme, *self);
        for (share, tick) in y.ticks(frame.height(), 24.0) {
            let at = frame.bottom - share * frame.height();
            painter.line(&[[frame.left, at], [frame.right, at]], theme.grid, 1.0);
            match tick {
                Ok(exponent) => painter.power(exponent, [frame.left - 6.0, at], TEXT, theme.muted),
                Err(text) => painter.text(&text, [frame.left - 6.0, at], TEXT, theme.muted, Align::Right),
            }
        }
        for (share, tick) in x_ticks {
            let at = frame.left + share * frame.width();
            painter.line(&[[at, frame.top], [at, frame.bottom]], theme.grid, 1.0);
            match tick {
                Ok(exponent) => painter.power(exponent, [at + 13.0, frame.bottom + 13.0], TEXT, theme.muted),
                Err(text) => {
                    let across = at.min(area.right - 1.0 - 0.5 * super::painter::text_width(&text, TEXT));
                    painter.text(&text, [across, frame.bottom + 12.0], TEXT, theme.muted, Align::Centre);
                }
            }
        }
        painter.line(
            &[[frame.left, frame.top], [frame.left, frame.bottom], [frame.right, frame.bottom]],
            theme.muted,
            1.0,
        );
        painter.text(x_title, [frame.centre()[0], area.bottom - 9.0], TEXT, theme.ink, Align::Centre);
        painter.text(y_title, [area.left + 11.0, frame.centre()[1]], TEXT, theme.ink, Align::Up);
    }
}
