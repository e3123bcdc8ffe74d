//! A problem on a line: the cost as a moving curve, with the methods riding on it.

use super::PlottedCost;
use crate::draw::axes::{Axes, Scale, TEXT, extent};
use crate::draw::geometry::{Camera, Point, Rect};
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter};
use crate::draw::plane::{CallOuts, grip};
use crate::draw::theme::{Theme, faded};
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;

pub struct CurveScene(pub PlottedCost);

impl Scene for CurveScene {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        draw(painter, area, moment, &self.0)
    }

    fn key(&self, theme: &Theme, moment: &Moment) -> Vec<Entry> {
        let own = [(Sign::Line(faded(theme.tint, 0.3), 1.4), "Earlier costs".into())];
        let set = self.0.set().map(|_| (Sign::Patch(faded(theme.muted, 0.16)), "Outside the feasible set".into()));
        self.0.key(theme, moment, Sign::Line(theme.tint, 2.6), true).into_iter().chain(own).chain(set).collect()
    }

    fn words(&self) -> &'static str {
        "The cost as a moving curve, with the optimum at its lowest point and each method on it"
    }
}

/// The stretch of the line that holds the optimal path, the start, any other wells, and the set's ends if they are near.
fn stretch(moment: &Moment, plotted: &PlottedCost) -> (f64, f64) {
    let (recording, (low, high)) = (moment.recording, moment.recording.ranges[0]);
    let points = [low, high, recording.x0[0]].into_iter().chain(recording.other_minima.iter().map(|x| x[0]));
    let (low, high) = extent(points).unwrap_or_default();
    let beyond = [2.0 * low - high, 2.0 * high - low];
    let ends = plotted.set().into_iter().flat_map(|set| {
        beyond.map(|point| {
            let mut end = [point];
            set.apply(1.0, &mut end);
            if end[0] == point { low } else { end[0] }
        })
    });
    extent(ends.chain([low, high])).unwrap_or_default()
}

/// The least and the greatest cost above that at the optimum, between the wells and over the whole run.
fn well_heights(moment: &Moment, plotted: &PlottedCost) -> Option<(f64, f64)> {
    let recording = moment.recording;
    let (low, high) = extent(recording.other_minima.iter().map(|x| x[0]))?;
    let frames = (0..24).map(|i| i * recording.optimum.len() / 24);
    let heights =
        frames.filter_map(|k| recording.samples.get(k).zip(recording.optimum.get(k))).flat_map(|(sample, x)| {
            let least = plotted.value(x, sample);
            (0..=16).map(move |i| plotted.value(&[low + (high - low) * f64::from(i) / 16.0], sample) - least)
        });
    extent(heights)
}

fn draw(painter: &mut Painter, area: Rect, moment: &Moment, plotted: &PlottedCost) -> Drawn {
    let (theme, recording) = (painter.theme, moment.recording);
    let (low, high) = stretch(moment, plotted);
    let (low, high) = match moment.view.camera {
        Some(camera) => (camera.point([area.left + 70.0, 0.0])[0], camera.point([area.right - 18.0, 0.0])[0]),
        None => Scale::linear(low, high).padded(0.3).ends(),
    };
    let places = || (0..=160).map(move |i| low + (high - low) * f64::from(i) / 160.0);
    let cost = |x: f64, sample: &[f64]| plotted.value(&[x], sample);
    // A scale that held still would not fit every cost, so it follows the first.
    let first = recording.samples.get(0).unwrap_or_default();
    let depth = extent(places().map(|x| cost(x, first))).map_or(1.0, |(least, most)| 0.55 * (most - least));
    let wells = well_heights(moment, plotted);
    let (floor, depth) = wells.map_or((0.0, depth), |(least, most)| (least.min(0.0), 1.4 * most));
    let heights = Scale::linear(floor - 0.12 * (depth - floor), depth);
    let titles = ["x", if wells.is_some() { "Cost above that at x*" } else { "Cost above its minimum" }];
    let axes = Axes::within(area, (Scale::linear(low, high), titles[0]), (heights, titles[1]), 40.0);
    painter.still(&[low, high, floor, depth], area, |painter| {
        axes.paint(painter, area, titles, axes.x.ticks(axes.frame.width(), 62.0))
    });
    let curve = |sample: &[f64], optimum: f64| -> Vec<Point> {
        let least = cost(optimum, sample);
        places().map(|x| axes.pixel(x, cost(x, sample) - least)).collect()
    };
    let zoom = axes.frame.width() / (high - low);
    let mut drawn =
        Drawn { camera: Some(Camera { origin: [axes.frame.left - low * zoom, 0.0], zoom }), ..Drawn::default() };
    painter.clipped(axes.frame, |painter| {
        let frame = axes.frame;
        let edges = |plotted: &PlottedCost| {
            let (set, mut ends) = (plotted.set()?, [[low], [high]]);
            ends.iter_mut().for_each(|end| set.apply(1.0, end));
            Some(ends.map(|end| axes.pixel(end[0], 0.0)[0]))
        };
        for edge in plotted
            .predicted(moment)
            .as_ref()
            .and_then(edges)
            .into_iter()
            .flatten()
            .filter(|edge| (frame.left + 1.0..frame.right - 1.0).contains(edge))
        {
            painter.dashed(
                &[[edge, frame.top], [edge, frame.bottom]],
                theme.method(moment.style(moment.view.focus)),
                1.4,
            );
        }
        if let Some([left, right]) = edges(&plotted.at(moment, moment.position)) {
            for outside in [Rect { right: left, ..frame }, Rect { left: right, ..frame }] {
                painter.rect(outside, faded(theme.muted, 0.16));
            }
        }
        for age in 1..=3 {
            let Some(frame) = (moment.position as usize).checked_sub(age * moment.recording.smooth_skip()) else {
                break;
            };
            let (Some(sample), Some(optimum)) = (recording.samples.get(frame), recording.optimum.get(frame)) else {
                break;
            };
            painter.line(&curve(sample, optimum[0]), faded(theme.tint, 0.4 / age as f64), 1.4);
        }
        let (sample, true_optimum) =
            (recording.samples.between(moment.position).unwrap_or_default(), moment.optimum()[0]);
        let noisy = moment.noisy_optimum().map(|x| x[0]);
        let optimum = noisy.unwrap_or(true_optimum);
        painter.line(&curve(&sample, optimum), theme.tint, 2.6);
        if let Some(forecast) = plotted.forecast(moment) {
            let values: Vec<f64> = places().map(|x| forecast(&[x])).collect();
            // Among several wells, it is levelled in the optimum's.
            let least = extent(values.iter().copied()).map_or(0.0, |(least, _)| least);
            let least = if wells.is_some() { forecast(&[optimum]) } else { least };
            let points: Vec<Point> = places().zip(values).map(|(x, value)| axes.pixel(x, value - least)).collect();
            painter.dashed(&points, theme.method(moment.style(moment.view.focus)), 1.4);
        }
        let on_curve = |x: f64| axes.pixel(x, cost(x, &sample) - cost(optimum, &sample));
        let markers: Vec<Point> = moment.methods().filter_map(|m| Some(on_curve(plotted.x(moment, m)?[0]))).collect();
        for (handle, point) in plotted
            .handles(&recording.x0, [0.0; 2])
            .into_iter()
            .filter(|_| !painter.export && !moment.view.inert)
            .collect::<Vec<_>>()
        {
            let at = [axes.pixel(point[0], 0.0)[0], frame.bottom - 9.0];
            drawn.handles.push((handle, grip(painter, area, handle, at, &markers)));
        }
        let at = on_curve(true_optimum);
        painter.target(at, 12.0, theme.ink);
        if noisy.is_some() {
            let mut names = CallOuts { area: frame, taken: Vec::new() };
            names.add(painter, "true x*", at, [0.0, -44.0], theme.ink);
            names.add(painter, "noisy x*", on_curve(optimum), [-14.0, 16.0], theme.muted);
        } else {
            let above = [at[0], at[1] - if recording.has_lead() { 42.0 } else { 28.0 }];
            painter.text("x*", above, TEXT + 2.0, theme.ink, Align::Centre);
        }
        if let Some(aim) = moment.aim() {
            let (foot, style) = (on_curve(aim[0]), moment.style(moment.view.focus));
            painter.flag(foot, 30.0, theme.method(style));
            if !painter.export {
                painter.label("its aim", [foot[0] + 15.0, foot[1] - 25.0], TEXT, theme.word(style), Align::Left);
            }
        }
        for (m, x) in moment.methods().filter_map(|m| Some((m, plotted.x(moment, m)?[0]))) {
            let at = on_curve(x);
            painter.line(&[at, [at[0], frame.bottom]], faded(theme.method(moment.style(m)), 0.6), 1.2);
            painter.marker(at, moment.style(m), moment.marker_size(m));
        }
        noisy.into_iter().for_each(|x| painter.cross(on_curve(x), 7.0, theme.ink));
    });
    drawn
}
