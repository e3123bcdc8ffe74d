//! The optimal graph beside the edges that each method has wrong, over the signals and their moving window.

use std::cell::OnceCell;
use std::f64::consts::{FRAC_PI_2, TAU};

use super::cost::GraphCost;
use crate::draw::axes::{Axes, Scale, TEXT, extent, multiples, round_step, tick_text};
use crate::draw::geometry::{Camera, Point, Rect};
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter, fitted, patch, text_width, wrapped};
use crate::draw::theme::{Colour, Theme, faded};
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;
use crate::run::recording::rounding_floor;
use crate::run::signal::{Signal, Source};

pub struct GraphScene {
    pub cost: GraphCost,
    pub signal: Signal,
    /// Of the signal over the run.
    pub range: OnceCell<(f64, f64)>,
}

impl Scene for GraphScene {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        draw(painter, area, moment, self);
        Drawn::default()
    }

    fn key(&self, theme: &Theme, _: &Moment) -> Vec<Entry> {
        vec![
            (Sign::Line(theme.tint, 2.4), "Optimal edges".into()),
            (Sign::Line(faded(theme.ink, 0.3), 0.8), "A node's signal".into()),
        ]
    }

    fn words(&self) -> &'static str {
        match self.signal.source {
            Source::Rows(_) => {
                "The optimal graph beside each method's wrong edges, over the recorded signals and their moving window"
            }
            _ => {
                "The optimal graph beside each method's wrong edges, over the synthetic signals and their moving window"
            }
        }
    }
}

/// More edges than this would be a blur; the heaviest are drawn.
const MOST_EDGES: usize = 320;

fn graticule(painter: &mut Painter, area: Rect, camera: Camera, meridian_gap: f64) {
    let (theme, step) = (painter.theme, round_step(45.0 / camera.zoom));
    let ([west, north], [east, south]) = (camera.point([area.left, area.top]), camera.point([area.right, area.bottom]));
    let degrees =
        |value: f64, sides: [char; 2]| format!("{}°{}", tick_text(value.abs()), sides[usize::from(value < 0.0)]);
    painter.rect(area, faded(theme.tint, 0.04));
    for latitude in multiples(south, north, step) {
        let up = camera.pixel(&[0.0, latitude])[1];
        painter.line(&[[area.left, up], [area.right, up]], theme.grid, 1.0);
        painter.text(&degrees(latitude, ['N', 'S']), [area.left + 2.0, up], TEXT - 3.0, theme.muted, Align::Left);
    }
    for longitude in multiples(west / meridian_gap, east / meridian_gap, round_step(step / meridian_gap)) {
        let across = camera.pixel(&[longitude * meridian_gap, 0.0])[0];
        painter.line(&[[across, area.top], [across, area.bottom]], theme.grid, 1.0);
        if across > area.left + 40.0 && across < area.right - 14.0 {
            painter.text(
                &degrees(longitude, ['E', 'W']),
                [across, area.bottom - 6.0],
                TEXT - 3.0,
                theme.muted,
                Align::Centre,
            );
        }
    }
}

struct Drawing<'a> {
    cost: &'a GraphCost,
    signal: &'a Signal,
    /// Each node's latest reading, from 0 to 1.
    readings: Vec<f64>,
}

impl Drawing<'_> {
    /// `heaviest` is the weight that is drawn thickest.
    fn draw(&self, painter: &mut Painter, area: Rect, (weights, heaviest): (&[f64], f64), colour: Colour, named: bool) {
        let (theme, count) = (painter.theme, self.cost.nodes);
        let circle = || {
            (0..count)
                .map(|i| FRAC_PI_2 - TAU * (i as f64 + 0.5) / count as f64)
                .map(|angle| [angle.cos(), angle.sin()])
                .collect()
        };
        let places: Vec<Point> = self.signal.sites.as_ref().map_or_else(circle, |sites| sites.places.clone());
        let names = self.signal.names.as_ref().filter(|_| named);
        let side = if names.is_some() && self.signal.sites.is_none() { 0.26 * area.width() } else { 12.0 };
        let camera = Camera::fitting(places.iter().copied(), area.inset(side, 10.0, side, 12.0));
        if let Some(gap) =
            self.signal.sites.as_ref().and_then(|sites| sites.meridian_gap).filter(|_| area.width() > 200.0)
        {
            painter.still(&[area.left, area.top], area, |painter| {
                graticule(painter, area.inset(3.0, 0.0, 3.0, 0.0), camera, gap)
            });
        }
        let nodes: Vec<Point> = places.iter().map(|place| camera.pixel(place)).collect();
        let mut edges: Vec<(f64, &(usize, usize))> = weights
            .iter()
            .map(|s| (s / heaviest).min(1.3))
            .zip(&self.cost.edges)
            .filter(|(share, _)| *share > 0.005)
            .collect();
        edges.sort_by(|a, b| b.0.total_cmp(&a.0));
        // A nearly complete graph is drawn lighter, and with more contrast.
        let crowding = (edges.len() as f64 / (3.0 * count as f64)).clamp(1.0, 2.0);
        for (share, (i, j)) in edges.into_iter().take(MOST_EDGES).rev() {
            let strength = share.powf(crowding).min(1.3);
            painter.line(
                &[nodes[*i], nodes[*j]],
                faded(colour, (0.25 / crowding + 0.7 * strength).min(1.0)),
                0.5 + 3.6 * strength / crowding.sqrt(),
            );
        }
        let radius = (area.width().min(area.height()) / 44.0).clamp(2.5, 6.0) * if count > 20 { 0.7 } else { 1.0 };
        for (node, reading) in nodes.iter().zip(&self.readings) {
            painter.disc(*node, radius, theme.paper);
            painter.disc(*node, radius, faded(theme.ink, *reading));
            painter.ring(*node, radius, theme.ink, 1.1);
        }
        let Some(names) = names else { return };
        painter.still(&[], area, |painter| {
            let mut taken: Vec<Rect> =
                nodes.iter().map(|node| Rect::around(*node, radius - 1.0, radius - 1.0)).collect();
            for (name, node) in names.iter().zip(&nodes) {
                let (align, gap, room) = if node[0] < area.centre()[0] {
                    (Align::Right, -radius - 3.0, node[0] - area.left)
                } else {
                    (Align::Left, radius + 3.0, area.right - node[0])
                };
                let (size, room) = (TEXT - 2.0, (room - radius - 5.0).min(110.0));
                let lines = wrapped(name, size, room);
                let line = |(i, text): (usize, &&str)| {
                    let at = [node[0] + gap, node[1] + 1.15 * size * (i as f64 - 0.5 * (lines.len() - 1) as f64)];
                    let text = fitted(text, size, room);
                    (patch(&text, at, size, align), text, at)
                };
                let lines: Vec<_> = lines.iter().enumerate().map(line).collect();
                if !lines.iter().any(|(room, ..)| taken.iter().any(|other| other.overlaps(room))) {
                    for (room, text, at) in lines {
                        taken.push(room);
                        painter.text(&text, at, size, theme.ink, align);
                    }
                }
            }
        });
    }
}

/// A weight near the top, so that one outlier does not make every other edge faint.
fn heavy(weights: &[f64], nodes: usize) -> f64 {
    let mut sorted = weights.to_vec();
    let place = sorted.len() - 1 - (nodes / 5).min(sorted.len() - 1);
    sorted.select_nth_unstable_by(place, f64::total_cmp).1.max(f64::MIN_POSITIVE)
}

/// Draws the signals if there is room, and returns each node's reading at the end of the window.
fn signals(
    painter: &mut Painter,
    area: Rect,
    moment: &Moment,
    GraphScene { cost, signal, range }: &GraphScene,
) -> Vec<f64> {
    let (theme, window) = (painter.theme, cost.window as f64);
    let last = moment.recording.steps + cost.window - 1;
    let span = (4.0 * window).max(40.0).min(last as f64);
    let from = (moment.view.playhead + 0.5 * window - 0.5 * span).clamp(0.0, last as f64 - span);
    let skip = (span / 130.0).ceil() as usize;
    let row = |k: usize| {
        let mut row = vec![0.0; signal.width];
        signal.row(k.min(last), &mut row);
        row
    };
    let rows: Vec<(usize, Vec<f64>)> = (from as usize / skip * skip..=(from + span) as usize + skip)
        .step_by(skip)
        .map(|k| (k.min(last), row(k)))
        .collect();
    let (low, high) = *range.get_or_init(|| extent((0..=40).flat_map(|i| row(i * last / 40))).unwrap_or((0.0, 1.0)));
    let (across, title) =
        (Scale::linear(from, from + span).whole(), if painter.export { moment.row_title() } else { String::new() });
    let axes = Axes::within(area, (across, &title), (Scale::linear(low, high).padded(0.15), "Signals"), 0.0);
    let readings = moment.at_playhead(|k| row(k + cost.window - 1));
    let readings = readings.into_iter().map(|value| axes.y.share(value).clamp(0.0, 1.0)).collect();
    if area.height() < 50.0 {
        return readings;
    }
    axes.paint(painter, area, [&title, "Signals"], moment.row_ticks(across, 0, axes.frame.width(), 62.0));
    painter.clipped(axes.frame, |painter| {
        let [left, right] = [moment.view.playhead, moment.view.playhead + window - 1.0].map(|k| axes.pixel(k, 0.0)[0]);
        painter.rect(Rect { left, right: right.max(left + 2.0), ..axes.frame }, faded(theme.tint, 0.18));
        for node in (0..signal.width).step_by(signal.width.div_ceil(14)) {
            let points: Vec<Point> = rows.iter().map(|(k, row)| axes.pixel(*k as f64, row[node])).collect();
            painter.line(&points, faded(theme.ink, 0.3), 0.8);
        }
        painter.label("window", [0.5 * (left + right), axes.frame.top + 8.0], TEXT - 1.0, theme.ink, Align::Centre);
    });
    readings
}

/// For each of some methods, the graph of its errors in the weights. All are on one scale.
fn mistakes(painter: &mut Painter, area: Rect, moment: &Moment, drawing: &Drawing) {
    let (theme, optimum, focus) = (painter.theme, moment.optimum(), moment.view.focus);
    let most = if area.width() < 220.0 { 2 } else { 4 };
    // The first few, with the selected one among them.
    let shown: Vec<usize> = moment.methods().take(most).map(|m| if m + 1 == most { m.max(focus) } else { m }).collect();
    let sizes = |m: &usize| {
        let mut offset = Vec::new();
        moment.offset(*m, moment.position as usize, optimum.len(), &mut offset)?;
        Some(offset.iter().map(|error| error.abs()).collect::<Vec<f64>>())
    };
    let errors: Vec<Option<Vec<f64>>> = shown.iter().map(sizes).collect();
    let floor = rounding_floor(moment.recording.accuracy, moment.recording.size).max(f64::MIN_POSITIVE);
    let heaviest = errors.iter().flatten().flatten().fold(floor, |most, error| most.max(*error));
    let title = if area.width() < 220.0 { "Errors in the weights" } else { "Where each method's weights are wrong" };
    painter.text(title, [area.centre()[0], area.top + 14.0], TEXT, theme.ink, Align::Centre);
    let (grid, columns) = (area.inset(0.0, 26.0, 0.0, 0.0), shown.len().min(2));
    let [width, height] = [grid.width() / columns as f64, grid.height() / shown.len().div_ceil(2) as f64];
    for (i, (m, errors)) in shown.iter().zip(&errors).enumerate() {
        let (left, top) = (grid.left + width * (i % 2) as f64, grid.top + height * (i / 2) as f64);
        let (cell, track) =
            (Rect { left, top, right: left + width, bottom: top + height }, &moment.recording.tracks[*m]);
        let name = track.short_label(true)
            + errors.as_ref().map_or(if moment.overruns(*m) { ": overruns" } else { ": diverged" }, |_| "");
        let at = [cell.centre()[0], cell.bottom - 7.0];
        painter.text(&fitted(&name, TEXT - 1.0, width - 6.0), at, TEXT - 1.0, theme.word(track.style), Align::Centre);
        if let Some(errors) = errors {
            // Small errors are on nearly every edge, and would hide the large ones.
            let large: Vec<f64> =
                errors.iter().map(|error| if *error > 0.12 * heaviest { *error } else { 0.0 }).collect();
            drawing.draw(
                painter,
                cell.inset(0.0, -4.0, 0.0, 8.0),
                (&large, heaviest),
                theme.method(track.style),
                false,
            );
        }
    }
}

fn draw(painter: &mut Painter, area: Rect, moment: &Moment, graphs: &GraphScene) {
    let GraphScene { cost, signal, .. } = graphs;
    let (theme, optimum, noisy) = (painter.theme, moment.optimum(), moment.noisy_optimum());
    let (upper, lower) = area.rows(if area.height() > 260.0 { 0.76 } else { 0.99 });
    let drawing = Drawing { cost, signal, readings: signals(painter, lower, moment, graphs) };
    let named = signal.names.is_some() && area.width() > 480.0;
    let (optima, right) = upper.columns(if named || noisy.is_some() { 0.58 } else { 0.48 });
    let (left, middle) = optima.columns(if noisy.is_some() { 0.5 } else { 1.0 });
    let sides = [
        Some((
            left,
            if noisy.is_some() { "True optimum" } else { "Optimal" },
            &optimum,
            theme.tint,
            named && noisy.is_none(),
        )),
        noisy.as_ref().map(|noisy| (middle, "Noisy optimum", noisy, theme.muted, false)),
    ];
    for (side, name, weights, colour, named) in sides.into_iter().flatten() {
        let whole = format!("{name}: {} edges", weights.iter().filter(|s| **s > 0.0).count());
        let heading = if text_width(&whole, TEXT) < side.width() { whole } else { fitted(name, TEXT, side.width()) };
        painter.text(&heading, [side.centre()[0], side.top + 14.0], TEXT, theme.ink, Align::Centre);
        drawing.draw(painter, side.inset(0.0, 26.0, 0.0, 0.0), (weights, heavy(&optimum, cost.nodes)), colour, named);
    }
    mistakes(painter, right, moment, &drawing);
}
