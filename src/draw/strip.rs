//! A small plot of something over time, which scrolls with the playhead.

use super::Moment;
use super::axes::{Axes, Scale, TEXT, extent};
use super::geometry::{Point, Rect};
use super::painter::{Align, Painter, fitted};
use super::window::Window;
use crate::run::frames::Frames;

/// Some frames from all through a run, but for its start.
pub fn settled(count: usize) -> impl Iterator<Item = usize> {
    (count / 8..count).step_by(count / 300 + 1)
}

/// Of one component, over those.
pub fn range<'a>(series: impl Iterator<Item = &'a Frames>, component: usize) -> (f64, f64) {
    let values =
        series.flat_map(|frames| settled(frames.len()).filter_map(move |frame| Some(frames.get(frame)?[component])));
    extent(values).unwrap_or((0.0, 1.0))
}

pub struct Strip {
    pub axes: Axes,
    pub window: Window,
    stride: usize,
}

impl Strip {
    /// Draws its title and its axes.
    pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment, title: &str, scale: Scale) -> Self {
        let (window, plot) = (Window::new(moment, 120), area.inset(0.0, 16.0, 0.0, 0.0));
        let axes = Axes::within(plot, (window.samples(), ""), (scale, ""), 26.0);
        axes.paint(painter, plot, ["", ""], moment.sample_ticks(axes.x, axes.frame.width(), 70.0));
        painter.text(
            &fitted(title, TEXT, area.width() - 14.0),
            [area.left + 10.0, area.top + 14.0],
            TEXT,
            painter.theme.ink,
            Align::Left,
        );
        let now = axes.pixel(moment.view.playhead, 0.0)[0];
        painter.line(&[[now, axes.frame.top], [now, axes.frame.bottom]], painter.theme.muted, 1.0);
        Self { axes, window, stride: moment.recording.stride }
    }

    pub fn curve(&self, value: impl Fn(usize) -> Option<f64>) -> Vec<Point> {
        self.window
            .frames()
            .filter_map(|frame| Some(self.axes.pixel((frame * self.stride) as f64, value(frame)?)))
            .collect()
    }

    /// A curve for each method, from its value at a frame, and its marker at the playhead.
    pub fn methods(&self, painter: &mut Painter, moment: &Moment, value: impl Fn(usize, usize) -> Option<f64>) {
        painter.clipped(self.axes.frame, |painter| {
            for m in moment.methods() {
                painter.line(&self.curve(|frame| value(m, frame)), painter.theme.method(moment.style(m)), 1.4);
            }
            let frame = moment.position as usize;
            for (m, now) in moment.methods().filter_map(|m| Some((m, value(m, frame)?))) {
                let now = now + moment.position.fract() * (value(m, frame + 1).unwrap_or(now) - now);
                painter.marker(
                    self.axes.pixel(moment.view.playhead, now),
                    moment.style(m),
                    0.7 * moment.marker_size(m),
                );
            }
        });
    }
}
