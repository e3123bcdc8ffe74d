//! Components over time, one above another, each in its own lane.

use super::Moment;
use super::axes::{Axes, Scale, TEXT};
use super::geometry::{Point, Rect};
use super::painter::{Align, Painter, fitted};
use super::window::Window;
use crate::run::frames::Frames;

pub struct Lane<'a> {
    pub axes: Axes,
    pub window: &'a Window,
    stride: usize,
}

impl Lane<'_> {
    pub fn curve(&self, value: impl Fn(usize) -> Option<f64>) -> Vec<Point> {
        self.window
            .frames()
            .filter_map(|frame| Some(self.axes.pixel((frame * self.stride) as f64, value(frame)?)))
            .collect()
    }

    pub fn component(&self, frames: &Frames, index: usize) -> Vec<Point> {
        self.curve(|frame| Some(frames.get(frame)?[index]))
    }
}

/// Lays out a lane for each name and range, and calls `fill` on each with its index.
pub fn draw(
    painter: &mut Painter,
    area: Rect,
    moment: &Moment,
    lanes: &[(String, (f64, f64))],
    mut fill: impl FnMut(&mut Painter, &Lane, usize),
) {
    let theme = painter.theme;
    let long = lanes.iter().any(|(name, _)| name.chars().count() > 4);
    let (frame, window) = (
        area.inset(if long { (0.27 * area.width()).min(130.0) } else { 32.0 }, 0.0, 12.0, 22.0),
        Window::coarse(moment, 140),
    );
    let (samples, height) = (window.samples(), frame.height() / lanes.len() as f64);
    for (share, text) in moment
        .sample_ticks(samples, frame.width(), 70.0)
        .into_iter()
        .filter_map(|(share, tick)| Some((share, tick.err()?)))
    {
        let across = frame.left + share * frame.width();
        painter.line(&[[across, frame.top], [across, frame.bottom]], theme.grid, 1.0);
        painter.text(&text, [across, frame.bottom + 11.0], TEXT - 1.0, theme.muted, Align::Centre);
    }
    let band =
        |i: usize| Rect { top: frame.top + i as f64 * height, bottom: frame.top + (i + 1) as f64 * height, ..frame };
    painter.still(&[], Rect { right: frame.left, ..area }, |painter| {
        painter.text(
            if moment.recording.time_axis.is_some() { "" } else { "k" },
            [area.left + 10.0, frame.bottom + 11.0],
            TEXT - 1.0,
            theme.muted,
            Align::Centre,
        );
        for (i, (name, _)) in lanes.iter().enumerate() {
            let at = [frame.left - 7.0, band(i).centre()[1]];
            painter.text(&fitted(name, TEXT, frame.left - area.left - 8.0), at, TEXT, theme.ink, Align::Right);
        }
    });
    let now = frame.left + samples.share(moment.view.playhead) * frame.width();
    painter.line(&[[now, frame.top], [now, frame.bottom]], theme.muted, 1.0);
    for (i, (_, (low, high))) in lanes.iter().enumerate() {
        let band = band(i);
        let axes = Axes { frame: band, x: samples, y: Scale::linear(*low, *high).padded(0.14) };

        painter.clipped(band, |painter| {
            let zero = axes.pixel(0.0, 0.0)[1];
            painter.line(&[[band.left, zero], [band.right, zero]], theme.grid, 1.0);
            fill(painter, &Lane { axes, window: &window, stride: moment.recording.stride }, i);
        });
    }
}
