//! The dual variable and the constraint violation, around the playhead.

use super::Moment;
use super::axes::{Axes, Scale, extent};
use super::geometry::{Point, Rect};
use super::painter::Painter;
use super::window::Window;
use crate::run::frames::Frames;

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment) {
    if moment.recording.w.width == 0 {
        return;
    }
    let (recording, window) = (moment.recording, Window::new(moment, 120));
    let series = |frames: &Frames| -> Vec<(f64, f64)> {
        window.frames().filter_map(|frame| Some(((frame * recording.stride) as f64, frames.get(frame)?[0]))).collect()
    };
    let whole_run = |frames: &Frames| -> Vec<f64> {
        (frames.len() / 8..frames.len())
            .step_by(frames.len() / 300 + 1)
            .filter_map(|frame| Some(frames.get(frame)?[0]))
            .collect()
    };
    let (low, high) = extent(whole_run(&recording.w)).unwrap_or((-1.0, 1.0));
    let sound = moment.methods().filter(|m| !recording.tracks[*m].diverged);
    let violations = sound.flat_map(|m| whole_run(&recording.tracks[m].violation));
    let multiplier = if recording.w.width == 1 { "Dual w" } else { "Dual w₁" };
    let scales = [(Scale::linear(low, high).padded(0.12), multiplier), (Scale::decades(violations, 6.0), "Violation")];
    let (upper, lower) = area.rows(0.46);
    for (part, (area, title)) in [(upper, ""), (lower, "Sample k")].into_iter().enumerate() {
        let axes = Axes::draw_aligned(painter, area, (window.samples(), title), scales[part], 34.0);
        painter.clipped(axes.frame, |painter| {
            let place = |k: f64, value: f64| if part == 1 { axes.floored(k, value) } else { axes.pixel(k, value) };
            let pixels = |points: Vec<(f64, f64)>| -> Vec<Point> {
                points.into_iter().map(|(k, value)| place(k, value)).collect()
            };
            if part == 0 {
                painter.line(&pixels(series(&recording.w)), super::theme::faded(painter.theme.ink, 0.3), 5.0);
            }
            for m in moment.methods() {
                let frames = [&recording.tracks[m].w, &recording.tracks[m].violation][part];
                painter.line(&pixels(series(frames)), painter.theme.method(moment.style(m)), 1.4);
                if let Some(now) = frames.between(moment.position) {
                    painter.marker(place(moment.view.playhead, now[0]), moment.style(m), 0.8 * moment.marker_size(m));
                }
            }
        });
    }
}
