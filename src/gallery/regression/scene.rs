//! Where each agent puts the first two coefficients, tied to its coordinator, beside all the coefficients over time.

use crate::draw::axes::TEXT;
use crate::draw::exaggeration::Exaggeration;
use crate::draw::geometry::{Camera, Point, Rect};
use crate::draw::lanes;
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter};
use crate::draw::plane::{grid, name_axes};
use crate::draw::theme::{Theme, faded};
use crate::draw::window::Window;
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;
use crate::run::signal::Wave;

pub struct RegressionScene {
    pub count: usize,
    /// A wave for each feature.
    pub signal: Vec<Wave>,
}

impl Scene for RegressionScene {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        draw(painter, area, moment, self.count, &self.signal);
        Drawn::default()
    }

    fn key(&self, theme: &Theme, _: &Moment) -> Vec<Entry> {
        vec![(Sign::Line(faded(theme.ink, 0.28), 4.5), "True signal".into()), (Sign::Optimum, "Optimum".into())]
    }

    fn words(&self) -> &'static str {
        "Where each method's agents put the first two coefficients, beside all the coefficients over time, on synthetic data"
    }
}

fn truth(signal: &[Wave], moment: &Moment, k: usize) -> Vec<f64> {
    signal.iter().map(|wave| wave.at(k as f64 * moment.recording.ts)).collect()
}

/// The first two coefficients of an estimate. With one feature, the second is zero.
fn in_plane(estimate: &[f64]) -> Point {
    [estimate[0], estimate.get(1).copied().unwrap_or(0.0)]
}

/// Each method's agents as dots, on lines from the marker of their coordinator.
fn agents_in_plane(painter: &mut Painter, area: Rect, moment: &Moment, agents: usize, signal: &[Wave]) {
    let (theme, recording, size, optimum) = (painter.theme, moment.recording, signal.len(), moment.optimum());
    let ends = [|range: &(f64, f64)| range.0, |range: &(f64, f64)| range.1];
    let corners = ends.map(|end| in_plane(&recording.ranges[..size].iter().map(end).collect::<Vec<_>>()));
    let margin = 0.2 * area.width().min(area.height());
    let camera = Camera::fitting(corners, area.inset(margin, margin, margin, margin));
    painter.still(&camera.key(), area, |painter| {
        grid(painter, area, camera);
        name_axes(painter, area, ["x1", if size > 1 { "x2" } else { "" }]);
    });
    let frames = Window::new(moment, 200).frames().filter_map(|frame| recording.true_optimum().get(frame));
    painter.line(&frames.map(|x| camera.pixel(&in_plane(&x[..size]))).collect::<Vec<_>>(), faded(theme.ink, 0.4), 1.2);
    // The error is of all the agents' coefficients together.
    let room = 1.4 * margin / camera.zoom * (optimum.len() as f64 / 2.0).sqrt();
    let exaggeration = if recording.truth.width == 0 || recording.against_truth {
        Exaggeration::of_errors(moment, room)
    } else {
        Exaggeration { factor: 1.0 }
    };
    painter.target(camera.pixel(&in_plane(&optimum[..size])), 11.0, theme.ink);
    let mean = |x: &[f64]| -> Point {
        [0, 1].map(|i| x.chunks_exact(size).map(|estimate| in_plane(estimate)[i]).sum::<f64>() / agents as f64)
    };
    for m in moment.methods() {
        let (track, style) = (&recording.tracks[m], moment.style(m));
        let (Some(drawn), Some(x), Some(y)) = (
            exaggeration.place(moment, m, &optimum),
            track.x.between(moment.position),
            track.y.between(moment.position),
        ) else {
            continue;
        };
        let (centre, y, x) = (mean(&drawn), in_plane(&y), mean(&x));
        let hub = camera.pixel(&[0, 1].map(|i| centre[i] + exaggeration.factor * (y[i] - x[i])));
        for agent in drawn.chunks_exact(size).take(50).map(|estimate| camera.pixel(&in_plane(estimate))) {
            painter.line(&[hub, agent], faded(theme.method(style), 0.7), 1.3);
            painter.disc(agent, 3.2, theme.method(style));
        }
        painter.marker(hub, style, moment.marker_size(m));
    }
    exaggeration.label(painter, "Errors", [area.right - 6.0, area.bottom - 44.0]);
}

fn draw(painter: &mut Painter, area: Rect, moment: &Moment, agents: usize, signal: &[Wave]) {
    let size = signal.len();
    let (theme, focus, narrow) = (painter.theme, moment.view.focus, area.width() < 520.0);
    let (left, right) = area.inset(4.0, 28.0, 0.0, 2.0).columns(if narrow { 0.62 } else { 0.58 });
    let count = crate::text::counted(agents, "agent");
    let heading =
        if narrow { format!("{count}, as dots") } else { format!("Each method's {count} (dots) and coordinator") };
    painter.text(&heading, [left.left + 8.0, area.top + 15.0], TEXT, theme.muted, Align::Left);
    let about = if narrow { "Coefficients" } else { "Coefficients, and the true ones in grey" };
    painter.text(about, [right.right - 12.0, area.top + 15.0], TEXT, theme.muted, Align::Right);
    painter.clipped(left, |painter| agents_in_plane(painter, left, moment, agents, signal));
    // The components that are truly zero get a finer scale, on which the agents can be told apart.
    let lane = |i: usize| (format!("x{}", i + 1), if i % 3 == 2 { (-0.1, 0.1) } else { (-1.0, 1.0) });
    let lanes: Vec<_> = (0..size.min(6)).map(lane).collect();
    let (mut truths, estimates) = (Vec::new(), &moment.recording.tracks[focus].x);
    lanes::draw(painter, right, moment, &lanes, |painter, lane, i| {
        if i == 0 {
            truths.extend(
                lane.window
                    .frames()
                    .map(|frame| frame * moment.recording.stride)
                    .map(|k| (k, truth(signal, moment, k))),
            );
        }
        let truth: Vec<Point> = truths.iter().map(|(k, truth)| lane.axes.pixel(*k as f64, truth[i])).collect();
        painter.line(&truth, faded(theme.ink, 0.28), 4.5);
        let now = lane.axes.pixel(moment.view.playhead, 0.0)[0];
        for agent in 0..agents.min(5) {
            let mut played = lane.component(estimates, agent * size + i);
            played.retain(|point| point[0] <= now);
            painter.line(&played, faded(theme.method(moment.style(focus)), 0.7), 1.0);
        }
        for estimate in moment.x(focus).iter().flat_map(|x| x.chunks_exact(size).take(25)) {
            painter.marker(lane.axes.pixel(moment.view.playhead, estimate[i]), moment.style(focus), 3.2);
        }
        if i % 3 == 2 {
            painter.text(
                "×10",
                [lane.axes.frame.right, lane.axes.frame.top + 8.0],
                TEXT - 2.0,
                theme.muted,
                Align::Right,
            );
        }
    });
}
