//! One sample in slow motion, close up.

use foretrack_core::linalg::distance;
use foretrack_core::predictor::Basis;

use super::PlottedCost;
use super::plane::height_at;
use super::saddle::saddle_point;
use crate::draw::Moment;
use crate::draw::axes::TEXT;
use crate::draw::contours::CostGrid;
use crate::draw::geometry::{Camera, Point, Rect, towards};
use crate::draw::painter::{Align, Painter, patch};
use crate::draw::plane::{grid, optimal_path};
use crate::draw::theme::{Colour, faded};
use crate::draw::window::Window;
use crate::run::inside::{Closeup, Phase};
use crate::run::snapshot::Snapshot;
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
            painter.line(
                &[towards(at, place, (12.0 / distance(&at, &place)).min(0.35)), place],
                faded(colour, 0.6),
                1.0,
            );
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
    let arrived = shown.iter().any(|stage| stage.phase == Phase::Arrival);
    let led = shown.iter().any(|stage| stage.phase == Phase::Lead);
    let extrapolated_cost = closeup.extrapolated_cost.as_ref().filter(|_| led);
    let leads_answer = led && extrapolated_cost.is_none();
    // What is being weighed, newest first, from the sample `newest`.
    let (weights, newest) =
        if leads_answer { (&inside.lead_weights, inside.k + 1) } else { (&inside.weights, inside.k) };
    let of_iterates = leads_answer || basis == Basis::Iterates;
    let past: Vec<&[f64]> = (0..weights.len().min(8))
        .filter_map(|age| {
            if of_iterates {
                closeup.iterates.get(age + usize::from(!leads_answer)).map(Vec::as_slice)
            } else {
                moment.recording.optimum.get((inside.k - age) / moment.recording.stride)
            }
        })
        .collect();
    let predicted_cost = closeup.predicted_cost.as_ref().map(|model| |x: &[f64]| model.value(&*plotted.cost, x));
    let saddle = predicted_cost.and_then(|cost| {
        saddle_point(&cost, &inside.optimum, 1e-3 * moment.recording.size).map(|point| (point, cost(&point)))
    });
    // The view closes in as the steps get shorter.
    let margin = 0.24 * area.height().min(area.width());
    let framing = |first: Phase| {
        let start = inside.stages.iter().position(|stage| stage.phase == first).unwrap_or(0);
        let ahead = inside.stages[start.saturating_sub(usize::from(first == Phase::Predicting))..]
            .iter()
            .map(|stage| &stage.x[..]);
        let behind = past.iter().copied().filter(|_| matches!(first, Phase::Past | Phase::Lead));
        let targets = [&inside.predicted, &inside.extrapolated, &inside.goal].into_iter().flatten().map(Vec::as_slice);
        // Steps run away from a saddle, and would leave it a speck.
        let saddle = saddle.as_ref().filter(|_| first == Phase::Past).map(|(point, _)| &point[..]);
        let ahead = ahead.take(if saddle.is_some() { 1 } else { usize::MAX }).chain(saddle);
        let points = behind.chain(ahead).chain(targets).chain([&inside.optimum[..]]);
        Camera::fitting(points.map(|x| [x[0], x[1]]), area.inset(margin, margin, margin, margin))
    };
    let camera = framing(match stage.phase {
        Phase::Past | Phase::Predicted => Phase::Past,
        Phase::Predicting | Phase::Arrival => Phase::Predicting,
        Phase::Lead if leads_answer => Phase::Lead,
        Phase::Lead | Phase::Correcting => Phase::Arrival,
    });
    grid(painter, area, camera);
    plotted.region.iter().for_each(|region| region.draw(painter, area, camera));
    painter.line(&optimal_path(moment, camera, &Window::new(moment, 24)), faded(theme.ink, 0.3), 1.2);

    let unit = height_at(moment, camera, area.width().max(area.height()) / 16.0);
    let levels = [1.0, 2.0, 3.2, 4.6, 6.2, 8.0].map(|level| level * unit);
    let sampled = |sample: &[f64]| CostGrid::new(area, camera, |x| plotted.value(x, sample));
    let modelled =
        |model: &Snapshot| CostGrid::new(area, camera, |x| model.value(&*plotted.cost, x) + plotted.penalty(x));
    if let Some(model) = extrapolated_cost {
        modelled(model).shade(painter, &levels, theme.tint);
    } else if arrived {
        sampled(&closeup.sample).shade(painter, &levels, theme.tint);
    } else if basis != Basis::Iterates {
        let strength = if stage.phase == Phase::Past { 0.9 } else { 0.25 };
        for (age, sample) in closeup.past.iter().enumerate() {
            let rings = sampled(sample).rings(&levels[..2]);
            rings
                .iter()
                .for_each(|ring| painter.line(ring, faded(theme.tint, strength / (1.0 + 0.5 * age as f64)), 1.5));
        }
    }
    if let Some(model) = closeup.predicted_cost.as_ref().filter(|_| stage.phase != Phase::Past) {
        let grid = modelled(model);
        let rings = match saddle {
            Some((_, value)) => grid.rings(&[0.55, 0.85, 1.0, 1.15, 1.45].map(|share| share * grid.height_of(value))),
            None => grid.rings(&levels[..if arrived { 2 } else { 5 }]),
        };
        rings.iter().for_each(|ring| painter.dashed(ring, faded(colour, if arrived { 0.4 } else { 0.75 }), 1.3));
    }

    // Extrapolated iterates are shown without the steps that led to the newest.
    let shown = if leads_answer { &shown[shown.len() - 2..] } else { shown };
    let steps: Vec<Point> = shown.iter().map(|stage| camera.pixel(&stage.x)).collect();
    let here = steps[steps.len() - 1];
    // The moment that a lead aims at comes into the picture with its stage.
    let goal = inside.goal.as_deref().filter(|_| arrived && (led || inside.ahead == 0.0));
    let extrapolated = inside.extrapolated.as_deref().filter(|_| led);
    let marked = [inside.predicted.as_deref(), Some(&inside.optimum[..]), goal, extrapolated];
    let marked = marked.into_iter().flatten().map(|x| (x, 13.0));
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
    if weights.len() > past.len() && (!arrived || leads_answer) {
        let text = format!("the newest {} of {} are shown", past.len(), weights.len());
        let at = [area.right - 10.0, area.bottom - 30.0];
        captions.taken.push(painter.label(&text, at, TEXT, theme.muted, Align::Right));
    }
    past.iter().for_each(|x| painter.disc(camera.pixel(x), 4.0, theme.muted));
    if let Some(predicted) = inside.predicted.as_ref().filter(|_| stage.phase != Phase::Past && !leads_answer) {
        painter.target(camera.pixel(predicted), 10.0, colour);
        captions.add(painter, "predicted minimiser", camera.pixel(predicted), colour);
    }
    if let Some((point, _)) = saddle.filter(|_| stage.phase != Phase::Past) {
        painter.cross(camera.pixel(&point), 9.0, colour);
        captions.add(painter, "a saddle: no lowest point", camera.pixel(&point), colour);
    }
    if let Some(goal) = goal {
        let name = match (inside.noisy, inside.ahead > 0.0) {
            (true, true) => "true optimum when ready",
            (false, true) => "optimum when ready",
            (_, false) => "true optimum",
        };
        painter.target(camera.pixel(goal), 13.0, theme.ink);
        captions.add(painter, name, camera.pixel(goal), theme.ink);
    }
    if let Some(extrapolated) = extrapolated {
        painter.target(camera.pixel(extrapolated), 10.0, theme.tint);
        captions.add(painter, "extrapolated minimiser", camera.pixel(extrapolated), theme.tint);
    }
    if arrived && !(leads_answer && goal.is_some()) {
        let at = camera.pixel(&inside.optimum);
        if inside.noisy {
            painter.cross(at, 14.0, theme.muted);
            captions.add(painter, "noisy optimum", at, theme.muted);
        } else {
            let ink = if led && inside.ahead > 0.0 { theme.muted } else { theme.ink };
            painter.target(at, 13.0, ink);
            captions.add(painter, if inside.ahead > 0.0 { "optimum at the sample" } else { "true optimum" }, at, ink);
        }
    }
    painter.line(&steps, colour, 2.0);
    for (at, stage) in steps.iter().zip(shown) {
        painter.disc(*at, 4.0, colour);
        if stage.phase == Phase::Predicting {
            painter.disc(*at, 2.4, theme.paper);
        }
    }
    painter.marker(here, style, 7.0);
    if leads_answer {
        captions.add(painter, "the answer", here, colour);
    } else {
        let start = if inside.lead_weights.is_empty() { "x" } else { "iterate" };
        captions.add(painter, &format!("{start} at k = {}", inside.k), steps[0], colour);
    }
    // Of a long span, a few weights stand for the rest.
    let named = if weights.len() > past.len() { 3 } else { past.len() };
    for (age, (x, weight)) in past.iter().zip(weights).take(named).enumerate().filter(|_| !arrived || leads_answer) {
        let what = if of_iterates { "iterate" } else { "cost" };
        let weighed = if of_iterates || closeup.predicted_cost.is_some() {
            format!(", weight {}", number(*weight).replace('-', "−"))
        } else {
            String::new()
        };
        captions.add(painter, &format!("{what} {}{weighed}", newest - age), camera.pixel(x), theme.ink);
    }
}
