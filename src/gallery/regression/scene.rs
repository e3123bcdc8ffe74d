//! Agents round a coordinator, each with its estimate, and those estimates over time.

use std::f64::consts::{FRAC_PI_2, TAU};

use foretrack_core::linalg::distance;

use crate::draw::axes::TEXT;
use crate::draw::geometry::{Point, Rect, polar};
use crate::draw::lanes;
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter};
use crate::draw::theme::{Colour, Theme, faded};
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
        vec![
            (Sign::Line(faded(theme.ink, 0.28), 4.5), "True signal".into()),
            (Sign::Patch(theme.tint), "Coordinator's estimate".into()),
        ]
    }

    fn words(&self) -> &'static str {
        "Agents round a coordinator, and their estimates round the true signal, on synthetic data"
    }
}

fn truth(signal: &[Wave], moment: &Moment, k: usize) -> Vec<f64> {
    signal.iter().map(|wave| wave.at(k as f64 * moment.recording.ts)).collect()
}

/// An estimate as bars in a disc, with a tick at each true value.
fn badge(painter: &mut Painter, centre: Point, radius: f64, estimate: &[f64], truth: &[f64], colour: Colour) {
    let theme = painter.theme;
    painter.disc(centre, radius, theme.paper);
    painter.ring(centre, radius, theme.muted, 1.3);
    let count = estimate.len().min(12);
    let pitch = 1.4 * radius / count as f64;
    for (i, (value, true_value)) in estimate.iter().zip(truth).take(count).enumerate() {
        let across = centre[0] + (i as f64 + 0.5 - 0.5 * count as f64) * pitch;
        let up = |value: f64| centre[1] - 0.55 * radius * value.clamp(-1.3, 1.3);
        painter.rect(
            Rect { left: across - 0.38 * pitch, right: across + 0.38 * pitch, top: up(*value), bottom: centre[1] },
            colour,
        );
        painter.line(
            &[[across - 0.42 * pitch, up(*true_value)], [across + 0.42 * pitch, up(*true_value)]],
            theme.ink,
            (radius / 18.0).min(1.6),
        );
    }
}

fn network(painter: &mut Painter, area: Rect, moment: &Moment, agents: usize, signal: &[Wave]) {
    let (theme, focus, size) = (painter.theme, moment.view.focus, signal.len());
    let (centre, reach) = (area.centre(), 0.5 * area.width().min(area.height()) - 6.0);
    let (Some(x), Some(y)) = (moment.x(focus), moment.recording.tracks[focus].y.between(moment.position)) else {
        return painter.text("This method has diverged", centre, TEXT, theme.muted, Align::Centre);
    };
    let (truth, colour, shown) =
        (moment.at_playhead(|k| truth(signal, moment, k)), theme.method(moment.style(focus)), agents.min(50));
    let radius = (2.8 * reach / (shown as f64 + 2.8)).min(0.24 * reach);
    for (i, estimate) in x.chunks_exact(size).take(shown).enumerate() {
        let at = polar(centre, reach - radius, FRAC_PI_2 - TAU * i as f64 / shown as f64);
        // A link is thicker the more its agent disagrees with the coordinator.
        painter.line(&[centre, at], faded(colour, 0.55), 1.2 + (25.0 * distance(estimate, &y)).min(0.5 * radius));
        badge(painter, at, radius, estimate, &truth, colour);
    }
    badge(painter, centre, 0.27 * reach, &y, &truth, theme.tint);
    painter.label("coordinator y", [centre[0], centre[1] + 0.27 * reach + 10.0], TEXT - 1.0, theme.ink, Align::Centre);
}

fn draw(painter: &mut Painter, area: Rect, moment: &Moment, agents: usize, signal: &[Wave]) {
    let size = signal.len();
    let (theme, focus, narrow) = (painter.theme, moment.view.focus, area.width() < 520.0);
    let (left, right) = area.inset(4.0, 28.0, 0.0, 2.0).columns(if narrow { 0.52 } else { 0.46 });
    let heading = format!(
        "{} and {} estimates",
        crate::text::counted(agents, "agent"),
        if agents == 1 { "its" } else { "their" }
    );
    painter.text(&heading, [left.left + 8.0, area.top + 15.0], TEXT, theme.muted, Align::Left);
    let about = if narrow { "Round the true signal" } else { "Their estimates round the true signal (grey)" };
    painter.text(about, [right.right - 12.0, area.top + 15.0], TEXT, theme.muted, Align::Right);
    network(painter, left, moment, agents, signal);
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
