//! One sample in slow motion, close up.

use foretrack_core::predictor::Basis;

use super::PlottedCost;
use super::plane::height_at;
use crate::draw::Moment;
use crate::draw::axes::TEXT;
use crate::draw::contours::CostGrid;
use crate::draw::geometry::{Camera, Point, Rect, towards};
use crate::draw::painter::{Align, Painter, patch};
use crate::draw::plane::{grid, path};
use crate::draw::theme::{Colour, faded};
use crate::draw::window::Window;
use crate::run::inside::{Closeup, Phase};
use crate::text::number;

/// Puts each label beside its point, where it covers no earlier one.
struct Captions {
    area: Rect,
    taken: Vec<Rect>,
}

impl Captions {
    fn add(&mut self, painter: &mut Painter, text: &str, at: Point, colour: Colour) {
        if !self.area.inset(-36.0, 0.0, 0.0, -18.0).contains(at) {
            return;
        }
        let places = [-24.0, 24.0, -44.0, 44.0, -64.0, 64.0]
            .into_iter()
            .flat_map(|up| [0.0, 50.0, -50.0, 100.0, -100.0].map(|side| [at[0] + side, at[1] + up]));
        let free = |place: &Point| {
            let room = patch(text, *place, TEXT + 1.0, Align::Centre);
            room.corners().iter().all(|corner| self.area.contains(*corner))
                && !self.taken.iter().any(|other| other.overlaps(&room))
        };
        if let Some(place) = places.clone().find(free) {
            painter.line(&[towards(at, place, 0.35), place], faded(colour, 0.6), 1.0);
            self.taken.push(painter.label(text, place, TEXT + 1.0, colour, Align::Centre));
        }
    }
}

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment, plotted: &PlottedCost, closeup: &Closeup) {
    let (theme, inside, style) = (painter.theme, &closeup.inside, moment.style(moment.view.focus));
    let colour = theme.method(style);
    let shown = &inside.stages[..=moment.view.stage.unwrap_or(0).min(inside.stages.len() - 1)];
    let stage = &shown[shown.len() - 1];
    let basis = moment.recording.tracks[moment.view.focus].basis;
    let frames = if basis == Basis::Iterates {
        &moment.recording.tracks[moment.view.focus].x
    } else {
        &moment.recording.optimum
    };
    let past: Vec<&[f64]> = (0..inside.weights.len().min(8))
        .filter_map(|age| frames.get((inside.k - age) / moment.recording.stride))
        .collect();
    // The view closes in as the steps get shorter.
    let margin = 0.24 * area.height().min(area.width());
    let framing = |first: Phase| {
        let start = inside.stages.iter().position(|stage| stage.phase == first).unwrap_or(0);
        let ahead = inside.stages[start.saturating_sub(usize::from(first == Phase::Predicting))..]
            .iter()
            .map(|stage| &stage.x[..]);
        let behind = past.iter().copied().filter(|_| first == Phase::Past);
        let points = behind.chain(ahead).chain(inside.predicted.as_deref()).chain([&inside.optimum[..]]);
        Camera::fitting(points.map(|x| [x[0], x[1]]), area.inset(margin, margin, margin, margin))
    };
    let camera = framing(match stage.phase {
        Phase::Past | Phase::Predicted => Phase::Past,
        Phase::Predicting | Phase::Arrival => Phase::Predicting,
        Phase::Correcting => Phase::Arrival,
    });
    grid(painter, area, camera);
    plotted.region.iter().for_each(|region| region.draw(painter, area, camera));
    painter.line(
        &path(&moment.recording.optimum, camera, Window::new(moment, 24).frames()),
        faded(theme.ink, 0.3),
        1.2,
    );

    let unit = height_at(moment, camera, area.width().max(area.height()) / 16.0);
    let levels = [1.0, 2.0, 3.2, 4.6, 6.2, 8.0].map(|level| level * unit);
    let sampled = |sample: &[f64]| CostGrid::new(area, camera, |x| plotted.value(x, sample));
    let arrived = matches!(stage.phase, Phase::Arrival | Phase::Correcting);
    if arrived {
        sampled(&closeup.sample).shade(painter, &levels, theme.tint);
    } else if basis != Basis::Iterates {
        let strength = if stage.phase == Phase::Past { 0.9 } else { 0.25 };
        for (age, sample) in closeup.past.iter().take(8).enumerate() {
            let rings = sampled(sample).rings(&levels[..2]);
            rings
                .iter()
                .for_each(|ring| painter.line(ring, faded(theme.tint, strength / (1.0 + 0.5 * age as f64)), 1.5));
        }
    }
    if let Some(model) = closeup.predicted_cost.as_ref().filter(|_| stage.phase != Phase::Past) {
        let rings = CostGrid::new(area, camera, |x| model.value(&*plotted.cost, x) + plotted.penalty(x))
            .rings(&levels[..if arrived { 2 } else { 5 }]);
        rings.iter().for_each(|ring| painter.dashed(ring, faded(colour, if arrived { 0.4 } else { 0.75 }), 1.3));
    }

    let steps: Vec<Point> = shown.iter().map(|stage| camera.pixel(&stage.x)).collect();
    let here = steps[steps.len() - 1];
    let marked = [inside.predicted.as_deref(), Some(&inside.optimum[..])].into_iter().flatten().map(|x| (x, 13.0));
    let marks = marked.chain(past.iter().map(|x| (*x, 5.0))).map(|(x, size)| Rect::around(camera.pixel(x), size, size));
    let walked = steps.windows(2).flat_map(|step| [0.0, 0.25, 0.5, 0.75].map(|share| towards(step[0], step[1], share)));
    let marks = marks.chain(walked.map(|at| Rect::around(at, 4.0, 4.0)));
    // The grid's numbers run along the left and the bottom.
    let mut captions = Captions {
        area: area.inset(36.0, 0.0, 0.0, 18.0),
        taken: marks.chain([Rect::around(here, 10.0, 10.0)]).collect(),
    };
    let closer = camera.zoom / framing(Phase::Past).zoom;
    if closer > 1.5 {
        let text = format!("{} times closer", number(closer.round()));
        captions.taken.push(painter.label(
            &text,
            [area.right - 10.0, area.top + 16.0],
            TEXT + 1.0,
            theme.muted,
            Align::Right,
        ));
    }
    past.iter().for_each(|x| painter.disc(camera.pixel(x), 4.0, theme.muted));
    if let Some(predicted) = inside.predicted.as_ref().filter(|_| stage.phase != Phase::Past) {
        painter.target(camera.pixel(predicted), 10.0, colour);
        captions.add(painter, "predicted minimiser", camera.pixel(predicted), colour);
    }
    if arrived {
        painter.target(camera.pixel(&inside.optimum), 13.0, theme.ink);
        captions.add(painter, "true optimum", camera.pixel(&inside.optimum), theme.ink);
    }
    painter.line(&steps, colour, 2.0);
    for (at, stage) in steps.iter().zip(shown) {
        painter.disc(*at, 4.0, colour);
        if stage.phase == Phase::Predicting {
            painter.disc(*at, 2.4, theme.paper);
        }
    }
    painter.marker(here, style, 7.0);
    captions.add(painter, &format!("x at k = {}", inside.k), steps[0], colour);
    for (age, (x, weight)) in past.iter().zip(&inside.weights).enumerate().filter(|_| !arrived) {
        let what = if basis == Basis::Iterates { "iterate" } else { "cost" };
        let weighed = if basis == Basis::Nothing {
            String::new()
        } else {
            format!(", weight {}", number(*weight).replace('-', "−"))
        };
        captions.add(painter, &format!("{what} {}{weighed}", inside.k - age), camera.pixel(x), theme.ink);
    }
}
